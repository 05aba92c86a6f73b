//! The vector form of `Polynomial::at`, on a block of points at a time.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::prelude::*;
use stateplane_defs::polynomial::{Mirror, Polynomial};

/// Most steps take two multiply-adds for each of these, so eight are in flight: enough to fill two pipes with
/// a latency of four.
pub(super) const VECTORS: usize = 4;

pub(super) type Single<S, const K: usize> = [<S as Simd>::f64s; K];
pub(super) type Double<S, const K: usize> = [[<S as Simd>::f64s; 2]; K];

pub(super) trait Evaluate: Copy {
    fn at<S: Simd, const K: usize>(&self, simd: S, places: Double<S, K>) -> Double<S, K>;
}

#[inline(always)]
pub(super) fn splat<S: Simd>(simd: S, pair: [f64; 2]) -> [S::f64s; 2] {
    [S::f64s::splat(simd, pair[0]), S::f64s::splat(simd, pair[1])]
}

/// u, v and w, as `Polynomial` names them.
#[inline(always)]
pub(super) fn variables<S: Simd, const K: usize>(
    mirror: Option<Mirror>,
    places: Double<S, K>,
) -> [Single<S, K>; 3] {
    let [mut u, mut v, mut w] = [[places[0][0]; K]; 3];
    for k in 0..K {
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
fn real<S: Simd, const K: usize>(simd: S, terms: &[f64], at: &Single<S, K>) -> Single<S, K> {
    let mut sums = [S::f64s::splat(simd, terms[0]); K];
    for term in &terms[1..] {
        let term = S::f64s::splat(simd, *term);
        for k in 0..K {
            sums[k] = sums[k].mul_add(at[k], term);
        }
    }
    sums
}

#[inline(always)]
pub(super) fn pair<S: Simd, const K: usize>(simd: S, terms: &[[f64; 2]], at: &Single<S, K>) -> Double<S, K> {
    let mut sums = [splat(simd, terms[0]); K];
    for term in &terms[1..] {
        sums = multiply_add::<S, K>(sums, at, [splat(simd, *term); K]);
    }
    sums
}

/// Real coefficients at `p + iq`, with the mirror's value added to the imaginary part.
#[inline(always)]
fn complex<S: Simd, const K: usize>(
    simd: S,
    terms: &[f64],
    p: &Single<S, K>,
    q: &Single<S, K>,
    mirror: Mirror,
) -> Double<S, K> {
    let [mut twice, mut norm] = [*p; 2];
    for k in 0..K {
        (twice[k], norm[k]) = (p[k] + p[k], p[k].mul_add(p[k], q[k] * q[k]));
    }
    let mut sums = [splat(simd, [terms[0], terms[1]]); K];
    for term in &terms[2..] {
        let term = S::f64s::splat(simd, *term);
        for k in 0..K {
            let [slope, level] = sums[k];
            sums[k] = [slope.mul_add(twice[k], level), (-slope).mul_add(norm[k], term)];
        }
    }
    for k in 0..K {
        let [slope, level] = sums[k];
        sums[k] = [slope.mul_add(p[k], level), slope.mul_add(q[k], mirror.value)];
    }
    sums
}

#[inline(always)]
pub(super) fn multiply_add<S: Simd, const K: usize>(
    mut sums: Double<S, K>,
    by: &Single<S, K>,
    add: Double<S, K>,
) -> Double<S, K> {
    for k in 0..K {
        sums[k] = [sums[k][0].mul_add(by[k], add[k][0]), sums[k][1].mul_add(by[k], add[k][1])];
    }
    sums
}

/// Makes the eastward output odd about the central meridian.
#[inline(always)]
pub(super) fn mirrored<S: Simd, const K: usize>(
    mut sums: Double<S, K>,
    v: &Single<S, K>,
    mirror: Mirror,
) -> Double<S, K> {
    for k in 0..K {
        sums[k][1] = sums[k][1].mul_add(v[k], mirror.value);
    }
    sums
}

#[inline(always)]
pub(super) fn cone<S: Simd, const K: usize>(
    simd: S,
    mirror: Mirror,
    apex: f64,
    [radius, cosine, sine]: [&[f64]; 3],
    mut block: Double<S, K>,
) -> Double<S, K> {
    let [u, v, w] = variables::<S, K>(Some(mirror), block);
    let radius = real(simd, radius, &u);
    let cosine = real(simd, cosine, &w);
    let sine = real(simd, sine, &w);
    for k in 0..K {
        block[k] = [radius[k].mul_add(cosine[k], apex), radius[k].mul_add(sine[k] * v[k], mirror.value)];
    }
    block
}

#[inline(always)]
pub(super) fn conformal<S: Simd, const K: usize>(
    simd: S,
    mirror: Mirror,
    [terms, isometric]: [&[f64]; 2],
    block: Double<S, K>,
) -> Double<S, K> {
    let [u, v, _] = variables::<S, K>(Some(mirror), block);
    complex(simd, terms, &real(simd, isometric, &u), &v, mirror)
}

#[inline(always)]
fn conformal_inverse<S: Simd, const K: usize>(
    simd: S,
    mirror: Mirror,
    aspect: f64,
    [terms, latitude]: [&[f64]; 2],
    mut block: Double<S, K>,
) -> Double<S, K> {
    let [mut p, mut q, _] = variables::<S, K>(Some(mirror), block);
    for k in 0..K {
        q[k] *= aspect;
    }
    block = complex(simd, terms, &p, &q, mirror);
    for k in 0..K {
        p[k] = block[k][0];
    }
    let latitudes = real(simd, latitude, &p);
    for k in 0..K {
        block[k][0] = latitudes[k];
    }
    block
}

impl Evaluate for Polynomial<'_> {
    #[inline(always)]
    fn at<S: Simd, const K: usize>(&self, simd: S, places: Double<S, K>) -> Double<S, K> {
        match *self {
            Self::Cone { mirror, apex, radius, cosine, sine } => {
                cone(simd, mirror, apex, [radius, cosine, sine], places)
            }
            Self::Conformal { mirror, isometric, terms } => {
                conformal(simd, mirror, [terms, isometric], places)
            }
            Self::ConformalInverse { mirror, aspect, terms, latitude } => {
                conformal_inverse(simd, mirror, aspect, [terms, latitude], places)
            }
            Self::Surface { mirror, rows, terms } => {
                let [u, v, w] = variables::<S, K>(mirror, places);
                let (first, mut rest) = terms.split_at(usize::from(rows[0]));
                let mut sums = pair(simd, first, &u);
                for length in &rows[1..] {
                    let row;
                    (row, rest) = rest.split_at(usize::from(*length));
                    sums = multiply_add::<S, K>(sums, &w, pair(simd, row, &u));
                }
                if let Some(mirror) = mirror { mirrored::<S, K>(sums, &v, mirror) } else { sums }
            }
        }
    }
}
