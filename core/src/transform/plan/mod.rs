//! Choosing the operations between two systems: out of a projection, across datums, into a projection.

mod datums;
mod frames;
mod heights;

use std::sync::Arc;

use stateplane_defs::registry::catalog::Entry;
use stateplane_defs::registry::crs::{Crs, Space};
use stateplane_defs::registry::epoch;
use stateplane_defs::{Frame, HeightReference, Method, Spcs};

use self::datums::{DatumPlanner, is_unstated};
use self::frames::{End, Epoch};
use self::heights::HeightEnd;
use super::options::Options;
use super::remarks::Finding;
use super::route::Route;
use super::steps::by_region::{ByRegion, Purpose};
use super::steps::change_unit::ChangeUnit;
use super::steps::county_zone::CountyZone;
use super::steps::degrees::{CheckDegrees, RecordPosition, RecordRegion};
use super::steps::map_projection::MapProjection;
use super::steps::projection::Projection;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::geography::region::Region;
use crate::grid::store::Store;
use crate::system::crs::System;
use crate::system::info::ZoneInfo;
use crate::system::zone::Zone;
use crate::zone::slices::Direction;

/// In degrees. A zone no taller or wider than this is taken to lie in the region of its middle.
const SMALL_ZONE: f64 = 12.0;

/// In millimetres a year. The fastest ground in the country moves at a tenth of this.
const FASTEST: f64 = 1000.0;

pub struct Planner<'a> {
    pub from: &'a System,
    pub to: &'a System,
    pub options: &'a Options,
    pub store: &'a Arc<Store>,
}

fn unavailable<T>(why: impl std::fmt::Display) -> Result<T, SetupError> {
    Err(SetupErrorKind::Unavailable.error(why))
}

