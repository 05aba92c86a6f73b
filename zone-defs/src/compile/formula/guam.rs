//! Guam's approximate azimuthal equidistant projection: EPSG method 9831.

use super::transverse_mercator::TransverseMercator;
use super::{Formula, east_of};
use crate::definition::projection::Projection;
use crate::{Ellipsoid, Factors};

pub struct Guam {
    ellipsoid: Ellipsoid,
    central_meridian: f64,
    scale: f64,
    /// On the central meridian the two projections agree, so this supplies the meridian arc.
    meridian: TransverseMercator,
}

impl Guam {
    pub fn new(projection: &Projection, ellipsoid: Ellipsoid) -> Self {
        let meridian = TransverseMercator::new(projection, ellipsoid);
        Self { ellipsoid, central_meridian: projection.origin_longitude, scale: projection.scale, meridian }
    }
}

impl Formula for Guam {
    fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let [y, x] = self.meridian.forward([lat, self.central_meridian]);
        let span = east_of(self.central_meridian, lon).to_radians();
        let east = self.scale * self.ellipsoid.parallel_radius(lat.to_radians()) * span;
        [y + east * span * libm::sin(lat.to_radians()) / 2.0, x + east]
    }

    fn factors(&self, _: [f64; 2]) -> Option<Factors> {
        None
    }
}
