//! `cargo xtask`: the work of those who develop the project.

mod bench;
mod dist;
mod fuzz;
mod grids;
mod identify;
mod project;
mod python;
mod svg;
mod tables;
mod verify;
mod web;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::project::Result;

#[derive(Parser)]
#[command(name = "cargo xtask", bin_name = "cargo xtask")]
enum Task {
    /// Regenerate the snapshots as pending ones for `cargo insta review`, and say which rows moved
    Tables {
        /// Write nothing, and fail if any row moved
        #[arg(long)]
        check: bool,
    },
    /// Encode the built-in grids from the official files
    Grids {
        /// Write nothing, and fail unless every node has the official figure
        #[arg(long)]
        check: bool,
    },
    /// Print the code that `zone!` or `route!` generates
    Expand {
        /// The macro's arguments, such as `connecticut` or `'deed, from = "1927:3702", to = "EPSG:6565"'`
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
    /// Build what a release holds for this machine: the program's archive, the wheel and the page
    Dist,
}

fn expand(arguments: &str) -> Result {
    let code = stateplane_tests::expansion(arguments)?;
    if code.contains("compile_error!") {
        return Err(format!("`{arguments}` does not compile:\n{code}").into());
    }
    // A pager that is closed early has had all that it wanted.
    let _ = std::io::stdout().write_all(code.as_bytes());
    Ok(())
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Tables { check } => tables::run(check),
        Task::Grids { check } => grids::run(check),
        Task::Expand { zone } => expand(&zone.join(" ")),
        Task::Verify => verify::run(),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Identify => identify::run(),
        Task::Python(arguments) => python::run(&arguments),
        Task::Web(arguments) => web::run(&arguments),
        Task::Dist => dist::run(),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
