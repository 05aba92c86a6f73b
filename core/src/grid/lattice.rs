//! Polynomials for the cells of a grid, which are fitted as points fall in them, and finding each point's cell.
//!
//! Evaluating a cell's own polynomial is several times faster than weighing the grid's nodes. Fitted cells are kept
//! up to a limit. Past it a cell is fitted each time that it is needed, to the same bits.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x4, i32x8, u32x8};

use super::groups::LANES;
use super::raster::Extent;
use crate::Area;

/// The cells along the side of a patch. A patch is fitted as a whole.
pub const SIDE: usize = 16;

/// The most memory that one lattice's cells take. At a minute a cell, that is more than the largest zone needs.
const MOST_BYTES: usize = 32 << 20;

/// As a share of a cell. A point this near to a line is left to the scalar code, which settles ties.
pub const TIE: f32 = 1e-6;

/// A square of cells from the south-west, row after row.
type Patch<C> = [C; SIDE * SIDE];

/// Fits a square of cells, given the row and the column of its first and the number along its side.
pub type FitCells<'a, C> = &'a dyn Fn([usize; 2], usize) -> Vec<C>;

/// A cell's coefficients.
pub trait Cell: Copy + 'static {
    /// The cell that gives NaN.
    const UNFIT: &'static Self;
}

pub struct Lattice<C> {
    /// The box of the grid's nodes.
    area: Area,
    /// The south-west corner of the first cell.
    corner: [f64; 2],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
    /// The last row and the last column of patches lie beyond the grid, and take every point that is outside it.
    patch_counts: [usize; 2],
    patches: Vec<OnceLock<Option<Box<Patch<C>>>>>,
    fitted: AtomicUsize,
}

/// Each point's cell, and its place from the middle of that, from -0.5 to 0.5.
#[repr(align(64))]
pub struct Places<const N: usize> {
    pub north: [f32; N],
    pub east: [f32; N],
    /// The patch's index times the cells in a patch, plus the cell's index in the patch.
    keys: [u32; N],
    /// The bits in which any key differs from the first.
    differences: u32,
}

