//! Into or out of a projection. A zone is compiled, and the others are evaluated by their formulas.

use stateplane_defs::geodesy::albers::Cone;
use stateplane_defs::geodesy::web_mercator;
use stateplane_defs::plan::ends;

use crate::error::setup::SetupError;
use crate::error::{Error, Fault};
use crate::system::info::ZoneInfo;
use crate::system::zone::Zone;
use crate::transform::block::Log;
use crate::zone::kernel::misreading;
use crate::zone::slices::{Columns, Direction};
use crate::{Area, Unit};

pub struct Albers {
    cone: Cone,
    domain: Area,
    unit: Unit,
    name: &'static str,
}

impl Albers {
    fn convert(&self, direction: Direction, input @ [a, b]: [f64; 2]) -> Result<[f64; 2], Fault> {
        let Self { cone, domain, unit, name } = *self;
        if direction == Direction::Forward {
            if !domain.contains(a, b) {
                return Err(Fault::Position {
                    zone: name,
                    lat_lon: input,
                    domain,
                    cause: misreading(&domain, a, b),
                });
            }
            return Ok(cone.forward(input).map(|metres| Unit::Metre.convert(metres, unit)));
        }
        let [lat, lon] = cone.inverse(input.map(|length| unit.convert(length, Unit::Metre)));
        if !domain.contains(lat, lon) {
            return Err(Fault::Point { zone: name, xy: input, unit, domain, cause: None });
        }
        Ok([lat, lon])
    }
}

pub enum Projection {
    Zone { zone: Box<Zone>, allows_outside: bool },
    WebMercator,
    Albers(Albers),
}

pub fn compile(zone: &ends::Zone) -> Result<Box<Zone>, SetupError> {
    Zone::compile(ZoneInfo(zone.definition.clone()), zone.unit, zone.method).map(Box::new)
}

impl Projection {
    pub fn new(projection: &ends::Projection, allows_outside: bool) -> Result<Self, SetupError> {
        Ok(match projection {
            ends::Projection::Zone(zone) => Self::Zone { zone: compile(zone)?, allows_outside },
            ends::Projection::WebMercator(_) => Self::WebMercator,
            ends::Projection::Albers(albers, unit) => Self::Albers(Albers {
                cone: Cone::new(albers.parameters, albers.frame.ellipsoid()),
                domain: albers.domain,
                unit: *unit,
                name: albers.name.unwrap_or("Albers"),
            }),
        })
    }

    pub fn zone(&self) -> Option<&Zone> {
        if let Self::Zone { zone, .. } = self { Some(zone) } else { None }
    }

    /// Converts one point, and says whether it lay outside a zone's domain.
    fn convert(&self, direction: Direction, input: [f64; 2]) -> Result<([f64; 2], bool), Error> {
        let output = match (self, direction) {
            (Self::Zone { zone, allows_outside }, _) => {
                return match zone.convert(direction, input) {
                    Err(refusal) if *allows_outside => Ok((zone.extend(direction, input, refusal)?, true)),
                    inside => Ok((inside?, false)),
                };
            }
            (Self::WebMercator, Direction::Forward) => {
                web_mercator::forward(input).ok_or(Fault::OffTheMap(input))
            }
            (Self::WebMercator, Direction::Inverse) => {
                web_mercator::inverse(input).ok_or(Fault::OffTheMap(input))
            }
            (Self::Albers(albers), _) => albers.convert(direction, input),
        };
        Ok((output.map_err(|fault| Error::at(input, fault))?, false))
    }

    /// Converts columns. A point whose first coordinate is NaN has failed already, and comes out as NaN.
    pub fn run(&self, direction: Direction, columns: Columns<'_>, log: &mut Log) {
        let Columns { input: [a, b], output: [c, d] } = columns;
        match self.zone() {
            Some(zone)
                if zone.convert_batch(direction, Columns { input: [a, b], output: [c, d] }).is_ok() =>
            {
                return;
            }
            Some(_) => {}
            None => c.fill(f64::NAN),
        }
        for index in 0..a.len() {
            if !c[index].is_nan() || a[index].is_nan() {
                continue;
            }
            match self.convert(direction, [a[index], b[index]]) {
                Ok((output, is_outside)) => {
                    [c[index], d[index]] = output;
                    log.outside.extend(is_outside.then_some(index));
                }
                Err(error) => log.failures.push((index, error)),
            }
        }
    }
}
