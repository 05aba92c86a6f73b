//! The `[projection]` section: a zone's defining parameters.

use super::section::{Field, Result, Section};
use crate::Unit;
use crate::definition::projection::{Projection, Shape};

const COMMON_KEYS: [&str; 6] =
    ["kind", "origin_latitude", "origin_longitude", "false_easting", "false_northing", "ellipsoid_scale"];

pub(super) fn read(section: &Section<'_>) -> Result<Projection> {
    let kind_field = section.required("kind", "\"transverse_mercator\"")?;
    let kind = kind_field.text()?;
    let keys_of_kind: &[&str] = match kind {
        "lambert" => &["standard_parallels"],
        "lambert_1sp" | "transverse_mercator" => &["scale"],
        "oblique_mercator" | "oblique_mercator_center" => &["scale", "azimuth", "rectification"],
        "guam" => &[],
        _ => {
            let remedy = "use lambert, lambert_1sp, transverse_mercator, oblique_mercator, oblique_mercator_center or guam";
            return Err(kind_field.error("is not a projection", remedy));
        }
    };
    section.allow_only(&[&COMMON_KEYS, keys_of_kind].concat())?;

    let origin = section.required("origin_latitude", "\"39 20 N\"")?;
    let shape = match kind {
        "lambert" => {
            let field = section.required("standard_parallels", "[\"39 56 N\", \"40 58 N\"]")?;
            cone(field, field.pair()?)?
        }
        "lambert_1sp" => cone(origin, [origin; 2])?,
        "transverse_mercator" => Shape::TransverseMercator,
        "guam" => Shape::Guam,
        _ => oblique(section, kind == "oblique_mercator_center")?,
    };
    let factor = |field: Field<'_>| field.number(0.9..=1.1);
    let length = |key| section.required(key, "\"0 m\"")?.length(Unit::Metre);
    Ok(Projection {
        shape,
        origin_latitude: origin.latitude()?,
        origin_longitude: section.required("origin_longitude", "\"77 45 W\"")?.longitude()?,
        scale: if keys_of_kind.contains(&"scale") {
            factor(section.required("scale", "0.9999")?)?
        } else {
            1.0
        },
        ellipsoid_scale: section.read("ellipsoid_scale", factor)?.unwrap_or(1.0),
        false_origin: [length("false_northing")?, length("false_easting")?],
    })
}

fn cone(field: Field<'_>, [first, second]: [Field<'_>; 2]) -> Result<Shape> {
    let parallels = [first.latitude()?, second.latitude()?];
    if parallels[0].midpoint(parallels[1]).abs() < 1.0 {
        return Err(
            field.error("centres the cone within 1° of the equator", "use a Mercator projection there")
        );
    }
    Ok(Shape::Lambert { parallels })
}

fn oblique(section: &Section<'_>, from_centre: bool) -> Result<Shape> {
    let field = section.required("azimuth", "\"-36 52 11.6\"")?;
    let azimuth = field.azimuth()?;
    if azimuth.abs() > 90.0 {
        return Err(field.error("points south", "give the line's northward direction, 180° from this"));
    }
    let rectification = section.read("rectification", Field::azimuth)?.unwrap_or(azimuth);
    Ok(Shape::ObliqueMercator { azimuth, rectification, from_centre })
}
