//! The area that a route is compiled for.

use super::error::CompileError;
use crate::registry::counties::County;
use crate::registry::crs::{Crs, Space};
use crate::registry::outlines;
use crate::{Area, wrap_degrees};

/// How far a route reaches past a zone's box or a county's, in degrees. The boxes are rounded, and piers stand
/// outside them.
const MARGIN: f64 = 0.02;

/// The area that a user asks for.
#[derive(Clone, Debug, Default)]
pub enum Extent {
    /// That of the zone at either end.
    #[default]
    OfZone,
    /// The box around a county.
    County(County),
    /// West, south, east and north, in degrees.
    Box([f64; 4]),
}

impl Extent {
    /// The box that four numbers stand for, in GDAL's order: west, south, east and north.
    pub fn parse_box(text: &str) -> Option<Self> {
        let numbers = text.split([',', ' ']).filter(|word| !word.is_empty()).map(|word| word.parse().ok());
        Some(Self::Box(numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()?))
    }
}

/// Positions throughout an area.
pub(super) fn lattice(area: &Area) -> impl Iterator<Item = [f64; 2]> + use<> {
    const SIDE: u32 = 16;
    let Area { south, north, west, east } = *area;
    (0..SIDE * SIDE).map(move |index| {
        let [up, across] = [index / SIDE, index % SIDE].map(|step| (f64::from(step) + 0.5) / f64::from(SIDE));
        [south + up * (north - south), wrap_degrees(west + across * (east - west))]
    })
}

fn domain(system: &Crs) -> Option<Area> {
    match &system.space {
        Space::Zone(zone) => Some(zone.domain()),
        Space::EqualArea(albers) => Some(albers.domain),
        _ => None,
    }
}

/// The smaller zone's area of use, or where no grid has to be stored, its whole domain.
fn of_zones(systems: [&Crs; 2], needs_grids: bool) -> Option<Area> {
    let size = |area: &Area| (area.north - area.south) * (area.east - area.west);
    let of_system = |system: &Crs| match system.definition() {
        Some(zone) if needs_grids => Some(zone.area.widened(MARGIN)),
        _ => domain(system),
    };
    systems.into_iter().filter_map(of_system).min_by(|first, second| size(first).total_cmp(&size(second)))
}

pub(super) fn choose(systems: [&Crs; 2], extent: &Extent, needs_grids: bool) -> Result<Area, CompileError> {
    let mut area = match *extent {
        Extent::OfZone => of_zones(systems, needs_grids).ok_or(CompileError::NoArea)?,
        Extent::County(county) => outlines::bounds(county.fips).ok_or(CompileError::NoArea)?.widened(MARGIN),
        Extent::Box(edges @ [west, south, east, north]) => {
            let has_latitudes = -88.0 <= south && south < north && north <= 88.0;
            let has_longitudes =
                west.abs() <= 180.0 && east.abs() <= 180.0 && (west < east || west - east > 180.0);
            if !has_latitudes || !has_longitudes {
                return Err(CompileError::BadBox(edges));
            }
            Area::new(south, north, west, east)
        }
    };
    for system in systems {
        if let Some(domain) = domain(system) {
            area = area.intersection(&domain).ok_or_else(|| CompileError::Apart(area, system.to_string()))?;
        }
    }
    Ok(area)
}
