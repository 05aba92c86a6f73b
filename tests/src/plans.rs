//! The plans of many pairs of systems, in words that a geodesist can review.

use std::fmt::Write;

use stateplane_defs::plan::geography::region::Region::{
    self, Alaska, California, East, Elsewhere, Guam, Hawaii, InteriorWest, NorthernMarianas, Northwest,
    PuertoRico, Samoa, StPaul, VirginIslands,
};
use stateplane_defs::plan::step::{Helmert, Route, Step};
use stateplane_defs::plan::visited::{Mark, Visited};
use stateplane_defs::plan::{Options, Plan};
use stateplane_defs::registry::lookup;

/// The source, the target, and the region of the points.
#[rustfmt::skip]
const PAIRS: &[(&str, &str, Region)] = &[
    ("nad83", "EPSG:2272", East),
    ("EPSG:2272", "EPSG:32129", East),
    ("EPSG:2272", "EPSG:2271", East),
    ("EPSG:2272", "EPSG:6565", East),
    ("EPSG:2272", "wgs84", East),
    ("EPSG:2272", "EPSG:3857", East),
    ("EPSG:2272", "EPSG:5070", East),
    ("wgs84", "EPSG:32618", East),
    ("nad83", "1983:auto:m", East),
    ("nad83-2011", "1927:auto", East),
    ("nad27", "1927:connecticut", East),
    ("nad27", "nad83", East),
    ("nad27", "wgs84", California),
    ("1927:3702", "EPSG:6565", East),
    ("EPSG:6565", "1927:3702", East),
    ("nad83-1986", "nad83-harn", Northwest),
    ("nad83-2011", "nad83-harn", InteriorWest),
    ("nad83-1986", "nad83-cors96", East),
    ("nad27", "nad83", Alaska),
    ("1927:5004", "nad83-2011", Alaska),
    ("nad27", "nad83", StPaul),
    ("st-paul-1952", "nad83-2011", StPaul),
    ("old-hawaiian", "nad83-pa11", Hawaii),
    ("old-hawaiian", "nad83-2011", Hawaii),
    ("nad27", "1927:5101", Hawaii),
    ("puerto-rico-1940", "nad83-2011", PuertoRico),
    ("samoa-1962", "nad83-pa11", Samoa),
    ("guam-1963", "nad83-ma11", Guam),
    ("nad27", "nad83", Elsewhere),
    ("EPSG:6319", "EPSG:6565+6360", East),
    ("EPSG:6565+6360", "EPSG:6319", East),
    ("EPSG:6319", "nad83-2011+navd88:m", Alaska),
    ("EPSG:6319", "nad83-2011+navd88:m", PuertoRico),
    ("EPSG:6319", "nad83-2011+prvd02:m", PuertoRico),
    ("EPSG:6319", "nad83-2011+vivd09:m", VirginIslands),
    ("nad83-pa11+ellipsoid:m", "nad83-pa11+geoid12b:m", Hawaii),
    ("nad83-ma11+ellipsoid:m", "nad83-ma11+nmvd03:m", NorthernMarianas),
    ("nad83-harn+ellipsoid:m", "nad83-2011+ellipsoid:m", East),
    ("nad83-harn+ellipsoid:m", "nad83-harn+navd88:m", East),
    ("nad83-1986+ellipsoid:m", "nad83-2011+navd88:m", East),
    ("EPSG:6319", "nad83-2011+geoid09:m", East),
    ("nad83+geoid12b:m", "nad83+geoid18:m", East),
    ("nad83+navd88:us-ft", "nad83+geoid18:m", East),
    ("1927:3702+ngvd29:us-ft", "EPSG:6565+6360", East),
    ("EPSG:6319", "nad83-2011+ngvd29:m", California),
    ("wgs84+ellipsoid:m", "wgs84+egm96:m", Elsewhere),
    ("wgs84+ellipsoid:m", "EPSG:6565+6360", East),
    ("EPSG:6565+6360", "wgs84+egm96:m", East),
    ("nad83-2011", "EPSG:6565+6360", East),
    ("EPSG:4269+5703", "EPSG:2248+5866", East),
    ("itrf2020", "nad83-2011", East),
    ("itrf2020@2026.5", "nad83-2011", East),
    ("itrf2020@2026.5", "nad83-2011", California),
    ("itrf2020@2026.5", "nad83-2011@2010", California),
    ("itrf2020@2026.5", "nad83-2011@2010", PuertoRico),
    ("itrf2020@2026.5", "nad83-2011", Hawaii),
    ("itrf2020@2026.5", "nad83-pa11", Hawaii),
    ("itrf2020@2026.5+ellipsoid:m", "EPSG:6565+6360", East),
    ("itrf2020@2026.5+ellipsoid:m", "wgs84+egm96:m", East),
    ("itrf2014@2020", "1927:3702", East),
    ("itrf2014@2020", "itrf2020", Elsewhere),
    ("itrf2000@1997", "nad83-cors96", East),
    ("wgs84-g2139", "wgs84", Northwest),
    ("nad83-2011@2017.5", "EPSG:6424", California),
    ("itrf2020@2026.5", "natrf2022@2020", East),
    ("nad83-2011", "natrf2022", East),
    ("nad83-2011@2010", "natrf2022@2020", East),
];

