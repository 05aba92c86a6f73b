//! The counties, as answers and as SVG paths.

use std::collections::HashSet;
use std::fmt::Write;
use std::sync::LazyLock;

use serde_json::{Value, json};
use stateplane::counties::{self, County};
use stateplane::runtime::{System, ZoneInfo};

use crate::request::Request;
use crate::systems::{choice, in_usual_unit};

/// The map's units in a degree, as `src/map.ts` has them.
const SCALE: f64 = 200.0;

type Ring = Vec<[i32; 2]>;

/// Rounding thins a line alike from either side, so neighbours still meet.
static OUTLINES: LazyLock<Vec<(County, Vec<Ring>)>> = LazyLock::new(|| {
    let on_map = |[lat, lon]: [f64; 2]| {
        [if lon > 0.0 { lon - 360.0 } else { lon }, -lat].map(|degrees| (degrees * SCALE).round() as i32)
    };
    let thinned = |ring: Vec<[f64; 2]>| {
        let mut ring: Ring = ring.into_iter().map(on_map).collect();
        ring.dedup();
        ring
    };
    counties::outlines().map(|(county, rings)| (county, rings.into_iter().map(thinned).collect())).collect()
});

fn sides(rings: &[Ring]) -> impl Iterator<Item = [[i32; 2]; 2]> {
    rings.iter().flat_map(|ring| ring.windows(2)).map(|ends| [ends[0], ends[1]])
}

fn path(sides: impl Iterator<Item = [[i32; 2]; 2]>) -> String {
    let mut path = String::new();
    let mut pen = None;
    for [start @ [x, y], end] in sides {
        if pen.replace(end) != Some(start) {
            let _ = write!(path, "M{x} {y}l");
        }
        let _ = write!(path, " {} {}", end[0] - x, end[1] - y);
    }
    path
}

/// Each state's counties, and the line around it.
pub fn country() -> Value {
    let states = OUTLINES.chunk_by(|a, b| a.0.state() == b.0.state()).map(|counties| {
        let all = || counties.iter().flat_map(|(_, rings)| sides(rings));
        let known: HashSet<_> = all().collect();
        [path(all()), path(all().filter(|[start, end]| !known.contains(&[*end, *start])))]
    });
    json!(states.collect::<Vec<_>>())
}

/// The counties that a zone serves. A zone that follows no county lines has none.
pub fn zone(system: &System) -> Value {
    let Some((code, year)) = system.zone().and_then(|zone| zone.ngs_code().zip(zone.system_year())) else {
        return "".into();
    };
    if system.zone().is_some_and(|zone| zone.layer().is_some()) {
        return "".into();
    }
    let served =
        OUTLINES.iter().filter(|(county, _)| county.zones(year).iter().any(|zone| zone.ngs_code == code));
    path(served.flat_map(|(_, rings)| sides(rings))).into()
}

pub fn locate(request: &Request) -> Value {
    request.position.and_then(counties::locate).map_or(Value::Null, |place| {
        let zones = [1983, 1927].into_iter().flat_map(|year| place.zones(year));
        let zones =
            zones.filter_map(|zone| zone.to_string().parse().ok()).map(|zone| choice(&in_usual_unit(zone)));
        let of_2022 = place.zones(2022).into_iter().filter_map(|zone| zone.to_string().parse::<ZoneInfo>().ok()).map(|zone| {
let distortion = request.position.and_then(|position| zone.distortion(position, request.height));
json!([choice(&in_usual_unit(zone)), distortion])
});
json!({
"county": place.county().to_string(), "zones": zones.collect::<Value>(), "zones2022": of_2022.collect::<Value>(),
            "isNearLine": place.is_near_line(), "isOffShore": place.is_off_shore(),
        })
    })
}
