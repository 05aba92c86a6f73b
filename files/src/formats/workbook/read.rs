//! A sheet's cells, as the rows of a table. The byte before each cell's text says what kind of value it is.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;
use std::io::{Read, Seek};
use std::sync::Arc;

use calamine::{Data, Xlsx};

use super::xml::MAX_COLUMNS;
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{BATCH_BYTES, Batch, Kind, Record, Span};
use crate::engine::stages::{Parser, Reader, Value};
use crate::table::{Row, Sample, Table};

const TEXT: u8 = b',';
const NUMBER: u8 = b';';
const BOOLEAN: u8 = b'|';
const DATE: u8 = b'@';
/// The most memory that a sheet's cells may take.
const MAX_BYTES: usize = 1 << 30;

pub fn damaged(why: impl Display) -> Refusal {
    RefusalKind::Damaged.because(format!("the workbook is cut short, damaged or locked ({why}); open it and save it again, or save the sheet as CSV"))
}

/// Whether a cell is a time of day or a duration, and not a date.
pub fn is_time(time: &calamine::ExcelDateTime) -> bool {
    time.is_duration() || !(1.0..3e6).contains(&time.as_f64())
}

pub fn with_value<T>(data: &Data, take: impl FnOnce(Value<'_>) -> T) -> T {
    match data {
        Data::Empty => take(Value::Null),
        Data::Int(_) | Data::Float(_) if data.to_string().parse::<f64>().is_ok_and(f64::is_finite) => {
            take(Value::Number(&data.to_string()))
        }
        Data::Bool(is_true) => take(Value::Boolean(*is_true)),
        Data::DateTimeIso(date) => take(Value::Date(date)),
        // People keep angles as hours, minutes and seconds.
        Data::DateTime(time) if is_time(time) => {
            let micros = (time.as_f64().abs() * 86_400e6).round() as u64;
            let seconds = format!("{:09.6}", (micros % 60_000_000) as f64 / 1e6);
            let sign = if time.as_f64() < 0.0 { "-" } else { "" };
            take(Value::Text(&format!(
                "{sign}{}:{:02}:{}",
                micros / 3_600_000_000,
                micros / 60_000_000 % 60,
                seconds.trim_end_matches('0').trim_end_matches('.')
            )))
        }
        Data::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let clock = if (hour, minute, second) == (0, 0, 0) {
                String::new()
            } else {
                format!("T{hour:02}:{minute:02}:{second:02}")
            };
            take(Value::Date(&format!("{year:04}-{month:02}-{day:02}{clock}")))
        }
        _ => take(Value::Text(&data.to_string())),
    }
}

/// A batch's worth of rows. Their lines count from the sheet's top.
#[derive(Default)]
struct Chunk {
    text: Vec<u8>,
    cells: Vec<Span>,
    records: Vec<Record>,
}

#[derive(Default)]
pub struct Cells {
    chunks: VecDeque<Chunk>,
    /// The columns up to the last that has a value or a formula.
    pub width: usize,
    pub formula_columns: BTreeSet<usize>,
    total: u64,
}

impl Chunk {
    fn add(&mut self, value: Value<'_>) {
        self.text.push(match value {
            Value::Number(_) => NUMBER,
            Value::Boolean(_) => BOOLEAN,
            Value::Date(_) => DATE,
            _ => TEXT,
        });
        let start = self.text.len();
        match value {
            Value::Text(text) => self.text.extend(format!("\"{}\"", text.replace('"', "\"\"")).bytes()),
            _ => self.text.extend(value.text().bytes()),
        }
        self.cells.push(Span::new(start, self.text.len()));
        if let Some(record) = self.records.last_mut() {
            (record.text.end, record.cells.end) = (self.text.len() as u32, self.cells.len() as u32);
        }
    }

    fn pad(&mut self, width: usize) {
        (self.records.last().map_or(width, |record| record.cells.range().len())..width)
            .for_each(|_| self.add(Value::Null));
    }

    fn bytes(&self) -> usize {
        self.text.len() + 8 * self.cells.len()
    }
}

