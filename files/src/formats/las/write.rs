//! Writing a point cloud, and one from another.

use std::io::{self, Read, SeekFrom, Write};
use std::ops::Range;
use std::sync::Arc;

use laz::laszip::{ChunkTable, ChunkTableEntry};
use stateplane::Unit;

use super::bytes::{put, u64_at};
use super::compression::Compression;
use super::header::{self, Header, Record};
use super::read::{Chunk, Chunks, SharedFile};
use super::scaling::Scaling;
use super::system;
use crate::diagnostics::message::{Level, Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::wording;
use crate::engine::batch::{Batch, Note};
use crate::engine::geometry::Bounds;
use crate::engine::job::Job;
use crate::engine::stages::{Target, Writer};
use crate::io::output::{Buffered, Output};
use crate::options::Format;

/// In metres: a degree of latitude, near enough to compare resolutions.
const DEGREE: f64 = 111_700.0;

/// Stops the work at a batch's first point that failed, and says whether there is one.
pub fn stop_at_failure(batch: &mut Batch) -> bool {
    if let Some(Note { record, reason, .. }) = batch.notes.iter().find(|note| note.level == Level::Failure) {
        let text = wording![reason.clone(), "; a point cloud has no empty point, so nothing is written"];
        batch.stop = Some((batch.records[*record].line, RefusalKind::Point.because(text)));
    }
    batch.stop.is_some()
}

/// The parts of a file around its points, which are known only at the end.
pub struct Container {
    pub header: Header,
    pub scaling: Scaling,
    pub compression: Option<Compression>,
    /// Of the integers that were stored.
    pub bounds: Bounds,
    chunks: ChunkTable,
    point_bytes: u64,
}

impl Container {
    /// `chunk_size` is the number of points in each batch but the last, unless that varies.
    pub fn new(
        mut header: Header,
        job: &Job,
        chunk_size: Option<u32>,
        reporter: &mut Reporter<'_>,
    ) -> Outcome<Self> {
        if header.records.iter().any(Record::is_spatial_index) {
            reporter.notice("left out the spatial index (COPC's, or LAStools'), which is false of the new coordinates; build it again if you need one");
        }
        header.records.retain(|record| !record.is_compression() && !record.is_spatial_index());
        system::replace(&mut header, job, reporter)?;
        let compression =
            (job.format == Format::Laz).then(|| Compression::for_writing(&header, chunk_size)).transpose()?;
        header.records.extend(compression.as_ref().map(Compression::record).transpose()?);
        let scaling = header.scaling();
        Ok(Self {
            header,
            scaling,
            compression,
            bounds: Bounds::default(),
            chunks: ChunkTable::default(),
            point_bytes: 0,
        })
    }

    /// Counts bytes that have been written, which hold this many points.
    pub fn add_chunk(&mut self, points: usize, bytes: usize) {
        self.point_bytes += bytes as u64;
        if self.compression.is_some() && points > 0 {
            self.chunks.push(ChunkTableEntry { point_count: points as u64, byte_count: bytes as u64 });
        }
    }

    /// The table that follows compressed points.
    pub fn chunk_table(&self) -> Outcome<Vec<u8>> {
        self.compression.as_ref().map_or(Ok(Vec::new()), |compression| compression.table_bytes(&self.chunks))
    }

    fn extended_records(&self) -> impl Iterator<Item = Range<u64>> {
        self.header.records.iter().filter_map(|record| record.extended.clone())
    }

    /// All that goes before the points, given the length of the chunk table. Its own length never changes.
    pub fn start(&self, table_length: usize) -> Vec<u8> {
        let mut bytes = self.header.bytes.clone();
        let mut count = 0_u32;
        for record in self.header.records.iter().filter(|record| record.extended.is_none()) {
            bytes.extend(record.head.iter().chain(&record.data));
            count += 1;
        }
        bytes.extend(&self.header.padding);
        let points_start = bytes.len() as u32;
        put(&mut bytes, header::POINTS_START, &points_start.to_le_bytes());
        put(&mut bytes, header::RECORD_COUNT, &count.to_le_bytes());
        bytes[header::POINT_FORMAT] = self.header.point_format() as u8;
        if self.compression.is_some() {
            bytes[header::POINT_FORMAT] |= header::COMPRESSED;
            bytes.extend((u64::from(points_start) + 8 + self.point_bytes).to_le_bytes());
        }
        for axis in 0..3 {
            let scale = self.scaling.scales[axis];
            let offset = self.scaling.offsets[axis];
            let ends = if self.bounds.has(axis) {
                self.bounds.0[axis].map(|steps| steps * scale + offset)
            } else {
                [0.0; 2]
            };
            put(&mut bytes, header::SCALES + 8 * axis, &scale.to_le_bytes());
            put(&mut bytes, header::OFFSETS + 8 * axis, &offset.to_le_bytes());
            put(
                &mut bytes,
                header::BOUNDS + 16 * axis,
                [ends[0].max(ends[1]), ends[0].min(ends[1])].map(f64::to_le_bytes).as_flattened(),
            );
        }

        let mut at = bytes.len() as u64 + self.point_bytes + table_length as u64;
        let count = self.extended_records().count() as u32;
        if self.header.minor_version() == 4 {
            put(&mut bytes, header::EXTENDED_START, &(if count > 0 { at } else { 0 }).to_le_bytes());
            put(&mut bytes, header::EXTENDED_COUNT, &count.to_le_bytes());
        }
        for record in self.extended_records() {
            if self.header.minor_version() >= 3
                && u64_at(&self.header.bytes, header::WAVEFORM_START) == record.start
            {
                put(&mut bytes, header::WAVEFORM_START, &at.to_le_bytes());
            }
            at += record.end - record.start;
        }
        bytes
    }
}

/// The box of the converted points, from the first of them and the box that the header claims.
fn converted_extent(job: &Job, header: &Header, first: [f64; 3]) -> Bounds {
    let claimed = header.bounds();
    let scales = header.scaling().scales;
    let is_credible = (0..2).all(|axis| {
        (claimed[axis][0] - scales[axis].abs()..=claimed[axis][1] + scales[axis].abs()).contains(&first[axis])
    });
    let around = |index: u8| {
        let share = |axis: usize, halves: u8| {
            claimed[axis][0] + (claimed[axis][1] - claimed[axis][0]) * f64::from(halves) / 2.0
        };
        [share(0, index / 3), share(1, index % 3)]
    };
    let mut extent = Bounds::default();
    for x_y in (0..if is_credible { 9 } else { 0 }).map(around).chain([[first[0], first[1]]]) {
        if let Ok(point) = job.transform.convert(job.vertex(x_y)) {
            let [a, b] = point.output;
            extent.add(if job.to_degrees { [b, a] } else { [a, b] }, f64::NAN);
        }
    }
    extent
}

/// Scales whose steps on the ground are no longer than the input's, and offsets in the middle of the points.
fn choose_scaling(
    job: &Job,
    header: &Header,
    first: [f64; 3],
    reporter: &mut Reporter<'_>,
) -> Outcome<Scaling> {
    let old = header.scaling();
    let extent = converted_extent(job, header, first);
    let metres = |unit: Option<Unit>, lat: f64| match unit {
        Some(unit) => [unit.convert(1.0, Unit::Metre); 2],
        None => [DEGREE * lat.to_radians().cos().max(0.1), DEGREE],
    };
    let source = metres(job.from().unit(), first[1]);
    let target = metres(job.to().unit(), extent.0[1][0]);
    let resolution = (old.scales[0].abs() * source[0]).min(old.scales[1].abs() * source[1]);
    let mut new = old;
    for axis in (0..2).filter(|axis| extent.has(*axis)) {
        let wanted = if job.from_degrees && job.to_degrees {
            old.scales[axis].abs()
        } else {
            resolution / target[axis]
        };
        if !new.fit(axis, extent.0[axis], wanted) {
            let step = new.scales[axis] * target[axis];
            reporter.warn(format!("the points lie too far apart to keep their resolution of {resolution:.1e} m, so it is {step:.1e} m; split the file into tiles"))?;
        }
    }
    if job.converts_heights {
        let [from, to] = job.height_units();
        let height = from.convert(first[2], to);
        // No point lies further than this from any other in height, nor does a change of datum move one so far.
        let reach = Unit::Metre.convert(200.0, to)
            + from.convert(header.bounds()[2][1] - header.bounds()[2][0], to).abs().min(40_000.0);
        new.fit(2, [-height.abs() - reach, height.abs() + reach], from.convert(old.scales[2].abs(), to));
    }
    Ok(new)
}

/// Puts new coordinates into a batch's points.
struct Renderer {
    job: Arc<Job>,
    scaling: Scaling,
    compression: Option<Compression>,
    point_length: usize,
    waveform_vector: Option<Range<usize>>,
}

impl Renderer {
    /// Stores one axis, and gives the least and the greatest integer. The error is a point that is out of range.
    fn store(&self, points: &mut [u8], axis: usize, values: Option<&[f64]>) -> Result<[f64; 2], usize> {
        let mut least = i32::MAX;
        let mut most = i32::MIN;
        let scaling = self.scaling;
        let mut note = |steps: i32| (least, most) = (least.min(steps), most.max(steps));
        let points = points.chunks_exact_mut(self.point_length);
        if let Some(values) = values {
            for (index, (point, value)) in points.zip(values).enumerate() {
                let (steps, true) = scaling.encode(*value, axis) else { return Err(index) };
                put(point, 4 * axis, &steps.to_le_bytes());
                note(steps);
            }
        } else {
            points.for_each(|point| note(super::bytes::i32_at(point, 4 * axis)));
        }
        Ok([least.into(), most.into()])
    }

    fn render(&self, batch: &mut Batch, chunk: &mut Chunk) {
        if stop_at_failure(batch) || batch.records.is_empty() {
            return;
        }
        let [x, y] =
            [0, 1].map(|axis| Some(&batch.results.output[axis ^ usize::from(self.job.to_degrees)][..]));
        for (axis, values) in
            [x, y, self.job.converts_heights.then_some(&batch.heights[..])].into_iter().enumerate()
        {
            match self.store(&mut batch.text, axis, values) {
                Ok(range) => batch.bounds.0[axis] = range,
                Err(index) => {
                    let why = "it lies too far outside the header's bounds to be stored; repair those with `lasinfo -repair` or `pdal translate`";
                    batch.stop = Some((index as u32, RefusalKind::Damaged.because(why)));
                    return;
                }
            }
        }
        if let Some(vector) = &self.waveform_vector {
            for point in batch.text.chunks_exact_mut(self.point_length) {
                chunk.had_waveform_vector |= point[vector.clone()] != [0; 12];
                point[vector.clone()].fill(0);
            }
        }
        match &self.compression {
            Some(compression) => {
                batch.stop =
                    compression.compress(&batch.text, &mut batch.out).err().map(|refusal| (0, refusal));
            }
            None => std::mem::swap(&mut batch.text, &mut batch.out),
        }
    }
}

struct CloudWriter<'a> {
    container: Container,
    input: SharedFile<'a>,
    is_started: bool,
    /// The points, where the output cannot go back to write the header.
    waiting: Option<Buffered>,
    had_waveform_vector: bool,
}

