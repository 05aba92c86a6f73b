//! Writing a system as LAS and GeoPackage hold it: one node of OGC's WKT 1, with the codes of its parts.

use super::write::{self, Parameters};
use super::{datums, vertical};
use crate::definition::projection::{Projection, Shape};
use crate::registry::codes;
use crate::registry::crs::{Crs, Space};
use crate::{Frame, Unit};

/// How GDAL says that a Mercator projection is on a sphere.
const WEB_MERCATOR_EXTENSION: &str = ",EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 \
                                      +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs\"]";

fn length_unit(unit: Unit) -> &'static str {
    match unit {
        Unit::Metre => "\"metre\",1",
        Unit::UsSurveyFoot => "\"US survey foot\",0.304800609601219",
        Unit::InternationalFoot => "\"foot\",0.3048",
    }
}

/// `suffix` ends the name.
fn geographic(frame: Frame, suffix: &str) -> String {
    let name = codes::of_system(frame, "", None).map_or(frame.to_string(), |code| code.name.to_owned());
    let ellipsoid = datums::ogc_ellipsoid(frame);
    format!(
        "GEOGCS[\"{name}{suffix}\",DATUM[\"{}\",SPHEROID[{ellipsoid}]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]",
        datums::ogc_name(frame)
    )
}

/// The method, and its parameters but for the false origin. Nothing where the dialect has no such method.
fn conformal(projection: Projection) -> Option<(&'static str, Parameters)> {
    let Projection { shape, origin_latitude, origin_longitude, scale, .. } = projection;
    let latitude = ("latitude_of_origin", origin_latitude);
    let meridian = ("central_meridian", origin_longitude);
    let scale_factor = ("scale_factor", scale);
    Some(match shape {
        Shape::TransverseMercator => ("Transverse_Mercator", vec![latitude, meridian, scale_factor]),
        Shape::Lambert { parallels } if parallels.iter().all(|lat| (lat - origin_latitude).abs() == 0.0) => {
            ("Lambert_Conformal_Conic_1SP", vec![latitude, meridian, scale_factor])
        }
        Shape::Lambert { parallels: [first, second] } if (scale - 1.0).abs() == 0.0 => (
            "Lambert_Conformal_Conic_2SP",
            vec![latitude, meridian, ("standard_parallel_1", first), ("standard_parallel_2", second)],
        ),
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => (
            if from_centre { "Hotine_Oblique_Mercator_Azimuth_Center" } else { "Hotine_Oblique_Mercator" },
            vec![
                ("latitude_of_center", origin_latitude),
                ("longitude_of_center", origin_longitude),
                ("azimuth", azimuth),
                ("rectified_grid_angle", rectification),
                scale_factor,
            ],
        ),
        Shape::Lambert { .. } | Shape::Guam => return None,
    })
}

fn horizontal(system: &Crs) -> Option<String> {
    let epoch = system.epoch.map(|epoch| format!("@{epoch}")).unwrap_or_default();
    let mut extension = "";
    let (own_name, (method, mut parameters), false_origin) = match &system.space {
        Space::Degrees(frame) => return Some(geographic(*frame, &epoch)),
        Space::Auto(..) => return None,
        Space::Zone(zone) => {
            let projection = zone.plain_projection()?;
            let [northing, easting] = projection.false_origin;
            (zone.name.as_str(), conformal(projection)?, [easting, northing])
        }
        Space::EqualArea(albers) => {
            let [lat, lon] = albers.parameters.origin;
            let [first, second] = albers.parameters.parallels;
            let parameters = vec![
                ("latitude_of_center", lat),
                ("longitude_of_center", lon),
                ("standard_parallel_1", first),
                ("standard_parallel_2", second),
            ];
            (
                albers.name.unwrap_or("Albers"),
                ("Albers_Conic_Equal_Area", parameters),
                albers.parameters.false_origin,
            )
        }
        Space::WebMercator(_) => {
            extension = WEB_MERCATOR_EXTENSION;
            (
                "Web Mercator",
                ("Mercator_1SP", vec![("central_meridian", 0.0), ("scale_factor", 1.0)]),
                [0.0; 2],
            )
        }
    };
    let unit = system.unit.unwrap_or(Unit::Metre);
    let [easting, northing] = false_origin.map(|metres| Unit::Metre.convert(metres, unit));
    parameters.extend([("false_easting", easting), ("false_northing", northing)]);
    Some(format!(
        "PROJCS[\"{}{epoch}\",{},PROJECTION[\"{method}\"],{},UNIT[{}]{extension}]",
        system.code().map_or(own_name, |code| code.name),
        geographic(system.frame(), ""),
        write::parameter_nodes(&parameters),
        length_unit(unit)
    ))
}

/// The system's WKT, unless it has a zone for each point. A projection that OGC's dialect lacks is in Esri's,
/// and a rotated site in WKT 2.
pub fn write_compound(system: &Crs) -> Option<String> {
    let own_code = if system.heights.is_none() { system.code } else { None };
    let flat = Crs { code: own_code, heights: None, ..system.clone() };
    if let Some(derived) = super::derived::write(system) {
        return Some(derived);
    }
    let mut horizontal = horizontal(&flat).or_else(|| write::write(&flat))?;
    let code = if flat.epoch.is_none() { flat.code() } else { None };
    if let Some((authority, number)) = code.and_then(|code| code.code.split_once(':')) {
        horizontal.insert_str(horizontal.len() - 1, &format!(",AUTHORITY[\"{authority}\",\"{number}\"]"));
    }
    let Some(heights) = system.datum_heights() else { return Some(horizontal) };
    let Some(unit) = heights.unit() else { return Some(horizontal) };
    let (name, vertical) = vertical::write_ogc(heights, length_unit(unit), write::is_navd88_region(system));
    Some(format!(
        "COMPD_CS[\"{} + {name}\",{horizontal},{vertical}]",
        code.map_or("Custom", |code| code.name)
    ))
}
