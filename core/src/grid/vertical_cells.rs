//! A grid of heights on vector instructions. Within a cell, each kind of interpolation is a bicubic polynomial.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};

use super::lattice::{self, GROUP, LANES, Lattice, Places, SIDE, TIE, push_indices};
use super::transpose::transpose;
use super::vertical::{CURVATURE_OF_SIX, Interpolation, SNAP, Surface};
use crate::Area;

/// In metres, by the power of the place north and then of the place east. Places count from a node, so that the
/// first coefficient is that node's exact value.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Bicubic([[f32; 4]; 4]);

impl lattice::Cell for Bicubic {
    const UNFIT: &'static Self = &Self([[f32::NAN; 4]; 4]);
}

/// How a kind of interpolation weighs its nodes along one axis.
struct Basis {
    /// Each node's weight, by the power of the place.
    weights: Vec<[f64; 4]>,
    /// The number of nodes before the one that places count from.
    before: usize,
    /// The place of the cell's middle.
    middle: f64,
}

impl Basis {
    fn of(interpolation: Interpolation) -> Self {
        match interpolation {
            Interpolation::Bilinear => {
                Self { weights: vec![[1.0, -1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]], before: 0, middle: 0.5 }
            }
            Interpolation::Biquadratic => {
                let weights = vec![[0.0, -0.5, 0.5, 0.0], [1.0, 0.0, -1.0, 0.0], [0.0, 0.5, 0.5, 0.0]];
                Self { weights, before: 1, middle: 0.0 }
            }
            Interpolation::Spline => {
                let weight = |node: usize| {
                    let [near, far] = [node, 5 - node].map(|node| CURVATURE_OF_SIX[node] / 209.0);
                    let [is_first, is_second] = [2, 3].map(|end| f64::from(node == end));
                    [is_first, is_second - is_first - 2.0 * near - far, 3.0 * near, far - near]
                };
                Self { weights: (0..6).map(weight).collect(), before: 2, middle: 0.5 }
            }
        }
    }

    /// The coefficients of the polynomial that these nodes give.
    fn polynomial(&self, node: impl Fn(usize) -> f64) -> [f64; 4] {
        let mut sums = [0.0; 4];
        for (index, weight) in self.weights.iter().enumerate() {
            let value = node(index);
            for power in 0..4 {
                sums[power] += weight[power] * value;
            }
        }
        sums
    }
}

pub struct Cells {
    basis: Basis,
    lattice: Lattice<Bicubic>,
}

impl Cells {
    pub fn new(surface: &Surface) -> Self {
        let basis = Basis::of(surface.interpolation);
        let first_node = [surface.area.south, surface.area.west];
        let corner = [0, 1].map(|axis| first_node[axis] + (basis.middle - 0.5) / surface.density[axis]);
        Self { basis, lattice: Lattice::new(corner, surface.density, surface.size) }
    }

    /// A cell that is near an edge, or beside a missing node, comes out as NaN.
    fn fit_patch(&self, surface: &Surface, [south, west]: [usize; 2]) -> Vec<Bicubic> {
        let Basis { ref weights, before, .. } = self.basis;
        let (first_column, skipped) = (west.saturating_sub(before), before.saturating_sub(west));
        // Each row of nodes, as a polynomial eastward for each column of cells.
        let eastward = |row: Option<usize>| -> [[f64; 4]; SIDE] {
            let mut nodes = [f32::NAN; SIDE + 5];
            let count = (nodes.len() - skipped).min(surface.size[1] - first_column);
            let is_read = row.is_some_and(|row| {
                row < surface.size[0]
                    && surface.read_row(row, first_column, &mut nodes[skipped..][..count]).is_some()
            });
            std::array::from_fn(|column| {
                self.basis.polynomial(|node| if is_read { nodes[column + node].into() } else { f64::NAN })
            })
        };
        let rows: Vec<_> =
            (south..south + SIDE + weights.len() - 1).map(|row| eastward(row.checked_sub(before))).collect();
        let cell = |at: usize| {
            let mut cell = Bicubic([[0.0; 4]; 4]);
            for east in 0..4 {
                let northward = self.basis.polynomial(|node| rows[at / SIDE + node][at % SIDE][east]);
                for north in 0..4 {
                    cell.0[north][east] = northward[north] as f32;
                }
            }
            cell
        };
        (0..SIDE * SIDE).map(cell).collect()
    }

