//! A target that puts each point in its own county's zone.

use std::sync::OnceLock;

use fearless_simd::Level;
use stateplane_defs::Spcs;
use stateplane_defs::registry::catalog::ZONES;
use stateplane_defs::registry::crs::{Crs, Space};

use super::options::Options;
use super::route::{BLOCK, Converted, Route};
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::store::Store;
use crate::runtime::system::System;
use crate::runtime::zone::lasting;
use crate::shift::chain::Reach;
use crate::{Cause, Error, ErrorKind};

/// A route, or why there is none.
type Attempt = Result<Box<Route>, (ErrorKind, &'static str)>;

/// The routes from latitude and longitude to each zone, each made when a point first falls in it.
pub struct Auto {
    from: System,
    pub to: System,
    system: Spcs,
    options: Options,
    store: Store,
    routes: Vec<OnceLock<Attempt>>,
}

/// The place in `ZONES` of a position's zone, and whether the position lies in no county.
#[cfg(feature = "counties")]
fn zone_at(system: Spcs, position: [f64; 2]) -> Option<(usize, bool)> {
    crate::counties::locate(position)
        .and_then(|place| Some((place.zone_index(system)?, place.is_off_shore())))
}

#[cfg(not(feature = "counties"))]
fn zone_at(_: Spcs, _: [f64; 2]) -> Option<(usize, bool)> {
    None
}

impl Auto {
    pub fn new(from: System, to: &System, options: &Options, store: Store) -> Result<Self, SetupError> {
        let (Space::Auto(system, _), true) = (&to.crs.space, cfg!(feature = "counties")) else {
            return Err(
                SetupErrorKind::Unavailable.error(format!("{to} needs the crate's feature `counties`"))
            );
        };
        let options =
            Options { method: options.method.filter(|_| *system == Spcs::Of1927), ..options.clone() };
        let routes = ZONES.iter().map(|_| OnceLock::new()).collect();
        Ok(Self { from, to: to.clone(), system: *system, options, store, routes })
    }

    /// The routes that points have taken so far.
    pub fn used(&self) -> impl Iterator<Item = &Route> {
        self.routes.iter().filter_map(|route| route.get()?.as_deref().ok())
    }

    fn compile(&self, index: usize) -> Result<Route, SetupError> {
        let mut own = ZONES[index].definition().map_err(|why| SetupErrorKind::Definition.error(why))?;
        if self.system != Spcs::Of1927 {
            own.frame = self.to.crs.frame();
        }
        let to = System::new(Crs::zone(own, self.to.unit()));
        Route::new(&self.from, &to, &self.options, &self.store)
    }

    fn route(&self, index: usize, lat_lon: [f64; 2]) -> Result<&Route, Error> {
        let route = self.routes[index].get_or_init(|| {
            self.compile(index).map(Box::new).map_err(|error| {
                let kind = match error.kind() {
                    SetupErrorKind::MissingGrid => ErrorKind::MissingGrid,
                    SetupErrorKind::DamagedGrid => ErrorKind::DamagedGrid,
                    _ => ErrorKind::OutsideDomain,
                };
                (kind, lasting(&error.to_string()))
            })
        });
        route.as_deref().map_err(|&(kind, why)| Error::new(Fault::NoRoute { lat_lon, kind, why }))
    }

    /// The route of a zone that a point has taken.
    pub fn by_code(&self, code: &str) -> Option<&Route> {
        let index =
            ZONES.binary_search_by_key(&(self.system, code), |zone| (zone.system, zone.ngs_code)).ok()?;
        self.routes[index].get()?.as_deref().ok()
    }

    pub fn convert(&self, lat_lon @ [lat, lon]: [f64; 2]) -> Result<Converted, Error> {
        let Some((index, is_off_shore)) = zone_at(self.system, lat_lon) else {
            let slips = [([lat, -lon], Cause::LongitudeSign), ([lon, lat], Cause::AxesSwapped)];
            let cause =
                slips.into_iter().find(|(at, _)| zone_at(self.system, *at).is_some()).map(|slip| slip.1);
            return Err(Error::at(lat_lon, Fault::NoCounty { lat_lon, cause }));
        };
        let converted = self.route(index, lat_lon)?.convert(lat_lon)?;
        let reach = converted.reach | if is_off_shore { Reach::OFF_SHORE } else { Reach::default() };
        Ok(Converted { zone: Some(ZONES[index].ngs_code), reach, ..converted })
    }

    /// Gathers each zone's points into blocks of their own. `positions` are converted into `output`, and
    /// replaced by those on the zone's datum. A point that is not settled has a NaN for its first output.
    pub fn columns(
        &self,
        level: Level,
        [[x, y], [lat, lon]]: [[&mut [f64]; 2]; 2],
        zones: &mut [Option<&'static str>],
        reach: &mut Reach,
    ) {
        let mut by_zone: Vec<Vec<usize>> = vec![Vec::new(); ZONES.len()];
        x.fill(f64::NAN);
        for index in 0..lat.len() {
            if let Some((zone, is_off_shore)) = zone_at(self.system, [lat[index], lon[index]]) {
                by_zone[zone].push(index);
                *reach |= if is_off_shore { Reach::OFF_SHORE } else { Reach::default() };
            }
        }
        let mut columns = vec![[0.0; BLOCK]; 6];
        for (zone, indices) in
            by_zone.iter().enumerate().flat_map(|(zone, own)| own.chunks(BLOCK).map(move |own| (zone, own)))
        {
            let (Ok(route), [a, b, c, d, e, f]) = (self.route(zone, [0.0; 2]), &mut columns[..]) else {
                continue;
            };
            let [a, b, c, d, e, f] = [a, b, c, d, e, f].map(|column| &mut column[..indices.len()]);
            for (at, index) in indices.iter().enumerate() {
                (a[at], b[at]) = (lat[*index], lon[*index]);
            }
            route.block(level, [a, b], [[c, d], [e, f]], reach);
            for (at, &index) in indices.iter().enumerate() {
                (x[index], y[index], lat[index], lon[index]) = (c[at], d[at], e[at], f[at]);
                zones[index] = Some(ZONES[zone].ngs_code);
            }
        }
    }
}

impl std::fmt::Debug for Auto {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.to)
    }
}
