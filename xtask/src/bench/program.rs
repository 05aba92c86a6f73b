//! The program against PROJ's `cs2cs`, from one file to another.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use stateplane::nadcon::{GridFile, search_folders};
use stateplane::runtime::Zone;

use super::library::LAMBERT;
use super::{best_of, positions, seconds};
use crate::Result;

const ROWS: usize = 1_000_000;

struct Bench {
    program: PathBuf,
    folder: tempfile::TempDir,
}

fn words(text: &str) -> Vec<String> {
    text.split(' ').map(str::to_owned).collect()
}

impl Bench {
    /// Writes the same points as CSV for us, and with spaces for `cs2cs`.
    fn write_input(&self, header: &str, decimals: usize, points: impl Iterator<Item = [f64; 2]>) -> Result {
        let create = |name| File::create(self.folder.path().join(name)).map(BufWriter::new);
        let (mut ours, mut theirs) = (create("ours")?, create("theirs")?);
        writeln!(ours, "{header}")?;
        for [a, b] in points {
            writeln!(ours, "{a:.decimals$},{b:.decimals$}")?;
            writeln!(theirs, "{a:.decimals$} {b:.decimals$}")?;
        }
        Ok(ours.flush().and(theirs.flush())?)
    }

    /// The best wall time, and the last two numbers that it wrote.
    fn time(
        &self,
        runs: usize,
        program: &Path,
        arguments: &[String],
        input: &str,
    ) -> Result<(f64, Vec<f64>)> {
        let output = self.folder.path().join("output");
        let time = best_of(runs, || {
            // Truncating the last run's output is not this run's work.
            let _ = fs::remove_file(&output);
            seconds(
                Command::new(program)
                    .args(arguments)
                    .stdin(File::open(self.folder.path().join(input))?)
                    .stdout(File::create(&output)?),
            )
        })?;
        let text = fs::read_to_string(output)?;
        Ok((
            time,
            text.lines().last().unwrap_or_default().split([',', ' ', '\t']).flat_map(str::parse).collect(),
        ))
    }

    /// `metres` is how closely the two must agree, which shows that both did the whole job.
    fn compare(&self, work: &str, runs: usize, ours: &str, theirs: &[String], metres: f64) -> Result {
        let (own, got) = self.time(3 * runs, &self.program, &words(ours), "ours")?;
        let Ok((peer, expected)) = self.time(runs, Path::new("cs2cs"), theirs, "theirs") else {
            println!("| {work} | {:.1} ms | not installed | |", 1e3 * own);
            return Ok(());
        };
        match (&got[..], &expected[..]) {
            ([.., x, y], [their_x, their_y, ..]) if (x - their_x).hypot(y - their_y) < metres => {}
            _ => return Err(format!("cs2cs gave {expected:?} for our {got:?}").into()),
        }
        println!("| {work} | {:.1} ms | {:.1} ms | **{:.1}×** |", 1e3 * own, 1e3 * peer, peer / own);
        Ok(())
    }

    /// By GNU time.
    fn peak_memory(&self, arguments: &str) -> String {
        let report = self.folder.path().join("memory");
        let measure = || -> Result<f64> {
            let mut command = Command::new("time");
            command.args(["-f", "%M", "-o"]).args([&report, &self.program]).args(words(arguments));
            seconds(command.arg(self.folder.path().join("ours")).stdout(std::process::Stdio::null()))?;
            Ok(fs::read_to_string(&report)?.trim().parse::<f64>()? * 1024.0 / 1e6)
        };
        measure().map_or("unknown without GNU time".to_owned(), |megabytes| format!("{megabytes:.0} MB"))
    }
}

pub fn run() -> Result {
    seconds(Command::new(env!("CARGO")).args(["build", "--release", "--package", "stateplane-cli"]))?;
    let program =
        std::env::current_exe()?.with_file_name("stateplane").with_extension(std::env::consts::EXE_EXTENSION);
    let bench = Bench { program, folder: tempfile::tempdir()? };
    let old: Zone = "1927:3702".parse()?;
    let area = old.info().area();
    let (convert, by_codes) =
        ("convert --from nad83 --to 1983:3702:m", words("-f %.4f EPSG:4269 EPSG:32129"));
    println!("\n| Work | `stateplane` | `cs2cs` | Ratio |\n|---|---|---|---|");

    bench.write_input("lat,lon", 9, [[40.2645, -76.8837]].into_iter())?;
    bench.compare(
        "Starting, for one point",
        20,
        "point --from nad83 --to 1983:3702:m 40.2645 -76.8837",
        &by_codes,
        0.001,
    )?;

    if let Some(grid) = GridFile::ALL[0].locate(&search_folders(None)) {
        bench.write_input("x,y", 3, positions(area, ROWS).flat_map(|position| old.forward(position)))?;
        let lambert = format!("+proj={}", LAMBERT.replace(' ', " +"));
        let mut shift =
            words(&format!("-f %.4f {lambert} +x_0=609601.2192024384 +units=us-ft +ellps=clrk66"));
        shift.push(format!("+nadgrids={}", std::path::absolute(grid)?.display()));
        shift.extend(words(&format!("+to {lambert} +x_0=600000 +datum=NAD83")));
        bench.compare(
            "A million rows, 1927 zone to 1983 zone",
            3,
            "convert --from 1927:3702 --to 1983:3702:m",
            &shift,
            0.5,
        )?;
    } else {
        println!("| A million rows, 1927 zone to 1983 zone | needs `stateplane grids fetch` | | |");
    }

    bench.write_input("lat,lon", 9, positions(area, ROWS))?;
    bench.compare("A million rows, NAD83 to a zone", 3, convert, &by_codes, 0.001)?;
    let at_one_million = bench.peak_memory(convert);
    bench.write_input("lat,lon", 9, positions(area, 10 * ROWS))?;
    println!(
        "\nPeak memory is {at_one_million} for a million rows, and {} for ten million.",
        bench.peak_memory(convert)
    );
    Ok(())
}
