//! From any system to any other.
//!
//! The planner turns two systems into a route, which is a list of operations. The driver in `batch` runs points
//! through it.

pub mod batch;
pub mod checks;
pub mod ground;
pub mod height_transform;
mod heights;
pub mod options;
mod plan;
pub mod remarks;
mod route;
pub mod steps;

use std::fmt;
use std::sync::{Arc, OnceLock};

use stateplane_defs::registry::crs::Space;

use self::checks::Checks;
use self::heights::{HeightRoute, HeightUnits};
use self::options::Options;
use self::plan::Planner;
use self::remarks::{Finding, Remark};
use self::route::Route;
use self::steps::county_zone::CountyZone;
use self::steps::{Step, StepKind};
use crate::error::setup::SetupError;
use crate::grid::catalog::GridFile;
use crate::grid::store::Store;
use crate::shift::reach::Reach;
use crate::system::crs::System;
use crate::system::zone::Zone;
use crate::zone::slices::Direction;
use crate::{Error, Factors, Realisation};

/// A converted point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// `[lat, lon]` or `[x, y]`, in the target system.
    pub output: [f64; 2],
    /// The height, if one was given. It is in the target's height system if [`Transform::converts_heights`].
    pub height: Option<f64>,
    /// Whether the point lay outside a zone's domain, so that the reference formulas were evaluated.
    pub is_outside: bool,
    /// `[lat, lon]` on the datum of the zone that gives the factors: the target's, or else the source's.
    pub position: [f64; 2],
    /// The NGS code of the point's own zone, where the target has one for each.
    pub zone: Option<&'static str>,
    /// Where it lay, for [`Transform::remarks`].
    pub reach: Reach,
}

impl Converted {
    /// What stands for a point that failed, in columns of results.
    const FAILED: Self = Self {
        output: [f64::NAN; 2],
        height: None,
        is_outside: false,
        position: [f64::NAN; 2],
        zone: None,
        reach: Reach::NOWHERE,
    };
}

/// The steps from one system to another: out of a zone, across datums, into a zone.
///
/// ```
/// use stateplane::runtime::{Options, Transform};
///
/// let mut options = Options::default();
/// options.allow_outside = true;
/// let transform = Transform::new(&"nad83".parse()?, &"1983:3702:m".parse()?, &options)?;
/// assert!(transform.convert([39.96, -83.0])?.is_outside); // Columbus, Ohio
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A step between realisations whose grid is missing is left out, so read [`Transform::remarks`].
pub struct Transform {
    from: System,
    to: System,
    route: Route,
    /// The route's last operation, where each point goes into the zone of its county.
    by_county: Option<Arc<CountyZone>>,
    height_route: Option<HeightRoute>,
    height_units: HeightUnits,
    reduction_heights: OnceLock<Result<Box<Self>, SetupError>>,
    options: Options,
    checks: Checks,
    store: Arc<Store>,
}

impl Transform {
    /// Compiles the zones, and opens the grids of a datum shift.
    ///
    /// # Errors
    ///
    /// When no zone has the method, the datums have no shift between them, a grid is damaged, or the grid
    /// from an old datum is missing.
    pub fn new(from: &System, to: &System, options: &Options) -> Result<Self, SetupError> {
        let mut store = Store::new(options.grids.as_deref(), options.grid_bytes.clone());
        // The name of a user's own zone cannot be typed back in, but its datum needs the same grids.
        let name = |system: &System| {
            if system.is_bundled() {
                system.to_string()
            } else {
                system.in_degrees().with_heights(system.heights()).to_string()
            }
        };
        store.route = Some([name(from), name(to)]);
        let store = Arc::new(store);

        let planner = Planner { from, to, options, store: &store };
        planner.check_options()?;
        let (route, by_county) = match to.crs.space {
            Space::Auto(system, _) => {
                planner.route_by_county(system).map(|(route, last)| (route, Some(last)))?
            }
            _ => (planner.route()?, None),
        };
        let checks = Checks::new(&route);
        Ok(Self {
            from: from.clone(),
            to: to.clone(),
            height_route: planner.heights().map(|heights| HeightRoute::new(&route, heights)),
            height_units: HeightUnits::new(from, to),
            reduction_heights: OnceLock::new(),
            route,
            by_county,
            options: options.clone(),
            checks,
            store,
        })
    }

