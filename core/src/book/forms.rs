//! The arithmetic of the two forms, step by step and rounded as they round.

use super::decimal::Decimal;
use super::{Book, ForwardWorksheet, InverseWorksheet, RowSource};
use crate::angle::AngleKind;
use crate::{Error, Unit};

/// The places at which a float is read as a decimal: past any record's digits, and short of binary noise.
const INPUT_PLACES: u32 = 6;

/// The minute between two rows of Table I.
struct Interval {
    minutes: i32,
    radius: Decimal,
    difference: Decimal,
    rows: RowSource,
}

fn radians(seconds: Decimal) -> f64 {
    (seconds.value() / 3600.0).to_radians()
}

fn seconds_in(minutes: i32) -> Decimal {
    Decimal::whole(60 * minutes)
}

#[allow(clippy::missing_errors_doc, reason = "public only for generated code")]
impl Book<'_> {
    /// A row's radius, and whether it is the book's own.
    fn radius(&self, index: usize) -> (Decimal, bool) {
        let row = &self.table_i[index];
        let printed = self.printed.binary_search_by_key(&row.minutes, |(minutes, _)| *minutes);
        (Decimal::nearest(printed.map_or(row.radius, |found| self.printed[found].1), 2), printed.is_ok())
    }

    /// The last row has no interval of its own, so it ends the one before.
    fn interval(&self, index: usize) -> Interval {
        let index = index.min(self.table_i.len() - 2);
        let (radius, is_printed) = self.radius(index);
        let (next, next_is_printed) = self.radius(index + 1);
        let rows = match (is_printed, next_is_printed) {
            (true, true) => RowSource::Printed,
            (false, false) => RowSource::Computed,
            _ => RowSource::Mixed,
        };
        let difference = (radius - next).divided(Decimal::whole(60), 5);
        Interval { minutes: self.table_i[index].minutes, radius, difference, rows }
    }

    /// C, Rb and l.
    fn decimal_constants(&self) -> [Decimal; 3] {
        let constants = &self.constants;
        [(constants.false_easting, 2), (constants.base_radius, 2), (constants.cone_constant, 10)]
            .map(|(value, places)| Decimal::nearest(value, places))
    }

    /// Works the forward form for `[lat, lon]`.
    pub fn forward_worksheet(&self, position: [f64; 2]) -> Result<ForwardWorksheet, Error> {
        self.kernel.forward(position)?;
        let [false_easting, base_radius, cone_constant] = self.decimal_constants();
        let latitude = Decimal::nearest(3600.0 * position[0], INPUT_PLACES);
        let longitude_west =
            Decimal::nearest(-3600.0 * self.kernel.fitted.domain.unwrap(position[1]), INPUT_PLACES);

        let interval = self.interval(self.row_index(AngleKind::Latitude, latitude)?);
        let radius =
            (interval.radius - interval.difference * (latitude - seconds_in(interval.minutes))).rounded(2);

        let row = self.table_ii[self.row_index(AngleKind::Longitude, longitude_west)?];
        // 60 l has nine places, so this recovers the exact product before it is rounded as printed.
        let table_mapping_angle = Decimal::nearest(row.mapping_angle, 9).rounded(4);
        let mapping_angle = (table_mapping_angle
            - cone_constant * (longitude_west - seconds_in(row.minutes_west)))
        .rounded(4);

        let (sine, cosine) = libm::sincos(radians(mapping_angle));
        let sine = Decimal::nearest(sine, 10);
        let cosine = Decimal::nearest(cosine, 10);
        Ok(ForwardWorksheet {
            latitude: latitude.value(),
            longitude_west: longitude_west.value(),
            table_i_minutes: interval.minutes,
            table_radius: interval.radius.value(),
            difference: interval.difference.value(),
            radius: radius.value(),
            table_ii_minutes_west: row.minutes_west,
            table_mapping_angle: table_mapping_angle.value(),
            mapping_angle: mapping_angle.value(),
            sine: sine.value(),
            cosine: cosine.value(),
            x: (radius * sine + false_easting).rounded(2).value(),
            y: (base_radius - radius * cosine).rounded(2).value(),
            rows: interval.rows,
        })
    }

    /// Works the inverse form for `[x, y]` in the zone's unit.
    pub fn inverse_worksheet(&self, point: [f64; 2]) -> Result<InverseWorksheet, Error> {
        self.kernel.inverse(point)?;
        let [false_easting, base_radius, cone_constant] = self.decimal_constants();
        let [x, y] = point
            .map(|value| Decimal::nearest(self.kernel.unit.convert(value, Unit::UsSurveyFoot), INPUT_PLACES));

        let x_prime = x - false_easting;
        let below_apex = base_radius - y;
        let tangent = x_prime.divided(below_apex, 10);
        let mapping_angle = Decimal::nearest(3600.0 * libm::atan(tangent.value()).to_degrees(), 4);
        let cosine = Decimal::nearest(libm::cos(radians(mapping_angle)), 10);
        let radius = below_apex.divided(cosine, 2);

        // R falls northward in both hemispheres. The estimate is within a row, and the search settles it.
        let passed = self.table_i.partition_point(|row| row.radius > radius.value() + 1.0);
        let reached = passed < self.table_i.len() && self.radius(passed).0.value() >= radius.value();
        let interval = self.interval(if reached { passed } else { passed.saturating_sub(1) });
        let latitude =
            seconds_in(interval.minutes) + (interval.radius - radius).divided(interval.difference, 3);
        self.row_index(AngleKind::Latitude, latitude)?;

        let longitude_difference = mapping_angle.divided(cone_constant, 3);
        let meridian_west = -3600.0 * self.kernel.fitted.domain.unwrap(self.constants.central_meridian);
        let longitude_west = Decimal::nearest(meridian_west, 3) - longitude_difference;
        self.row_index(AngleKind::Longitude, longitude_west)?;
        Ok(InverseWorksheet {
            x: x.value(),
            y: y.value(),
            x_prime: x_prime.value(),
            below_apex: below_apex.value(),
            tangent: tangent.value(),
            mapping_angle: mapping_angle.value(),
            cosine: cosine.value(),
            radius: radius.value(),
            table_i_minutes: interval.minutes,
            table_radius: interval.radius.value(),
            difference: interval.difference.value(),
            latitude: latitude.value(),
            longitude_difference: longitude_difference.value(),
            longitude_west: longitude_west.value(),
            rows: interval.rows,
        })
    }
}
