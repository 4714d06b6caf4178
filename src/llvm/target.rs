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
        _ if is(&["wasm", "bpf", "nvptx", "amdgcn"]) => (64, 64),
        "i386" | "i486" | "i586" | "i686" | "powerpc" => (64, 32),
        _ if is(&["riscv32"]) && has("+m") => (64, 32),
        _ if is(&["armv7", "armv8", "thumbv7"]) => (64, 0),
        _ => (0, 0),
    };
    Machine { multiplies, divides }
}

impl Function {
    pub fn machine(&self) -> Machine {
        *self.machine.get_or_init(|| {
            let triple = ffi::take_string(unsafe { ffi::tl_target_triple(self.session) });
            let features = ffi::take_string(unsafe { ffi::tl_target_features(self.session) });
            machine(triple.split('-').next().unwrap_or_default(), &features, self.pointer_width())
        })
    }
}
