//! Fitted polynomials, and their evaluation at one point.
//!
//! The compiler checks a fit with the same functions that generated code calls. Every pair here is
//! `[north, east]`: `[lat, lon]`, `[y, x]`, or `[scale, convergence]`.

#![allow(clippy::inline_always, reason = "inlining against constant data is what specialises a zone")]

use crate::{Area, wrap_degrees};

/// Maps a box onto the open square from −2 to 2.
///
/// A float is under 2 in size exactly when the top bit of its exponent is clear, which is never so for NaN
/// or infinity. So the vector kernels check a whole block of points by OR-ing their bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// What each coordinate is multiplied by.
    pub scale: [f64; 2],
    /// What is then added.
    pub offset: [f64; 2],
}

impl Window {
    /// The place of a point in the square, if it lies inside.
    #[inline(always)]
    pub const fn place(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let north = point[0] * self.scale[0] + self.offset[0];
        let east = point[1] * self.scale[1] + self.offset[1];
        if north.abs() < 2.0 && east.abs() < 2.0 { Some([north, east]) } else { None }
    }
}

/// A central meridian, about which the northward output is even and the eastward one odd.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mirror {
    /// Its place in the window.
    pub place: f64,
    /// The eastward output on it.
    pub value: f64,
}

/// A pair of polynomials in a window's two coordinates.
///
/// Below, `u` is the northward place, `v` the eastward one measured from the mirror, and `w` is `v²`.
/// Coefficients run from the highest power down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Polynomial<'a> {
    /// Any smooth map. With a mirror it is `[P(u, w), value + v Q(u, w)]`, and without one `[P(u, v), Q(u, v)]`.
    Surface {
        /// The central meridian, if the map has one.
        mirror: Option<Mirror>,
        /// For each power of the second variable, the coefficients of P and Q in `u`.
        rows: &'a [u8],
        /// Those coefficients, row after row.
        terms: &'a [[f64; 2]],
    },
    /// A Lambert zone's forward map, which takes half the work because it factors:
    /// `[apex + R(u) C(w), value + R(u) v S(w)]`.
    Cone {
        /// The central meridian.
        mirror: Mirror,
        /// The y of the cone's apex.
        apex: f64,
        /// The coefficients of the map radius R.
        radius: &'a [f64],
        /// Those of C, which stands for −cos θ.
        cosine: &'a [f64],
        /// Those of S, which stands for sin θ / v.
        sine: &'a [f64],
    },
    /// A conformal map, which is one function of a complex variable: `F(Ψ(u) + iv) + i value`. Its work grows
    /// with the degree, where a surface's grows with the square.
    Conformal {
        /// The central meridian, which makes F's coefficients real.
        mirror: Mirror,
        /// The coefficients of the isometric latitude Ψ.
        isometric: &'a [f64],
        /// Those of F.
        terms: &'a [f64],
    },
    /// The inverse of a conformal map: `[Φ(p), value + q]`, where `p + iq = G(u + i aspect v)`.
    ConformalInverse {
        /// The central meridian, which makes G's coefficients real.
        mirror: Mirror,
        /// The window's width over its height.
        aspect: f64,
        /// The coefficients of G.
        terms: &'a [f64],
        /// Those of the latitude Φ.
        latitude: &'a [f64],
    },
}

/// The even and the odd powers are summed apart, which halves the wait for one point.
#[inline(always)]
const fn real(terms: &[f64], at: f64) -> f64 {
    let [first, second, tail @ ..] = terms else { return if let [only] = terms { *only } else { 0.0 } };
    let mut odd = *first;
    let mut even = *second;
    let mut rest = tail;
    while let [term, tail @ ..] = rest {
        (odd, even) = (even, odd * (at * at) + *term);
        rest = tail;
    }
    odd * at + even
}

