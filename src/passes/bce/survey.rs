//! Which checks of a nest a guard before one of its loops can vouch for.

use super::trial;
use crate::analysis::conditions::{self, Conditions};
use crate::analysis::failures::{Check, Kind};
use crate::analysis::flow::Loop;
use crate::analysis::overlap::{self, Hoisting, Wanted};
use crate::analysis::profit::bounds;
use crate::analysis::range::{Context, Model, Place};
use crate::arith::{Answer, Guard, Obstacle, Reach, safe_space};
use crate::llvm::{Block, Value};
use crate::rewrite::audit::Claim;

/// A branch, and the conditions that all have to hold for it to go the usual way.
#[derive(Clone)]
pub struct Question {
    pub check: Check,
    pub parts: Conditions,
}

impl Question {
    pub fn about(check: Check) -> Question {
        Question { check, parts: check.condition().parts() }
    }

    /// The checks of a loop that are in none of its inner loops.
    pub fn own(Context { flow, failures, .. }: Context, l: &Loop) -> Vec<Question> {
        let own = l.blocks.iter().filter(|&&block| flow.loop_of(block) == Some(l.id));
        own.filter_map(|&block| failures.any_check(block)).map(Question::about).collect()
    }

    pub fn block(&self) -> Block {
        self.check.branch.instruction.parent()
    }

    /// One answer for each part. A part matters only if those before it hold.
    pub fn answer(&self, model: &mut Model, reach: Reach) -> Vec<Answer> {
        self.answer_at(model.before(self.check.branch.instruction), reach)
    }

    /// The same, at a place before the branch of which the caller knows more.
    pub fn answer_at(&self, mut place: Place, reach: Reach) -> Vec<Answer> {
        let mut answers = Vec::new();
        for (n, &part) in self.parts.iter().enumerate() {
            answers.push(place.establish(part, reach));
            if n + 1 < self.parts.len() {
                place.pass(part);
            }
        }
        answers
    }

    /// The facts behind those of its answers that are `taken`.
    pub fn claims<'c>(
        &'c self,
        answers: &'c [Answer],
        taken: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = Claim<'c>> {
        let at = self.check.branch.instruction;
        answers.iter().enumerate().filter(move |&(n, _)| taken(n)).flat_map(move |(n, answer)| {
            let facts = answer.iter().flat_map(|proof| &proof.used);
            facts.map(move |fact| Claim { at, given: &self.parts[..n], fact })
        })
    }
}

/// How many parts of checks a survey can remove. More firm ones always win.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct Score {
    pub firm: usize,
    pub hopeful: usize,
}

impl Score {
    pub fn of<'x>(answers: impl IntoIterator<Item = &'x Answer>) -> Score {
        answers.into_iter().flatten().fold(Score::default(), |score, proof| Score {
            firm: score.firm + usize::from(!proof.hopeful),
            hopeful: score.hopeful + usize::from(proof.hopeful),
        })
    }
}

/// The answers to some questions, with one loop as the scope of the guard.
pub struct Survey<'a> {
    pub model: Model<'a>,
    pub l: &'a Loop,
    pub hoisting: Option<Hoisting>,
    /// Whether the guards mention the iteration, and so are for a split.
    pub splits: bool,
    pub questions: Vec<Question>,
    pub answers: Vec<Vec<Answer>>,
}

