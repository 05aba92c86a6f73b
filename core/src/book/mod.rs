//! The books of projection tables: their constants and rows, and the figures of their forms.
//!
//! Every 1927 Lambert zone's module has these. Lengths are US survey feet, whatever the module's unit.
//!
//! ```
//! use stateplane::{LatLon, zone};
//!
//! zone!(connecticut);
//!
//! let row = connecticut::table_i_row(41.27)?;
//! assert_eq!(row.minutes, 41 * 60 + 16);
//! assert!((row.radius - 23_756_502.11).abs() < 0.015);
//!
//! // Station Winer, digit for digit as the book works it.
//! let at = LatLon::new(41.0 + 16.0 / 60.0 + 55.847 / 3600.0, -(72.0 + 43.0 / 60.0 + 30.515 / 3600.0));
//! let sheet = connecticut::forward_worksheet(at)?;
//! assert_eq!((sheet.radius, sheet.mapping_angle), (23_750_849.79, 59.3338));
//! assert_eq!((sheet.x, sheet.y), (606_832.13, 163_540.21));
//! # Ok::<(), stateplane::Error>(())
//! ```

mod decimal;
mod forms;
mod worksheet;

use decimal::Decimal;
pub use stateplane_defs::book::{Constants, LatitudeRow, LongitudeRow};
use stateplane_defs::wrap_degrees;
pub use worksheet::{ForwardWorksheet, InverseWorksheet, RowSource};

use crate::angle::AngleKind;
use crate::error::Fault;
use crate::line::{Chord, earth_radius};
use crate::plane::Plane;
use crate::zone::kernel::Kernel;
use crate::zone::slices::Direction;
use crate::{Error, Factors, Line, Unit};

/// The last argument of the books' table of line scale corrections, in minutes of latitude.
const LAST_CORRECTION: f64 = 60.0;

/// A zone under the method `tables`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Book<'a> {
    /// Refuses what is far outside the zone, with the likely cause.
    pub kernel: Kernel<'a>,
    pub constants: Constants,
    pub table_i: &'a [LatitudeRow],
    pub table_ii: &'a [LongitudeRow],
    /// The book's own radii, by minutes of latitude in rising order.
    pub printed: &'a [(i32, f64)],
}

#[allow(clippy::missing_errors_doc, reason = "public only for generated code")]
impl<'a> Book<'a> {
    /// The row at or before an angle in seconds, with longitude west positive.
    fn row_index(&self, kind: AngleKind, seconds: Decimal) -> Result<usize, Error> {
        let (first, count, sign) = match kind {
            AngleKind::Latitude => (self.table_i[0].minutes, self.table_i.len(), 1.0),
            _ => (self.table_ii[0].minutes_west, self.table_ii.len(), -1.0),
        };
        let ends = [first, first + count as i32 - 1].map(|minutes| 60.0 * f64::from(minutes));
        if (ends[0]..=ends[1]).contains(&seconds.value()) {
            return Ok((seconds.split_minutes().0 - first) as usize);
        }
        let degrees = |seconds: f64| sign * seconds / 3600.0;
        let zone = self.kernel.name;
        let rows = ends.map(degrees);
        Err(Error::new(Fault::BeyondTable { zone, kind, degrees: degrees(seconds.value()), rows }))
    }

    pub fn table_i_row(&self, lat: f64) -> Result<&'a LatitudeRow, Error> {
        let position = [lat, self.constants.central_meridian];
        self.kernel.forward(position)?;
        Ok(&self.table_i[self.row_index(AngleKind::Latitude, Decimal::nearest(3600.0 * lat, 6))?])
    }

    pub fn table_ii_row(&self, lon: f64) -> Result<&'a LongitudeRow, Error> {
        let domain = self.kernel.fitted.domain;
        self.kernel.forward([domain.centre()[0], lon])?;
        Ok(&self.table_ii
            [self.row_index(AngleKind::Longitude, Decimal::nearest(-3600.0 * domain.unwrap(lon), 6))?])
    }

    /// Table I's scale ratio, to its seven places, interpolated at a latitude in seconds.
    fn scale(&self, latitude: f64) -> Result<Decimal, Error> {
        let latitude = Decimal::nearest(latitude, 6);
        let index = self.row_index(AngleKind::Latitude, latitude)?.min(self.table_i.len() - 2);
        let [here, next] =
            [index, index + 1].map(|index| Decimal::nearest(self.table_i[index].scale_ratio, 7));
        let minute = Decimal::whole(60);
        let seconds = latitude - Decimal::whole(60 * self.table_i[index].minutes);
        Ok((here * minute + (next - here) * seconds).divided(minute, 7))
    }

    /// The table of corrections, interpolated between its whole units.
    fn scale_correction(&self, minutes: f64) -> Result<Decimal, Error> {
        if minutes > LAST_CORRECTION {
            return Err(Error::new(Fault::BeyondCorrections { minutes }));
        }
        let whole = libm::floor(minutes);
        let [here, next] =
            [whole, whole + 1.0].map(|row| libm::round(self.constants.correction_for_minutes(row)));
        Ok(Decimal::nearest(libm::round(here + (next - here) * (minutes - whole)) / 1e7, 7))
    }
}

impl Plane for Book<'_> {
    fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<[f64; 2], Error> {
        match direction {
            Direction::Forward => self.forward_worksheet(input).map(|sheet| {
                [sheet.x, sheet.y].map(|feet| Unit::UsSurveyFoot.convert(feet, self.kernel.unit))
            }),
            Direction::Inverse => self
                .inverse_worksheet(input)
                .map(|sheet| [sheet.latitude / 3600.0, wrap_degrees(-sheet.longitude_west / 3600.0)]),
        }
    }

    fn factors(&self, position: [f64; 2]) -> Result<Factors, Error> {
        let sheet = self.forward_worksheet(position)?;
        Ok(Factors::new(sheet.mapping_angle / 3600.0, self.scale(sheet.latitude)?.value()))
    }

    fn line(&self, from: [f64; 2], to: [f64; 2]) -> Result<Line, Error> {
        let start = self.inverse_worksheet(from)?;
        let end = self.inverse_worksheet(to)?;
        let chord = Chord::between(from, to)?;
        let off_centre = start.y - self.constants.central_northing + (end.y - start.y) / 3.0;
        let second_term = (end.x - start.x) * self.constants.second_term_factor * off_centre;
        let mean_latitude = start.latitude.midpoint(end.latitude);
        let scale = self.scale(mean_latitude)?
            + self.scale_correction((end.latitude - start.latitude).abs() / 60.0)?;
        let radius = earth_radius(self.kernel.ellipsoid, self.kernel.unit, mean_latitude / 3600.0);
        Ok(Line::new(chord, start.mapping_angle / 3600.0, second_term, scale.value(), radius))
    }
}
