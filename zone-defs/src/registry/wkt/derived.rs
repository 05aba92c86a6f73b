//! A site's own grid as WKT 2's `DERIVEDPROJCRS`: a projected system, and an affine transformation of it.

use super::syntax::Node;
use super::{datums, parameters};
use crate::definition::projection::{Projection, Shape};
use crate::definition::{Definition, DefinitionError, Ground};
use crate::registry::crs::{Caveat, Crs};
use crate::registry::{codes, matching};
use crate::{Area, Unit, letters};

type Result<T> = std::result::Result<T, DefinitionError>;

const DEGREE: &str = "ANGLEUNIT[\"degree\",0.0174532925199433]";
const UNITY: &str = "SCALEUNIT[\"unity\",1]";

/// The unit of a base system, which PROJ takes from its code, or else from its false origin.
pub fn base_unit(base: &Node<'_>) -> Result<Unit> {
    if let Ok(unit) = parameters::unit(base) {
        return Ok(unit);
    }
    let of_parameter = base
        .required(&["CONVERSION"])?
        .children
        .iter()
        .find_map(|parameter| parameter.child(&["LENGTHUNIT"]));
    of_parameter.map_or(Ok(Unit::Metre), parameters::length_unit)
}

/// Reads a derived system. `projected` reads its base, and `area` is its area of use, if it gives one.
pub fn read(root: &Node<'_>, projected: fn(&Node<'_>) -> Result<Crs>, area: Option<Area>) -> Result<Crs> {
    let base_node = root.required(&["BASEPROJCRS"])?;
    let base = projected(base_node)?;
    let zone = base
        .definition()
        .ok_or_else(|| base_node.error("is not conformal", "derive the site from a zone"))?;
    let conversion = root.required(&["DERIVINGCONVERSION"])?;
    let method = conversion.required(&["METHOD"])?;
    if !letters(method.name()).collect::<String>().starts_with("affineparametric") {
        return Err(method.error("is not known here", "give the site as an affine parametric transformation"));
    }
    parameters::require_east_and_north(root)?;
    let first_axis = root.required(&["AXIS"])?;
    if first_axis.values.iter().any(|way| way.eq_ignore_ascii_case("north")) {
        return Err(first_axis.error("comes first", "give the site with its easting first"));
    }
    let unit = parameters::unit(root)?;
    let base_unit = base.unit.unwrap_or(Unit::Metre);
    if unit != base_unit {
        let remedy = "programs differ on what the parameters then mean, so give both in one unit";
        return Err(root.error(&format!("is in {unit}, and its base in {base_unit}"), remedy));
    }
    let parameter = |name: &str| {
        let found = conversion
            .children
            .iter()
            .find(|node| node.is(&["PARAMETER"]) && node.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| method.error(&format!("has no {name}"), "add the PARAMETER"))
    };
    let length = |name: &str| {
        let node = parameter(name)?;
        if node.child(&["LENGTHUNIT"]).map_or(Ok(unit), parameters::length_unit)? != unit {
            return Err(node.error(
                "is not in the system's unit",
                "programs differ on what it then means, so convert it",
            ));
        }
        Ok(unit.convert(node.number(1)?, Unit::Metre))
    };
    let [a1, a2, b1, b2] = ["A1", "A2", "B1", "B2"].map(|name| parameter(name)?.number(1));
    let [a1, a2, b1, b2] = [a1?, a2?, b1?, b2?];
    let scale = libm::hypot(a1, a2);
    let offset = [length("B0")?, length("A0")?];
    // A difference of this much moves a point by a micrometre, a thousand kilometres from the base's origin.
    if (a1 - b2).abs().max((a2 + b1).abs()) > 1e-12 {
        let remedy = "only a rotation and one scale are read, with A1 equal to B2, and A2 to minus B1";
        return Err(method.error("stretches or mirrors the grid", remedy));
    }
    if !(0.1..=10.0).contains(&scale) || offset.iter().any(|metres| metres.abs() > 1e9) {
        return Err(method.error("is out of range", "give a scale from 0.1 to 10"));
    }
    let rotation = libm::atan2(a2, a1).to_degrees();
    let site = Definition {
        unit: Some(unit),
        ground: Some(Ground { combined_factor: 1.0 / scale, rotation, origin: [0.0; 2], offset }),
        area_location: root.location(),
        // Other programs have only the exact projection, so that is the one that the parameters are for.
        ..Definition::new(
            &matching::zone_name(root.name()),
            zone.frame,
            zone.projection,
            area.unwrap_or(zone.area),
        )
    };
    let mut crs = Crs::zone(site, Some(unit));
    crs.caveats.extend(base.caveats.iter().filter(|caveat| matches!(caveat, Caveat::Warning(_))).cloned());
    Ok(crs)
}

