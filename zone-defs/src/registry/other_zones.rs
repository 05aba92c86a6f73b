//! The definitions that come with the project and are no state plane zones: UTM and the local projections.

use super::tsv;
use crate::definition::Definition;
use crate::definition::projection::{Projection, Shape};
use crate::{Area, Frame, Unit, letters, same_name, wrap_degrees};

const PROJECTIONS: &str = include_str!("../../codes/projections.tsv");

/// The latitudes over which a UTM zone is compiled. A whole zone is too long to fit to a micrometre.
pub(crate) fn utm_latitudes(central_meridian: f64) -> [f64; 2] {
    match central_meridian {
        ..-150.0 => [18.5, 71.5],
        ..-126.0 => [38.0, 72.0],
        ..-60.0 => [14.0, 54.0],
        _ => [1.0, 59.0],
    }
}

/// A zone such as `utm18n`.
fn utm(name: &str, frame: Frame) -> Option<Definition> {
    let name = letters(name).collect::<String>().replace("zone", "");
    let rest = name.strip_prefix("utm")?;
    let number = rest.strip_suffix(['n', 's'])?.parse().ok().filter(|number| (1..=60_u8).contains(number))?;
    let (is_south, meridian) = (rest.ends_with('s'), 6.0 * f64::from(number) - 183.0);
    let [south, north] = if is_south { [-40.0, -1.0] } else { utm_latitudes(meridian) };
    let projection = Projection {
        shape: Shape::TransverseMercator,
        origin_latitude: 0.0,
        origin_longitude: meridian,
        scale: 0.9996,
        ellipsoid_scale: 1.0,
        false_origin: [if is_south { 10_000_000.0 } else { 0.0 }, 500_000.0],
    };
    let name = format!("utm{number}{}", if is_south { 's' } else { 'n' });
    let area = Area::new(south, north, meridian - 3.0, meridian + 3.0);
    Some(Definition {
        is_other_bundled: true,
        unit: Some(Unit::Metre),
        ..Definition::new(&name, frame, projection, area)
    })
}

fn local([name, unit, kind, figures @ ..]: [&str; 16], frame: Frame) -> Definition {
    let [lat, lon, first, second, scale, azimuth, rectification, x, y, south, north, west, east] =
        figures.map(|figure| figure.parse().unwrap_or(1.0));
    let shape = match kind {
        "lambert" => Shape::Lambert { parallels: [first, second] },
        "lambert_1sp" => Shape::Lambert { parallels: [lat; 2] },
        "transverse_mercator" => Shape::TransverseMercator,
        _ => Shape::ObliqueMercator {
            azimuth: wrap_degrees(azimuth),
            rectification: wrap_degrees(rectification),
            from_centre: kind == "oblique_mercator_center",
        },
    };
    let unit = Unit::from_name(unit).unwrap_or(Unit::Metre);
    let false_origin = [y, x].map(|length| unit.convert(length, Unit::Metre));
    let projection = Projection {
        shape,
        origin_latitude: lat,
        origin_longitude: lon,
        scale,
        ellipsoid_scale: 1.0,
        false_origin,
    };
    Definition {
        is_other_bundled: true,
        state_foot: (unit != Unit::Metre).then_some(unit),
        source: Some("EPSG v12.029".to_owned()),
        ..Definition::new(name, frame, projection, Area::new(south, north, west, east))
    }
}

/// A UTM zone or a local projection, with its false origin as EPSG rounds it in this unit.
pub fn find(name: &str, frame: Frame, unit: Option<Unit>) -> Option<Definition> {
    utm(name, frame).or_else(|| {
        let rows = tsv::rows(PROJECTIONS).filter(|row: &[&str; 16]| same_name(row[0], name));
        rows.min_by_key(|row| Unit::from_name(row[1]) != unit).map(|row| local(row, frame))
    })
}

/// Each local projection once, and the UTM zones of the United States.
pub fn all(frame: Frame) -> Vec<Definition> {
    let mut rows: Vec<[&str; 16]> = tsv::rows(PROJECTIONS).collect();
    rows.dedup_by_key(|row| row[0]);
    let zones =
        (1..=20).chain([55, 58, 59, 60]).map(|number| format!("utm{number}n")).chain(["utm2s".into()]);
    zones.filter_map(|name| utm(&name, frame)).chain(rows.into_iter().map(|row| local(row, frame))).collect()
}
