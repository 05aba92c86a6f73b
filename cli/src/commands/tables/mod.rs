//! `stateplane tables`.

mod book;
mod html;

use std::fmt::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use stateplane::Unit;
use stateplane::runtime::{Method, System, Zone, ZoneInfo};

use self::book::Section;
use super::layout::{self, Align};
use crate::output::Sink;
use crate::status::{Outcome, Status, notice};

const EXAMPLES: &str = "\
Examples:
  stateplane tables 1927:connecticut
  stateplane tables 1927:3702 --format html -o pennsylvania_south.html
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
    #[arg(long, default_value = "text")]
    format: Format,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let info: ZoneInfo = arguments.system.parse()?;
    if !info.methods().contains(&Method::Tables) {
        let (label, projection) = (info.label(), info.projection());
        return Err(format!("{label} ({projection}) has no tables; only the 1927 Lambert zones do").into());
    }
    if arguments.system.parse::<System>()?.unit() != Some(Unit::UsSurveyFoot) {
        notice("the tables are in US survey feet, as the books are");
    }
    let zone = Zone::new(&System::grid(info, Unit::UsSurveyFoot), Some(Method::Tables))?;
    let title = format!("Plane Coordinate Projection Tables: {}", zone.info().title());
    let text = match (arguments.format, arguments.table) {
        (Format::Csv, None) => return Err("a CSV file holds one table; add --table 1 or --table 2".into()),
        (Format::Csv, Some(table)) => csv(&zone, table)?,
        (Format::Text, table) => text(&title, &book::sections(&zone, table)?),
        (Format::Html, table) => html::page(&title, &book::sections(&zone, table)?),
    };
    let sink = arguments.output.as_deref().map_or_else(|| Ok(Sink::standard()), Sink::file)?;
    sink.write_whole(text.as_bytes()).map(|()| Status::Complete)
}

fn text(title: &str, sections: &[Section]) -> String {
    let mut text = format!("{title}\n{}\n", book::PREFACE);
    for Section { title, header, rows } in sections {
        let rows: Vec<Vec<String>> = [header.iter().map(ToString::to_string).collect()]
            .into_iter()
            .chain(rows.iter().cloned())
            .collect();
        let _ = write!(text, "\n{title}\n\n{}", layout::columns(&rows, &[Align::Left, Align::Right]));
    }
    text
}

fn csv(zone: &Zone, table: Table) -> Outcome<String> {
    let split = |minutes: i32| format!("{},{}", minutes / 60, (minutes % 60).abs());
    let (header, rows): (&str, Vec<String>) = if table == Table::Latitudes {
        let rows = zone.table_i()?.iter().map(|row| {
            format!(
                "{},{:.4},{:.4},{:.6},{:.3},{:.10}\n",
                split(row.minutes),
                row.radius,
                row.y_prime,
                row.difference,
                row.scale_log,
                row.scale_ratio
            )
        });
        ("lat_deg,lat_min,radius,y_prime,difference,scale_log,scale_ratio", rows.collect())
    } else {
        let rows = zone
            .table_ii()?
            .iter()
            .map(|row| format!("{},{:.6}\n", split(row.minutes_west), row.mapping_angle));
        ("lon_west_deg,lon_west_min,theta_arcsec", rows.collect())
    };
    Ok(format!("{header}\n{}", rows.concat()))
}
