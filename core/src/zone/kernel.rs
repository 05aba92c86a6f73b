//! A fitted zone, one point at a time.

#![allow(clippy::inline_always, reason = "inlining against constant data is what specialises a zone")]
#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for generated code")]

use stateplane_defs::Ellipsoid;
use stateplane_defs::polynomial::Fitted;

use crate::error::Fault;
use crate::{Area, Cause, Error, Factors, Unit};

/// Everything that converting needs. Positions are `[lat, lon]` and points `[x, y]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kernel<'a> {
    pub name: &'static str,
    pub unit: Unit,
    pub ellipsoid: Ellipsoid,
    pub fitted: Fitted<'a>,
}

impl Kernel<'_> {
    #[inline(always)]
    pub const fn forward(&self, position: [f64; 2]) -> Result<[f64; 2], Error> {
        match self.fitted.forward(position) {
            Some([y, x]) => Ok([x, y]),
            None => Err(self.refuse_position(position[0], position[1])),
        }
    }

    #[inline(always)]
    pub const fn inverse(&self, [x, y]: [f64; 2]) -> Result<[f64; 2], Error> {
        match self.fitted.inverse([y, x]) {
            Some(position) => Ok(position),
            None => Err(self.refuse_point(x, y)),
        }
    }

    #[inline(always)]
    pub const fn factors(&self, position: [f64; 2]) -> Result<Factors, Error> {
        match (&self.fitted.factors, self.fitted.place(position)) {
            (Some(polynomial), Some(place)) => {
                let [scale, convergence] = polynomial.at(place);
                Ok(Factors::new(convergence, scale))
            }
            (Some(_), None) => Err(self.refuse_position(position[0], position[1])),
            (None, _) => Err(Error::new(Fault::NotConformal { zone: self.name })),
        }
    }

    #[cold]
    #[inline(never)]
    pub(crate) const fn refuse_position(&self, lat: f64, lon: f64) -> Error {
        let lat_lon = [lat, lon];
        let domain = self.fitted.domain;
        Error::at(
            lat_lon,
            Fault::Position { zone: self.name, lat_lon, domain, cause: misreading(&domain, lat, lon) },
        )
    }

    #[cold]
    #[inline(never)]
    pub(crate) const fn refuse_point(&self, x: f64, y: f64) -> Error {
        let other = if matches!(self.unit, Unit::Metre) { Unit::UsSurveyFoot } else { Unit::Metre };
        let other_x = other.convert(x, self.unit);
        let other_y = other.convert(y, self.unit);
        let cause = if self.holds(other_x, other_y) {
            Some(Cause::WrongUnit)
        } else if self.holds(y, x) {
            Some(Cause::AxesSwapped)
        } else if self.holds(other_y, other_x) {
            Some(Cause::AxesSwappedAndWrongUnit)
        } else {
            None
        };
        let xy = [x, y];
        let domain = self.fitted.domain;
        Error::at(xy, Fault::Point { zone: self.name, xy, unit: self.unit, domain, cause })
    }

    #[inline(never)]
    const fn holds(&self, x: f64, y: f64) -> bool {
        self.fitted.inverse([y, x]).is_some()
    }
}

/// The slip that would have put a position outside an area in which it belongs.
pub(crate) const fn misreading(area: &Area, lat: f64, lon: f64) -> Option<Cause> {
    if area.contains(lat, stateplane_defs::wrap_degrees(-lon)) {
        Some(Cause::LongitudeSign)
    } else if area.contains(lon, lat) {
        Some(Cause::AxesSwapped)
    } else if area.contains(lon, -lat) {
        Some(Cause::AxesSwappedAndLongitudeSign)
    } else {
        None
    }
}
