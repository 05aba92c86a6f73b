//! A datum shift by NADCON 5's grids.

use std::sync::Arc;

use stateplane_defs::Realisation;

use super::{Block, Operation, Point, Step, StepKind, merged};
use crate::Error;
use crate::grid::horizontal::Reverse;
use crate::grid::store::Store;
use crate::shift::chain::{Chain, Leg};
use crate::shift::reach::Reach;
use crate::transform::remarks::Finding;
use crate::zone::slices::has_nan;

pub struct Nadcon {
    pub chain: Chain,
    pub store: Arc<Store>,
}

impl Nadcon {
    /// The regions in which points lay. While there are none, it is all that could be used.
    fn legs(&self, reach: Reach) -> Vec<&Leg> {
        let usable = || self.chain.legs.iter().rev().filter(|leg| leg.is_usable());
        let reached: Vec<&Leg> =
            usable().filter(|leg| reach.has(Reach::nadcon_region(leg.plan.region.index))).collect();
        if reached.is_empty() { usable().collect() } else { reached }
    }

    /// The newest realisation that the shift starts or ends on.
    pub fn realisation(&self) -> Option<Realisation> {
        let leg = self.chain.legs.iter().rfind(|leg| leg.is_usable() && !leg.grids.is_empty())?;
        let newest = if leg.plan.is_reverse { leg.grids.first() } else { leg.grids.last() };
        newest?.file.to.realisation()
    }
}

impl Operation for Nadcon {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        point.coordinates = if point.is_rough {
            self.chain.apply_roughly(point.coordinates, &mut point.reach)?
        } else {
            self.chain.apply(point.coordinates, false, &mut point.reach)?
        };
        Ok(())
    }

    fn convert_block(
        &self,
        input: [&[f64]; 2],
        [lats, lons]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        lats.copy_from_slice(input[0]);
        lons.copy_from_slice(input[1]);
        self.chain.apply_block(block.level, [lats, lons], false, block.reach);
        !has_nan(lats)
    }

    fn describe(&self, reach: Reach) -> Vec<Step> {
        let mut steps = Vec::new();
        for leg in self.legs(reach) {
            for file in leg.grids.iter().map(|grid| grid.file) {
                let step = match (leg.plan.is_reverse, self.chain.reverse) {
                    (false, _) => Step::new(StepKind::DatumShift, file.from, file.to).by("NADCON 5"),
                    (true, Reverse::Exact) => {
                        Step::new(StepKind::DatumShift, file.to, file.from).by("NADCON 5")
                    }
                    (true, Reverse::Ncat) => {
                        Step::new(StepKind::DatumShift, file.to, file.from).by("NADCON 5 in one pass")
                    }
                };
                steps.push(step.with_grids(vec![file]));
            }
        }
        merged(steps)
    }

    /// The root of the sum of the squares of EPSG's figures for the grids, in the worst region.
    fn horizontal_accuracy(&self, reach: Reach) -> Option<f64> {
        let legs = self.legs(reach).into_iter().filter(|leg| !leg.grids.is_empty());
        legs.map(|leg| leg.grids.iter().map(|grid| grid.file.accuracy().powi(2)).sum::<f64>().sqrt())
            .reduce(f64::max)
    }

    fn findings(&self, reach: Reach) -> Vec<Finding> {
        let legs = self.legs(reach);
        let mut findings = Vec::new();
        for leg in legs.iter().filter(|leg| !leg.missing.is_empty()) {
            findings.push(Finding::StepsLeftOut {
                region: leg.plan.region.name,
                grids: leg.missing.clone(),
                searched: self.store.searched(),
                advice: self.store.advice(&leg.missing),
            });
        }
        if reach.has(Reach::FAR_FROM_1986) {
            findings.push(Finding::FarFrom1986 {
                is_alaska: legs.iter().any(|leg| leg.plan.region.area.south >= 50.0),
            });
        }
        findings
    }

    fn may_lack_grid(&self) -> bool {
        self.chain.legs.iter().any(|leg| leg.essential_missing_grid().is_some())
    }
}
