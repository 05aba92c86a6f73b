//! `cargo xtask bench`. Every figure is a ratio to a peer that was timed in the same run.

mod compiling;
mod library;
mod measure;
pub mod official;
mod peers;
mod program;
mod report;
mod routes;

use crate::project::Result;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Routes,
    Library,
    Program,
    Compiling,
    Python,
    Emitted,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// Also draw the chart for the docs
    #[arg(long)]
    chart: bool,
}

pub fn run(arguments: &Arguments) -> Result {
    let wants = |part| arguments.parts.is_empty() || arguments.parts.contains(&part);
    if wants(Part::Routes) {
        routes::run()?;
    }
    if wants(Part::Library) {
        library::run(arguments.chart)?;
    }
    if wants(Part::Program) {
        program::run()?;
    }
    if wants(Part::Compiling) {
        compiling::run()?;
    }
    if wants(Part::Python) {
        crate::python::bench("bench.py")?;
    }
    if wants(Part::Emitted) {
        crate::python::bench("bench_emitted.py")?;
    }
    Ok(())
}
