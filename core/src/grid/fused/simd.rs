//! Evaluating the cells' polynomials on vector instructions.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::cell::{Cell, MARGIN};
use crate::grid::groups::{Group, LANES, VectorStep};
use crate::grid::lattice::{Cells, FitCells, Lattice, TIE};
use crate::grid::transpose::transpose;

/// Shifts positions by their cells. It leaves over a point that may leave its cell on the way.
pub struct ShiftByCells<'a> {
    pub lattice: &'a Lattice<Cell>,
    pub fit: FitCells<'a, Cell>,
    /// Whether a grid is read anywhere but at the starting position.
    pub has_margin: bool,
}

/// For eight points, the columns of their cells as polynomials of the place north.
#[inline(always)]
fn terms<S: Simd, const N: usize>(
    simd: S,
    cells: &Cells<'_, Cell, N>,
    at: usize,
    north: &[f32; N],
) -> [f32x8<S>; 8] {
    let mut sums = [f32x8::splat(simd, 0.0); LANES];
    match cells {
        Cells::Shared(Cell([constant, linear, square])) => {
            let north = f32x8::from_slice(simd, &north[at..at + LANES]);
            for term in 0..LANES {
                let sum = f32x8::splat(simd, square[term]).mul_add(north, linear[term]);
                sums[term] = sum.mul_add(north, constant[term]);
            }
            sums
        }
        Cells::Each(cells) => {
            for lane in 0..LANES {
                let Cell([constant, linear, square]) = cells[at + lane];
                let sum = f32x8::from_slice(simd, square)
                    .mul_add(north[at + lane], f32x8::from_slice(simd, linear));
                sums[lane] = sum.mul_add(north[at + lane], f32x8::from_slice(simd, constant));
            }
            transpose(simd, sums)
        }
    }
}

impl VectorStep for ShiftByCells<'_> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(&self, simd: S, group: Group<'_, N>) -> u64 {
        let mut limit = 0.5 - TIE;
        let mut cells_per_degree = [0.0; 2];
        if self.has_margin {
            limit = 0.5 - MARGIN as f32;
            cells_per_degree = self.lattice.density.map(|density| density as f32);
        }
        let places = self.lattice.locate(simd, group.lats, group.lons);
        let mut spare = Vec::new();
        let cells = self.lattice.cells(&places, self.fit, &mut spare);

        // The shift north at the cell's middle and the rest of it, and then those of the shift east.
        let mut shifts = [[0.0; N]; 4];
        let mut left_over = 0;
        for at in (0..N).step_by(LANES) {
            let terms = terms(simd, &cells, at, &places.north);
            let north = f32x8::from_slice(simd, &places.north[at..at + LANES]);
            let east = f32x8::from_slice(simd, &places.east[at..at + LANES]);
            // A NaN fails these comparisons too.
            let is_inside = terms[6].abs().mul_add(cells_per_degree[0], north.abs()).simd_le(limit)
                & terms[7].abs().mul_add(cells_per_degree[1], east.abs()).simd_le(limit);
            left_over |= (!is_inside).to_bitmask() << at;
            let parts = [
                terms[6],
                terms[2].mul_add(east, terms[1]).mul_add(east, terms[0]),
                terms[7],
                terms[5].mul_add(east, terms[4]).mul_add(east, terms[3]),
            ];
            for part in 0..4 {
                is_inside
                    .select(parts[part], f32x8::splat(simd, 0.0))
                    .store_slice(&mut shifts[part][at..at + LANES]);
            }
        }
        for lane in 0..N {
            group.lats[lane] += f64::from(shifts[0][lane]) + f64::from(shifts[1][lane]);
            group.lons[lane] += f64::from(shifts[2][lane]) + f64::from(shifts[3][lane]);
        }
        left_over
    }
}