/// Each pair's plan.
pub fn all() -> String {
    let mut text = String::new();
    for (from, to, region) in PAIRS {
        let _ = writeln!(text, "{from} to {to}, in {}", region.name());
        let [from, to] = [from, to].map(|name| {
            let system = lookup::by_name(name).expect("a system");
            lookup::with_unit(system, |unit| unit.to_string()).expect("a unit")
        });
        let lines = match Plan::new(&from, &to, Options::default()) {
            Ok(plan) => describe(&plan, *region, from.heights.is_some() || to.heights.is_some()),
            Err(error) => vec![format!("refused: {error}")],
        };
        for line in lines {
            let _ = writeln!(text, "    {line}");
        }
        text.push('\n');
    }
    text
}

fn parameters(helmert: &Helmert) -> String {
    let [x, y, z, about_x, about_y, about_z, scale] = helmert.motion.parameters.0;
    format!(
        "Helmert parameters: {x:.5}, {y:.5}, {z:.5} m; {about_x:.4}, {about_y:.4}, {about_z:.4} mas; {scale:.4} ppb"
    )
}

fn describe(plan: &Plan, region: Region, has_heights: bool) -> Vec<String> {
    let route: &Route = match plan.route(region) {
        Ok(route) => route,
        Err(error) => return vec![format!("each point is refused: {error}")],
    };
    let mut visited = Visited::default();
    visited.mark(Mark::Converted);
    visited.mark(Mark::In(region));
    if has_heights {
        visited.mark(Mark::WithHeight);
        visited.mark(Mark::WithHeightIn(region));
    }
    let mut lines = Vec::new();
    for (step, number) in plan.describe(visited).iter().zip(1..) {
        let method = step.method.as_ref().map(|method| format!(" by {method}")).unwrap_or_default();
        lines.push(format!("{number}. {} to {}{method}", step.from, step.to));
        lines.extend(step.grids.iter().map(|grid| format!("       {}", grid.name)));
    }
    for step in &route.steps {
        match step {
            Step::Helmert(helmert) => lines.push(parameters(helmert)),
            Step::Heights(Err(error)) => lines.push(format!("each point with a height is refused: {error}")),
            _ => {}
        }
    }
    lines.extend(plan.accuracy(visited).map(|metres| format!("accuracy: {metres:.2} m")));
    for diagnostic in plan.diagnostics(visited) {
        lines.push(format!("{}: {diagnostic}", if diagnostic.is_warning() { "warning" } else { "notice" }));
    }
    lines
}
