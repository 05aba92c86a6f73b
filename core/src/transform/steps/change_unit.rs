//! From a zone back to the same zone. It follows the inverse projection, which checks the point, but scales
//! the original x and y by the exact ratio of the units.

use super::{Block, Operation, Point, Step, StepKind};
use crate::shift::reach::Reach;
use crate::zone::slices::has_nan;
use crate::{Error, Unit};

pub struct ChangeUnit {
    pub zone: String,
    pub from: Unit,
    pub to: Unit,
}

impl Operation for ChangeUnit {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        point.coordinates = point.source.map(|length| self.from.convert(length, self.to));
        Ok(())
    }

    fn convert_block(&self, [lats, _]: [&[f64]; 2], [x, y]: [&mut [f64]; 2], block: &mut Block<'_>) -> bool {
        for (index, lat) in lats.iter().enumerate() {
            x[index] =
                if lat.is_nan() { f64::NAN } else { self.from.convert(block.source[0][index], self.to) };
            y[index] = self.from.convert(block.source[1][index], self.to);
        }
        !has_nan(lats)
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        vec![Step::new(StepKind::Unit, format_args!("{} from {}", self.zone, self.from), self.to)]
    }
}
