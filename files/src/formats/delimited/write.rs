//! Writing rows with their results: as they were read, or from another format.

use std::sync::Arc;

use super::read::UnclosedQuotes;
use super::split::SPACES;
use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind, Record};
use crate::engine::job::{Field, ResultColumn};
use crate::engine::spool::{Spool, TableWriter};
use crate::engine::stages::{Target, Writer};
use crate::engine::wkt;
use crate::io::output::Output;
use crate::options::DecimalMark;
use crate::table::{ResultColumns, Row, Sample, Table, rewritten_title, write_cell};
use crate::text::number::Digits;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The rows whose digits are made at a time, which stay in the nearest cache.
const RUN: usize = 128;

struct Lines {
    table: Arc<Table>,
    layout: ResultColumns,
    delimiter: u8,
    /// Whether the input has another delimiter, so that each cell must be quoted anew.
    changes_delimiter: bool,
    /// Each title that names the old system, and the line that takes its place.
    new_titles: Vec<(Vec<u8>, String)>,
    /// Rows are padded to this many cells, so that the results line up.
    width: usize,
    mark: u8,
    /// For a last line that has none.
    line_end: &'static [u8],
}

/// Writes batches as they were rendered, after a byte-order mark if one is wanted.
struct CopyWriter {
    needs_byte_order_mark: bool,
}

impl Writer for CopyWriter {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        output.write_all(if std::mem::take(&mut self.needs_byte_order_mark) {
            BYTE_ORDER_MARK
        } else {
            b""
        })?;
        Ok(output.write_all(&batch.out)?)
    }
}

pub fn target(
    table: &Arc<Table>,
    sample: &Sample<'_>,
    [input_delimiter, delimiter]: [u8; 2],
    needs_byte_order_mark: bool,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'static>> {
    let named = table.reading.placement.names().len();
    let is_crlf = sample
        .records
        .first()
        .is_some_and(|first| sample.text[first.text.end as usize..].starts_with(b"\r\n"));
    let mut new_titles = Vec::new();
    for title in table.titles().filter(|_| table.job.options.replace) {
        let rewritten = rewritten_title(&String::from_utf8_lossy(title), &table.job, true, reporter)?;
        new_titles.extend(rewritten.map(|new| (title.to_vec(), new)));
    }
    let lines = Lines {
        changes_delimiter: input_delimiter != delimiter,
        new_titles,
        layout: ResultColumns::new(table, reporter)?,
        table: Arc::clone(table),
        delimiter,
        width: if input_delimiter == SPACES { named } else { named.max(table.widest) },
        mark: if table.reading.syntax.mark == DecimalMark::Comma && delimiter != b',' { b',' } else { b'.' },
        line_end: if is_crlf { b"\r\n" } else { b"\n" },
    };
    Ok(Target {
        renderer: Some(Box::new(move |batch| lines.render(batch))),
        writer: Box::new(CopyWriter { needs_byte_order_mark }),
    })
}

impl Lines {
    fn render(&self, batch: &mut Batch) {
        let mut out = std::mem::take(&mut batch.out);
        let is_simple = self.layout.replaced.is_empty()
            && self.layout.appended.iter().all(Field::is_number)
            && self.delimiter != SPACES
            && !self.changes_delimiter;
        let mut digits: Vec<(Vec<Digits>, usize)> = Vec::new();
        let mut index = 0;
        let mut ready = 0..0;
        while let Some(record) = batch.records.get(index) {
            if is_simple && record.kind == Kind::Converted {
                if !ready.contains(&(record.points.start as usize)) {
                    ready = record.points.start as usize..batch.len().min(record.points.start as usize + RUN);
                    digits.resize(self.layout.appended.len(), (Vec::new(), 0));
                    for ((column, decimals), field) in digits.iter_mut().zip(&self.layout.appended) {
                        *decimals = field.style.decimals;
                        column.clear();
                        column.extend(
                            field
                                .values(batch)
                                .get(ready.clone())
                                .unwrap_or_default()
                                .iter()
                                .map(|value| Digits::new(*value, field.style.decimals)),
                        );
                    }
                }
                let count =
                    self.plain_lines(&mut out, &batch.text, &batch.records[index..], (&digits, ready.start));
                index += count;
                if count > 0 {
                    continue;
                }
            }
            match record.kind {
                Kind::Comment | Kind::Filler => {
                    let line = &batch.text[record.text.range()];
                    let new = self.new_titles.iter().find(|(old, _)| old == line);
                    out.extend_from_slice(new.map_or(line, |(_, new)| new.as_bytes()));
                }
                _ => self.line(&mut out, batch, index, record),
            }
            match batch.text[record.text.end as usize..] {
                [] => out.extend_from_slice(self.line_end),
                [b'\r', b'\n', ..] => out.extend_from_slice(b"\r\n"),
                _ => out.push(b'\n'),
            }
            index += 1;
        }
        batch.out = out;
    }

