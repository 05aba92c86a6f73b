//! A grid of heights on vector instructions. A point near an edge, or beside a missing node, gets NaN, for the
//! caller to take up on its own.
//!
//! Each row of a point's nodes is one load. The rows are weighted and summed as they come, and only the sums of
//! eight points are turned into columns.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]
#![allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};

use super::horizontal::MIDWAY;
use super::vertical::{CURVATURE_OF_SIX, Interpolation, Patch, SIDE, SNAP, STRIDE, Surface};

const LANES: usize = 8;

/// The points that are taken through each stage together, so that no stage waits on the last.
const GROUP: usize = 64;

/// Adding this leaves a whole number in a float's lowest bits.
const WHOLE: f64 = (1_u64 << 52) as f64;

static DAMAGED: Patch = Patch { base: f32::NAN, metres: [0.0; SIDE * (SIDE + 6)] };

/// The weights of `N` nodes. `t` counts from the first of two or three, or from the third of six.
#[inline(always)]
fn weights<const N: usize>(t: f32) -> [f32; N] {
    let mut weights = [0.0; N];
    let s = 1.0 - t;
    if N == 3 {
        let last = t * (0.5 * t - 0.5);
        (weights[0], weights[1], weights[N - 1]) = (last + s, t - 2.0 * last, last);
        return weights;
    }
    if N == 6 {
        let (near, far) = ((s * s - 1.0) * s, (t * t - 1.0) * t);
        for node in 0..N {
            weights[node] = near * (CURVATURE_OF_SIX[node] / 209.0) as f32
                + far * (CURVATURE_OF_SIX[5 - node] / 209.0) as f32;
        }
    }
    weights[N / 2 - 1] += s;
    weights[N / 2] += t;
    weights
}

/// Each point's patch and first node as one key, and its `t` along each axis. Near an edge the key is of no patch.
#[inline(always)]
fn place<const N: usize>(
    surface: &Surface,
    lats: &[f64; GROUP],
    lons: &[f64; GROUP],
) -> ([u32; GROUP], [[f32; GROUP]; 2]) {
    let (corner, density) = ([surface.area.south, surface.area.west], surface.density);
    let (last, across) = (surface.size.map(|count| count as f64 - N as f64), surface.patches_across as f64);
    let (before, rounding) = match N {
        6 => (2.0, 0.0),
        3 => (0.0, MIDWAY - 1.0),
        _ => (0.0, 0.0),
    };
    let (mut keys, mut fractions) = ([0; GROUP], [[0.0; GROUP]; 2]);
    for lane in 0..GROUP {
        let east = lons[lane] - corner[1];
        let place = [
            (lats[lane] - corner[0]) * density[0],
            if east >= 360.0 { east - 360.0 } else { east } * density[1],
        ];
        let cell = [(place[0] + rounding).floor(), (place[1] + rounding).floor()];
        let (row, column) = (cell[0] - before, cell[1] - before);
        let is_inside = (row >= 0.0) & (row <= last[0]) & (column >= 0.0) & (column <= last[1]);
        let t = [place[0] - cell[0], place[1] - cell[1]];
        let is_snapped = (N == 6) & (t[0] <= SNAP * density[0]) & (t[1] <= SNAP * density[1]);
        let patch =
            [((row + 0.5) * (1.0 / STRIDE as f64)).floor(), ((column + 0.5) * (1.0 / STRIDE as f64)).floor()];
        let within = (row - patch[0] * STRIDE as f64) * SIDE as f64 + (column - patch[1] * STRIDE as f64);
        let key = (patch[0] * across + patch[1]) * (SIDE * SIDE) as f64 + within;
        keys[lane] = if is_inside { (key + WHOLE).to_bits() as u32 } else { u32::MAX };
        fractions[0][lane] = if is_snapped { 0.0 } else { t[0] as f32 };
        fractions[1][lane] = if is_snapped { 0.0 } else { t[1] as f32 };
    }
    (keys, fractions)
}

