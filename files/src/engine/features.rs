//! Keeping features in a batch, for the formats whose readers parse as they go.

use super::batch::{BATCH_BYTES, Batch, FormatState, Kind, Record, Span};
use super::geometry::Geometry;
use super::stages::{Parser, Value};

/// Makes a value of its text, as `Value::Text` does.
pub type ValueKind = for<'a> fn(&'a str) -> Value<'a>;

pub const NULL: ValueKind = |_| Value::Null;
pub const TEXT: ValueKind = |text| Value::Text(text);
pub const NUMBER: ValueKind = |text| Value::Number(text);
pub const BOOLEAN: ValueKind = |text| Value::Boolean(matches!(text, "1" | "true"));

/// The kind of each of the batch's values. Its name and its text are two of the batch's cells.
#[derive(Default)]
pub struct Features {
    kinds: Vec<ValueKind>,
    /// Each record's number in its file, if the format has such numbers.
    pub ids: Vec<i64>,
}

impl FormatState for Features {
    fn clear(&mut self) {
        self.kinds.clear();
        self.ids.clear();
    }
}

pub fn is_full(batch: &Batch) -> bool {
    batch.text.len() + 16 * (batch.len() + batch.records.len()) >= BATCH_BYTES
}

impl Features {
    /// Adds a value to the record that is being read.
    pub fn add_value(&mut self, batch: &mut Batch, name: &str, text: &str, kind: ValueKind) {
        for part in [name, text] {
            batch.cells.push(Span::new(batch.text.len(), batch.text.len() + part.len()));
            batch.text.extend_from_slice(part.as_bytes());
        }
        self.kinds.push(kind);
    }
}

/// Ends a record, which has all the values and points that were added since the last one.
pub fn end_record(batch: &mut Batch, shape: Result<Option<Geometry>, String>) {
    let index = batch.records.len();
    let last = batch.records.last().copied().unwrap_or_default();
    if shape.is_err() {
        batch.truncate(last.points.end as usize);
    }
    let points = Span::new(last.points.end as usize, batch.len());
    batch.records.push(Record {
        kind: if points.range().is_empty() { Kind::Blank } else { Kind::Converted },
        line: index as u32,
        cells: Span::new(last.cells.end as usize, batch.cells.len()),
        points,
        ..Record::default()
    });
    batch.lines += 1;
    match shape {
        Ok(shape) => {
            batch.shapes.extend(shape.filter(|_| !points.range().is_empty()).map(|shape| (index, shape)));
        }
        Err(why) => batch.fail(index, || why),
    }
}

/// The parser of batches that their reader has filled in.
pub struct AlreadyParsed;

impl Parser for AlreadyParsed {
    fn parse(&self, _: &mut Batch) {}

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        let Some(Features { kinds, .. }) = batch.state() else { return };
        let text = |cell: usize| str::from_utf8(&batch.text[batch.cells[cell].range()]).unwrap_or_default();
        for cell in record.cells.range().step_by(2) {
            each(text(cell), kinds[cell / 2](text(cell + 1)));
        }
    }
}
