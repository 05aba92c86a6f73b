//! The checkout, and running commands in it.

use std::path::{Path, PathBuf};
use std::process::Command;

use stateplane_tests::grid_file::GridFile;

pub type Result<T = (), E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

/// A path in the checkout.
pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Where cargo puts release builds, which is beside this program's own folder.
pub fn release_folder() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.parent().ok_or("xtask is in no folder")?.with_file_name("release"))
}

/// Cargo with these words, in the checkout.
pub fn cargo(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(words.split(' ')).current_dir(in_project(""));
    command
}

/// Runs a command in plain view.
pub fn perform(command: &mut Command) -> Result {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{command:?} ended with {status}").into()),
        Err(error) => {
            Err(format!("cannot run {}: {error}; install it", command.get_program().display()).into())
        }
    }
}

/// Grids around Pennsylvania for the bindings' tests, from NAD27 and on to HARN. Each shifts by `grid_file::bowl`.
pub fn made_up_grids() -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    for (step, datum) in [("nad27_nad83_1986", 4267), ("nad83_1986_nad83_harn", 4269)] {
        let bytes = GridFile { datum, ..GridFile::PENNSYLVANIA }.bytes();
        std::fs::write(folder.path().join(format!("us_noaa_nadcon5_{step}_conus.tif")), bytes)?;
    }
    Ok(folder)
}
