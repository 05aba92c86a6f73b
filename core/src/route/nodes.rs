//! Reading and interpolating the packed nodes of a route's grid.

#![allow(clippy::inline_always, reason = "the loops over a stencil must be unrolled")]
#![allow(missing_docs, reason = "public only for generated code")]

use stateplane_defs::interpolation::Stencil;
use stateplane_defs::route::NodeRange;
use stateplane_defs::route::packing::{HAS_MISSING, HEADER_BYTES, OFFSET_SHIFT, SIDE, WIDTH_MASK};

/// A grid's nodes within a route's area.
#[derive(Clone, Copy)]
pub struct Nodes {
    /// The name of its model, and the places that it is for.
    pub model: &'static str,
    pub coverage: &'static str,
    pub range: NodeRange,
    pub headers: &'static [u8],
    pub values: &'static [u8],
}

/// One band of one tile.
#[derive(Clone, Copy)]
struct Tile {
    first_bit: usize,
    width: usize,
    mask: u64,
    /// The stored value that stands for a missing node. It is over the mask where there is none.
    missing: u64,
    base: i32,
    slopes: [i32; 2],
}

impl Nodes {
    #[inline(always)]
    const fn tile(&self, [row, column]: [usize; 2], band: usize) -> Tile {
        let index =
            (row / SIDE * self.range.count[1].div_ceil(SIDE) + column / SIDE) * self.range.bands + band;
        let [a, b, c, d, e, f, g, h, i, j, k, l] = self.headers.as_chunks::<HEADER_BYTES>().0[index];
        let fields = u32::from_le_bytes([a, b, c, d]);
        let mask = (1 << (fields & WIDTH_MASK)) - 1;
        Tile {
            first_bit: 8 * (fields >> OFFSET_SHIFT) as usize,
            width: (fields & WIDTH_MASK) as usize,
            mask,
            missing: if fields & HAS_MISSING == 0 { u64::MAX } else { mask },
            base: i32::from_le_bytes([e, f, g, h]),
            slopes: [i16::from_le_bytes([i, j]) as i32, i16::from_le_bytes([k, l]) as i32],
        }
    }

    /// The value of a node, given its row and its column within its tile.
    #[inline(always)]
    const fn node(&self, tile: &Tile, [row, column]: [usize; 2]) -> Option<i32> {
        let bit = tile.first_bit + (row * SIDE + column) * tile.width;
        let Some(word) = self.values.split_at(bit / 8).1.first_chunk() else { return None };
        let stored = u64::from_le_bytes(*word) >> (bit % 8) & tile.mask;
        if stored == tile.missing {
            return None;
        }
        Some(tile.base + tile.slopes[0] * row as i32 + tile.slopes[1] * column as i32 + stored as i32)
    }

    /// The nodes that serve a position, counted from the first that is held. Nothing if they are not all held.
    #[inline(always)]
    const fn stencils(&self, [lat, lon]: [f64; 2]) -> Option<[Stencil; 2]> {
        let NodeRange { area, density, last, first, count, interpolation, .. } = self.range;
        if !area.contains(lat, lon) {
            return None;
        }
        let place = [(lat - area.south) * density[0], (area.unwrap(lon) - area.west) * density[1]];
        let [mut rows, mut columns] = interpolation.stencils(place, last, density);
        let are_rows_held = rows.first >= first[0] && rows.first + rows.count <= first[0] + count[0];
        let are_columns_held =
            columns.first >= first[1] && columns.first + columns.count <= first[1] + count[1];
        if !are_rows_held || !are_columns_held {
            return None;
        }
        rows.first -= first[0];
        columns.first -= first[1];
        Some([rows, columns])
    }

    /// One band's weighted sum over `N` by `N` nodes.
    #[inline(always)]
    const fn weigh<const N: usize>(&self, [rows, columns]: &[Stencil; 2], band: usize) -> Option<f64> {
        let mut sum = 0.0;
        let mut missing_weight = 0.0;
        let mut tile = self.tile([rows.first, columns.first], band);
        let is_in_one_tile = rows.first % SIDE + N <= SIDE && columns.first % SIDE + N <= SIDE;
        let mut up = 0;
        while up < N {
            let mut row_sum = 0.0;
            let mut across = 0;
            while across < N {
                let node = [rows.first + up, columns.first + across];
                if !is_in_one_tile && (across == 0 || node[1] % SIDE == 0) {
                    tile = self.tile(node, band);
                }
                match self.node(&tile, [node[0] % SIDE, node[1] % SIDE]) {
                    Some(value) => row_sum += columns.weights[across] * value as f64,
                    None => missing_weight += (rows.weights[up] * columns.weights[across]).abs(),
                }
                across += 1;
            }
            sum += rows.weights[up] * row_sum;
            up += 1;
        }
        if missing_weight == 0.0 {
            return Some(sum * self.range.step);
        }
        self.range.interpolation.without_missing(sum * self.range.step, missing_weight)
    }

    /// The shift north and east at a position, in degrees.
    pub(super) const fn shift(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let Some(stencils) = self.stencils(position) else { return None };
        match (self.weigh::<3>(&stencils, 0), self.weigh::<3>(&stencils, 1)) {
            (Some(north), Some(east)) => Some([north, east]),
            _ => None,
        }
    }

    /// The height at a position, in metres.
    pub(super) const fn height(&self, position: [f64; 2]) -> Option<f64> {
        let Some(stencils) = self.stencils(position) else { return None };
        match stencils[0].count {
            2 => self.weigh::<2>(&stencils, 0),
            3 => self.weigh::<3>(&stencils, 0),
            4 => self.weigh::<4>(&stencils, 0),
            _ => self.weigh::<6>(&stencils, 0),
        }
    }
}
