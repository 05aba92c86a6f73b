//! One grid's shift on vector instructions. A point that it cannot settle becomes NaN, for the caller to
//! take up on its own.
//!
//! A row of three nodes is six floats side by side, so each point costs three loads. The rows are weighted
//! and summed as they come, and only the sums of eight points are turned into columns.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use stateplane_defs::wrap_degrees;

use super::horizontal::{Grid, MIDWAY, Patch, Reverse, SIDE};
use crate::Area;

const LANES: usize = 8;
/// The points that are taken through each stage together, so that no stage waits on the last.
const GROUP: usize = 64;
const PASSES: usize = 6;
/// In degrees. After a pass that moves a point so little, it is within a micrometre.
const SETTLED: f64 = 1e-9;
/// Adding this leaves a whole number in a float's lowest bits.
const WHOLE: f64 = (1_u64 << 52) as f64;

/// Each point's patch, unless that is damaged.
type Patches<'a> = [Option<&'a Patch>; GROUP];

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Column([f64; GROUP]);

impl Column {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, at: usize) -> f64x8<S> {
        f64x8::from_slice(simd, &self.0[at..at + LANES])
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, at: usize, values: f64x8<S>) {
        values.store_slice(&mut self.0[at..at + LANES]);
    }
}

/// Each point's patch and place in it, its three rows' weights from the north, and its place along a row. That is
/// NaN where its nodes lie in two patches.
struct Places {
    keys: Column,
    rows: [Column; 3],
    along: Column,
}

#[inline(always)]
fn weights<S: Simd>(t: f64x8<S>) -> [f64x8<S>; 3] {
    let last = t * t.mul_add(0.5, -0.5);
    [last - t + 1.0, last.mul_add(-2.0, t), last]
}

#[inline(always)]
fn place<S: Simd>(simd: S, grid: &Grid, positions: &[Column; 2], places: &mut Places) {
    let (corner, density) = ([grid.area.south, grid.area.west], grid.density);
    let (last, across) = (grid.size.map(|count| (count - 3) as f64), grid.patches_across as f64);
    for at in (0..GROUP).step_by(LANES) {
        let [mut t, mut patch, mut within] = [[f64x8::splat(simd, 0.0); 2]; 3];
        for axis in 0..2 {
            let place = (positions[axis].get(simd, at) - corner[axis]) * density[axis];
            let first = (place + (MIDWAY - 1.0)).floor().max_precise(0.0).min(last[axis]);
            t[axis] = place - first;
            let first = if axis == 0 { -first + last[0] } else { first };
            patch[axis] = (first * (1.0 / SIDE as f64)).floor();
            within[axis] = patch[axis].mul_add(-(SIDE as f64), first);
        }
        let offset = within[0].mul_add(SIDE as f64, within[1] + WHOLE);
        places.keys.set(at, patch[0].mul_add(across, patch[1]).mul_add((SIDE * SIDE) as f64, offset));
        let rows = weights(t[0]);
        for row in 0..3 {
            places.rows[row].set(at, rows[2 - row]);
        }
        let is_in_one_patch = within[0].max(within[1]).simd_le((SIDE - 3) as f64);
        places.along.set(at, is_in_one_patch.select(t[1], f64x8::splat(simd, f64::NAN)));
    }
}

/// The bits in which any key differs from its counterpart.
#[inline(always)]
fn differences(keys: &Column, other: impl Fn(usize) -> f64) -> u64 {
    (0..GROUP).fold(0, |bits, lane| bits | (keys.0[lane].to_bits() ^ other(lane).to_bits()))
}

#[inline(always)]
fn look_up<'a>(grid: &'a Grid, keys: &Column, patches: &mut Patches<'a>) {
    let index = |lane: usize| keys.0[lane].to_bits() as u32 as usize / (SIDE * SIDE);
    // Points that lie together need their patch looked up only once.
    if differences(keys, |_| keys.0[0]) < (SIDE * SIDE) as u64 {
        return patches.fill(grid.patch(index(0)));
    }
    for lane in 0..GROUP {
        patches[lane] = grid.patch_unless_busy(index(lane));
    }
    for lane in 0..GROUP {
        patches[lane] = patches[lane].or_else(|| grid.patch(index(lane)));
    }
}

