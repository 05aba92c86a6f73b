//! Holding rows until all their columns are known, for the formats that must name those first.

use std::collections::HashMap;
use std::io::{Read, Write};
use std::sync::Arc;

use super::batch::{Batch, Kind};
use super::geometry::Geometry;
use super::job::{Field, Job, ResultColumn, make_names_unique};
use super::labels;
use super::stages::{Parser, Source, Target, Value, Writer};
use super::wkt;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::io::output::{Buffered, Output};

/// As many as a worksheet has.
const MAX_COLUMNS: usize = 16_384;

/// A format that writes a whole table.
pub trait TableWriter {
    /// Whether the format has shapes of its own, so that the table needs no columns for them.
    fn has_shapes(&self) -> bool {
        false
    }

    /// Whether a number may be written as `5e-05`. Otherwise it is spelt out.
    fn takes_exponents(&self) -> bool {
        true
    }

    /// Adds what it needs of a row's shape to `out`, and gets that back with the row.
    fn keep(&mut self, _job: &Job, _batch: &Batch, _record: usize, _out: &mut Vec<u8>) -> Outcome {
        Ok(())
    }

    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome;
}

/// What is known of a column once every row has been seen.
#[derive(Clone, Default)]
pub struct Column {
    pub name: String,
    /// A bit for the tag of each kind of value that it has.
    kinds: u8,
    /// The bytes of its longest value.
    pub width: usize,
    /// The most characters before a point, and the most after.
    pub digits: [usize; 2],
    /// Whether it names things, so that `1.1` and `1.10` are two.
    holds_names: bool,
    /// The result that it is, if it is one.
    field: Option<Field>,
}

// The tags that say, in the spool, what kind a value is.
const TEXT: u8 = 1;
const NUMBER: u8 = 2;
const BOOLEAN: u8 = 3;
const DATE: u8 = 4;
/// Untyped text that is a number if all the rest of its column is.
const NUMERAL: u8 = 5;

impl Column {
    /// Whether all its values are of the same kind as this one.
    #[cfg(any(feature = "shapefile", feature = "geopackage"))]
    pub fn is_all(&self, like: Value<'_>) -> bool {
        self.kinds == 1 << tag(like)
    }
}

/// Whether text is a number that would be written back the same, which `007` and a long code are not.
fn is_numeral(text: &str) -> bool {
    let size = text.strip_prefix('-').unwrap_or(text);
    let (whole, fraction) = size.split_once('.').unwrap_or((size, "0"));
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    are_digits(whole)
        && are_digits(fraction)
        && (whole == "0" || !whole.starts_with('0'))
        && size.len() <= if size.contains('.') { 17 } else { 11 }
}

/// Whether a numeral ends in a zero that its number would lose, as `1.10` does. `12.0` is only a whole number.
fn has_significant_last_zero(text: &str) -> bool {
    text.split_once('.')
        .is_some_and(|(_, fraction)| fraction.ends_with('0') && fraction.contains(|digit| digit != '0'))
}

fn tag(value: Value<'_>) -> u8 {
    match value {
        Value::Untyped(text) if is_numeral(text) => NUMERAL,
        Value::Number(_) => NUMBER,
        Value::Boolean(_) => BOOLEAN,
        Value::Date(_) => DATE,
        _ => TEXT,
    }
}

pub struct Spool {
    held: Buffered,
    columns: Vec<Column>,
    /// The columns in the order that they are written in.
    order: Vec<usize>,
    pub rows: u64,
    pub is_ascii: bool,
    takes_exponents: bool,
}

impl Spool {
    pub fn columns(&self) -> Vec<Column> {
        self.order.iter().map(|column| self.columns[*column].clone()).collect()
    }

