//! The two ends of a plan: the projections, and the units of heights.

use std::fmt;

use crate::definition::Definition;
use crate::registry::crs::Crs;
use crate::registry::equal_area::EqualArea;
use crate::registry::heights::Heights;
use crate::{Frame, Method, Spcs, Unit};

/// A zone, by one method, in one unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    /// What defines it.
    pub definition: Definition,
    /// The unit of its coordinates.
    pub unit: Unit,
    /// The method, which is one that the zone has.
    pub method: Method,
}

/// A map between latitude and longitude and a plane.
#[derive(Clone, Debug, PartialEq)]
pub enum Projection {
    /// A conformal zone, which is compiled to polynomials.
    Zone(Box<Zone>),
    /// Web Mercator, on a frame.
    WebMercator(Frame),
    /// An Albers equal-area projection, in a unit.
    Albers(EqualArea, Unit),
}

impl Projection {
    /// What its latitudes and longitudes are on.
    pub fn frame(&self) -> Frame {
        match self {
            Self::Zone(zone) => zone.definition.frame,
            Self::WebMercator(frame) => *frame,
            Self::Albers(albers, _) => albers.frame,
        }
    }

    /// The zone, if it is one.
    pub fn zone(&self) -> Option<&Zone> {
        if let Self::Zone(zone) = self { Some(zone) } else { None }
    }
}

impl fmt::Display for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Zone(zone) => write!(f, "{} ({}, {})", zone.definition.label(), zone.unit, zone.method),
            Self::WebMercator(_) => f.write_str("Web Mercator"),
            Self::Albers(albers, _) => f.write_str(albers.name.unwrap_or("Albers")),
        }
    }
}

/// The zones of a system, of which each point takes its county's.
#[derive(Clone, Debug, PartialEq)]
pub struct CountyZones {
    /// The target's name, such as `1983:auto:m`.
    pub name: String,
    /// 1927 or 1983.
    pub system: Spcs,
    /// The unit of them all.
    pub unit: Unit,
    /// The method that was asked for, if these zones have a choice.
    pub method: Option<Method>,
}

/// What becomes of a latitude and a longitude at the end of a plan.
#[derive(Clone, Debug, PartialEq)]
pub enum Output {
    /// They are the result.
    Degrees,
    /// They are projected.
    Projection(Projection),
    /// They only show that the point is in the zone. The result is the source's x and y, scaled by the exact
    /// ratio of the units.
    SameZone(Box<Zone>),
    /// They are projected into the zone of the point's county.
    CountyZones(CountyZones),
}

impl Output {
    /// The zone of the results, if they all have the same one.
    pub fn zone(&self) -> Option<&Zone> {
        match self {
            Self::Projection(projection) => projection.zone(),
            Self::SameZone(zone) => Some(zone),
            Self::Degrees | Self::CountyZones(_) => None,
        }
    }
}

/// The factors between the systems' heights and the metres upward that the steps work in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeightUnits {
    /// From the source's heights to metres upward.
    pub source_to_metres: f64,
    /// From the source's heights to the target's. It is 1 unless both systems state theirs.
    pub source_to_target: f64,
    /// From metres upward to the target's heights. It is 0 unless both systems state theirs.
    pub metres_to_target: f64,
}

impl HeightUnits {
    pub(super) fn new(from: &Crs, to: &Crs) -> Self {
        let unit = from.heights.as_ref().and_then(Heights::unit).or(from.unit).unwrap_or(Unit::Metre);
        let source_to_metres = match from.known_heights() {
            Some(heights) => heights.upward(1.0, Unit::Metre),
            None => unit.convert(1.0, Unit::Metre),
        };
        let Some((source, target)) = from.known_heights().zip(to.known_heights()) else {
            return Self { source_to_metres, source_to_target: 1.0, metres_to_target: 0.0 };
        };
        let sign = if target.is_depth { -1.0 } else { 1.0 };
        Self {
            source_to_metres,
            source_to_target: sign * source.upward(1.0, target.unit),
            metres_to_target: sign * Unit::Metre.convert(1.0, target.unit),
        }
    }

    /// The target's height, from the source's and the metres that the steps ended with. A height that no step
    /// changed keeps every digit.
    #[inline]
    pub const fn finish(self, given: f64, metres: f64) -> f64 {
        given * self.source_to_target + (metres - given * self.source_to_metres) * self.metres_to_target
    }
}
