//! The Albers equal-area systems: the national and statewide ones by name, and any other by its parameters.

use super::tsv;
use crate::geodesy::albers::Albers;
use crate::{Area, Frame, same_name};

const TABLE: &str = include_str!("../../codes/albers.tsv");

/// How far past its area of use a bundled one gives answers, in degrees. National data reach into the neighbours.
const MARGIN: f64 = 15.0;

/// An Albers projection on a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct EqualArea {
    /// Its name, if it is bundled.
    pub name: Option<&'static str>,
    /// What its latitudes and longitudes are on.
    pub frame: Frame,
    /// The defining parameters.
    pub parameters: Albers,
    /// Where it gives answers.
    pub domain: Area,
}

fn all(frame: Frame) -> impl Iterator<Item = EqualArea> {
    tsv::rows::<11>(TABLE).map(move |[name, figures @ ..]| {
        let [lat, lon, first, second, x, y, south, north, west, east] =
            figures.map(|figure| figure.parse().unwrap_or(f64::NAN));
        let parameters = Albers {
            origin: [lat, lon],
            parallels: [first.min(second), first.max(second)],
            false_origin: [x, y],
        };
        EqualArea {
            name: Some(name),
            frame,
            parameters,
            domain: Area::new(south, north, west, east).widened(MARGIN),
        }
    })
}

impl EqualArea {
    /// The bundled one with this name.
    pub fn find(name: &str, frame: Frame) -> Option<Self> {
        all(frame).find(|system| system.name.is_some_and(|listed| same_name(listed, name)))
    }

    /// The bundled one with these parameters, or else one of the user's own.
    pub fn new(parameters: Albers, frame: Frame) -> Result<Self, ConeOnEquator> {
        let [south, north] = parameters.parallels;
        if south.midpoint(north).abs() < 1.0 {
            return Err(ConeOnEquator);
        }
        let is_same = |system: &Self| {
            let figures = |albers: Albers| {
                [albers.origin, albers.parallels, albers.false_origin.map(|metres| metres * 1e-5)].concat()
            };
            figures(system.parameters)
                .iter()
                .zip(figures(parameters))
                .all(|(listed, given)| (listed - given).abs() < 1e-8)
        };
        let meridian = parameters.origin[1];
        let domain = Area::new(south, north, meridian - 40.0, meridian + 40.0).widened(25.0);
        Ok(all(frame).find(is_same).unwrap_or(Self { name: None, frame, parameters, domain }))
    }
}

/// Standard parallels that lie evenly about the equator, and so make no cone.
#[derive(Clone, Copy, Debug)]
pub struct ConeOnEquator;

impl std::fmt::Display for ConeOnEquator {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("centres the cone within 1° of the equator")
    }
}
