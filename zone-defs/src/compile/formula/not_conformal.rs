//! Albers and Web Mercator as formulas, so that a route can fit them over its own area.

use super::Formula;
use crate::Factors;
use crate::geodesy::albers::Cone;
use crate::geodesy::web_mercator;

impl Formula for Cone {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        let [x, y] = Cone::forward(self, position);
        [y, x]
    }

    fn factors(&self, _: [f64; 2]) -> Option<Factors> {
        None
    }
}

pub struct WebMercator;

impl Formula for WebMercator {
    fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        web_mercator::forward(position).map_or([f64::NAN; 2], |[x, y]| [y, x])
    }

    fn factors(&self, _: [f64; 2]) -> Option<Factors> {
        None
    }
}
