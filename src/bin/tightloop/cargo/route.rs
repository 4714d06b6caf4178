//! The two ways in which the plugin reaches Rust code, and the choice between them.

use std::fmt;
use std::path::Path;

use anyhow::{Result, bail};

use super::project::Project;
use crate::process;
use crate::toolchain::Host;

pub enum Route {
    /// rustc emits bitcode (`-Clinker-plugin-lto`), and its own lld loads the plugin.
    Linker,
    /// A nightly rustc loads the plugin.
    Nightly,
    /// A stable rustc is made to take the nightly flag, for the reason given.
    Unstable { because: String },
}

impl Route {
    pub fn choose(project: &Project, links_elsewhere: bool) -> Result<Self> {
        let rustc = &project.rustc;
        let obstacle = || linker_obstacle(project, links_elsewhere);
        match process::setting("TIGHTLOOP_ROUTE")
            .as_ref()
            .map(|route| route.to_string_lossy())
            .as_deref()
        {
            None if rustc.is_nightly() => Ok(Self::Nightly),
            None => Ok(obstacle().map_or(Self::Linker, |because| Self::Unstable { because })),
            Some("rustc") => Ok(Self::in_rustc(rustc, "TIGHTLOOP_ROUTE asks for it")),
            Some("linker") => match obstacle() {
                None => Ok(Self::Linker),
                Some(because) => bail!("TIGHTLOOP_ROUTE asks for the linker, but {because}"),
            },
            Some(other) => bail!("TIGHTLOOP_ROUTE is `{other}`, but has to be `linker` or `rustc`"),
        }
    }

    pub fn in_rustc(rustc: &Host, because: &str) -> Self {
        if rustc.is_nightly() {
            Self::Nightly
        } else {
            Self::Unstable { because: because.to_owned() }
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linker => write!(out, "Rust's lld loads the plugin, with stable flags only"),
            Self::Nightly => {
                write!(out, "rustc loads the plugin, with the nightly flag -Zllvm-plugins")
            }
            Self::Unstable { because } => write!(
                out,
                "relying on rustc's unstable flag -Zllvm-plugins, through RUSTC_BOOTSTRAP, because {because}"
            ),
        }
    }
}

/// Why the link step cannot be trusted to load the plugin, if it cannot. lld has to be rustc's
/// default, since rustdoc links the same bitcode into doctests and takes no wrapper.
fn linker_obstacle(project: &Project, links_elsewhere: bool) -> Option<String> {
    const LLD_TARGET: &str = "x86_64-unknown-linux-gnu";
    const LLD_SINCE: u32 = 90;
    const LINKER_FLAGS: [&str; 7] = [
        "-fuse-ld=",
        "--ld-path",
        "linker=",
        "linker-f",
        "link-self-contained",
        "linker-plugin-lto",
        "prefer-dynamic",
    ];
    let rustc = &project.rustc;
    let minor =
        rustc.field("release").split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok());
    if let Some(target) = project.targets.iter().find(|target| *target != LLD_TARGET) {
        return Some(format!("Rust does not link {target} with its own lld"));
    }
    if minor < Some(LLD_SINCE) || !ships_lld(rustc) {
        return Some(format!("{rustc} does not link with an lld of its own"));
    }
    if let Some(linker) = project.linkers.first() {
        return Some(format!("the configuration names its own linker, {}", linker.display()));
    }
    if let Some(flag) =
        project.rustflags.iter().find(|flag| LINKER_FLAGS.iter().any(|part| flag.contains(part)))
    {
        return Some(format!("the flag `{flag}` changes how Rust links"));
    }
    links_elsewhere.then(|| {
        "the workspace has a staticlib or dylib, which has to hold machine code".to_owned()
    })
}

fn ships_lld(rustc: &Host) -> bool {
    let folder = process::answer(rustc.command().args(["--print", "target-libdir"]));
    folder.is_ok_and(|folder| {
        Path::new(folder.trim_end()).with_file_name("bin/gcc-ld/ld.lld").exists()
    })
}
