//! The start of a file, split by one delimiter.

use std::borrow::Cow;
use std::ops::Range;

use stateplane::angle::{Angle, AngleKind, Notation};

use super::header::letters;
use super::record::{Delimiter, Record, records};
use crate::number::{self, DecimalMark};

pub struct Sample<'a> {
    pub text: &'a [u8],
    pub delimiter: Delimiter,
    pub rows: Vec<Record>,
    pub is_geographic: bool,
}

/// Where a file's coordinates may be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The columns of the northward coordinate and of the eastward one. An angle may have several.
    pub columns: [Range<usize>; 2],
    /// The header's row.
    pub header: Option<usize>,
    /// The first row after the titles and the header.
    pub body: usize,
    /// Of two that fit, the lower is taken without asking.
    pub rank: u8,
    /// Whether it is a guess, which neither the header nor the user named.
    pub is_guess: bool,
}

impl Placement {
    pub fn swapped(&self) -> Self {
        let [north, east] = self.columns.clone();
        Self { columns: [east, north], ..self.clone() }
    }

    pub fn is_north_first(&self) -> bool {
        self.columns[0].start < self.columns[1].start
    }

    /// The number of cells that a row needs to have both coordinates.
    pub fn reach(&self) -> usize {
        self.columns[0].end.max(self.columns[1].end)
    }
}

impl<'a> Sample<'a> {
    pub fn new(text: &'a [u8], delimiter: Delimiter, most_rows: usize, is_geographic: bool) -> Self {
        Self { text, delimiter, rows: records(text, delimiter).take(most_rows).collect(), is_geographic }
    }

    pub fn value(&self, row: &Record, column: usize) -> Cow<'a, str> {
        row.value(self.text, column)
    }

    pub fn number(&self, row: &Record, column: usize) -> Option<f64> {
        let value = row.figure(self.text, column);
        if value.ends_with(',') || !value.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let angle = |kind| Some(Angle::parse(&value, kind, Notation::Marked).ok()?.degrees);
        (number::plain(value.as_bytes()))
            .or_else(|| number::parse(&value, DecimalMark::Point))
            .or_else(|| number::parse(&value, DecimalMark::Comma))
            .or_else(|| {
                [AngleKind::Latitude, AngleKind::Longitude]
                    .into_iter()
                    .filter(|_| self.is_geographic)
                    .find_map(angle)
            })
    }

    pub fn is_number(&self, row: &Record, column: usize) -> bool {
        self.number(row, column).is_some()
    }

    pub fn count_numbers(&self, row: &Record) -> usize {
        (0..row.cells.len()).filter(|column| self.is_number(row, *column)).count()
    }

    pub fn has_pair(&self, row: &Record, columns: &[Range<usize>; 2]) -> bool {
        columns.iter().all(|span| self.is_number(row, span.start))
    }

    /// The number of rows with numbers where the coordinates should be.
    pub fn support(&self, placement: &Placement) -> usize {
        self.rows[placement.body..].iter().filter(|row| self.has_pair(row, &placement.columns)).count()
    }

    /// 0 if a column holds N and S in most rows from `body` on, and 1 if it holds E and W.
    pub fn hemisphere_axis(&self, body: usize, column: usize) -> Option<usize> {
        let cells =
            || self.rows[body..].iter().map(|row| self.value(row, column)).filter(|cell| !cell.is_empty());
        [["N", "S"], ["E", "W"]].iter().position(|letters| {
            2 * cells().filter(|cell| letters.iter().any(|letter| cell.eq_ignore_ascii_case(letter))).count()
                > cells().count()
        })
    }

    /// Makes the hemisphere that follows each angle in a column of its own a part of that angle.
    pub fn take_in_hemispheres(&self, placement: &mut Placement) {
        if placement.columns.iter().all(|span| self.hemisphere_axis(placement.body, span.end).is_some()) {
            placement.columns.iter_mut().for_each(|span| span.end += 1);
        }
    }

    /// A header's names. A comment mark that spaces set apart is no column.
    pub fn names(&self, row: &Record) -> Vec<String> {
        let mut names: Vec<String> =
            (0..row.cells.len()).map(|column| self.value(row, column).into_owned()).collect();
        if self.delimiter == Delimiter::SPACES
            && row.has_comment_mark(self.text)
            && letters(&names[0]).is_empty()
        {
            names.remove(0);
        }
        names
    }

    /// The placement of known columns: the body starts at the first row that looks like data, and a row of
    /// words just above it is a header.
    pub fn place(&self, columns: [Range<usize>; 2], is_guess: bool) -> Placement {
        let mut placement = Placement { columns, header: None, body: 0, rank: 0, is_guess };
        let starts = [0, 1].map(|axis| placement.columns[axis].start);
        let is_data = |row: &Record| {
            let starts_as_number =
                |column| self.value(row, column).starts_with(|c: char| c.is_ascii_digit() || c == '-');
            let is_full = self.delimiter != Delimiter::SPACES && row.cells.len() >= placement.reach();
            self.has_pair(row, &placement.columns)
                || !row.has_comment_mark(self.text)
                    && (starts.into_iter().all(starts_as_number) || is_full && self.count_numbers(row) > 0)
        };
        placement.body = self.rows.iter().position(is_data).unwrap_or(0);
        let above = self.rows[..placement.body].iter().rposition(|row| !row.is_blank(self.text));
        placement.header = above.filter(|above| {
            let row = &self.rows[*above];
            let is_as_wide = self.delimiter != Delimiter::SPACES
                || row.cells.len() == self.rows[placement.body].cells.len();
            is_as_wide
                && !row.has_comment_mark(self.text)
                && starts.iter().all(|column| !self.value(row, *column).is_empty())
        });
        placement.body = placement.header.map_or(placement.body, |header| header + 1);
        placement
    }
}
