//! The start of a table, from which its reading is found.

use super::row::Row;
use crate::engine::batch::{Record, Span};
use crate::engine::wkt;
use crate::options::{AngleStyle, DecimalMark};
use crate::text::coordinates::CoordinateSyntax;
use crate::text::number;

pub struct Sample<'a> {
    pub text: &'a [u8],
    pub records: Vec<Record>,
    pub cells: Vec<Span>,
    /// Whether runs of spaces separate its cells.
    pub is_spaced: bool,
    pub is_geographic: bool,
}

/// Whether more than half of the answers are yes, and there is one.
pub fn mostly(answers: impl Iterator<Item = bool>) -> bool {
    answers.map(|is_yes| if is_yes { 1 } else { -1 }).sum::<i64>() > 0
}

/// The commonest of some counts, and the least of those that tie.
pub fn commonest(counts: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts: Vec<usize> = counts.collect();
    counts.sort_unstable();
    counts.chunk_by(|a, b| a == b).rev().max_by_key(|run| run.len()).map(|run| run[0])
}

impl Sample<'_> {
    pub fn row(&self, index: usize) -> Row<'_> {
        Row::new(self.text, &self.cells, &self.records[index])
    }

    pub fn rows_from(&self, first: usize) -> impl Iterator<Item = Row<'_>> + Clone {
        (first..self.records.len()).map(|index| self.row(index))
    }

    /// The usual spelling, whatever the unit.
    pub fn syntax(&self) -> CoordinateSyntax {
        CoordinateSyntax {
            angles: self.is_geographic.then_some(AngleStyle::Decimal),
            ..CoordinateSyntax::lengths(None)
        }
    }

    /// A cell's value, if any spelling makes it a number.
    pub fn number(&self, row: Row<'_>, column: usize) -> Option<f64> {
        if let Some(value) = number::plain(row.raw(column)) {
            return Some(value);
        }
        if !row.raw(column).iter().any(u8::is_ascii_digit) || row.raw(column).len() > 80 {
            return None;
        }
        let value = row.figure(column);
        // `N1` and `X2` are names.
        let is_name = value.starts_with(char::is_alphabetic) && value.len() < 6;
        if value.ends_with(',') || is_name {
            return None;
        }
        let spelled = |axis| Some(self.syntax().figure(&value, axis).ok()?.value);
        (number::parse(&value, DecimalMark::Point))
            .or_else(|| number::parse(&value, DecimalMark::Comma))
            .or_else(|| (0..=usize::from(self.is_geographic)).find_map(spelled))
    }

    /// Whether a cell has a shape, or both coordinates.
    pub fn has_both(&self, row: Row<'_>, column: usize) -> bool {
        let raw = row.raw(column);
        raw.len() > 8 && number::plain(raw).is_none() && {
            let value = row.value(column);
            wkt::is_shape(&value)
                || raw.iter().any(u8::is_ascii_digit) && self.syntax().halves(&value).is_some()
        }
    }

    /// Whether a row has two numbers, as one of coordinates does.
    pub fn is_numeric(&self, row: Row<'_>) -> bool {
        let columns = || 0..row.cells.len();
        columns().filter(|column| self.number(row, *column).is_some()).nth(1).is_some()
            || columns().any(|column| self.has_both(row, column))
    }

    /// The first rows of numbers, which show what the columns hold.
    pub fn data(&self, first: usize) -> Vec<Row<'_>> {
        self.rows_from(first).take(1000).filter(|row| self.is_numeric(*row)).take(200).collect()
    }
}
