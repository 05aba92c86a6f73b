//! Systems in well-known text: WKT 1 in Esri's and GDAL's dialects, and WKT 2.
//!
//! A system is what its parameters and its unit say. Its name only chooses between zones that have the same.

mod datums;
mod derived;
mod parameters;
mod syntax;
mod vertical;
mod write;
mod write_ogc;

pub use syntax::is_wkt;
pub use write::write;
pub use write_ogc::write_compound;

use self::syntax::Node;
use super::crs::{Crs, Space};
use super::equal_area::EqualArea;
use super::matching::{self, Label};
use super::{codes, epoch};
use crate::definition::DefinitionError;
use crate::definition::source::Source;
use crate::{Area, Frame, GlobalFrame, Unit};

type Result<T> = std::result::Result<T, DefinitionError>;

const GEOGRAPHIC: [&str; 7] =
    ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const VERTICAL: [&str; 4] = ["VERTCS", "VERT_CS", "VERTCRS", "VERTICALCRS"];
const WRAPPERS: [&str; 5] = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS", "COORDINATEMETADATA"];

/// The vertical system among these nodes, which may be bound to a transformation.
fn find_vertical<'n, 'a>(nodes: &'n [Node<'a>]) -> Option<&'n Node<'a>> {
    nodes.iter().find_map(|node| {
        if node.is(&WRAPPERS) { find_vertical(&node.children) } else { node.is(&VERTICAL).then_some(node) }
    })
}

/// The system that a text defines. `file` names it in errors.
pub fn read(text: &str, file: &str) -> Result<Crs> {
    let nodes = syntax::parse(Source { text: text.trim_start_matches('\u{feff}'), file })?;
    let mut root = &nodes[0];
    while root.is(&WRAPPERS)
        && let Some(inner) = root.children.first()
    {
        root = inner;
    }
    let mut crs = if root.is(&PROJECTED) {
        projected(root)?
    } else if root.is(&["DERIVEDPROJCRS"]) {
        derived::read(root, projected, stated_area(root))?
    } else if root.is(&GEOGRAPHIC) && root.child(&["CS"]).is_none_or(|axes| axes.name() != "Cartesian") {
        parameters::require_degrees(root)?;
        let (frame, _, caveat) = datums::read(root)?;
        Crs { caveats: caveat.into_iter().collect(), ..Crs::new(Space::Degrees(frame), None) }
    } else {
        return Err(
            root.error("is not a system of latitude and longitude, or a projected one", "give one of those")
        );
    };
    let vertical = find_vertical(&nodes).or(root.child(&VERTICAL));
    crs.heights = vertical.map(vertical::read).or_else(|| vertical::third_axis(root));
    crs.caveats.extend(nodes.iter().flat_map(parameters::unit_warnings));
    if crs.frame() == Frame::Wgs84 {
        let datum = root.child(&GEOGRAPHIC).unwrap_or(root).child(&datums::KEYWORDS);
        crs.wgs84_realisation = datum.and_then(|datum| GlobalFrame::wgs84_named_in(datum.name()));
    }
    let epoch_node = nodes[0].child(&["EPOCH", "COORDEPOCH"]);
    match epoch_node.map(Node::name).or(root.name_and_epoch().1) {
        Some(text) => epoch::parse(text).and_then(|epoch| crs.at_epoch(epoch)).map_err(|why| {
            epoch_node.unwrap_or(root).error("has an epoch that cannot be used", &why.to_string())
        }),
        None => Ok(crs),
    }
}

/// WKT 2 may give the area of use.
fn stated_area(system: &Node<'_>) -> Option<Area> {
    let bounds = system.child(&["USAGE"]).unwrap_or(system).child(&["BBOX"])?;
    let [south, west, north, east] = [0, 1, 2, 3].map(|index| bounds.number(index).unwrap_or(f64::NAN));
    let area = Area::new(south, north, west, east);
    (-88.0 < south && south < north && north < 88.0 && west.abs() <= 180.0 && area.east - area.west < 40.0)
        .then_some(area)
}

fn label<'a>(system: &Node<'a>) -> Label<'a> {
    let id =
        system.child(&["AUTHORITY", "ID"]).map(|id| id.values.iter().take(2).copied().collect::<Vec<_>>());
    let by_code = id.and_then(|id| codes::by_code(&id.join(":").to_ascii_uppercase()));
    let claimed = by_code.or_else(|| codes::by_name(system.name()));
    Label { name: system.name(), claimed, area: stated_area(system), location: system.location() }
}

fn projected(root: &Node<'_>) -> Result<Crs> {
    let base = root.required(&GEOGRAPHIC)?;
    // The base of a derived system has no axes, and its unit shows only in its parameters.
    let unit = if root.is(&["BASEPROJCRS"]) { derived::base_unit(root)? } else { parameters::unit(root)? };
    if parameters::is_web_mercator(root, unit) {
        // Some programs give it a sphere's datum, which stands for WGS 84.
        let frame = datums::read(base).map_or(Frame::Wgs84, |(frame, ..)| frame);
        let frame = if matches!(frame, Frame::Global(_) | Frame::Realised(_)) { frame } else { Frame::Wgs84 };
        return Ok(Crs::new(Space::WebMercator(frame), Some(Unit::Metre)));
    }
    let albers = parameters::albers(root, unit)?;
    let conformal = albers.is_none().then(|| parameters::projection(root, unit)).transpose()?;
    parameters::require_degrees(base)?;
    let (frame, enlargement, caveat) = datums::read(base)?;
    let mut crs = match (albers, conformal) {
        (_, Some(mut projection)) => {
            projection.ellipsoid_scale *= enlargement;
            matching::system(&label(root), frame, projection, unit)?
        }
        (Some(albers), _) if enlargement <= 1.0 => {
            let system = EqualArea::new(albers, frame)
                .map_err(|why| root.error(&why.to_string(), "check the standard parallels"))?;
            Crs::new(Space::EqualArea(system), Some(unit))
        }
        _ => return Err(base.error(&format!("is not on the ellipsoid of {frame}"), "correct the ellipsoid")),
    };
    crs.caveats.extend(caveat);
    Ok(crs)
}
