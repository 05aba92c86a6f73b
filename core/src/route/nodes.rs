//! Reading and interpolating the packed nodes of a route's grid.

#![allow(clippy::inline_always, reason = "the loops over a stencil must be unrolled")]
#![allow(missing_docs, reason = "public only for generated code")]

use stateplane_defs::interpolation::{Interpolation, Stencil};
use stateplane_defs::route::NodeRange;
use stateplane_defs::route::packing::{
    HAS_MISSING, HEADER_BYTES, OFFSET_SHIFT, WIDTH_MASK, side_and_pitch, tile_count,
};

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

/// A word holds three values of up to this many bits, wherever in a byte they start.
const WIDEST_IN_THREES: usize = 19;

/// One band of a tile, from the first node that serves a point.
struct Tile {
    first_bit: usize,
    /// The bits of a value, and of a row.
    width: usize,
    row_bits: usize,
    has_missing: bool,
    /// The plane at that node, and its slopes north and east.
    base: f64,
    slopes: [f64; 2],
}

/// The place, in steps from the first of `N` nodes, at which their weights balance.
#[inline(always)]
const fn balance<const N: usize>(weights: &[f64; 6]) -> f64 {
    let mut sum = weights[1];
    let mut node = 2;
    while node < N {
        sum += weights[node] * node as f64;
        node += 1;
    }
    sum
}

impl Nodes {
    #[inline(always)]
    const fn tile(&self, interpolation: Interpolation, [row, column]: [usize; 2], band: usize) -> Tile {
        let [side, pitch] = side_and_pitch(interpolation);
        let all_columns = self.range.count[1];
        let index = (row / pitch * tile_count(all_columns, pitch) + column / pitch) * self.range.bands + band;
        let [a, b, c, d, e, f, g, h, i, j, k, l] = self.headers.as_chunks::<HEADER_BYTES>().0[index];
        let fields = u32::from_le_bytes([a, b, c, d]);
        let width = (fields & WIDTH_MASK) as usize;
        let remaining = all_columns - column / pitch * pitch;
        let row_bits = width * if remaining < side { remaining } else { side };
        let [north, east] = [i16::from_le_bytes([i, j]) as i32, i16::from_le_bytes([k, l]) as i32];
        let [row, column] = [row % pitch, column % pitch];
        Tile {
            first_bit: 8 * (fields >> OFFSET_SHIFT) as usize + row * row_bits + column * width,
            width,
            row_bits,
            has_missing: fields & HAS_MISSING != 0,
            base: (i32::from_le_bytes([e, f, g, h]) + north * row as i32 + east * column as i32) as f64,
            slopes: [north as f64, east as f64],
        }
    }

    /// At least 57 bits of the values, from this one on.
    #[inline(always)]
    const fn bits(&self, first: usize) -> u64 {
        match self.values.split_at(first / 8).1.first_chunk() {
            Some(word) => u64::from_le_bytes(*word) >> (first % 8),
            None => 0,
        }
    }

    /// The nodes that serve a position, counted from the first that is held. Nothing if they are not all held.
    #[inline(always)]
    const fn stencils(&self, interpolation: Interpolation, [lat, lon]: [f64; 2]) -> Option<[Stencil; 2]> {
        let NodeRange { area, density, last, first, count, .. } = &self.range;
        let lon = if area.crosses_180() { area.unwrap(lon) } else { lon };
        if !(area.south <= lat && lat <= area.north && area.west <= lon && lon <= area.east) {
            return None;
        }
        let place = [(lat - area.south) * density[0], (lon - area.west) * density[1]];
        let [mut rows, mut columns] = interpolation.stencils(place, *last, *density);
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

    /// The weighted sum of a square of any size, in a tile that may have missing nodes.
    #[inline(never)]
    const fn weigh_each(&self, tile: &Tile, [rows, columns]: &[Stencil; 2]) -> Option<f64> {
        let mask = (1 << tile.width) - 1;
        let mut sum = 0.0;
        let mut missing_weight = 0.0;
        let mut node = 0;
        while node < rows.count * columns.count {
            let [up, across] = [node / columns.count, node % columns.count];
            let weight = rows.weights[up] * columns.weights[across];
            let stored = self.bits(tile.first_bit + up * tile.row_bits + across * tile.width) & mask;
            if tile.has_missing && stored == mask {
                missing_weight += weight.abs();
            } else {
                sum += weight
                    * (tile.base
                        + tile.slopes[0] * up as f64
                        + tile.slopes[1] * across as f64
                        + stored as f64);
            }
            node += 1;
        }
        self.range.interpolation.without_missing(sum * self.range.step, missing_weight)
    }

    /// One band's weighted sum. The usual case, of `N` by `N` nodes with none missing, has straight-line code.
    #[inline(always)]
    const fn weigh<const N: usize>(
        &self,
        interpolation: Interpolation,
        stencils: &[Stencil; 2],
        band: usize,
    ) -> Option<f64> {
        let [rows, columns] = stencils;
        let tile = self.tile(interpolation, [rows.first, columns.first], band);
        // Six nodes are read three at a time. Fewer are read singly, since an old datum's are wide.
        let at_a_time = if N == 6 { 3 } else { 1 };
        if tile.has_missing || rows.count != N || N == 6 && tile.width > WIDEST_IN_THREES {
            return self.weigh_each(&tile, stencils);
        }
        let mask = (1 << tile.width) - 1;
        let mut by_column = [0.0; N];
        let mut word = 0;
        let mut up = 0;
        while up < N {
            let mut across = 0;
            while across < N {
                word = if across % at_a_time == 0 {
                    self.bits(tile.first_bit + up * tile.row_bits + across * tile.width)
                } else {
                    word >> tile.width
                };
                let term = rows.weights[up] * (word & mask) as i32 as f64;
                by_column[across] = if up == 0 { term } else { by_column[across] + term };
                across += 1;
            }
            up += 1;
        }
        let mut sum = tile.base
            + tile.slopes[0] * balance::<N>(&rows.weights)
            + tile.slopes[1] * balance::<N>(&columns.weights);
        let mut across = 0;
        while across < N {
            sum += columns.weights[across] * by_column[across];
            across += 1;
        }
        Some(sum * self.range.step)
    }

    /// The shift north and east at a position, in degrees.
    #[inline(always)]
    pub(super) const fn shift(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        const KIND: Interpolation = Interpolation::Biquadratic;
        let Some(stencils) = self.stencils(KIND, position) else { return None };
        match (self.weigh::<3>(KIND, &stencils, 0), self.weigh::<3>(KIND, &stencils, 1)) {
            (Some(north), Some(east)) => Some([north, east]),
            _ => None,
        }
    }

    #[inline(always)]
    const fn height_by<const N: usize>(
        &self,
        interpolation: Interpolation,
        position: [f64; 2],
    ) -> Option<f64> {
        let Some(stencils) = self.stencils(interpolation, position) else { return None };
        self.weigh::<N>(interpolation, &stencils, 0)
    }

    /// The height at a position, in metres.
    #[inline(always)]
    pub(super) const fn height(&self, position: [f64; 2]) -> Option<f64> {
        match self.range.interpolation {
            Interpolation::Bilinear => self.height_by::<2>(Interpolation::Bilinear, position),
            Interpolation::Biquadratic => self.height_by::<3>(Interpolation::Biquadratic, position),
            Interpolation::Spline => self.height_by::<6>(Interpolation::Spline, position),
        }
    }
}