    /// Writes the first records for as long as they are ordinary and their digits are at hand, and counts them.
    /// `first` is the point that the digits start at.
    fn plain_lines(
        &self,
        out: &mut Vec<u8>,
        text: &[u8],
        records: &[Record],
        (digits, first): (&[(Vec<Digits>, usize)], usize),
    ) -> usize {
        let is_plain =
            |record: &&Record| record.kind == Kind::Converted && record.cells.range().len() == self.width;
        let records = &records[..records.iter().take(RUN).take_while(is_plain).count()];
        let Some((head, tail)) = records.first().zip(records.last()) else { return 0 };
        let start = out.len();
        out.resize(
            start
                + (tail.text.end - head.text.start) as usize
                + records.len() * digits.iter().map(|(_, decimals)| 10 + decimals).sum::<usize>()
                + 2 * Digits::ROOM,
            0,
        );
        let room = &mut out[start..];
        let mut length = 0;
        let mut write = |record: &Record| {
            let span = record.text.range();
            let mut at = length;
            match (text[span.start..].first_chunk::<32>(), room[at..].first_chunk_mut()) {
                (Some(short), Some(place)) if span.len() <= 32 => *place = *short,
                _ => room[at..at + span.len()].copy_from_slice(&text[span.clone()]),
            }
            at += span.len();
            for (column, decimals) in digits {
                room[at] = self.delimiter;
                at += 1 + column.get(record.points.start as usize - first)?.put(
                    room[at + 1..].first_chunk_mut()?,
                    *decimals,
                    self.mark,
                )?;
            }
            if *text.get(span.end)? == b'\r' && *text.get(span.end + 1)? == b'\n' {
                (room[at], at) = (b'\r', at + 1);
            }
            (room[at], length) = (b'\n', at + 1);
            Some(())
        };
        let count = records.iter().map_while(&mut write).count();
        out.truncate(start + length);
        count
    }

    fn field(&self, out: &mut Vec<u8>, batch: &Batch, index: usize, field: &Field) {
        let record = &batch.records[index];
        let mut cell = Vec::new();
        let point = Some(record.points.range())
            .filter(|points| points.len() == 1 || field.column == ResultColumn::Zone)
            .and_then(|mut points| points.next());
        match (record.kind, point) {
            (Kind::Header, _) => cell.extend(field.name.bytes()),
            (Kind::Converted, _) if field.column == ResultColumn::Shape => {
                let job = &self.table.job;
                let old = self
                    .table
                    .shape_column()
                    .map(|column| Row::new(&batch.text, &batch.cells, record).value(column));
                if job.options.replace
                    && old.is_some_and(|old| wkt::split_code(&old).0.is_some())
                    && let Some(code) = job.to().code().and_then(|code| code.strip_prefix("EPSG:"))
                {
                    cell.extend(format!("SRID={code};").bytes());
                }
                wkt::write(&mut cell, job, batch, index, true);
            }
            (Kind::Converted, Some(point)) if field.is_number() && self.delimiter != SPACES => {
                return field.write(out, batch, point, self.mark);
            }
            (Kind::Converted, Some(point)) => field.write(&mut cell, batch, point, self.mark),
            _ => {}
        }
        write_cell(out, &cell, self.delimiter);
    }

