//! Converting a layer where it lies: its geometries, their envelopes, its extent and its spatial index.

use std::rc::Rc;
use std::sync::Arc;

use rusqlite::params;

use super::arcs::Arc as CircularArc;
use super::database::{Database, identifier};
use super::geometry::{self, Walker};
use super::layers::{self, Layer};
use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind, Record};
use crate::engine::features::Features;
use crate::engine::geometry::Bounds;
use crate::engine::job::Job;
use crate::engine::stages::{Target, Writer};
use crate::io::output::Output;

struct Update {
    database: Rc<Database>,
    job: Arc<Job>,
    table: String,
    srs_id: i32,
    statement: String,
    index_insertion: Option<String>,
    bounds: Bounds,
    /// If this is the last layer, the views that follow it to the new system.
    last: Option<Vec<String>>,
}

pub fn target(
    database: Rc<Database>,
    layer: &Layer,
    job: &Arc<Job>,
    last: Option<Vec<String>>,
) -> Outcome<Target<'static>> {
    let has_index = database.kind_of(&layer.index_name())?.is_some();
    if has_index {
        // Making it anew is far quicker than emptying it.
        let index = identifier(&layer.index_name());
        database.connection.execute_batch(&format!(
            "DROP TABLE {index}; CREATE VIRTUAL TABLE {index} USING rtree(id, minx, maxx, miny, maxy)"
        ))?;
    }
    let writer = Update {
        srs_id: layers::register(&database, &job.output_system())?,
        statement: format!(
            "UPDATE {} SET {} = ?2 WHERE {} = ?1",
            identifier(&layer.table),
            identifier(&layer.geometry_column),
            database.row_id(&layer.table)?
        ),
        index_insertion: has_index.then(|| layer.index_insertion()),
        table: layer.table.clone(),
        job: Arc::clone(job),
        bounds: Bounds::default(),
        database,
        last,
    };
    Ok(Target { renderer: None, writer: Box::new(writer) })
}

impl Update {
    /// A record's geometry with its new coordinates, and its box. One that failed is null.
    fn converted(&self, batch: &Batch, record: &Record) -> Option<(Vec<u8>, Bounds)> {
        let blob = &batch.text[record.text.range()];
        if record.kind == Kind::Failed {
            return None;
        }
        let old = geometry::wkb(blob)?;
        let mut new = old.to_vec();
        let mut bounds = Bounds::default();
        let mut first = record.points.start as usize;
        Walker::walk(old, |sequence| {
            let x_y = |index: usize| self.job.x_y(batch, first + index);
            for index in 0..sequence.count {
                let [x, y] = x_y(index);
                sequence.set(&mut new, index, [x, y, batch.height(first + index)]);
                bounds.add([x, y], f64::NAN);
                if sequence.is_arcs && index >= 2 && index % 2 == 0 {
                    let arc = CircularArc::through([x_y(index - 2), x_y(index - 1), [x, y]]);
                    arc.iter()
                        .flat_map(CircularArc::extremes)
                        .for_each(|extreme| bounds.add(extreme, f64::NAN));
                }
            }
            first += sequence.count;
            first - sequence.count..first
        })?;
        let mut out = Vec::with_capacity(blob.len());
        geometry::write_header(&mut out, self.srs_id, bounds, blob.len() - old.len() > 8);
        out.extend(new);
        Some((out, bounds))
    }
}

impl Writer for Update {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        let connection = &self.database.connection;
        let mut update = connection.prepare_cached(&self.statement)?;
        let mut index =
            self.index_insertion.as_ref().map(|sql| connection.prepare_cached(sql)).transpose()?;
        for (record, id) in
            batch.records.iter().zip(batch.state().iter().flat_map(|features: &&Features| &features.ids))
        {
            let (blob, bounds) = self.converted(batch, record).unzip();
            update.execute(params![id, blob])?;
            if let Some(bounds @ Bounds([[west, east], [south, north], ..])) =
                bounds.filter(|bounds| bounds.has(0))
            {
                self.bounds.include(bounds);
                index
                    .as_mut()
                    .map(|index| index.execute(params![id, west, east, south, north]))
                    .transpose()?;
            }
        }
        Ok(())
    }

    fn keeps_failures(&self) -> bool {
        false
    }

    fn finish(&mut self, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        layers::describe(&self.database, &self.table, self.srs_id, self.bounds)?;
        let Some(views) = &self.last else { return Ok(()) };
        for view in views {
            layers::describe(&self.database, view, self.srs_id, Bounds::default())?;
        }
        self.database.write_to(output)
    }
}
