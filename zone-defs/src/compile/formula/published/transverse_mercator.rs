//! The transverse Mercator zones outside Alaska.

use super::{FEET_PER_SECOND, Latitude, METRES_PER_SECOND, RECTIFYING, cube, metres, square};
use crate::Factors;
use crate::compile::formula::{Formula, east_of};
use crate::definition::published::MercatorSeries;

impl MercatorSeries {
    /// Feet east of the central meridian, and the latitude on it that has the same y.
    fn easting_and_foot(&self, latitude: Latitude, seconds_east: f64) -> (f64, Latitude) {
        let s1 = METRES_PER_SECOND * latitude.cosine / latitude.w()
            * (seconds_east - 3.9174 * cube(seconds_east / 1e4));
        let sm = s1 + 4.0831 * cube(s1 / 1e5);
        let sg = 3.28083333 * self.central_scale * sm;
        let pass = |from: Latitude| {
            let rise = 25.52381 * square(sm / 1e5) * square(square(from.w())) * from.sine / from.cosine;
            Latitude::from_seconds(latitude.seconds + rise)
        };
        // Exactly two passes, as published.
        (sg + self.cubic_term * cube(sg / 1e5), pass(pass(latitude)))
    }
}

impl Formula for MercatorSeries {
    fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let seconds_east = 3600.0 * east_of(self.central_meridian, lon);
        let (easting, foot) = self.easting_and_foot(Latitude::from_degrees(lat), seconds_east);
        let y = FEET_PER_SECOND * self.central_scale * (foot.rectifying(RECTIFYING) - self.origin_rectifying);
        [y, self.false_easting + easting].map(metres)
    }

    fn factors(&self, [lat, lon]: [f64; 2]) -> Option<Factors> {
        let latitude = Latitude::from_degrees(lat);
        let seconds_east = 3600.0 * east_of(self.central_meridian, lon);
        let (easting, foot) = self.easting_and_foot(latitude, seconds_east);
        let mean = Latitude::from_seconds(latitude.seconds.midpoint(foot.seconds));
        let convergence = seconds_east * mean.sine * (1.0 + 1.9587e-12 * square(seconds_east) * mean.cos2());
        let growth = square(latitude.u() * easting / 1e6) / (881.749162 * square(self.central_scale));
        Some(Factors::new(convergence / 3600.0, self.central_scale * (1.0 + growth)))
    }
}