/// Real coefficients at `p + iq`. Goertzel's recurrence takes two multiply-adds a term, where Horner's takes four.
#[inline(always)]
const fn complex(terms: &[f64], [p, q]: [f64; 2]) -> [f64; 2] {
    let [first, second, tail @ ..] = terms else { return [real(terms, p), 0.0] };
    let twice = p + p;
    let norm = p * p + q * q;
    let mut slope = *first;
    let mut level = *second;
    let mut rest = tail;
    while let [term, tail @ ..] = rest {
        (slope, level) = (slope * twice + level, *term - slope * norm);
        rest = tail;
    }
    [slope * p + level, slope * q]
}

#[inline(always)]
const fn pair(terms: &[[f64; 2]], at: f64) -> [f64; 2] {
    let Some((&(mut sum), mut rest)) = terms.split_first() else { return [0.0; 2] };
    while let [term, tail @ ..] = rest {
        sum = [sum[0] * at + term[0], sum[1] * at + term[1]];
        rest = tail;
    }
    sum
}

impl Polynomial<'_> {
    /// The value at a place in the window.
    #[inline(always)]
    pub const fn at(&self, [u, east]: [f64; 2]) -> [f64; 2] {
        match *self {
            Self::Surface { mirror, rows, mut terms } => {
                let v = if let Some(mirror) = mirror { east - mirror.place } else { east };
                let w = if mirror.is_some() { v * v } else { v };
                let mut sum = [0.0; 2];
                let mut index = 0;
                while index < rows.len() {
                    let (row, rest) = terms.split_at(rows[index] as usize);
                    let row = pair(row, u);
                    sum = if index == 0 { row } else { [sum[0] * w + row[0], sum[1] * w + row[1]] };
                    terms = rest;
                    index += 1;
                }
                if let Some(mirror) = mirror { [sum[0], sum[1] * v + mirror.value] } else { sum }
            }
            Self::Cone { mirror, apex, radius, cosine, sine } => {
                let radius = real(radius, u);
                let v = east - mirror.place;
                [radius * real(cosine, v * v) + apex, radius * (real(sine, v * v) * v) + mirror.value]
            }
            Self::Conformal { mirror, isometric, terms } => {
                let [y, x] = complex(terms, [real(isometric, u), east - mirror.place]);
                [y, x + mirror.value]
            }
            Self::ConformalInverse { mirror, aspect, terms, latitude } => {
                let [p, q] = complex(terms, [u, (east - mirror.place) * aspect]);
                [real(latitude, p), q + mirror.value]
            }
        }
    }
}

/// A whole zone as polynomials. Each function gives `None` outside the domain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fitted<'a> {
    /// Where the polynomials hold.
    pub domain: Area,
    /// The window on the domain.
    pub positions: Window,
    /// The window on a rectangle of the grid that holds the whole domain.
    pub points: Window,
    /// From `positions` to `[y, x]`.
    pub forward: Polynomial<'a>,
    /// From `points` to `[lat, lon]`.
    pub inverse: Polynomial<'a>,
    /// From `positions` to `[scale, convergence]`, for a conformal zone.
    pub factors: Option<Polynomial<'a>>,
}

impl Fitted<'_> {
    /// The place of `[lat, lon]` in the window on the domain.
    #[inline(always)]
    pub const fn place(&self, [lat, lon]: [f64; 2]) -> Option<[f64; 2]> {
        self.positions.place([lat, if self.domain.crosses_180() { self.domain.unwrap(lon) } else { lon }])
    }

    /// `[y, x]` of `[lat, lon]`.
    #[inline(always)]
    pub const fn forward(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        match self.place(position) {
            Some(place) => Some(self.forward.at(place)),
            None => None,
        }
    }

    /// `[lat, lon]` of `[y, x]`.
    #[inline(always)]
    pub const fn inverse(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        let Some(place) = self.points.place(point) else { return None };
        let [lat, lon] = self.inverse.at(place);
        // The domain's edges are curved on the grid, so the rectangle's corners lie outside it.
        if self.positions.place([lat, lon]).is_none() {
            return None;
        }
        Some([lat, if self.domain.crosses_180() { wrap_degrees(lon) } else { lon }])
    }
}
