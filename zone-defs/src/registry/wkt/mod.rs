//! Systems in well-known text: WKT 1 in Esri's and GDAL's dialects, and WKT 2.
//!
//! A system is what its parameters and its unit say. Its name only chooses between zones that have the same.

mod datums;
mod matching;
mod parameters;
mod syntax;
mod write;

pub use syntax::is_wkt;
pub use write::write;

use self::syntax::Node;
use super::crs::{Caveat, Crs, Space};
use crate::definition::DefinitionError;
use crate::definition::source::Source;
use crate::{Frame, Unit};

type Result<T> = std::result::Result<T, DefinitionError>;

const GEOGRAPHIC: [&str; 7] =
    ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PROJECTED: [&str; 3] = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
const VERTICAL: [&str; 4] = ["VERTCS", "VERT_CS", "VERTCRS", "VERTICALCRS"];
const WRAPPERS: [&str; 4] = ["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];

/// The system that a text defines. `file` names it in errors.
pub fn read(text: &str, file: &str) -> Result<Crs> {
    let nodes = syntax::parse(Source { text: text.trim_start_matches('\u{feff}'), file })?;
    let (mut root, mut vertical) = (&nodes[0], nodes.iter().find(|node| node.is(&VERTICAL)));
    while let Some(inner) = root.children.first().filter(|_| root.is(&WRAPPERS)) {
        (root, vertical) = (inner, vertical.or(root.child(&VERTICAL)));
    }
    let mut crs = if root.is(&PROJECTED) {
        projected(root)?
    } else if root.is(&GEOGRAPHIC) && root.child(&["CS"]).is_none_or(|axes| axes.name() != "Cartesian") {
        parameters::require_degrees(root)?;
        let (frame, _, caveat) = datums::read(root)?;
        Crs { caveats: caveat.into_iter().collect(), ..Crs::new(Space::Degrees(frame), None) }
    } else {
        return Err(
            root.error("is not a system of latitude and longitude, or a projected one", "give one of those")
        );
    };
    if let Some(heights) = vertical.or(root.child(&VERTICAL)) {
        crs.height_unit = parameters::unit(heights).ok();
        let notice =
            format!("only the horizontal part of the system is used, not its heights, {}", heights.name());
        crs.caveats.push(Caveat::Notice(notice));
    }
    Ok(crs)
}

fn projected(root: &Node<'_>) -> Result<Crs> {
    let base = root.required(&GEOGRAPHIC)?;
    let unit = parameters::unit(root)?;
    if parameters::is_web_mercator(root, unit) {
        return Ok(Crs::new(Space::WebMercator, Some(Unit::Metre)));
    }
    let mut projection = parameters::projection(root, unit)?;
    parameters::require_degrees(base)?;
    let (frame, enlargement, caveat): (Frame, _, _) = datums::read(base)?;
    projection.ellipsoid_scale *= enlargement;
    let mut crs = matching::system(root, frame, projection, unit)?;
    crs.caveats.extend(caveat);
    Ok(crs)
}
