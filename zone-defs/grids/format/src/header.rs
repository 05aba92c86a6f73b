//! The start of a file: what the grid is, and where each tile lies. Numbers are little-endian.
//!
//! | Bytes | Content |
//! |---|---|
//! | 4 | `SPG1` |
//! | 4 | The length of the header |
//! | 7 × 8 | The bounds, the density and the step |
//! | 5 × 4 | The rows, the columns, the bands, whether it is trimmed, and the length of the name |
//! | | The name |
//! | 8 a tile | Its length and its CRC-32 |
//! | 4 | The CRC-32 of all that comes before |

use std::ops::Range;

use crate::{TILE, tile};

const MAGIC: &[u8; 4] = b"SPG1";

/// The number of bytes that [`Header::length`] needs.
pub const PREFIX_BYTES: usize = 8;

/// Ten times the header of the largest grid.
const LONGEST: usize = 1 << 16;

/// What a grid holds, and where its nodes lie.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    /// The file's own name, so that no file can pass for another.
    pub name: String,
    /// The degrees of its outermost nodes: south, north, west and east.
    pub bounds: [f64; 4],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
    /// The number of rows and of columns.
    pub size: [usize; 2],
    /// The number of values at each node.
    pub bands: usize,
    /// Each value is rounded to a multiple of this. With 0, each keeps every bit.
    pub step: f64,
    /// Whether nodes were left out that the official file has.
    pub is_trimmed: bool,
}

impl Layout {
    /// The number of tiles.
    pub fn tile_count(&self) -> usize {
        self.size[0].div_ceil(TILE) * self.size[1].div_ceil(TILE)
    }

    /// A tile's rows from the north, and its columns.
    pub(crate) fn tile_nodes(&self, index: usize) -> [Range<usize>; 2] {
        let across = self.size[1].div_ceil(TILE);
        let first = [index / across * TILE, index % across * TILE];
        [0, 1].map(|axis| first[axis]..(first[axis] + TILE).min(self.size[axis]))
    }
}

/// A file's layout, and the index of its tiles.
pub struct Header {
    /// What the grid is.
    pub layout: Layout,
    /// Each tile's bytes in the file, and their checksum.
    tiles: Vec<(Range<usize>, u32)>,
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Option<[u8; N]> {
    let (first, rest) = bytes.split_first_chunk()?;
    *bytes = rest;
    Some(*first)
}

fn take_float(bytes: &mut &[u8]) -> Option<f64> {
    take(bytes).map(f64::from_le_bytes)
}

fn take_count(bytes: &mut &[u8]) -> Option<usize> {
    take(bytes).map(|word| u32::from_le_bytes(word) as usize)
}

impl Header {
    pub(crate) fn write(layout: &Layout, tiles: &[Vec<u8>]) -> Vec<u8> {
        let Layout { name, bounds, density, size, bands, step, is_trimmed } = layout;
        let mut fields = Vec::new();
        for number in bounds.iter().chain(density).chain([step]) {
            fields.extend(number.to_le_bytes());
        }
        for count in [size[0], size[1], *bands, usize::from(*is_trimmed), name.len()] {
            fields.extend((count as u32).to_le_bytes());
        }
        fields.extend(name.bytes());
        for tile in tiles {
            fields.extend((tile.len() as u32).to_le_bytes());
            fields.extend(checksum(tile).to_le_bytes());
        }
        let length = (PREFIX_BYTES + fields.len() + 4) as u32;
        let mut bytes = [&MAGIC[..], &length.to_le_bytes(), &fields].concat();
        bytes.extend(checksum(&bytes).to_le_bytes());
        bytes
    }

    /// The length of the header, from a file's first [`PREFIX_BYTES`].
    pub fn length(prefix: &[u8]) -> Option<usize> {
        let length = take_count(&mut prefix.strip_prefix(MAGIC)?)?;
        (length <= LONGEST).then_some(length)
    }

    /// Reads exactly the header's bytes. Nothing if they are damaged.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let (checked, stored) = bytes.split_last_chunk()?;
        if checksum(checked) != u32::from_le_bytes(*stored) {
            return None;
        }
        let rest = &mut checked.get(PREFIX_BYTES..)?;
        let bounds = [take_float(rest)?, take_float(rest)?, take_float(rest)?, take_float(rest)?];
        let density = [take_float(rest)?, take_float(rest)?];
        let step = take_float(rest)?;
        let size = [take_count(rest)?, take_count(rest)?];
        let bands = take_count(rest)?;
        let is_trimmed = take_count(rest)? == 1;
        let name_length = take_count(rest)?;
        let name = String::from_utf8(rest.split_off(..name_length)?.to_vec()).ok()?;
        let layout = Layout { name, bounds, density, size, bands, step, is_trimmed };

        let mut tiles = Vec::new();
        let mut start = bytes.len();
        while !rest.is_empty() {
            let end = start.checked_add(take_count(rest)?)?;
            tiles.push((start..end, u32::from_le_bytes(take(rest)?)));
            start = end;
        }
        let has_usual_shape =
            size.iter().all(|count| (3..1 << 16).contains(count)) && (1..=2).contains(&bands);
        (has_usual_shape && tiles.len() == layout.tile_count()).then_some(Self { layout, tiles })
    }

    /// Where a tile lies in the file.
    pub fn tile_bytes(&self, index: usize) -> Range<usize> {
        self.tiles[index].0.clone()
    }

    /// A tile's values: rows of [`TILE`] nodes from the north, with a node's bands side by side. A node that has no
    /// value is NaN. Nothing if the bytes are damaged.
    pub fn decode(&self, index: usize, bytes: &[u8]) -> Option<Vec<f32>> {
        if checksum(bytes) != self.tiles[index].1 {
            return None;
        }
        tile::decode(&self.layout, index, bytes)
    }
}
