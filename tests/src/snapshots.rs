//! The text of every snapshot.

use std::fmt::Write;

use stateplane::angle::{AngleKind, Dms};
use stateplane_defs::compile::fit::Fit;
use stateplane_defs::compile::reference::Reference;
use stateplane_defs::polynomial::Polynomial;
use stateplane_defs::registry::catalog;
use stateplane_defs::{Method, Spcs, Unit};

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
    snapshots.push(("every_zone".into(), every_zone(catalog::ZONES)));
    snapshots.push(("every_zone_of_2022".into(), every_zone(catalog::table_of(Spcs::Of2022))));
    snapshots.push(("route_expansion".into(), route_expansion()));
    snapshots.push(("expansion".into(), expansion()));
    snapshots.push(("plans".into(), crate::plans::all()));
    for (_, text) in &mut snapshots {
        *text = text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    }
    snapshots
}

const KEY: &str = "Each column has the generated figure, the printed one and their difference. A * marks a figure that a second\n\
                   one confirms, and a ? a doubtful reading. The last column has the figures' lines in the text of the scan.";

/// As the books head a row: every fifth has its degrees, and a gap under it.
fn row_name(minutes: i32, is_first: bool) -> String {
    let gap = if minutes % 5 == 1 && !is_first { "\n" } else { "" };
    let degrees = if minutes % 5 == 1 || minutes % 60 == 0 || is_first {
        format!("{}°", minutes / 60)
    } else {
        String::new()
    };
    format!("{gap}{degrees:>4} {:02}'", minutes % 60)
}

/// Digits as the books set them.
fn as_printed(column: Column, digits: &str) -> String {
    let value: f64 = digits.parse().expect("a number");
    let mut text = digits.trim_start_matches(['+', '-']).to_owned();
    let sign = if value < 0.0 { "-" } else { "+" };
    match column {
        Column::ScaleLog => format!("{sign}{text}"),
        Column::MappingAngle => format!("{sign}{:.4}", Dms::new(value.abs() / 3600.0, AngleKind::Signed)),
        _ => {
            (1..text.find('.').unwrap_or(text.len()))
                .rev()
                .skip(2)
                .step_by(3)
                .for_each(|at| text.insert(at, ','));
            text
        }
    }
}

/// One row of a table, from each column's generated figure and its width.
fn row(figures: &[Figure], minutes: i32, generated: &[(Column, f64, usize)]) -> String {
    let mut text = String::new();
    let mut lines = Vec::new();
    for (column, value, width) in generated {
        let decimals = Column::ALL[*column as usize].3;
        let found = figures.iter().find(|figure| figure.column == *column && figure.minutes == minutes);
        let (printed, residual) = found.map_or_else(Default::default, |figure| {
            let mark = if figure.is_doubtful {
                '?'
            } else if figure.is_confirmed {
                '*'
            } else {
                ' '
            };
            (
                format!("{}{mark}", as_printed(*column, &figure.printed)),
                format!("{:+.*}", decimals + 1, figure.residual),
            )
        });
        let computed = as_printed(*column, &format!("{value:.decimals$}"));
        let _ = write!(text, " | {computed:>width$} {printed:>0$} {residual:>1$}", width + 1, decimals + 4);
        lines.extend(found.map(|figure| figure.line.to_string()).filter(|line| !lines.contains(line)));
    }
    format!("{text} | {}\n", lines.join(" "))
}

fn headings(first: &str, columns: impl Iterator<Item = (Column, usize)>) -> String {
    let heading = |(column, width): (Column, usize)| {
        let (.., name, decimals) = Column::ALL[column as usize];
        format!(" | {name:^0$}", 2 * width + decimals + 7)
    };
    format!("{KEY}\n\n{first:>8}{} | Line\n", columns.map(heading).collect::<Vec<_>>().concat())
}

fn table_i(book: &Book, figures: &[Figure]) -> String {
    let constants = &book.constants;
    let columns = || Column::ALL.iter().map(|(column, ..)| *column).zip([13, 12, 9, 6, 9]);
    let mut text = format!(
        "Table I of {}\nC {:.2}  central meridian {:.0}  Rb {:.2}  y0 {:.2}  l {:.10}\n\
         1/(2 rho0^2 sin 1\") {:.4e}  log l {:.10}  log K {:.10}\n\n{}",
        book.name,
        constants.false_easting,
        Dms::new(constants.central_meridian, AngleKind::Longitude),
        constants.base_radius,
        constants.central_northing,
        constants.cone_constant,
        constants.second_term_factor,
        constants.log_cone_constant,
        constants.log_equator_radius,
        headings("Lat.", columns()),
    );
    for (index, computed) in book.table_i.iter().enumerate() {
        let generated: Vec<_> =
            columns().map(|(column, width)| (column, column.of(computed), width)).collect();
        text.extend([row_name(computed.minutes, index == 0), row(figures, computed.minutes, &generated)]);
    }
    text
}

fn table_ii(book: &Book, figures: &[Figure]) -> String {
    let mut text = format!(
        "Table II of {}\n\n{}",
        book.name,
        headings("Long.", [(Column::MappingAngle, 14)].into_iter())
    );
    for (index, computed) in book.table_ii.iter().enumerate() {
        let generated = [(Column::MappingAngle, computed.mapping_angle, 14)];
        text.extend([
            row_name(computed.minutes_west, index == 0),
            row(figures, computed.minutes_west, &generated),
        ]);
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

fn every_zone(zones: &'static [catalog::Entry]) -> String {
    let mut text = String::from(
        "A line a zone: its parameters in degrees and metres, and its published constants.\n\
         A line a method: each fit's form and degrees, and its error in micrometres.\n\
         A surface is north x east / terms, a cone is radius,cosine,sine, and a conformal map is complex,real.\n",
    );
    for entry in zones {
        let definition = entry.definition().expect("a valid definition");
        let projection = definition.projection;
        let domain = definition.domain();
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
            let forward = shape(fit.fitted().forward);
            let inverse = shape(fit.fitted().inverse);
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
    let mut text = String::new();
    let mut rows = 0;
    let mut is_inside_row = false;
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

/// Each grid's packed nodes stand as their length and a digest.
fn route_expansion() -> String {
    let routes = [
        r#"deed, from = "1927:pennsylvania_south", to = "nad83-2011:pennsylvania_south:us-ft", county = "Dauphin, PA""#,
        r#"pub rover, from = "itrf2020+ellipsoid:m", to = "nad83-2011:4203:m+navd88:m", county = "Travis, TX", epoch = per_point"#,
        r#"oahu, from = "old-hawaiian", to = "nad83-pa11", bbox = "-158.3, 21.2, -157.6, 21.8""#,
    ];
    let mut text = String::new();
    for arguments in routes {
        for line in crate::expansion(arguments).expect("an expansion").lines() {
            let _ = match line.split_once(" b\"") {
                Some((field, bytes)) => {
                    writeln!(text, "{field} /* {} characters, digest {:016x} */", bytes.len(), digest(bytes))
                }
                None => writeln!(text, "{line}"),
            };
        }
    }
    text
}

/// The 64-bit FNV-1a hash.
fn digest(text: &str) -> u64 {
    text.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}