pub fn target<'a>(
    job: &Arc<Job>,
    header: Header,
    chunks: &Chunks<'_>,
    input: SharedFile<'a>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'a>> {
    let scaling = chunks
        .first_point
        .map_or(Ok(header.scaling()), |first| choose_scaling(job, &header, first, reporter))?;
    let container = Container { scaling, ..Container::new(header, job, chunks.batch_size, reporter)? };
    let renderer = Renderer {
        job: Arc::clone(job),
        scaling,
        compression: container.compression.clone(),
        point_length: container.header.point_length(),
        waveform_vector: container.header.waveform_vector(),
    };
    Ok(Target {
        renderer: Some(Box::new(move |batch| batch.with_state(|batch, chunk| renderer.render(batch, chunk)))),
        writer: Box::new(CloudWriter {
            container,
            input,
            is_started: false,
            waiting: None,
            had_waveform_vector: false,
        }),
    })
}

impl Writer for CloudWriter<'_> {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        if !std::mem::replace(&mut self.is_started, true) {
            if output.as_seekable().is_some() {
                output.write_all(&self.container.start(0))?;
            } else {
                self.waiting = Some(Buffered::new()?);
            }
        }
        self.had_waveform_vector |= batch.state().is_some_and(|chunk: &Chunk| chunk.had_waveform_vector);
        self.container.bounds.include(batch.bounds);
        self.container.add_chunk(batch.records.len(), batch.out.len());
        Ok(self.waiting.as_mut().map_or(output as &mut dyn Write, |waiting| waiting).write_all(&batch.out)?)
    }

    fn finish(&mut self, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        if self.had_waveform_vector {
            reporter.warn("the vectors along the waveforms, X(t), Y(t) and Z(t), are false in the new system, so they are now zero")?;
        }
        let table = self.container.chunk_table()?;
        let start = self.container.start(table.len());
        if let Some(waiting) = &mut self.waiting {
            output.write_all(&start)?;
            waiting.copy_to(output)?;
        }
        output.write_all(&table)?;
        let input = &mut *self.input.borrow_mut();
        for record in self.container.extended_records() {
            input.seek(SeekFrom::Start(record.start))?;
            io::copy(&mut input.by_ref().take(record.end - record.start), output)?;
        }
        if self.waiting.is_none()
            && let Some(file) = output.as_seekable()
        {
            file.rewind()?;
            output.write_all(&start)?;
        }
        Ok(())
    }
}
