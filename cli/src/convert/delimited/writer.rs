//! Writing rows back with their results, as delimited text or as GeoJSON features.

use std::collections::HashSet;

use super::header::fresh_names;
use super::record::{Delimiter, Record, write_cell};
use super::sample::Placement;
use crate::convert::geojson::write_string;
use crate::style::Format;

/// The two coordinates in the target system's order, the convergence and the scale.
pub type Results = [f64; 4];

/// A result's place in [`Results`], its name and its format.
pub type Field = (usize, String, Format);

pub enum Writer {
    Text(TextWriter),
    Features(FeatureWriter),
}

pub struct TextWriter {
    pub delimiter: Delimiter,
    /// Rows are padded to this many cells, so that the results line up.
    pub width: usize,
    pub point: u8,
    /// For a last line that has none.
    pub line_end: &'static [u8],
    /// The results that take the place of a column, by that column.
    pub replaced: Vec<(usize, Field)>,
    pub appended: Vec<Field>,
}

pub struct FeatureWriter {
    /// Each column's name, as JSON.
    names: Vec<Vec<u8>>,
    coordinates: [Field; 2],
    factors: Vec<Field>,
}

impl Writer {
    /// Writes a row. One that is blank or bad has no results.
    #[inline]
    pub fn row(&self, out: &mut Vec<u8>, text: &[u8], record: &Record, results: Option<&Results>) {
        match self {
            Self::Text(writer) => writer
                .line(out, text, record, results.is_none(), |out, field| writer.result(out, field, results)),
            Self::Features(writer) => writer.feature(out, text, record, results),
        }
    }

    pub fn header(&self, out: &mut Vec<u8>, text: &[u8], record: &Record) {
        if let Self::Text(writer) = self {
            writer.line(out, text, record, false, |out, (_, name, _)| {
                write_cell(out, name.as_bytes(), writer.delimiter);
            });
        }
    }

    /// Passes a title, a comment or an empty line through, and counts it if it had to be left out.
    pub fn comment(&self, out: &mut Vec<u8>, text: &[u8], record: &Record) -> u64 {
        let Self::Text(writer) = self else { return (!record.is_blank(text)).into() };
        out.extend_from_slice(&text[record.span.clone()]);
        writer.end_line(out, text, record);
        0
    }
}

impl TextWriter {
    #[inline]
    fn result(&self, out: &mut Vec<u8>, (index, _, format): &Field, results: Option<&Results>) {
        match results {
            Some(results) if format.is_number() => format.write(out, results[*index], self.point),
            _ => {
                let mut cell = Vec::new();
                results.inspect(|results| format.write(&mut cell, results[*index], self.point));
                write_cell(out, &cell, self.delimiter);
            }
        }
    }

    #[inline]
    fn end_line(&self, out: &mut Vec<u8>, text: &[u8], record: &Record) {
        match text[record.span.end..record.next] {
            [] => out.extend_from_slice(self.line_end),
            [_] => out.push(b'\n'),
            _ => out.extend_from_slice(b"\r\n"),
        }
    }

    #[inline]
    fn line(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        record: &Record,
        keeps_old: bool,
        field: impl Fn(&mut Vec<u8>, &Field),
    ) {
        let Record { span, cells, .. } = record;
        // A row longer than any in the sample has its surplus after the results, which must stay under their names.
        let kept =
            if self.delimiter == Delimiter::SPACES { cells.len() } else { cells.len().min(self.width) };
        let end = cells[..kept].last().map_or(span.end, |cell| cell.end);
        if self.replaced.is_empty() && record.unclosed.is_none() {
            out.extend_from_slice(&text[span.start..end]);
        } else {
            self.edit_cells(out, text, record, kept, &field);
        }
        for _ in cells.len()..self.width {
            out.push(self.delimiter.0);
            write_cell(out, b"", self.delimiter);
        }
        for appended in &self.appended {
            out.push(self.delimiter.0);
            field(out, appended);
        }
        for (column, cell) in cells.iter().enumerate().skip(kept) {
            out.push(self.delimiter.0);
            self.copy_cell(out, &text[cell.clone()], record.unclosed == Some(column));
        }
        // Coordinates that could not be replaced must be neither lost nor left to pass for new ones.
        if keeps_old && self.replaced.iter().any(|(column, _)| !record.value(text, *column).is_empty()) {
            for (column, _) in &self.replaced {
                out.push(self.delimiter.0);
                write_cell(out, record.value(text, *column).as_bytes(), self.delimiter);
            }
        }
        self.end_line(out, text, record);
    }

