//! What is needed to plan one region's route, and joining its steps for positions and for heights.

use crate::plan::error::PlanError;
use crate::plan::geography::region::Region;
use crate::plan::options::Options;
use crate::plan::step::{Helmert, Route, Step};

/// Plans within one region. Its methods are in the files beside this one, a file for each kind of step.
#[derive(Clone, Copy)]
pub struct RoutePlanner {
    pub options: Options,
    pub region: Region,
}

/// Whether a step of the heights moves a position just as a step of the positions does.
fn moves_alike(of_heights: &Step, of_positions: &Step) -> bool {
    match of_heights {
        Step::Helmert(helmert) => {
            Step::Helmert(Helmert { moves_heights: false, ..helmert.clone() }) == *of_positions
        }
        other => other == of_positions,
    }
}

/// One route for both. The steps that both begin with are taken once, before the branch for heights.
pub fn join(mut positions: Route, heights: Option<Result<Route, PlanError>>) -> Route {
    let Some(mut heights) = heights else { return positions };
    let mut shared = 0;
    if let Ok(Route { steps, .. }) = &mut heights {
        shared =
            steps.iter().zip(&positions.steps).take_while(|(ours, theirs)| moves_alike(ours, theirs)).count();
        positions.steps.splice(..shared, steps.drain(..shared));
        // The branch's position is thrown away, so nothing needs its last moves.
        while matches!(steps.last(), Some(Step::Nadcon(_))) {
            steps.pop();
        }
    }
    positions.steps.insert(shared, Step::Heights(heights));
    positions
}
