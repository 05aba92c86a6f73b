//! Which system a GeoJSON file is in. The format means WGS 84, and its older form could name another.

use serde_json::Value;
use stateplane::Datum;
use stateplane::runtime::System;

use crate::status::{Outcome, notice, quoted};
use crate::systems::Route;

fn is_web_ready(system: &System) -> bool {
    system.zone().is_none() && system.datum() == Datum::Nad83
}

/// Refuses degrees that a web map would draw in the wrong place.
pub fn check_target(route: &Route, allows_old_datum: bool) -> Outcome {
    let (to, datum) = (&route.to, route.to.datum());
    let is_old = datum != Datum::Nad83 && datum.epsg().is_some();
    if to.zone().is_none() && is_old && !allows_old_datum {
        return Err(format!(
            "GeoJSON means WGS 84, and a web map would draw {datum} degrees tens or hundreds of metres out; \
             convert --to wgs84, or add --allow-old-datum"
        )
        .into());
    }
    if !is_web_ready(to) {
        notice(format_args!(
            "the GeoJSON is in {to}, not WGS 84; a GIS reads its `crs` member, but a web map does not"
        ));
    }
    Ok(())
}

/// The member `crs` for the output, unless it needs none.
pub fn member(to: &System) -> Option<String> {
    let code = to.zone().map_or(to.datum().epsg(), |zone| {
        zone.epsg_codes().find(|(_, unit)| Some(*unit) == to.unit()).map(|(code, _)| code)
    });
    let named = |code| {
        format!("\"crs\":{{\"type\":\"name\",\"properties\":{{\"name\":\"urn:ogc:def:crs:EPSG::{code}\"}}}}")
    };
    (!is_web_ready(to)).then(|| code.map_or("\"crs\":null".to_owned(), named))
}

/// Stops when the input says that it is in another system than `--from` does.
pub fn check_source(crs: &str, from: &System) -> Result<(), String> {
    let crs: Value = serde_json::from_str(crs).unwrap_or_default();
    let name = crs["properties"]["name"].as_str().unwrap_or_default();
    let code = name.rsplit([':', '/']).next().unwrap_or_default();
    let declared = match code {
        "CRS84" => "wgs84".parse::<System>(),
        _ => format!("EPSG:{code}").parse(),
    };
    match declared {
        Ok(declared)
            if (declared.zone(), declared.unit(), declared.datum())
                != (from.zone(), from.unit(), from.datum()) =>
        {
            Err(format!(
                "the file's `crs` is {}, which is {declared}, but --from is {from}; correct --from, or remove the `crs`",
                quoted(name)
            ))
        }
        _ => Ok(()),
    }
}