    /// A stray quote is escaped, or it would swallow the output as it would have the input.
    fn copy_cell(&self, out: &mut Vec<u8>, cell: &[u8], is_unclosed: bool) {
        if is_unclosed { write_cell(out, cell, self.delimiter) } else { out.extend_from_slice(cell) }
    }

    fn edit_cells(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        record: &Record,
        kept: usize,
        field: &impl Fn(&mut Vec<u8>, &Field),
    ) {
        let mut at = record.span.start;
        for (column, cell) in record.cells[..kept].iter().enumerate() {
            out.extend_from_slice(&text[at..cell.start]);
            at = cell.end;
            match self.replaced.iter().find(|(replaced, _)| *replaced == column) {
                Some((_, replacement)) => field(out, replacement),
                None => self.copy_cell(
                    out,
                    &text[cell.clone()],
                    record.unclosed.is_some_and(|first| first <= column)
                        && text[cell.clone()].contains(&b'"'),
                ),
            }
        }
    }
}

/// The results' fields, named apart from the old columns. `is_north_first` orders the two coordinates.
pub fn fields(
    results: &[(&'static str, Format)],
    taken: &[String],
    is_north_first: Option<bool>,
) -> Vec<Field> {
    let names = fresh_names(&results.iter().map(|(name, _)| *name).collect::<Vec<_>>(), taken);
    let mut fields: Vec<Field> =
        names.into_iter().enumerate().map(|(index, name)| (index, name, results[index].1)).collect();
    if is_north_first.is_some_and(|is_north_first| is_north_first != (results[0].0 == "lat")) {
        fields.swap(0, 1);
    }
    fields
}

impl TextWriter {
    /// Moves the two coordinates, which must be in the file's order, into the columns that they came from.
    pub fn replace(&mut self, placement: &Placement) {
        let mut columns = placement.columns.each_ref().map(|span| span.start);
        columns.sort_unstable();
        self.replaced = columns.into_iter().zip(self.appended.drain(..2)).collect();
    }
}

impl FeatureWriter {
    pub fn new(columns: &[String], results: &[(&'static str, Format)]) -> Self {
        let mut fields = fields(results, columns, Some(false));
        let factors = fields.split_off(2);
        let mut taken: HashSet<String> = HashSet::new();
        let name = |(index, name): (usize, &String)| {
            let mut name = if name.is_empty() { format!("column_{}", index + 1) } else { name.clone() };
            while !taken.insert(name.clone()) {
                name = format!("{name}_{}", index + 1);
            }
            let mut json = Vec::new();
            write_string(&mut json, &name);
            json
        };
        let names = columns.iter().enumerate().map(name).collect();
        Self { names, coordinates: [fields[0].clone(), fields[1].clone()], factors }
    }

    /// Starts with the comma that parts it from the feature before. Cells stay strings, so that `007` does too.
    fn feature(&self, out: &mut Vec<u8>, text: &[u8], record: &Record, results: Option<&Results>) {
        let number = |out: &mut Vec<u8>, (index, _, format): &Field| match results {
            Some(results) => format.write(out, results[*index], b'.'),
            None => out.extend_from_slice(b"null"),
        };
        out.extend_from_slice(b",\n{\"type\":\"Feature\",\"geometry\":");
        if results.is_some() {
            out.extend_from_slice(b"{\"type\":\"Point\",\"coordinates\":[");
            number(out, &self.coordinates[0]);
            out.push(b',');
            number(out, &self.coordinates[1]);
            out.extend_from_slice(b"]}");
        } else {
            out.extend_from_slice(b"null");
        }
        out.extend_from_slice(b",\"properties\":{");
        for column in 0..record.cells.len() {
            out.extend((column > 0).then_some(b','));
            match self.names.get(column) {
                Some(name) => out.extend_from_slice(name),
                None => write_string(out, &format!("surplus_column_{}", column + 1)),
            }
            out.push(b':');
            write_string(out, &record.text(text, column));
        }
        for factor in &self.factors {
            out.push(b',');
            write_string(out, &factor.1);
            out.push(b':');
            number(out, factor);
        }
        out.extend_from_slice(b"}}");
    }
}
