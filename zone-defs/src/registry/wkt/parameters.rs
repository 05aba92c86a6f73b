//! A projected system's unit, method and parameters, under the names of each dialect.

use super::syntax::Node;
use crate::definition::DefinitionError;
use crate::definition::projection::{Projection, Shape};
use crate::geodesy::albers::Albers;
use crate::registry::crs::Caveat;
use crate::{Unit, letters, wrap_degrees};

type Result<T> = std::result::Result<T, DefinitionError>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Latitude,
    Longitude,
    FirstParallel,
    SecondParallel,
    Azimuth,
    Rectification,
    Easting,
    Northing,
    Scale,
    EllipsoidScale,
}

/// How each role's names start, the longer first where two start alike.
const ROLES: [(Role, &[&str]); 10] = [
    (Role::FirstParallel, &["standardparallel1", "latitudeof1st"]),
    (Role::SecondParallel, &["standardparallel2", "latitudeof2nd"]),
    (Role::Latitude, &["latitudeof"]),
    (Role::Longitude, &["longitudeof", "centralmeridian"]),
    (Role::Azimuth, &["azimuth"]),
    (Role::Rectification, &["rectifiedgridangle", "anglefromrectified", "xyplanerotation"]),
    (Role::Easting, &["falseeasting", "eastingat"]),
    (Role::Northing, &["falsenorthing", "northingat"]),
    (Role::Scale, &["scalefactor"]),
    (Role::EllipsoidScale, &["ellipsoidscal"]),
];

fn reduced(node: &Node<'_>) -> String {
    letters(node.name()).collect()
}

/// The unit's node, which WKT 2 may put in each axis.
fn unit_node<'n, 'a>(system: &'n Node<'a>, keyword: &str) -> Option<&'n Node<'a>> {
    system.child(&["UNIT", keyword]).or_else(|| system.child(&["AXIS"])?.child(&["UNIT", keyword]))
}

/// The foot that a unit is named as, if its size is given as 1. Some lidar software writes that.
fn foot_of_size_one(node: &Node<'_>) -> Option<Unit> {
    let name = reduced(node);
    let is_foot = ["foot", "feet", "ft"].iter().any(|word| name.contains(word));
    if !is_foot || node.number(1) != Ok(1.0) {
        return None;
    }
    let is_survey_foot = name.contains("us") || name.contains("survey");
    Some(if is_survey_foot { Unit::UsSurveyFoot } else { Unit::InternationalFoot })
}

/// A warning for each unit under this node whose name and size disagree.
pub fn unit_warnings(node: &Node<'_>) -> Vec<Caveat> {
    let mut warnings: Vec<Caveat> = node.children.iter().flat_map(unit_warnings).collect();
    if node.is(&["UNIT", "LENGTHUNIT", "LINUNIT"])
        && let Some(foot) = foot_of_size_one(node)
    {
        let name: String = node.name().chars().take(40).collect();
        warnings.push(Caveat::Warning(format!(
            "the unit `{}` is given a size of 1 m; it is read by its name, as {foot}, so check that",
            name.escape_debug()
        )));
    }
    warnings
}

/// The two feet differ in the seventh place, and some programs write only seven.
pub fn length_unit(node: &Node<'_>) -> Result<Unit> {
    let metres = node.number(1)?;
    let by_size =
        Unit::ALL.iter().copied().find(|unit| (unit.convert(1.0, Unit::Metre) - metres).abs() < 5e-8);
    foot_of_size_one(node).or(by_size).ok_or_else(|| {
        node.error(&format!("is {metres} m"), "use metres, US survey feet or international feet")
    })
}

pub fn unit(system: &Node<'_>) -> Result<Unit> {
    length_unit(
        unit_node(system, "LENGTHUNIT").ok_or_else(|| system.error("has no UNIT", "export it again"))?,
    )
}

/// The degrees in an angle's unit.
fn degrees_in(unit: &Node<'_>) -> Result<f64> {
    let degrees = unit.number(1)?.to_degrees();
    Ok(if (degrees - 1.0).abs() < 1e-6 { 1.0 } else { degrees })
}