impl<'a> Survey<'a> {
    pub fn new(context: Context<'a>, l: &'a Loop, questions: Vec<Question>) -> Survey<'a> {
        let model = Model::new(context, Some(l.id));
        Survey { model, l, hoisting: None, splits: false, questions, answers: Vec::new() }.asked()
    }

    /// The same questions, with the lengths and pointers that the loop reloads taken as invariant.
    pub fn with_hoisting(&self) -> Option<Survey<'a>> {
        let (mut model, hoisting) = overlap::plan(self.model.context, self.l, Wanted::Steering)?;
        model.limits().fit(model.symbols(), hoisting.guard.clone())?;
        let (questions, hoisting) = (self.questions.clone(), Some(hoisting));
        Some(
            Survey { model, l: self.l, hoisting, splits: false, questions, answers: Vec::new() }
                .asked(),
        )
    }

    fn asked(mut self) -> Survey<'a> {
        self.answers = self.ask_all();
        self
    }

    fn ask_all(&mut self) -> Vec<Vec<Answer>> {
        self.questions.clone().iter().map(|question| self.answer(question)).collect()
    }

    /// Asks again for a split, and keeps those answers if `prefers` their score to the plain one.
    pub fn try_split(&mut self, prefers: impl FnOnce(Score, Score) -> bool) -> bool {
        self.splits = true;
        let answers = self.ask_all();
        self.splits = prefers(Score::of(answers.iter().flatten()), self.score());
        if self.splits {
            self.answers = answers;
        }
        self.splits
    }

    /// Keeps the questions for which `keep` is true.
    pub fn retain(&mut self, keep: &[bool]) {
        let (mut questions, mut answers) = (keep.iter(), keep.iter());
        self.questions.retain(|_| questions.next() == Some(&true));
        self.answers.retain(|_| answers.next() == Some(&true));
    }

    fn answer(&mut self, question: &Question) -> Vec<Answer> {
        let k = self.model.iteration(self.l.id);
        let reach = if self.splits { Reach::Iteration(k) } else { Reach::Invariants(self.l.depth) };
        let (dormant, is_conditional) = self.dormancy(question.block());
        let answers = question.answer(&mut self.model, reach);
        let is_cut = question.check.branch.instruction.label(trial::CUT).is_some();
        // A program may well end its loop by such a check. A split then loses nothing.
        let may_be_usual = match question.check.kind {
            Kind::Stops | Kind::Reports => false,
            Kind::Returns | Kind::Skips | Kind::Grows => !self.splits,
        };
        let (limits, symbols) = (self.model.limits(), self.model.symbols());
        let vet = |answer: Answer| {
            let mut proof = answer?;
            if !safe_space::is_linear(symbols, k, &proof.guard) {
                return Err(Obstacle::TooComplex);
            }
            let may_hold = match self.splits {
                true => safe_space::may_start(symbols, &limits, k, &proof.guard),
                false => limits.fit(symbols, proof.guard.clone()).is_some(),
            };
            let is_invariant = matches!(proof.guard, Guard::Holds(_));
            proof.hopeful |=
                !proof.guard.is_true() && (dormant.is_some() || is_conditional && is_invariant);
            proof.hopeful = !is_cut && (proof.hopeful || !proof.guard.is_true() && may_be_usual);
            if may_hold && !bounds::is_far_fetched(&proof.guard) {
                Ok(proof)
            } else {
                Err(Obstacle::NeverTrue)
            }
        };
        answers.into_iter().map(vet).collect()
    }

    /// An invariant condition that may keep a check from ever running, and whether any condition
    /// may. It may then be a check that would fail, such as one on an unused, empty array.
    pub fn dormancy(&mut self, block: Block) -> (Option<Value>, bool) {
        const REACH: usize = 16;
        let flow = self.model.context.flow;
        let own = &flow[flow.loop_of(block).expect("the check is in a loop")];
        let is_conditional = |&block: &Block| !flow.runs_every_iteration(own.id, block);
        let chain = std::iter::successors(Some(block), |&block| flow.immediate_dominator(block));
        let mut conditions = chain
            .take(REACH)
            .take_while(is_conditional)
            .filter_map(|block| conditions::on_entry(flow, block));
        let dormant = conditions.find_map(|(from, condition)| {
            self.model.context.failures.any_check(from).is_none().then_some(())?;
            let mut parts = condition.parts().into_iter().map(|part| part.value);
            parts.find(|&part| self.model.is_invariant_value(part, self.l.id))
        });
        (dormant, is_conditional(&block))
    }

    pub fn score(&self) -> Score {
        Score::of(self.answers.iter().flatten())
    }

    /// Whether every part has a firm answer.
    pub fn is_complete(&self) -> bool {
        self.score().firm == self.answers.iter().map(Vec::len).sum()
    }

    /// Whether the fast copy would keep a location in a register that the loop writes.
    pub fn promotes(&self) -> bool {
        self.hoisting.iter().flat_map(|hoisting| &hoisting.locations).any(|l| l.is_written)
    }
}
