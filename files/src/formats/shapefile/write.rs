//! Writing shapes with their index, and a shapefile from a shapefile.

use std::cell::RefCell;
use std::io::{Read, Seek, Write};
use std::rc::Rc;
use std::sync::Arc;

use super::parts::{MAX_PART, Parts};
use super::read::Table;
use super::shape::{POINT, Plan, corners, put_floats};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, FormatState, Kind, Span};
use crate::engine::geometry::Bounds;
use crate::engine::job::Job;
use crate::engine::loss::Content;
use crate::engine::stages::{Target, Writer};
use crate::io::output::{Buffered, Output};

/// The `.shp` and the `.shx`, which wait for the box and the lengths that head them.
pub struct Shapes {
    records: Buffered,
    index: Buffered,
    count: u32,
    length: u64,
    pub bounds: Bounds,
}

impl Shapes {
    pub fn new() -> Outcome<Self> {
        Ok(Self {
            records: Buffered::new()?,
            index: Buffered::new()?,
            count: 0,
            length: 100,
            bounds: Bounds::default(),
        })
    }

    pub fn add(&mut self, shape: &[u8]) -> Outcome {
        let [offset, size] =
            [self.length, shape.len() as u64].map(|bytes| ((bytes / 2) as u32).to_be_bytes());
        (self.count, self.length) = (self.count + 1, self.length + 8 + shape.len() as u64);
        if self.length > MAX_PART {
            return RefusalKind::Limit
                .refuse("the shapes are over 4 GiB, more than a shapefile holds; write GeoJSON");
        }
        self.index.write_all([offset, size].as_flattened())?;
        self.records.write_all([self.count.to_be_bytes(), size].as_flattened())?;
        Ok(self.records.write_all(shape)?)
    }

    /// Writes every part. `measures` is their least and their greatest.
    pub fn finish(
        &mut self,
        (kind, measures): (i32, [f64; 2]),
        parts: &Parts,
        (table, code_page): (&mut dyn Read, Option<&[u8]>),
        output: &mut dyn Output,
    ) -> Outcome {
        let [shapes, index] = [self.length, 100 + 8 * u64::from(self.count)].map(|length| {
            let mut header = [0; 100];
            header[..4].copy_from_slice(&9994_i32.to_be_bytes());
            header[24..36].copy_from_slice(
                [((length / 2) as u32).to_be_bytes(), 1000_i32.to_le_bytes(), kind.to_le_bytes()]
                    .as_flattened(),
            );
            put_floats(&mut header, 36, &[&corners(self.bounds)[..], &measures].concat());
            header
        });
        parts.write(
            output,
            [&mut shapes.chain(self.records.read_back()?), &mut index.chain(self.index.read_back()?), table],
            code_page,
        )
    }
}

/// Where each rendered shape is in its batch's output.
#[derive(Default)]
struct RenderedShapes(Vec<Span>);

impl FormatState for RenderedShapes {
    fn clear(&mut self) {
        self.0.clear();
    }
}

/// Copies each shape with its new numbers.
fn render(job: &Job, batch: &mut Batch, rendered: &mut RenderedShapes) {
    let mut out = std::mem::take(&mut batch.out);
    for index in 0..batch.records.len() {
        let record = batch.records[index];
        let start = out.len();
        let mut bounds = Bounds::default();
        let old = &batch.text[record.text.range()];
        out.extend_from_slice(if record.kind == Kind::Failed { &[0; 4] } else { old });
        if record.kind == Kind::Converted
            && let Some(plan) = Plan::of(old)
        {
            let shape = &mut out[start..];
            let [x, y] = [0, 1]
                .map(|axis| &batch.results.output[axis ^ usize::from(job.to_degrees)][record.points.range()]);
            for ((place, x), y) in shape[plan.points..].as_chunks_mut::<16>().0.iter_mut().zip(x).zip(y) {
                put_floats(place, 0, &[*x, *y]);
                bounds.add([*x, *y], f64::NAN);
            }
            for (point, at) in
                plan.heights.into_iter().flat_map(|at| record.points.range().zip((at..).step_by(8)))
            {
                if !batch.height(point).is_nan() {
                    put_floats(shape, at, &[batch.height(point)]);
                    bounds.add(job.x_y(batch, point), batch.height(point));
                }
            }
            if plan.family != POINT {
                put_floats(shape, 4, &corners(bounds)[..4]);
                plan.heights.inspect(|at| put_floats(shape, at - 16, &corners(bounds)[4..]));
            }
        }
        batch.bounds.include(bounds);
        rendered.0.push(Span::new(start, out.len()));
    }
    batch.out = out;
}

struct ShapefileWriter<'a> {
    shapes: Shapes,
    header: [u8; 100],
    table: Rc<RefCell<Table<'a>>>,
    code_page: Option<Vec<u8>>,
    parts: Parts,
}

pub fn target<'a>(
    job: &Arc<Job>,
    header: [u8; 100],
    table: Rc<RefCell<Table<'a>>>,
    code_page: Option<Vec<u8>>,
    name: Option<&str>,
) -> Outcome<Target<'a>> {
    let writer =
        ShapefileWriter { shapes: Shapes::new()?, header, table, code_page, parts: Parts::new(job, name) };
    let job = Arc::clone(job);
    Ok(Target {
        renderer: Some(Box::new(move |batch| {
            batch.with_state(|batch, rendered| render(&job, batch, rendered));
        })),
        writer: Box::new(writer),
    })
}

impl Writer for ShapefileWriter<'_> {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        self.shapes.bounds.include(batch.bounds);
        batch
            .state::<RenderedShapes>()
            .iter()
            .flat_map(|rendered| &rendered.0)
            .try_for_each(|shape| self.shapes.add(&batch.out[shape.range()]))
    }

    fn holds(&self) -> &'static [Content] {
        &[Content::Heights, Content::Measures, Content::Attributes, Content::Comments]
    }

    /// A shape that failed is null, since the table has no place for it.
    fn keeps_failures(&self) -> bool {
        false
    }

    fn finish(&mut self, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        let mut table = self.table.borrow_mut();
        table.file.rewind()?;
        let code_page = self.code_page.as_deref();
        let kind = super::shape::integer(&self.header, 32).unwrap_or(0);
        let measures = [84, 92].map(|at| super::shape::float(&self.header, at));
        self.shapes.finish((kind, measures), &self.parts, (&mut table.file, code_page), output)
    }
}
