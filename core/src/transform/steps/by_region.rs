//! Sends each point along the route of its region, since plates and vertical datums differ between regions.

use std::sync::OnceLock;

use super::{Block, Operation, Point, Step, StepKind, merged};
use crate::Error;
use crate::error::setup::SetupError;

use crate::geography::region::Region;
use crate::shift::reach::Reach;
use crate::transform::remarks::Finding;
use crate::transform::route::{BLOCK, Route};
use crate::zone::slices::has_nan;

pub type PlanRoute = dyn Fn(Region) -> Result<Route, SetupError> + Send + Sync;

/// What a region's route is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Positions,
    /// Only the height is kept. The route may move a point meanwhile, to the frame that a geoid is on.
    Heights,
}

pub struct ByRegion {
    purpose: Purpose,
    /// The regions in which points are expected, the likeliest first.
    expected: Vec<Region>,
    plan: Box<PlanRoute>,
    /// Each region's route, planned when it is first needed.
    routes: [OnceLock<Result<Route, SetupError>>; Region::ALL.len()],
}

impl ByRegion {
    pub fn new(purpose: Purpose, expected: Vec<Region>, plan: Box<PlanRoute>) -> Self {
        Self { purpose, expected, plan, routes: Default::default() }
    }

    pub fn route(&self, region: Region) -> Result<&Route, &SetupError> {
        self.routes[region as usize].get_or_init(|| (self.plan)(region)).as_ref()
    }

    /// The route of the first expected region that has one, or else the likeliest region's error.
    pub fn likely_route(&self) -> Result<&Route, SetupError> {
        let found = self.expected.iter().find_map(|region| self.route(*region).ok());
        found.map_or_else(|| self.route(self.expected[0]).map_err(Clone::clone), Ok)
    }

    /// Plans every expected region, so that the store learns of each grid that may be needed.
    pub fn plan_all(&self) {
        for region in &self.expected {
            let _ = self.route(*region);
        }
    }

    /// Whether every expected region has its route, with all the grids that it may need.
    pub fn is_settled(&self) -> bool {
        self.expected.len() == 1 && self.route(self.expected[0]).is_ok_and(|route| !route.may_lack_grid())
    }

    fn mark(&self, region: Region) -> Reach {
        match self.purpose {
            Purpose::Positions => Reach::region(region as usize),
            Purpose::Heights => Reach::height_region(region as usize),
        }
    }

    /// The routes that points took. Before any point, the likeliest.
    fn routes_taken(&self, reach: Reach) -> Vec<&Route> {
        if !reach.has(Reach::SOMEWHERE) {
            return self.likely_route().into_iter().collect();
        }
        let reached = Region::ALL.into_iter().filter(|region| reach.has(self.mark(*region)));
        reached.filter_map(|region| self.route(region).ok()).collect()
    }

    fn convert_by_region(
        &self,
        input: [&[f64]; 2],
        mut output: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        let [lats, lons] = input;
        let region = block.bounds(input).and_then(|area| Region::around(&area));
        if let Some(region) = region.filter(|_| lats.len() <= BLOCK)
            && let Ok(route) = self.route(region)
        {
            *block.reach |= self.mark(region);
            return route.convert_small_block(input, output, block);
        }
        let mut by_region: [Vec<usize>; Region::ALL.len()] = Default::default();
        for index in 0..lats.len() {
            by_region[Region::at([lats[index], lons[index]]) as usize].push(index);
        }
        output[0].fill(f64::NAN);
        for (region, indices) in Region::ALL.into_iter().zip(&by_region) {
            let is_needed = indices.iter().any(|index| {
                !lats[*index].is_nan()
                    && (self.purpose == Purpose::Positions || !block.heights[*index].is_nan())
            });
            if is_needed && let Ok(route) = self.route(region) {
                *block.reach |= self.mark(region);
                route.convert_some(indices, input, output.each_mut().map(|column| &mut **column), block);
            }
        }
        !has_nan(output[0])
    }
}

impl Operation for ByRegion {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        if self.purpose == Purpose::Heights && point.height.is_nan() {
            return Ok(());
        }
        let lat_lon = point.coordinates;
        let region = Region::at(lat_lon);
        self.route(region).map_err(|error| error.at(lat_lon))?.convert(point)?;
        point.reach |= self.mark(region);
        if self.purpose == Purpose::Heights {
            point.coordinates = lat_lon;
        }
        Ok(())
    }

    fn convert_block(
        &self,
        input: [&[f64]; 2],
        [lats, lons]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        if self.purpose == Purpose::Positions {
            return self.convert_by_region(input, [lats, lons], block);
        }
        let has_heights = block.heights.iter().any(|height| !height.is_nan());
        let is_complete =
            if has_heights { self.convert_by_region(input, [lats, lons], block) } else { !has_nan(input[0]) };
        if is_complete || !has_heights {
            lats.copy_from_slice(input[0]);
        } else {
            lats.iter_mut()
                .zip(input[0])
                .filter(|(lat, _)| !lat.is_nan())
                .for_each(|(lat, given)| *lat = *given);
        }
        lons.copy_from_slice(input[1]);
        is_complete
    }

    fn describe(&self, reach: Reach) -> Vec<Step> {
        let steps = self.routes_taken(reach).into_iter().flat_map(|route| route.describe(reach));
        merged(steps.filter(|step| self.purpose == Purpose::Positions || step.kind != StepKind::DatumShift))
    }

    fn horizontal_accuracy(&self, reach: Reach) -> Option<f64> {
        let routes = self.routes_taken(reach).into_iter().filter(|_| self.purpose == Purpose::Positions);
        routes.filter_map(|route| route.horizontal_accuracy(reach)).reduce(f64::max)
    }

    fn may_lack_grid(&self) -> bool {
        self.expected.iter().any(|region| {
            self.route(*region).map_or_else(|error| error.advice().is_some(), Route::may_lack_grid)
        })
    }

    fn findings(&self, reach: Reach) -> Vec<Finding> {
        let findings = self.routes_taken(reach).into_iter().flat_map(|route| route.findings(reach));
        findings.filter(|finding| self.purpose == Purpose::Positions || finding.concerns_heights()).collect()
    }
}
