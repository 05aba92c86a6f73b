//! `stateplane convert`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use stateplane_files::disk::{self, RecordFile};
use stateplane_files::record::Record;
use stateplane_files::{Format, Input};

use super::convert_many;
use crate::interrupt;
use crate::output::StandardOutput;
use crate::status::{Outcome, Status};
use crate::systems::{Reading, Settings, Systems, Writing};
use crate::terminal::Terminal;

const EXAMPLES: &str = "\
Examples:
  stateplane convert --from nad27 --to 1927:connecticut stations.csv
  stateplane convert --from 1927:3702 --to 1983:3702:us-ft --columns PNEZD --replace old.txt -o new.txt
  stateplane convert --to wgs84 parcels.zip -o parcels.kml
  stateplane convert --to EPSG:6565+6360 tile.laz -o new.laz
  stateplane convert --from nad83 --to 1983:auto:m wells.xlsx -o zoned.xlsx
  stateplane convert --to EPSG:6565 old_tiles -o new_tiles --report record.html

Every row comes out, in order, with its cells unchanged and the results after them. A bad row has empty results.
The exit status is 0 when every row converted, 1 when some did not, and 2 when nothing could be done.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Delimited text, a workbook, GeoJSON, a shapefile or a zip of one, GeoPackage, KML, KMZ, LAS or LAZ.
    /// Several files, or a folder, need a folder for -o [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write to this file, which may be the input. It is replaced whole or not at all. In a folder, each file keeps its name
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write a printable record of the conversion
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    #[command(flatten)]
    systems: Systems,
    #[command(flatten)]
    writing: Settings<Writing>,
    #[command(flatten)]
    reading: Settings<Reading>,
}

/// `-` stands for the standard stream.
fn unless_standard_stream(path: Option<&PathBuf>) -> Option<&Path> {
    path.map(PathBuf::as_path).filter(|path| *path != Path::new("-"))
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let mut options = arguments.systems.options()?;
    arguments.writing.apply(&mut options)?;
    arguments.reading.apply(&mut options)?;
    let source = unless_standard_stream(arguments.files.first());
    let destination = unless_standard_stream(arguments.output.as_ref());
    let is_on_screen = destination.is_none() && io::stdout().is_terminal();
    let terminal = &mut Terminal::new(arguments.systems.verbose, !is_on_screen && io::stderr().is_terminal());
    let record_path = arguments.report.as_deref();
    if record_path.is_some() {
        Record::prepare(&mut options);
    }
    if convert_many::is_meant(&arguments.files, destination) {
        return convert_many::run(&arguments.files, destination, record_path, &options, terminal);
    }
    let others: Vec<&Path> = source.into_iter().chain(destination).collect();
    let record = record_path.map(|path| RecordFile::create(path, &others)).transpose()?;
    // The output may replace the input, so its checksum comes first.
    let checksums = match (&record, source) {
        (None, _) => Vec::new(),
        (Some(_), Some(path)) => disk::checksums(path)?,
        (Some(_), None) => {
            return Err(
                "a record has its input's name and checksum; name a file, in place of standard input".into(),
            );
        }
    };
    let input = match source {
        Some(path) => disk::open(path)?,
        None if io::stdin().is_terminal() => {
            return Err("there is no input; name a file, or pipe one in".into());
        }
        None => Input::stream(io::stdin().lock()),
    };
    let text_formats = [Format::Delimited, Format::GeoJson, Format::Kml, Format::Html, Format::Dxf];
    if is_on_screen && options.format.is_some_and(|format| !text_formats.contains(&format)) {
        return Err("that format is not text; name a file with -o".into());
    }

    let report = if let Some(path) = destination {
        interrupt::listen();
        disk::convert(input, source, path, &options, terminal)?
    } else {
        stateplane_files::convert(input, &mut StandardOutput::new(), &options, terminal)?
    };
    if let Some(mut file) = record {
        file.record.add_conversion(&checksums, &report, &terminal.messages);
        file.commit()?;
    }
    Ok(if report.failed == 0 { Status::Complete } else { Status::SomeFailed })
}
