//! Keeping a location in memory in a register while a loop runs.

use crate::llvm::{Block, Builder, Map, Opcode, OrderedMap, SsaUpdater, Value};

/// A location that nothing in its loop touches but these plain loads and stores of one type.
pub struct Promotion<'p> {
    /// Those of one block in their order.
    pub accesses: &'p [Value],
    /// The address, as computed before the loop. If the loop reads it, it can be read there.
    pub pointer: Value,
    pub alignment: u64,
    pub preheader: Block,
    /// The loop's exit blocks, which nothing else leads to.
    pub exits: &'p [Block],
}

/// When the location is written at an exit.
#[derive(Clone, Copy)]
pub enum WriteBack {
    /// Always, as a copy of this store, which is certain to have run.
    Like(Value),
    /// Only if the loop would have stored, so that no store is new. This splits the exit blocks.
    IfStored,
}

impl Promotion<'_> {
    pub fn apply(&self, write_back: WriteBack) {
        let (_, ty) = self.accesses[0].access().expect("a load or store");
        let builder = Builder::before(self.preheader.terminator());
        // A location that is never read need not be readable.
        let is_read = self.accesses.iter().any(|access| access.is(Opcode::Load));
        // LLVM's vectorizer compares a reduction with its start: see promoted_poison_start.ll.
        let mut initial = ty.placeholder();
        if is_read || !matches!(write_back, WriteBack::IfStored) {
            initial = builder.load(ty, self.pointer, self.alignment).named("tl.promoted");
            initial.copy_metadata("tbaa", self.tagged(write_back));
        }
        let (mut held, mut stored) =
            (SsaUpdater::new(ty, "tl.promoted"), SsaUpdater::new(builder.int_type(1), "tl.stored"));
        held.define(self.preheader, initial);
        stored.define(self.preheader, builder.boolean(false));
        for store in self.accesses.iter().filter(|access| access.is(Opcode::Store)) {
            held.define(store.parent(), store.operand(0));
            stored.define(store.parent(), builder.boolean(true));
        }

        let (mut latest, mut loaded) = (Map::<Block, Value>::default(), OrderedMap::default());
        for &access in self.accesses {
            let block = access.parent();
            if access.is(Opcode::Store) {
                latest.insert(block, access.operand(0));
            } else {
                loaded.insert(access, *latest.entry(block).or_insert_with(|| held.at_start(block)));
            }
        }
        let flagged = matches!(write_back, WriteBack::IfStored);
        let at_exit =
            |&exit: &Block| (exit, held.at_start(exit), flagged.then(|| stored.at_start(exit)));
        for (exit, value, flag) in self.exits.iter().map(at_exit).collect::<Vec<_>>() {
            self.write(exit, value, flag, write_back);
        }

        // A load may be given what an earlier one read.
        for (&load, &value) in &loaded {
            let chain = std::iter::successors(Some(value), |value| loaded.get(value).copied());
            load.replace_all_uses(chain.last().expect("the chain has a start"));
        }
        self.accesses.iter().for_each(|access| access.erase());
        super::tidy::erase_unused([initial]);
    }

    fn write(&self, exit: Block, value: Value, flag: Option<Value>, write_back: WriteBack) {
        let mut at = exit.insertion_point().expect("the plan checked the exits");
        match flag.map(|flag| (flag, flag.as_int())) {
            Some((_, Some(0))) => return,
            Some((flag, None)) => {
                let rest = at.split_block_before();
                let (store, jump) = (rest.new_before("tl.write"), exit.terminator());
                Builder::before(jump).branch(flag, store, rest);
                at = Builder::at_end(store, jump).jump(rest);
                jump.erase();
            }
            _ => {}
        }
        let store = Builder::before(at).store(value, self.pointer, self.alignment);
        store.copy_metadata("tbaa", self.tagged(write_back));
    }

    /// The store whose type tag the new accesses may carry, since they stand for all the old ones.
    fn tagged(&self, write_back: WriteBack) -> Option<Value> {
        let WriteBack::Like(store) = write_back else { return None };
        self.accesses.iter().all(|access| access.type_tag() == store.type_tag()).then_some(store)
    }
}