    /// The grids that a transform between two systems would use, whether or not they are at hand.
    ///
    /// # Errors
    ///
    /// When the datums have no shift between them.
    pub fn grids_between(from: &System, to: &System) -> Result<Vec<&'static GridFile>, SetupError> {
        Self::grids_with(from, to, &Options::default())
    }

    /// The same with options, of which the version of VERTCON bears on the grids.
    ///
    /// # Errors
    ///
    /// As [`Transform::grids_between`].
    pub fn grids_with(
        from: &System,
        to: &System,
        options: &Options,
    ) -> Result<Vec<&'static GridFile>, SetupError> {
        // No grid depends on the epoch, so none need be stated.
        let options = &Options { vertcon: options.vertcon, epoch_per_point: true, ..Options::default() };
        let [from, to] = [from, to].map(|system| {
            if system.is_auto() { system.in_degrees().with_heights(system.heights()) } else { system.clone() }
        });
        let store = Arc::new(Store::dry_run());
        let planner = Planner { from: &from, to: &to, options, store: &store };
        planner.route()?;
        if let Some(heights) = planner.heights() {
            heights.plan_all();
        }
        Ok(store.wanted())
    }

    /// The grids that it has opened.
    pub fn grids(&self) -> Vec<&'static GridFile> {
        self.store.opened()
    }

    /// The system that it converts from.
    pub fn source_system(&self) -> &System {
        &self.from
    }

    /// The system that it converts to.
    pub fn target_system(&self) -> &System {
        &self.to
    }

    /// The source's zone, if it is one.
    pub fn source(&self) -> Option<&Zone> {
        self.route.source_zone.as_deref()
    }

    /// The target's zone, if it is one.
    pub fn target(&self) -> Option<&Zone> {
        self.route.target_zone.as_deref()
    }

    /// The steps that points with this reach took. With the default reach, those that any point could take.
    pub fn describe(&self, reach: Reach) -> Vec<Step> {
        self.route_for(Self::may_have_heights(reach)).describe(reach)
    }

    fn may_have_heights(reach: Reach) -> bool {
        reach.has(Reach::WITH_HEIGHT) || !reach.has(Reach::SOMEWHERE)
    }

    /// Each step in words, with its grid.
    pub fn steps(&self) -> Vec<String> {
        self.steps_for(Reach::default())
    }

    /// The same, with only the grids of the regions that points reached.
    pub fn steps_for(&self, reach: Reach) -> Vec<String> {
        self.describe(reach).iter().map(Step::to_string).collect()
    }

    /// What to tell the user of points with this reach: the steps and their accuracy, where there is more
    /// than one projection, and any reason for doubt. With the default reach it covers every region.
    pub fn remarks(&self, reach: Reach) -> Vec<Remark> {
        let steps = self.describe(reach);
        let is_obvious = match &steps[..] {
            [only] => matches!(only.kind, StepKind::Projection | StepKind::CountyZone),
            steps => steps.is_empty(),
        };
        let steps =
            (!is_obvious).then(|| Finding::Steps { steps, accuracy: self.route.horizontal_accuracy(reach) });
        let findings = self.route_for(Self::may_have_heights(reach)).findings(reach);
        let unchanged = self.heights_unchanged().filter(|_| reach.has(Reach::WITH_HEIGHT));
        let mut remarks = Vec::new();
        for remark in steps.into_iter().chain(findings).chain(unchanged).map(Remark::new) {
            if !remarks.contains(&remark) {
                remarks.push(remark);
            }
        }
        remarks
    }

    /// How well the datum shift places points with this reach, in metres. Nothing where there is no shift.
    pub fn accuracy(&self, reach: Reach) -> Option<f64> {
        self.route.horizontal_accuracy(reach)
    }

    /// The realisation of NAD83 that the datum shift starts or ends on, if there is a shift.
    pub fn realisation(&self) -> Option<&'static str> {
        self.route.realisation.map(Realisation::name)
    }

    /// Whether a point may yet need a grid that was not found: NAD27 has two, and without a zone only the
    /// points say which is needed.
    pub fn may_lack_grid(&self) -> bool {
        self.route.may_lack_grid()
    }

    /// The zone and the direction, if the route is that one projection and no more.
    #[inline]
    fn only_projection(&self) -> Option<(&Zone, Direction)> {
        if self.route.operations.len() > 1 || self.options.allow_outside {
            return None;
        }
        let forward = self.target().map(|zone| (zone, Direction::Forward));
        forward.or(self.source().map(|zone| (zone, Direction::Inverse)))
    }

    /// Converts `[lat, lon]` or `[x, y]`, as the source system has them.
    ///
    /// # Errors
    ///
    /// When the point is outside a zone's domain or the shift's grid.
    #[inline]
    pub fn convert(&self, input: [f64; 2]) -> Result<Converted, Error> {
        if let Some((zone, direction)) = self.only_projection() {
            let output = zone.convert(direction, input)?;
            let position = if direction == Direction::Forward { input } else { output };
            return Ok(Converted { output, position, reach: Reach::SOMEWHERE, ..Converted::FAILED });
        }
        self.convert_4d([input[0], input[1], f64::NAN, f64::NAN])
    }

    /// The zone that gives a point's factors: the target's, or else the source's. `zone` is the point's own,
    /// where the target has one for each.
    ///
    /// # Errors
    ///
    /// When there is no such zone.
    pub fn factor_zone(&self, zone: Option<&str>) -> Result<&Zone, Error> {
        let county_route =
            self.by_county.as_ref().zip(zone).and_then(|(by_county, code)| by_county.route_to(code));
        county_route.unwrap_or(&self.route).factor_zone()
    }

    fn factors_at(&self, zone: Option<&str>, position: [f64; 2]) -> Result<Factors, Error> {
        let zone = self.factor_zone(zone)?;
        match zone.factors(position) {
            Err(error) if self.options.allow_outside => zone.extend_factors(position, error),
            result => result,
        }
    }

    /// The convergence and scale at a converted point: the target zone's, or else the source zone's.
    ///
    /// # Errors
    ///
    /// When neither system is a zone, or the zone is not conformal.
    pub fn factors(&self, point: &Converted) -> Result<Factors, Error> {
        self.factors_at(point.zone, point.position)
    }
}

impl fmt::Debug for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Transform").field(&self.steps()).finish()
    }
}
