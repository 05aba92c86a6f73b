//! `stateplane tables`.

use std::path::PathBuf;

use clap::ValueEnum;
use stateplane::Unit;
use stateplane::runtime::{System, ZoneInfo};
use stateplane_files::print::{self, Medium};

use crate::output;
use crate::status::{Outcome, Status, notice};

const EXAMPLES: &str = "\
Examples:
  stateplane tables 1927:connecticut
  stateplane tables 1927:3702 -o pennsylvania_south.html
  stateplane tables 1927:3702 --table 1 --format csv";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Table {
    /// Table I: radii and scale, by latitude
    #[value(name = "1", alias = "I")]
    Latitudes,
    /// Table II: mapping angles, by longitude
    #[value(name = "2", alias = "II")]
    Longitudes,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Csv,
    Html,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A 1927 Lambert zone, such as 1927:3702
    system: String,
    /// Print this table alone
    #[arg(long)]
    table: Option<Table>,
    /// Aligned text, one table as CSV with more digits than the book, or one page that prints well
    /// [default: as the output's name says, or else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The format that the output's name promises, if it promises one.
fn promised(name: &str) -> Outcome<Option<Format>> {
    match stateplane_files::Format::of_name(name) {
        Ok(None) => Ok(None),
        Ok(Some(stateplane_files::Format::Html)) => Ok(Some(Format::Html)),
        Ok(Some(stateplane_files::Format::Delimited)) => Ok(Some(Format::Csv)),
        _ => Err(format!(
            "{name} promises a format that tables are not written in; end it in .txt, .csv or .html"
        )
        .into()),
    }
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let info: ZoneInfo = arguments.system.parse()?;
    let promised =
        arguments.output.as_ref().map(|path| promised(&path.to_string_lossy())).transpose()?.flatten();
    if arguments.format.zip(promised).is_some_and(|(given, promised)| given != promised) {
        notice("warning: --format is not what the output's name promises");
    }
    let medium = match arguments.format.or(promised) {
        Some(Format::Csv) => Medium::Csv,
        Some(Format::Html) => Medium::Html,
        _ => Medium::Text,
    };
    let table = arguments.table.map(|table| {
        if table == Table::Latitudes { print::Table::Latitudes } else { print::Table::Longitudes }
    });
    let text = print::tables(&info, table, medium)?;
    if arguments.system.parse::<System>()?.unit() != Some(Unit::UsSurveyFoot) {
        notice("the tables are in US survey feet, as the books are");
    }
    let Some(path) = &arguments.output else { return output::print(&text) };
    crate::interrupt::listen();
    stateplane_files::disk::write(path, text.as_bytes())?;
    Ok(Status::Complete)
}
