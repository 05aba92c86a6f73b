//! LAZ's chunks. Every count is checked before the `laz` crate sees it, since that allocates what a file claims.

use std::io::{BufReader, Cursor, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};

use laz::laszip::{ChunkTable, ChunkTableEntry};
use laz::record::{
    LayeredPointRecordCompressor, LayeredPointRecordDecompressor, RecordCompressor, RecordDecompressor,
    SequentialPointRecordCompressor, SequentialPointRecordDecompressor,
};
use laz::{LazItemRecordBuilder, LazItemType, LazVlr, LazVlrBuilder};

use super::bytes::{u16_at, u32_at, u64_at};
use super::header::{FORMAT_LENGTHS, Header, Record, damaged, read_at};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::io::input::{Seekable, length};

/// The points in a chunk, as other programs write them.
pub const USUAL_CHUNK: u32 = 50_000;
const MAX_CHUNK_POINTS: u64 = 1 << 21;
const MAX_CHUNK_BYTES: u64 = 256 << 20;
const MAX_CHUNKS: u64 = 1 << 22;
/// Where the record of compression lists its items, each as a type, a size and a version.
const ITEMS_START: usize = 34;

#[derive(Clone)]
pub struct Compression {
    vlr: LazVlr,
    point_length: usize,
    /// Whether each field is a layer of its own, as from point format 6.
    is_layered: bool,
}

fn items(header: &Header) -> Outcome<Vec<laz::LazItem>> {
    let extra_bytes = header.point_length() - FORMAT_LENGTHS[header.point_format()];
    LazItemRecordBuilder::default_for_point_format_id(header.point_format() as u8, extra_bytes as u16)
        .map_err(damaged)
}

impl Compression {
    fn new(vlr: LazVlr, header: &Header) -> Self {
        Self { vlr, point_length: header.point_length(), is_layered: header.point_format() >= 6 }
    }

    /// For writing a header's points in chunks of this size, or of any.
    pub fn for_writing(header: &Header, chunk_size: Option<u32>) -> Outcome<Self> {
        let builder = LazVlrBuilder::new(items(header)?);
        let builder = match chunk_size {
            Some(size) => builder.with_fixed_chunk_size(size),
            None => builder.with_variable_chunk_size(),
        };
        let mut record = Vec::new();
        builder.build().write_to(&mut record)?;
        // LASzip reads only version 1 of this item. The crate calls the same coding version 2.
        for item in record[ITEMS_START..].as_chunks_mut::<6>().0 {
            if u16_at(item, 0) == u16::from(LazItemType::WavePacket13) {
                item[4..].copy_from_slice(&1_u16.to_le_bytes());
            }
        }
        Ok(Self::new(LazVlr::from_buffer(&record).map_err(damaged)?, header))
    }

    /// The compression that a file declares, and its chunks. The first starts at the byte that is given.
    pub fn read(file: &mut dyn Seekable, header: &Header) -> Outcome<(Self, u64, Vec<ChunkTableEntry>)> {
        const UNCHUNKED: u16 = 1;
        let record = header.records.iter().find(|record| record.is_compression());
        let record = record.ok_or_else(|| damaged("the points are compressed, but no record says how"))?;
        let vlr = LazVlr::from_buffer(&record.data).map_err(damaged)?;
        let layout = |items: &[laz::LazItem]| {
            items.iter().map(|item| (u16::from(item.item_type()), item.size())).collect::<Vec<_>>()
        };
        if layout(vlr.items()) != layout(&items(header)?)
            || vlr.chunk_size() == 0 && u16_at(&record.data, 0) != UNCHUNKED
        {
            return Err(damaged("the record of compression does not fit the point format"));
        }
        let compression = Self::new(vlr, header);
        let room = header.points.end - header.points.start;
        let (start, chunks) = match u16_at(&record.data, 0) {
            _ if header.point_count == 0 && room <= 24 => (header.points.start, Vec::new()),
            UNCHUNKED => (
                header.points.start,
                vec![ChunkTableEntry { point_count: header.point_count, byte_count: room }],
            ),
            _ => (header.points.start + 8, compression.read_chunk_table(file, header)?),
        };
        let size = |chunk: &ChunkTableEntry| {
            chunk.byte_count.max(chunk.point_count.saturating_mul(header.point_length() as u64))
        };
        if let Some(chunk) =
            chunks.iter().find(|chunk| chunk.point_count > MAX_CHUNK_POINTS || size(chunk) > MAX_CHUNK_BYTES)
        {
            return RefusalKind::Limit.refuse(format!(
                "a compressed chunk has {} points, past the limit of {MAX_CHUNK_POINTS} and 256 MiB; compress it again with laszip or PDAL",
                chunk.point_count
            ));
        }
        Ok((compression, start, chunks))
    }

