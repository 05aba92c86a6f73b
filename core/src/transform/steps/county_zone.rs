//! From latitude and longitude into the zone of each point's county.

use std::sync::OnceLock;

use stateplane_defs::plan::ends::{self, CountyZones};
use stateplane_defs::plan::visited::Mark;
use stateplane_defs::registry::catalog::{self, Entry};
use stateplane_defs::{Frame, Spcs};

use super::projection::{Projection, compile};
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::transform::block::{Log, gather, scatter};
use crate::zone::slices::{Columns, Direction};
use crate::{Cause, Error};

/// The index in its system's table of a position's zone, and whether the position lies in no county.
#[cfg(feature = "counties")]
fn zone_at(system: Spcs, position: [f64; 2]) -> Option<(usize, bool)> {
    let place = crate::counties::locate(position)?;
    Some((place.zone_index(system)?, place.is_off_shore()))
}

#[cfg(not(feature = "counties"))]
fn zone_at(_: Spcs, _: [f64; 2]) -> Option<(usize, bool)> {
    None
}

pub struct CountyZone {
    target: CountyZones,
    /// The table that has the target's zones.
    zones: &'static [Entry],
    /// The frame of the zones of 1983. The others are each on their own.
    frame: Frame,
    allows_outside: bool,
    /// Each of `zones`, compiled when a point first falls there.
    projections: Vec<OnceLock<Result<Box<Projection>, SetupError>>>,
}

impl CountyZone {
    pub fn new(target: &CountyZones, frame: Frame, allows_outside: bool) -> Result<Self, SetupError> {
        if cfg!(not(feature = "counties")) {
            return Err(SetupErrorKind::Unavailable
                .error(format!("{} needs the crate's feature `counties`", target.name)));
        }
        let zones = catalog::table_of(target.system);
        let projections = zones.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { target: target.clone(), zones, frame, allows_outside, projections })
    }

    fn compile(&self, zone: usize) -> Result<Box<Projection>, SetupError> {
        let mut definition =
            self.zones[zone].definition().map_err(|why| SetupErrorKind::Definition.error(why))?;
        if self.target.system == Spcs::Of1983 {
            definition.frame = self.frame;
        }
        let method = definition
            .choose_method(self.target.method)
            .map_err(|why| SetupErrorKind::Unavailable.error(why))?;
        let zone = compile(&ends::Zone { definition, unit: self.target.unit, method })?;
        Ok(Box::new(Projection::Zone { zone, allows_outside: self.allows_outside }))
    }

    /// The projection of the zone with this NGS code, if a point has taken it.
    pub fn projection_of(&self, ngs_code: &str) -> Option<&Projection> {
        let zone = catalog::index_of(self.target.system, ngs_code)?;
        self.projections[zone].get()?.as_deref().ok()
    }

    fn no_county(&self, lat_lon @ [lat, lon]: [f64; 2]) -> Error {
        let mistakes = [([lat, -lon], Cause::LongitudeSign), ([lon, lat], Cause::AxesSwapped)];
        let mistake = mistakes.into_iter().find(|(meant, _)| zone_at(self.target.system, *meant).is_some());
        Error::at(lat_lon, Fault::NoCounty { lat_lon, cause: mistake.map(|(_, cause)| cause) })
    }

    /// The indices of the points in each of `zones`. A point in none fails.
    pub fn sort(&self, lats: &mut [f64], lons: &[f64], log: &mut Log) -> Vec<Vec<usize>> {
        let mut by_zone = vec![Vec::new(); self.zones.len()];
        for (index, (lat, lon)) in lats.iter_mut().zip(lons).enumerate().filter(|(_, (lat, _))| !lat.is_nan())
        {
            let Some((zone, is_off_shore)) = zone_at(self.target.system, [*lat, *lon]) else {
                log.failures.push((index, self.no_county([*lat, *lon])));
                *lat = f64::NAN;
                continue;
            };
            by_zone[zone].push(index);
            if is_off_shore {
                log.visited.mark(Mark::OffShore);
            }
        }
        by_zone
    }

    /// Projects each zone's points together, and writes their zones into `codes` unless that is empty.
    pub fn run(
        &self,
        by_zone: &[Vec<usize>],
        columns: Columns<'_>,
        codes: &mut [Option<&'static str>],
        log: &mut Log,
    ) {
        let Columns { input, output: [all_x, all_y] } = columns;
        all_x.fill(f64::NAN);
        for (zone, indices) in by_zone.iter().enumerate().filter(|(_, indices)| !indices.is_empty()) {
            let [lats, lons] = input.map(|column| gather(column, indices));
            let mut x = vec![f64::NAN; indices.len()];
            let mut y = x.clone();
            log.gathered(indices, |log| match self.projections[zone].get_or_init(|| self.compile(zone)) {
                Ok(projection) => {
                    projection.run(
                        Direction::Forward,
                        Columns { input: [&lats, &lons], output: [&mut x, &mut y] },
                        log,
                    );
                }
                Err(error) => {
                    let remaining = (0..lats.len()).filter(|index| !lats[*index].is_nan());
                    log.failures.extend(remaining.map(|index| (index, error.at([lats[index], lons[index]]))));
                }
            });
            scatter(&x, indices, all_x);
            scatter(&y, indices, all_y);
            if !codes.is_empty() {
                for index in indices {
                    codes[*index] = Some(self.zones[zone].ngs_code);
                }
            }
        }
    }
}
