//! An `.xls` or an `.ods` as an `.xlsx`: every sheet's values, dates and formulas.

use std::io::{BufReader, Read, Seek};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, Sheets, Xls};

use super::kind::Kind;
use super::read::{damaged, with_value};
use super::xml;
use crate::diagnostics::message::Outcome;
use crate::io::output::{Scratch, scratch};

/// OpenDocument's `of:=SUM([.A1:.A3];[$Notes.B2])` as Excel's `SUM(A1:A3,Notes!B2)`.
fn from_open_formula(formula: &str) -> String {
    let (mut out, mut quote, mut in_reference, mut last) = (String::new(), None, false, ' ');
    let mut characters = formula.split_once('=').map_or(formula, |(_, rest)| rest).chars().peekable();
    while let Some(character) = characters.next() {
        match (quote, character) {
            (Some(open), _) => {
                quote = quote.filter(|_| character != open);
                out.push(character);
            }
            (_, '"' | '\'') => {
                quote = Some(character);
                out.push(character);
            }
            (_, '[' | ']') => in_reference = character == '[',
            (_, '$') if last == '[' && characters.peek() != Some(&'.') => {}
            (_, '.') if in_reference => out.extend((!matches!(last, '[' | ':')).then_some('!')),
            (_, ';') => out.push(','),
            _ => out.push(character),
        }
        last = character;
    }
    out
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

pub fn as_xlsx(file: impl Read + Seek, kind: Kind) -> Outcome<Box<dyn Scratch>> {
    let open = || match kind {
        Kind::Ods => Ods::new(BufReader::new(file)).map(Sheets::Ods).map_err(damaged),
        _ => Xls::new(BufReader::new(file)).map(Sheets::Xls).map_err(damaged),
    };
    // The reader of these formats trusts some of a damaged file's offsets.
    let mut book = catch_unwind(AssertUnwindSafe(open)).map_err(|_| damaged("its structure is broken"))??;
    let (names, mut copy) = (book.sheet_names(), scratch()?);
    xml::workbook(&mut copy, &sheet_names(&names), |index, sheet| {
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
                let formula = formulas
                    .get_value((row, column))
                    .filter(|formula| !formula.is_empty() && !formula.starts_with("Unrecognised"));
                let formula =
                    formula.map(
                        |formula| {
                            if kind == Kind::Ods { from_open_formula(formula) } else { formula.clone() }
                        },
                    );
                let data = values.get_value((row, column)).unwrap_or(&Data::Empty);
                if formula.is_some() || *data != Data::Empty {
                    with_value(data, |value| {
                        xml::cell(
                            &mut cells,
                            "",
                            &xml::reference(row, column as usize),
                            value,
                            formula.as_deref(),
                        )
                    })?;
                }
            }
            if !cells.is_empty() {
                write!(sheet, "<row r=\"{}\">{cells}</row>", row + 1)?;
            }
        }
        Ok(())
    })?;
    copy.rewind()?;
    Ok(copy)
}
