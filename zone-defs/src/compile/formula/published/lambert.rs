//! The Lambert zones.

use super::{FEET_PER_SECOND, Latitude, RECTIFYING, metres};
use crate::Factors;
use crate::compile::formula::lambert::along_parallel;
use crate::compile::formula::{Formula, east_of};
use crate::definition::published::LambertSeries;

impl LambertSeries {
    /// The map radius R of a latitude in degrees.
    pub fn radius(&self, lat: f64) -> f64 {
        let south =
            FEET_PER_SECOND * (self.central_rectifying - Latitude::from_degrees(lat).rectifying(RECTIFYING));
        let sigma = south / 1e8;
        let [l9, l10, l11] = self.radius_terms;
        self.central_radius
            + self.central_scale * south * (1.0 + sigma * sigma * (l9 - sigma * (l10 - sigma * l11)))
    }

    /// The scale k on a latitude in degrees.
    pub fn scale(&self, lat: f64) -> f64 {
        let latitude = Latitude::from_degrees(lat);
        self.cone_constant * self.radius(lat) * latitude.w() / (20925832.16 * latitude.cosine)
    }

    fn mapping_angle(&self, lon: f64) -> f64 {
        self.cone_constant * east_of(self.central_meridian, lon)
    }
}

impl Formula for LambertSeries {
    fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let radius = self.radius(lat);
        let [y, x] = along_parallel(radius, self.mapping_angle(lon));
        [self.base_radius - radius + y, self.false_easting + x].map(metres)
    }

    fn factors(&self, [lat, lon]: [f64; 2]) -> Option<Factors> {
        Some(Factors::new(self.mapping_angle(lon), self.scale(lat)))
    }

    fn apex(&self) -> Option<f64> {
        Some(metres(self.base_radius))
    }

    /// The series' own, which is not quite the ellipsoid's.
    fn isometric_latitude(&self, lat: f64) -> Option<f64> {
        Some(libm::log(self.central_radius / self.radius(lat)) / self.cone_constant)
    }
}
