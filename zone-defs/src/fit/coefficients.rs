//! Polynomials that own their coefficients, and the fitting of each form.

use super::chebyshev::Problem;
use crate::polynomial::{Mirror, Polynomial, Window};

/// The owner of a [`Polynomial`]'s coefficients. The fields are that type's.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Coefficients {
    Surface { mirror: Option<Mirror>, rows: Vec<u8>, terms: Vec<[f64; 2]> },
    Cone { mirror: Mirror, apex: f64, radius: Vec<f64>, angle: Vec<[f64; 2]> },
}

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
    fn at(&self, place: [f64; 2]) -> [f64; 2] {
        (self.function)([0, 1].map(|axis| (place[axis] - self.window.offset[axis]) / self.window.scale[axis]))
    }

    /// The symmetry halves the terms, but far to one side of the window it would widen the fit instead.
    fn mirror(&self) -> Option<Mirror> {
        let place = self.axis? * self.window.scale[1] + self.window.offset[1];
        (place.abs() <= 2.0).then(|| Mirror { place, value: self.at([0.0, place])[1] })
    }

    pub fn surface(&self, nodes: usize) -> Coefficients {
        let mirror = self.mirror();
        let Mirror { place, value } = mirror.unwrap_or(Mirror { place: 0.0, value: 0.0 });
        let function = |u: f64, v: f64| {
            let [north, east] = self.at([u, v + place]);
            [north, east - value]
        };
        let (reach, mirrored) = (2.0 + place.abs(), mirror.is_some());
        let rows = Problem { function: &function, reach, mirrored, weights: self.weights, budget: BUDGET }
            .solve([nodes; 2]);
        Coefficients::Surface {
            mirror,
            rows: rows.iter().rev().map(|row| row.len() as u8).collect(),
            terms: rows.into_iter().flatten().rev().collect(),
        }
    }

    /// The map radius and the mapping angle's functions, each read off the forward map along one line.
    pub fn cone(&self, apex: f64, nodes: usize) -> Option<Coefficients> {
        let mirror = self.mirror()?;
        let radius_at = |u: f64| apex - self.at([u, mirror.place])[0];
        let longest =
            [-2.0, 2.0].into_iter().max_by(|a, b| radius_at(*a).abs().total_cmp(&radius_at(*b).abs()))?;
        let longest_radius = radius_at(longest);
        let angle_at = |_: f64, v: f64| {
            let [y, x] = self.at([longest, v + mirror.place]);
            [(y - apex) / longest_radius, (x - mirror.value) / longest_radius]
        };
        let (reach, budget) = (2.0 + mirror.place.abs(), BUDGET / 2.0);
        let radius = Problem {
            function: &|u, _| [radius_at(u), 0.0],
            reach,
            mirrored: false,
            weights: self.weights,
            budget,
        };
        let weights = self.weights.map(|weight| weight * longest_radius);
        let angle = Problem { function: &angle_at, reach, mirrored: true, weights, budget };
        Some(Coefficients::Cone {
            mirror,
            apex,
            radius: radius.solve([nodes, 1]).into_iter().flatten().rev().map(|[term, _]| term).collect(),
            angle: angle.solve([1, nodes]).into_iter().flatten().rev().collect(),
        })
    }
}

impl Coefficients {
    #[inline]
    pub fn view(&self) -> Polynomial<'_> {
        match self {
            Self::Surface { mirror, rows, terms } => Polynomial::Surface { mirror: *mirror, rows, terms },
            Self::Cone { mirror, apex, radius, angle } => {
                Polynomial::Cone { mirror: *mirror, apex: *apex, radius, angle }
            }
        }
    }
}
