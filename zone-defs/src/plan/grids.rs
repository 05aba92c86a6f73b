//! The grids that a plan needs, and the plan that is left when some are missing.

use super::catalog::Grid;
use super::error::PlanError;
use super::step::{HeightGrid, Route, Step};
use super::value::Plan;

/// Which steps a missing grid takes out of a plan.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WhenMissing {
    /// A step between realisations is left out, with a warning. Any other refuses its region's points.
    LeaveOutLaterSteps,
    /// Every step refuses its region's points.
    Refuse,
}

impl Plan {
    /// The grids that the expected points may need, in the order of their first use.
    pub fn grids(&self) -> Vec<&'static Grid> {
        let mut grids = Vec::new();
        for (_, route) in self.expected_routes() {
            self.add_grids(route, &mut grids);
        }
        grids
    }

    fn add_grids(&self, route: &Route, grids: &mut Vec<&'static Grid>) {
        for step in &route.steps {
            let of_step = match step {
                Step::Nadcon(nadcon) => nadcon.grids.clone(),
                Step::HeightGrid(model) => self.grids_of_model(model),
                Step::Heights(Ok(branch)) => {
                    self.add_grids(branch, grids);
                    continue;
                }
                Step::Heights(Err(_)) | Step::Helmert(_) => continue,
            };
            for grid in of_step {
                if !grids.contains(&grid) {
                    grids.push(grid);
                }
            }
        }
    }

    /// Those of a model's grids that the expected points may need.
    pub fn grids_of_model(&self, model: &HeightGrid) -> Vec<&'static Grid> {
        let is_in_domain = |grid: &&Grid| self.domain.is_none_or(|domain| domain.overlaps(&grid.area));
        let in_domain: Vec<_> = model.grids.iter().copied().filter(is_in_domain).collect();
        if in_domain.is_empty() { model.grids.clone() } else { in_domain }
    }

    /// Takes the grids of NADCON 5 that are not at hand out of every route.
    pub fn remove_missing(&mut self, is_at_hand: &dyn Fn(&'static Grid) -> bool, when_missing: WhenMissing) {
        for route in &mut self.routes {
            remove_missing(route, is_at_hand, when_missing);
        }
    }
}

fn remove_missing(
    route: &mut Result<Route, PlanError>,
    is_at_hand: &dyn Fn(&'static Grid) -> bool,
    when_missing: WhenMissing,
) {
    let Ok(Route { steps, .. }) = route else { return };
    let mut essential = None;
    for step in steps {
        match step {
            Step::Nadcon(nadcon) => {
                (nadcon.grids, nadcon.left_out) = nadcon.grids.iter().partition(|grid| is_at_hand(grid));
                let is_essential =
                    |grid: &&Grid| grid.is_from_old_datum() || when_missing == WhenMissing::Refuse;
                essential = essential.or(nadcon.left_out.iter().copied().find(is_essential));
            }
            Step::Heights(branch) => remove_missing(branch, is_at_hand, when_missing),
            Step::Helmert(_) | Step::HeightGrid(_) => {}
        }
    }
    if let Some(grid) = essential {
        *route = Err(PlanError::MissingGrid(grid));
    }
}
