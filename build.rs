//! Finds LLVM and compiles the C++ bridge against its headers.

use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

/// Each LLVM version, with the variable that says where it is. llvm-sys reads these too.
const VERSIONS: [(u32, &str); 3] =
    [(22, "LLVM_SYS_221_PREFIX"), (19, "LLVM_SYS_191_PREFIX"), (16, "LLVM_SYS_160_PREFIX")];
const BRIDGE: &str = "src/llvm/bridge";
const CHOOSING: &str = "choose one of the features llvm22, llvm19 and llvm16, \
    as in `--no-default-features --features llvm19,cli`";

fn chosen_version() -> Result<(u32, &'static str)> {
    let is_on = |(major, _): &_| env::var_os(format!("CARGO_FEATURE_LLVM{major}")).is_some();
    match VERSIONS.into_iter().filter(is_on).collect::<Vec<_>>()[..] {
        [version] => Ok(version),
        _ => bail!(CHOOSING),
    }
}

fn ask(config: &Path, question: &str) -> Option<String> {
    let output = Command::new(config).arg(question).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// The folders of LLVM's headers and of its libraries.
fn find_llvm(major: u32, prefix_variable: &str) -> Result<(String, String)> {
    let advice = format!(
        "install it (on Debian: apt-get install llvm-{major}-dev g++), \
         or set {prefix_variable} to the folder that holds bin/llvm-config"
    );
    let folder = env::var_os(prefix_variable).map(|p| PathBuf::from(p).join("bin"));
    let config = [format!("llvm-config-{major}"), "llvm-config".to_owned()]
        .into_iter()
        .map(|name| folder.clone().unwrap_or_default().join(name))
        .find(|config| {
            ask(config, "--version").is_some_and(|v| v.starts_with(&format!("{major}.")))
        })
        .with_context(|| format!("LLVM {major} not found: {advice}"))?;
    let headers = ask(&config, "--includedir").context("llvm-config failed")?;
    ensure!(
        Path::new(&headers).join("llvm/IR/PassManager.h").exists(),
        "the headers of LLVM {major} are missing: {advice}"
    );
    Ok((headers, ask(&config, "--libdir").context("llvm-config failed")?))
}

fn compile_bridge(headers: &str) -> Result<()> {
    let mut sources: Vec<PathBuf> =
        fs::read_dir(BRIDGE)?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
    sources.retain(|path| path.extension().is_some_and(|e| e == "cpp"));
    sources.sort();
    cc::Build::new()
        .cpp(true)
        .std("c++17")
        .flags(["-isystem", headers, "-fno-rtti", "-fno-exceptions", "-fvisibility=hidden"])
        .define("NDEBUG", None)
        .opt_level(1)
        .debug(false)
        .files(sources)
        .try_compile("tightloop_bridge")?;
    Ok(())
}

/// Whether this is `cargo install` of source that cargo fetched or packaged, and not a checkout.
fn is_for_the_commands() -> bool {
    env::var_os("CARGO_FEATURE_CLI").is_some()
        && [".cargo-ok", "Cargo.toml.orig"].iter().any(|sign| Path::new(sign).exists())
}

fn build() -> Result<()> {
    let (major, prefix_variable) = chosen_version()?;
    println!("cargo::rerun-if-changed={BRIDGE}");
    println!("cargo::rerun-if-env-changed={prefix_variable}");
    println!("cargo::rustc-env=TIGHTLOOP_TARGET={}", env::var("TARGET")?);
    match find_llvm(major, prefix_variable) {
        Ok((headers, libraries)) => {
            compile_bridge(&headers)?;
            println!("cargo::rustc-env=TIGHTLOOP_LLVM_MAJOR={major}");
            // The plugin takes LLVM from its host. Only test binaries, which have none, link it.
            println!("cargo::rustc-link-search=native={libraries}");
        }
        // cargo compiles the library but installs only the commands, which need no LLVM.
        Err(missing) if is_for_the_commands() => {
            println!(
                "cargo::warning=only the commands will work, and will build their own plugin. {missing}"
            );
            println!("cargo::rustc-env=TIGHTLOOP_LLVM_MAJOR=none");
            // No such file exists, so the next build looks for LLVM again.
            println!("cargo::rerun-if-changed=llvm-config-{major}");
        }
        Err(missing) => bail!("{missing}. For another version, {CHOOSING}"),
    }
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
