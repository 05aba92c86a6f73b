//! Reading shapes beside their rows.

use std::cell::RefCell;
use std::io::{BufReader, Read};
use std::rc::Rc;
use std::sync::Arc;

use super::dbf::{self, Fields};
use super::shape::{self, LINE, MULTIPOINT, NO_MEASURE, POINT, Plan, float};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, counted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{BATCH_BYTES, Batch, Kind, Record, Span};
use crate::engine::geometry::Geometry;
use crate::engine::job::Job;
use crate::engine::stages::{Parser, Reader, Value};
use crate::io::input::{Seekable, check_memory, length};

const MAX_SHAPE: u64 = 256 << 20;

type File<'a> = BufReader<Box<dyn Seekable + 'a>>;

/// The `.dbf`, which a shapefile's own writer copies once it has been read.
pub struct Table<'a> {
    pub file: File<'a>,
}

pub struct Records<'a> {
    pub header: [u8; 100],
    /// The fields, while their text is decoded and has given no reason for doubt.
    pub decoded: Option<Fields>,
    shapes: File<'a>,
    /// An editor may leave gaps between the shapes, or move them, and then only the index finds them.
    index: Option<File<'a>>,
    table: Rc<RefCell<Table<'a>>>,
    rows: u64,
    row_length: usize,
    done: u64,
    at: u64,
    end: u64,
}

fn damaged(what: &str) -> Refusal {
    RefusalKind::Damaged.because(format!("{what}; the shapefile is cut short or damaged, so get it again"))
}

/// Lengths and offsets are counted in pairs of bytes.
fn bytes_at(header: &[u8], at: usize) -> u64 {
    header[at..].first_chunk().map_or(0, |words| 2 * u64::from(u32::from_be_bytes(*words)))
}

fn uneven(rows: u64, shapes: &str) -> Refusal {
    RefusalKind::Damaged.because(format!(
        "the .dbf has {}, but there are {shapes}; the parts are of different shapefiles, or one is cut short",
        counted(rows, "row")
    ))
}

impl<'a> Records<'a> {
    pub fn new(
        mut shapes: Box<dyn Seekable + 'a>,
        index: Option<Box<dyn Seekable + 'a>>,
        table: Rc<RefCell<Table<'a>>>,
        fields: &Fields,
    ) -> Outcome<Self> {
        let size = length(&mut shapes)?;
        let mut header = [0; 100];
        shapes.read_exact(&mut header).map_err(|_| damaged("the .shp has no header"))?;
        let end = bytes_at(&header, 24);
        let kind = shape::integer(&header, 32).unwrap_or(-1);
        if kind == 31 {
            return RefusalKind::Format.refuse("the shapefile has multipatches, which are not read; make polygons of them with `ogr2ogr out.geojson FILE`");
        }
        if !(100..=size).contains(&end)
            || !shape::is_known(kind)
            || !header.starts_with(&9994_i32.to_be_bytes())
        {
            return Err(damaged(&format!(
                "the .shp has {size} bytes, and its header claims {end} of shapes of type {kind}"
            )));
        }
        let mut index = index.map(BufReader::new);
        if let Some(index) = &mut index {
            let count =
                length(index.get_mut())?.checked_sub(100).ok_or_else(|| damaged("the .shx has no header"))?
                    / 8;
            index.read_exact(&mut [0; 100]).map_err(|_| damaged("the .shx has no header"))?;
            if count != fields.rows {
                return Err(uneven(fields.rows, &format!("{} in the .shx", counted(count, "shape"))));
            }
        }
        let shapes = BufReader::with_capacity(1 << 16, shapes);
        Ok(Self {
            header,
            decoded: None,
            shapes,
            index,
            table,
            rows: fields.rows,
            row_length: fields.row_length,
            done: 0,
            at: 100,
            end,
        })
    }

    fn next(&mut self, batch: &mut Batch) -> Outcome {
        let mut head = [0; 8];
        let cut = |_| damaged("the .shp ends inside a shape");
        if let Some(index) = &mut self.index {
            index.read_exact(&mut head).map_err(cut)?;
            let offset = Some(bytes_at(&head, 0))
                .filter(|offset| (100..self.end).contains(offset))
                .ok_or_else(|| damaged("the .shx points outside the .shp"))?;
            self.shapes
                .seek_relative(offset as i64 - std::mem::replace(&mut self.at, offset) as i64)
                .map_err(cut)?;
        } else if self.at >= self.end {
            return Err(uneven(self.rows, &format!("only {}", counted(self.done, "shape"))));
        }
        self.shapes.read_exact(&mut head).map_err(cut)?;
        let size = bytes_at(&head, 4);
        self.at += 8 + size;
        if self.at > self.end {
            return Err(damaged("the .shp ends inside a shape"));
        }
        if size > MAX_SHAPE {
            return RefusalKind::Limit
                .refuse("a single shape is over 256 MiB, the limit; split it into smaller ones");
        }
        let start = batch.text.len();
        let middle = batch.text.len() + size as usize;
        if middle > 32 * BATCH_BYTES {
            check_memory(middle, middle / 16)?;
        }
        batch.text.resize(middle + self.row_length, 0);
        self.shapes.read_exact(&mut batch.text[start..middle]).map_err(cut)?;
        let mut table = self.table.borrow_mut();
        table.file.read_exact(&mut batch.text[middle..]).map_err(|_| dbf::damaged("ends inside a row"))?;

        // A record's row follows its shape.
        batch.records.push(Record {
            line: batch.records.len() as u32,
            text: Span::new(start, middle),
            ..Record::default()
        });
        Ok(())
    }
}