impl Planner<'_> {
    /// Refuses options that do not go together, or with the systems.
    pub fn check_options(&self) -> Result<(), SetupError> {
        let Self { from, to, options, .. } = *self;
        if options.allow_outside && options.method == Some(Method::Tables) {
            return unavailable(
                "the tables end where the books do; to go outside, use the method `published`",
            );
        }
        if let (Some(method), None, None, false) = (options.method, from.zone(), to.zone(), to.is_auto()) {
            return unavailable(format!("the method `{method}` needs a zone; leave the method out"));
        }
        if from.is_auto() {
            return unavailable(format!("{from} can only be a target; name the points' zone"));
        }
        if let Some(velocity @ [north, east, up]) = options.velocity {
            if !velocity.iter().all(|speed| speed.abs() <= FASTEST) {
                return unavailable(format!(
                    "the velocity {north}, {east}, {up} is over {FASTEST}; give millimetres a year"
                ));
            }
            let [source, target] = self.ends();
            if !frames::changes_epoch(source, target) {
                return unavailable(
                    "a velocity moves points between two epochs; give each system its own, as in nad83-2011@2010",
                );
            }
        }
        if to.is_auto() && cfg!(not(feature = "counties")) {
            return unavailable(format!("{to} needs the crate's feature `counties`"));
        }
        Ok(())
    }

    /// The frames and the epochs of the source and the target.
    fn ends(&self) -> [End; 2] {
        let end =
            |system: &System| End { frame: system.crs.frame(), epoch: system.epoch().map(Epoch::Stated) };
        let mut ends = [self.from, self.to].map(end);
        if self.options.epoch_per_point {
            let frames = [self.from, self.to]
                .map(|system| system.crs.wgs84_realisation.map_or(system.crs.frame(), Frame::Global));
            let is_global = frames.map(|frame| matches!(frame, Frame::Global(_)));
            // The points' epochs are the source's, unless only the target is a global frame and it has none.
            let side = usize::from(is_global == [false, true] && ends[1].epoch.is_none());
            // Plain WGS 84 is taken as NAD83, and has no date.
            if frames[side] != Frame::Wgs84 && epoch::applies_to(frames[side]) {
                ends[side] = End { frame: frames[side], epoch: Some(Epoch::PerPoint) };
            }
        }
        ends
    }

    fn datum_planner(&self) -> DatumPlanner {
        let zone = self.from.zone().or(self.to.zone()).map(|zone| (zone.domain(), zone.label()));
        DatumPlanner { options: self.options.clone(), store: Arc::clone(self.store), zone }
    }

    /// The region of a small zone at either end.
    fn zone_region(&self) -> Option<Region> {
        let areas = [self.from, self.to].into_iter().filter_map(|system| Some(system.zone()?.area()));
        let mut small =
            areas.filter(|area| (area.north - area.south).max(area.east - area.west) <= SMALL_ZONE);
        small
            .next()
            .map(|area| area.centre())
            .map(|[lat, lon]| Region::at([lat, stateplane_defs::wrap_degrees(lon)]))
    }

    /// The regions in which points are expected, the likeliest first.
    fn expected_regions(&self) -> Vec<Region> {
        let area = self.from.zone().or(self.to.zone()).map(ZoneInfo::area);
        self.zone_region().map_or_else(|| Region::within(area), |region| vec![region])
    }

    /// The operations that move positions from the source's frame to the target's, and what to say of them.
    fn datum_shift(&self) -> Result<Route, SetupError> {
        let ([from, to], planner) = (self.ends(), self.datum_planner());
        let is_wgs84 = [from, to].map(|end| end.frame == Frame::Wgs84);
        let mut route = Route::default();
        if frames::needs_helmert(from, to) {
            frames::check_epochs(from, to)?;
            let plan = move |region| planner.shift(from, to, region, false);
            let by_region = ByRegion::new(Purpose::Positions, self.expected_regions(), Box::new(plan));
            route.realisation = by_region.likely_route()?.realisation;
            if self.store.is_dry_run() {
                by_region.plan_all();
            }
            route.push(by_region);
            route.findings.extend(is_wgs84.contains(&true).then_some(Finding::Wgs84BesideGlobal));
            return Ok(route);
        }
        route = planner.nadcon(
            from.frame,
            to.frame,
            planner.zone.as_ref().map(|(area, name)| (*area, name.as_str())),
        )?;
        let are_zones = self.from.zone().is_some() && self.to.zone().is_some();
        if are_zones && (is_unstated(from.frame) || is_unstated(to.frame)) {
            route.findings.extend(
                from.frame.realisation().or(to.frame.realisation()).map(Finding::OneRealisationStated),
            );
        }
        if is_wgs84[0] != is_wgs84[1] {
            let regions = self.zone_region().into_iter().collect();
            route.findings.push(Finding::Wgs84AsNad83 { shift: route.realisation, regions });
            route.findings.extend(
                self.from.crs.wgs84_realisation.or(self.to.crs.wgs84_realisation).map(Finding::NeedsEpoch),
            );
        }
        Ok(route)
    }

    /// The operation that converts heights, if both systems state theirs and more than a unit may change.
    pub fn heights(&self) -> Option<Arc<ByRegion>> {
        let [from, to] = self.ends();
        let source = HeightEnd { reference: self.from.heights()?.reference, end: from };
        let target = HeightEnd { reference: self.to.heights()?.reference, end: to };
        let is_same = match (source.reference, target.reference) {
            (HeightReference::Ellipsoid, HeightReference::Ellipsoid) => from == to,
            (source, target) => source == target && self.options.velocity.is_none(),
        };
        let planner = self.datum_planner();
        let plan = move |region| planner.heights(source, target, region);
        (!is_same).then(|| Arc::new(ByRegion::new(Purpose::Heights, self.expected_regions(), Box::new(plan))))
    }

    /// Compiles one end's zone. Where only one end has a choice of method, the option is for that end.
    fn compile(&self, system: &System, other_end: &System) -> Result<Option<Arc<Zone>>, SetupError> {
        let has_choice = |system: &System| system.zone().is_some_and(|zone| zone.methods().len() > 1);
        let method = self.options.method.filter(|_| has_choice(system) || !has_choice(other_end));
        system.zone().map(|_| Zone::new(system, method).map(Arc::new)).transpose()
    }

    fn projection(&self, zone: &Arc<Zone>, direction: Direction, records_position: bool) -> Projection {
        Projection {
            zone: Arc::clone(zone),
            direction,
            allow_outside: self.options.allow_outside,
            records_position,
        }
    }

    /// The route between two systems, of which the target is not a zone for each point.
    pub fn route(&self) -> Result<Route, SetupError> {
        let Self { from, to, .. } = *self;
        let (source_zone, target_zone) = (self.compile(from, to)?, self.compile(to, from)?);
        let factor_zone = target_zone.clone().or(source_zone.clone().filter(|_| to.is_geographic()));
        let mut route = Route { factor_zone, ..Route::default() };
        route.findings.extend(from.crs.caveats.iter().chain(&to.crs.caveats).cloned().map(Finding::Caveat));

        let datum_shift = self.datum_shift()?;
        let [is_from_wgs84, is_to_wgs84] = [from, to].map(|system| system.crs.frame() == Frame::Wgs84);
        if is_from_wgs84 && is_to_wgs84 && route.factor_zone.is_some() {
            route.findings.push(Finding::BothOnWgs84);
        }
        let same_zone = source_zone.as_ref().zip(target_zone.as_ref()).filter(|(source, target)| {
            datum_shift.operations.is_empty() && source.info().0.is_same_grid(&target.info().0)
        });

        if let Some(zone) = &source_zone {
            route.push(self.projection(
                zone,
                Direction::Inverse,
                target_zone.is_none() || same_zone.is_some(),
            ));
        } else {
            if let Some(projection) = MapProjection::new(from, Direction::Inverse) {
                route.push(projection);
            }
            if target_zone.is_none() {
                route.push(RecordPosition);
            }
        }
        route.before_heights = route.operations.len();
        if is_from_wgs84 != is_to_wgs84 && self.zone_region().is_none() {
            route.push(RecordRegion);
        }
        route.extend(datum_shift);
        match (same_zone, &target_zone) {
            (Some((source, target)), _) => {
                route.push(ChangeUnit {
                    zone: source.info().label(),
                    from: source.unit(),
                    to: target.unit(),
                });
            }
            (None, Some(zone)) => route.push(self.projection(zone, Direction::Forward, true)),
            (None, None) => match MapProjection::new(to, Direction::Forward) {
                Some(projection) => route.push(projection),
                None if from.is_geographic() => route.push(CheckDegrees),
                None => {}
            },
        }
        Ok(Route { source_zone, target_zone, ..route })
    }

    /// The route to latitude and longitude on the source's datum, and from there into each county's zone.
    pub fn route_by_county(&self, system: Spcs) -> Result<(Route, Arc<CountyZone>), SetupError> {
        let with_method_for = |system: Spcs| Options {
            method: self.options.method.filter(|_| system == Spcs::Of1927),
            ..self.options.clone()
        };
        let degrees = self.from.in_degrees();
        let options = Options { epoch_per_point: false, ..with_method_for(self.from.datum().spcs()) };
        let mut route = Planner { to: &degrees, options: &options, ..*self }.route()?;

        let (to, options, store) = (self.to.clone(), with_method_for(system), Arc::clone(self.store));
        let plan = move |entry: &'static Entry| {
            let mut zone = entry.definition().map_err(|why| SetupErrorKind::Definition.error(why))?;
            if system == Spcs::Of1983 {
                zone.frame = to.crs.frame();
            }
            let to = System::new(Crs { space: Space::Zone(Box::new(zone)), ..to.crs.clone() });
            Planner { from: &degrees, to: &to, options: &options, store: &store }.route()
        };
        let changes_datum = self.from.datum() != self.to.datum();
        let by_county = Arc::new(CountyZone::new(system, self.to.to_string(), changes_datum, Box::new(plan)));
        route.operations.push(by_county.clone());
        Ok((route, by_county))
    }
}
