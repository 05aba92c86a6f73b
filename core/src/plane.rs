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

/// The point whose line from `from` has this geodetic azimuth and ground distance. Found by correcting a
/// guess until the line agrees, so it is the exact reverse under every method.
pub(crate) fn traverse(
    plane: &dyn Plane,
    from: [f64; 2],
    azimuth: f64,
    distance: f64,
    height: f64,
) -> Result<[f64; 2], Error> {
    let refuse = |name, value, remedy| Err(Error::new(Fault::Quantity { name, value, remedy }));
    if !(-360.0..=360.0).contains(&azimuth) {
        return refuse("azimuth", azimuth, "give degrees from 0 to 360");
    }
    if distance <= 0.0 && distance.is_finite() {
        return refuse("distance", distance, "a line needs a length over zero");
    }
    let factors = plane.factors(plane.convert(Direction::Inverse, from)?)?;
    let mut chord = Chord { azimuth: azimuth - factors.convergence, length: distance * factors.scale };
    // Each pass leaves a share of the miss about equal to the second term in radians.
    for _ in 0..6 {
        let line = plane.line(from, chord.end(from))?;
        chord = Chord {
            azimuth: azimuth - line.mapping_angle + line.second_term / 3600.0,
            length: distance * line.at_height(height)?.combined_factor,
        };
    }
    Ok(chord.end(from))
}
