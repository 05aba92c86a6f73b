//! The plan itself, and which of its routes some points took.

use super::diagnostic::Diagnostic;
use super::ends::{Output, Projection};
use super::error::PlanError;
use super::geography::region::Region;
use super::step::{Epoch, Route, ShiftDirection, Step};
use super::visited::{Mark, Visited};
use crate::route::{HeightPlane, HeightUnits};
use crate::{Area, Realisation};

/// What joins the frames of the two systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shift {
    /// Nothing: they are the same, or are taken to be.
    None,
    /// NADCON 5 alone.
    Nadcon,
    /// A Helmert transformation, perhaps with steps of NADCON 5 before or after it.
    Helmert,
}

/// The conversion from one system to another: out of a projection, along the route of the point's region, and
/// into a projection.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The projection that the source's coordinates are in, unless they are latitude and longitude.
    pub input: Option<Projection>,
    /// What becomes of the latitude and longitude at the end.
    pub output: Output,
    /// What joins the two frames.
    pub shift: Shift,
    /// The factors into and out of the metres in which the steps have heights.
    pub height_units: HeightUnits,
    /// What the source's heights and the target's exceed their datums' by, where they are a site's own.
    pub site_planes: [Option<HeightPlane>; 2],
    /// Whether a height changes at all: in its datum, its unit, or the frame or the epoch that it depends on.
    pub converts_heights: bool,
    /// Whether points outside a zone's domain are converted by its reference formulas.
    pub allows_outside: bool,
    /// The regions in which points are expected, the likeliest first. There is at least one.
    pub expected_regions: Vec<Region>,
    /// The region of a small zone at either end.
    pub(super) home_region: Option<Region>,
    /// The domain of the zone at either end.
    pub(super) domain: Option<Area>,
    /// Each region's route, in the order of [`Region::ALL`].
    pub(super) routes: Vec<Result<Route, PlanError>>,
    /// What the user should know wherever the points lie.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Whether one end, and only one, is WGS 84 with no epoch, which is taken as NAD83.
    pub(super) takes_wgs84_as_nad83: bool,
    /// An epoch that no step uses, and the one at which NGS publishes the frame.
    pub(super) unused_epoch: Option<[Epoch; 2]>,
    /// What to say if a point has a height, where heights go through unchanged although a system names its own.
    pub heights_unchanged: Option<Diagnostic>,
}

impl Plan {
    /// The route of the points in a region, or why they do not convert.
    pub fn route(&self, region: Region) -> &Result<Route, PlanError> {
        &self.routes[region as usize]
    }

    /// Whether it matters in which region a point lies, for its steps or for what is said of it.
    pub fn depends_on_region(&self) -> bool {
        let has_steps =
            |route: &Result<Route, PlanError>| route.as_ref().map_or(true, |route| !route.steps.is_empty());
        self.routes.iter().any(has_steps)
            || self.home_region.is_none() && (self.takes_wgs84_as_nad83 || self.unused_epoch.is_some())
    }

    /// The expected regions that have a route, each with it.
    pub fn expected_routes(&self) -> impl Iterator<Item = (Region, &Route)> {
        self.with_routes(self.expected_regions.clone())
    }

    fn with_routes(&self, regions: Vec<Region>) -> impl Iterator<Item = (Region, &Route)> {
        regions.into_iter().filter_map(|region| Some((region, self.route(region).as_ref().ok()?)))
    }

    /// The routes that points took. Until one has taken any, they are NADCON 5's routes that could be taken, or
    /// else the likeliest route.
    pub(super) fn routes_taken(&self, visited: Visited) -> Vec<(Region, &Route)> {
        let regions = Region::ALL.into_iter().filter(|region| visited.has(Mark::In(*region)));
        let taken: Vec<_> = self.with_routes(regions.collect()).collect();
        if !taken.is_empty() {
            return taken;
        }
        let count = if self.shift == Shift::Nadcon { usize::MAX } else { 1 };
        self.expected_routes().take(count).collect()
    }

    /// The branch for heights that points took in a region. Before any point, it is that of the likeliest region
    /// that has one.
    pub(super) fn heights_taken(&self, region: Region, visited: Visited) -> Option<&Route> {
        let branch = |region: Region| self.route(region).as_ref().ok()?.heights()?.as_ref().ok();
        if visited.has(Mark::Converted) {
            return if visited.has(Mark::WithHeightIn(region)) { branch(region) } else { None };
        }
        self.expected_regions.iter().copied().find_map(branch)
    }

    /// The newest realisation that a shift by NADCON 5 starts or ends on, in the likeliest region that has one.
    pub fn realisation(&self) -> Option<Realisation> {
        let count = if self.shift == Shift::Nadcon { usize::MAX } else { 1 };
        let mut steps = self.expected_routes().take(count).flat_map(|(_, route)| &route.steps);
        steps.find_map(|step| {
            let Step::Nadcon(nadcon) = step else { return None };
            let is_forward = nadcon.direction == ShiftDirection::Forward;
            let newest = if is_forward { nadcon.grids.last() } else { nadcon.grids.first() };
            newest?.to.realisation()
        })
    }
}
