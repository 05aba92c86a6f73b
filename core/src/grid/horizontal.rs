//! Interpolating a grid of shifts in latitude and longitude, one point at a time. Nodes are read only where points fall.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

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

/// The nodes along a patch's side. NOAA's tiles have as many, so that each is decoded once.
pub const SIDE: usize = 256;

/// A square of nodes from its north-west corner, row after row, as seconds north and east. The spare rows let any
/// place in the square start a block without a check.
pub type Patch = [f32; 2 * SIDE * (SIDE + 3)];

/// Three by three nodes from the south-west, as seconds north and east.
pub type NodeBlock = [[[f32; 2]; 3]; 3];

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

/// A grid file's shifts, before they are decoded.
pub trait StoredShifts: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// Fills the patch that starts at this row from the north and this column. Nothing if that part of the file is
    /// damaged.
    fn read(&self, corner: [usize; 2], patch: &mut Patch) -> Option<()>;
}

/// Why a grid gave no position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    Outside,
    Damaged,
}

#[derive(Default)]
struct LazyPatch {
    is_started: AtomicBool,
    nodes: OnceLock<Option<Box<Patch>>>,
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
    patches: Vec<LazyPatch>,
    stored: Box<dyn StoredShifts>,
}

/// The weights of three nodes for a parabola, at `t` steps from the first.
#[inline]
pub fn parabola(t: f64) -> [f64; 3] {
    [(t - 1.0) * (t - 2.0) / 2.0, t * (2.0 - t), t * (t - 1.0) / 2.0]
}

/// Whether a box holds a position, allowing for the rounding of its edges.
#[inline]
pub fn holds(area: &Area, [lat, lon]: [f64; 2]) -> bool {
    let is_plainly_inside = (area.south..=area.north).contains(&lat)
        && (area.west..=area.east).contains(&lon)
        && lon.abs() <= 180.0;
    is_plainly_inside || area.widened(1e-11).contains(lat, lon)
}

impl Grid {
    pub fn new(
        file: &'static GridFile,
        area: Area,
        size: [usize; 2],
        density: [f64; 2],
        stored: Box<dyn StoredShifts>,
    ) -> Self {
        let [down, patches_across] = size.map(|count| count.div_ceil(SIDE));
        let patches = (0..down * patches_across).map(|_| LazyPatch::default()).collect();
        Self { file, area, size, density, patches_across, patches, stored }
    }

    #[inline]
    pub fn patch(&self, index: usize) -> Option<&Patch> {
        self.patches.get(index)?.nodes.get_or_init(|| self.read_patch(index)).as_deref()
    }

    /// The same without waiting for another thread that is decoding it, so that threads share that work.
    #[inline]
    pub fn patch_unless_busy(&self, index: usize) -> Option<&Patch> {
        let lazy = self.patches.get(index)?;
        match lazy.nodes.get() {
            Some(nodes) => nodes.as_deref(),
            None if lazy.is_started.swap(true, Ordering::Relaxed) => None,
            None => self.patch(index),
        }
    }

    #[cold]
    fn read_patch(&self, index: usize) -> Option<Box<Patch>> {
        let mut patch: Box<Patch> = vec![0.0; size_of::<Patch>() / 4].try_into().ok()?;
        let corner = [index / self.patches_across * SIDE, index % self.patches_across * SIDE];
        self.stored.read(corner, &mut patch).map(|()| patch)
    }

    /// The nodes from one eastward to the end of its patch. `row` counts from the north.
    #[inline]
    fn eastward_from(&self, row: usize, column: usize) -> Option<&[[f32; 2]]> {
        let nodes = self.patch(row / SIDE * self.patches_across + column / SIDE)?.as_chunks().0;
        Some(&nodes[row % SIDE * SIDE..][column % SIDE..SIDE])
    }

    /// The nodes nearest a position, and how many steps north and east of the first it lies.
    #[inline]
    pub fn block_at(&self, [lat, lon]: [f64; 2]) -> Option<(NodeBlock, [f64; 2])> {
        let place = [(lat - self.area.south) * self.density[0], (lon - self.area.west) * self.density[1]];
        let first = |axis: usize| ((place[axis] + MIDWAY) as u32 as usize).clamp(1, self.size[axis] - 2) - 1;
        let (south, west) = (first(0), first(1));
        let mut block = NodeBlock::default();
        for (above, nodes) in block.iter_mut().enumerate() {
            let row = self.size[0] - 1 - south - above;
            if let Some(three) = self.eastward_from(row, west)?.first_chunk() {
                *nodes = *three;
            } else {
                for (column, node) in (west..).zip(nodes) {
                    *node = self.eastward_from(row, column)?[0];
                }
            }
        }
        Some((block, [place[0] - f64::from(south as u32), place[1] - f64::from(west as u32)]))
    }

    /// The shift in degrees, by biquadratic interpolation.
    #[inline]
    fn shift(&self, position: [f64; 2]) -> Result<[f64; 2], Miss> {
        let (block, steps) = self.block_at(position).ok_or(Miss::Damaged)?;
        let [row_weights, weights] = steps.map(parabola);
        let mut sum = [0.0; 2];
        for (nodes, row_weight) in block.iter().zip(row_weights) {
            for axis in 0..2 {
                sum[axis] += row_weight * (0..3).map(|k| weights[k] * f64::from(nodes[k][axis])).sum::<f64>();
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
