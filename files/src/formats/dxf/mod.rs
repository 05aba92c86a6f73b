//! DXF, for CAD. It is only written.
//!
//! The `dxf` crate holds a whole drawing in memory, and these few entities are simple to stream.

mod entities;
mod sections;

use std::sync::Arc;

use self::entities::Entities;
use crate::diagnostics::message::{Outcome, RefusalKind, counted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::job::Job;
use crate::engine::labels;
use crate::engine::loss::{Content, Found, Unused};
use crate::engine::stages::{Driver, Parser, Reads, Source, Target, Writer};
use crate::io::output::{Buffered, Output};
use crate::options::Format;

pub const DRIVER: Driver = Driver {
    writes: &[(Format::Dxf, "dxf")],
    holds: &[Content::Heights],
    reads: Reads::Nothing,
    reading_options: &[],
    default_output: |_| Format::Dxf,
    create: |source, _, _| create(source),
};

/// What a point's description is called, the likeliest first. The last is a headerless PNEZD file's.
const DESCRIPTIONS: &str =
    "description desc descr code featurecode fielddescription rawdescription note notes column5";

fn create(source: &Source<'_>) -> Outcome<Target<'static>> {
    let job = &source.job;
    let Some(unit) = job.to().unit() else {
        let why =
            format!("a drawing needs feet or metres, and {} is in degrees; name a zone with ", job.to());
        return RefusalKind::Format.refuse(wording![why, option("to")]);
    };
    if job.options.factors {
        return RefusalKind::Options
            .refuse(wording![option("factors"), " is for tables, not a drawing; leave it out"]);
    }
    let writer = Drawing {
        job: Arc::clone(job),
        parser: Arc::clone(&source.parser),
        coordinate_names: source.coordinate_names.clone(),
        entities: Entities::new(unit, job.vertex_style()),
        written: Buffered::new()?,
        unused: Unused::default(),
    };
    Ok(Target { renderer: None, writer: Box::new(writer) })
}

struct Drawing {
    job: Arc<Job>,
    parser: Arc<dyn Parser>,
    coordinate_names: Vec<String>,
    entities: Entities,
    /// The entities wait here, since the header has their extent.
    written: Buffered,
    unused: Unused,
}

impl Drawing {
    /// A record's name and its description. Its other values are noted as unused.
    fn labels(&mut self, batch: &Batch, record: usize) -> [String; 2] {
        let mut values = Vec::new();
        self.parser.values(batch, &batch.records[record], &mut |name, value| {
            if !self.coordinate_names.iter().any(|coordinate| coordinate == name) {
                values.push((name.to_owned(), value.text().to_owned()));
            }
        });
        let description = labels::first_named(&values, DESCRIPTIONS).map(|at| values.remove(at).1);
        let name = labels::name(&values).map(|at| values.remove(at).1);
        values.iter().filter(|(_, text)| !text.is_empty()).for_each(|(name, _)| self.unused.add_field(name));
        [name, description].map(Option::unwrap_or_default)
    }
}

impl Writer for Drawing {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        for (index, record) in batch.records.iter().enumerate() {
            self.unused.blank_rows += u64::from(record.kind == Kind::Blank);
            if record.kind == Kind::Converted
                && let Some((shape, _)) = batch.geometry(index)
            {
                let labels = self.labels(batch, index);
                self.entities.add(&self.job, batch, (&shape, record.points.range()), &labels);
            }
        }
        Ok(self.entities.drain_to(&mut self.written)?)
    }

    fn left_out(&self) -> Vec<Found> {
        self.unused.found()
    }

    fn finish(&mut self, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        let job = &self.job;
        let entities = &self.entities;
        if entities.bounds.has(2) && !job.converts_heights && job.output_height_unit() != entities.unit {
            let why = format!(
                "the drawing is in {}, but its elevations are in {}; give ",
                entities.unit,
                job.output_height_unit()
            );
            reporter.warn(wording![why, option_value("convert-heights", "true")])?;
        }
        if entities.bounds.has(2) && entities.without_height > 0 {
            reporter.warn(format!(
                "CAD has no blank elevation, so {} without one got 0",
                counted(entities.without_height, "point")
            ))?;
        }
        if entities.cut_labels > 0 {
            reporter.warn(format!(
                "{} had to be cut to one line of 250 characters",
                counted(entities.cut_labels, "label")
            ))?;
        }
        reporter.notice(format!(
            "a drawing records its unit but not its coordinate system, which is {}",
            job.output_system()
        ));
        output
            .write_all(sections::opening(entities.unit, entities.bounds, entities.next_handle).as_bytes())?;
        self.written.copy_to(output)?;
        Ok(output.write_all(sections::closing().as_bytes())?)
    }
}