#[inline(always)]
fn group<S: Simd, const N: usize>(
    simd: S,
    surface: &Surface,
    lats: &[f64; GROUP],
    lons: &[f64; GROUP],
) -> [f64; GROUP] {
    let (keys, fractions) = place::<N>(surface, lats, lons);
    let mut all_weights = [[[0.0; GROUP]; N]; 2];
    for axis in 0..2 {
        for lane in 0..GROUP {
            let weights = weights::<N>(fractions[axis][lane]);
            for node in 0..N {
                all_weights[axis][node][lane] = weights[node];
            }
        }
    }
    let patch_of = |key: u32| surface.patch(key as usize / (SIDE * SIDE)).unwrap_or(&DAMAGED);
    let mut patches = [patch_of(keys[0]); GROUP];
    let mut bases = [patches[0].base; GROUP];
    // Points that lie together need their patch looked up only once.
    if keys.iter().fold(0, |bits, key| bits | (key ^ keys[0])) as usize >= SIDE * SIDE {
        for lane in 0..GROUP {
            patches[lane] = patch_of(keys[lane]);
            bases[lane] = patches[lane].base;
        }
    }
    let mut relative = [0.0; GROUP];
    for at in (0..GROUP).step_by(LANES) {
        let mut sums = [f32x8::splat(simd, 0.0); LANES];
        for lane in 0..LANES {
            let block = &patches[at + lane].metres[keys[at + lane] as usize % (SIDE * SIDE)..];
            for row in 0..N {
                let nodes = f32x8::from_slice(simd, &block[SIDE * row..][..LANES]);
                sums[lane] = nodes.mul_add(all_weights[0][row][at + lane], sums[lane]);
            }
        }
        for _ in 0..3 {
            let before = sums;
            for pair in 0..LANES / 2 {
                (sums[pair], sums[LANES / 2 + pair]) = before[2 * pair].deinterleave(before[2 * pair + 1]);
            }
        }
        let mut total = f32x8::splat(simd, 0.0);
        for column in 0..N {
            total =
                sums[column].mul_add(f32x8::from_slice(simd, &all_weights[1][column][at..at + LANES]), total);
        }
        total.store_slice(&mut relative[at..at + LANES]);
    }
    let mut values = [0.0; GROUP];
    for lane in 0..GROUP {
        values[lane] = f64::from(bases[lane]) + f64::from(relative[lane]);
    }
    values
}

#[inline(always)]
fn run<S: Simd, const N: usize>(simd: S, surface: &Surface, [lats, lons]: [&[f64]; 2], values: &mut [f64]) {
    let ((whole_lats, last_lats), (whole_lons, last_lons)) = (lats.as_chunks(), lons.as_chunks());
    let mut padded = [[f64::NAN; GROUP]; 2];
    padded[0][..last_lats.len()].copy_from_slice(last_lats);
    padded[1][..last_lons.len()].copy_from_slice(last_lons);
    for (index, values) in values.chunks_mut(GROUP).enumerate() {
        let (lats, lons) =
            whole_lats.get(index).zip(whole_lons.get(index)).unwrap_or((&padded[0], &padded[1]));
        values.copy_from_slice(&group::<S, N>(simd, surface, lats, lons)[..values.len()]);
    }
}

/// As `Surface::at`, for many positions.
pub fn interpolate(level: Level, surface: &Surface, positions: [&[f64]; 2], values: &mut [f64]) {
    match surface.interpolation {
        Interpolation::Bilinear => dispatch!(level, simd => run::<_, 2>(simd, surface, positions, values)),
        Interpolation::Biquadratic => dispatch!(level, simd => run::<_, 3>(simd, surface, positions, values)),
        Interpolation::Spline => dispatch!(level, simd => run::<_, 6>(simd, surface, positions, values)),
    }
}
