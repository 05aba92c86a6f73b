//! A point cloud from another format's points. They wait until their extent is known, which settles the scales.

use std::io::{Read, Write};
use std::sync::Arc;

use super::bytes::{f64_at, put};
use super::compression::USUAL_CHUNK;
use super::header::{self, FORMAT_LENGTHS, Header};
use super::write::{Container, stop_at_failure};
use crate::diagnostics::message::{Outcome, RefusalKind, counted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::geometry::{Bounds, Geometry};
use crate::engine::job::Job;
use crate::engine::loss::{Found, Unused};
use crate::engine::stages::{Parser, Source, Target, Writer};
use crate::io::output::{Buffered, Output};

const POINT_FORMAT: usize = 6;
const POINT_LENGTH: usize = FORMAT_LENGTHS[POINT_FORMAT];

/// The steps that are aimed for, in a length's unit and in degrees.
const LENGTH_STEP: f64 = 1e-4;
const DEGREE_STEP: f64 = 1e-9;

struct NewCloud {
    job: Arc<Job>,
    parser: Arc<dyn Parser>,
    coordinate_names: Vec<String>,
    /// Each point's x, y and z.
    coordinates: Buffered,
    count: u64,
    extent: Bounds,
    without_height: u64,
    unused: Unused,
}

pub fn target(source: &Source<'_>) -> Outcome<Target<'static>> {
    if source.job.options.factors {
        return RefusalKind::Options
            .refuse(wording![option("factors"), " is for tables, not a point cloud; leave it out"]);
    }
    let writer = NewCloud {
        job: Arc::clone(&source.job),
        parser: Arc::clone(&source.parser),
        coordinate_names: source.coordinate_names.clone(),
        coordinates: Buffered::new()?,
        count: 0,
        extent: Bounds::default(),
        without_height: 0,
        unused: Unused::default(),
    };
    Ok(Target { renderer: Some(Box::new(|batch| _ = stop_at_failure(batch))), writer: Box::new(writer) })
}

/// A header of version 1.4, for points that are each the only return of a pulse.
fn new_header(point_count: u64) -> Header {
    let mut bytes = vec![0; header::SIZE_OF_1_4];
    put(&mut bytes, 0, b"LASF");
    put(&mut bytes, header::VERSION, b"\x01\x04REPROJECTION");
    put(&mut bytes, header::SOFTWARE, b"stateplane");
    put(&mut bytes, header::HEADER_SIZE, &(header::SIZE_OF_1_4 as u16).to_le_bytes());
    put(&mut bytes, header::POINT_FORMAT, &[POINT_FORMAT as u8, POINT_LENGTH as u8]);
    put(&mut bytes, header::POINT_COUNT, &point_count.to_le_bytes());
    put(&mut bytes, header::COUNTS_BY_RETURN, &point_count.to_le_bytes());
    Header { bytes, records: Vec::new(), padding: Vec::new(), point_count, points: 0..0 }
}

impl Writer for NewCloud {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        if let Some((_, shape)) = batch
            .shapes
            .iter()
            .find(|(_, shape)| !matches!(shape, Geometry::Point(_) | Geometry::MultiPoint(_)))
        {
            return RefusalKind::Format.refuse(format!(
                "a point cloud holds only points, and the input has a {}; write a GeoPackage",
                shape.name()
            ));
        }
        for record in batch.records.iter().filter(|record| record.kind.is_row()) {
            self.unused.blank_rows += u64::from(record.kind == Kind::Blank);
            self.parser.values(batch, record, &mut |name, value| {
                if !value.text().is_empty()
                    && !self.coordinate_names.iter().any(|coordinate| coordinate == name)
                {
                    self.unused.add_field(name);
                }
            });
            for point in record.points.range().filter(|_| record.kind == Kind::Converted) {
                let [x, y] = self.job.x_y(batch, point);
                let height = batch.height(point);
                let z = if height.is_nan() { 0.0 } else { height };
                self.coordinates.write_all([x, y, z].map(f64::to_le_bytes).as_flattened())?;
                self.extent.add([x, y], z);
                self.count += 1;
                self.without_height += u64::from(height.is_nan());
            }
        }
        Ok(())
    }

    fn left_out(&self) -> Vec<Found> {
        self.unused.found()
    }

    fn finish(&mut self, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        if self.without_height > 0 {
            reporter.warn(format!(
                "a point cloud has a height for every point, so the {} without one got 0",
                counted(self.without_height, "point")
            ))?;
        }
        let mut container = Container::new(new_header(self.count), &self.job, Some(USUAL_CHUNK), reporter)?;
        for axis in 0..3 {
            let finest = if self.job.to_degrees && axis < 2 { DEGREE_STEP } else { LENGTH_STEP };
            let range = if self.extent.has(axis) { self.extent.0[axis] } else { [0.0; 2] };
            let steps = (0..12).map(|power| finest * 10_f64.powi(power));
            if steps.into_iter().position(|step| container.scaling.fit(axis, range, step)) != Some(0) {
                reporter.notice(format!(
                    "the points lie so far apart that {} is stored in steps of {}",
                    ["x", "y", "z"][axis],
                    container.scaling.scales[axis]
                ));
            }
        }
        let mut coordinates = self.coordinates.read_back()?;
        let mut stored = Buffered::new()?;
        let mut left = self.count;
        let mut triple = [0; 24];
        while left > 0 {
            let count = left.min(USUAL_CHUNK.into()) as usize;
            let mut points = vec![0; count * POINT_LENGTH];
            for point in points.chunks_exact_mut(POINT_LENGTH) {
                coordinates.read_exact(&mut triple)?;
                let steps = [0, 1, 2].map(|axis| container.scaling.encode(f64_at(&triple, 8 * axis), axis).0);
                put(point, 0, steps.map(i32::to_le_bytes).as_flattened());
                // The first return of one.
                point[14] = 0x11;
                container.bounds.add([steps[0].into(), steps[1].into()], steps[2].into());
            }
            if let Some(compression) = &container.compression {
                compression.compress(&std::mem::take(&mut points), &mut points)?;
            }
            stored.write_all(&points)?;
            container.add_chunk(count, points.len());
            left -= count as u64;
        }
        let table = container.chunk_table()?;
        output.write_all(&container.start(table.len()))?;
        stored.copy_to(output)?;
        Ok(output.write_all(&table)?)
    }
}
