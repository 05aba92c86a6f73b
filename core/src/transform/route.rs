//! A list of operations, and running a point or a block through it.

use std::sync::Arc;

use super::remarks::Finding;
use super::steps::{Block, Operation, Point, Step, StepKind};
use crate::error::Fault;
use crate::runtime::zone::Zone;
use crate::shift::reach::Reach;
use crate::{Error, Realisation};

/// The number of points that go through every operation together. Their columns stay in the first-level cache.
pub const BLOCK: usize = 512;

#[derive(Default)]
pub struct Route {
    /// At least one.
    pub operations: Vec<Arc<dyn Operation>>,
    pub source_zone: Option<Arc<Zone>>,
    pub target_zone: Option<Arc<Zone>>,
    /// The zone that gives the convergence and the scale.
    pub factor_zone: Option<Arc<Zone>>,
    /// The realisation of NAD83 that a datum shift starts or ends on.
    pub realisation: Option<Realisation>,
    /// What the user should know, wherever the points lie.
    pub findings: Vec<Finding>,
}

impl Route {
    pub fn push(&mut self, operation: impl Operation + 'static) {
        self.operations.push(Arc::new(operation));
    }

    #[inline]
    pub fn convert(&self, point: &mut Point) -> Result<(), Error> {
        self.operations.iter().try_for_each(|operation| operation.convert(point))
    }

    /// Converts `block.source` into `output`, as [`Operation::convert_block`] does.
    pub fn convert_block<'a>(
        &self,
        output: [&'a mut [f64]; 2],
        spare: [&'a mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        let Some((first, rest)) = self.operations.split_first() else { return false };
        // The operations write to the two buffers in turn, and the last must write to the output.
        let (mut latest, mut next) = if rest.len() % 2 == 0 { (output, spare) } else { (spare, output) };
        let mut is_complete =
            first.convert_block(block.source, latest.each_mut().map(|column| &mut **column), block);
        for operation in rest {
            let input = latest.each_ref().map(|column| &**column);
            is_complete = operation.convert_block(input, next.each_mut().map(|column| &mut **column), block);
            std::mem::swap(&mut latest, &mut next);
        }
        is_complete
    }

    pub fn factor_zone(&self) -> Result<&Zone, Error> {
        self.factor_zone.as_deref().ok_or(Error::new(Fault::NoZone))
    }

    pub fn describe(&self, reach: Reach) -> Vec<Step> {
        let mut steps: Vec<Step> =
            self.operations.iter().flat_map(|operation| operation.describe(reach)).collect();
        // Within one zone, the inverse projection does not contribute to x and y.
        if steps.iter().any(|step| step.kind == StepKind::Unit) {
            steps.retain(|step| step.kind != StepKind::Projection);
        }
        steps
    }

    pub fn horizontal_accuracy(&self, reach: Reach) -> Option<f64> {
        self.operations.iter().filter_map(|operation| operation.horizontal_accuracy(reach)).reduce(f64::hypot)
    }

    pub fn findings(&self, reach: Reach) -> Vec<Finding> {
        let of_operations = self.operations.iter().flat_map(|operation| operation.findings(reach));
        of_operations.chain(self.findings.iter().cloned()).collect()
    }

    pub fn may_lack_grid(&self) -> bool {
        self.operations.iter().any(|operation| operation.may_lack_grid())
    }
}
