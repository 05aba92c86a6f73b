//! The two ends of a plan: the projections, and the units of heights.

use std::fmt;

use crate::definition::Definition;
use crate::registry::crs::Crs;
use crate::registry::equal_area::EqualArea;
use crate::registry::heights::Heights;
use crate::route::{HeightPlane, HeightUnits};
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
    /// The system that they are zones of.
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

/// The unit of a system's heights: the one that it states, or else that of its coordinates, or else the metre.
fn height_unit(system: &Crs) -> Unit {
    system.heights.as_ref().and_then(Heights::unit).or(system.unit).unwrap_or(Unit::Metre)
}

/// Whether heights go to or from a site's own, by its calibration. They cannot where the other system has heights
/// that are not known to be those that the site was fitted to, as GNSS heights beside degrees are not.
pub(super) fn uses_site_heights(from: &Crs, to: &Crs) -> bool {
    let has_plane = |system: &Crs| system.definition().is_some_and(|zone| zone.site_heights.is_some());
    let are_known = from.known_heights().is_some() && to.known_heights().is_some();
    let is_plain = |system: &Crs| has_plane(system) || system.heights.is_none();
    let source_has_unit = from.unit.is_some();
    (has_plane(from) || has_plane(to)) && (are_known || is_plain(from) && is_plain(to) && source_has_unit)
}

/// What each system's heights exceed those of its datum by, where it is a site with heights of its own.
pub(super) fn site_planes(from: &Crs, to: &Crs) -> [Option<HeightPlane>; 2] {
    if !uses_site_heights(from, to) {
        return [None; 2];
    }
    [from, to].map(|system| {
        let HeightPlane { constant, slopes } = system.definition()?.site_heights?.plane;
        let per_length = system.unit?.convert(1.0, height_unit(system));
        let constant = Unit::Metre.convert(constant, height_unit(system));
        Some(HeightPlane { constant, slopes: slopes.map(|slope| slope * per_length) })
    })
}

impl HeightUnits {
    pub(super) fn new(from: &Crs, to: &Crs) -> Self {
        let upward = |system: &Crs| match system.known_heights() {
            Some(heights) if heights.is_depth => -1.0,
            _ => 1.0,
        };
        let [source, target] = [from, to].map(height_unit);
        let source_to_metres = upward(from) * source.convert(1.0, Unit::Metre);
        let are_known = from.known_heights().is_some() && to.known_heights().is_some();
        if !are_known && !uses_site_heights(from, to) {
            return Self { source_to_metres, source_to_target: 1.0, metres_to_target: 0.0 };
        }
        Self {
            source_to_metres,
            source_to_target: upward(from) * upward(to) * source.convert(1.0, target),
            metres_to_target: upward(to) * Unit::Metre.convert(1.0, target),
        }
    }
}
