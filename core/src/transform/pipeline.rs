//! A plan that is bound to its compiled zones and its grids.

use std::sync::{Arc, OnceLock};

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::plan::diagnostic::Diagnostic;
use stateplane_defs::plan::error::PlanError;
use stateplane_defs::plan::geography::region::Region;
use stateplane_defs::plan::visited::{Mark, Visited};
use stateplane_defs::plan::{Plan, WhenMissing, ends, step};

use super::options::Options;
use super::results::RegionsVisited;
use super::steps::county_zone::CountyZone;
use super::steps::projection::{Projection, compile};
use super::steps::{self, Operation, setup_error};
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::file::GridFile;
use crate::grid::store::Store;
use crate::system::crs::System;
use crate::system::zone::Zone;
use crate::{Error, Factors};

/// What becomes of a latitude and a longitude at the end.
pub(super) enum Output {
    Degrees,
    Projection(Projection),
    SameZone(Box<Zone>),
    CountyZone(CountyZone),
}

/// What runs a [`Transform`](crate::runtime::Transform). It is public only for the other crates of this project.
pub struct Pipeline {
    pub(super) from: System,
    pub(super) to: System,
    pub(super) options: Options,
    pub(super) plan: Plan,
    pub(super) store: Arc<Store>,
    pub(super) input: Option<Projection>,
    pub(super) output: Output,
    pub(super) depends_on_region: bool,
    /// Each region's route, bound when a point first falls there.
    routes: [OnceLock<Result<Vec<Operation>, SetupError>>; Region::ALL.len()],
}

/// Refuses a plan by which no expected point would convert, for want of grids.
fn check_has_grids(plan: &Plan, store: &Store) -> Result<(), SetupError> {
    if plan.expected_routes().next().is_some() || matches!(plan.output, ends::Output::CountyZones(_)) {
        return Ok(());
    }
    let mut missing = Vec::new();
    for region in &plan.expected_regions {
        if let Err(PlanError::MissingGrid(grid)) = plan.route(*region)
            && !missing.contains(grid)
        {
            missing.push(*grid);
        }
    }
    Err(store.shifts_not_found(&missing))
}

/// Refuses a plan that leaves out a step which the systems call for.
fn check_has_all_steps(plan: &Plan) -> Result<(), SetupError> {
    let mut diagnostics =
        plan.diagnostics(Visited::default()).into_iter().chain(plan.heights_unchanged.clone());
    match diagnostics.find(Diagnostic::is_step_left_out) {
        Some(left_out) => Err(SetupErrorKind::NoShift.error(left_out)),
        None => Ok(()),
    }
}

#[allow(
    missing_docs,
    clippy::missing_errors_doc,
    reason = "public only for the other crates of this project"
)]
impl Pipeline {
    pub(super) fn new(
        from: &System,
        to: &System,
        options: &Options,
        store: Arc<Store>,
    ) -> Result<Self, SetupError> {
        let mut plan = Plan::new(&from.crs, &to.crs, options.for_planner())
            .map_err(|error| setup_error(&error, &store))?;
        let project = |projection| Projection::new(projection, options.allow_outside);
        let input = plan.input.as_ref().map(project).transpose()?;
        let output = match &plan.output {
            ends::Output::Degrees => Output::Degrees,
            ends::Output::Projection(projection) => Output::Projection(project(projection)?),
            ends::Output::SameZone(zone) => Output::SameZone(compile(zone)?),
            ends::Output::CountyZones(zones) => {
                Output::CountyZone(CountyZone::new(zones, to.crs.frame(), options.allow_outside)?)
            }
        };
        let when_missing =
            if options.require_all_steps { WhenMissing::Refuse } else { WhenMissing::LeaveOutLaterSteps };
        plan.remove_missing(&|grid| store.has(grid), when_missing);
        check_has_grids(&plan, &store)?;
        if options.require_all_steps {
            check_has_all_steps(&plan)?;
        }
        let pipeline = Self {
            from: from.clone(),
            to: to.clone(),
            options: options.clone(),
            depends_on_region: plan.depends_on_region(),
            plan,
            store,
            input,
            output,
            routes: Default::default(),
        };
        // A damaged grid is reported now, and not at the first point.
        if !to.is_auto() {
            for (region, _) in pipeline.plan.expected_routes() {
                pipeline.route(region).map_err(Clone::clone)?;
            }
        }
        Ok(pipeline)
    }

