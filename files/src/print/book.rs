//! A book's pages as rows of text, rounded as the books round.

use stateplane::angle::{AngleKind, Dms};
use stateplane::runtime::Zone;

use super::layout::{grouped, row_name};
use crate::diagnostics::message::Outcome;

/// One of a book's two tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    /// Table I: radii and scale, by latitude.
    Latitudes,
    /// Table II: mapping angles, by longitude.
    Longitudes,
}

pub const PREFACE: &str = "Lambert projection on the Clarke 1866 ellipsoid, in US survey feet. \
                           Computed from the zone's published constants.";

pub struct Section {
    pub title: &'static str,
    pub header: &'static [&'static str],
    pub rows: Vec<Vec<String>>,
}

pub fn sections(zone: &Zone, only: Option<Table>) -> Outcome<Vec<Section>> {
    Ok(match only {
        Some(Table::Latitudes) => vec![table_i(zone)?],
        Some(Table::Longitudes) => vec![table_ii(zone)?],
        None => {
            let [by_latitude, by_feet] = corrections(zone)?;
            vec![constants(zone)?, table_i(zone)?, table_ii(zone)?, by_latitude, by_feet]
        }
    })
}

fn constants(zone: &Zone) -> Outcome<Section> {
    let constants = zone.constants()?;
    let rows = [
        ("C", grouped(constants.false_easting, 2)),
        ("Central meridian", format!("{:.3}", Dms::new(constants.central_meridian, AngleKind::Longitude))),
        ("Rb", grouped(constants.base_radius, 2)),
        ("y₀", grouped(constants.central_northing, 2)),
        ("l", format!("{:.10}", constants.cone_constant)),
        ("1 / (2 ρ₀² sin 1\")", format!("{:.3} × 10⁻¹⁰", constants.second_term_factor * 1e10)),
        ("log (1 / (2 ρ₀² sin 1\"))", format!("{:.7} − 10", constants.second_term_factor.log10() + 10.0)),
        ("log l", format!("{:.10} − 10", constants.log_cone_constant + 10.0)),
        ("log K", format!("{:.10}", constants.log_equator_radius)),
    ];
    let rows = rows.into_iter().map(|(name, value)| vec![name.to_owned(), value]).collect();
    Ok(Section { title: "Constants", header: &["Constant", "Value"], rows })
}

fn table_i(zone: &Zone) -> Outcome<Section> {
    let rows = zone.table_i()?.iter().map(|row| {
        vec![
            row_name(row.minutes),
            grouped(row.radius, 2),
            grouped(row.y_prime, 2),
            format!("{:.5}", row.difference),
            format!("{:+.1}", row.scale_log),
            format!("{:.7}", row.scale_ratio),
        ]
    });
    let header = &[
        "Latitude",
        "R",
        "y' on central meridian",
        "Difference for 1\"",
        "Scale, 7th place of logs",
        "Scale ratio",
    ];
    Ok(Section { title: "Table I", header, rows: rows.collect() })
}

fn table_ii(zone: &Zone) -> Outcome<Section> {
    let rows = zone.table_ii()?.iter().map(|row| {
        let sign = if row.mapping_angle > 0.0 { "+" } else { "" };
        let angle = Dms::new(row.mapping_angle / 3600.0, AngleKind::Signed);
        vec![row_name(row.minutes_west), format!("{sign}{angle:.4}")]
    });
    Ok(Section { title: "Table II", header: &["Longitude west", "θ"], rows: rows.collect() })
}

fn corrections(zone: &Zone) -> Outcome<[Section; 2]> {
    let constants = zone.constants()?;
    let by_latitude = (1..=60).map(|minutes| {
        vec![format!("{minutes}'"), format!("{:.0}", constants.correction_for_minutes(minutes.into()))]
    });
    let by_feet = (1..=35).map(|step| 10_000.0 * f64::from(step));
    let by_feet =
        by_feet.map(|feet| vec![grouped(feet, 0), format!("{:.0}", constants.correction_for_feet(feet))]);
    Ok([
        Section {
            title: "Line scale corrections, by difference of latitude",
            header: &["Δφ", "Add, 7th place"],
            rows: by_latitude.collect(),
        },
        Section {
            title: "Line scale corrections, by difference of y",
            header: &["Δy", "Add, 7th place"],
            rows: by_feet.collect(),
        },
    ])
}
