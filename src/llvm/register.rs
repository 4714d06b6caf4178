//! The seam between the pass table and the pass manager. No pass knows how it was registered.
//!
//! The bridge registers the passes on LLVM 19 and 22, and the llvm-plugin crate on LLVM 16.
//! Panics stop here: one becomes an LLVM error that names the pass and the function.

#[cfg(feature = "llvm16")]
mod llvm16;

use super::ffi::{self, Text};
use super::{Function, Outcome, Value};
use inkwell::llvm_sys::prelude::LLVMValueRef;
use std::ffi::{CStr, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

/// A pass with its options.
pub struct Instance {
    pub name: &'static CStr,
    /// The name with its options, as a pipeline would spell it.
    pub spelling: String,
    pub run: Box<dyn Fn(&mut Function) + Send + Sync>,
}

/// What one name in a pipeline stands for.
pub enum Stage {
    Single(Instance),
    Group {
        name: &'static CStr,
        spelling: String,
        passes: Vec<Instance>,
        /// A pipeline of LLVM's passes, for the functions that the group rewrote.
        clean_up: &'static str,
    },
}

/// What the plugin offers.
pub struct Plugin {
    /// Every name that an instance or a group may have.
    pub names: Vec<&'static CStr>,
    /// Reads one name of a pipeline, with its options. `None` if it is not the plugin's.
    pub parse: fn(&str) -> anyhow::Result<Option<Stage>>,
    /// What runs inside -O1 to -O3, before the vectorizer.
    pub vectorizer_start: fn() -> anyhow::Result<Stage>,
}

static PLUGIN: OnceLock<Plugin> = OnceLock::new();

/// As `Slots` in register.cpp.
const SLOTS: usize = 16;

/// The `tightloop` command looks for this text in the file, to learn the version without loading
/// it.
const MARKER: &str = concat!("tightloop plugin for LLVM ", env!("TIGHTLOOP_LLVM_MAJOR"));

/// LLVM's `PassPluginLibraryInfo`.
#[repr(C)]
pub struct LibraryInfo {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: extern "C" fn(*mut c_void),
    #[cfg(feature = "llvm22")]
    before_code_generation: *const c_void,
}

unsafe extern "C" {
    fn tl_name_passes(pass_builder: *mut c_void, names: usize);
    #[cfg(not(feature = "llvm16"))]
    fn tl_register(pass_builder: *mut c_void);
    fn tl_stage_add(stage: *mut c_void, slot: usize, spelling: Text, pass: *mut c_void);
    fn tl_stage_group(stage: *mut c_void, slot: usize, spelling: Text, clean_up: Text);
}

/// Describes the plugin to the host that loads it.
pub fn library_info(describe: fn() -> Plugin) -> LibraryInfo {
    extern "C" fn register(pass_builder: *mut c_void) {
        #[cfg(feature = "llvm16")]
        use llvm16::register as tl_register;
        unsafe {
            tl_name_passes(pass_builder, plugin().names.len());
            tl_register(pass_builder);
        }
    }
    assert!(PLUGIN.get_or_init(describe).names.len() <= SLOTS);
    std::hint::black_box(MARKER);
    LibraryInfo {
        api_version: if cfg!(feature = "llvm22") { 2 } else { 1 },
        name: c"tightloop".as_ptr(),
        version: concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        register,
        #[cfg(feature = "llvm22")]
        before_code_generation: std::ptr::null(),
    }
}

fn plugin() -> &'static Plugin {
    PLUGIN.get().expect("the host asks for the plugin's description first")
}

fn fatal(message: &str) -> ! {
    unsafe { ffi::tl_fatal(format!("tightloop: {message}").as_str().into()) }
}

/// Runs `work`, and turns its error, or a panic, into a message.
fn caught<T>(
    work: impl FnOnce() -> anyhow::Result<T>,
    context: impl FnOnce(&str) -> String,
) -> Result<T, String> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(|error| format!("{error:#}")),
        Err(payload) => {
            let owned = payload.downcast_ref::<String>().map(String::as_str);
            Err(context(owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")))
        }
    }
}

/// The same, with the message as the host's fatal error.
fn guarded<T>(work: impl FnOnce() -> anyhow::Result<T>, context: impl FnOnce(&str) -> String) -> T {
    caught(work, context).unwrap_or_else(|message| fatal(&message))
}

fn while_running(pass: &str, function: &str, cause: &str) -> String {
    format!(
        "internal error in {pass} on function '{function}': {cause}. Please report it. \
         TIGHTLOOP_OPTIONS='{pass}<off>' turns the pass off."
    )
}

fn while_parsing(cause: &str) -> String {
    format!("internal error while reading options: {cause}")
}

fn add_stage(stage: Stage, out: *mut c_void) {
    let slot = |name| plugin().names.iter().position(|&n| n == name).expect("an unlisted name");
    let add = |pass: Instance| {
        let (slot, spelling) = (slot(pass.name), pass.spelling.clone());
        let pass = Box::into_raw(Box::new(pass)).cast();
        unsafe { tl_stage_add(out, slot, spelling.as_str().into(), pass) }
    };
    match stage {
        Stage::Single(pass) => add(pass),
        Stage::Group { name, spelling, passes, clean_up } => {
            passes.into_iter().for_each(add);
            #[cfg(feature = "llvm16")]
            let clean_up = &*llvm16::respell(clean_up);
            unsafe { tl_stage_group(out, slot(name), spelling.as_str().into(), clean_up.into()) }
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn tl_rust_pass_name(slot: usize) -> *const c_char {
    plugin().names.get(slot).unwrap_or(&c"").as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn tl_rust_parse(name: Text, out: *mut c_void) -> bool {
    let parse = || Ok((plugin().parse)(&name.read())?.map(|stage| add_stage(stage, out)));
    guarded(parse, while_parsing).is_some()
}

#[unsafe(no_mangle)]
extern "C" fn tl_rust_vectorizer_start(out: *mut c_void) {
    guarded(|| (plugin().vectorizer_start)().map(|stage| add_stage(stage, out)), while_parsing);
}

#[unsafe(no_mangle)]
extern "C" fn tl_rust_run(pass: &Instance, session: ffi::Session, raw: LLVMValueRef) -> Outcome {
    let run = || {
        let mut function = Function::new(session, Value::new(raw), pass.name);
        (pass.run)(&mut function);
        Ok(function.outcome())
    };
    guarded(run, |cause| {
        while_running(&pass.name.to_string_lossy(), &Value::new(raw).name(), cause)
    })
}

#[unsafe(no_mangle)]
extern "C" fn tl_rust_drop(pass: Box<Instance>) {
    drop(pass);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_names_the_pass_the_function_and_the_way_out() {
        let message =
            caught::<()>(|| panic!("no such edge"), |cause| while_running("tl-bce", "blur", cause));
        let message = message.unwrap_err();
        assert!(message.starts_with("internal error in tl-bce on function 'blur': no such edge."));
        assert!(message.ends_with("TIGHTLOOP_OPTIONS='tl-bce<off>' turns the pass off."));
    }
}
