//! The official grids, and the PROJ, GDAL and PDAL that `.ci/official-grids` installs with them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use crate::project::{Result, in_project};

/// The folder of the grids. They are installed on the first call, if need be.
pub fn grids() -> Result<&'static Path> {
    static FOLDER: OnceLock<Option<PathBuf>> = OnceLock::new();
    let find = || {
        let output = Command::new("bash")
            .arg(in_project(".ci/official-grids"))
            .stderr(Stdio::inherit())
            .output()
            .ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
    };
    Ok(FOLDER.get_or_init(find).as_deref().ok_or("this needs `.ci/official-grids` to succeed")?)
}

/// `bin`, `lib` or `include` of that installation.
pub fn folder(name: &str) -> Result<PathBuf> {
    Ok(grids()?.join("../..").join(name))
}

/// A command that finds the grids, and is that installation's program if it has one of the name.
pub fn command(program: impl AsRef<Path>) -> Result<Command> {
    let installed = Some(folder("bin")?.join(&program)).filter(|path| path.is_file());
    let mut command = Command::new(installed.as_deref().unwrap_or(program.as_ref()));
    command.env("PROJ_DATA", grids()?).env("STATEPLANE_GRIDS", grids()?).env("PROJ_NETWORK", "OFF");
    Ok(command)
}
