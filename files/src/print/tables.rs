//! A zone's book of tables.

use std::fmt::Write;

use stateplane::Unit;
use stateplane::runtime::{Method, System, Zone, ZoneInfo};

use super::book::{self, Section, Table};
use super::html;
use super::layout::{self, Align};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::wording::{option_value, wording};

/// What a book is printed as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Medium {
    /// Aligned text.
    Text,
    /// One table, with more digits than the book.
    Csv,
    /// One page that prints well.
    Html,
}

/// The book of a 1927 Lambert zone, or one table of it, in US survey feet.
///
/// # Errors
///
/// When the zone has no book, or CSV is asked for without a table.
pub fn tables(info: &ZoneInfo, only: Option<Table>, medium: Medium) -> Result<String, Refusal> {
    if !info.methods().contains(&Method::Tables) {
        return RefusalKind::Options
            .refuse(format!("{info} ({}) has no tables; only the 1927 Lambert zones do", info.projection()));
    }
    let zone = Zone::new(&System::grid(info.clone(), Unit::UsSurveyFoot), Some(Method::Tables))?;
    let title = format!("Plane Coordinate Projection Tables: {}", info.title());
    match (medium, only) {
        (Medium::Csv, None) => RefusalKind::Options.refuse(wording![
            "a CSV file holds one table; add ",
            option_value("table", "1"),
            " or ",
            option_value("table", "2")
        ]),
        (Medium::Csv, Some(table)) => csv(&zone, table),
        (Medium::Text, _) => Ok(text(&title, &book::sections(&zone, only)?)),
        (Medium::Html, _) => Ok(html::page(&title, &book::sections(&zone, only)?)),
    }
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
