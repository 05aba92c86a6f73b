//! Choosing the operations between two systems: out of a projection, across datums, into a projection.

mod datums;

use std::sync::Arc;

use stateplane_defs::registry::catalog::Entry;
use stateplane_defs::registry::crs::{Crs, Space};
use stateplane_defs::{Method, Spcs};

use super::options::Options;
use super::remarks::Finding;
use super::route::Route;
use super::steps::change_unit::ChangeUnit;
use super::steps::county_zone::CountyZone;
use super::steps::degrees::{CheckDegrees, RecordPosition};
use super::steps::projection::Projection;
use super::steps::web_mercator::WebMercator;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::store::Store;
use crate::runtime::system::System;
use crate::runtime::zone::Zone;
use crate::zone::slices::Direction;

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
        if to.is_auto() && cfg!(not(feature = "counties")) {
            return unavailable(format!("{to} needs the crate's feature `counties`"));
        }
        Ok(())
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

        let datum_shift = self.datum_shift(&mut route)?;
        let same_zone = source_zone.as_ref().zip(target_zone.as_ref()).filter(|(source, target)| {
            datum_shift.is_empty() && source.info().0.is_same_grid(&target.info().0)
        });

        if let Some(zone) = &source_zone {
            route.push(self.projection(
                zone,
                Direction::Inverse,
                target_zone.is_none() || same_zone.is_some(),
            ));
        } else {
            if !from.is_geographic() {
                route.push(WebMercator { frame: from.crs.frame(), direction: Direction::Inverse });
            }
            if target_zone.is_none() {
                route.push(RecordPosition);
            }
        }
        route.operations.extend(datum_shift);
        match (same_zone, &target_zone) {
            (Some((source, target)), _) => {
                route.push(ChangeUnit {
                    zone: source.info().label(),
                    from: source.unit(),
                    to: target.unit(),
                });
            }
            (None, Some(zone)) => route.push(self.projection(zone, Direction::Forward, true)),
            (None, None) if !to.is_geographic() => {
                route.push(WebMercator { frame: to.crs.frame(), direction: Direction::Forward });
            }
            (None, None) if from.is_geographic() => route.push(CheckDegrees),
            (None, None) => {}
        }
        Ok(Route { source_zone, target_zone, ..route })
    }

    /// The route to latitude and longitude on the source's datum, and from there into each county's zone.
    pub fn route_by_county(&self, system: Spcs) -> Result<(Route, Arc<CountyZone>), SetupError> {
        let with_method_for = |system: Spcs| Options {
            method: self.options.method.filter(|_| system == Spcs::Of1927),
            ..self.options.clone()
        };
        let (degrees, options) = (self.from.in_degrees(), with_method_for(self.from.datum().spcs()));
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
