//! A list of operations, and running a point or a block through it.

use std::sync::Arc;

use super::remarks::Finding;
use super::steps::{Block, Operation, Point, Step, StepKind};
use crate::error::Fault;
use crate::shift::reach::Reach;
use crate::system::zone::Zone;
use crate::zone::slices::has_nan;
use crate::{Error, Realisation};

/// The number of points that go through every operation together. Their columns stay in the first-level cache.
pub const BLOCK: usize = 512;

#[derive(Clone, Default)]
pub struct Route {
    pub operations: Vec<Arc<dyn Operation>>,
    /// The number of operations that lead to latitude and longitude on the source's frame, where heights convert.
    pub before_heights: usize,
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

    /// Converts a block, as [`Operation::convert_block`] does.
    pub fn convert_block<'a>(
        &self,
        input: [&[f64]; 2],
        output: [&'a mut [f64]; 2],
        spare: [&'a mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        let Some((first, rest)) = self.operations.split_first() else {
            output.into_iter().zip(input).for_each(|(column, values)| column.copy_from_slice(values));
            return !has_nan(input[0]);
        };
        // The operations write to the two buffers in turn, and the last must write to the output.
        let (mut latest, mut next) = if rest.len() % 2 == 0 { (output, spare) } else { (spare, output) };
        let mut is_complete =
            first.convert_block(input, latest.each_mut().map(|column| &mut **column), block);
        for operation in rest {
            let input = latest.each_ref().map(|column| &**column);
            is_complete = operation.convert_block(input, next.each_mut().map(|column| &mut **column), block);
            std::mem::swap(&mut latest, &mut next);
        }
        is_complete
    }

    /// The same for at most [`BLOCK`] points, with spare columns of its own.
    pub fn convert_small_block(
        &self,
        input: [&[f64]; 2],
        [a, b]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        if let [only] = &self.operations[..] {
            return only.convert_block(input, [a, b], block);
        }
        let mut spare = [[0.0; BLOCK]; 2];
        let spare = spare.each_mut().map(|column| &mut column[..a.len()]);
        self.convert_block(input, [a, b], spare, block)
    }

    /// Converts the points of a block that have these indices, by gathering them into blocks of their own.
    pub fn convert_some(
        &self,
        indices: &[usize],
        input: [&[f64]; 2],
        [x, y]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) {
        let mut columns: [Vec<f64>; 8] = Default::default();
        for indices in indices.chunks(BLOCK) {
            let [all_lats, all_lons] = &mut block.positions;
            let whole_columns = [input[0], input[1], x, y, block.heights, block.epochs, all_lats, all_lons];
            for (column, whole) in columns.iter_mut().zip(whole_columns) {
                column.clear();
                if !whole.is_empty() {
                    column.extend(indices.iter().map(|index| whole[*index]));
                }
            }
            let [a, b, c, d, heights, epochs, lats, lons] = &mut columns;
            let mut part = Block {
                level: block.level,
                source: [a, b],
                heights,
                epochs,
                positions: [lats, lons],
                zones: &mut [],
                reach: block.reach,
                known_bounds: None,
            };
            self.convert_small_block([a, b], [c, d], &mut part);
            for (whole, column) in
                [(&mut *x, c), (y, d), (block.heights, heights), (all_lats, lats), (all_lons, lons)]
            {
                indices.iter().zip(&*column).for_each(|(index, value)| whole[*index] = *value);
            }
        }
    }

    /// Adds another route's operations and findings after its own.
    pub fn extend(&mut self, later: Self) {
        self.operations.extend(later.operations);
        self.findings.extend(later.findings);
        self.realisation = self.realisation.or(later.realisation);
    }

    pub fn factor_zone(&self) -> Result<&Zone, Error> {
        self.factor_zone.as_deref().ok_or(Error::new(Fault::NoZone))
    }

    pub fn describe(&self, reach: Reach) -> Vec<Step> {
        let mut steps: Vec<Step> =
            self.operations.iter().flat_map(|operation| operation.describe(reach)).collect();
        // The heights may take a change of frame that the positions take too.
        if steps.iter().any(|step| matches!(step.kind, StepKind::Frame | StepKind::Epoch)) {
            steps = super::steps::merged(steps);
        }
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
        of_operations.chain(self.findings.iter().map(|finding| finding.clone().for_reach(reach))).collect()
    }

    pub fn may_lack_grid(&self) -> bool {
        self.operations.iter().any(|operation| operation.may_lack_grid())
    }
}