/// EPSG's name and code of a projection's method, and each of its parameters' name, code, value and unit.
fn conversion(projection: Projection, unit: Unit, length_unit: &str) -> Option<String> {
    let Projection { shape, origin_latitude: lat, origin_longitude: lon, false_origin, .. } = projection;
    let scale = projection.scale * projection.ellipsoid_scale;
    let [y, x] = false_origin.map(|metres| Unit::Metre.convert(metres, unit));
    let false_origin = [("False easting", 8806, x, length_unit), ("False northing", 8807, y, length_unit)];
    let natural_origin = [
        ("Latitude of natural origin", 8801, lat, DEGREE),
        ("Longitude of natural origin", 8802, lon, DEGREE),
        ("Scale factor at natural origin", 8805, scale, UNITY),
    ];
    let (method, code, values) = match shape {
        Shape::Guam => return None,
        Shape::TransverseMercator => {
            ("Transverse Mercator", 9807, [&natural_origin[..], &false_origin].concat())
        }
        Shape::Lambert { parallels } if parallels.iter().all(|parallel| (parallel - lat).abs() == 0.0) => {
            ("Lambert Conic Conformal (1SP)", 9801, [&natural_origin[..], &false_origin].concat())
        }
        Shape::Lambert { parallels: [first, second] } => {
            let mut values = vec![
                ("Latitude of false origin", 8821, lat, DEGREE),
                ("Longitude of false origin", 8822, lon, DEGREE),
                ("Latitude of 1st standard parallel", 8823, first, DEGREE),
                ("Latitude of 2nd standard parallel", 8824, second, DEGREE),
                ("Easting at false origin", 8826, x, length_unit),
                ("Northing at false origin", 8827, y, length_unit),
            ];
            if (scale - 1.0).abs() == 0.0 {
                ("Lambert Conic Conformal (2SP)", 9802, values)
            } else {
                values.push(("Ellipsoid scaling factor", 1038, scale, UNITY));
                ("Lambert Conic Conformal (2SP Michigan)", 1051, values)
            }
        }
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => {
            let line = [
                ("Latitude of projection centre", 8811, lat, DEGREE),
                ("Longitude of projection centre", 8812, lon, DEGREE),
                ("Azimuth of initial line", 8813, azimuth, DEGREE),
                ("Angle from Rectified to Skew Grid", 8814, rectification, DEGREE),
                ("Scale factor on initial line", 8815, scale, UNITY),
            ];
            let centre = [
                ("Easting at projection centre", 8816, x, length_unit),
                ("Northing at projection centre", 8817, y, length_unit),
            ];
            if from_centre {
                ("Hotine Oblique Mercator (variant B)", 9815, [&line[..], &centre].concat())
            } else {
                ("Hotine Oblique Mercator (variant A)", 9812, [&line[..], &false_origin].concat())
            }
        }
    };
    Some(method_nodes(method, code, &values))
}

fn method_nodes(method: &str, code: u16, values: &[(&str, u16, f64, &str)]) -> String {
    let parameters = values.iter().map(|(name, code, value, unit)| {
        format!("PARAMETER[\"{name}\",{value:?},{unit},ID[\"EPSG\",{code}]]")
    });
    format!("METHOD[\"{method}\",ID[\"EPSG\",{code}]],{}", parameters.collect::<Vec<_>>().join(","))
}

/// The WKT of a site whose grid is rotated. Nothing for any other system.
pub fn write(system: &Crs) -> Option<String> {
    let zone = system.definition()?;
    let ground = zone.ground.filter(Ground::is_rotated)?;
    let unit = system.unit.unwrap_or(Unit::Metre);
    let length_unit = match unit {
        Unit::Metre => "LENGTHUNIT[\"metre\",1]",
        Unit::UsSurveyFoot => "LENGTHUNIT[\"US survey foot\",0.304800609601219]",
        Unit::InternationalFoot => "LENGTHUNIT[\"foot\",0.3048]",
    };
    let frame = zone.frame;
    let code = codes::of_system(frame, "", None);
    let id =
        code.and_then(|code| code.code.strip_prefix("EPSG:")).map(|number| format!(",ID[\"EPSG\",{number}]"));
    let geographic = format!(
        "BASEGEOGCRS[\"{}\",DATUM[\"{}\",ELLIPSOID[{}]],PRIMEM[\"Greenwich\",0,{DEGREE}]{}]",
        code.map_or(frame.to_string(), |code| code.name.to_owned()),
        datums::ogc_name(frame),
        datums::ogc_ellipsoid(frame),
        id.unwrap_or_default()
    );
    let [b0, a0] = ground.apply([0.0; 2]).map(|metres| Unit::Metre.convert(metres, unit));
    let (sine, cosine) = libm::sincos(ground.rotation.to_radians());
    let [sine, cosine] = [sine, cosine].map(|ratio| ratio * ground.scale());
    let affine = [
        ("A0", 8623, a0, length_unit),
        ("A1", 8624, cosine, UNITY),
        ("A2", 8625, sine, UNITY),
        ("B0", 8639, b0, length_unit),
        ("B1", 8640, -sine, UNITY),
        ("B2", 8641, cosine, UNITY),
    ];
    let name = &zone.name;
    let epoch = system.epoch.map(|epoch| format!("@{epoch}")).unwrap_or_default();
    let Area { south, north, west, east, .. } = zone.area;
    let [west, east] = [west, east].map(crate::wrap_degrees);
    Some(format!(
        "DERIVEDPROJCRS[\"{name}{epoch}\",BASEPROJCRS[\"Base of {name}\",{geographic},CONVERSION[\"Base of {name}\",{}]],\
         DERIVINGCONVERSION[\"Calibration of {name}\",{}],CS[Cartesian,2],\
         AXIS[\"(E)\",east,ORDER[1],{length_unit}],AXIS[\"(N)\",north,ORDER[2],{length_unit}],\
         USAGE[SCOPE[\"Site coordinates\"],BBOX[{south},{west},{north},{east}]]]",
        conversion(zone.projection, unit, length_unit)?,
        method_nodes("Affine parametric transformation", 9624, &affine)
    ))
}
