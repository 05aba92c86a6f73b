//! The stages between two systems: out of a projection, across datums, into a projection.

use fearless_simd::Level;
use stateplane_defs::geodesy::web_mercator;
use stateplane_defs::registry::crs::Space;
use stateplane_defs::{Method, Realisation};

use super::options::Options;
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::store::Store;
use crate::runtime::system::System;
use crate::runtime::zone::Zone;
use crate::shift::chain::{Chain, Reach};
use crate::shift::plan::{self, Plan};
use crate::zone::slices::{Columns, Direction, has_nan, one_by_one};
use crate::{Error, Factors};

/// The points that go through every stage together. Their columns stay in the first-level cache.
pub const BLOCK: usize = 512;

/// A converted point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// `[lat, lon]` or `[x, y]`, in the target system.
    pub output: [f64; 2],
    /// Whether the point lay outside a zone's domain, so that the reference formulas were evaluated.
    pub is_outside: bool,
    /// `[lat, lon]` on the datum of the zone that gives the factors: the target's, or else the source's.
    pub position: [f64; 2],
    /// The NGS code of the point's own zone, where the target has one for each.
    pub zone: Option<&'static str>,
    /// Where it lay, for [`Transform::remarks`](super::Transform::remarks).
    pub reach: Reach,
}

/// One end of a route.
#[derive(Debug)]
enum End {
    Degrees,
    Zone(Box<Zone>),
    WebMercator,
}

#[derive(Debug)]
pub struct Route {
    pub from: System,
    pub to: System,
    source: End,
    pub chain: Option<Chain>,
    target: End,
    /// Within one zone only the unit changes, by its exact ratio.
    pub is_same_zone: bool,
    allow_outside: bool,
    /// How to get the grids of steps that were left out.
    pub remedy: String,
}

impl End {
    fn new(system: &System, method: Option<Method>) -> Result<Self, SetupError> {
        Ok(match system.crs.space {
            Space::Degrees(_) => Self::Degrees,
            Space::WebMercator => Self::WebMercator,
            _ => Self::Zone(Box::new(Zone::new(system, method)?)),
        })
    }

    fn zone(&self) -> Option<&Zone> {
        if let Self::Zone(zone) = self { Some(zone) } else { None }
    }

    #[inline]
    fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<[f64; 2], Error> {
        let (output, fault) = match (self, direction) {
            (Self::Zone(zone), _) => return zone.convert(direction, input),
            (Self::Degrees, Direction::Inverse) => return Ok(input),
            (Self::Degrees, Direction::Forward) => (
                (input[0].abs() <= 90.0 && input[1].abs() <= 180.0).then_some(input),
                Fault::OffTheEarth(input),
            ),
            (Self::WebMercator, Direction::Forward) => {
                (web_mercator::forward(input), Fault::OffTheMap(input))
            }
            (Self::WebMercator, Direction::Inverse) => {
                (web_mercator::inverse(input), Fault::OffTheMap(input))
            }
        };
        output.ok_or_else(|| Error::at(input, fault))
    }

    /// Says whether every point converted. The others are NaN.
    fn block(&self, direction: Direction, input @ [a, b]: [&[f64]; 2], [c, d]: [&mut [f64]; 2]) -> bool {
        match (self, direction) {
            (Self::Zone(zone), Direction::Forward) => zone.forward_slice(a, b, c, d).is_ok(),
            (Self::Zone(zone), Direction::Inverse) => zone.inverse_slice(a, b, c, d).is_ok(),
            (Self::Degrees, _)
                if a.iter().zip(b).fold(true, |all, (a, b)| all & (a.abs() <= 90.0) & (b.abs() <= 180.0)) =>
            {
                c.copy_from_slice(a);
                d.copy_from_slice(b);
                true
            }
            (Self::Degrees, _) => {
                one_by_one(Columns { input, output: [c, d] }, |at| self.convert(Direction::Forward, at))
                    .is_ok()
            }
            (Self::WebMercator, _) => {
                one_by_one(Columns { input, output: [c, d] }, |at| self.convert(direction, at)).is_ok()
            }
        }
    }
}

/// The datum steps between two systems, for each region that their zones reach.
pub fn plans(from: &System, to: &System) -> Result<Vec<Plan>, SetupError> {
    let zone = from.zone().or(to.zone()).map(|zone| (zone.domain(), zone.label()));
    plan::between(
        from.crs.frame(),
        to.crs.frame(),
        zone.as_ref().map(|(area, label)| (*area, label.as_str())),
    )
}

