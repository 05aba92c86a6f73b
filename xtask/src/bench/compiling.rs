//! What `zone!` and `route!` cost a downstream crate, in build time and in bytes.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use stateplane::runtime::{Options, ZoneInfo};
use stateplane_defs::plan::compiled::{Extent, GridCut};
use stateplane_defs::registry::counties;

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

/// The kilobytes of the five steps from NAD27 and of the geoid, for a zone of 1983 or a county in it.
fn grid_kilobytes(zone: &str, extent: &Extent) -> Result<f64> {
    let mut bytes = 0;
    for [from, heights] in [["nad27", ""], ["nad83-2011+ellipsoid:m", "+navd88:m"]] {
        let to = format!("nad83-2011:{zone}:m{heights}").parse()?;
        let route = stateplane::__private::compile_route(&from.parse()?, &to, &Options::default(), extent)?;
        bytes += route.grids.iter().flat_map(GridCut::packed).map(|part| part.len()).sum::<usize>();
    }
    Ok(bytes as f64 / 1e3)
}

fn route_sizes() -> Result {
    let is_contiguous = |zone: &ZoneInfo| (24.0..50.0).contains(&zone.area().south);
    let mut by_zone = Vec::new();
    let mut by_county = Vec::new();
    for zone in ZoneInfo::search("1983")?.into_iter().filter(is_contiguous) {
        by_zone.push(grid_kilobytes(zone.name(), &Extent::OfZone)?);
    }
    for (county, _) in stateplane::counties::outlines()
        .filter(|(county, _)| county.fips() < "57" && !["AK", "HI"].contains(&county.state()))
    {
        let zone = county.zones(1983).first().ok_or("a county has no zone")?.ngs_code;
        by_county.push(grid_kilobytes(zone, &Extent::County(counties::find(county.fips())?))?);
    }
    for (area, mut sizes) in [("zone", by_zone), ("county", by_county)] {
        sizes.sort_by(f64::total_cmp);
        let [median, most] = [sizes[sizes.len() / 2], sizes[sizes.len() - 1]];
        let share = 100.0 * sizes.iter().filter(|size| **size < 30.0).count() as f64 / sizes.len() as f64;
        println!(
            "| Five steps and GEOID18 for a {area} | {median:.0} kB at the median, {most:.0} kB at most; {share:.0}% under 30 kB |"
        );
    }
    Ok(())
}

/// What a whole zone's route with five steps and heights adds to a debug build.
fn route_time(folder: &Path) -> Result {
    let manifest = fs::read_to_string(folder.join("Cargo.toml"))?;
    fs::write(
        folder.join("Cargo.toml"),
        manifest.replace("[profile", "stateplane.features = ['route']\n[profile"),
    )?;
    let route = "stateplane::route!(deed, from = \"1927:3702+ngvd29:m\", to = \"nad83-2011:3702:m+ellipsoid:m\");\n\
                 used([deed::forward_slice, deed::inverse_slice]);";
    let [without, with] = ["", route].map(|extra| best_of(3, || build(folder, &source(&[], extra), "dev")));
    println!("| A `route!` for a whole zone, in a debug build | {:.0} ms |", 1e3 * (with? - without?));
    Ok(())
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
    route_time(folder)?;
    route_sizes()
}
