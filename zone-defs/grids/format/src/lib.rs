//! The encoding of the built-in grids. It is private to the `stateplane` crates, and may change in any release.
//!
//! A file is a [`Header`] and then square tiles of [`TILE`] nodes, row after row from the north-west. Each tile is
//! compressed alone and has a checksum in the header, so a point needs one tile, and damage never gives a number.

mod cut;
mod header;
mod tile;

pub use cut::{Nodes, cut};
pub use header::{Header, Layout, PREFIX_BYTES};

/// The nodes along the side of a tile.
pub const TILE: usize = 128;

/// Encodes a grid. `node` gives a band's value at a row from the north and a column, or NaN where there is none.
pub fn encode(layout: &Layout, node: impl Fn([usize; 2], usize) -> f32) -> Vec<u8> {
    let tiles: Vec<Vec<u8>> =
        (0..layout.tile_count()).map(|index| tile::encode(layout, index, &node)).collect();
    let mut bytes = Header::write(layout, &tiles);
    bytes.extend(tiles.into_iter().flatten());
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout(step: f64) -> Layout {
        Layout {
            name: "test".to_owned(),
            bounds: [24.0, 26.5, -80.0, -77.0],
            density: [60.0; 2],
            size: [151, 181],
            bands: 2,
            step,
            is_trimmed: true,
        }
    }

    /// A rough surface, with a hole that covers one whole tile and parts of the others.
    fn node([row, column]: [usize; 2], band: usize) -> f32 {
        if row > 100 && column > 90 {
            return f32::NAN;
        }
        (row as f32 * 0.07).sin() * 30.0 + ((column * column + band) % 17) as f32 * 0.01
    }

    fn decode(bytes: &[u8], index: usize) -> Option<Vec<f32>> {
        let header = Header::read(bytes.get(..Header::length(bytes)?)?)?;
        header.decode(index, bytes.get(header.tile_bytes(index))?)
    }

    #[test]
    fn nodes_come_back_to_half_a_step_or_exactly() {
        for step in [0.0, 1e-4] {
            let bytes = encode(&layout(step), node);
            for (row, column) in
                (0..151).flat_map(|row| (0..181).map(move |column| (row, column))).step_by(97)
            {
                let values = decode(&bytes, row / TILE * 2 + column / TILE).unwrap();
                let found = values[2 * (row % TILE * TILE + column % TILE) + 1];
                let wanted = node([row, column], 1);
                let miss = f64::from((found - wanted).abs());
                assert!(miss <= 0.53 * step || found.is_nan() && wanted.is_nan(), "{row} {column}: {found}");
            }
        }
    }

    #[test]
    fn a_cut_across_four_tiles_has_the_nodes_of_its_box_and_its_margin() {
        let bytes = encode(&layout(0.0), node);
        let Nodes { layout, values, .. } =
            cut(&|range| Some(bytes.get(range)?.to_vec()), [24.26, 24.99, -78.74, -77.76], 2).unwrap();
        assert_eq!(layout.size, [50, 65]);
        assert!((layout.bounds[1] - (25.0 + 2.0 / 60.0)).abs() < 1e-12);
        for (index, value) in values.iter().enumerate() {
            assert_eq!(value.to_bits(), node([88 + index / 130, 73 + index % 130 / 2], index % 2).to_bits());
        }
    }

    #[test]
    fn a_changed_byte_gives_no_values() {
        let bytes = encode(&layout(1e-4), node);
        for at in (0..200).chain((200..bytes.len()).step_by(211)) {
            let mut damaged = bytes.clone();
            damaged[at] ^= 4;
            assert!((0..4).any(|index| decode(&damaged, index).is_none()), "byte {at}");
        }
    }
}
