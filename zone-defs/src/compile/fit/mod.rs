//! Fits polynomials to a zone's reference formulas, and checks them on points that were not fitted.

mod chebyshev;
mod coefficients;
mod forms;
mod series;

use coefficients::Coefficients;
use forms::Target;

use super::reference::Reference;
use crate::definition::{Definition, DefinitionError};
use crate::polynomial::{Fitted, Polynomial, Window};
use crate::{Area, Unit};

/// The most that a position or a point may differ from the reference formulas, in metres.
pub const TOLERANCE: f64 = 1e-6;
/// The most that scale, and convergence in radians, may differ from the reference formulas.
pub const FACTOR_TOLERANCE: f64 = 1e-10;

/// A surface's samples along each axis, tried in turn. The highest degree is one less.
const NODES: [usize; 5] = [12, 16, 24, 32, 40];
/// The check takes an even lattice of this many points each way. It has the edges and corners, where the
/// error is greatest, and none of the Chebyshev nodes.
const CHECK_POINTS: usize = 25;
/// Keeps a position on the domain's very edge inside the window in spite of rounding, in degrees.
const EDGE_SLACK: f64 = 1e-9;

/// A zone's polynomials, and the largest errors that the check found in them.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    domain: Area,
    positions: Window,
    points: Window,
    forward: Coefficients,
    inverse: Coefficients,
    factors: Option<Coefficients>,
    /// In metres.
    pub forward_error: f64,
    /// In metres on the ground.
    pub inverse_error: f64,
    /// In scale, or in radians of convergence.
    pub factor_error: f64,
}

/// A point of the check: an input, the reference's output, and what turns a miss into a share of the tolerance.
struct Sample {
    input: [f64; 2],
    output: [f64; 2],
    weights: [f64; 2],
}

impl Fit {
    /// Fits a zone, or refuses it with the error reached.
    pub fn new(definition: &Definition, reference: &Reference) -> Result<Self, DefinitionError> {
        Self::of_map(&definition.name, &definition.area_location, reference)
    }

    /// Fits any smooth map. An error calls it `name`, and says that its area is given at `location`.
    pub(crate) fn of_map(name: &str, location: &str, reference: &Reference) -> Result<Self, DefinitionError> {
        let refuse = |what: &str, error: f64, unit: &str| {
            let reached = if error.is_finite() {
                format!("reaches an error of {error:.1e}{unit}")
            } else {
                "has an unbounded error, since the formulas break down there".to_owned()
            };
            DefinitionError::new(format!(
                "{} is too large to fit to a micrometre: over {} its {what} {reached}\n --> {}\n  \
                 = help: make [area] smaller, or split the zone",
                name, reference.domain, location
            ))
        };
        let domain = reference.domain;
        let positions = window([domain.south, domain.west], [domain.north, domain.east], EDGE_SLACK);
        let pairs: Vec<([f64; 2], [f64; 2])> =
            lattice(domain).map(|at| (at, reference.forward(at))).collect();

        let weights = [reference.unit.convert(1.0, Unit::Metre) / TOLERANCE; 2];
        let axis = reference.central_meridian;
        let target = Target { function: &|at| reference.forward(at), window: positions, axis, weights };
        let samples: Vec<Sample> =
            pairs.iter().map(|&(input, output)| Sample { input, output, weights }).collect();
        let cheap = match reference.apex() {
            Some(apex) => target.cone(apex),
            None => isometric(reference).and_then(|isometric| target.conformal(&isometric)),
        };
        let (forward, forward_error) = first_to_pass(&target, cheap, &samples)
            .map_err(|share| refuse("forward fit", share * TOLERANCE, " m"))?;

        let points = grid_window(reference, &pairs);
        let (inverse, inverse_error) = fit_inverse(reference, points, &pairs)
            .map_err(|share| refuse("inverse fit", share * TOLERANCE, " m"))?;

        let (factors, factor_error) = fit_factors(reference, positions)
            .transpose()
            .map_err(|share| refuse("fit of scale and convergence", share * FACTOR_TOLERANCE, ""))?
            .unzip();
        Ok(Self {
            domain,
            positions,
            points,
            forward,
            inverse,
            factors,
            forward_error: forward_error * TOLERANCE,
            inverse_error: inverse_error * TOLERANCE,
            factor_error: factor_error.unwrap_or(0.0) * FACTOR_TOLERANCE,
        })
    }

    /// The polynomials, in the form that the kernels run and the macro emits.
    #[inline]
    pub fn fitted(&self) -> Fitted<'_> {
        Fitted {
            domain: self.domain,
            positions: self.positions,
            points: self.points,
            forward: self.forward.view(),
            inverse: self.inverse.view(),
            factors: self.factors.as_ref().map(Coefficients::view),
        }
    }
}

