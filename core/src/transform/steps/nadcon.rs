//! A datum shift by NADCON 5's grids.

use std::sync::Arc;

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::plan::geography::far_from_1986;
use stateplane_defs::plan::step;
use stateplane_defs::plan::visited::Mark;

use crate::error::setup::SetupError;
use crate::error::{Error, Fault};
use crate::grid::fused::FusedSteps;
use crate::grid::horizontal::Miss;
use crate::grid::store::Store;
use crate::transform::block::Block;
use crate::zone::kernel::misreading;

pub struct Nadcon {
    runs: Arc<[FusedSteps]>,
    warns_far_from_1986: bool,
}

fn refusal(lat_lon @ [lat, lon]: [f64; 2], miss: Miss, grid: &Grid) -> Error {
    let fault = match miss {
        Miss::Outside => Fault::OutsideGrid {
            lat_lon,
            coverage: grid.coverage.name,
            cause: misreading(&grid.area, lat, lon),
        },
        Miss::Damaged => Fault::DamagedGrid { lat_lon, file: grid.name },
    };
    Error::at(lat_lon, fault)
}

impl Nadcon {
    pub fn new(step: &step::Nadcon, store: &Store) -> Result<Self, SetupError> {
        Ok(Self {
            runs: store.chain(&step.grids, step.direction)?,
            warns_far_from_1986: step.warns_far_from_1986,
        })
    }

    /// Shifts a position by interpolating each grid in turn, with no fitted cell.
    pub fn apply_each_step(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        self.runs.iter().try_fold(position, |position, steps| steps.apply_each_step(position).ok())
    }

    pub fn run(&self, block: &mut Block<'_>) {
        if self.warns_far_from_1986 && block.positions().any(far_from_1986::is_far) {
            block.log.visited.mark(Mark::FarFrom1986);
        }
        for steps in self.runs.iter() {
            // The later grids are large, and move a point by metres at most.
            if block.is_rough && !steps.is_from_old_datum() {
                continue;
            }
            for index in steps.apply(block.level, &mut block.points) {
                let Some(position) = block.position(index) else { continue };
                match steps.apply_each_step(position) {
                    Ok(shifted) => [block.points.lats[index], block.points.lons[index]] = shifted,
                    Err((miss, grid)) => block.fail(index, refusal(position, miss, grid)),
                }
            }
        }
    }
}
