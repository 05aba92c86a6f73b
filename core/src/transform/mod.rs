//! From any system to any other.

mod auto;
pub mod batch;
pub mod options;
pub mod remarks;
pub mod route;

use stateplane_defs::Method;

use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::catalog::GridFile;
use crate::grid::store::Store;
use crate::runtime::system::System;
use crate::runtime::zone::Zone;
use crate::shift::chain::Reach;
use crate::transform::auto::Auto;
use crate::transform::options::Options;
use crate::transform::remarks::Remark;
use crate::transform::route::{Converted, Route};
use crate::{Error, Factors, Realisation};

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
#[derive(Debug)]
pub struct Transform {
    /// With `auto`, it goes only as far as latitude and longitude.
    pub(super) route: Route,
    pub(super) auto: Option<Auto>,
}

fn without_repeats<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}

impl Transform {
    /// Compiles the zones, and opens the grids of a datum shift.
    ///
    /// # Errors
    ///
    /// When no zone has the method, the datums have no shift between them, a grid is damaged, or the grid
    /// from an old datum is missing.
    pub fn new(from: &System, to: &System, options: &Options) -> Result<Self, SetupError> {
        let refuse = |why: &str| Err(SetupErrorKind::Unavailable.error(why));
        if options.allow_outside && options.method == Some(Method::Tables) {
            return refuse("the tables end where the books do; to go outside, use `published`");
        }
        if let (Some(method), None, None, false) = (options.method, from.zone(), to.zone(), to.is_auto()) {
            return refuse(&format!("the method `{method}` needs a zone; leave the method out"));
        }
        let store = Store::new(options.grids.as_deref(), options.grid_bytes.clone());
        if !to.is_auto() {
            return Ok(Self { route: Route::new(from, to, options, &store)?, auto: None });
        }
        let first = Options { method: options.method.filter(|_| from.datum().is_old()), ..options.clone() };
        let route = Route::new(from, &from.base(), &first, &store)?;
        Ok(Self { route, auto: Some(Auto::new(from.base(), to, options, store)?) })
    }

    /// The grids that a transform between two systems would use, whether or not they are at hand.
    ///
    /// # Errors
    ///
    /// When the datums have no shift between them.
    pub fn grids_between(from: &System, to: &System) -> Result<Vec<&'static GridFile>, SetupError> {
        let plans = route::plans(from, to)?.into_iter().rev();
        Ok(without_repeats(plans.flat_map(|plan| plan.steps.unwrap_or_default())))
    }

    /// The grids that it has opened.
    pub fn grids(&self) -> Vec<&'static GridFile> {
        let legs = self.routes().flat_map(|route| &route.chain).flat_map(|chain| &chain.legs);
        without_repeats(legs.flat_map(|leg| &leg.grids).map(|grid| grid.file))
    }

    fn routes(&self) -> impl Iterator<Item = &Route> {
        [&self.route].into_iter().chain(self.auto.iter().flat_map(Auto::used))
    }

    /// The system that it converts from.
    pub fn source_system(&self) -> &System {
        &self.route.from
    }

    /// The system that it converts to.
    pub fn target_system(&self) -> &System {
        self.auto.as_ref().map_or(&self.route.to, |auto| &auto.to)
    }

    /// The source's zone, if it is one.
    pub fn source(&self) -> Option<&Zone> {
        self.route.source()
    }

    /// The target's zone, if it is one.
    pub fn target(&self) -> Option<&Zone> {
        self.route.target()
    }

    /// Each step in words, with its grid.
    pub fn steps(&self) -> Vec<String> {
        self.steps_for(Reach::default())
    }

    /// The same, with only the grids of the regions that points reached.
    pub fn steps_for(&self, reach: Reach) -> Vec<String> {
        let mut steps = self.route.steps(reach);
        if let Some(auto) = &self.auto {
            steps.extend(without_repeats(auto.used().flat_map(|route| route.shifts(reach))));
            steps.push(format!("each point to its county's zone ({})", auto.to));
        }
        steps
    }

    /// What to tell the user of points with this reach: the steps and their accuracy, where there is more
    /// than one projection, and any reason for doubt. With the default reach it covers every region.
    pub fn remarks(&self, reach: Reach) -> Vec<Remark> {
        let steps = self.steps_for(reach);
        let accuracy = self.routes().filter_map(|route| route.accuracy(reach)).reduce(f64::max);
        let is_told = accuracy.is_some() || steps.len() > 1 || self.route.is_same_zone;
        let accuracy =
            accuracy.map(|metres| format!("; the shift is good to about {metres:.2} m")).unwrap_or_default();
        let steps = is_told.then(|| Remark::notice(format!("steps: {}{accuracy}", steps.join("; then "))));
        let off_shore = reach
            .has(Reach::OFF_SHORE)
            .then(|| Remark::notice("points in no county took the nearest county's zone"));
        without_repeats(
            steps.into_iter().chain(self.routes().flat_map(|route| route.remarks(reach))).chain(off_shore),
        )
    }

    /// The realisation of NAD83 that the datum shift starts or ends on, if there is a shift.
    pub fn realisation(&self) -> Option<&'static str> {
        self.route.realisation().map(Realisation::name)
    }

    /// Whether a point may yet need a grid that was not found: NAD27 has two, and without a zone only the
    /// points say which is needed.
    pub fn may_lack_grid(&self) -> bool {
        self.auto.as_ref().is_some_and(|auto| auto.to.datum() != self.route.from.datum())
            || self.route.chain.iter().flat_map(|chain| &chain.legs).any(|leg| leg.lack().is_some())
    }

    /// Converts `[lat, lon]` or `[x, y]`, as the source system has them.
    ///
    /// # Errors
    ///
    /// When the point is outside a zone's domain or the shift's grid.
    #[inline]
    pub fn convert(&self, input: [f64; 2]) -> Result<Converted, Error> {
        let first = self.route.convert(input)?;
        let Some(auto) = &self.auto else { return Ok(first) };
        auto.convert(first.output)
            .map(|last| Converted { is_outside: first.is_outside || last.is_outside, ..last })
    }

    pub(super) fn route_of(&self, zone: Option<&str>) -> &Route {
        self.auto.as_ref().zip(zone).and_then(|(auto, code)| auto.by_code(code)).unwrap_or(&self.route)
    }

    /// The zone that gives a point's factors: the target's, or else the source's. `zone` is the point's own,
    /// where the target has one for each.
    ///
    /// # Errors
    ///
    /// When there is no such zone.
    pub fn factor_zone(&self, zone: Option<&str>) -> Result<&Zone, Error> {
        self.route_of(zone).factor_zone()
    }

    /// The convergence and scale at a converted point: the target zone's, or else the source zone's.
    ///
    /// # Errors
    ///
    /// When neither system is a zone, or the zone is not conformal.
    pub fn factors(&self, point: &Converted) -> Result<Factors, Error> {
        self.route_of(point.zone).factors(point.position)
    }
}
