//! An `.xls` or an `.ods` as an `.xlsx`: every sheet's values, dates and times, and the formulas that can be translated.

use std::io::{BufReader, Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, Sheets, Xls};

use super::kind::Kind;
use super::read::{damaged, is_time, with_value};
use super::{formula, xml};
use crate::diagnostics::message::Outcome;
use crate::io::output::{Scratch, scratch};

/// A time of day or a duration, in days. OpenDocument writes one as `PT40H15M52.2S`.
fn days(data: &Data) -> Option<f64> {
    match data {
        Data::DateTime(time) if is_time(time) => Some(time.as_f64()),
        Data::DurationIso(text) => {
            let (sign, text) = text.strip_prefix('-').map_or((1.0, text.as_str()), |rest| (-1.0, rest));
            let parts = text.strip_prefix("PT")?.split_inclusive(['H', 'M', 'S']).map(|part| {
                let (number, per_day) = [('H', 24.0), ('M', 1440.0), ('S', 86_400.0)]
                    .into_iter()
                    .find_map(|(mark, per_day)| Some((part.strip_suffix(mark)?, per_day)))?;
                Some(sign * number.parse::<f64>().ok()? / per_day)
            });
            parts.sum::<Option<f64>>().filter(|days| days.is_finite())
        }
        _ => None,
    }
}

/// Names that Excel takes: 31 characters, without those that it keeps for references.
fn sheet_names(names: &[String]) -> Vec<String> {
    let mut valid: Vec<String> = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let name: String = name.replace(['[', ']', ':', '*', '?', '/', '\\'], "_").chars().take(31).collect();
        valid.push(if name.is_empty() || valid.iter().any(|other| other.eq_ignore_ascii_case(&name)) {
            format!("Sheet {}", index + 1)
        } else {
            name
        });
    }
    valid
}

/// The new workbook, and the number of formulas of which it has only the value.
pub fn as_xlsx(file: impl Read + Seek, kind: Kind) -> Outcome<(Box<dyn Scratch>, u64)> {
    let open = || match kind {
        Kind::Ods => Ods::new(BufReader::new(file)).map(Sheets::Ods).map_err(damaged),
        _ => Xls::new(BufReader::new(file)).map(Sheets::Xls).map_err(damaged),
    };
    // The reader of these formats trusts some of a damaged file's offsets.
    let mut book = catch_unwind(AssertUnwindSafe(open)).map_err(|_| damaged("its structure is broken"))??;
    let names = book.sheet_names();
    let mut copy = scratch()?;
    let new_names = sheet_names(&names);
    let mut untranslated = 0;
    xml::workbook(&mut copy, &new_names, |index, sheet| {
        let values = book.worksheet_range(&names[index]).map_err(damaged)?;
        let formulas = book.worksheet_formula(&names[index]).unwrap_or_default();
        let corners =
            || [values.start(), values.end(), formulas.start(), formulas.end()].into_iter().flatten();
        let span = |axis: fn((u32, u32)) -> u32| {
            corners().map(axis).min().unwrap_or(1)..=corners().map(axis).max().unwrap_or(0)
        };
        for row in span(|corner| corner.0) {
            let mut cells = String::new();
            for column in span(|corner| corner.1) {
                let given = formulas.get_value((row, column)).filter(|formula| !formula.is_empty());
                let formula = given.and_then(|formula| formula::translated(formula, kind, &new_names));
                untranslated += u64::from(given.is_some() && formula.is_none());
                let data = values.get_value((row, column)).unwrap_or(&Data::Empty);
                let style = days(data).map(|_| xml::DURATION_STYLE);
                with_value(&days(data).map_or_else(|| data.clone(), Data::Float), |value| {
                    xml::Cell {
                        formula: formula.as_deref(),
                        style,
                        ..xml::Cell::new(row, column as usize, value)
                    }
                    .write(&mut cells)
                })?;
            }
            if !cells.is_empty() {
                write!(sheet, "<row r=\"{}\">{cells}</row>", row + 1)?;
            }
        }
        Ok(())
    })?;
    copy.rewind()?;
    Ok((copy, untranslated))
}