pub fn require_east_and_north(system: &Node<'_>) -> Result<()> {
    let is_turned =
        |axis: &&Node<'_>| axis.values.iter().any(|way| ["west", "south"].contains(&&*way.to_lowercase()));
    let turned = system.children.iter().filter(|node| node.is(&["AXIS"])).find(is_turned);
    turned.map_or(Ok(()), |axis| {
        Err(axis.error("runs west or south", "give a system whose axes run east and north"))
    })
}

pub fn require_degrees(system: &Node<'_>) -> Result<()> {
    require_east_and_north(system)?;
    if let Some(unit) = unit_node(system, "ANGLEUNIT")
        && (degrees_in(unit)? - 1.0).abs() > 0.0
    {
        return Err(unit.error("is not the degree", "give the system in degrees"));
    }
    match system.child(&["PRIMEM", "PRIMEMERIDIAN"]) {
        Some(meridian) if meridian.number(1)? != 0.0 => {
            Err(meridian.error("is not Greenwich", "reckon from there"))
        }
        _ => Ok(()),
    }
}

/// The node that holds the method and the parameters, and the method's own.
fn conversion<'n, 'a>(system: &'n Node<'a>) -> Result<(&'n Node<'a>, &'n Node<'a>)> {
    let holder = system.child(&["CONVERSION"]).unwrap_or(system);
    Ok((holder, holder.required(&["PROJECTION", "METHOD"])?))
}

pub fn is_web_mercator(system: &Node<'_>, unit: Unit) -> bool {
    let Ok((holder, method)) = conversion(system) else { return false };
    let is_unmoved = holder.children.iter().filter(|node| node.is(&["PARAMETER"])).all(|parameter| {
        parameter.number(1) == Ok(if reduced(parameter).starts_with("scale") { 1.0 } else { 0.0 })
    });
    // GDAL writes an ordinary Mercator, and the sphere in an extension.
    let is_spherical = |extension: &Node<'_>| extension.values.iter().any(|text| text.contains("+b=6378137"));
    // Older programs write an ordinary Mercator, and say what is meant in the name alone.
    let is_called_so = ["pseudomercator", "webmercator", "popularvisualisation", "google"]
        .iter()
        .any(|name| reduced(system).contains(name));
    let is_named = match reduced(method).as_str() {
        "mercator" | "mercator1sp" | "mercator2sp" => {
            is_called_so || system.child(&["EXTENSION"]).is_some_and(is_spherical)
        }
        name => ["mercatorauxiliarysphere", "popularvisualisationpseudomercator"].contains(&name),
    };
    is_named && is_unmoved && unit == Unit::Metre
}

/// Each parameter's role and its value in degrees or metres. One that is not understood may matter.
fn values(holder: &Node<'_>, unit: Unit) -> Result<Vec<(Role, f64)>> {
    let mut values: Vec<(Role, f64)> = Vec::new();
    for parameter in holder.children.iter().filter(|node| node.is(&["PARAMETER"])) {
        let name = reduced(parameter);
        let value = parameter.number(1)?;
        let role = ROLES.iter().find(|(_, starts)| starts.iter().any(|start| name.starts_with(start)));
        let role =
            role.ok_or_else(|| parameter.error("is not known here", "remove it if it does nothing"))?.0;
        let parameter_unit = parameter.child(&["UNIT", "ANGLEUNIT", "LENGTHUNIT"]);
        let (value, range) = match role {
            Role::Scale | Role::EllipsoidScale => (value, 0.9..=1.1),
            Role::Easting | Role::Northing => {
                (parameter_unit.map_or(Ok(unit), length_unit)?.convert(value, Unit::Metre), -1e8..=1e8)
            }
            _ => {
                let is_latitude = matches!(role, Role::Latitude | Role::FirstParallel | Role::SecondParallel);
                let limit = if is_latitude { 88.0 } else { 360.0 };
                (value * parameter_unit.map_or(Ok(1.0), degrees_in)?, -limit..=limit)
            }
        };
        if !range.contains(&value) {
            let remedy = format!("give a value from {} to {}", range.start(), range.end());
            return Err(parameter.error("is out of range", &remedy));
        }
        if values.iter().any(|(given, _)| *given == role) {
            return Err(parameter.error("is given twice", "remove one"));
        }
        values.push((role, value));
    }
    Ok(values)
}

