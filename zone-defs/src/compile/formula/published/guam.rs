//! Guam, which the publication gives in metres.

use super::{Latitude, METRES_PER_SECOND, RECTIFYING_STAR, square};
use crate::Factors;
use crate::compile::formula::Formula;

pub struct Guam;

impl Formula for Guam {
    fn forward(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let latitude = Latitude::from_degrees(lat);
        let east = METRES_PER_SECOND * (3600.0 * lon - 521095.50254) * latitude.cosine / latitude.w();
        let rise = square(east / 1e4) * latitude.w() * latitude.sine / latitude.cosine / 0.127564128;
        [
            50000.0 + 30.87002482 * (latitude.rectifying(RECTIFYING_STAR) - 48263.2837578) + rise,
            50000.0 + east,
        ]
    }

    fn factors(&self, _: [f64; 2]) -> Option<Factors> {
        None
    }
}
