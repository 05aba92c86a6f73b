//! Building the page's WebAssembly.

use std::path::{Path, PathBuf};
use std::process::Command;

use wasm_bindgen_cli_support::Bindgen;

use crate::project::{Result, in_project, perform};

const TARGET: &str = "wasm32-unknown-unknown";

fn libraries_of(target: Option<&str>) -> Result<PathBuf> {
    let words = ["--print", "target-libdir"]
        .into_iter()
        .chain(target.into_iter().flat_map(|triple| ["--target", triple]));
    Ok(String::from_utf8(Command::new("rustc").args(words).output()?.stdout)?.trim().into())
}

/// Rustup's cargo where it has the target. Else Debian's, which builds the standard library from source.
fn cargo_build() -> Result<Command> {
    if libraries_of(Some(TARGET))?.is_dir() {
        return Ok(crate::project::cargo("build"));
    }
    if !Path::new("/usr/lib/rustlib/src/rust/library").exists() {
        return Err(format!(
            "Rust has no WebAssembly target; run `rustup target add {TARGET}`, \
             or install Debian's rustc-web, cargo-web and rust-web-src"
        )
        .into());
    }
    let mut command = Command::new("/usr/bin/cargo");
    command.args(["build", "-Zbuild-std=std,panic_abort"]).current_dir(in_project(""));
    command.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1").env_remove("LD_LIBRARY_PATH");
    command.env(
        "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER",
        libraries_of(None)?.with_file_name("bin").join("rust-lld"),
    );
    Ok(command)
}

/// Writes `NAME.js` and `NAME_bg.wasm`.
pub fn build(name: &str, features: &str, out: &Path) -> Result {
    let folder = in_project("target/wasm");
    let mut command = cargo_build()?;
    command.args(["--package", "stateplane-web", "--profile", "web", "--target", TARGET]);
    command.args(["--features", features, "--target-dir"]).arg(&folder);
    perform(command.env("RUSTFLAGS", "-Ctarget-feature=+simd128"))?;
    let mut bindgen = Bindgen::new();
    bindgen.input_path(folder.join(TARGET).join("web/stateplane_web.wasm")).out_name(name).web(true)?;
    Ok(bindgen.omit_default_module_path(false).remove_name_section(true).generate(out)?)
}
