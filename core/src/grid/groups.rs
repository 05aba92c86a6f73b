//! Running a step on vector instructions, over columns of any length.
//!
//! Every point goes through the same arithmetic, whether it is in a whole group or in a padded one at the end. So
//! no bit of its result depends on its place or on its neighbours.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use crate::Area;

pub const LANES: usize = 8;

/// The points that are taken through each stage together, so that no stage waits on the last.
const GROUP: usize = 64;

/// Points on their way through a route. A point that has failed has NaN as its latitude.
pub struct Positions<'a> {
    pub lats: &'a mut [f64],
    pub lons: &'a mut [f64],
    /// In metres upward, or empty. NaN is no height.
    pub heights: &'a mut [f64],
    /// As decimal years, or empty.
    pub epochs: &'a [f64],
}

/// `N` points, which is a multiple of [`LANES`] up to 64. A column that is empty in [`Positions`] is NaN here.
pub struct Group<'a, const N: usize> {
    pub lats: &'a mut [f64; N],
    pub lons: &'a mut [f64; N],
    pub heights: &'a mut [f64; N],
    pub epochs: &'a [f64; N],
}

/// A step that works on groups.
pub trait VectorStep {
    /// Changes a group in place, and gives a bit for each point that it left as it was.
    fn run<S: Simd, const N: usize>(&self, simd: S, group: Group<'_, N>) -> u64;
}

/// Runs a step on every point, and gives the indices of those that it left as they were.
pub fn in_groups(level: Level, step: &impl VectorStep, points: &mut Positions<'_>) -> Vec<usize> {
    let mut left_over = Vec::new();
    if points.lats.len() >= GROUP {
        dispatch!(level, simd => whole_groups(simd, step, points, &mut left_over));
    }
    if !points.lats.len().is_multiple_of(GROUP) {
        dispatch!(level, simd => padded_groups(simd, step, points, &mut left_over));
    }
    left_over
}

#[inline(always)]
fn whole_groups<S: Simd>(
    simd: S,
    step: &impl VectorStep,
    points: &mut Positions<'_>,
    left_over: &mut Vec<usize>,
) {
    let mut no_heights = [f64::NAN; GROUP];
    let positions = points.lats.as_chunks_mut().0.iter_mut().zip(points.lons.as_chunks_mut().0);
    for (index, (lats, lons)) in positions.enumerate() {
        let heights = points.heights.as_chunks_mut().0.get_mut(index).unwrap_or(&mut no_heights);
        let epochs = points.epochs.as_chunks().0.get(index).unwrap_or(&[f64::NAN; GROUP]);
        push_indices(step.run(simd, Group { lats, lons, heights, epochs }), index * GROUP, left_over);
    }
}

#[inline(always)]
fn padded_groups<S: Simd>(
    simd: S,
    step: &impl VectorStep,
    points: &mut Positions<'_>,
    left_over: &mut Vec<usize>,
) {
    let length = points.lats.len();
    for first in (length - length % GROUP..length).step_by(LANES) {
        let mut lats = padded(points.lats, first);
        let mut lons = padded(points.lons, first);
        let mut heights = padded(points.heights, first);
        let epochs = padded(points.epochs, first);
        let bits = step
            .run(simd, Group { lats: &mut lats, lons: &mut lons, heights: &mut heights, epochs: &epochs });
        for (column, values) in [(&mut *points.lats, lats), (points.lons, lons), (points.heights, heights)] {
            for (stored, value) in column.iter_mut().skip(first).zip(values) {
                *stored = value;
            }
        }
        let count = LANES.min(length - first);
        push_indices(bits & ((1 << count) - 1), first, left_over);
    }
}

/// A vector of a column's values, filled up with copies of its last.
#[inline(always)]
fn padded(column: &[f64], first: usize) -> [f64; LANES] {
    let mut values = [column.last().copied().unwrap_or(f64::NAN); LANES];
    for (value, stored) in values.iter_mut().zip(column.iter().skip(first)) {
        *value = *stored;
    }
    values
}

/// Adds the index of each set bit, counted from `first`.
#[inline(always)]
fn push_indices(mut bits: u64, first: usize, indices: &mut Vec<usize>) {
    while bits != 0 {
        indices.push(first + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// The least and the greatest of some values, leaving out NaN. With none, the least is the greater.
pub fn range(level: Level, values: &[f64]) -> [f64; 2] {
    let (chunks, rest) = values.as_chunks::<16>();
    let mut range = [f64::INFINITY, f64::NEG_INFINITY];
    if !chunks.is_empty() {
        range = dispatch!(level, simd => range_of_chunks(simd, chunks));
    }
    for value in rest {
        range = [range[0].min(*value), range[1].max(*value)];
    }
    range
}

#[inline(always)]
fn range_of_chunks<S: Simd>(simd: S, chunks: &[[f64; 16]]) -> [f64; 2] {
    let mut least = [f64x4::splat(simd, f64::INFINITY); 4];
    let mut most = [f64x4::splat(simd, f64::NEG_INFINITY); 4];
    for chunk in chunks {
        for part in 0..4 {
            let values = f64x4::from_slice(simd, &chunk[4 * part..][..4]);
            least[part] = values.simd_lt(least[part]).select(values, least[part]);
            most[part] = values.simd_gt(most[part]).select(values, most[part]);
        }
    }
    [
        least[0].min(least[1]).min(least[2].min(least[3])).reduce_min(),
        most[0].max(most[1]).max(most[2].max(most[3])).reduce_max(),
    ]
}

/// The box around some positions, leaving out NaN. Nothing if no position is left.
pub fn bounds(level: Level, [lats, lons]: [&[f64]; 2]) -> Option<Area> {
    let [south, north] = range(level, lats);
    let [west, east] = range(level, lons);
    (south <= north && west <= east).then(|| Area::new(south, north, west, east))
}
