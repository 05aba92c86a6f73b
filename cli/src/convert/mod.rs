//! `stateplane convert`.

mod binary;
mod delimited;
#[cfg(test)]
mod fuzz;
mod geojson;
mod input;
mod tally;

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use indicatif::ProgressBar;

use self::input::Input;
use self::tally::Tally;
use crate::number::DecimalMark;
use crate::output::{Sink, progress_bar};
use crate::status::{Outcome, Status};
use crate::style::{AngleStyle, Spelling};
use crate::systems::{Route, Systems};

const EXAMPLES: &str = "\
Examples:
  stateplane convert --from nad27 --to 1927:connecticut stations.csv
  stateplane convert --from 1983:0401:us-ft --to nad83 --columns PNEZD points.txt -o points.geojson
  stateplane convert --from 1927:3702 --to 1983:3702:us-ft --columns PNEZD --replace old.txt -o new.txt

Every row comes out, in order, with its cells unchanged and the results after them. A bad row has empty results.
The exit status is 0 when every row converted, 1 when some did not, and 2 when nothing could be done.";

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Delimited text, laid out as the input is
    #[value(alias = "text")]
    Csv,
    /// GeoJSON
    Geojson,
}

#[derive(clap::Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Delimited text or GeoJSON [default: standard input]
    file: Option<PathBuf>,
    /// Write to this file, which may be the input. It is replaced whole or not at all
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// What to write [default: GeoJSON for a name ending in .geojson or .json, or else the input's format]
    #[arg(long)]
    format: Option<Format>,
    /// Write degrees on NAD27 or another old datum into GeoJSON, although that format means WGS 84
    #[arg(long)]
    allow_old_datum: bool,
    #[command(flatten)]
    systems: Systems,
    /// The coordinates' columns: x,y or lat,lon by header name or position (`East,North`, `3,2`), or every
    /// column in order (`PNEZD`, `PENZD`, `NE`, `id,lon,lat`)
    #[arg(long, help_heading = "Delimited text")]
    columns: Option<String>,
    /// Put the results in the coordinates' own columns, for loading back into CAD
    #[arg(long, visible_alias = "in-place", help_heading = "Delimited text")]
    replace: bool,
    /// What parts the cells: one character, `tab` or `space` [default: found from the file]
    #[arg(long, help_heading = "Delimited text")]
    delimiter: Option<delimited::Delimiter>,
    /// What sets the fraction apart [default: the one that fits]
    #[arg(long, value_name = "MARK", help_heading = "Delimited text")]
    decimal_mark: Option<DecimalMark>,
    /// The input's encoding, such as macintosh [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(long, value_parser = input::encoding, help_heading = "Delimited text")]
    encoding: Option<&'static encoding_rs::Encoding>,
    #[command(flatten)]
    spelling: Spelling,
}

/// A conversion under way.
struct Job<'a> {
    arguments: &'a Arguments,
    route: &'a Route,
    input: Input<'a>,
    sink: &'a mut Sink,
    tally: Tally,
}

/// `-` stands for the standard stream.
fn named(path: Option<&PathBuf>) -> Option<&Path> {
    path.map(PathBuf::as_path).filter(|path| *path != Path::new("-"))
}

fn open(path: Option<&Path>) -> Outcome<(Box<dyn Read>, ProgressBar)> {
    let Some(path) = path else {
        if io::stdin().is_terminal() {
            return Err("there is no input; name a file, or pipe one in".into());
        }
        return Ok((Box::new(io::stdin().lock()), progress_bar(None)));
    };
    let file = File::open(path)
        .map_err(|error| format!("cannot read {}: {error}; check the path", path.display()))?;
    let size = file.metadata().ok().filter(std::fs::Metadata::is_file).map(|about| about.len());
    Ok((Box::new(file), progress_bar(size)))
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let route = arguments.systems.route()?;
    let (source, mut bar) = open(named(arguments.file.as_ref()))?;
    let mut sink = match named(arguments.output.as_ref()) {
        Some(path) => Sink::file(path)?,
        // A missing grid must leave no output, however late the point that needs it comes.
        None if route.transform.may_lack_grid() => Sink::spool()?,
        None => Sink::standard(),
    };
    if arguments.output.is_none() && io::stdout().is_terminal() {
        bar = ProgressBar::hidden();
    }
    let tally = convert(arguments, &route, Input::new(source, arguments.encoding, bar)?, &mut sink)?;
    sink.finish()?;
    Ok(tally.report())
}

fn convert<'a>(
    arguments: &'a Arguments,
    route: &'a Route,
    input: Input<'a>,
    sink: &'a mut Sink,
) -> Outcome<Tally> {
    let reads_geojson = input.is_json();
    let ending =
        arguments.output.as_ref().and_then(|path| path.extension()?.to_str()).map(str::to_ascii_lowercase);
    let writes_geojson = match (arguments.format, ending.as_deref()) {
        (Some(format), _) => format == Format::Geojson,
        (None, Some("geojson" | "json")) => true,
        (None, Some("csv" | "tsv")) => false,
        (None, _) => reads_geojson,
    };
    check_options(arguments, route, reads_geojson, writes_geojson)?;
    let mut job = Job { arguments, route, input, sink, tally: Tally::default() };
    let outcome =
        if reads_geojson { geojson::convert(&mut job) } else { delimited::convert(&mut job, writes_geojson) };
    job.input.finish();
    outcome.map(|()| job.tally)
}

fn check_options(arguments: &Arguments, route: &Route, reads_geojson: bool, writes_geojson: bool) -> Outcome {
    let Arguments { spelling, systems, .. } = arguments;
    if reads_geojson && !writes_geojson {
        return Err(
            "GeoJSON is written back as GeoJSON; leave --format out, and name the output .geojson".into()
        );
    }
    let idle = [
        ("--columns", reads_geojson && arguments.columns.is_some()),
        ("--factors", reads_geojson && systems.factors),
        ("--angles", reads_geojson && spelling.angles != AngleStyle::Decimal),
        ("--replace", writes_geojson && arguments.replace),
        ("--output-angles", writes_geojson && spelling.output_angles != AngleStyle::Decimal),
    ];
    if let Some((option, _)) = idle.iter().find(|(_, is_idle)| *is_idle) {
        return Err(format!("{option} is for delimited text, not GeoJSON; leave it out").into());
    }
    if writes_geojson { geojson::check_target(route, arguments.allow_old_datum) } else { Ok(()) }
}
