//! Decoding a grid's strips or tiles, each when it is first needed.
//!
//! The `tiff` crate stops reading a tile before its checksum, so it only reads the tags. Here every
//! compressed tile is read to its end, and a damaged one gives no number.

use std::io::{Read, Seek, SeekFrom};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::horizontal::{LARGEST_SHIFT, Nodes};

pub trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

#[derive(Clone, Copy)]
pub enum Compression {
    None,
    Lzw,
    Deflate,
}

/// One of the two shifts.
#[derive(Clone, Copy)]
pub struct Band {
    pub sample: usize,
    /// What makes seconds north or east of a stored value: a factor, and then a term.
    pub to_seconds: [f64; 2],
}

/// How the samples, which are 32-bit floats, are stored.
pub struct Layout {
    /// The grid's rows and columns.
    pub size: [usize; 2],
    /// Those of a tile or a strip.
    pub tile: [usize; 2],
    pub samples: usize,
    pub has_bands_apart: bool,
    pub is_big_endian: bool,
    pub compression: Compression,
    pub predictor: u16,
    pub bands: [Band; 2],
    /// Each stored tile's offset and length.
    pub places: Vec<(u64, u64)>,
}

impl Layout {
    fn across(&self) -> usize {
        self.size[1].div_ceil(self.tile[1])
    }

    /// The number of tiles that cover the grid once.
    pub fn count(&self) -> usize {
        self.size[0].div_ceil(self.tile[0]) * self.across()
    }

    fn interleaved(&self) -> usize {
        if self.has_bands_apart { 1 } else { self.samples }
    }

    /// Undoes the predictor of one row, and gives its values' bits.
    fn words(&self, row: &mut [u8]) -> Vec<u32> {
        let (count, step) = (row.len() / 4, self.interleaved());
        if self.predictor == 3 {
            for at in step..row.len() {
                row[at] = row[at].wrapping_add(row[at - step]);
            }
            return (0..count)
                .map(|at| u32::from_be_bytes([0, 1, 2, 3].map(|byte| row[byte * count + at])))
                .collect();
        }
        let word = if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        let mut words: Vec<u32> = row.as_chunks().0.iter().copied().map(word).collect();
        for at in (step..count).filter(|_| self.predictor == 2) {
            words[at] = words[at].wrapping_add(words[at - step]);
        }
        words
    }
}

pub struct Tiles {
    layout: Layout,
    source: Mutex<Box<dyn Source>>,
    decoded: Vec<OnceLock<Option<Vec<[f32; 2]>>>>,
}

impl Tiles {
    pub fn new(layout: Layout, source: Box<dyn Source>) -> Self {
        Self {
            decoded: (0..layout.count()).map(|_| OnceLock::new()).collect(),
            layout,
            source: Mutex::new(source),
        }
    }

    /// Decodes every tile, and keeps none.
    pub fn are_sound(&self) -> bool {
        (0..self.decoded.len()).all(|index| self.decode(index).is_some())
    }

    fn unpack(&self, stored: usize) -> Option<Vec<u8>> {
        let (layout, mut packed) = (&self.layout, Vec::new());
        let (offset, length) = *layout.places.get(stored)?;
        {
            let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
            source.seek(SeekFrom::Start(offset)).ok()?;
            source.by_ref().take(length).read_to_end(&mut packed).ok()?;
        }
        let most = 4 * layout.tile[0] * layout.tile[1] * layout.interleaved();
        let mut bytes = Vec::with_capacity(most + 1);
        match layout.compression {
            Compression::None => bytes = packed,
            Compression::Deflate => {
                let status = flate2::Decompress::new(true).decompress_vec(
                    &packed,
                    &mut bytes,
                    flate2::FlushDecompress::Finish,
                );
                (status.ok()? == flate2::Status::StreamEnd).then_some(())?;
            }
            Compression::Lzw => {
                let mut decoder = weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
                let (mut read, mut written) = (0, 0);
                bytes.resize(most + 1, 0);
                loop {
                    let step = decoder.decode_bytes(&packed[read..], &mut bytes[written..]);
                    (read, written) = (read + step.consumed_in, written + step.consumed_out);
                    if !matches!(step.status.ok()?, weezl::LzwStatus::Ok)
                        || step.consumed_in + step.consumed_out == 0
                    {
                        break;
                    }
                }
                bytes.truncate(written);
            }
        }
        (bytes.len() <= most).then_some(bytes)
    }

    fn decode(&self, index: usize) -> Option<Vec<[f32; 2]>> {
        let Layout { size, tile, has_bands_apart, bands, .. } = self.layout;
        let (across, step) = (self.layout.across(), self.layout.interleaved());
        let rows = tile[0].min(size[0] - index / across * tile[0]);
        let columns = tile[1].min(size[1] - index % across * tile[1]);
        let mut nodes = vec![[0.0; 2]; rows * tile[1]];
        for axes in if has_bands_apart { &[0..1, 1..2][..] } else { std::slice::from_ref(&(0..2)) } {
            let plane = if has_bands_apart { bands[axes.start].sample } else { 0 };
            let mut bytes = self.unpack(plane * self.layout.count() + index)?;
            let stored = bytes.get_mut(..4 * step * nodes.len())?.chunks_mut(4 * step * tile[1]);
            for (row, nodes) in stored.zip(nodes.chunks_mut(tile[1])) {
                let words = self.layout.words(row);
                for axis in axes.clone() {
                    let Band { sample, to_seconds: [factor, term] } = bands[axis];
                    for (node, word) in
                        nodes[..columns].iter_mut().zip(words[sample - plane..].iter().step_by(step))
                    {
                        node[axis] = (f64::from(f32::from_bits(*word)) * factor + term) as f32;
                    }
                }
            }
        }
        nodes.as_flattened().iter().all(|seconds| f64::from(seconds.abs()) < LARGEST_SHIFT).then_some(nodes)
    }
}

impl Nodes for Tiles {
    fn node(&self, row: usize, column: usize) -> Option<[f32; 2]> {
        let (row, [height, width]) = (self.layout.size[0] - 1 - row, self.layout.tile);
        let index = row / height * self.layout.across() + column / width;
        let nodes = self.decoded[index].get_or_init(|| self.decode(index)).as_ref()?;
        Some(nodes[row % height * width + column % width])
    }
}
