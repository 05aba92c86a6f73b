//! `cargo xtask dist`: what a release would hold for this machine.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::project::{Result, cargo, in_project, perform};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];

/// Each file that the program prints, and the words that make it do so.
const GENERATED: [(&str, &[&str]); 5] = [
    ("stateplane.1", &["manual-page"]),
    ("completions/stateplane.bash", &["completions", "bash"]),
    ("completions/_stateplane", &["completions", "zsh"]),
    ("completions/stateplane.fish", &["completions", "fish"]),
    ("completions/stateplane.ps1", &["completions", "powershell"]),
];

/// Adds the licences to a folder, and replaces it with an archive. Windows has `tar` too.
fn pack(dist: &Path, name: &str) -> Result {
    for licence in LICENCES {
        fs::copy(in_project(licence), dist.join(name).join(licence))?;
    }
    perform(Command::new("tar").args(["-czf", &format!("{name}.tar.gz"), name]).current_dir(dist))?;
    Ok(fs::remove_dir_all(dist.join(name))?)
}

fn pack_program(dist: &Path) -> Result {
    perform(&mut cargo("build --locked --release --package stateplane-cli"))?;
    let name = format!("stateplane-{VERSION}-{ARCH}-{OS}");
    let file = format!("stateplane{EXE_SUFFIX}");
    let folder = dist.join(&name);
    let program = crate::project::release_folder()?.join(&file);
    fs::create_dir_all(folder.join("completions"))?;
    fs::copy(&program, folder.join(file))?;
    fs::copy(in_project("README.md"), folder.join("README.md"))?;
    for (path, words) in GENERATED {
        perform(Command::new(&program).args(words).stdout(fs::File::create(folder.join(path))?))?;
    }
    pack(dist, &name)
}

pub fn run() -> Result {
    let dist = in_project("target/dist");
    if dist.exists() {
        fs::remove_dir_all(&dist)?;
    }
    pack_program(&dist)?;
    crate::python::wheel(&dist)?;
    let page = format!("stateplane-{VERSION}-page");
    crate::web::build(None, &dist.join(&page))?;
    pack(&dist, &page)?;
    println!("The program, the wheel and the page are in {}", dist.display());
    Ok(())
}