/// The parameters of an Albers projection, if it is one.
pub fn albers(system: &Node<'_>, unit: Unit) -> Result<Option<Albers>> {
    let (holder, method) = conversion(system)?;
    if !reduced(method).starts_with("albers") {
        return Ok(None);
    }
    require_east_and_north(system)?;
    let values = values(holder, unit)?;
    let get = |role: Role| values.iter().find(|(given, _)| *given == role).map(|(_, value)| *value);
    let need = |role| {
        get(role).ok_or_else(|| method.error("lacks its origin or a standard parallel", "add the PARAMETER"))
    };
    if get(Role::Scale).is_some_and(|scale| (scale - 1.0).abs() > 0.0) {
        return Err(method.error("has a scale factor, which an equal-area projection cannot", "remove it"));
    }
    let first = need(Role::FirstParallel)?;
    let second = need(Role::SecondParallel)?;
    Ok(Some(Albers {
        origin: [need(Role::Latitude)?, wrap_degrees(need(Role::Longitude)?)],
        parallels: [first.min(second), first.max(second)],
        false_origin: [Role::Easting, Role::Northing].map(|role| get(role).unwrap_or(0.0)),
    }))
}

pub fn projection(system: &Node<'_>, unit: Unit) -> Result<Projection> {
    let (holder, method) = conversion(system)?;
    let name = reduced(method);
    let from_centre = match name.trim_start_matches("hotineobliquemercator") {
        "" | "azimuthnaturalorigin" | "varianta" | "rectifiedskeworthomorphicnaturalorigin" => Some(false),
        "azimuthcenter" | "variantb" | "obliquemercator" | "rectifiedskeworthomorphiccenter" => Some(true),
        _ => None,
    };
    let cone = name.strip_prefix("lambertconformalconic").or(name.strip_prefix("lambertconicconformal"));
    let is_cone = cone.is_some_and(|kind| ["", "1sp", "2sp", "2spmichigan"].contains(&kind));
    let is_other = ["transversemercator", "gausskruger", "guamprojection"].contains(&name.as_str());
    if !is_cone && !is_other && from_centre.is_none() || name.is_empty() {
        let remedy = "only Lambert conformal conic, transverse Mercator, oblique Mercator, Albers and Web Mercator are here; \
                    convert the data to one of those, or to degrees, in a GIS";
        return Err(method.error("is not a projection that is compiled here", remedy));
    }
    require_east_and_north(system)?;

    let values = values(holder, unit)?;
    let get = |role: Role| values.iter().find(|(given, _)| *given == role).map(|(_, value)| *value);
    let need = |role, what: &str| {
        get(role).ok_or_else(|| method.error(&format!("has no {what}"), "add the PARAMETER"))
    };
    let origin_latitude = need(Role::Latitude, "latitude of origin")?;
    let shape = if let Some(from_centre) = from_centre {
        let azimuth = wrap_degrees(need(Role::Azimuth, "azimuth")?);
        if azimuth.abs() > 90.0 {
            return Err(
                method.error("has an azimuth that points south", "give the line's northward direction")
            );
        }
        let rectification = get(Role::Rectification).map_or(azimuth, wrap_degrees);
        Shape::ObliqueMercator { azimuth, rectification, from_centre }
    } else if is_cone {
        let first = get(Role::FirstParallel).unwrap_or(origin_latitude);
        let second = get(Role::SecondParallel).unwrap_or(first);
        if first.midpoint(second).abs() < 1.0 {
            return Err(
                method.error("centres the cone within 1° of the equator", "use a Mercator projection there")
            );
        }
        Shape::Lambert { parallels: [first.min(second), first.max(second)] }
    } else if name == "guamprojection" {
        Shape::Guam
    } else {
        Shape::TransverseMercator
    };
    Ok(Projection {
        shape,
        origin_latitude,
        origin_longitude: wrap_degrees(need(Role::Longitude, "central meridian")?),
        scale: get(Role::Scale).unwrap_or(1.0),
        ellipsoid_scale: get(Role::EllipsoidScale).unwrap_or(1.0),
        false_origin: [Role::Northing, Role::Easting].map(|role| get(role).unwrap_or(0.0)),
    })
}