    /// A stray quote is escaped, or it would swallow the output as it would have the input.
    fn copy_cell(&self, out: &mut Vec<u8>, row: Row<'_>, column: usize, has_unclosed_quote: bool) {
        if self.changes_delimiter {
            return write_cell(out, row.text(column).as_bytes(), self.delimiter);
        }
        let cell = row.raw(column);
        let is_valid = || {
            matches!(cell.trim_ascii(), [b'"', .., b'"'])
                && memchr::memchr_iter(b'"', cell).count().is_multiple_of(2)
        };
        if has_unclosed_quote && cell.contains(&b'"') && !is_valid() {
            write_cell(out, cell, self.delimiter);
        } else {
            out.extend_from_slice(cell);
        }
    }

    fn line(&self, out: &mut Vec<u8>, batch: &Batch, index: usize, record: &Record) {
        let row = Row::new(&batch.text, &batch.cells, record);
        let has_unclosed_quote =
            batch.state().is_some_and(|UnclosedQuotes(lines)| lines.binary_search(&record.line).is_ok());
        // A row longer than any in the sample has its surplus after the results, which must stay under their names.
        let kept = if self.delimiter == SPACES { row.cells.len() } else { row.cells.len().min(self.width) };
        // A height that was not converted must not stand under the new system's name.
        let moves_heights = self.table.job.transform.converts_heights() && record.kind == Kind::Failed;
        let is_replaced = |field: &&Field| match record.kind {
            Kind::Header => !field.name.is_empty(),
            kind => kind == Kind::Converted || field.column != ResultColumn::Height || moves_heights,
        };
        let mut at = record.text.start as usize;
        for (column, cell) in row.cells[..kept].iter().enumerate() {
            let between = &row.text[std::mem::replace(&mut at, cell.end as usize)..cell.start as usize];
            if self.changes_delimiter {
                out.extend((column > 0).then_some(self.delimiter));
            } else {
                out.extend_from_slice(between);
            }
            let restated =
                if record.kind == Kind::Converted { self.layout.restatement(column) } else { None };
            match (self.layout.replacement(column).filter(is_replaced), restated) {
                (Some(field), _) => self.field(out, batch, index, field),
                (None, Some(text)) => write_cell(out, text.as_bytes(), self.delimiter),
                (None, None) => self.copy_cell(out, row, column, has_unclosed_quote),
            }
        }
        for _ in row.cells.len()..self.width {
            out.push(self.delimiter);
            write_cell(out, b"", self.delimiter);
        }
        for field in &self.layout.appended {
            out.push(self.delimiter);
            self.field(out, batch, index, field);
        }
        for column in kept..row.cells.len() {
            out.push(self.delimiter);
            self.copy_cell(out, row, column, has_unclosed_quote);
        }
        // Coordinates that could not be replaced must be neither lost nor left to pass for new ones.
        let old = || {
            self.layout
                .replaced
                .iter()
                .filter(|(_, field)| is_replaced(&field))
                .map(|(column, _)| row.value(*column))
        };
        if record.kind == Kind::Failed && old().any(|cell| !cell.is_empty()) {
            for cell in old() {
                out.push(self.delimiter);
                write_cell(out, cell.as_bytes(), self.delimiter);
            }
        }
    }
}

/// Another format's rows, under a header.
pub struct NewTable {
    pub delimiter: u8,
    pub is_for_excel: bool,
}

impl TableWriter for NewTable {
    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        let mut out =
            if self.is_for_excel && !spool.is_ascii { BYTE_ORDER_MARK.to_vec() } else { Vec::new() };
        let mut line = |cells: &mut dyn Iterator<Item = &str>| {
            for (column, cell) in cells.enumerate() {
                out.extend((column > 0).then_some(self.delimiter));
                write_cell(&mut out, cell.as_bytes(), self.delimiter);
            }
            out.push(b'\n');
            output.write_all(&out).map(|()| out.clear())
        };
        line(&mut spool.columns().iter().map(|column| column.name.as_str()))?;
        spool.replay(|values, _| Ok(line(&mut values.iter().map(|value| value.text()))?))
    }
}
