//! Writing a system as a `.prj` file has it: WKT 1 in Esri's dialect, which GDAL and PROJ read too.

use super::{datums, vertical};

use crate::definition::projection::{Projection, Shape};
use crate::geodesy::albers::Albers;
use crate::registry::codes;
use crate::registry::crs::{Crs, Space};
use crate::registry::heights::Heights;
use crate::{Ellipsoid, Frame, Unit};

pub(super) type Parameters = Vec<(&'static str, f64)>;

fn datum(frame: Frame) -> String {
    let ellipsoid = match frame.ellipsoid() {
        Ellipsoid::CLARKE_1866 => "\"Clarke_1866\",6378206.4,294.9786982138982",
        Ellipsoid::WGS_84 => "\"WGS_1984\",6378137.0,298.257223563",
        _ => "\"GRS_1980\",6378137.0,298.257222101",
    };
    format!("DATUM[\"{}\",SPHEROID[{ellipsoid}]]", datums::esri_name(frame))
}

/// `suffix` ends the name.
fn geographic(frame: Frame, suffix: &str) -> String {
    let name = codes::of_system(frame, "", None).map_or(frame.to_string(), |code| code.esri_name.to_owned());
    format!(
        "GEOGCS[\"{name}{suffix}\",{},PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]",
        datum(frame)
    )
}

fn length_unit(unit: Unit) -> &'static str {
    match unit {
        Unit::Metre => "\"Meter\",1.0",
        Unit::UsSurveyFoot => "\"Foot_US\",0.3048006096012192",
        Unit::InternationalFoot => "\"Foot\",0.3048",
    }
}

fn albers(
    Albers { origin: [lat, lon], parallels: [first, second], false_origin }: Albers,
    unit: Unit,
) -> Parameters {
    let [easting, northing] = false_origin.map(|metres| Unit::Metre.convert(metres, unit));
    vec![
        ("False_Easting", easting),
        ("False_Northing", northing),
        ("Central_Meridian", lon),
        ("Standard_Parallel_1", first),
        ("Standard_Parallel_2", second),
        ("Latitude_Of_Origin", lat),
    ]
}

fn method(projection: Projection, unit: Unit) -> (&'static str, Parameters) {
    let Projection { shape, origin_latitude, origin_longitude, scale, false_origin, .. } = projection;
    let [northing, easting] = false_origin.map(|metres| Unit::Metre.convert(metres, unit));
    let latitude = ("Latitude_Of_Origin", origin_latitude);
    let meridian = ("Central_Meridian", origin_longitude);
    let scale = ("Scale_Factor", scale);
    let (name, specific) = match shape {
        Shape::Lambert { parallels: [first, second] } => {
            let is_tangent = (first - second).abs() + (first - origin_latitude).abs() == 0.0;
            let second = (!is_tangent).then_some(("Standard_Parallel_2", second));
            let scale = (is_tangent || (scale.1 - 1.0).abs() > 0.0).then_some(scale);
            let all = [Some(meridian), Some(("Standard_Parallel_1", first)), second, scale, Some(latitude)];
            ("Lambert_Conformal_Conic", all.into_iter().flatten().collect())
        }
        Shape::TransverseMercator => ("Transverse_Mercator", vec![meridian, scale, latitude]),
        Shape::Guam => ("Guam_Projection", vec![meridian, latitude]),
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => {
            let centre = [("Longitude_Of_Center", origin_longitude), ("Latitude_Of_Center", origin_latitude)];
            let turn =
                ((azimuth - rectification).abs() > 0.0).then_some(("XY_Plane_Rotation", rectification));
            let name = match (turn.is_some(), from_centre) {
                (false, false) => "Hotine_Oblique_Mercator_Azimuth_Natural_Origin",
                (false, true) => "Hotine_Oblique_Mercator_Azimuth_Center",
                (true, false) => "Rectified_Skew_Orthomorphic_Natural_Origin",
                (true, true) => "Rectified_Skew_Orthomorphic_Center",
            };
            (name, [scale, ("Azimuth", azimuth)].into_iter().chain(centre).chain(turn).collect())
        }
    };
    (name, [vec![("False_Easting", easting), ("False_Northing", northing)], specific].concat())
}

/// The system's WKT, unless it has a zone for each point. A rotated site is in WKT 2, which alone can say it.
pub fn write(system: &Crs) -> Option<String> {
    if let Some(derived) = super::derived::write(system) {
        return Some(derived);
    }
    let horizontal = horizontal(system)?;
    let Some(heights) = system.datum_heights().and_then(Heights::known) else { return Some(horizontal) };

    let vertical =
        vertical::write(heights, &datum(system.frame()), length_unit(heights.unit), is_navd88_region(system));
    Some(format!("{horizontal},{vertical}"))
}

pub(super) fn parameter_nodes(parameters: &Parameters) -> String {
    let nodes: Vec<String> =
        parameters.iter().map(|(name, value)| format!("PARAMETER[\"{name}\",{value:?}]")).collect();
    nodes.join(",")
}

pub(super) fn is_navd88_region(system: &Crs) -> bool {
    matches!(&system.space, Space::Zone(zone) if zone.area.south > 24.0)
}

fn horizontal(system: &Crs) -> Option<String> {
    let epoch = system.epoch.map(|epoch| format!("@{epoch}")).unwrap_or_default();
    let unit = system.unit.unwrap_or(Unit::Metre);
    let (zone_name, (method, parameters)) = match &system.space {
        Space::Degrees(frame) => return Some(geographic(*frame, &epoch)),
        Space::Auto(..) => return None,
        Space::Zone(zone) => (zone.name.as_str(), method(zone.plain_projection()?, unit)),
        Space::EqualArea(system) => {
            (system.name.unwrap_or("Albers"), ("Albers", albers(system.parameters, unit)))
        }
        Space::WebMercator(_) => {
            let names = [
                "False_Easting",
                "False_Northing",
                "Central_Meridian",
                "Standard_Parallel_1",
                "Auxiliary_Sphere_Type",
            ];
            ("Web_Mercator", ("Mercator_Auxiliary_Sphere", names.map(|name| (name, 0.0)).to_vec()))
        }
    };
    let name = system.code().map_or(zone_name, |code| code.esri_name);
    let base = geographic(system.frame(), "");
    let parameters = parameter_nodes(&parameters);
    let unit = length_unit(unit);
    Some(format!("PROJCS[\"{name}{epoch}\",{base},PROJECTION[\"{method}\"],{parameters},UNIT[{unit}]]"))
}