    /// Fills in the values of whole groups, and gives the indices of the points that it could not.
    #[inline(always)]
    fn run<S: Simd>(
        &self,
        simd: S,
        surface: &Surface,
        ([lats, lons], turn): ([&[f64]; 2], f64),
        values: &mut [f64],
    ) -> Vec<usize> {
        let (mut places, mut left_over, middle) = (Places::default(), Vec::new(), self.basis.middle as f32);
        let is_spline = surface.interpolation == Interpolation::Spline;
        let snap =
            surface.density.map(|density| if is_spline { (SNAP * density) as f32 + TIE } else { -1.0 });
        let groups = lats.as_chunks().0.iter().zip(lons.as_chunks().0).zip(values.as_chunks_mut::<GROUP>().0);
        for (group, ((lats, lons), values)) in groups.enumerate() {
            self.lattice.locate(
                simd,
                ([lats, lons], turn),
                &|first| self.fit_patch(surface, first),
                &mut places,
            );
            let (mut squares, mut parts, mut bits) = ([0.0; GROUP], [[0.0; GROUP]; 2], 0);
            for lane in 0..GROUP {
                squares[lane] = (places.north[lane] + middle).powi(2);
            }
            for at in (0..GROUP).step_by(LANES) {
                let mut sums = [f32x8::splat(simd, 0.0); LANES];
                for lane in 0..LANES {
                    let (low, high) = places.cells[at + lane].0.as_flattened().split_at(LANES);
                    sums[lane] = f32x8::from_slice(simd, high)
                        .mul_add(squares[at + lane], f32x8::from_slice(simd, low));
                }
                let terms = transpose(simd, sums);
                let from_middle = [
                    f32x8::from_slice(simd, &places.north[at..at + LANES]),
                    f32x8::from_slice(simd, &places.east[at..at + LANES]),
                ];
                let (north, east) = (from_middle[0] + middle, from_middle[1] + middle);
                let even = terms[3].mul_add(east, terms[2]).mul_add(east, terms[1]) * east;
                let odd = terms[7].mul_add(east, terms[6]).mul_add(east, terms[5]).mul_add(east, terms[4]);
                let rest = odd.mul_add(north, even);
                terms[0].store_slice(&mut parts[0][at..at + LANES]);
                rest.store_slice(&mut parts[1][at..at + LANES]);
                let is_tie = from_middle[0].abs().max(from_middle[1].abs()).simd_gt(0.5 - TIE);
                let is_snapped = north.simd_le(snap[0]) & east.simd_le(snap[1]);
                bits |= (rest.is_nan() | is_tie | is_snapped).to_bitmask() << at;
            }
            for lane in 0..GROUP {
                values[lane] = f64::from(parts[0][lane]) + f64::from(parts[1][lane]);
            }
            push_indices(bits, group * GROUP, &mut left_over);
        }
        left_over
    }

    /// As `Surface::at`, for many positions within a box. A position without a value gets NaN.
    pub fn interpolate(
        &self,
        level: Level,
        surface: &Surface,
        (positions, area): ([&[f64]; 2], Area),
        values: &mut [f64],
    ) {
        let (mut left_over, mut done) = (Vec::new(), 0);
        if self.lattice.suits(|| Some(area)) {
            let turn = 360.0 * ((surface.area.centre()[1] - area.centre()[1]) / 360.0).round();
            left_over = dispatch!(level, simd => self.run(simd, surface, (positions, turn), values));
            done = values.len() - values.len() % GROUP;
        }
        for index in left_over.into_iter().chain(done..values.len()) {
            values[index] = surface.at(positions.map(|column| column[index])).unwrap_or(f64::NAN);
        }
    }
}
