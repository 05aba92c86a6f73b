//! A row's cells. Each is a part of the input, quotes and padding included, so that it can be written back
//! byte for byte.

use std::borrow::Cow;

use crate::engine::batch::{Record, Span};

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub text: &'a [u8],
    /// The whole row, without its line end.
    pub span: Span,
    pub cells: &'a [Span],
}

/// What spreadsheets and programs write where they have no number.
const NO_VALUES: &str = "#n/a #na #ref! #value! #div/0! #name? #num! #null! #spill! #calc! #error! n/a na nan null none nil \
                         <null> missing unknown tbd inf -inf -1.#ind 1.#inf";

pub fn is_no_value(cell: &str) -> bool {
    NO_VALUES.split(' ').any(|word| cell.eq_ignore_ascii_case(word))
        || !cell.is_empty() && cell.bytes().all(|byte| b"#*?-".contains(&byte))
}

fn bare(cell: &str) -> &str {
    let cell =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a'));
    let formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    formula.or(cell.strip_prefix('\'').map(|rest| rest.strip_suffix('\'').unwrap_or(rest))).unwrap_or(cell)
}

impl<'a> Row<'a> {
    #[inline]
    pub fn new(text: &'a [u8], cells: &'a [Span], record: &Record) -> Self {
        Self { text, span: record.text, cells: &cells[record.cells.range()] }
    }

    pub fn bytes(&self) -> &'a [u8] {
        let bytes = &self.text[self.span.range()];
        bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes)
    }

    /// A cell as it was written, or nothing if the row is too short.
    #[inline]
    pub fn raw(&self, column: usize) -> &'a [u8] {
        self.cells.get(column).map_or(&[], |cell| &self.text[cell.range()])
    }

    /// A cell without its quotes.
    pub fn text(&self, column: usize) -> Cow<'a, str> {
        let decoded =
            |bytes| str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::Borrowed);
        match self.raw(column).trim_ascii() {
            [b'"', inner @ .., b'"'] if inner.contains(&b'"') => decoded(inner).replace("\"\"", "\"").into(),
            [b'"', inner @ .., b'"'] => decoded(inner),
            _ => decoded(self.raw(column)),
        }
    }

    /// A cell without its quotes, its padding, or the marks with which a spreadsheet keeps a number as text.
    pub fn value(&self, column: usize) -> Cow<'a, str> {
        match self.text(column) {
            Cow::Borrowed(cell) => bare(cell).into(),
            Cow::Owned(cell) => bare(&cell).to_owned().into(),
        }
    }

    /// Its cells as one line, for reading as words.
    pub fn line_of_text(&self) -> String {
        let cells: Vec<String> = self.values().into_iter().filter(|cell| !cell.is_empty()).collect();
        cells.join(" ")
    }

    pub fn values(&self) -> Vec<String> {
        (0..self.cells.len()).map(|column| self.value(column).into_owned()).collect()
    }

    /// A cell's value, with an accountant's `(74.0)` or `74.0-` as `-74.0`.
    pub fn figure(&self, column: usize) -> Cow<'a, str> {
        let value = self.value(column);
        let size =
            value.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or(value.strip_suffix('-'));
        size.filter(|size| size.contains(['.', ',']) && !size.contains(' '))
            .map(|size| format!("-{size}"))
            .map_or(value, Cow::Owned)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.len() < 2 && self.value(0).is_empty()
    }

    /// `#N/A` is a value, and a rule of stars is not.
    pub fn has_comment_mark(&self) -> bool {
        let first = self.value(0);
        let is_value = || is_no_value(&first) && first.len() > 3 && self.cells.len() > 1;
        ["#", "//", ";", "!", "%", "*"].iter().any(|mark| first.starts_with(mark)) && !is_value()
    }

    /// Whether its text, however it is split, has a number like a known coordinate. With none known, it is whether
    /// it has two as long as coordinates are.
    pub fn resembles(&self, known: &[f64], is_geographic: bool) -> bool {
        let words = self.bytes().split(|byte| !byte.is_ascii_digit() && *byte != b'.');
        let numbers: Vec<(f64, bool)> =
            words.filter_map(|word| Some((crate::text::number::plain(word)?, word.len() >= 5))).collect();
        // Degrees are short where minutes and seconds follow them.
        let is_split = is_geographic && numbers.len() >= 3;
        let is_known = |(number, is_long): &(f64, bool)| {
            (*is_long || is_split)
                && known.iter().any(|coordinate| (number - coordinate.abs()).abs() <= 0.05 * coordinate.abs())
        };
        numbers.iter().any(is_known)
            || known.is_empty() && numbers.iter().filter(|(_, is_long)| *is_long).count() >= 2
    }
}

/// Writes text as one cell, in quotes if it needs them. A delimiter of a space stands for runs of them.
pub fn write_cell(out: &mut Vec<u8>, text: &[u8], delimiter: u8) {
    let needs_quotes = text.iter().any(|byte| *byte == delimiter || matches!(byte, b'"' | b'\n' | b'\r'));
    if !(needs_quotes || text.is_empty() && delimiter == b' ') {
        return out.extend_from_slice(text);
    }
    out.push(b'"');
    for run in text.split_inclusive(|byte| *byte == b'"') {
        out.extend_from_slice(run);
        out.extend(run.last().filter(|byte| **byte == b'"'));
    }
    out.push(b'"');
}
