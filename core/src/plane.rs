//! What a zone can do under any method, and the traverse that follows from it.

#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for generated code")]

use stateplane_defs::polynomial::Fitted;

use crate::Factors;
use crate::error::{Error, Fault};
use crate::line::{Chord, Line};
use crate::zone::kernel::Kernel;
use crate::zone::slices::{Columns, Direction, Pairs, one_by_one};

/// A zone under one method: its polynomials, or its book.
pub trait Plane {
    fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<[f64; 2], Error>;
    fn factors(&self, position: [f64; 2]) -> Result<Factors, Error>;
    fn line(&self, from: [f64; 2], to: [f64; 2]) -> Result<Line, Error>;

    fn columns(&self, direction: Direction, columns: Columns<'_>) -> Result<(), Error> {
        one_by_one(columns, |input| self.convert(direction, input))
    }

    fn pairs(&self, direction: Direction, pairs: Pairs<'_>) -> Result<(), Error> {
        one_by_one(pairs, |input| self.convert(direction, input))
    }

    /// From positions to the convergence and the scale.
    fn factor_columns(&self, columns: Columns<'_>) -> Result<(), Error> {
        one_by_one(columns, |position| {
            self.factors(position).map(|factors| [factors.convergence, factors.scale])
        })
    }
}

impl Plane for Kernel<'_> {
    #[inline]
    fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<[f64; 2], Error> {
        if direction == Direction::Forward { self.forward(input) } else { self.inverse(input) }
    }

    fn factors(&self, position: [f64; 2]) -> Result<Factors, Error> {
        Kernel::factors(self, position)
    }

    fn line(&self, from: [f64; 2], to: [f64; 2]) -> Result<Line, Error> {
        crate::line::geodesic(self, from, to)
    }

    fn columns(&self, direction: Direction, columns: Columns<'_>) -> Result<(), Error> {
        self.columns_at(crate::zone::vector::best_level(), direction, columns)
    }

    fn pairs(&self, direction: Direction, pairs: Pairs<'_>) -> Result<(), Error> {
        self.pairs_at(crate::zone::vector::best_level(), direction, pairs)
    }

    /// The factors are one more map of the domain, so they run as a forward one.
    fn factor_columns(&self, columns: Columns<'_>) -> Result<(), Error> {
        let Some(forward) = self.fitted.factors else {
            return one_by_one(columns, |_| Err(Error::new(Fault::NotConformal { zone: self.name })));
        };
        Kernel { fitted: Fitted { forward, ..self.fitted }, ..*self }.columns(Direction::Forward, columns)
    }
}

/// A line's direction, in degrees from north.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "runtime"), allow(dead_code, reason = "only run-time zones take a grid azimuth"))]
pub enum Azimuth {
    /// From the meridian.
    Geodetic(f64),
    /// From the grid's north, as plans give it.
    Grid(f64),
}

/// A line's length, in the zone's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(feature = "runtime"), allow(dead_code, reason = "only run-time zones take a grid distance"))]
pub enum Distance {
    /// As it is measured, at the line's height.
    Ground(f64),
    /// Between the coordinates.
    Grid(f64),
}

/// The point whose line from `from` has this azimuth and this distance. Found by correcting a guess until the
/// line agrees, so it is the exact reverse under every method.
pub(crate) fn traverse(
    plane: &dyn Plane,
    from: [f64; 2],
    given_azimuth: Azimuth,
    given_distance: Distance,
    height: f64,
) -> Result<[f64; 2], Error> {
    let (Azimuth::Geodetic(azimuth) | Azimuth::Grid(azimuth)) = given_azimuth;
    let (Distance::Ground(distance) | Distance::Grid(distance)) = given_distance;
    let refuse = |name, value, remedy| Err(Error::new(Fault::Quantity { name, value, remedy }));
    if !(-360.0..=360.0).contains(&azimuth) {
        return refuse("azimuth", azimuth, "give degrees from 0 to 360");
    }
    if distance <= 0.0 && distance.is_finite() {
        return refuse("distance", distance, "a line needs a length over zero");
    }
    let factors = plane.factors(plane.convert(Direction::Inverse, from)?)?;
    let on_grid = |turn: f64, scale: f64| Chord {
        azimuth: if matches!(given_azimuth, Azimuth::Grid(_)) { azimuth } else { azimuth - turn },
        length: if matches!(given_distance, Distance::Grid(_)) { distance } else { distance * scale },
    };
    let mut chord = on_grid(factors.convergence, factors.scale);
    // Each pass leaves a share of the miss about equal to the second term in radians.
    for _ in 0..6 {
        let line = plane.line(from, chord.end(from))?;
        chord =
            on_grid(line.mapping_angle - line.second_term / 3600.0, line.at_height(height)?.combined_factor);
    }
    Ok(chord.end(from))
}
