//! A system's heights in WKT, read from any dialect and written in Esri's.

use super::parameters;
use super::syntax::Node;
use crate::registry::heights::{self, Heights};
use crate::{HeightReference, HeightSystem, letters};

/// GDAL's code for a vertical datum that is the ellipsoid.
const ELLIPSOIDAL_DATUM: &str = "2002";

fn parameter(system: &Node<'_>, name: &str) -> Option<f64> {
    let is_that = |node: &&Node<'_>| node.is(&["PARAMETER"]) && node.name().eq_ignore_ascii_case(name);
    system.children.iter().find(is_that)?.number(1).ok()
}

fn reference(system: &Node<'_>) -> Option<HeightReference> {
    let datum = system.child(&["VDATUM", "VERT_DATUM", "VERTICALDATUM", "VRF"]);
    // Esri names a horizontal datum for heights above its ellipsoid.
    let is_ellipsoidal = system.child(&["DATUM"]).is_some()
        || datum.is_some_and(|datum| {
            datum.values.get(1) == Some(&ELLIPSOIDAL_DATUM)
                || letters(datum.name()).collect::<String>().contains("ellipsoid")
        });
    if is_ellipsoidal {
        return Some(HeightReference::Ellipsoid);
    }
    let datum_name = datum.map_or("", Node::name);
    let named = heights::datum_named_in(datum_name).or_else(|| heights::datum_named_in(system.name()));
    // A list of several models says which could be used, not which was.
    let listed: Vec<&Node<'_>> = system.children.iter().filter(|node| node.is(&["GEOIDMODEL"])).collect();
    let only_model = if let [model] = listed[..] { model.name() } else { "" };
    let model = [system.name(), datum_name, only_model].into_iter().find_map(heights::geoid_named_in);
    model.filter(|_| named != Some(HeightReference::Ngvd29)).or(named)
}

/// The heights of a vertical system's node.
pub fn read(system: &Node<'_>) -> Heights {
    let unit = parameters::unit(system).ok();
    let points_down = |axis: &Node<'_>| axis.values.iter().any(|way| way.eq_ignore_ascii_case("down"));
    let is_depth =
        parameter(system, "Direction") == Some(-1.0) || system.child(&["AXIS"]).is_some_and(points_down);
    let is_shifted = parameter(system, "Vertical_Shift").is_some_and(|shift| shift != 0.0);
    match reference(system).zip(unit).filter(|_| !is_shifted) {
        Some((reference, unit)) => Heights::Known(HeightSystem { reference, unit, is_depth }),
        None => Heights::Unknown { name: system.name().to_owned(), unit },
    }
}

/// The ellipsoid heights of a horizontal system that has a third axis.
pub fn third_axis(system: &Node<'_>) -> Option<Heights> {
    let axis = system.children.iter().filter(|node| node.is(&["AXIS"])).nth(2);
    let unit = match (axis, system.child(&["LINUNIT"])) {
        (Some(axis), _) => parameters::unit(axis).or_else(|_| parameters::unit(system)).ok(),
        (None, Some(unit)) => parameters::length_unit(unit).ok(),
        (None, None) => return None,
    };
    Some(match unit {
        Some(unit) => Heights::Known(HeightSystem::new(HeightReference::Ellipsoid, unit)),
        None => Heights::Unknown { name: "ellipsoidal height".to_owned(), unit },
    })
}

/// Esri's VERTCS. `horizontal_datum` is the system's DATUM node. `is_navd88_region` says that a geoid model
/// there gives NAVD88, which other programs know.
pub fn write(system: HeightSystem, horizontal_datum: &str, unit: &str, is_navd88_region: bool) -> String {
    let HeightSystem { reference, is_depth, .. } = system;
    let kind = if is_depth { "depth" } else { "height" };
    let (name, datum) = if reference == HeightReference::Ellipsoid {
        (format!("ellipsoidal_{kind}"), horizontal_datum.to_owned())
    } else if reference.is_ngs_geoid() && is_navd88_region {
        let datum = heights::esri_datum_name(HeightReference::Navd88).unwrap_or_default();
        (format!("NAVD88_{kind}_{reference}"), format!("VDATUM[\"{datum}\"]"))
    } else {
        let registered = heights::registered(system).map(|(_, name)| name.replace(' ', "_"));
        let datum = heights::esri_datum_name(reference).unwrap_or(reference.name());
        (registered.unwrap_or_else(|| format!("{reference}_{kind}")), format!("VDATUM[\"{datum}\"]"))
    };
    let direction = if is_depth { -1.0 } else { 1.0 };
    format!(
        "VERTCS[\"{name}\",{datum},PARAMETER[\"Vertical_Shift\",0.0],PARAMETER[\"Direction\",{direction:?}],UNIT[{unit}]]"
    )
}

/// The name and the node of OGC's `VERT_CS`.
pub fn write_ogc(heights: &Heights, unit: &str, is_navd88_region: bool) -> (String, String) {
    const GEOIDAL_DATUM: &str = "2005";
    let (name, datum, kind, code) = match heights {
        Heights::Unknown { name, .. } => (name.replace('"', "'"), "unknown".to_owned(), GEOIDAL_DATUM, None),
        Heights::Known(HeightSystem { reference: HeightReference::Ellipsoid, .. }) => {
            ("ellipsoidal height".to_owned(), "Ellipsoid".to_owned(), ELLIPSOIDAL_DATUM, None)
        }
        Heights::Known(system) => {
            // USGS's lidar specification names the geoid model after the vertical system.
            let model = Some(system.reference).filter(|model| model.is_ngs_geoid() && is_navd88_region);
            let reference = if model.is_some() { HeightReference::Navd88 } else { system.reference };
            let registered = heights::registered(HeightSystem { reference, ..*system });
            let name = registered.map_or_else(|| format!("{reference} height"), |(_, name)| name.to_owned());
            let suffix = model.map(|model| format!(" - {model}")).unwrap_or_default();
            let datum = heights::esri_datum_name(reference).unwrap_or(reference.name()).replace('_', " ");
            (name + &suffix, datum, GEOIDAL_DATUM, registered.map(|(code, _)| code))
        }
    };
    let axis =
        if heights.known().is_some_and(|system| system.is_depth) { "\"Depth\",DOWN" } else { "\"Up\",UP" };
    let authority = code.map(|code| format!(",AUTHORITY[\"EPSG\",\"{code}\"]")).unwrap_or_default();
    let node =
        format!("VERT_CS[\"{name}\",VERT_DATUM[\"{datum}\",{kind}],UNIT[{unit}],AXIS[{axis}]{authority}]");
    (name, node)
}
