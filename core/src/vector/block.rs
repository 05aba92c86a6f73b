//! The vector form of `Polynomial::at`, on a block of points at a time.
//!
//! A block is four vectors and each has two outputs, so eight multiply-adds are always in flight: enough to
//! fill two pipes with a latency of four. The loops over coefficients then hide behind the arithmetic.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use stateplane_defs::polynomial::{Fitted, Mirror, Polynomial, Window};

use crate::slices::{Batch, Columns};

const VECTORS: usize = 4;
/// The most points in a block, with AVX-512.
const WIDEST_BLOCK: usize = 8 * VECTORS;
/// The bit that is set in every float of size 2 or more, and in NaN. See `Window`.
const OUTSIDE_BIT: u64 = 1 << 62;

type Single<S> = [<S as Simd>::f64s; VECTORS];
type Double<S> = [[<S as Simd>::f64s; 2]; VECTORS];

/// Converts a run, and says whether every point was good. The outputs of bad points are garbage.
#[inline(always)]
pub(super) fn run<S: Simd, B: Batch, const INVERSE: bool>(
    simd: S,
    fitted: &Fitted<'_>,
    batch: &mut B,
) -> bool {
    let (length, width) = (batch.len(), VECTORS * S::f64s::LEN);
    if length < width {
        return short_run::<S, B, INVERSE>(simd, fitted, batch);
    }
    whole_blocks::<S, B, INVERSE>(simd, fitted, batch)
}

/// Fills a block with copies of the points, so that a point's digits do not depend on the slice's length.
#[inline(always)]
fn short_run<S: Simd, B: Batch, const INVERSE: bool>(simd: S, fitted: &Fitted<'_>, batch: &mut B) -> bool {
    let width = VECTORS * S::f64s::LEN;
    let [mut a, mut b, mut c, mut d] = [[0.0; WIDEST_BLOCK]; 4];
    for index in 0..width {
        [a[index], b[index]] = batch.input(index.min(batch.len() - 1));
    }
    let mut padded =
        Columns { input: [&a[..width], &b[..width]], output: [&mut c[..width], &mut d[..width]] };
    let is_clean = whole_blocks::<S, _, INVERSE>(simd, fitted, &mut padded);
    for index in 0..batch.len() {
        batch.set(index, [c[index], d[index]]);
    }
    is_clean
}

#[inline(always)]
fn whole_blocks<S: Simd, B: Batch, const INVERSE: bool>(simd: S, fitted: &Fitted<'_>, batch: &mut B) -> bool {
    let width = VECTORS * S::f64s::LEN;
    let last = batch.len() - width;
    let unwraps = !INVERSE && fitted.domain.crosses_180();
    let mut flags = S::u64s::splat(simd, 0);
    // The first and the last block overlap their neighbours, so that all between store whole cache lines.
    let (mut index, mut next) = (0, (batch.first_aligned() % S::f64s::LEN + width - 1) % width + 1);
    loop {
        let mut block = batch.load::<S, VECTORS>(simd, index);
        if unwraps {
            unwrap_longitudes(simd, fitted.domain.centre()[1], &mut block);
        }
        let block = if INVERSE {
            let places = place(simd, &fitted.points, swapped::<S>(block), &mut flags);
            let positions = evaluate(simd, &fitted.inverse, places);
            place(simd, &fitted.positions, positions, &mut flags);
            positions
        } else {
            let places = place(simd, &fitted.positions, block, &mut flags);
            swapped::<S>(evaluate(simd, &fitted.forward, places))
        };
        batch.store::<S, VECTORS>(index, block);
        if index == last {
            return flags.as_slice().iter().fold(0, |all, lane| all | lane) & OUTSIDE_BIT == 0;
        }
        index = next.min(last);
        next += width;
    }
}

#[inline(always)]
fn swapped<S: Simd>(mut block: Double<S>) -> Double<S> {
    for k in 0..VECTORS {
        block[k] = [block[k][1], block[k][0]];
    }
    block
}

/// As `Area::unwrap`.
#[inline(always)]
fn unwrap_longitudes<S: Simd>(simd: S, centre: f64, block: &mut Double<S>) {
    let turn = 360.0_f64.copysign(centre);
    for k in 0..VECTORS {
        let lon = block[k][1];
        let near = (lon - centre).abs().simd_gt(180.0).select(lon + turn, lon);
        block[k][1] = lon.abs().simd_gt(180.0).select(S::f64s::splat(simd, f64::NAN), near);
    }
}

#[inline(always)]
fn place<S: Simd>(simd: S, window: &Window, mut block: Double<S>, flags: &mut S::u64s) -> Double<S> {
    let (scale, offset) = (splat(simd, window.scale), splat(simd, window.offset));
    for k in 0..VECTORS {
        block[k] = [block[k][0].mul_add(scale[0], offset[0]), block[k][1].mul_add(scale[1], offset[1])];
        *flags |= block[k][0].to_bits() | block[k][1].to_bits();
    }
    block
}

#[inline(always)]
fn splat<S: Simd>(simd: S, pair: [f64; 2]) -> [S::f64s; 2] {
    [S::f64s::splat(simd, pair[0]), S::f64s::splat(simd, pair[1])]
}

#[inline(always)]
fn horner<S: Simd>(simd: S, terms: &[[f64; 2]], at: &Single<S>) -> Double<S> {
    let mut sums = [splat(simd, terms[0]); VECTORS];
    for term in &terms[1..] {
        let term = splat(simd, *term);
        for k in 0..VECTORS {
            sums[k] = [sums[k][0].mul_add(at[k], term[0]), sums[k][1].mul_add(at[k], term[1])];
        }
    }
    sums
}

#[inline(always)]
fn evaluate<S: Simd>(simd: S, polynomial: &Polynomial<'_>, places: Double<S>) -> Double<S> {
    let mirror = match *polynomial {
        Polynomial::Surface { mirror, .. } => mirror,
        Polynomial::Cone { mirror, .. } => Some(mirror),
    };
    let [mut u, mut v, mut w] = [[places[0][0]; VECTORS]; 3];
    for k in 0..VECTORS {
        [u[k], v[k]] = places[k];
        w[k] = v[k];
    }
    if let Some(Mirror { place, .. }) = mirror {
        for k in 0..VECTORS {
            v[k] -= place;
            w[k] = v[k] * v[k];
        }
    }
    match *polynomial {
        Polynomial::Surface { rows, terms, .. } => {
            let (first, mut rest) = terms.split_at(usize::from(rows[0]));
            let mut sums = horner(simd, first, &u);
            for length in &rows[1..] {
                let row;
                (row, rest) = rest.split_at(usize::from(*length));
                let row = horner(simd, row, &u);
                for k in 0..VECTORS {
                    sums[k] = [sums[k][0].mul_add(w[k], row[k][0]), sums[k][1].mul_add(w[k], row[k][1])];
                }
            }
            if let Some(Mirror { value, .. }) = mirror {
                for k in 0..VECTORS {
                    sums[k][1] = sums[k][1].mul_add(v[k], value);
                }
            }
            sums
        }
        Polynomial::Cone { mirror, apex, radius, angle } => {
            let mut radii = [S::f64s::splat(simd, radius[0]); VECTORS];
            for term in &radius[1..] {
                for k in 0..VECTORS {
                    radii[k] = radii[k].mul_add(u[k], *term);
                }
            }
            let mut sums = horner(simd, angle, &w);
            for k in 0..VECTORS {
                sums[k] =
                    [radii[k].mul_add(sums[k][0], apex), radii[k].mul_add(sums[k][1] * v[k], mirror.value)];
            }
            sums
        }
    }
}
