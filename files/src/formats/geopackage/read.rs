//! Reading a layer's rows, a batch at a time.

use std::fmt::Write;
use std::rc::Rc;
use std::sync::Arc;

use rusqlite::types::ValueRef;

use super::arcs::Arc as CircularArc;
use super::database::{Database, identifier};
use super::geometry::{self, Sequence, Walker};
use super::layers::Layer;
use crate::diagnostics::message::{Outcome, RefusalKind, counted, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Span};
use crate::engine::features::{self, BOOLEAN, Features, NULL, NUMBER, TEXT, ValueKind};
use crate::engine::geometry::{Geometry, Run};
use crate::engine::job::Job;
use crate::engine::stages::{Reader, Value};
use crate::io::input::check_memory;

/// The most bytes in one value, and the most vertices that one feature's arcs may become.
const MAX_VALUE: usize = 256 << 20;
const MAX_VERTICES: usize = 4 << 20;

const DATE: ValueKind = |text| Value::Date(text);

pub struct Rows {
    database: Rc<Database>,
    job: Arc<Job>,
    /// It selects the row's id, its geometry, and then `columns`, from one id onward.
    query: String,
    /// The name and the declared type of each attribute that is read.
    columns: Vec<(String, String)>,
    /// Whether the output is this GeoPackage, which keeps arcs as they are.
    keeps_format: bool,
    next_id: Option<i64>,
    done: u64,
    with_arcs: u64,
    has_blobs: bool,
}

fn is_date(text: &str) -> bool {
    let fits =
        |(at, byte): (usize, u8)| if matches!(at, 4 | 7) { byte == b'-' } else { byte.is_ascii_digit() };
    text.len() >= 10 && text.bytes().take(10).enumerate().all(fits)
}

/// A value's text and kind, given its column's declared type.
fn text_of(value: ValueRef<'_>, declared: &str) -> (String, ValueKind) {
    match value {
        ValueRef::Null => (String::new(), NULL),
        ValueRef::Integer(number) => (
            number.to_string(),
            if declared == "BOOLEAN" && matches!(number, 0 | 1) { BOOLEAN } else { NUMBER },
        ),
        ValueRef::Real(number) => (format!("{number:?}"), if number.is_finite() { NUMBER } else { TEXT }),
        ValueRef::Text(bytes) => {
            let mut text = Vec::new();
            crate::io::decode::utf8_or_windows(bytes, &mut text);
            let text = String::from_utf8_lossy(&text).into_owned();
            let kind = if declared.starts_with("DATE") && is_date(&text) { DATE } else { TEXT };
            (text, kind)
        }
        ValueRef::Blob(bytes) => {
            let mut text = String::new();
            for byte in bytes {
                _ = write!(text, "{byte:02x}");
            }
            (text, TEXT)
        }
    }
}

impl Rows {
    pub fn new(database: Rc<Database>, layer: &Layer, job: Arc<Job>, keeps_format: bool) -> Outcome<Self> {
        let mut columns = database.columns(&layer.table)?;
        let Some(geometry) =
            columns.iter().position(|(name, _)| name.eq_ignore_ascii_case(&layer.geometry_column))
        else {
            let table = quoted(&layer.table);
            let column = quoted(&layer.geometry_column);
            return RefusalKind::Damaged.refuse(format!(
                "the GeoPackage has no table {table} with a column {column}; export it again"
            ));
        };
        columns.remove(geometry);
        if keeps_format && job.options.preview == 0 {
            columns.clear();
        }
        let selected: Vec<String> = [&layer.geometry_column]
            .into_iter()
            .chain(columns.iter().map(|(name, _)| name))
            .map(|name| identifier(name))
            .collect();
        let id = database.row_id(&layer.table)?;
        let query = format!(
            "SELECT {id}, {} FROM {} WHERE {id} >= ?1 ORDER BY {id}",
            selected.join(", "),
            identifier(&layer.table)
        );
        Ok(Self {
            database,
            job,
            query,
            columns,
            keeps_format,
            next_id: Some(i64::MIN),
            done: 0,
            with_arcs: 0,
            has_blobs: false,
        })
    }

