//! The vector form of `Polynomial::at`, on a block of points at a time.
//!
//! The coefficients are always data. Their number may be a constant too, and then the code is one straight
//! run of multiply-adds.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use stateplane_defs::polynomial::{Mirror, Polynomial};

/// A block has two outputs for each of these, so eight multiply-adds are always in flight: enough to fill two
/// pipes with a latency of four.
pub(super) const VECTORS: usize = 4;

type Single<S> = [<S as Simd>::f64s; VECTORS];
pub(super) type Double<S> = [[<S as Simd>::f64s; 2]; VECTORS];

pub(super) trait Evaluate: Copy {
    fn at<S: Simd>(&self, simd: S, places: Double<S>) -> Double<S>;
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, pair: [f64; 2]) -> [S::f64s; 2] {
    [S::f64s::splat(simd, pair[0]), S::f64s::splat(simd, pair[1])]
}

/// u, v and w, as `Polynomial` names them.
#[inline(always)]
fn variables<S: Simd>(mirror: Option<Mirror>, places: Double<S>) -> [Single<S>; 3] {
    let [mut u, mut v, mut w] = [[places[0][0]; VECTORS]; 3];
    for k in 0..VECTORS {
        [u[k], v[k]] = places[k];
        w[k] = v[k];
        if let Some(mirror) = mirror {
            v[k] -= mirror.place;
            w[k] = v[k] * v[k];
        }
    }
    [u, v, w]
}

#[inline(always)]
fn horner<S: Simd>(simd: S, terms: &[[f64; 2]], at: &Single<S>) -> Double<S> {
    let mut sums = [splat(simd, terms[0]); VECTORS];
    for term in &terms[1..] {
        sums = multiply_add::<S>(sums, at, [splat(simd, *term); VECTORS]);
    }
    sums
}

#[inline(always)]
fn multiply_add<S: Simd>(mut sums: Double<S>, by: &Single<S>, add: Double<S>) -> Double<S> {
    for k in 0..VECTORS {
        sums[k] = [sums[k][0].mul_add(by[k], add[k][0]), sums[k][1].mul_add(by[k], add[k][1])];
    }
    sums
}

/// Makes the eastward output odd about the central meridian.
#[inline(always)]
fn mirrored<S: Simd>(mut sums: Double<S>, v: &Single<S>, mirror: Mirror) -> Double<S> {
    for k in 0..VECTORS {
        sums[k][1] = sums[k][1].mul_add(v[k], mirror.value);
    }
    sums
}

#[inline(always)]
fn cone<S: Simd>(
    simd: S,
    mirror: Mirror,
    apex: f64,
    radius: &[f64],
    angle: &[[f64; 2]],
    places: Double<S>,
) -> Double<S> {
    let [u, v, w] = variables::<S>(Some(mirror), places);
    let mut radii = [S::f64s::splat(simd, radius[0]); VECTORS];
    for term in &radius[1..] {
        for k in 0..VECTORS {
            radii[k] = radii[k].mul_add(u[k], *term);
        }
    }
    let mut sums = horner(simd, angle, &w);
    for k in 0..VECTORS {
        sums[k] = [radii[k].mul_add(sums[k][0], apex), radii[k].mul_add(sums[k][1] * v[k], mirror.value)];
    }
    sums
}

impl Evaluate for Polynomial<'_> {
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, places: Double<S>) -> Double<S> {
        match *self {
            Self::Cone { mirror, apex, radius, angle } => cone(simd, mirror, apex, radius, angle, places),
            Self::Surface { mirror, rows, terms } => {
                let [u, v, w] = variables::<S>(mirror, places);
                let (first, mut rest) = terms.split_at(usize::from(rows[0]));
                let mut sums = horner(simd, first, &u);
                for length in &rows[1..] {
                    let row;
                    (row, rest) = rest.split_at(usize::from(*length));
                    sums = multiply_add::<S>(sums, &w, horner(simd, row, &u));
                }
                if let Some(mirror) = mirror { mirrored::<S>(sums, &v, mirror) } else { sums }
            }
        }
    }
}

/// Leading zeros change no bit of a polynomial's value.
fn padded<T: Copy + Default, const N: usize>(terms: &[T]) -> Option<[T; N]> {
    let mut all = [T::default(); N];
    all[N.checked_sub(terms.len())?..].copy_from_slice(terms);
    Some(all)
}

/// A cone with `R` terms in its radius and `A` in its angle.
#[derive(Clone, Copy)]
pub(super) struct Cone<const R: usize, const A: usize>(Mirror, f64, [f64; R], [[f64; 2]; A]);

impl<const R: usize, const A: usize> Cone<R, A> {
    pub fn holding(polynomial: Polynomial<'_>) -> Option<Self> {
        let Polynomial::Cone { mirror, apex, radius, angle } = polynomial else { return None };
        Some(Self(mirror, apex, padded(radius)?, padded(angle)?))
    }
}

impl<const R: usize, const A: usize> Evaluate for Cone<R, A> {
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, places: Double<S>) -> Double<S> {
        cone(simd, self.0, self.1, &self.2, &self.3, places)
    }
}

/// A mirrored surface with these many terms for each power of w, from the lowest. The last may be none.
#[derive(Clone, Copy)]
#[allow(clippy::type_complexity, reason = "the rows differ in length")]
pub(super) struct Surface<const A: usize, const B: usize, const C: usize, const D: usize, const E: usize> {
    mirror: Mirror,
    rows: ([[f64; 2]; A], [[f64; 2]; B], [[f64; 2]; C], [[f64; 2]; D], [[f64; 2]; E]),
}

impl<const A: usize, const B: usize, const C: usize, const D: usize, const E: usize> Surface<A, B, C, D, E> {
    pub fn holding(polynomial: Polynomial<'_>) -> Option<Self> {
        let Polynomial::Surface { mirror: Some(mirror), rows, mut terms } = polynomial else { return None };
        let mut lengths = rows.iter().rev().map(|length| usize::from(*length));
        let mut next = || terms.split_off(terms.len() - lengths.next().unwrap_or(0)..);
        let rows = (padded(next()?)?, padded(next()?)?, padded(next()?)?, padded(next()?)?, padded(next()?)?);
        terms.is_empty().then_some(Self { mirror, rows })
    }
}

impl<const A: usize, const B: usize, const C: usize, const D: usize, const E: usize> Evaluate
    for Surface<A, B, C, D, E>
{
    #[inline(always)]
    fn at<S: Simd>(&self, simd: S, places: Double<S>) -> Double<S> {
        let ([u, v, w], (a, b, c, d, e)) = (variables::<S>(Some(self.mirror), places), &self.rows);
        let mut sums = horner(simd, d, &u);
        if E > 0 {
            sums = multiply_add::<S>(horner(simd, e, &u), &w, sums);
        }
        sums = multiply_add::<S>(sums, &w, horner(simd, c, &u));
        sums = multiply_add::<S>(sums, &w, horner(simd, b, &u));
        sums = multiply_add::<S>(sums, &w, horner(simd, a, &u));
        mirrored::<S>(sums, &v, self.mirror)
    }
}
