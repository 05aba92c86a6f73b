//! From latitude and longitude into the zone of each point's county.

use std::sync::OnceLock;

use stateplane_defs::Spcs;
use stateplane_defs::registry::catalog::{Entry, ZONES};

use super::{Block, Operation, Point, Step, StepKind, merged};
use crate::error::Fault;
use crate::error::setup::SetupError;
use crate::shift::reach::Reach;
use crate::transform::remarks::Finding;
use crate::transform::route::Route;
use crate::{Cause, Error};

/// Plans the route into one zone.
pub type PlanRoute = dyn Fn(&'static Entry) -> Result<Route, SetupError> + Send + Sync;

pub struct CountyZone {
    system: Spcs,
    /// The target's name, such as `1983:auto:m`.
    target: String,
    changes_datum: bool,
    plan: Box<PlanRoute>,
    /// The route into each of `ZONES`, planned when a point first falls there.
    routes: Vec<OnceLock<Result<Box<Route>, SetupError>>>,
}

/// The index in `ZONES` of a position's zone, and the reach that says whether it lies in no county.
#[cfg(feature = "counties")]
fn zone_at(system: Spcs, position: [f64; 2]) -> Option<(usize, Reach)> {
    let place = crate::counties::locate(position)?;
    Some((place.zone_index(system)?, if place.is_off_shore() { Reach::OFF_SHORE } else { Reach::default() }))
}

#[cfg(not(feature = "counties"))]
fn zone_at(_: Spcs, _: [f64; 2]) -> Option<(usize, Reach)> {
    None
}

impl CountyZone {
    pub fn new(system: Spcs, target: String, changes_datum: bool, plan: Box<PlanRoute>) -> Self {
        Self { system, target, changes_datum, plan, routes: ZONES.iter().map(|_| OnceLock::new()).collect() }
    }

    fn used_routes(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().filter_map(|route| route.get()?.as_deref().ok())
    }

    fn route(&self, zone: usize) -> Result<&Route, &SetupError> {
        self.routes[zone].get_or_init(|| (self.plan)(&ZONES[zone]).map(Box::new)).as_deref()
    }

    /// The route into the zone with this NGS code, if a point has taken it.
    pub fn route_to(&self, ngs_code: &str) -> Option<&Route> {
        let zone =
            ZONES.binary_search_by_key(&(self.system, ngs_code), |zone| (zone.system, zone.ngs_code)).ok()?;
        self.routes[zone].get()?.as_deref().ok()
    }
}

impl Operation for CountyZone {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let lat_lon @ [lat, lon] = point.coordinates;
        let Some((zone, reach)) = zone_at(self.system, lat_lon) else {
            let mistakes = [([lat, -lon], Cause::LongitudeSign), ([lon, lat], Cause::AxesSwapped)];
            let mistake = mistakes.into_iter().find(|(meant, _)| zone_at(self.system, *meant).is_some());
            return Err(Error::at(
                lat_lon,
                Fault::NoCounty { lat_lon, cause: mistake.map(|(_, cause)| cause) },
            ));
        };
        self.route(zone).map_err(|error| error.at(lat_lon))?.convert(point)?;
        point.zone = Some(ZONES[zone].ngs_code);
        point.reach |= reach;
        Ok(())
    }

    /// Gathers each zone's points into blocks of their own.
    fn convert_block(
        &self,
        [lats, lons]: [&[f64]; 2],
        [x, y]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        let mut by_zone: Vec<Vec<usize>> = vec![Vec::new(); ZONES.len()];
        x.fill(f64::NAN);
        for index in 0..lats.len() {
            if let Some((zone, reach)) = zone_at(self.system, [lats[index], lons[index]]) {
                by_zone[zone].push(index);
                *block.reach |= reach;
            }
        }

        for (zone, indices) in by_zone.iter().enumerate().filter(|(_, indices)| !indices.is_empty()) {
            let Ok(route) = self.route(zone) else { continue };
            route.convert_some(indices, [lats, lons], [x, y], block);
            if !block.zones.is_empty() {
                for index in indices {
                    block.zones[*index] = Some(ZONES[zone].ngs_code);
                }
            }
        }
        false
    }

    fn describe(&self, reach: Reach) -> Vec<Step> {
        let steps = self.used_routes().flat_map(|route| route.describe(reach));
        let mut steps = merged(steps.filter(|step| step.kind != StepKind::Projection));
        steps.push(Step::new(StepKind::CountyZone, "latitude and longitude", &self.target));
        steps
    }

    fn horizontal_accuracy(&self, reach: Reach) -> Option<f64> {
        self.used_routes().filter_map(|route| route.horizontal_accuracy(reach)).reduce(f64::max)
    }

    fn findings(&self, reach: Reach) -> Vec<Finding> {
        let off_shore = reach.has(Reach::OFF_SHORE).then_some(Finding::OffShore);
        self.used_routes().flat_map(|route| route.findings(reach)).chain(off_shore).collect()
    }

    fn may_lack_grid(&self) -> bool {
        self.changes_datum
    }
}
