//! Into or out of a zone.

use std::sync::Arc;

use super::{Block, Operation, Point, Step, StepKind};
use crate::Error;
use crate::shift::reach::Reach;
use crate::system::zone::Zone;
use crate::zone::slices::Direction;

pub struct Projection {
    pub zone: Arc<Zone>,
    pub direction: Direction,
    pub allow_outside: bool,
    /// Whether this zone's latitudes and longitudes are the positions that a route reports.
    pub records_position: bool,
}

impl Operation for Projection {
    #[inline]
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let input = point.coordinates;
        point.coordinates = match self.zone.convert(self.direction, input) {
            Err(error) if self.allow_outside => {
                point.is_outside = true;
                self.zone.extend(self.direction, input, error)?
            }
            result => result?,
        };
        if self.records_position {
            point.position = if self.direction == Direction::Forward { input } else { point.coordinates };
        }
        Ok(())
    }

    fn convert_block(
        &self,
        input @ [a, b]: [&[f64]; 2],
        [c, d]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        let (result, lat_lon) = match self.direction {
            Direction::Forward => (self.zone.forward_slice(a, b, c, d), input),
            Direction::Inverse => (self.zone.inverse_slice(a, b, c, d), [&*c, &*d]),
        };
        if self.records_position {
            block.record_positions(lat_lon);
        }
        result.is_ok()
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        let frame = self.zone.info().0.frame;
        vec![match self.direction {
            Direction::Forward => Step::new(StepKind::Projection, frame, &self.zone),
            Direction::Inverse => Step::new(StepKind::Projection, &self.zone, frame),
        }]
    }
}
