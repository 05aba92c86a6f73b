//! Alaska's oblique Mercator zone and its eight transverse Mercator ones.

use super::{Latitude, RECTIFYING_STAR, metres, square};
use crate::compile::formula::oblique_mercator::ObliqueMercator;
use crate::compile::formula::{Formula, east_of};
use crate::definition::published::AlaskaSeries;
use crate::{Ellipsoid, Factors};

/// Zone 1 is the exact projection, with its constants rounded as printed.
pub struct Alaska1;

const ZONE_1: ObliqueMercator = ObliqueMercator {
    ellipsoid: Ellipsoid::CLARKE_1866,
    longitude_ratio: 1.00029977273,
    isometric_offset: 0.00447599131,
    radius: 6386352.67013,
    crossing: (-0.327015517176, 0.945018968871),
    crossing_longitude: -365450.51319 / 3600.0,
    rectification: (-0.6, 0.8),
    natural_origin: [-5e6, 5e6],
};

impl Formula for Alaska1 {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        ZONE_1.forward(position)
    }

    fn factors(&self, position: [f64; 2]) -> Option<Factors> {
        ZONE_1.factors(position)
    }
}

impl AlaskaSeries {
    /// The latitude, and d: the longitude east of the central meridian in units of 10,000 seconds.
    fn arguments(&self, [lat, lon]: [f64; 2]) -> (Latitude, f64) {
        (Latitude::from_degrees(lat), 0.36 * east_of(self.central_meridian, lon))
    }
}

fn easting(latitude: Latitude, d: f64) -> f64 {
    let n = latitude.cos2();
    let d2 = d * d;
    let series = 1.0 - 3.91740509e-4 * d2 * (1.0 - n * (2.0 + 0.00681478 * n))
        + 4.60382e-8 * d2 * d2 * (1.0 - n * (20.0 - n * (23.6047 + 0.4907 * n)));
    1017862.150 * latitude.cosine / libm::sqrt(latitude.u()) * d * series
}

impl Formula for AlaskaSeries {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        let (latitude, d) = self.arguments(position);
        let n = latitude.cos2();
        let d2 = d * d;
        let series = 1.0
            + 1.958703e-4 * d2 * (-1.0 + n * (6.0 + n * (0.06133306 + 0.00018577 * n)))
            + 1.5346e-8 * d2 * d2 * (1.0 - n * (60.0 - n * (117.75 + 4.089 * n)));
        let y = 101.269278503 * (latitude.rectifying(RECTIFYING_STAR) - 193900.054420)
            + 24673.67480 * latitude.sine * latitude.cosine / libm::sqrt(latitude.u()) * d2 * series;
        [y, self.false_easting + easting(latitude, d)].map(metres)
    }

    fn factors(&self, position: [f64; 2]) -> Option<Factors> {
        let (latitude, d) = self.arguments(position);
        let n = latitude.cos2();
        let d2 = d * d;
        let series = 1e4
            + 7.83481 * d2 * n * (1.0 + n * (0.02044 + 0.00009 * n))
            + 0.003683 * d2 * d2 * n * (3.0 * n - 1.0);
        let scale = 0.9999 * (1.0 + square(latitude.u() * easting(latitude, d) / 1e6) / 881.572821);
        Some(Factors::new(d * latitude.sine * series / 3600.0, scale))
    }
}