    pub(super) fn route(&self, region: Region) -> Result<&[Operation], &SetupError> {
        self.routes[region as usize]
            .get_or_init(|| steps::bind(self.plan.route(region), &self.store))
            .as_deref()
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The source's zone, if it is one.
    pub fn source_zone(&self) -> Option<&Zone> {
        self.input.as_ref()?.zone()
    }

    /// The target's zone, if it is one.
    pub fn target_zone(&self) -> Option<&Zone> {
        match &self.output {
            Output::Projection(projection) => projection.zone(),
            Output::SameZone(zone) => Some(zone),
            Output::Degrees | Output::CountyZone(_) => None,
        }
    }

    /// The zone that gives a point's factors: the target's, or else the source's. `code` is that of the point's own
    /// zone, where the target has one for each.
    pub fn factor_zone(&self, code: Option<&str>) -> Result<&Zone, Error> {
        let zone = match (&self.output, code) {
            (Output::CountyZone(zones), Some(code)) => zones.projection_of(code).and_then(Projection::zone),
            (Output::Degrees | Output::CountyZone(_), _) => self.source_zone(),
            _ => self.target_zone(),
        };
        zone.ok_or(Error::new(Fault::NoZone))
    }

    pub(super) fn factors_at(&self, code: Option<&str>, position: [f64; 2]) -> Result<Factors, Error> {
        let zone = self.factor_zone(code)?;
        match zone.factors(position) {
            Err(error) if self.options.allow_outside => zone.extend_factors(position, error),
            result => result,
        }
    }

    /// A position after the route's steps of NADCON 5, with no fitted cell. The tests hold the cells to this.
    pub fn shift_by_each_step(&self, position: [f64; 2]) -> Option<[f64; 2]> {
        let operations = self.route(Region::at(position)).ok()?;
        operations.iter().try_fold(position, |position, operation| match operation {
            Operation::Nadcon(nadcon) => nadcon.apply_each_step(position),
            _ => Some(position),
        })
    }

    /// The grids that have been opened.
    pub fn opened_grids(&self) -> Vec<&'static GridFile> {
        self.store.opened().into_iter().map(GridFile::of).collect()
    }

    /// Whether a point's position may yet need a grid that is missing.
    pub fn may_lack_grid(&self) -> bool {
        let lacks_grid = |region: &Region| matches!(self.plan.route(*region), Err(PlanError::MissingGrid(_)));
        self.plan.expected_regions.iter().any(lacks_grid)
    }

    /// Whether a point's height may yet need a grid that is missing.
    pub fn may_lack_height_grid(&self) -> bool {
        self.plan.grids().into_iter().any(|grid| !self.store.has(grid))
    }

    /// Checks that a region's heights convert, and opens their grids.
    fn check_heights_in(&self, region: Region) -> Result<(), SetupError> {
        let route = self.plan.route(region).as_ref().map_err(|error| setup_error(error, &self.store))?;
        let Some(branch) = route.heights() else { return Ok(()) };
        let branch = branch.as_ref().map_err(|error| setup_error(error, &self.store))?;
        for step in &branch.steps {
            let step::Step::HeightGrid(model) = step else { continue };
            let grids: Vec<&Grid> = self.plan.grids_of_model(model);
            if !grids.iter().any(|grid| self.store.heights(grid).is_ok()) {
                self.store.heights(grids[0])?;
            }
        }
        Ok(())
    }

    /// Checks that heights can be converted where some points lay, or else in some region where they are expected.
    pub fn check_heights(&self, visited: RegionsVisited) -> Result<(), SetupError> {
        let was_visited = |region: &Region| *region != Region::Elsewhere && visited.0.has(Mark::In(*region));
        let mut regions: Vec<Region> = Region::ALL.into_iter().filter(was_visited).collect();
        if regions.is_empty() {
            regions.extend(self.plan.expected_routes().map(|(region, _)| region));
        }
        let mut first_error = None;
        for region in regions {
            match self.check_heights_in(region) {
                Ok(()) => return Ok(()),
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        first_error.map_or(Ok(()), Err)
    }
}