    fn read_chunk_table(&self, file: &mut dyn Seekable, header: &Header) -> Outcome<Vec<ChunkTableEntry>> {
        let first = header.points.start + 8;
        let mut word = [0; 8];
        read_at(file, header.points.start, &mut word)?;
        // A writer that could not go back puts the table's place at the very end.
        if word == [0xff; 8] {
            let last = length(file)? - 8;
            read_at(file, last, &mut word)?;
        }
        let start = u64_at(&word, 0);
        if !(first..header.points.end).contains(&start) {
            return Err(damaged("the table of compressed chunks is missing"));
        }
        read_at(file, start, &mut word)?;
        if u64::from(u32_at(&word, 4)) > MAX_CHUNKS.min(start - first + 1) {
            return Err(damaged(format_args!("the file claims {} compressed chunks", u32_at(&word, 4))));
        }
        file.seek(SeekFrom::Start(start)).map_err(damaged)?;
        let is_variable = self.vlr.uses_variable_size_chunks();
        let table =
            catch_unwind(AssertUnwindSafe(|| ChunkTable::read(&mut BufReader::new(file), is_variable)));
        let table = table
            .ok()
            .and_then(Result::ok)
            .ok_or_else(|| damaged("the table of compressed chunks cannot be read"))?;

        let mut chunks = table.as_ref().to_vec();
        let mut points = 0_u64;
        let mut bytes = 0_u64;
        for chunk in &mut chunks {
            if !is_variable {
                chunk.point_count =
                    header.point_count.saturating_sub(points).min(self.vlr.chunk_size().into());
            }
            (points, bytes) =
                (points.saturating_add(chunk.point_count), bytes.saturating_add(chunk.byte_count));
        }
        let has_unclaimed = chunks.iter().any(|chunk| {
            chunk.point_count == 0 && chunk.byte_count >= self.point_length as u64 && !is_variable
        });
        if points != header.point_count || bytes > start - first || has_unclaimed {
            return Err(damaged(format_args!(
                "the header claims {} points, which its {} compressed chunks do not hold",
                header.point_count,
                chunks.len()
            )));
        }
        Ok(chunks)
    }

    /// The points in every chunk but the last, unless that varies.
    pub fn chunk_size(&self) -> Option<u32> {
        (!self.vlr.uses_variable_size_chunks()).then(|| self.vlr.chunk_size())
    }

    /// Whether a layered chunk has as many points as expected, and room for the layers that it claims.
    fn is_valid(&self, chunk: &[u8], count: usize) -> bool {
        let layers = |item: &laz::LazItem| match item.item_type() {
            LazItemType::Point14 => 9,
            LazItemType::RGBNIR14 => 2,
            LazItemType::Byte14(count) => usize::from(count),
            _ => 1,
        };
        let sizes = (1..=self.vlr.items().iter().map(layers).sum())
            .map(|layer: usize| u32_at(chunk, self.point_length + 4 * layer));
        u32_at(chunk, self.point_length) as usize == count
            && sizes.map(u64::from).sum::<u64>() <= chunk.len() as u64
    }

    /// Fills `points`, which is as long as the chunk's. Nothing if the chunk is damaged.
    pub fn decompress(&self, chunk: &[u8], points: &mut [u8]) -> Option<()> {
        let mut decompressor: Box<dyn RecordDecompressor<Cursor<&[u8]>>> = if self.is_layered {
            self.is_valid(chunk, points.len() / self.point_length).then_some(())?;
            Box::new(LayeredPointRecordDecompressor::new(Cursor::new(chunk)))
        } else {
            Box::new(SequentialPointRecordDecompressor::new(Cursor::new(chunk)))
        };
        decompressor.set_fields_from(self.vlr.items()).ok()?;
        // The crate's arithmetic trusts the stream, and panics on some damage.
        catch_unwind(AssertUnwindSafe(|| decompressor.decompress_many(points))).ok()?.ok()?;
        // These chunks do not state their count. Bytes to spare mean points that the header does not admit to.
        (self.is_layered || chunk.len() as u64 - decompressor.get_mut().stream_position().ok()? <= 8)
            .then_some(())
    }

    pub fn compress(&self, points: &[u8], chunk: &mut Vec<u8>) -> Outcome {
        let mut compressor: Box<dyn RecordCompressor<&mut Vec<u8>>> = if self.is_layered {
            Box::new(LayeredPointRecordCompressor::new(chunk))
        } else {
            Box::new(SequentialPointRecordCompressor::new(chunk))
        };
        compressor.set_fields_from(self.vlr.items()).map_err(damaged)?;
        // The crate's arithmetic is meant to wrap, so it panics on some values where overflow is checked.
        catch_unwind(AssertUnwindSafe(|| compressor.compress_many(points))).map_err(|_| {
            RefusalKind::Format.because(
                "the crate `laz` could not compress these points; write LAS, or build that crate with `overflow-checks = false`",
            )
        })??;
        Ok(compressor.done()?)
    }

    pub fn record(&self) -> Outcome<Record> {
        let mut data = Vec::new();
        self.vlr.write_to(&mut data)?;
        Ok(Record::new(LazVlr::USER_ID, LazVlr::RECORD_ID, LazVlr::DESCRIPTION, data))
    }

    pub fn table_bytes(&self, table: &ChunkTable) -> Outcome<Vec<u8>> {
        let mut bytes = Vec::new();
        table.write_to(&mut bytes, &self.vlr)?;
        Ok(bytes)
    }
}
