//! `cargo xtask python`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::project::{Result, in_project, perform};

#[derive(clap::Args)]
pub struct Arguments {
    /// Also install it outside the checkout: from a source distribution and a git URL
    #[arg(long)]
    installs: bool,
}

fn scripts() -> PathBuf {
    in_project("target/python").join(if cfg!(windows) { "Scripts" } else { "bin" })
}

/// The environment's Python with these words, in the package's folder. Maturin and Spark look on the path.
fn python(words: &str) -> Result<Command> {
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths([scripts()].into_iter().chain(std::env::split_paths(&others)))?;
    let mut command = Command::new(scripts().join("python"));
    command.args(words.split(' ')).current_dir(in_project("bindings/python"));
    command
        .env("PATH", path)
        .env("VIRTUAL_ENV", in_project("target/python"))
        .env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
    Ok(command)
}

fn make_environment() -> Result {
    if !scripts().exists() {
        let system =
            std::env::var_os("PYTHON").unwrap_or(if cfg!(windows) { "python" } else { "python3" }.into());
        perform(Command::new(system).args(["-m", "venv"]).arg(in_project("target/python")))?;
    }
    Ok(())
}

/// Builds the wheel into a folder.
pub fn wheel(folder: &Path) -> Result {
    make_environment()?;
    perform(&mut python("-m pip install --quiet maturin")?)?;
    perform(python("-m pip wheel --quiet --no-build-isolation --no-deps . --wheel-dir")?.arg(folder))
}

/// Installs the package in the environment as a user would.
fn install() -> Result {
    make_environment()?;
    perform(&mut python("-m pip install --quiet --requirement requirements-test.txt")?)?;
    perform(&mut python("-m pip install --quiet --no-build-isolation --no-deps --force-reinstall .")?)
}

fn pytest(words: &str, grids: &Path) -> Result {
    perform(python(&format!("-m pytest --quiet {words}"))?.env("MADE_UP_GRIDS", grids))
}

pub fn run(arguments: &Arguments) -> Result {
    install()?;
    let grids = crate::project::made_up_grids()?;
    pytest("-m not(installs)", grids.path())?;
    for check in [
        "ruff format --check --config pyproject.toml . ../../xtask",
        "ruff check --config pyproject.toml . ../../xtask",
        "mypy",
    ] {
        perform(&mut python(&format!("-m {check}"))?)?;
    }
    if arguments.installs { pytest("-m installs", grids.path()) } else { Ok(()) }
}

pub fn bench(script: &str) -> Result {
    install()?;
    perform(python(script)?.env("STATEPLANE_OFFICIAL_GRIDS", crate::bench::official::grids()?))
}
