//! Into or out of a projection that is evaluated by its formulas, and not compiled: Web Mercator and Albers.

use stateplane_defs::geodesy::albers::Cone;
use stateplane_defs::geodesy::web_mercator;
use stateplane_defs::registry::crs::Space;

use super::{Operation, Point, Step, StepKind};
use crate::error::{Error, Fault, intern};
use crate::shift::reach::Reach;
use crate::system::crs::System;
use crate::zone::kernel::misreading;
use crate::zone::slices::Direction;
use crate::{Area, Unit};

enum Formulas {
    WebMercator,
    Albers { cone: Cone, domain: Area, unit: Unit, name: &'static str },
}

pub struct MapProjection {
    formulas: Formulas,
    direction: Direction,
    step: Step,
}

impl MapProjection {
    /// Nothing unless the system is such a projection.
    pub fn new(system: &System, direction: Direction) -> Option<Self> {
        let (formulas, name) = match &system.crs.space {
            Space::WebMercator(_) => (Formulas::WebMercator, "Web Mercator"),
            Space::EqualArea(albers) => {
                let (cone, name) = (
                    Cone::new(albers.parameters, albers.frame.ellipsoid()),
                    intern(albers.name.unwrap_or("Albers")),
                );
                (Formulas::Albers { cone, domain: albers.domain, unit: system.unit()?, name }, name)
            }
            _ => return None,
        };
        let step = match direction {
            Direction::Forward => Step::new(StepKind::Projection, system.crs.frame(), name),
            Direction::Inverse => Step::new(StepKind::Projection, name, system.crs.frame()),
        };
        Some(Self { formulas, direction, step })
    }
}

impl Operation for MapProjection {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let input @ [a, b] = point.coordinates;
        let output = match (&self.formulas, self.direction) {
            (Formulas::WebMercator, Direction::Forward) => {
                web_mercator::forward(input).ok_or(Fault::OffTheMap(input))
            }
            (Formulas::WebMercator, Direction::Inverse) => {
                web_mercator::inverse(input).ok_or(Fault::OffTheMap(input))
            }
            (&Formulas::Albers { cone, domain, unit, name }, Direction::Forward) => {
                let output = domain
                    .contains(a, b)
                    .then(|| cone.forward(input).map(|metres| Unit::Metre.convert(metres, unit)));
                output.ok_or_else(|| Fault::Position {
                    zone: name,
                    lat_lon: input,
                    domain,
                    cause: misreading(&domain, a, b),
                })
            }
            (&Formulas::Albers { cone, domain, unit, name }, Direction::Inverse) => {
                let position = Some(cone.inverse(input.map(|length| unit.convert(length, Unit::Metre))));
                position.filter(|[lat, lon]| domain.contains(*lat, *lon)).ok_or(Fault::Point {
                    zone: name,
                    xy: input,
                    unit,
                    domain,
                    cause: None,
                })
            }
        };
        point.coordinates = output.map_err(|fault| Error::at(input, fault))?;
        Ok(())
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        vec![self.step.clone()]
    }
}
