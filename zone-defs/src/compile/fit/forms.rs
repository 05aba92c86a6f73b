//! The fitting of each form of polynomial.

use super::chebyshev::Problem;
use super::coefficients::Coefficients;
use super::series::{Budget, nodes};
use crate::compile::formula::Complex;
use crate::polynomial::{Mirror, Window};

/// A map to be fitted over a window.
pub(super) struct Target<'a> {
    pub function: &'a dyn Fn([f64; 2]) -> [f64; 2],
    pub window: Window,
    /// The eastward input about which the map is symmetric.
    pub axis: Option<f64>,
    /// What turns each output's error into a share of the tolerance.
    pub weights: [f64; 2],
}

/// The share of the tolerance that dropped terms may use. The rest is for rounding, which differs between
/// machines that fuse a multiply and an add and those that do not.
const BUDGET: f64 = 0.8;

impl Target<'_> {
    fn input(&self, place: f64, axis: usize) -> f64 {
        (place - self.window.offset[axis]) / self.window.scale[axis]
    }

    fn at(&self, [u, east]: [f64; 2]) -> [f64; 2] {
        (self.function)([self.input(u, 0), self.input(east, 1)])
    }

    /// The symmetry halves the terms, but far to one side of the window it would widen the fit instead.
    fn mirror(&self) -> Option<Mirror> {
        let place = self.axis? * self.window.scale[1] + self.window.offset[1];
        (place.abs() <= 2.0).then(|| Mirror { place, value: self.at([0.0, place])[1] })
    }

    /// The map with both its eastward input and its eastward output measured from the mirror.
    fn about(&self, mirror: Mirror, [u, v]: [f64; 2]) -> [f64; 2] {
        let [north, east] = self.at([u, v + mirror.place]);
        [north, east - mirror.value]
    }

    pub fn surface(&self, nodes: usize) -> Coefficients {
        let mirror = self.mirror();
        let origin = mirror.unwrap_or(Mirror { place: 0.0, value: 0.0 });
        let function = &|u, v| self.about(origin, [u, v]);
        let reach = reach(origin);
        let mirrored = mirror.is_some();
        let rows = Problem { function, reach, mirrored, weights: self.weights, budget: BUDGET }.solve(nodes);
        Coefficients::Surface {
            mirror,
            rows: rows.iter().rev().map(|row| row.len() as u8).collect(),
            terms: rows.into_iter().flatten().rev().collect(),
        }
    }

    /// The map radius and the mapping angle's functions, each read off the forward map along one line.
    pub fn cone(&self, apex: f64) -> Option<Coefficients> {
        let mirror = self.mirror()?;
        let radius_at = |u: f64| apex - self.at([u, mirror.place])[0];
        let edge = if radius_at(-2.0).abs() > radius_at(2.0).abs() { -2.0 } else { 2.0 };
        let longest = radius_at(edge);
        let reach = reach(mirror);
        let parallel = || nodes(0.0, reach * reach).map(|w| (w, self.about(mirror, [edge, w.sqrt()])));
        let mut budget = Budget(BUDGET);
        let weight = self.weights[0];
        let cosine =
            budget.real(0.4, weight * longest, parallel().map(|(w, [y, _])| [w, (y - apex) / longest]))?;
        let sines = parallel().map(|(w, [_, x])| [w, x / longest / w.sqrt()]);
        // An error in the sine is across the others, so it barely adds to them.
        let sine = Budget(BUDGET).real(0.5, weight * longest * reach, sines)?;
        let radius = budget.real(1.0, weight, nodes(-2.0, 2.0).map(|u| [u, radius_at(u)]))?;
        Some(Coefficients::Cone { mirror, apex, radius, cosine, sine })
    }

    /// `isometric` gives the isometric latitude of a latitude, both in degrees.
    pub fn conformal(&self, isometric: &dyn Fn(f64) -> f64) -> Option<Coefficients> {
        let mirror = self.mirror()?;
        let centre = isometric(self.input(0.0, 0));
        let p_at = |u: f64| (isometric(self.input(u, 0)) - centre) * self.window.scale[1];
        let samples = outline(mirror).map(|[u, v]| [[p_at(u), v], self.about(mirror, [u, v])]);
        let mut budget = Budget(BUDGET);
        let terms = budget.complex(0.9, self.weights[0], samples)?;
        // The easting at v = 1 is how far a step of one in v, and so in p, moves a point.
        let [south, north] = [-2.0, 2.0].map(|u| self.about(mirror, [u, 1.0])[1]);
        let weight = self.weights[0] * south.max(north);
        let isometric = budget.real(1.0, weight, nodes(-2.0, 2.0).map(|u| [u, p_at(u)]))?;
        Some(Coefficients::Conformal { mirror, isometric, terms })
    }

    /// As [`Self::conformal`], for a map from points to positions.
    pub fn conformal_inverse(&self, isometric: &dyn Fn(f64) -> f64) -> Option<Coefficients> {
        let mirror = self.mirror()?;
        let aspect = self.window.scale[0] / self.window.scale[1];
        let centre = isometric(self.at([0.0; 2])[0]);
        let positions: Vec<[Complex; 2]> =
            outline(mirror).map(|[u, v]| [[u, v * aspect], self.about(mirror, [u, v])]).collect();
        let samples = positions.iter().map(|&[at, [lat, lon]]| [at, [isometric(lat) - centre, lon]]);
        let mut budget = Budget(BUDGET);
        let terms = budget.complex(0.9, self.weights[1], samples)?;
        // The window's corners lie outside the domain, and must be found there.
        let latitudes = || positions.iter().map(|[_, [lat, _]]| *lat);
        let latitudes = nodes(latitudes().reduce(f64::min)?, latitudes().reduce(f64::max)?);
        let latitude =
            budget.real(1.0, self.weights[0], latitudes.map(|lat| [isometric(lat) - centre, lat]))?;
        Some(Coefficients::ConformalInverse { mirror, aspect, terms, latitude })
    }
}

/// How far the window extends from the mirror.
fn reach(mirror: Mirror) -> f64 {
    2.0 + mirror.place.abs()
}

/// The window's edges east of the mirror, as `[u, v]`. An analytic function's error is greatest on its edges.
fn outline(mirror: Mirror) -> impl Iterator<Item = [f64; 2]> {
    let reach = reach(mirror);
    let ends = nodes(-reach, reach).filter(|v| *v > 0.0).flat_map(|v| [[-2.0, v], [2.0, v]]);
    nodes(-2.0, 2.0).map(move |u| [u, reach]).chain(ends)
}
