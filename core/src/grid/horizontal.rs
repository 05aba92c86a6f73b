//! Interpolating a grid of shifts in latitude and longitude, one point at a time. Nodes are read only where points fall.

use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;
use std::sync::OnceLock;

use stateplane_defs::wrap_degrees;

use super::catalog::GridFile;
use crate::Area;

/// In seconds. The largest in the official grids is about 20.
pub const LARGEST_SHIFT: f64 = 100.0;
/// The reverse shift gains some four digits a pass, but never settles in a step of the surface.
const PASSES: usize = 10;
/// In degrees: about a micrometre.
const SETTLED: f64 = 1e-11;
/// Midway between two nodes NCAT takes the northern and the eastern. This much of a step outweighs rounding.
pub const MIDWAY: f64 = 0.5 + 1e-9;

/// The nodes along a patch's side.
pub const SIDE: usize = 32;
/// Patches overlap by two nodes, so that every block of three by three lies within one.
pub const STRIDE: usize = SIDE - 2;
/// The spare rows let any place in the square start a block without a check.
pub const FLOATS: usize = 2 * (SIDE * SIDE + 3 * SIDE);

pub struct Patch {
    /// North and east, from the south-west corner, row after row.
    pub seconds: [f32; FLOATS],
    /// Within one block, two places' shifts differ by no more than this share of their distance.
    pub slope: f32,
}

/// How a shift is undone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reverse {
    /// By iteration, as the true inverse.
    #[default]
    Exact,
    /// In the one pass of NCAT and PROJ, which subtract the shift found at the newer position.
    Ncat,
}

/// Where a grid's nodes are kept.
pub trait Nodes: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The bands of one node, and of as many to its east as are stored with it. Rows count from the south.
    /// Nothing if that part of the file is damaged.
    fn eastward_from(&self, row: usize, column: usize) -> Option<&[f32]>;
}

/// Why a grid gave no position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    Outside,
    Damaged,
}

/// A grid of at least three rows and columns.
pub struct Grid {
    pub file: &'static GridFile,
    pub area: Area,
    /// The number of rows and of columns.
    pub size: [usize; 2],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
    pub patches_across: usize,
    patches: Vec<OnceLock<Option<Box<Patch>>>>,
    nodes: Box<dyn Nodes>,
}

/// The first node of the three nearest a place, and the parabola's weights for them.
#[inline]
fn nearest(place: f64, count: usize) -> (usize, [f64; 3]) {
    let first = ((place + MIDWAY) as usize).clamp(1, count - 2) - 1;
    let t = place - first as f64;
    (first, [(t - 1.0) * (t - 2.0) / 2.0, t * (2.0 - t), t * (t - 1.0) / 2.0])
}

/// Whether a box holds a position, allowing for the rounding of its edges.
pub fn holds(area: &Area, [lat, lon]: [f64; 2]) -> bool {
    area.widened(1e-11).contains(lat, lon)
}

impl Grid {
    pub fn new(
        file: &'static GridFile,
        area: Area,
        size: [usize; 2],
        density: [f64; 2],
        nodes: Box<dyn Nodes>,
    ) -> Self {
        let [down, patches_across] = size.map(|count| (count - 2).div_ceil(STRIDE));
        let patches = (0..down * patches_across).map(|_| OnceLock::new()).collect();
        Self { file, area, size, density, patches_across, patches, nodes }
    }

    #[inline]
    pub fn patch(&self, index: usize) -> Option<&Patch> {
        self.patches.get(index)?.get_or_init(|| self.read_patch(index)).as_deref()
    }

    #[cold]
    fn read_patch(&self, index: usize) -> Option<Box<Patch>> {
        let (south, west) = (index / self.patches_across * STRIDE, index % self.patches_across * STRIDE);
        let (mut patch, mut rises) = (Box::new(Patch { seconds: [0.0; FLOATS], slope: 0.0 }), [0.0_f32; 2]);
        let nodes = patch.seconds.as_chunks_mut().0;
        for row in 0..SIDE.min(self.size[0] - south) {
            for column in 0..SIDE.min(self.size[1] - west) {
                let at = row * SIDE + column;
                let [north, east] = *self.nodes.eastward_from(south + row, west + column)?.first_chunk()?;
                nodes[at] = [north, east];
                for (rise, back) in rises.iter_mut().zip([row.min(1) * SIDE, column.min(1)]) {
                    *rise =
                        rise.max((north - nodes[at - back][0]).abs()).max((east - nodes[at - back][1]).abs());
                }
            }
        }
        // A parabola is at most twice as steep as its nodes, and three weights' sizes sum to at most 1.25.
        patch.slope = (rises[0] * self.density[0] as f32 + rises[1] * self.density[1] as f32) * 2.5 / 3600.0;
        Some(patch)
    }

    /// The shift in degrees, by biquadratic interpolation.
    #[inline]
    fn shift(&self, [lat, lon]: [f64; 2]) -> Result<[f64; 2], Miss> {
        let (row, row_weights) = nearest((lat - self.area.south) * self.density[0], self.size[0]);
        let (column, weights) = nearest((lon - self.area.west) * self.density[1], self.size[1]);
        let patch = self.patch(row / STRIDE * self.patches_across + column / STRIDE).ok_or(Miss::Damaged)?;
        let mut sum = [0.0; 2];
        for (above, row_weight) in row_weights.into_iter().enumerate() {
            let block = &patch.seconds[2 * ((row % STRIDE + above) * SIDE + column % STRIDE)..][..6];
            for axis in 0..2 {
                sum[axis] +=
                    row_weight * (0..3).map(|k| weights[k] * f64::from(block[2 * k + axis])).sum::<f64>();
            }
        }
        Ok(sum.map(|seconds| seconds / 3600.0))
    }

    /// The position after the step, forward unless `reverse` says how to undo it. As in NCAT, it must lie
    /// in the region too.
    pub fn apply(&self, position @ [lat, lon]: [f64; 2], reverse: Option<Reverse>) -> Result<[f64; 2], Miss> {
        // The true inverse may start just outside, and end inside.
        let margin = if reverse == Some(Reverse::Exact) { LARGEST_SHIFT / 3600.0 } else { 0.0 };
        if !holds(&self.area.widened(margin), position) {
            return Err(Miss::Outside);
        }
        let (start, sign) = ([lat, self.area.unwrap(lon)], if reverse.is_some() { -1.0 } else { 1.0 });
        let mut end = start;
        for _ in 0..if margin > 0.0 { PASSES } else { 1 } {
            let (shift, before) = (self.shift(end)?, end);
            end = [start[0] + sign * shift[0], start[1] + sign * shift[1]];
            if (end[0] - before[0]).abs() + (end[1] - before[1]).abs() < SETTLED {
                break;
            }
        }
        let end = [end[0], wrap_degrees(end[1])];
        let bounds = if margin > 0.0 { self.area.widened(1e-9) } else { self.file.region.area };
        if holds(&bounds, end) { Ok(end) } else { Err(Miss::Outside) }
    }
}
