//! Evaluating the cells' polynomials on vector instructions.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};

use super::FusedSteps;
use super::cell::{Cell, MARGIN};
use crate::grid::lattice::{GROUP, LANES, Lattice, Places, TIE, push_indices};
use crate::grid::transpose::transpose;

#[inline(always)]
fn run<S: Simd>(
    simd: S,
    steps: &FusedSteps,
    lattice: &Lattice<Cell>,
    [lats, lons]: [&mut [f64]; 2],
) -> Vec<usize> {
    let (limit, cells_per_degree) = if steps.has_margin() {
        (0.5 - MARGIN as f32, lattice.density.map(|density| density as f32))
    } else {
        (0.5 - TIE, [0.0; 2])
    };
    let (mut places, mut left_over, length) = (Places::default(), Vec::new(), lats.len());
    // The shift north at the cell's middle, the rest of it, and the same eastward.
    let mut shifts = [[0.0; GROUP]; 4];
    let groups = lats.as_chunks_mut::<GROUP>().0.iter_mut().zip(lons.as_chunks_mut::<GROUP>().0);
    for (group, (lats, lons)) in groups.enumerate() {
        lattice.locate(simd, ([lats, lons], 0.0), &|first| steps.fit_patch(simd.level(), first), &mut places);
        let mut inside_bits = 0;
        for at in (0..GROUP).step_by(LANES) {
            let mut sums = [f32x8::splat(simd, 0.0); LANES];
            for lane in 0..LANES {
                let (Cell([constant, linear, square]), north) =
                    (places.cells[at + lane], places.north[at + lane]);
                let sum = f32x8::from_slice(simd, square).mul_add(north, f32x8::from_slice(simd, linear));
                sums[lane] = sum.mul_add(north, f32x8::from_slice(simd, constant));
            }
            let terms = transpose(simd, sums);
            let north = f32x8::from_slice(simd, &places.north[at..at + LANES]);
            let east = f32x8::from_slice(simd, &places.east[at..at + LANES]);
            // A NaN fails these comparisons too.
            let is_inside = terms[6].abs().mul_add(cells_per_degree[0], north.abs()).simd_le(limit)
                & terms[7].abs().mul_add(cells_per_degree[1], east.abs()).simd_le(limit);
            inside_bits |= is_inside.to_bitmask() << at;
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
        for lane in 0..GROUP {
            lats[lane] += f64::from(shifts[0][lane]) + f64::from(shifts[1][lane]);
            lons[lane] += f64::from(shifts[2][lane]) + f64::from(shifts[3][lane]);
        }
        push_indices(!inside_bits, group * GROUP, &mut left_over);
    }
    left_over.extend(length - length % GROUP..length);
    left_over
}

/// Shifts positions in place, and gives the indices of those that it left as they were.
pub fn apply(
    level: Level,
    steps: &FusedSteps,
    lattice: &Lattice<Cell>,
    positions: [&mut [f64]; 2],
) -> Vec<usize> {
    dispatch!(level, simd => run(simd, steps, lattice, positions))
}