/// The cells of a group of points.
pub enum Cells<'a, C, const N: usize> {
    /// All lie in one, as the points of a site or a lidar tile mostly do.
    Shared(&'a C),
    Each([&'a C; N]),
}

impl<C: Cell> Lattice<C> {
    const MOST_PATCHES: usize = MOST_BYTES / size_of::<Patch<C>>();

    /// A cell for each node. `middle` is how far north and east of its node a cell's middle lies, in cells.
    pub fn new(extent: &Extent, middle: f64) -> Self {
        let Extent { area, size, density, .. } = *extent;
        let corner = [area.south + (middle - 0.5) / density[0], area.west + (middle - 0.5) / density[1]];
        let patch_counts = size.map(|count| count.div_ceil(SIDE) + 1);
        let patches = (0..patch_counts[0] * patch_counts[1]).map(|_| OnceLock::new()).collect();
        Self { area, corner, density, patch_counts, patches, fitted: AtomicUsize::new(0) }
    }

    /// The row and the column of a patch's first cell, unless the patch lies beyond the grid.
    fn first_cell(&self, patch: usize) -> Option<[usize; 2]> {
        let [down, across] = self.patch_counts;
        let place = [patch / across, patch % across];
        (place[0] + 1 < down && place[1] + 1 < across).then(|| place.map(|index| index * SIDE))
    }

    #[cold]
    fn fit_patch(&self, patch: usize, fit: FitCells<'_, C>) -> Option<Box<Patch<C>>> {
        let first = self.first_cell(patch)?;
        if self.fitted.fetch_add(1, Ordering::Relaxed) >= Self::MOST_PATCHES {
            return None;
        }
        fit(first, SIDE).try_into().ok()
    }

    /// The patch of a cell, unless it is not kept.
    #[inline(always)]
    fn patch(&self, key: u32, fit: FitCells<'_, C>) -> Option<&Patch<C>> {
        let index = key as usize / (SIDE * SIDE);
        self.patches[index].get_or_init(|| self.fit_patch(index, fit)).as_deref()
    }

    /// Finds the places of a group of points.
    #[inline(always)]
    pub fn locate<S: Simd, const N: usize>(&self, simd: S, lats: &[f64; N], lons: &[f64; N]) -> Places<N> {
        // Adding this puts the whole part of a number in the high word of its bits, and the fraction in the low.
        const FIXED_POINT: f64 = (1 << 20) as f64;
        const SHIFT: u32 = SIDE.ilog2();
        const WITHIN: u32 = SIDE as u32 - 1;

        let unwrapped;
        let mut positions = [lats, lons];
        if self.area.crosses_180() {
            unwrapped = lons.map(|lon| self.area.unwrap(lon));
            positions[1] = &unwrapped;
        }
        let mut places = Places { north: [0.0; N], east: [0.0; N], keys: [0; N], differences: 0 };
        let mut any_bits = u32x8::splat(simd, 0);
        let mut all_bits = u32x8::splat(simd, u32::MAX);
        for at in (0..N).step_by(LANES) {
            let mut cell = [u32x8::splat(simd, 0); 2];
            for (axis, column) in [&mut places.north, &mut places.east].into_iter().enumerate() {
                let offset = FIXED_POINT - self.corner[axis] * self.density[axis];
                let mut words = cell;
                for half in 0..2 {
                    let degrees = f64x4::from_slice(simd, &positions[axis][at + 4 * half..][..4]);
                    words[half] = degrees.mul_add(self.density[axis], offset).bitcast();
                }
                let (fraction, whole) = words[0].deinterleave(words[1]);
                let last = (self.patch_counts[axis] * SIDE - 1) as u32;
                cell[axis] = (whole - (FIXED_POINT.to_bits() >> 32) as u32).min(last);
                let from_middle: i32x8<S> = (fraction ^ (1 << 31)).bitcast();
                (from_middle.to_float::<f32x8<S>>() * 0.5_f32.powi(32))
                    .store_slice(&mut column[at..at + LANES]);
            }
            let patch = (cell[0] >> SHIFT) * self.patch_counts[1] as u32 + (cell[1] >> SHIFT);
            let keys = (patch << (2 * SHIFT)) | ((cell[0] & WITHIN) << SHIFT) | (cell[1] & WITHIN);
            keys.store_slice(&mut places.keys[at..at + LANES]);
            any_bits |= keys;
            all_bits &= keys;
        }
        places.differences = ((any_bits ^ places.keys[0]) | (all_bits ^ places.keys[0])).reduce_max();
        places
    }

    /// The cells at some places. `spare` holds those that are fitted and not kept.
    #[inline(always)]
    pub fn cells<'a, const N: usize>(
        &'a self,
        places: &Places<N>,
        fit: FitCells<'_, C>,
        spare: &'a mut Vec<C>,
    ) -> Cells<'a, C, N> {
        let within = |key: u32| key as usize % (SIDE * SIDE);
        let mut cells = [C::UNFIT; N];
        // Points that lie together need their patch looked up only once.
        if (places.differences as usize) < SIDE * SIDE
            && let Some(patch) = self.patch(places.keys[0], fit)
        {
            if places.differences == 0 {
                return Cells::Shared(&patch[within(places.keys[0])]);
            }
            for lane in 0..N {
                cells[lane] = &patch[within(places.keys[lane])];
            }
            return Cells::Each(cells);
        }
        for lane in 0..N {
            let Some(patch) = self.patch(places.keys[lane], fit) else {
                self.copy_or_fit(&places.keys, fit, spare);
                let spare = &*spare;
                return Cells::Each(std::array::from_fn(|lane| &spare[lane]));
            };
            cells[lane] = &patch[within(places.keys[lane])];
        }
        Cells::Each(cells)
    }

    #[cold]
    fn copy_or_fit(&self, keys: &[u32], fit: FitCells<'_, C>, cells: &mut Vec<C>) {
        for run in keys.chunk_by(|first, second| first == second) {
            let within = run[0] as usize % (SIDE * SIDE);
            let cell = match (self.patch(run[0], fit), self.first_cell(run[0] as usize / (SIDE * SIDE))) {
                (Some(patch), _) => patch[within],
                (None, Some([row, column])) => fit([row + within / SIDE, column + within % SIDE], 1)[0],
                (None, None) => *C::UNFIT,
            };
            cells.extend(std::iter::repeat_n(cell, run.len()));
        }
    }
}
