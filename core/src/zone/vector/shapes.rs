//! Polynomials with a constant number of terms, whose code is one straight run of multiply-adds. The
//! coefficients are still data.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]

use fearless_simd::prelude::*;
use stateplane_defs::polynomial::{Mirror, Polynomial};

use super::evaluate::{Double, Evaluate, cone, conformal, mirrored, multiply_add, pair, variables};

/// Leading zeros change no bit of a polynomial's value.
fn padded<T: Copy + Default, const N: usize>(terms: &[T]) -> Option<[T; N]> {
    let mut all = [T::default(); N];
    all[N.checked_sub(terms.len())?..].copy_from_slice(terms);
    Some(all)
}

/// A cone with these many terms in its radius, cosine and sine.
#[derive(Clone, Copy)]
pub(super) struct Cone<const R: usize, const C: usize, const N: usize>(
    Mirror,
    f64,
    [f64; R],
    [f64; C],
    [f64; N],
);

impl<const R: usize, const C: usize, const N: usize> Cone<R, C, N> {
    pub fn holding(polynomial: Polynomial<'_>) -> Option<Self> {
        let Polynomial::Cone { mirror, apex, radius, cosine, sine } = polynomial else { return None };
        Some(Self(mirror, apex, padded(radius)?, padded(cosine)?, padded(sine)?))
    }
}

impl<const R: usize, const C: usize, const N: usize> Evaluate for Cone<R, C, N> {
    #[inline(always)]
    fn at<S: Simd, const K: usize>(&self, simd: S, places: Double<S, K>) -> Double<S, K> {
        cone(simd, self.0, self.1, [&self.2, &self.3, &self.4], places)
    }
}

/// A conformal map with these many terms in its complex polynomial and in its real one.
#[derive(Clone, Copy)]
pub(super) struct Conformal<const C: usize, const R: usize>(Mirror, [f64; C], [f64; R]);

impl<const C: usize, const R: usize> Conformal<C, R> {
    pub fn holding(polynomial: Polynomial<'_>) -> Option<Self> {
        let Polynomial::Conformal { mirror, isometric, terms } = polynomial else { return None };
        Some(Self(mirror, padded(terms)?, padded(isometric)?))
    }
}

impl<const C: usize, const R: usize> Evaluate for Conformal<C, R> {
    #[inline(always)]
    fn at<S: Simd, const K: usize>(&self, simd: S, places: Double<S, K>) -> Double<S, K> {
        conformal(simd, self.0, [&self.1, &self.2], places)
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
    fn at<S: Simd, const K: usize>(&self, simd: S, places: Double<S, K>) -> Double<S, K> {
        let [u, v, w] = variables::<S, K>(Some(self.mirror), places);
        let (a, b, c, d, e) = &self.rows;
        let mut sums = pair(simd, d, &u);
        if E > 0 {
            sums = multiply_add::<S, K>(pair(simd, e, &u), &w, sums);
        }
        sums = multiply_add::<S, K>(sums, &w, pair(simd, c, &u));
        sums = multiply_add::<S, K>(sums, &w, pair(simd, b, &u));
        sums = multiply_add::<S, K>(sums, &w, pair(simd, a, &u));
        mirrored::<S, K>(sums, &v, self.mirror)
    }
}
