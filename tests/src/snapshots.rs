//! The text of every snapshot.

use std::fmt::Write;

use stateplane::angle::{AngleKind, Dms};
use stateplane_defs::fit::Fit;
use stateplane_defs::polynomial::Polynomial;
use stateplane_defs::reference::Reference;
use stateplane_defs::{Method, Unit, catalog};

use crate::books::{BOOKS, Book, Column, Figure, corrections};

/// Each snapshot's name and text.
pub fn all() -> Vec<(String, String)> {
    let mut snapshots = Vec::new();
    for book in BOOKS {
        let figures = book.figures();
        snapshots.push((format!("{}_table_1", book.name), table_i(book, &figures)));
        snapshots.push((format!("{}_table_2", book.name), table_ii(book, &figures)));
    }
    snapshots.push(("line_scale_corrections".into(), line_scale_corrections()));
    snapshots.push(("every_zone".into(), every_zone()));
    snapshots.push(("expansion".into(), expansion()));
    for (_, text) in &mut snapshots {
        *text = text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    }
    snapshots
}

fn row_name(minutes: i32) -> String {
    format!("{:3} {:02}", minutes / 60, minutes % 60)
}

/// The printed figure and the residual, or blanks where the book could not be read.
fn beside(figures: &[Figure], column: Column, minutes: i32, width: usize, decimals: usize) -> String {
    let found = figures.iter().find(|figure| figure.column == column && figure.minutes == minutes);
    let (printed, residual) = found.map_or(("", String::new()), |figure| {
        (
            &figure.printed,
            format!("{:+.decimals$}{}", figure.residual, if figure.is_doubtful { "?" } else { " " }),
        )
    });
    format!("{printed:>width$} {residual:>0$}", decimals + 5)
}

fn table_i(book: &Book, figures: &[Figure]) -> String {
    let constants = &book.constants;
    let mut text = format!(
        "Table I of {}: generated, printed, residual. A ? marks a doubtful reading.\n\
         C {:.2}  central meridian {:.0}  Rb {:.2}  y0 {:.2}  l {:.10}\n\
         1/(2 rho0^2 sin 1\") {:.4e}  log l {:.10}  log K {:.10}\n\n\
         {:>6} {:>12} {:>11} {:>8} | {:>11} {:>10} {:>8} | {:>9} | {:>8} {:>7} {:>7} | {:>10} {:>9} {:>13}\n",
        book.name,
        constants.false_easting,
        Dms::new(constants.central_meridian, AngleKind::Longitude),
        constants.base_radius,
        constants.central_northing,
        constants.cone_constant,
        constants.second_term_factor,
        constants.log_cone_constant,
        constants.log_equator_radius,
        "Lat.",
        "R",
        "printed",
        "resid.",
        "y'",
        "printed",
        "resid.",
        "diff. 1\"",
        "log",
        "printed",
        "resid.",
        "ratio",
        "printed",
        "resid."
    );
    for row in book.table_i {
        let beside = |column, width, decimals| beside(figures, column, row.minutes, width, decimals);
        let _ = writeln!(
            text,
            "{} {:12.3} {} | {:11.3} {} | {:9.5} | {:8.2} {} | {:10.8} {}",
            row_name(row.minutes),
            row.radius,
            beside(Column::Radius, 11, 3),
            row.y_prime,
            beside(Column::YPrime, 10, 3),
            row.difference,
            row.scale_log,
            beside(Column::ScaleLog, 7, 2),
            row.scale_ratio,
            beside(Column::ScaleRatio, 9, 8),
        );
    }
    text
}

fn table_ii(book: &Book, figures: &[Figure]) -> String {
    let mut text = format!(
        "Table II of {}\n\n Long. {:>15} {:>12} {:>11} {:>10}\n",
        book.name, "theta", "seconds", "printed", "resid."
    );
    for row in book.table_ii {
        let angle = format!("{:.4}", Dms::new(row.mapping_angle / 3600.0, AngleKind::Signed));
        let beside = beside(figures, Column::MappingAngle, row.minutes_west, 11, 5);
        let _ =
            writeln!(text, "{} {angle:>15} {:12.5} {beside}", row_name(row.minutes_west), row.mapping_angle);
    }
    text
}

