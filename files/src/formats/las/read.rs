//! Reading points, a chunk at a time.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use laz::laszip::ChunkTableEntry;

use super::compression::{Compression, USUAL_CHUNK};
use super::fields::Fields;
use super::header::{Header, damaged, read_at};
use super::scaling::Scaling;
use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{BATCH_BYTES, Batch, FormatState, Record, Span};
use crate::engine::job::Job;
use crate::engine::stages::{Parser, Reader, Value};
use crate::io::input::{Seekable, check_memory};
use crate::options::Format;

/// The input, which its own writer copies the extended records from.
pub type SharedFile<'a> = Rc<RefCell<Box<dyn Seekable + 'a>>>;

/// What goes with a batch of points.
#[derive(Default)]
pub struct Chunk {
    /// Room for the points, when the batch has them compressed.
    pub spare: Vec<u8>,
    /// Whether any point had a vector along its waveform.
    pub had_waveform_vector: bool,
}

impl FormatState for Chunk {
    fn clear(&mut self) {
        self.had_waveform_vector = false;
    }
}

pub struct Chunks<'a> {
    file: SharedFile<'a>,
    pub compression: Option<Compression>,
    /// The compressed chunks that are left.
    remaining: std::vec::IntoIter<ChunkTableEntry>,
    /// The points in each batch, unless that varies.
    pub batch_size: Option<u32>,
    /// The coordinates of the first point, which is never compressed.
    pub first_point: Option<[f64; 3]>,
    point_length: u64,
    points_left: u64,
    at: u64,
    end: u64,
}

impl<'a> Chunks<'a> {
    pub fn new(file: SharedFile<'a>, header: &Header, output: Format) -> Outcome<Self> {
        let point_length = header.point_length() as u64;
        let room = header.points.end - header.points.start;
        let (compression, at, chunks) = if header.is_compressed() {
            let (compression, start, chunks) = Compression::read(&mut **file.borrow_mut(), header)?;
            (Some(compression), start, chunks)
        } else if room / point_length == header.point_count {
            (None, header.points.start, Vec::new())
        } else {
            return Err(damaged(format_args!(
                "the header claims {} points, but the file holds {}",
                header.point_count,
                room / point_length
            )));
        };
        let mut first = [0; 12];
        let first_point = (header.point_count > 0)
            .then(|| read_at(&mut **file.borrow_mut(), at, &mut first))
            .transpose()?;
        let bytes = if output == Format::Laz { 32 * BATCH_BYTES } else { BATCH_BYTES };
        let batch_size = match &compression {
            Some(_) if chunks.len() == 1 => Some(USUAL_CHUNK.max(chunks[0].point_count as u32)),
            Some(compression) => compression.chunk_size(),
            None => Some(USUAL_CHUNK.min((bytes / header.point_length()) as u32)),
        };
        Ok(Self {
            file,
            compression,
            remaining: chunks.into_iter(),
            batch_size,
            first_point: first_point.map(|()| [0, 1, 2].map(|axis| header.scaling().decode(&first, axis))),
            point_length,
            points_left: header.point_count,
            at,
            end: header.points.end,
        })
    }
}

impl Reader for Chunks<'_> {
    fn read(&mut self, batch: &mut Batch, _: &mut Reporter<'_>) -> Outcome<bool> {
        let ChunkTableEntry { point_count, byte_count } = self.remaining.next().unwrap_or_else(|| {
            let point_count = self.points_left.min(self.batch_size.unwrap_or(0).into());
            ChunkTableEntry { point_count, byte_count: point_count * self.point_length }
        });
        if point_count > 2 * u64::from(USUAL_CHUNK) || point_count * self.point_length > 16 << 20 {
            check_memory((point_count * self.point_length) as usize, point_count as usize)?;
        }
        batch.text.resize(byte_count as usize, 0);
        read_at(&mut **self.file.borrow_mut(), self.at, &mut batch.text)?;
        (batch.lines, self.at, self.points_left) =
            (point_count, self.at + byte_count, self.points_left - point_count);
        Ok(self.points_left > 0)
    }

    fn progress(&self) -> (u64, Option<u64>) {
        (self.at, Some(self.end))
    }
}

pub struct Points {
    job: Arc<Job>,
    compression: Option<Compression>,
    scaling: Scaling,
    point_length: usize,
    fields: Fields,
}

impl Points {
    pub fn new(job: Arc<Job>, header: &Header, chunks: &Chunks<'_>, fields: Fields) -> Self {
        Self {
            job,
            compression: chunks.compression.clone(),
            scaling: header.scaling(),
            point_length: header.point_length(),
            fields,
        }
    }
}

impl Parser for Points {
    fn parse(&self, batch: &mut Batch) {
        let count = batch.lines as usize;
        let length = self.point_length;
        let scaling = self.scaling;
        if count > 0
            && let Some(compression) = self.compression.as_ref()
        {
            let decompressed = batch.with_state(|batch, chunk: &mut Chunk| {
                chunk.spare.resize(count * length, 0);
                std::mem::swap(&mut batch.text, &mut chunk.spare);
                compression.decompress(&chunk.spare, &mut batch.text)
            });
            if decompressed.is_none() {
                batch.stop = Some((
                    0,
                    damaged("the compressed chunk that starts here does not hold the points that it should"),
                ));
                return;
            }
        }
        batch.text.truncate(count * length);
        let points = || batch.text.chunks_exact(length);
        let vertex = |point: &[u8]| self.job.vertex([scaling.decode(point, 0), scaling.decode(point, 1)]);
        batch.points[0].extend(points().map(|point| vertex(point)[0]));
        batch.points[1].extend(points().map(|point| vertex(point)[1]));
        // Dividing by a power of ten gives the decimal that was meant, where multiplying by its inverse may not.
        let per_unit = scaling.scales[2].recip();
        let offset = scaling.offsets[2];
        let per_unit =
            if (per_unit - per_unit.round()).abs() < 1e-9 * per_unit { per_unit.round() } else { per_unit };
        batch.heights.extend(
            points().map(|point| (f64::from(super::bytes::i32_at(point, 8)) + offset * per_unit) / per_unit),
        );
        batch.records.extend((0..count).map(|index| Record {
            line: index as u32,
            points: Span::new(index, index + 1),
            ..Record::default()
        }));
    }

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        // The writer of a point cloud takes the batch's bytes, so a preview of that has only the coordinates.
        if let Some(point) = batch.text.chunks_exact(self.point_length).nth(record.line as usize) {
            self.fields.values(point, each);
        }
    }
}
