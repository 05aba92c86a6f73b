//! Running a plan's steps: a file for each kind.

pub mod county_zone;
mod height_grid;
mod helmert;
mod nadcon;
pub mod projection;

use std::sync::Arc;

use stateplane_defs::plan::error::PlanError;
use stateplane_defs::plan::step::{Route, Step};

use self::height_grid::HeightGrid;
use self::helmert::Helmert;
use self::nadcon::Nadcon;
use super::block::Block;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::store::Store;

/// A step of a plan, with its grids.
pub enum Operation {
    Nadcon(Nadcon),
    Helmert(Helmert),
    HeightGrid(HeightGrid),
    Heights(Result<Vec<Operation>, SetupError>),
}

pub fn setup_error(error: &PlanError, store: &Store) -> SetupError {
    match error {
        PlanError::Options(_) => SetupErrorKind::Unavailable.error(error),
        PlanError::MissingGrid(grid) => store.shifts_not_found(&[grid]),
        _ => SetupErrorKind::NoShift.error(error),
    }
}

/// Opens a route's grids of shifts. A grid of heights is opened when a point first needs it.
pub fn bind(route: &Result<Route, PlanError>, store: &Arc<Store>) -> Result<Vec<Operation>, SetupError> {
    let route = route.as_ref().map_err(|error| setup_error(error, store))?;
    let bind_step = |step: &Step| {
        Ok(match step {
            Step::Nadcon(nadcon) => Operation::Nadcon(Nadcon::new(nadcon, store)?),
            Step::Helmert(helmert) => Operation::Helmert(Helmert::new(helmert)),
            Step::HeightGrid(model) => Operation::HeightGrid(HeightGrid::new(model, store)),
            Step::Heights(branch) => Operation::Heights(bind(branch, store)),
        })
    };
    route.steps.iter().map(bind_step).collect()
}

/// Takes a block of points through some operations.
pub fn run(operations: &[Operation], block: &mut Block<'_>) {
    for operation in operations {
        match operation {
            Operation::Nadcon(nadcon) => nadcon.run(block),
            Operation::Helmert(helmert) => helmert.run(block),
            Operation::HeightGrid(model) => model.run(block),
            Operation::Heights(branch) => run_heights(branch, block),
        }
    }
}

/// Takes the points that have a height through a branch, and keeps their positions as they were.
fn run_heights(branch: &Result<Vec<Operation>, SetupError>, block: &mut Block<'_>) {
    if block.points.heights.iter().all(|height| height.is_nan()) {
        return;
    }
    let is_in_place = |operation: &Operation| matches!(operation, Operation::HeightGrid(_));
    match branch {
        Ok(operations) if block.has_every_height && operations.iter().all(is_in_place) => {
            run(operations, block);
        }
        Ok(operations) => block.on_copies_with_heights(|copy| run(operations, copy)),
        Err(error) => block.on_copies_with_heights(|copy| copy.fail_all(|position| error.at(position))),
    }
}
