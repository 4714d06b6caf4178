//! Finds LLVM and compiles the C++ bridge against its headers.

use anyhow::{Context, Result, bail};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

const MAJOR: u32 = 22;
/// llvm-sys reads this variable too, so one setting serves both.
const PREFIX_VARIABLE: &str = "LLVM_SYS_221_PREFIX";
const BRIDGE: &str = "src/llvm/bridge";

fn ask(config: &Path, question: &str) -> Option<String> {
    let output = Command::new(config).arg(question).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn find_llvm_config() -> Option<PathBuf> {
    let folder = env::var_os(PREFIX_VARIABLE).map(|p| PathBuf::from(p).join("bin"));
    [format!("llvm-config-{MAJOR}"), "llvm-config".to_owned()]
        .into_iter()
        .map(|name| folder.clone().unwrap_or_default().join(name))
        .find(|config| {
            ask(config, "--version").is_some_and(|v| v.starts_with(&format!("{MAJOR}.")))
        })
}

fn build() -> Result<()> {
    println!("cargo::rerun-if-changed={BRIDGE}");
    println!("cargo::rerun-if-env-changed={PREFIX_VARIABLE}");
    let advice = format!(
        "install it (on Debian: apt-get install llvm-{MAJOR}-dev g++), \
         or set {PREFIX_VARIABLE} to the folder that holds bin/llvm-config"
    );
    let config = find_llvm_config().with_context(|| format!("LLVM {MAJOR} not found: {advice}"))?;
    let headers = ask(&config, "--includedir").context("llvm-config failed")?;
    if !Path::new(&headers).join("llvm/IR/PassManager.h").exists() {
        bail!("the headers of LLVM {MAJOR} are missing: {advice}");
    }

    let mut sources: Vec<PathBuf> =
        fs::read_dir(BRIDGE)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    sources.retain(|path| path.extension().is_some_and(|e| e == "cpp"));
    sources.sort();
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .flags(["-isystem", &headers, "-fno-rtti", "-fno-exceptions", "-fvisibility=hidden"])
        .define("NDEBUG", None)
        .opt_level(1)
        .debug(false)
        .files(sources)
        .try_compile("tightloop_bridge")?;

    // The plugin takes LLVM from its host. Only test binaries, which have none, link it.
    let libraries = ask(&config, "--libdir").context("llvm-config failed")?;
    println!("cargo::rustc-link-search=native={libraries}");
    Ok(())
}

fn main() -> ExitCode {
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            println!("cargo::error={error:#}");
            ExitCode::FAILURE
        }
    }
}
