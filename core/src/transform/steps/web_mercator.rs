//! Into or out of Web Mercator.

use stateplane_defs::Frame;
use stateplane_defs::geodesy::web_mercator;

use super::{Operation, Point, Step, StepKind};
use crate::error::{Error, Fault};
use crate::shift::reach::Reach;
use crate::zone::slices::Direction;

pub struct WebMercator {
    pub frame: Frame,
    pub direction: Direction,
}

impl Operation for WebMercator {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let input = point.coordinates;
        let output = match self.direction {
            Direction::Forward => web_mercator::forward(input),
            Direction::Inverse => web_mercator::inverse(input),
        };
        point.coordinates = output.ok_or_else(|| Error::at(input, Fault::OffTheMap(input)))?;
        Ok(())
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        vec![match self.direction {
            Direction::Forward => Step::new(StepKind::Projection, self.frame, "Web Mercator"),
            Direction::Inverse => Step::new(StepKind::Projection, "Web Mercator", self.frame),
        }]
    }
}