fn line_scale_corrections() -> String {
    let book = BOOKS.last().expect("a book");
    let mut text =
        format!("Corrections in the 7th place, for {}\n\n  argument generated printed residual\n", book.name);
    for (argument, printed, generated) in corrections(book) {
        let _ = writeln!(text, "{argument:>10} {generated:9.2} {printed:7} {:+8.2}", generated - printed);
    }
    text
}

fn shape(polynomial: Polynomial<'_>) -> String {
    match polynomial {
        Polynomial::Surface { mirror, rows, terms } => {
            let east = if mirror.is_some() { 2 * rows.len() - 1 } else { rows.len() - 1 };
            format!("{}x{east}/{}", rows.iter().max().unwrap_or(&1) - 1, terms.len())
        }
        Polynomial::Cone { radius, cosine, sine, .. } => {
            format!("cone {},{},{}", radius.len() - 1, 2 * cosine.len() - 2, 2 * sine.len() - 1)
        }
        Polynomial::Conformal { terms, isometric: latitude, .. }
        | Polynomial::ConformalInverse { terms, latitude, .. } => {
            format!("conformal {},{}", terms.len() - 1, latitude.len() - 1)
        }
    }
}

fn every_zone() -> String {
    let mut text = String::from(
        "A line a zone: its parameters in degrees and metres, and its published constants.\n\
         A line a method: each fit's form and degrees, and its error in micrometres.\n\
         A surface is north x east / terms, a cone is radius,cosine,sine, and a conformal map is complex,real.\n",
    );
    for entry in catalog::ZONES {
        let definition = entry.definition().expect("a valid definition");
        let (projection, domain) = (definition.projection, definition.domain());
        let figures = |debug: String| {
            debug
                .split([' ', '(', '[', ']', ')', ','])
                .filter_map(|word| word.parse::<f64>().ok())
                .collect::<Vec<_>>()
        };
        let list = |values: Vec<f64>| {
            values
                .iter()
                .map(|value| {
                    format!("{value:.*}", if value.abs() < 1e3 { 10 } else { 5 })
                        .trim_end_matches('0')
                        .trim_end_matches('.')
                        .to_owned()
                })
                .collect::<Vec<_>>()
                .join(" ")
        };
        let _ = writeln!(
            text,
            "{} {} | {} | domain {} | {}",
            entry.ngs_code,
            definition.label(),
            list(figures(format!("{projection:?}"))),
            list(vec![domain.south, domain.north, domain.west, domain.east]),
            list(figures(format!("{:?}", definition.published)))
        );
        for method in definition.methods().iter().filter(|method| **method != Method::Tables) {
            let reference = Reference::new(&definition, *method, definition.unit.unwrap_or(Unit::Metre));
            let fit = Fit::new(&definition, &reference).expect("a fit");
            let (forward, inverse) = (shape(fit.fitted().forward), shape(fit.fitted().inverse));
            let _ = writeln!(
                text,
                "     {method:9} forward {forward} {:.2}, inverse {inverse} {:.2}",
                fit.forward_error * 1e6,
                fit.inverse_error * 1e6
            );
        }
    }
    text
}

/// The rows of the tables have snapshots of their own, so only the first of each is kept here.
fn expansion() -> String {
    let (mut text, mut rows, mut is_inside_row) = (String::new(), 0, false);
    for line in crate::expansion("pub connecticut").expect("an expansion").lines() {
        let is_row = is_inside_row
            || line.trim_start().starts_with("Row::new(")
            || line.trim_start().starts_with("(2");
        rows = if is_row { rows + usize::from(!is_inside_row) } else { 0 };
        if rows < 2 {
            let _ = writeln!(text, "{line}");
        } else if rows == 2 && !is_inside_row {
            text += "            // …\n";
        }
        is_inside_row = is_row && !line.ends_with("),");
    }
    text
}
