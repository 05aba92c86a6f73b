//! The definitions that come with the project and are no state plane zones: UTM and the local projections.

use super::tsv;
use super::zone_row::ZoneRow;
use crate::definition::{Definition, DefinitionError};
use crate::{Frame, Unit, letters, same_name};

/// The cells of a line of `projections.tsv`.
type Cells = [&'static str; 17];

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
    let is_south = rest.ends_with('s');
    let meridian = 6.0 * f64::from(number) - 183.0;
    let [south, north] = if is_south { [-40.0, -1.0] } else { utm_latitudes(meridian) };
    let area = [south, north, meridian - 3.0, meridian + 3.0].map(|degrees| degrees.to_string());
    let row = ZoneRow {
        name: &format!("utm{number}{}", if is_south { 's' } else { 'n' }),
        kind: "transverse_mercator",
        origin: ["0", &meridian.to_string()],
        scale: "0.9996",
        false_origin: ["500000", if is_south { "10000000" } else { "0" }],
        unit: "m",
        area: area.each_ref().map(String::as_str),
        ..ZoneRow::default()
    };
    Some(Definition { is_other_bundled: true, unit: Some(Unit::Metre), ..row.definition(frame).ok()? })
}

fn local(cells: &Cells, frame: Frame) -> Result<Definition, DefinitionError> {
    #[rustfmt::skip]
    let [name, unit, kind, lat, lon, first, second, scale, azimuth, rectification, x, y, south, north, west, east, ellipsoid_scale] = *cells;
    let row = ZoneRow {
        name,
        kind,
        origin: [lat, lon],
        parallels: [first, second],
        scale,
        ellipsoid_scale,
        azimuth,
        rectification,
        false_origin: [x, y],
        unit,
        area: [south, north, west, east],
    };
    let source = if name.starts_with("minnesota_") { "Esri, ArcGIS Pro 3.6" } else { "EPSG v12.029" };
    Ok(Definition {
        is_other_bundled: true,
        state_foot: Unit::from_name(unit).filter(|unit| *unit != Unit::Metre),
        source: Some(source.to_owned()),
        ..row.definition(frame)?
    })
}

/// A UTM zone or a local projection, with its false origin as EPSG rounds it in this unit.
pub fn find(name: &str, frame: Frame, unit: Option<Unit>) -> Option<Definition> {
    utm(name, frame).or_else(|| {
        let rows = tsv::rows(PROJECTIONS).filter(|cells: &Cells| same_name(cells[0], name));
        local(&rows.min_by_key(|cells| Unit::from_name(cells[1]) != unit)?, frame).ok()
    })
}

/// The first row of each local projection that `keep` accepts.
fn locals(frame: Frame, keep: impl Fn(&Cells) -> bool) -> impl Iterator<Item = Definition> {
    let mut rows: Vec<Cells> = tsv::rows(PROJECTIONS).filter(keep).collect();
    rows.dedup_by_key(|cells| cells[0]);
    rows.into_iter().filter_map(move |cells| local(&cells, frame).ok())
}

/// Each local projection once, and the UTM zones of the United States.
pub fn all(frame: Frame) -> Vec<Definition> {
    let northern = (1..=20).chain([55, 58, 59, 60]).map(|number| format!("utm{number}n"));
    let utm_zones = northern.chain(["utm2s".to_owned()]).filter_map(|name| utm(&name, frame));
    utm_zones.chain(locals(frame, |_| true)).collect()
}

/// The local projections and the UTM zones whose origin is near this meridian.
pub(crate) fn near_meridian(longitude: f64, frame: Frame) -> Vec<Definition> {
    let number = ((longitude + 183.0) / 6.0).round();
    let utm_zones = ['n', 's'].into_iter().filter_map(|side| utm(&format!("utm{number}{side}"), frame));
    let is_near = |cells: &Cells| cells[4].parse().is_ok_and(|own: f64| (own - longitude).abs() < 0.001);
    utm_zones.chain(locals(frame, is_near)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row that is not valid would otherwise only be missing from the lists.
    #[test]
    fn every_row_and_every_utm_zone_is_a_valid_definition() {
        for cells in tsv::rows(PROJECTIONS) {
            local(&cells, Frame::NAD83).unwrap();
        }
        for name in (1..=60).flat_map(|number| [format!("utm{number}n"), format!("utm{number}s")]) {
            assert!(utm(&name, Frame::NAD83).is_some(), "{name}");
        }
    }
}
