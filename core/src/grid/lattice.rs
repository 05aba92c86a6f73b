//! Polynomials for the cells of a grid, which are fitted as points fall in them, and finding each point's cell.
//!
//! Evaluating a cell's own polynomial is several times faster than weighing the grid's nodes. It pays where many
//! points share cells, as they do in one zone.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x4, i32x8, u32x8};

use crate::Area;

pub const LANES: usize = 8;

/// The points that are taken through each stage together, so that no stage waits on the last. Fewer do not repay
/// the fitting of a patch.
pub const GROUP: usize = 64;

/// The cells along the side of a patch. A patch is fitted as a whole.
pub const SIDE: usize = 16;

/// The most memory that one lattice's cells take. At a minute a cell, that is more than the largest zone needs.
const MOST_BYTES: usize = 32 << 20;

/// As a share of a cell. A point this near to a line is left to the scalar code, which settles ties.
pub const TIE: f32 = 1e-6;

/// A square of cells from the south-west, row after row.
pub type Patch<C> = [C; SIDE * SIDE];

/// A cell's coefficients.
pub trait Cell: 'static {
    /// The cell that gives NaN.
    const UNFIT: &'static Self;
}

pub struct Lattice<C> {
    /// The south-west corner of the first cell.
    corner: [f64; 2],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
    patch_counts: [usize; 2],
    patches: Vec<OnceLock<Option<Box<Patch<C>>>>>,
    fitted: AtomicUsize,
}

/// Each point's cell, and its place from the middle of that, from -0.5 to 0.5.
#[repr(align(64))]
pub struct Places<'a, C> {
    pub north: [f32; GROUP],
    pub east: [f32; GROUP],
    pub cells: [&'a C; GROUP],
}

impl<C: Cell> Default for Places<'_, C> {
    fn default() -> Self {
        Self { north: [0.0; GROUP], east: [0.0; GROUP], cells: [C::UNFIT; GROUP] }
    }
}

impl<C: Cell> Lattice<C> {
    const MOST_PATCHES: usize = MOST_BYTES / size_of::<Patch<C>>();

    /// The last row and column of cells must be unfit, since every point outside is given to them.
    pub fn new(corner: [f64; 2], density: [f64; 2], size: [usize; 2]) -> Self {
        let patch_counts = size.map(|count| count.div_ceil(SIDE));
        let patches = (0..patch_counts[0] * patch_counts[1]).map(|_| OnceLock::new()).collect();
        Self { corner, density, patch_counts, patches, fitted: AtomicUsize::new(0) }
    }

    /// Whether the cells of a box fit in memory with room to spare. The box is asked for only if need be.
    pub fn suits(&self, area: impl FnOnce() -> Option<Area>) -> bool {
        let cells = |area: Area| {
            (area.north - area.south) * self.density[0] * (area.east - area.west) * self.density[1]
        };
        self.patches.len() <= Self::MOST_PATCHES
            || area().is_some_and(|area| cells(area) < 0.75 * (Self::MOST_PATCHES * SIDE * SIDE) as f64)
    }

    #[cold]
    fn fit_patch(&self, index: usize, fit: &dyn Fn([usize; 2]) -> Vec<C>) -> Option<Box<Patch<C>>> {
        let has_room = self.fitted.fetch_add(1, Ordering::Relaxed) < Self::MOST_PATCHES;
        let first = [index / self.patch_counts[1] * SIDE, index % self.patch_counts[1] * SIDE];
        has_room.then(|| fit(first).try_into().ok())?
    }

    /// Finds the cells of a group of points. `turn` is added to each longitude, and `fit` makes the patch whose
    /// first cell has this row and column.
    #[inline(always)]
    pub fn locate<'a, S: Simd>(
        &'a self,
        simd: S,
        (positions, turn): ([&[f64; GROUP]; 2], f64),
        fit: &dyn Fn([usize; 2]) -> Vec<C>,
        places: &mut Places<'a, C>,
    ) {
        // Adding this puts the whole part of a number in the high word of its bits, and the fraction in the low.
        const FIXED_POINT: f64 = (1 << 20) as f64;
        const SHIFT: u32 = SIDE.ilog2();
        let corner = [self.corner[0], self.corner[1] - turn];
        let (mut patches, mut within, mut differences) = ([0; GROUP], [0; GROUP], u32x8::splat(simd, 0));
        for at in (0..GROUP).step_by(LANES) {
            let mut cell = [u32x8::splat(simd, 0); 2];
            for (axis, column) in [&mut places.north, &mut places.east].into_iter().enumerate() {
                let mut words = cell;
                for half in 0..2 {
                    let degrees = f64x4::from_slice(simd, &positions[axis][at + 4 * half..][..4]);
                    words[half] = degrees
                        .mul_add(self.density[axis], FIXED_POINT - corner[axis] * self.density[axis])
                        .bitcast();
                }
                let (fraction, whole) = words[0].deinterleave(words[1]);
                let last = (self.patch_counts[axis] * SIDE - 1) as u32;
                cell[axis] = (whole - (FIXED_POINT.to_bits() >> 32) as u32).min(last);
                let from_middle: i32x8<S> = (fraction ^ (1 << 31)).bitcast();
                (from_middle.to_float::<f32x8<S>>() * 0.5_f32.powi(32))
                    .store_slice(&mut column[at..at + LANES]);
            }
            let patch = (cell[0] >> SHIFT) * self.patch_counts[1] as u32 + (cell[1] >> SHIFT);
            patch.store_slice(&mut patches[at..at + LANES]);
            ((cell[0] << SHIFT) | (cell[1] & (SIDE as u32 - 1))).store_slice(&mut within[at..at + LANES]);
            differences |= patch ^ patches[0];
        }
        let patch = |index: u32| {
            self.patches[index as usize].get_or_init(|| self.fit_patch(index as usize, fit)).as_deref()
        };
        // Points that lie together need their patch looked up only once.
        if let (0, Some(only)) = (differences.reduce_max(), patch(patches[0])) {
            for lane in 0..GROUP {
                places.cells[lane] = &only[within[lane] as usize % (SIDE * SIDE)];
            }
            return;
        }
        for lane in 0..GROUP {
            places.cells[lane] =
                patch(patches[lane]).map_or(C::UNFIT, |patch| &patch[within[lane] as usize % (SIDE * SIDE)]);
        }
    }
}

/// Adds the index of each set bit, counted from `first`.
#[inline(always)]
pub fn push_indices(mut bits: u64, first: usize, indices: &mut Vec<usize>) {
    while bits != 0 {
        indices.push(first + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}