    pub fn names(&self) -> Vec<String> {
        self.columns.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Adds a sequence's points. For another format, its arcs become short segments.
    fn add_sequence(&self, wkb: &[u8], sequence: Sequence, batch: &mut Batch) -> Run {
        let first = batch.len();
        let add = |batch: &mut Batch, [x, y, height, measure]: [f64; 4]| {
            batch.push(self.job.vertex([x, y]));
            batch.add_height(height, measure);
        };
        let mut index = 0;
        while index < sequence.count {
            let start = sequence.vertex(wkb, index);
            add(batch, start);
            index += 1;
            if sequence.is_arcs
                && !self.keeps_format
                && index % 2 == 1
                && index + 1 < sequence.count
                && batch.len() < MAX_VERTICES
            {
                let three = [start, sequence.vertex(wkb, index), sequence.vertex(wkb, index + 1)];
                let Some(arc) = CircularArc::through(three.map(|[x, y, ..]| [x, y])) else { continue };
                for (share, [x, y]) in arc.inner_points() {
                    let [height, measure] =
                        [2, 3].map(|axis| start[axis] + share * (three[2][axis] - start[axis]));
                    add(batch, [x, y, height, measure]);
                }
                index += 1;
            }
        }
        first..batch.len()
    }

    fn add_geometry(&mut self, value: ValueRef<'_>, batch: &mut Batch) -> Result<Option<Geometry>, String> {
        let unreadable = || {
            "the geometry is damaged, or of a type that is not in the standard; repair it in QGIS".to_owned()
        };
        let wkb = match value {
            ValueRef::Null => return Ok(None),
            ValueRef::Blob(blob) => geometry::wkb(blob).ok_or_else(unreadable)?,
            _ => return Err(unreadable()),
        };
        let mut has_arcs = false;
        let shape = Walker::walk(wkb, |sequence| {
            has_arcs |= sequence.is_arcs;
            self.add_sequence(wkb, sequence, batch)
        });
        if has_arcs && !self.keeps_format && batch.len() >= MAX_VERTICES {
            return Err(format!(
                "its arcs would take over {MAX_VERTICES} vertices, the limit; write a GeoPackage"
            ));
        }
        self.with_arcs += u64::from(has_arcs);
        shape.map(Some).ok_or_else(unreadable)
    }

    fn add_row(&mut self, row: &rusqlite::Row<'_>, batch: &mut Batch, features: &mut Features) -> Outcome {
        let values =
            (1..2 + self.columns.len()).map(|column| row.get_ref(column)).collect::<Result<Vec<_>, _>>()?;
        let bytes: usize = values.iter().map(|value| value.as_bytes().map_or(0, <[u8]>::len)).sum();
        if bytes > MAX_VALUE {
            return Err(RefusalKind::Limit
                .because("it is over 256 MiB, the limit; split it into smaller ones")
                .at("feature", self.done + 1));
        } else if bytes > 4 << 20 {
            check_memory(bytes, bytes / 16)?;
        }
        for ((name, declared), value) in self.columns.iter().zip(&values[1..]) {
            let (text, kind) = text_of(*value, declared);
            features.add_value(batch, name, &text, kind);
            self.has_blobs |= matches!(value, ValueRef::Blob(_));
        }
        let shape = self.add_geometry(values[0], batch);
        features::end_record(batch, shape);
        if let (true, Some(record), ValueRef::Blob(blob)) =
            (self.keeps_format, batch.records.last_mut(), values[0])
        {
            record.text = Span::new(batch.text.len(), batch.text.len() + blob.len());
            batch.text.extend_from_slice(blob);
        }
        Ok(())
    }
}

impl Reader for Rows {
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        let database = Rc::clone(&self.database);
        let mut query = database.connection.prepare_cached(&self.query)?;
        let mut rows = query.query([self.next_id])?;
        let has_more = batch.with_state(|batch, features: &mut Features| -> Outcome<bool> {
            while !features::is_full(batch) {
                let Some(row) = rows.next()? else { return Ok(false) };
                let id: i64 = row.get(0)?;
                // In a damaged table the ids may run in a circle.
                if self.next_id.is_none_or(|least| id < least) {
                    return RefusalKind::Damaged
                        .refuse("the GeoPackage's rows are out of order, so it is damaged; export it again");
                }
                self.add_row(row, batch, features)?;
                features.ids.push(id);
                (self.next_id, self.done) = (id.checked_add(1), self.done + 1);
            }
            Ok(true)
        })?;
        if !has_more
            && self.keeps_format
            && self.with_arcs > 0
            && self.job.from_degrees != self.job.to_degrees
        {
            reporter.warn(format!(
                "a circle in degrees is an ellipse on the ground, so the arcs of {} change shape between their points; \
                 another format turns them into segments, which keep it",
                counted(self.with_arcs, "feature")
            ))?;
        }
        if !has_more && !self.keeps_format {
            if self.with_arcs > 0 {
                reporter.warn(format!(
                    "the circular arcs of {} became segments of one degree; a GeoPackage keeps them",
                    counted(self.with_arcs, "feature")
                ))?;
            }
            if self.has_blobs {
                reporter.notice("binary values are written as hexadecimal text");
            }
        }
        Ok(has_more)
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (self.done, None)
    }
}