impl Cells {
    pub fn read<R: Read + Seek>(book: &mut Xlsx<R>, name: &str, is_sample: bool) -> Outcome<Self> {
        let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
        let mut cells = Self::default();
        let mut chunk = Chunk::default();
        let mut bytes = 0;
        while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
            let line = cell.pos.0;
            let column = cell.pos.1 as usize;
            let mut data = Data::from(cell.value);
            if let Some(formula) = cell.formula {
                cells.formula_columns.insert(column);
                // One that was never calculated is not blank.
                data = if data == Data::Empty { Data::String(format!("={formula}")) } else { data };
            }
            if data == Data::Empty {
                continue;
            }
            let last = chunk.records.last().map(|record| (record.line, record.cells.range().len()));
            if column >= MAX_COLUMNS || last.is_some_and(|last| (line, column) < last) {
                return Err(damaged("its cells are out of order"));
            }
            if last.is_none_or(|(last_line, _)| last_line < line) {
                chunk.pad(cells.width.min(256));
                if chunk.bytes() > 4 * BATCH_BYTES && chunk.records.len() >= 30 {
                    bytes += chunk.bytes();
                    if is_sample {
                        break;
                    }
                    cells.chunks.push_back(std::mem::take(&mut chunk));
                }
                let start = chunk.text.len() + 1;
                let first = chunk.cells.len();
                chunk.records.push(Record {
                    line,
                    text: Span::new(start, start),
                    cells: Span::new(first, first),
                    ..Record::default()
                });
            }
            if bytes + chunk.bytes() > MAX_BYTES
                || chunk.text.try_reserve(1 << 17).and(chunk.cells.try_reserve(MAX_COLUMNS)).is_err()
            {
                return RefusalKind::Limit.refuse("the sheet's cells need over 1 GiB, or more memory than there is; save it as CSV, which needs little");
            }
            chunk.pad(column);
            with_value(&data, |value| chunk.add(value));
            cells.width = cells.width.max(column + 1);
        }
        chunk.pad(cells.width.min(256));
        cells.chunks.push_back(chunk);
        cells.total = cells.chunks.len() as u64;
        Ok(cells)
    }

    pub fn sample(&self, is_geographic: bool) -> Sample<'_> {
        let Chunk { text, cells, records } = &self.chunks[0];
        Sample { text, records: records.clone(), cells: cells.clone(), is_spaced: false, is_geographic }
    }

    /// The sheet's row, from 0, of one of the sample's.
    pub fn line_of(&self, index: usize) -> u32 {
        self.chunks[0].records.get(index).map_or(0, |record| record.line)
    }

    pub fn into_reader(mut self, preamble: &[Record]) -> impl Reader + use<> {
        self.chunks[0].records.iter_mut().zip(preamble).for_each(|(record, above)| record.kind = above.kind);
        self
    }
}

impl Reader for Cells {
    fn read(&mut self, batch: &mut Batch, _: &mut Reporter<'_>) -> Outcome<bool> {
        Chunk { text: batch.text, cells: batch.cells, records: batch.records } =
            self.chunks.pop_front().unwrap_or_default();
        Ok(!self.chunks.is_empty())
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (BATCH_BYTES as u64 * (self.total - self.chunks.len() as u64), Some(BATCH_BYTES as u64 * self.total))
    }
}

pub struct Rows(pub Arc<Table>);

/// A cell's value, from its text without quotes.
pub fn typed<'a>(row: Row<'_>, column: usize, text: &'a str) -> Value<'a> {
    match row.cells.get(column).map(|cell| row.text[cell.start as usize - 1]) {
        _ if text.is_empty() => Value::Null,
        Some(NUMBER) => Value::Number(text),
        Some(BOOLEAN) => Value::Boolean(text == "true"),
        Some(DATE) => Value::Date(text),
        _ => Value::Text(text),
    }
}

impl Parser for Rows {
    fn decimal_mark(&self) -> crate::DecimalMark {
        self.0.reading.syntax.mark
    }

    fn parse(&self, batch: &mut Batch) {
        let text = std::mem::take(&mut batch.text);
        let cells = std::mem::take(&mut batch.cells);
        for record in std::mem::take(&mut batch.records) {
            if record.kind == Kind::Converted {
                self.0.add(Row::new(&text, &cells, &record), record, None, batch);
            } else {
                batch.records.push(record);
            }
        }
        (batch.text, batch.cells) = (text, cells);
    }

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        let row = Row::new(&batch.text, &batch.cells, record);
        self.0.columns(row, |name, column| each(name, typed(row, column, &row.text(column))));
    }
}
