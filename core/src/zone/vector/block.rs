//! The loop over a run of points, and the choice of its kernel.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "iterators cost a debug build dearly here")]

use fearless_simd::prelude::*;
use stateplane_defs::polynomial::{Fitted, Window};

use super::evaluate::{Double, Evaluate, VECTORS, splat};
use super::shapes::{Cone, Conformal, Surface};
use crate::zone::slices::{Batch, Direction};

/// The fewest points in a run: one block of AVX-512.
pub(super) const SHORTEST_RUN: usize = 8 * VECTORS;
/// The bit that is set in every float of size 2 or more, and in NaN. See `Window`.
const OUTSIDE_BIT: u64 = 1 << 62;

#[repr(align(64))]
struct CacheLine(#[allow(dead_code, reason = "only its address matters")] [u8; 1]);

/// Converts a run, and says whether every point was good. The outputs of bad points are garbage.
///
/// Cones and surfaces are made of short loops, so the common ones run as fixed shapes, with some zeros added.
/// A conformal map's loops are long enough that only its forward one gains, and not on AVX-512.
#[inline(always)]
pub(super) fn run<S: Simd, B: Batch, const INVERSE: bool>(
    simd: S,
    fitted: &Fitted<'_>,
    batch: B,
) -> (B, bool) {
    let polynomial = if INVERSE { fitted.inverse } else { fitted.forward };
    macro_rules! first_that_holds {
        ($($shape:ty),*) => {$(
            if let Some(shape) = <$shape>::holding(polynomial) {
                return kernel::<S, B, _, INVERSE, false>(simd, fitted, &shape, batch);
            }
        )*};
    }
    // Machines without AVX2 are too rare to be worth the code.
    if const { S::f64s::LEN > 2 || cfg!(target_arch = "aarch64") } && !fitted.domain.crosses_180() {
        if INVERSE {
            first_that_holds!(Surface<8, 7, 5, 3, 0>, Surface<9, 7, 6, 3, 1>, Surface<10, 8, 7, 5, 2>);
        } else {
            first_that_holds!(Cone<6, 4, 3>, Cone<7, 4, 3>, Cone<9, 5, 4>);
            first_that_holds!(Surface<7, 6, 4, 2, 0>, Surface<7, 6, 5, 3, 0>, Surface<9, 7, 6, 3, 1>);
            if const { S::f64s::LEN <= 4 } {
                first_that_holds!(Conformal<9, 9>);
            }
        }
    }
    kernel::<S, B, _, INVERSE, true>(simd, fitted, &polynomial, batch)
}

#[inline(never)]
fn kernel<S: Simd, B: Batch, P: Evaluate, const INVERSE: bool, const MAY_CROSS_180: bool>(
    simd: S,
    fitted: &Fitted<'_>,
    polynomial: &P,
    batch: B,
) -> (B, bool) {
    simd.vectorize(
        #[inline(always)]
        || {
            // This aligns the stack, without which the coefficients that are kept there straddle cache lines.
            core::hint::black_box(&mut CacheLine([0]));
            // Copies of its own, which no store can alias, stay in registers.
            let mut batch = batch;
            let polynomial = *polynomial;
            let fitted = *fitted;
            let width = VECTORS * S::f64s::LEN;
            let last = batch.len() - width;
            let mut flags = S::u64s::splat(simd, 0);
            // The first and the last block overlap their neighbours, so that all between store whole vectors.
            let mut index = 0;
            let mut next = (batch.first_aligned() % S::f64s::LEN + width - 1) % width + 1;
            loop {
                let block = batch.load::<S, VECTORS>(simd, index);
                let block = convert::<S, P, VECTORS, INVERSE, MAY_CROSS_180>(
                    simd,
                    &fitted,
                    &polynomial,
                    block,
                    &mut flags,
                );
                batch.store::<S, VECTORS>(index, block);
                if index == last {
                    return (
                        batch,
                        flags.as_slice().iter().fold(0, |all, lane| all | lane) & OUTSIDE_BIT == 0,
                    );
                }
                index = next.min(last);
                next += width;
            }
        },
    )
}

/// Converts one point by the arithmetic of a run, so that it gets the same bits, and says whether it was good.
#[inline(always)]
pub(super) fn one_point<S: Simd>(
    simd: S,
    fitted: &Fitted<'_>,
    direction: Direction,
    input: [f64; 2],
) -> ([f64; 2], bool) {
    let mut flags = S::u64s::splat(simd, 0);
    let block = [splat(simd, input)];
    let [[a, b]] = match direction {
        Direction::Forward => {
            convert::<S, _, 1, false, true>(simd, fitted, &fitted.forward, block, &mut flags)
        }
        Direction::Inverse => {
            convert::<S, _, 1, true, true>(simd, fitted, &fitted.inverse, block, &mut flags)
        }
    };
    ([a.as_slice()[0], b.as_slice()[0]], flags.as_slice()[0] & OUTSIDE_BIT == 0)
}

#[inline(always)]
fn convert<S: Simd, P: Evaluate, const K: usize, const INVERSE: bool, const MAY_CROSS_180: bool>(
    simd: S,
    fitted: &Fitted<'_>,
    polynomial: &P,
    mut block: Double<S, K>,
    flags: &mut S::u64s,
) -> Double<S, K> {
    if INVERSE {
        block = polynomial.at(simd, place(simd, &fitted.points, swapped::<S, K>(block), flags));
        place(simd, &fitted.positions, block, flags);
        return block;
    }
    if MAY_CROSS_180 && fitted.domain.crosses_180() {
        unwrap_longitudes(simd, fitted.domain.centre()[1], &mut block);
    }
    swapped::<S, K>(polynomial.at(simd, place(simd, &fitted.positions, block, flags)))
}

#[inline(always)]
fn swapped<S: Simd, const K: usize>(mut block: Double<S, K>) -> Double<S, K> {
    for k in 0..K {
        block[k] = [block[k][1], block[k][0]];
    }
    block
}

/// As `Area::unwrap`.
#[inline(always)]
fn unwrap_longitudes<S: Simd, const K: usize>(simd: S, centre: f64, block: &mut Double<S, K>) {
    let turn = 360.0_f64.copysign(centre);
    for k in 0..K {
        let lon = block[k][1];
        let near = (lon - centre).abs().simd_gt(180.0).select(lon + turn, lon);
        block[k][1] = lon.abs().simd_gt(180.0).select(S::f64s::splat(simd, f64::NAN), near);
    }
}

#[inline(always)]
fn place<S: Simd, const K: usize>(
    simd: S,
    window: &Window,
    mut block: Double<S, K>,
    flags: &mut S::u64s,
) -> Double<S, K> {
    let scale = splat(simd, window.scale);
    let offset = splat(simd, window.offset);
    for k in 0..K {
        block[k] = [block[k][0].mul_add(scale[0], offset[0]), block[k][1].mul_add(scale[1], offset[1])];
        *flags |= block[k][0].to_bits() | block[k][1].to_bits();
    }
    block
}