/// A fit and its error, or the least error reached. Errors are shares of the tolerance.
type Attempt = Result<(Coefficients, f64), f64>;

fn fit_inverse(reference: &Reference, window: Window, pairs: &[([f64; 2], [f64; 2])]) -> Attempt {
    let domain = reference.domain;
    let weights_at = |lat: f64| reference.metres_per_degree(lat).map(|metres| metres / TOLERANCE);
    let target = Target {
        function: &|point| reference.inverse(point).unwrap_or([f64::NAN; 2]),
        window,
        axis: reference.central_meridian.map(|lon| reference.forward([domain.south, lon])[1]),
        weights: weights_at(0.0_f64.clamp(domain.south, domain.north)),
    };
    let samples: Vec<Sample> = pairs
        .iter()
        .map(|&(output, input)| Sample { input, output, weights: weights_at(output[0]) })
        .collect();
    let cheap = isometric(reference).and_then(|isometric| target.conformal_inverse(&isometric));
    first_to_pass(&target, cheap, &samples)
}

fn isometric(reference: &Reference) -> Option<impl Fn(f64) -> f64> {
    reference.isometric_latitude(reference.domain.south)?;
    Some(|lat| reference.isometric_latitude(lat).unwrap_or(f64::NAN))
}

fn fit_factors(reference: &Reference, window: Window) -> Option<Attempt> {
    reference.factors(reference.domain.centre())?;
    let function =
        |at| reference.factors(at).map_or([f64::NAN; 2], |factors| [factors.scale, factors.convergence]);
    let weights = [1.0 / FACTOR_TOLERANCE, 1.0_f64.to_radians() / FACTOR_TOLERANCE];
    let samples: Vec<Sample> =
        lattice(reference.domain).map(|input| Sample { input, output: function(input), weights }).collect();
    let target = Target { function: &function, window, axis: reference.central_meridian, weights };
    Some(first_to_pass(&target, None, &samples))
}

/// Tries a cheap form first, and then surfaces from more and more nodes.
fn first_to_pass(target: &Target<'_>, cheap: Option<Coefficients>, samples: &[Sample]) -> Attempt {
    let mut least = f64::INFINITY;
    for candidate in cheap.into_iter().chain(NODES.into_iter().map(|nodes| target.surface(nodes))) {
        let error = largest_error(candidate.view(), target.window, samples);
        // A tenth is held back for what lies between the check's points.
        if error <= 0.9 {
            return Ok((candidate, error));
        }
        least = least.min(error);
    }
    Err(least)
}

fn largest_error(polynomial: Polynomial<'_>, window: Window, samples: &[Sample]) -> f64 {
    let mut largest: f64 = 0.0;
    for Sample { input, output, weights } in samples {
        let value = window.place(*input).map_or([f64::NAN; 2], |place| polynomial.at(place));
        let miss = [(value[0] - output[0]) * weights[0], (value[1] - output[1]) * weights[1]];
        let squared = miss[0] * miss[0] + miss[1] * miss[1];
        largest = largest.max(if squared.is_nan() { f64::INFINITY } else { squared });
    }
    largest.sqrt()
}

fn lattice(area: Area) -> impl Iterator<Item = [f64; 2]> {
    let between =
        |from: f64, to: f64, step: usize| from + (to - from) * step as f64 / (CHECK_POINTS - 1) as f64;
    (0..CHECK_POINTS * CHECK_POINTS).map(move |index| {
        [
            between(area.south, area.north, index / CHECK_POINTS),
            between(area.west, area.east, index % CHECK_POINTS),
        ]
    })
}

fn window(least: [f64; 2], most: [f64; 2], slack: f64) -> Window {
    let scale = [0, 1].map(|axis| 4.0 / (most[axis] - least[axis] + 2.0 * slack));
    Window { scale, offset: [0, 1].map(|axis| -least[axis].midpoint(most[axis]) * scale[axis]) }
}

/// A rectangle of the grid that holds the whole domain.
fn grid_window(reference: &Reference, pairs: &[([f64; 2], [f64; 2])]) -> Window {
    let mut least = [f64::INFINITY; 2];
    let mut most = [f64::NEG_INFINITY; 2];
    for (_, point) in pairs {
        least = [least[0].min(point[0]), least[1].min(point[1])];
        most = [most[0].max(point[0]), most[1].max(point[1])];
    }
    // A curved edge bulges between two points of the lattice by under an eighth of chord times angle.
    let domain = reference.domain;
    let step =
        (domain.east - domain.west).max(domain.north - domain.south).to_radians() / (CHECK_POINTS - 1) as f64;
    window(
        least,
        most,
        Unit::Metre.convert(reference.ellipsoid.semi_major * step * step / 4.0, reference.unit),
    )
}