    fn put(&mut self, row: &mut Vec<u8>, column: usize, value: Value<'_>) {
        if let Value::Number(text) = value
            && !self.takes_exponents
            && text.contains(['e', 'E'])
        {
            let spelled =
                text.parse::<f64>().ok().filter(|number| number.is_finite()).map(|number| number.to_string());
            return match spelled.filter(|spelled| spelled.len() <= 30) {
                Some(spelled) => self.put(row, column, Value::Number(&spelled)),
                None => self.put(row, column, Value::Text(text)),
            };
        }
        let text = value.text();
        let summary = &mut self.columns[column];
        if !text.is_empty() {
            let whole = text.find('.').unwrap_or(text.len());
            let mut tag = tag(value);
            if tag == NUMERAL && summary.holds_names && has_significant_last_zero(text) {
                tag = TEXT;
            }
            summary.kinds |= 1 << if tag == NUMERAL { NUMBER } else { tag };
            summary.width = summary.width.max(text.len());
            summary.digits =
                [summary.digits[0].max(whole), summary.digits[1].max(text.len().saturating_sub(whole + 1))];
            self.is_ascii &= text.is_ascii();
            row.extend((column as u32).to_le_bytes());
            row.extend((text.len() as u32).to_le_bytes());
            row.push(tag);
            row.extend_from_slice(text.as_bytes());
        }
    }

