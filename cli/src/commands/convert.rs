//! `stateplane convert`.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;
use stateplane_files::{Format, Input, Message, Observer, disk};

use crate::interrupt;
use crate::output::{StandardOutput, progress_bar};
use crate::status::{Outcome, Status, print_message};
use crate::systems::{Reading, Settings, Systems, Writing};

const EXAMPLES: &str = "\
Examples:
  stateplane convert --from nad27 --to 1927:connecticut stations.csv
  stateplane convert --from 1927:3702 --to 1983:3702:us-ft --columns PNEZD --replace old.txt -o new.txt
  stateplane convert --to wgs84 parcels.zip -o parcels.kml
  stateplane convert --to EPSG:6565+6360 tile.laz -o new.laz
  stateplane convert --from nad83 --to 1983:auto:m wells.xlsx -o zoned.xlsx

Every row comes out, in order, with its cells unchanged and the results after them. A bad row has empty results.
The exit status is 0 when every row converted, 1 when some did not, and 2 when nothing could be done.";

/// No bar is drawn before this many bytes, since short work needs none.
const LONG_WORK: u64 = 6 << 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Delimited text, a workbook, GeoJSON, a shapefile or a zip of one, GeoPackage, KML, KMZ, LAS or LAZ [default: standard input]
    file: Option<PathBuf>,
    /// Write to this file, which may be the input. It is replaced whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    systems: Systems,
    #[command(flatten)]
    writing: Settings<Writing>,
    #[command(flatten)]
    reading: Settings<Reading>,
}

struct Terminal {
    bar: Option<ProgressBar>,
    /// A bar would be mixed in with results on the same screen.
    has_room: bool,
}

impl Observer for Terminal {
    fn message(&mut self, message: Message) {
        match &self.bar {
            Some(bar) => bar.suspend(|| print_message(&message)),
            None => print_message(&message),
        }
    }

    fn progress(&mut self, done: u64, total: Option<u64>) -> ControlFlow<()> {
        if done > LONG_WORK && self.has_room {
            self.bar.get_or_insert_with(|| progress_bar(total)).set_position(done);
        }
        ControlFlow::Continue(())
    }
}

/// `-` stands for the standard stream.
fn unless_standard_stream(path: Option<&PathBuf>) -> Option<&Path> {
    path.map(PathBuf::as_path).filter(|path| *path != Path::new("-"))
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let mut options = arguments.systems.options()?;
    arguments.writing.apply(&mut options)?;
    arguments.reading.apply(&mut options)?;
    let source = unless_standard_stream(arguments.file.as_ref());
    let destination = unless_standard_stream(arguments.output.as_ref());
    let input = match source {
        Some(path) => disk::open(path)?,
        None if io::stdin().is_terminal() => {
            return Err("there is no input; name a file, or pipe one in".into());
        }
        None => Input::stream(io::stdin().lock()),
    };
    let is_on_screen = destination.is_none() && io::stdout().is_terminal();
    let text_formats = [Format::Delimited, Format::GeoJson, Format::Kml, Format::Html, Format::Dxf];
    if is_on_screen && options.format.is_some_and(|format| !text_formats.contains(&format)) {
        return Err("that format is not text; name a file with -o".into());
    }
    let terminal = &mut Terminal { bar: None, has_room: !is_on_screen && io::stderr().is_terminal() };
    let report = if let Some(path) = destination {
        interrupt::listen();
        disk::convert(input, source, path, &options, terminal)?
    } else {
        stateplane_files::convert(input, &mut StandardOutput::new(), &options, terminal)?
    };
    Ok(if report.failed == 0 { Status::Complete } else { Status::SomeFailed })
}
