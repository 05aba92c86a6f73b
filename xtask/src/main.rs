//! `cargo xtask`: the work of those who develop the project.

mod bench;
mod fuzz;
mod identify;
mod python;
mod svg;
mod tables;
mod verify;
mod web;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use stateplane_tests::grid_file::GridFile;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the snapshots as pending ones for `cargo insta review`, and say which rows moved
    Tables {
        /// Write nothing, and fail if any row moved
        #[arg(long)]
        check: bool,
    },
    /// Print the code that `zone!` generates
    Expand {
        /// The macro's arguments, such as `connecticut` or `"montana, system = 1983, unit = m"`
        #[arg(required = true)]
        zone: Vec<String>,
    },
    /// Print the agreement with the books by zone, and draw the residuals for the docs
    Verify,
    /// Compare speed with the peers, in one run
    Bench(bench::Arguments),
    /// Search for inputs that a parser gets wrong
    Fuzz(fuzz::Arguments),
    /// Print how often `identify` puts the true system first
    Identify,
    /// Build the Python package in an environment of its own, and run pytest, ruff and mypy
    Python(python::Arguments),
    /// Build the web page
    Web(web::Arguments),
}

/// A path in the checkout.
fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Cargo with these words, in the checkout.
fn cargo(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.args(words.split(' ')).current_dir(in_project(""));
    command
}

/// Runs a command in plain view.
fn perform(command: &mut Command) -> Result {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{command:?} ended with {status}").into()),
        Err(error) => {
            Err(format!("cannot run {}: {error}; install it", command.get_program().display()).into())
        }
    }
}

/// Grids around Pennsylvania for the bindings' tests, from NAD27 and on to HARN. Each shifts by `grid_file::bowl`.
fn made_up_grids() -> Result<tempfile::TempDir> {
    let folder = tempfile::tempdir()?;
    for (step, datum) in [("nad27_nad83_1986", 4267), ("nad83_1986_nad83_harn", 4269)] {
        let bytes = GridFile { datum, ..GridFile::PENNSYLVANIA }.bytes();
        std::fs::write(folder.path().join(format!("us_noaa_nadcon5_{step}_conus.tif")), bytes)?;
    }
    Ok(folder)
}

fn expand(arguments: &str) -> Result {
    let code = stateplane_tests::expansion(arguments)?;
    if code.contains("compile_error!") {
        return Err(format!("zone!({arguments}) does not compile:\n{code}").into());
    }
    // A pager that is closed early has had all that it wanted.
    let _ = std::io::stdout().write_all(code.as_bytes());
    Ok(())
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Tables { check } => tables::run(check),
        Task::Expand { zone } => expand(&zone.join(" ")),
        Task::Verify => verify::run(),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Identify => identify::run(),
        Task::Python(arguments) => python::run(&arguments),
        Task::Web(arguments) => web::run(&arguments),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
