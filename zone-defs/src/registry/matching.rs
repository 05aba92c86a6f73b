//! Finding the bundled system that a projection is, or else making it the user's own.

use crate::compile::reference::Reference;
use crate::definition::projection::{Projection, Shape};
use crate::definition::{Definition, DefinitionError};
use crate::registry::codes::Meaning;
use crate::registry::crs::{Caveat, Crs};
use crate::registry::{catalog, other_zones};
use crate::{Area, Frame, Method, Unit, letters};

/// In metres. EPSG rounds Rhode Island's scale of 1927 by 6 mm.
const SAME_GRID: f64 = 0.007;

/// What a text says of a projection besides its parameters.
pub struct Label<'a> {
    pub name: &'a str,
    /// What its code or its name stands for.
    pub claimed: Option<Meaning>,
    /// Its area of use, if it gives one.
    pub area: Option<Area>,
    /// Where it stands, for an error.
    pub location: String,
}

fn is_same(zone: &Definition, projection: Projection) -> bool {
    let other = Definition { projection, ..zone.clone() };
    let [ours, other] = [zone, &other].map(|zone| Reference::new(zone, Method::Rigorous, Unit::Metre));
    let Area { south, north, west, east, .. } = zone.area;
    [[south, west], [south, east], [north, west], [north, east], zone.area.centre()].into_iter().all(|at| {
        let [y, x] = ours.forward(at);
        let [other_y, other_x] = other.forward(at);
        (y - other_y).hypot(x - other_x) < SAME_GRID
    })
}

/// The bundled zones with the same kind of projection and the same origin.
fn relatives(frame: Frame, projection: &Projection) -> Result<Vec<Definition>, DefinitionError> {
    let entries = catalog::of_system(frame.datum().spcs());
    let mut zones = entries.map(catalog::Entry::definition).collect::<Result<Vec<_>, _>>()?;
    zones.extend(other_zones::near_meridian(projection.origin_longitude, frame));
    zones.retain(|zone| {
        let bundled = &zone.projection;
        bundled.shape.name() == projection.shape.name()
            && (bundled.origin_longitude - projection.origin_longitude).abs() < 1e-6
            && (bundled.origin_latitude - projection.origin_latitude).abs() < 1e-6
    });

    Ok(zones)
}

fn is_named(zone: &Definition, label: &Label<'_>) -> bool {
    match &label.claimed {
        Some(Meaning::System(code)) if code.zone == zone.name => true,
        Some(Meaning::System(code)) => zone.entry.is_some_and(|entry| code.zone.ends_with(entry.ngs_code)),
        _ => letters(label.name).collect::<String>().contains(&letters(&zone.name).collect::<String>()),
    }
}

fn union(zones: &[&Definition]) -> Option<Area> {
    zones.iter().map(|zone| zone.area).reduce(|a, b| {
        Area::new(a.south.min(b.south), a.north.max(b.north), a.west.min(b.west), a.east.max(b.east))
    })
}

/// Where a projection of this kind and origin is likely to be used.
fn likely_area(projection: &Projection) -> Area {
    let lat = projection.origin_latitude;
    let lon = projection.origin_longitude;
    let ([south, north], width) = match projection.shape {
        Shape::Lambert { parallels: [south, north] } => {
            let margin = 1.5 + (north - south) / 4.0;
            ([south - margin, north + margin], (4.0 + north - south).min(12.0))
        }
        Shape::TransverseMercator if lat.abs() < 10.0 => (other_zones::utm_latitudes(lon), 3.0),
        Shape::TransverseMercator => ([lat - 3.0, lat + 9.0], 3.0),
        Shape::ObliqueMercator { .. } | Shape::Guam => ([lat - 3.0, lat + 3.0], 3.0),
    };
    Area::new(south.max(-88.0), north.min(88.0), lon - width, lon + width)
}

pub fn zone_name(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.collect::<Vec<_>>().join("_").to_ascii_lowercase().chars().take(64).collect();
    if name.is_empty() { "unnamed".to_owned() } else { name }
}

pub fn system(
    label: &Label<'_>,
    frame: Frame,
    projection: Projection,
    unit: Unit,
) -> Result<Crs, DefinitionError> {
    let relatives = relatives(frame, &projection)?;
    let claimed = label.claimed.as_ref();
    let is_on_datum = |zone: &Definition| {
        zone.frame.datum() == frame.datum() || zone.name == "alaska_9" && frame.symbol().ends_with("1952")
    };
    let mut same: Vec<&Definition> = relatives
        .iter()
        .filter(|zone| is_on_datum(zone) && zone.check_unit(unit).is_ok() && is_same(zone, projection))
        .collect();
    if let Some(zone) = same.iter().filter(|zone| is_named(zone, label)).max_by_key(|zone| zone.name.len()) {
        same = vec![zone];
    } else if same.iter().any(|zone| zone.entry.is_some()) {
        same.retain(|zone| zone.entry.is_some());
    }
    if let [zone] = same[..] {
        let exact =
            if zone.is_other_bundled { other_zones::find(&zone.name, frame, Some(unit)) } else { None };
        let mut crs = Crs::zone(exact.unwrap_or_else(|| Definition { frame, ..zone.clone() }), Some(unit));
        if let Some(Meaning::System(code)) = claimed {
            let is_that = Crs::of_code(*code)
                .is_ok_and(|claimed| (&claimed.space, claimed.unit) == (&crs.space, crs.unit));
            let notice =
                format!("by its parameters and unit, `{}` is {}:{}", code.name, zone.label(), unit.symbol());
            crs.caveats.extend((!is_that).then_some(Caveat::Notice(notice)));
        }
        return Ok(crs);
    }

    // New Jersey and New York East have one grid, and so do some counties.
    let names: Vec<&str> = same.iter().map(|zone| zone.name.as_str()).collect();
    let name = zone_name(&if same.is_empty() { label.name.to_owned() } else { names.join(" or ") });
    let likely = Definition::new("", frame, projection, likely_area(&projection));
    let around: Vec<&Definition> = relatives.iter().chain(relatives.is_empty().then_some(&likely)).collect();
    let area = union(&same).or(label.area).or(union(&around)).unwrap_or(likely.area);
    let zone = Definition {
        unit: Some(unit),
        published: same.first().and_then(|zone| zone.published),
        area_location: label.location.clone(),
        ..Definition::new(&name, frame, projection, area)
    };
    let what = if same.is_empty() { "is no bundled system" } else { "has the parameters of several zones" };
    let notice = Caveat::Notice(format!("{name} {what}, and is compiled as your own over {}", zone.domain()));
    let mut crs = Crs::zone(zone, Some(unit));
    crs.caveats.push(notice);
    if same.is_empty() && claimed.is_some_and(|claimed| !matches!(claimed, Meaning::Compound(..))) {
        crs.caveats.push(Caveat::Warning(format!(
            "{name} bears the name of a zone and does not have that zone's parameters; its own were used, so \
             check which the data are in"
        )));
    }
    Ok(crs)
}