impl Reader for Records<'_> {
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        while self.done < self.rows && batch.text.len() < BATCH_BYTES {
            self.next(batch).map_err(|refusal| refusal.at("record", self.done + 1))?;
            self.done += 1;
            let row = &batch.text[batch.text.len() - self.row_length..];
            if let Some(doubt) = self
                .decoded
                .as_ref()
                .filter(|_| !row.is_ascii())
                .and_then(|fields| fields.encoding_warning(row))
            {
                self.decoded = None;
                reporter.warn(wording![
                    doubt,
                    ", so it may come out wrong; ",
                    option("encoding"),
                    " names the right encoding"
                ])?;
            }
        }
        batch.lines = batch.records.len() as u64;
        if self.done == self.rows && self.index.is_none() && self.at < self.end {
            return Err(uneven(self.rows, "more shapes"));
        }
        Ok(self.done < self.rows)
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (self.at, Some(self.end))
    }
}

pub struct Shapes {
    pub job: Arc<Job>,
    pub fields: Fields,
    pub wants_geometry: bool,
}

impl Shapes {
    /// Adds a shape's points, and says whether its bytes are sound.
    fn add(&self, bytes: &[u8], index: usize, batch: &mut Batch) -> Option<()> {
        let plan = Plan::of(bytes)?;
        let first = batch.len();
        let runs = if plan.family == 0 { Vec::new() } else { plan.runs(bytes, first)? };
        let pairs = bytes[plan.points..].as_chunks::<16>().0[..plan.count].iter();
        let vertices = pairs.map(|pair| self.job.vertex([float(pair, 0), float(pair, 8)]));
        if plan.heights.or(plan.measures).is_none() {
            batch.points[0].extend(vertices.clone().map(|[first, _]| first));
            batch.points[1].extend(vertices.map(|[_, second]| second));
        } else {
            for (point, vertex) in vertices.enumerate() {
                batch.push(vertex);
                let [height, measure] = [plan.heights, plan.measures]
                    .map(|start| start.map_or(f64::NAN, |start| float(bytes, start + 8 * point)));
                let [height, measure] = [height, measure]
                    .map(|value| if value > NO_MEASURE && value.is_finite() { value } else { f64::NAN });
                batch.add_height(height, measure);
            }
        }
        let all = first..batch.len();
        let is_geographic = self.job.from_degrees;
        let x_y = |point: usize| [0, 1].map(|axis| batch.points[axis ^ usize::from(is_geographic)][point]);
        let shape = match plan.family {
            _ if !self.wants_geometry || all.is_empty() => return Some(()),
            POINT => Geometry::Point(all),
            MULTIPOINT => Geometry::MultiPoint(all),
            LINE if runs.len() == 1 => Geometry::Line(all),
            LINE => Geometry::MultiLine(runs),
            _ => super::rings::polygons(runs, is_geographic, x_y),
        };
        batch.shapes.push((index, shape));
        Some(())
    }
}

impl Parser for Shapes {
    fn parse(&self, batch: &mut Batch) {
        let text = std::mem::take(&mut batch.text);
        for index in 0..batch.records.len() {
            let span = batch.records[index].text;
            let first = batch.len();
            // A row that is marked as deleted is no feature, but in a shapefile it keeps its place.
            let is_deleted = text[span.end as usize] == b'*'
                && !matches!(self.job.format, crate::Format::Shapefile | crate::Format::ZippedShapefile);
            if !is_deleted && self.add(&text[span.range()], index, batch).is_none() {
                batch.stop.get_or_insert((
                    index as u32,
                    damaged("the shape's type, parts or points are not as it claims"),
                ));
            }
            let kind = if is_deleted {
                Kind::Comment
            } else if batch.len() == first {
                Kind::Blank
            } else {
                Kind::Converted
            };
            (batch.records[index].kind, batch.records[index].points) = (kind, Span::new(first, batch.len()));
        }
        batch.text = text;
    }

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        self.fields.values(&batch.text[record.text.end as usize..], each);
    }
}
