//! Writing a system as a `.prj` file has it: WKT 1 in Esri's dialect, which GDAL and PROJ read too.

use super::datums;
use crate::definition::Definition;
use crate::definition::projection::{Projection, Shape};
use crate::registry::codes;
use crate::registry::crs::{Crs, Space};
use crate::{Ellipsoid, Frame, Unit};

type Parameters = Vec<(&'static str, f64)>;

fn geographic(frame: Frame) -> String {
    let ellipsoid = match frame.ellipsoid() {
        Ellipsoid::CLARKE_1866 => "\"Clarke_1866\",6378206.4,294.9786982138982",
        Ellipsoid::WGS_84 => "\"WGS_1984\",6378137.0,298.257223563",
        _ => "\"GRS_1980\",6378137.0,298.257222101",
    };
    let datum = datums::esri_name(frame);
    let name = codes::of_system(frame, "", None).map_or(frame.to_string(), |code| code.esri_name.to_owned());
    format!(
        "GEOGCS[\"{name}\",DATUM[\"{datum}\",SPHEROID[{ellipsoid}]],PRIMEM[\"Greenwich\",0.0],\
         UNIT[\"Degree\",0.0174532925199433]]"
    )
}

/// Ground coordinates are the same projection at another scale, from another false origin.
fn method(zone: &Definition, unit: Unit) -> (&'static str, Parameters) {
    let Projection { shape, origin_latitude, origin_longitude, scale, ellipsoid_scale, false_origin } =
        zone.projection;
    let (factor, shift) = zone.ground.map_or((1.0, [0.0; 2]), |ground| ground.as_linear());
    let [northing, easting] =
        [0, 1].map(|axis| Unit::Metre.convert(false_origin[axis] * factor + shift[axis], unit));
    let (latitude, meridian) =
        (("Latitude_Of_Origin", origin_latitude), ("Central_Meridian", origin_longitude));
    let scale = ("Scale_Factor", scale * ellipsoid_scale * factor);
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

/// The system's WKT, unless it has a zone for each point.
pub fn write(system: &Crs) -> Option<String> {
    let unit = system.unit.unwrap_or(Unit::Metre);
    let (zone_name, (method, parameters)) = match &system.space {
        Space::Degrees(frame) => return Some(geographic(*frame)),
        Space::Auto(..) => return None,
        Space::Zone(zone) => (zone.name.as_str(), method(zone, unit)),
        Space::WebMercator => {
            let names = [
                "False_Easting",
                "False_Northing",
                "Central_Meridian",
                "Standard_Parallel_1",
                "Auxiliary_Sphere_Type",
            ];
            ("", ("Mercator_Auxiliary_Sphere", names.map(|name| (name, 0.0)).to_vec()))
        }
    };
    let name = system.code().map_or(zone_name, |code| code.esri_name);
    let parameters: Vec<String> =
        parameters.iter().map(|(name, value)| format!("PARAMETER[\"{name}\",{value:?}]")).collect();
    let unit = match unit {
        Unit::Metre => "\"Meter\",1.0",
        Unit::UsSurveyFoot => "\"Foot_US\",0.3048006096012192",
        Unit::InternationalFoot => "\"Foot\",0.3048",
    };
    let (base, parameters) = (geographic(system.frame()), parameters.join(","));
    Some(format!("PROJCS[\"{name}\",{base},PROJECTION[\"{method}\"],{parameters},UNIT[{unit}]]"))
}