/// The seconds north and east of eight points.
#[inline(always)]
fn interpolate<S: Simd>(simd: S, places: &Places, at: usize, patches: &Patches<'_>) -> [f64x8<S>; 2] {
    macro_rules! sums {
        ($($lane:literal)*) => {[$({
            let key = places.keys.0[at + $lane].to_bits() as u32 as usize;
            let mut sum = f64x8::splat(simd, f64::NAN);
            if let Some(patch) = patches[at + $lane] {
                for row in 0..3 {
                    let nodes = &patch[2 * (key % (SIDE * SIDE) + SIDE * row)..][..LANES];
                    let nodes = f64x8::from_fn(simd, #[inline(always)] |lane| f64::from(nodes[lane]));
                    let weight = places.rows[row].0[at + $lane];
                    sum = if row == 0 { nodes * weight } else { nodes.mul_add(weight, sum) };
                }
            }
            sum
        }),*]};
    }
    let mut sums = sums!(0 1 2 3 4 5 6 7);
    for _ in 0..3 {
        let before = sums;
        for pair in 0..LANES / 2 {
            (sums[pair], sums[LANES / 2 + pair]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
        }
    }
    let [west, middle, east] = weights(places.along.get(simd, at));
    [
        sums[4].mul_add(east, sums[2].mul_add(middle, sums[0] * west)),
        sums[5].mul_add(east, sums[3].mul_add(middle, sums[1] * west)),
    ]
}

/// Moves each start by `scale` times the shift found at its end so far, and gives the largest change.
#[inline(always)]
fn pass<S: Simd>(
    simd: S,
    (places, patches): (&Places, &Patches<'_>),
    scale: f64,
    start: &[Column; 2],
    [end, moved]: [&mut [Column; 2]; 2],
) -> f64 {
    let mut most = f64x8::splat(simd, 0.0);
    for at in (0..GROUP).step_by(LANES) {
        let seconds = interpolate(simd, places, at, patches);
        for axis in 0..2 {
            let next = seconds[axis].mul_add(scale, start[axis].get(simd, at));
            let change = (next - end[axis].get(simd, at)).abs();
            most = most.max_precise(change);
            moved[axis].set(at, change);
            end[axis].set(at, next);
        }
    }
    most.reduce_max()
}

#[inline(always)]
fn inside<S: Simd>(simd: S, area: &Area, [lat, lon]: &[Column; 2], at: usize) -> fearless_simd::mask64x8<S> {
    let (lat, lon) = (lat.get(simd, at), lon.get(simd, at));
    lat.simd_ge(area.south) & lat.simd_le(area.north) & lon.simd_ge(area.west) & lon.simd_le(area.east)
}

#[inline(always)]
fn run<S: Simd>(simd: S, grid: &Grid, reverse: Option<Reverse>, bounds: Area, [lats, lons]: [&mut [f64]; 2]) {
    let empty = Column([0.0; GROUP]);
    let mut places = Places { keys: empty, rows: [empty; 3], along: empty };
    let ([mut start, mut moved], mut patches) = ([[empty; 2]; 2], [None; GROUP]);
    let (scale, is_exact) =
        (if reverse.is_some() { -1.0 } else { 1.0 } / 3600.0, reverse == Some(Reverse::Exact));
    for (lats, lons) in lats.chunks_mut(GROUP).zip(lons.chunks_mut(GROUP)) {
        for (column, values) in start.iter_mut().zip([&*lats, &*lons]) {
            if let Ok(whole) = values.try_into() {
                column.0 = whole;
            } else {
                column.0.fill(values[0]);
                column.0[..values.len()].copy_from_slice(values);
            }
        }
        let mut end = start;

        for round in 0..if is_exact { PASSES } else { 1 } {
            let before = places.keys;
            place(simd, grid, &end, &mut places);
            if round == 0 || differences(&places.keys, |lane| before.0[lane]) >= (SIDE * SIDE) as u64 {
                look_up(grid, &places.keys, &mut patches);
            }
            if pass(simd, (&places, &patches), scale, &start, [&mut end, &mut moved]) < SETTLED {
                break;
            }
        }
        for at in (0..GROUP).step_by(LANES) {
            let mut is_good = inside(simd, &bounds, &start, at) & inside(simd, &bounds, &end, at);
            if is_exact {
                is_good &= moved[0].get(simd, at).max(moved[1].get(simd, at)).simd_lt(SETTLED);
            }
            for column in &mut end {
                column.set(at, is_good.select(column.get(simd, at), f64x8::splat(simd, f64::NAN)));
            }
        }
        for (column, values) in end.iter().zip([lats, lons]) {
            match <&mut [f64; GROUP]>::try_from(&mut *values) {
                Ok(whole) => *whole = column.0,
                Err(_) => values.copy_from_slice(&column.0[..values.len()]),
            }
        }
    }
}

/// As `Grid::apply`, in place.
pub fn apply(level: Level, grid: &Grid, reverse: Option<Reverse>, [lats, lons]: [&mut [f64]; 2]) {
    let (area, region) = (grid.area, grid.file.region.area);
    let turn = 360.0 * ((area.centre()[1] - region.centre()[1]) / 360.0).round();
    let (west, east) = (area.west.max(region.west + turn), area.east.min(region.east + turn));
    let bounds = Area::new(area.south.max(region.south), area.north.min(region.north), west, east.max(west));
    if area.crosses_180() {
        for lon in &mut *lons {
            *lon = area.unwrap(*lon);
        }
    }
    dispatch!(level, simd => run(simd, grid, reverse, bounds, [lats, &mut *lons]));
    if area.crosses_180() {
        for lon in lons {
            *lon = wrap_degrees(*lon);
        }
    }
}