impl Route {
    pub fn new(from: &System, to: &System, options: &Options, store: &Store) -> Result<Self, SetupError> {
        let has_choice = |system: &System| system.zone().is_some_and(|zone| zone.methods().len() > 1);
        let compile = |system: &System, other: &System| {
            End::new(system, options.method.filter(|_| has_choice(system) || !has_choice(other)))
        };
        if from.is_auto() {
            return Err(SetupErrorKind::Unavailable
                .error(format!("{from} can only be a target; name the points' zone")));
        }
        let (source, target, plans) = (compile(from, to)?, compile(to, from)?, plans(from, to)?);
        let mut chain =
            (!plans.is_empty()).then(|| Chain::open(plans, store, options.reverse)).transpose()?;
        let mut remedy = String::new();
        if let Some(chain) = &mut chain {
            let is_vague = |system: &System| {
                !system.datum().is_old() && !system.realisation().is_some_and(plan::is_on_a_chain)
            };
            chain.watches_far = is_vague(from) || is_vague(to);
            if chain.legs.iter().any(|leg| !leg.missing.is_empty()) {
                let [from, to] =
                    [from, to].map(|own| if own.is_bundled() { own.clone() } else { own.base() });
                remedy = store.remedy(&format!(" --from {from} --to {to}"));
            }
        }
        let zones = from.zone().zip(to.zone());
        let is_same_zone = chain.is_none() && zones.is_some_and(|(from, to)| from.0.is_same_grid(&to.0));
        let (from, to, allow_outside) = (from.clone(), to.clone(), options.allow_outside);
        Ok(Self { from, to, source, chain, target, is_same_zone, allow_outside, remedy })
    }

    pub fn source(&self) -> Option<&Zone> {
        self.source.zone()
    }

    pub fn target(&self) -> Option<&Zone> {
        self.target.zone()
    }

    /// The zone and the direction, if the route is that one projection and no more.
    pub fn only_projection(&self) -> Option<(&Zone, Direction)> {
        match (&self.source, &self.target, self.chain.is_some() || self.allow_outside) {
            (End::Degrees, End::Zone(zone), false) => Some((zone, Direction::Forward)),
            (End::Zone(zone), End::Degrees, false) => Some((zone, Direction::Inverse)),
            _ => None,
        }
    }

    /// The realisation that the shift starts or ends on.
    pub fn realisation(&self) -> Option<Realisation> {
        let leg = self.chain.as_ref()?.legs.iter().rfind(|leg| leg.is_usable() && !leg.grids.is_empty())?;
        let latest = if leg.plan.is_reverse { leg.grids.first() } else { leg.grids.last() };
        latest.map(|grid| grid.file.to)
    }

    #[inline]
    fn cross(
        &self,
        end: &End,
        direction: Direction,
        input: [f64; 2],
        is_outside: &mut bool,
    ) -> Result<[f64; 2], Error> {
        match (end.convert(direction, input), end) {
            (Err(refusal), End::Zone(zone)) if self.allow_outside => {
                *is_outside = true;
                zone.extend(direction, input, refusal)
            }
            (result, _) => result,
        }
    }

    fn in_new_unit(&self, length: f64) -> f64 {
        self.from.unit().zip(self.to.unit()).map_or(length, |(from, to)| from.convert(length, to))
    }

    #[inline]
    pub fn convert(&self, input: [f64; 2]) -> Result<Converted, Error> {
        let (mut is_outside, mut reach) = (false, Reach::default());
        let start = self.cross(&self.source, Direction::Inverse, input, &mut is_outside)?;
        let end = self.chain.as_ref().map_or(Ok(start), |chain| chain.apply(start, false, &mut reach))?;
        let output = if self.is_same_zone {
            input.map(|length| self.in_new_unit(length))
        } else {
            self.cross(&self.target, Direction::Forward, end, &mut is_outside)?
        };
        let position = if self.target().is_some() { end } else { start };
        Ok(Converted { output, is_outside, position, zone: None, reach })
    }

    /// Converts up to a block of points, and says whether that settled all of them. Any other has a NaN for
    /// its first output, and is left to `convert`.
    pub fn block(
        &self,
        level: Level,
        input: [&[f64]; 2],
        [[a, b], [lat, lon]]: [[&mut [f64]; 2]; 2],
        reach: &mut Reach,
    ) -> bool {
        let is_clean = self.source.block(Direction::Inverse, input, [lat, lon]);
        let mut shift = |positions: [&mut [f64]; 2]| {
            self.chain.as_ref().inspect(|chain| chain.apply_block(level, positions, false, reach));
        };
        match &self.target {
            End::Zone(_) if self.is_same_zone => {
                for (index, lat) in lat.iter().enumerate() {
                    a[index] = if lat.is_nan() { f64::NAN } else { self.in_new_unit(input[0][index]) };
                    b[index] = self.in_new_unit(input[1][index]);
                }
                is_clean
            }
            End::Zone(_) => {
                shift([lat, lon]);
                self.target.block(Direction::Forward, [lat, lon], [a, b])
            }
            other => {
                a.copy_from_slice(lat);
                b.copy_from_slice(lon);
                shift([a, b]);
                if matches!(other, End::WebMercator) {
                    for (a, b) in a.iter_mut().zip(b) {
                        [*a, *b] = web_mercator::forward([*a, *b]).unwrap_or([f64::NAN; 2]);
                    }
                }
                !has_nan(a)
            }
        }
    }

    pub fn factor_zone(&self) -> Result<&Zone, Error> {
        match (&self.target, self.source()) {
            (End::Zone(zone), _) => Ok(zone),
            (End::Degrees, Some(zone)) => Ok(zone),
            _ => Err(Error::new(Fault::NoZone)),
        }
    }

    pub fn factors(&self, position: [f64; 2]) -> Result<Factors, Error> {
        let zone = self.factor_zone()?;
        zone.factors(position).or_else(|refusal| {
            if self.allow_outside { zone.extend_factors(position, refusal) } else { Err(refusal) }
        })
    }
}
