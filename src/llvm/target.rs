//! The arithmetic that a target has instructions for. Anything wider becomes a call to a run-time
//! library, which a program need not be linked with.

use super::{Function, ffi};
use crate::arith::Machine;

/// For the first part of a triple. Nothing is assumed of an architecture that is not listed.
fn machine(architecture: &str, features: &str, pointer_width: u32) -> Machine {
    let is = |prefixes: &[&str]| prefixes.iter().any(|prefix| architecture.starts_with(prefix));
    let has = |feature| features.split(',').any(|given| given == feature);
    let (multiplies, divides) = match architecture {
        // Such a module is compiled for the host, or not at all.
        "" | "unknown" => (2 * pointer_width, pointer_width),
        _ if is(&["x86_64", "aarch64", "arm64", "powerpc64", "s390x", "loongarch64"]) => (128, 64),
        _ if is(&["riscv64"]) && has("+m") => (128, 64),
        _ if is(&["wasm", "nvptx", "amdgcn", "bpf"]) => (64, 64),
        "i386" | "i486" | "i586" | "i686" | "powerpc" => (64, 32),
        _ if is(&["riscv32"]) && has("+m") => (64, 32),
        _ if is(&["armv7", "armv8", "thumbv7"]) => (64, 0),
        _ => (0, 0),
    };
    Machine { multiplies, divides, shifts: divides }
}

fn has_float_unit(architecture: &str, features: &str) -> bool {
    let is_soft =
        |feature| matches!(feature, "+soft-float" | "-sse2" | "-fp-armv8" | "-hard-float");
    let usual = ["x86_64", "aarch64", "arm64", "powerpc64", "s390x", "wasm", "unknown"];
    (architecture.is_empty() || usual.iter().any(|prefix| architecture.starts_with(prefix)))
        && !features.split(',').any(is_soft)
}

impl Function {
    fn with_target<T>(&self, ask: impl FnOnce(&str, &str) -> T) -> T {
        let triple = ffi::take_string(unsafe { ffi::tl_target_triple(self.session) });
        let features = ffi::take_string(unsafe { ffi::tl_target_features(self.session) });
        ask(triple.split('-').next().unwrap_or_default(), &features)
    }

    pub fn machine(&self) -> Machine {
        let describe = |name: &str, features: &str| machine(name, features, self.pointer_width());
        *self.machine.get_or_init(|| self.with_target(describe))
    }

    /// Whether the back end can count leading zeros. BPF's crashes on that in LLVM 16.
    pub fn counts_zeros(&self) -> bool {
        self.with_target(|architecture, _| !architecture.starts_with("bpf"))
    }

    /// Whether instructions add, multiply and divide `float` and `double`, and convert to them.
    pub fn has_float_unit(&self) -> bool {
        !self.has_attribute("use-soft-float") && self.with_target(has_float_unit)
    }
}
