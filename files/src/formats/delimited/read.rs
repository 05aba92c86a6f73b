//! Cutting text into runs of whole records, and those into rows.

use std::sync::Arc;

use stateplane::runtime::Fit;

use super::split::{self, Split};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{BATCH_BYTES, Batch, FormatState, Record, Span};
use crate::engine::checks;
use crate::engine::stages::{Parser, Reader, Value};
use crate::io::decode::DecodedText;
use crate::table::{Row, Table};

/// The lines, in order, of a batch's records that have a quote that is not closed.
#[derive(Default)]
pub struct UnclosedQuotes(pub Vec<u32>);

impl FormatState for UnclosedQuotes {
    fn clear(&mut self) {
        self.0.clear();
    }
}

/// The rows that are split at a time, which stay in the nearest cache until they are read.
const RUN: usize = 128;

pub fn too_long(limit: usize) -> Refusal {
    RefusalKind::Limit.because(format!(
        "the record is over {} MiB, the limit; look there for a quote that is not closed",
        limit >> 20
    ))
}

pub struct RecordReader<'a> {
    pub input: DecodedText<'a>,
    pub delimiter: u8,
    /// The most bytes in a record.
    pub limit: usize,
    /// The records above the rows and the header's cells, until the first batch takes them.
    pub preamble: (Vec<Record>, Vec<Span>),
}

impl Reader for RecordReader<'_> {
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        let input = &mut self.input;
        let (records, cells) = &mut self.preamble;
        let body = records.last().map_or(0, |last| split::after(&input.text, last.text.end as usize));
        batch.records.append(records);
        batch.cells.append(cells);
        let mut wanted = body + BATCH_BYTES;
        let length = loop {
            if !input.is_finished && input.text.len() < wanted {
                input.read_more((wanted - input.text.len()).max(4096))?;
            }
            if input.is_finished && input.text.len() <= 2 * wanted {
                break input.text.len();
            }
            match split::whole_records(&input.text[body..], self.delimiter, BATCH_BYTES) {
                0 if input.is_finished => break input.text.len(),
                0 if input.text.len() - body > self.limit + 2 => {
                    batch.stop = Some((batch.records.len() as u32, too_long(self.limit)));
                    batch.records.clear();
                    return Ok(false);
                }
                0 => wanted = 2 * input.text.len(),
                whole => break body + whole,
            }
        };
        if length > 32 * BATCH_BYTES {
            crate::io::input::check_memory(length, memchr::memchr_iter(b',', &input.text[..length]).count())?;
        }
        input.take(length, &mut batch.text);
        input.report_encoding(reporter);
        Ok(!(input.is_finished && input.text.is_empty()))
    }

    fn progress(&self) -> (u64, Option<u64>) {
        self.input.progress
    }
}

pub struct Rows {
    pub table: Arc<Table>,
    pub delimiter: u8,
    pub limit: usize,
}

impl Rows {
    /// Why a record's quotes cannot be trusted. Two stray ones make one well-formed cell of the rows between.
    #[cold]
    fn fault(&self, row: Row<'_>, split: Split) -> Option<String> {
        if split.is_unclosed {
            return Some("a quote opens a cell and is not closed; remove or close it".to_owned());
        }
        let text: Vec<u8> = row.bytes().iter().copied().filter(|byte| *byte != b'"').collect();
        let mut at = 0;
        let mut rows = 0;
        while at < text.len() && rows < 2 {
            let mut cells = Vec::new();
            let line = split::record(&text, at, self.delimiter, &mut cells);
            let point =
                self.table.reading.read(Row { text: &text, span: Span::new(at, line.end), cells: &cells }, 0);
            rows += usize::from(
                matches!(point, Ok(Some(point)) if checks::fit(&self.table.job, point).0 > Fit::Refused),
            );
            at = line.next;
        }
        let lines = split.inner_lines;
        (rows >= 2).then(|| {
            format!("a quote here takes in the next {lines} lines, which look like rows; remove or close it")
        })
    }
}

impl Parser for Rows {
    fn decimal_mark(&self) -> crate::DecimalMark {
        self.table.reading.syntax.mark
    }

    fn parse(&self, batch: &mut Batch) {
        let text = std::mem::take(&mut batch.text);
        let mut cells = std::mem::take(&mut batch.cells);
        let mut at = batch.records.last().map_or(0, |last| split::after(&text, last.text.end as usize));
        let mut line = crate::io::decode::count_lines(&text[..at]) as u32;
        // Where quotes are the rule, looking for plain lines would only cost time.
        let mut run = Vec::with_capacity(RUN);
        let mut misses = 0;
        while at < text.len() {
            if misses < 8 && text.len() <= self.limit {
                at = split::plain_records(&text, at, self.delimiter, &mut cells, |text, cells| {
                    run.push(Record { line: line + run.len() as u32, text, cells, ..Record::default() });
                    run.len() < RUN
                });
                self.table.add_all(&text, &cells, &run, batch);
                line += run.len() as u32;
                misses = if run.is_empty() { misses + 1 } else { 0 };
                if run.drain(..).len() == RUN || at == text.len() {
                    continue;
                }
            }
            let first = cells.len();
            let split = split::record(&text, at, self.delimiter, &mut cells);
            if split.end - at > self.limit {
                batch.stop.get_or_insert((line, too_long(self.limit)));
                break;
            }
            if split.is_unclosed {
                batch.with_state(|_, unclosed: &mut UnclosedQuotes| unclosed.0.push(line));
            }
            let record = Record {
                line,
                text: Span::new(at, split.end),
                cells: Span::new(first, cells.len()),
                ..Record::default()
            };
            let row = Row::new(&text, &cells, &record);
            let fault =
                if split.is_unclosed || split.inner_lines > 0 { self.fault(row, split) } else { None };
            self.table.add(row, record, fault, batch);
            (at, line) = (split.next, line + 1 + split.inner_lines);
        }
        (batch.text, batch.cells, batch.lines) = (text, cells, line.into());
    }

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        let row = Row::new(&batch.text, &batch.cells, record);
        self.table.columns(row, |name, column| each(name, Value::Untyped(&row.text(column))));
    }
}
