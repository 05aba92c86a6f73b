//! Runs each release's program beside a copy of the stored files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use stateplane::runtime::GridFile;

fn official_grids() -> PathBuf {
    std::env::var_os("STATEPLANE_OFFICIAL_GRIDS").expect("STATEPLANE_OFFICIAL_GRIDS names a folder").into()
}

fn run(program: &str, grids: &Path) {
    let folder = tempfile::tempdir().unwrap();
    let stored = folder.path().join("stored");
    fs::create_dir(&stored).unwrap();
    for file in Path::new(env!("CARGO_MANIFEST_DIR")).join("stored").read_dir().unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), stored.join(file.file_name())).unwrap();
    }
    let ran = Command::new(program).arg(grids).current_dir(&folder).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}

#[test]
#[ignore = "needs the official grids"]
fn the_program_for_95feaa3_runs() {
    let grids = tempfile::tempdir().unwrap();
    for file in GridFile::ALL.iter().filter(|file| file.published_bytes() < 4_000_000) {
        fs::copy(official_grids().join(file.name()), grids.path().join(file.name())).unwrap();
    }
    run(env!("CARGO_BIN_EXE_release-95feaa3"), grids.path());
}

#[test]
#[ignore = "needs the official grids"]
fn the_program_for_1f95b3e_runs() {
    run(env!("CARGO_BIN_EXE_release-1f95b3e"), &official_grids());
}
