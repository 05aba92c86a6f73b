//! Zones, counties, lines and the books' tables.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use serde_json::{Value, json};
use stateplane::counties::{self, Place};
use stateplane::runtime::{self, Azimuth, Distance, Zone, ZoneInfo};
use stateplane::{Error, Unit};
use stateplane_files::print::{self, Medium, Table};

use crate::errors::raise;
use crate::system::System;
use crate::transform::options;

fn described(zone: &ZoneInfo) -> Value {
    let system = runtime::System::grid(zone.clone(), zone.customary_unit());
    json!({
        "name": zone.label(), "title": zone.title(), "ngs_code": zone.ngs_code(), "projection": zone.projection(),
        "datum": zone.datum().to_string(), "unit": zone.customary_unit().symbol(), "system": system.to_string(),
        "code": system.code(),
    })
}

#[pyfunction]
pub fn zones(words: &str, with_others: bool) -> PyResult<String> {
    Ok(ZoneInfo::find(words, with_others)
        .map_err(raise)?
        .zones
        .iter()
        .map(described)
        .collect::<Value>()
        .to_string())
}

/// The zones of 2022 that may hold a place, each with its layer and its distortion at a height in metres.
#[pyfunction]
pub fn zones_2022(position: [f64; 2], height: f64) -> PyResult<String> {
    let mut zones = Vec::new();
    for zone in counties::locate(position).iter().flat_map(|place| place.zones(2022)) {
        let zone: ZoneInfo = zone.to_string().parse().map_err(raise)?;
        zones.push(json!([
            described(&zone),
            zone.abbreviation(),
            zone.layer(),
            zone.distortion(position, height)
        ]));
    }
    Ok(Value::from(zones).to_string())
}

#[pyfunction]
pub fn locate(lat: f64, lon: f64) -> Option<String> {
    let place = counties::locate([lat, lon])?;
    let county = place.county();
    let zones = [1927, 1983].map(|system| place.zones(system));
    let [old, new] = zones.map(|zones| zones.iter().map(|zone| zone.ngs_code).collect::<Vec<_>>());
    let facts = json!({
        "state": county.state(), "county": county.name(), "county_fips": county.fips(),
        "zone_1927": old.first(), "zone_1983": new.first(), "zones_1927": old, "zones_1983": new,
        "near_line": place.is_near_line(), "off_shore": place.is_off_shore(),
    });
    Some(facts.to_string())
}

/// The state, county, FIPS code and two zones of a place, and whether it is off shore.
type Located =
    Option<(&'static str, &'static str, &'static str, Option<&'static str>, Option<&'static str>, bool)>;

/// The distinct places, and each position's index among them.
#[pyfunction]
pub fn locate_many<'py>(
    py: Python<'py>,
    lat: PyReadonlyArray1<'py, f64>,
    lon: PyReadonlyArray1<'py, f64>,
) -> PyResult<(Vec<Located>, Bound<'py, numpy::PyArray1<usize>>)> {
    let lat = lat.as_slice()?;
    let lon = lon.as_slice()?;
    let located = |place: Place| {
        let county = place.county();
        let [old, new] = [1927, 1983].map(|system| Some(place.zone(system)?.ngs_code));
        (county.state(), county.name(), county.fips(), old, new, place.is_off_shore())
    };
    let mut places = Vec::new();
    let mut known = std::collections::HashMap::new();
    let index = |place: Option<Place>| {
        *known.entry(place.map(located)).or_insert_with_key(|new| {
            places.push(*new);
            places.len() - 1
        })
    };
    let indices: Vec<usize> = py.detach(|| counties::locate_slice(lat, lon).map(index).collect());
    Ok((places, numpy::PyArray1::from_vec(py, indices)))
}

/// `end` is a point. With `on_grid` it is an azimuth and a distance, and that says of each whether it is the grid's.
#[pyfunction]
pub fn line(
    system: &System,
    settings: Vec<(String, String)>,
    start: [f64; 2],
    end: [f64; 2],
    on_grid: Option<[bool; 2]>,
    height: Option<f64>,
) -> PyResult<String> {
    let options = options(None, system, &settings)?.transform;
    let zone = Zone::new(&system.0, options.method).map_err(raise)?;
    let to_degrees = runtime::Transform::new(&system.0, &system.0.base(), &options).map_err(raise)?;
    let work = || -> Result<Value, Error> {
        let middle =
            if on_grid.is_some() { start } else { [0, 1].map(|axis| start[axis].midpoint(end[axis])) };
        let height =
            height.map(|height| to_degrees.reduction_height(zone.inverse(middle)?, height)).transpose()?;
        let end = match on_grid {
            Some([is_grid_azimuth, is_grid_distance]) => {
                let azimuth = if is_grid_azimuth { Azimuth::Grid(end[0]) } else { Azimuth::Geodetic(end[0]) };
                let distance =
                    if is_grid_distance { Distance::Grid(end[1]) } else { Distance::Ground(end[1]) };
                zone.traverse_by(start, azimuth, distance, height.unwrap_or(0.0))?
            }
            None => end,
        };
        let line = zone.line(start, end)?;
        Ok(json!([
            line,
            height.map(|height| line.at_height(height)).transpose()?,
            end,
            Unit::symbol(zone.unit())
        ]))
    };
    Ok(work().map_err(raise)?.to_string())
}

/// Table I or Table II, as CSV.
#[pyfunction]
pub fn tables(zone: &str, is_second: bool) -> PyResult<String> {
    let table = if is_second { Table::Longitudes } else { Table::Latitudes };
    print::tables(&zone.parse().map_err(raise)?, Some(table), Medium::Csv).map_err(raise)
}
