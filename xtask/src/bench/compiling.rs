//! What `zone!` costs a downstream crate, in build time and in bytes.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::measure::{best_of, seconds};
use crate::project::{Result, in_project};

/// Half are Lambert zones, whose tables the macro generates too.
const ZONES: [&str; 11] = [
    "pennsylvania_south",
    "connecticut",
    "ohio_north",
    "texas_central",
    "oregon_north",
    "kansas_south",
    "new_jersey",
    "illinois_east",
    "arizona_west",
    "maine_east",
    "idaho_central",
];

/// A program that uses both directions of each zone, by the point and by the slice.
fn source(zones: &[&str], extra: &str) -> String {
    let mut text = String::from("use std::hint::black_box as used;\nfn main() {\n");
    for zone in zones {
        let _ = writeln!(
            text,
            "stateplane::zone!({zone});\n\
             let _ = used({zone}::forward(used(stateplane::LatLon::new(0.0, 0.0))).and_then({zone}::inverse));\n\
             for slices in [{zone}::forward_slice, {zone}::inverse_slice] {{ used(slices); }}"
        );
    }
    text + extra + "}\n"
}

fn build(folder: &Path, source: &str, profile: &str) -> Result<f64> {
    fs::write(folder.join("src/main.rs"), source)?;
    let mut command = Command::new(env!("CARGO"));
    command.args(["build", "--profile", profile, "--target-dir", "target"]).env("CARGO_INCREMENTAL", "0");
    seconds(command.current_dir(folder))
}

pub fn run() -> Result {
    let temporary = tempfile::tempdir()?;
    let folder = temporary.path();
    fs::create_dir(folder.join("src"))?;
    fs::copy(in_project("Cargo.lock"), folder.join("Cargo.lock"))?;
    let manifest = format!(
        "[package]\nname = \"downstream\"\nedition = \"2024\"\n[dependencies]\nstateplane.path = '{}'\n\
         [profile.release]\nstrip = true\n",
        in_project("core").display()
    );
    fs::write(folder.join("Cargo.toml"), manifest)?;

    let one = source(&ZONES[..1], "");
    let all = source(&ZONES, "");
    let added = (ZONES.len() - 1) as f64;
    let clean = [build(folder, &one, "dev")?, build(folder, &one, "release")?];
    let debug_time = |source: &str| best_of(3, || build(folder, source, "dev"));
    let each_zone = (debug_time(&all)? - debug_time(&one)?) / added;
    let bytes = |source: &str| -> Result<f64> {
        build(folder, source, "release")?;
        let program =
            folder.join("target/release/downstream").with_extension(std::env::consts::EXE_EXTENSION);
        Ok(fs::metadata(program)?.len() as f64)
    };
    let first = bytes(&one)?;
    let tables = "used((pennsylvania_south::TABLE_I, pennsylvania_south::TABLE_II));";

    println!("\n| A downstream crate | Cost |\n|---|---|");
    println!("| A clean build, debug and release | {:.0} s and {:.0} s |", clean[0], clean[1]);
    println!("| Each `zone!`, in a debug build | {:.0} ms |", 1e3 * each_zone);
    println!(
        "| The first zone, with the shared vector kernels | {:.0} kB |",
        (first - bytes("fn main() {}")?) / 1e3
    );
    println!("| Each further zone | {:.1} kB |", (bytes(&all)? - first) / added / 1e3);
    println!(
        "| A zone's two tables, if they are used | {:.1} kB |",
        (bytes(&source(&ZONES[..1], tables))? - first) / 1e3
    );
    Ok(())
}
