//! Decoding a grid's strips or tiles, each when it is first needed.
//!
//! The `tiff` crate stops reading a tile before its checksum, so it only reads the tags. Here every
//! compressed tile is read to its end, and a damaged one gives no number.

use crate::grid::bytes::ReadAt;
use crate::grid::raster::Tiles;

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

    /// Undoes the predictor of one stored row, and puts its samples in `samples`.
    fn read_row(&self, row: &mut [u8], samples: &mut [f32]) {
        let count = samples.len();
        let step = self.interleaved();
        if self.predictor == 3 {
            match step {
                1 => add_up::<1>(row),
                2 => add_up::<2>(row),
                3 => add_up::<3>(row),
                _ => (step..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - step])),
            }
            // The samples' first bytes come first, then their second bytes, and so on.
            let [a, b, c, d] = [0, 1, 2, 3].map(|byte| &row[byte * count..][..count]);
            for at in 0..count {
                samples[at] = f32::from_be_bytes([a[at], b[at], c[at], d[at]]);
            }
            return;
        }
        for (sample, bytes) in samples.iter_mut().zip(row.as_chunks().0) {
            *sample =
                if self.is_big_endian { f32::from_be_bytes(*bytes) } else { f32::from_le_bytes(*bytes) };
        }
        if self.predictor == 2 {
            for at in step..count {
                samples[at] =
                    f32::from_bits(samples[at].to_bits().wrapping_add(samples[at - step].to_bits()));
            }
        }
    }

    /// Scales one band's stored samples in place, and says whether all are credible.
    #[allow(
        clippy::needless_bitwise_bool,
        clippy::float_cmp,
        reason = "a marker is exact, and a lazy operator is a branch"
    )]
    fn scale(&self, band: Band, values: &mut [f32]) -> bool {
        let [scale, offset] = band.scale_and_offset;
        let no_data = self.no_data.unwrap_or(f32::NAN);
        let mut is_valid = true;
        for value in values {
            let is_missing = *value == no_data;
            let scaled = (f64::from(*value) * scale + offset) as f32;
            is_valid &= is_missing | (scaled.abs() < self.largest_value);
            *value = if is_missing { f32::NAN } else { scaled };
        }
        is_valid
    }
}

/// Replaces each byte with the sum of itself and those before it at a multiple of `STEP`.
fn add_up<const STEP: usize>(bytes: &mut [u8]) {
    let mut sums = [0_u8; STEP];
    for group in bytes.as_chunks_mut::<STEP>().0 {
        for (sum, byte) in sums.iter_mut().zip(group) {
            *sum = sum.wrapping_add(*byte);
            *byte = *sum;
        }
    }
}

pub struct GeoTiffTiles {
    pub layout: Layout,
    pub bytes: Box<dyn ReadAt>,
}

impl GeoTiffTiles {
    /// Decodes every tile, and keeps none.
    pub fn are_valid(&self) -> bool {
        (0..self.layout.count()).all(|index| self.decode(index).is_some())
    }

    fn unpack(&self, stored: usize) -> Option<Vec<u8>> {
        let layout = &self.layout;
        let (offset, length) = *layout.places.get(stored)?;
        let packed = self.bytes.read_range(offset, length as usize)?;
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
                let mut read = 0;
                let mut written = 0;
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
}

impl Tiles for GeoTiffTiles {
    fn tile_size(&self) -> [usize; 2] {
        self.layout.tile
    }

    fn decode(&self, index: usize) -> Option<Vec<f32>> {
        let Layout { size, tile: [height, width], has_bands_apart, ref bands, .. } = self.layout;
        let across = self.layout.across();
        let step = self.layout.interleaved();
        let rows = height.min(size[0] - index / across * height);
        let columns = width.min(size[1] - index % across * width);
        let mut values = vec![0.0; rows * width * bands.len()];
        let mut samples = vec![0.0; step * width];
        let mut of_band = vec![0.0; columns];
        let mut is_valid = true;
        // Each pass reads one stored tile, which has either all of the bands or one of them.
        let bands_per_pass = if has_bands_apart { 1 } else { bands.len() };
        for first_band in (0..bands.len()).step_by(bands_per_pass) {
            let plane = if has_bands_apart { bands[first_band].sample } else { 0 };
            let mut bytes = self.unpack(plane * self.layout.count() + index)?;
            let stored_rows = bytes.get_mut(..4 * step * rows * width)?.chunks_mut(4 * step * width);
            for (stored_row, row) in stored_rows.zip(values.chunks_mut(width * bands.len())) {
                self.layout.read_row(stored_row, &mut samples);
                for (place, band) in bands.iter().enumerate().skip(first_band).take(bands_per_pass) {
                    for (value, node) in of_band.iter_mut().zip(samples.chunks_exact(step)) {
                        *value = node[band.sample - plane];
                    }
                    is_valid &= self.layout.scale(*band, &mut of_band);
                    for (node, value) in row.chunks_exact_mut(bands.len()).zip(&of_band) {
                        node[place] = *value;
                    }
                }
            }
        }
        is_valid.then_some(values)
    }
}