    /// Gives each row's values, one for each column, and what the format kept of its shape.
    pub fn replay(&mut self, mut each: impl FnMut(&[Value<'_>], &[u8]) -> Outcome) -> Outcome {
        let mut places = vec![0; self.columns.len()];
        self.order.iter().enumerate().for_each(|(place, column)| places[*column] = place);
        let mut held = self.held.read_back()?;
        let mut row = Vec::new();
        let mut lengths = [[0; 4]; 2];
        for _ in 0..self.rows {
            held.read_exact(lengths.as_flattened_mut())?;
            let [whole, shape] = lengths.map(|bytes| u32::from_le_bytes(bytes) as usize);
            row.resize(whole, 0);
            held.read_exact(&mut row)?;
            let mut values = vec![Value::Null; self.order.len()];
            let mut rest = &row[shape..];
            while let Some(([a, b, c, d, e, f, g, h, tag], after)) =
                rest.split_first_chunk().map(|(head, after)| (*head, after))
            {
                let [column, length] =
                    [[a, b, c, d], [e, f, g, h]].map(|bytes| u32::from_le_bytes(bytes) as usize);
                let text = str::from_utf8(&after[..length]).unwrap_or_default();
                values[places[column]] = match tag {
                    NUMBER => Value::Number(text),
                    BOOLEAN => Value::Boolean(text == "true"),
                    DATE => Value::Date(text),
                    NUMERAL if self.columns[column].kinds == 1 << NUMBER => Value::Number(text),
                    _ => Value::Text(text),
                };
                rest = &after[length..];
            }
            each(&values, &row[..shape])?;
        }
        Ok(())
    }
}

struct Spooler {
    job: Arc<Job>,
    parser: Arc<dyn Parser>,
    table_writer: Box<dyn TableWriter>,
    spool: Spool,
    by_name: HashMap<String, usize>,
    /// The first columns are the results, then the shape, then the shape that did not convert.
    results: usize,
}

pub fn target(source: &Source<'_>, table_writer: Box<dyn TableWriter>) -> Outcome<Target<'static>> {
    let job = &source.job;
    let parser = &source.parser;
    let names = source.names.as_deref();
    let mut fields = job.fields.clone();
    fields.insert(2, job.height_field());
    fields.extend(["wkt", "unconverted_wkt"].map(|name| Field {
        column: ResultColumn::Shape,
        name: name.to_owned(),
        ..job.height_field()
    }));
    let results = fields.len() - 2;
    let columns =
        fields.into_iter().map(|field| Column { field: Some(field), ..Column::default() }).collect();
    let spool = Spool {
        held: Buffered::new()?,
        columns,
        order: Vec::new(),
        rows: 0,
        is_ascii: true,
        takes_exponents: table_writer.takes_exponents(),
    };
    let mut spooler = Spooler {
        job: Arc::clone(job),
        parser: Arc::clone(parser),
        table_writer,
        spool,
        by_name: HashMap::new(),
        results,
    };
    for name in names.unwrap_or_default() {
        spooler.column(name);
    }
    Ok(Target { renderer: None, writer: Box::new(spooler) })
}

impl Spooler {
    fn column(&mut self, name: &str) -> usize {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            self.spool.is_ascii &= name.is_ascii();
            self.spool.columns.push(Column {
                name: name.to_owned(),
                holds_names: labels::holds_names(name),
                ..Column::default()
            });
            *self.by_name.entry(name.to_owned()).or_insert(self.spool.columns.len() - 1)
        })
    }

    fn put_results(&mut self, row: &mut Vec<u8>, batch: &Batch, index: usize) {
        let record = batch.records[index];
        let has_shapes = self.table_writer.has_shapes();
        let is_point =
            matches!(batch.shape(index), None | Some(Geometry::Point(_))) && record.points.range().len() == 1;
        let is_converted = record.kind == Kind::Converted;
        // Columns for x and y have no place for a measure.
        let needs_text = !has_shapes && (!is_point || !batch.measure(record.points.start as usize).is_nan());
        let is_written_as_wkt = if is_converted { needs_text } else { batch.shape(index).is_some() };
        if is_written_as_wkt {
            let text = wkt::text(&self.job, batch, index, is_converted);
            self.spool.put(row, self.results + usize::from(!is_converted), Value::Text(&text));
        }
        if !is_converted {
            return;
        }
        let Some(point) = record.points.range().next() else { return };
        for column in 0..self.results {
            let Some(field) = &self.spool.columns[column].field else { continue };
            let text = match field.column {
                ResultColumn::Coordinate(_) if has_shapes => continue,
                ResultColumn::Height
                    if batch.height(point).is_nan() || has_shapes && batch.shape(index).is_some() =>
                {
                    continue;
                }
                ResultColumn::Height if is_point => self.job.height_text(batch.height(point)),
                result if is_point || result == ResultColumn::Zone => field.text(batch, point),
                _ => continue,
            };
            let value = if field.is_number() { Value::Number(&text) } else { Value::Text(&text) };
            self.spool.put(row, column, value);
        }
    }
}

impl Writer for Spooler {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        let mut row = Vec::new();
        let parser = Arc::clone(&self.parser);
        for (index, record) in batch.records.iter().enumerate().filter(|(_, record)| record.kind.is_row()) {
            row.clear();
            self.table_writer.keep(&self.job, batch, index, &mut row)?;
            let shape = row.len();
            parser.values(batch, record, &mut |name, value| {
                let column = self.column(name);
                self.spool.put(&mut row, column, value);
            });
            if self.by_name.len() > MAX_COLUMNS {
                return RefusalKind::Limit.refuse(format!("the rows have over {MAX_COLUMNS} different properties, the limit for a table; write GeoJSON"));
            }
            self.put_results(&mut row, batch, index);
            self.spool
                .held
                .write_all([row.len(), shape].map(|length| (length as u32).to_le_bytes()).as_flattened())?;
            self.spool.held.write_all(&row)?;
            self.spool.rows += 1;
        }
        Ok(())
    }

    fn finish(&mut self, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        let columns = &mut self.spool.columns;
        let first_input = self.results + 2;
        // With no shape at all, the table still has the columns of a point.
        let is_empty = !self.table_writer.has_shapes()
            && columns[..=self.results].iter().all(|column| column.kinds == 0);
        let mut used: Vec<usize> = (0..first_input)
            .filter(|column| columns[*column].kinds != 0 || is_empty && *column < 2)
            .collect();
        used.sort_by_key(|column| {
            columns[*column].field.as_ref().is_some_and(|field| field.column == ResultColumn::Zone)
        });
        let mut fields: Vec<Field> =
            used.iter().filter_map(|column| columns[*column].field.clone()).collect();
        make_names_unique(&mut fields, &self.by_name.keys().cloned().collect::<Vec<_>>());
        used.iter().zip(fields).for_each(|(column, field)| columns[*column].name = field.name);
        self.spool.order = (first_input..columns.len()).chain(used).collect();
        self.table_writer.write(&mut self.spool, output, reporter)
    }
}
