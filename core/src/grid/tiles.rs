//! Decoding a grid's strips or tiles, each when it is first needed.
//!
//! The `tiff` crate stops reading a tile before its checksum, so it only reads the tags. Here every
//! compressed tile is read to its end, and a damaged one gives no number.

use std::io::{Read, Seek, SeekFrom};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::horizontal::Nodes;

pub trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

#[derive(Clone, Copy)]
pub enum Compression {
    None,
    Lzw,
    Deflate,
}

/// One of the values at each node.
#[derive(Clone, Copy)]
pub struct Band {
    pub sample: usize,
    /// The factor and the term that take a stored value to seconds of arc or to metres.
    pub scale_and_offset: [f64; 2],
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
    /// The bands that are decoded.
    pub bands: Vec<Band>,
    /// A value of this size or more means that the tile is damaged.
    pub largest_value: f32,
    /// The stored value that marks a missing node. It is decoded as NaN.
    pub no_data: Option<f32>,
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
    /// Each tile's values: row after row, with a node's bands side by side.
    decoded: Vec<OnceLock<Option<Vec<f32>>>>,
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

    fn decode(&self, index: usize) -> Option<Vec<f32>> {
        let Layout {
            size, tile: [height, width], has_bands_apart, ref bands, largest_value, no_data, ..
        } = self.layout;
        let (across, step) = (self.layout.across(), self.layout.interleaved());
        let rows = height.min(size[0] - index / across * height);
        let columns = width.min(size[1] - index % across * width);
        let mut values = vec![0.0; rows * width * bands.len()];
        let mut is_sound = true;
        // Each pass reads one stored tile, which has either all of the bands or one of them.
        let bands_per_pass = if has_bands_apart { 1 } else { bands.len() };
        for first_band in (0..bands.len()).step_by(bands_per_pass) {
            let plane = if has_bands_apart { bands[first_band].sample } else { 0 };
            let mut bytes = self.unpack(plane * self.layout.count() + index)?;
            let stored_rows = bytes.get_mut(..4 * step * rows * width)?.chunks_mut(4 * step * width);
            for (stored_row, row) in stored_rows.zip(values.chunks_mut(width * bands.len())) {
                let words = self.layout.words(stored_row);
                for (place, band) in bands.iter().enumerate().skip(first_band).take(bands_per_pass) {
                    let [scale, offset] = band.scale_and_offset;
                    let samples = words[band.sample - plane..].iter().step_by(step).take(columns);
                    for (node, word) in row.chunks_mut(bands.len()).zip(samples) {
                        let stored = f32::from_bits(*word);
                        let value = (f64::from(stored) * scale + offset) as f32;
                        let is_missing = Some(stored) == no_data;
                        is_sound &= is_missing || value.abs() < largest_value;
                        node[place] = if is_missing { f32::NAN } else { value };
                    }
                }
            }
        }
        is_sound.then_some(values)
    }
}

impl Nodes for Tiles {
    fn eastward_from(&self, row: usize, column: usize) -> Option<&[f32]> {
        let (row, [height, width]) = (self.layout.size[0] - 1 - row, self.layout.tile);
        let index = row / height * self.layout.across() + column / width;
        let values = self.decoded[index].get_or_init(|| self.decode(index)).as_ref()?;
        let bands = self.layout.bands.len();
        Some(&values[row % height * width * bands..][column % width * bands..width * bands])
    }
}
