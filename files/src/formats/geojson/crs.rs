//! Which system a GeoJSON file is in. The format means WGS 84, and its older form could name another.

use serde_json::Value;
use stateplane::Datum;
use stateplane::runtime::System;

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option_value, wording};
use crate::engine::job::Job;
use crate::engine::stages::check_agreement;

fn is_web_ready(system: &System) -> bool {
    system.is_geographic() && system.datum() == Datum::Nad83
}

/// Refuses what the format cannot say, and degrees that a web map would draw in the wrong place.
pub fn check_target(job: &Job, reporter: &mut Reporter<'_>) -> Outcome {
    let (to, datum) = (job.to(), job.to().datum());
    if to.is_geographic() && datum.is_old() && !job.options.allow_old_datum {
        return RefusalKind::Format.refuse(wording![format!("GeoJSON means WGS 84, and a web map would draw {datum} degrees tens or hundreds of metres out; convert "), option_value("to", "wgs84"), ", or add ", option_value("allow-old-datum", "true")]);
    }
    if !is_web_ready(to) {
        reporter.notice(format!(
            "the GeoJSON is in {to}, not WGS 84; a GIS reads its `crs` member, but a web map does not"
        ));
    }
    Ok(())
}

/// The member `crs` for the output, unless it needs none. A system without a code is named by its WKT.
pub fn member(to: &System) -> Option<String> {
    if is_web_ready(to) && to.realisation().is_none() {
        return None;
    }
    let urn = to
        .code()
        .and_then(|code| code.split_once(':'))
        .map(|(authority, code)| format!("urn:ogc:def:crs:{authority}::{code}"));
    Some(urn.or_else(|| to.to_wkt()).map_or("\"crs\":null".to_owned(), |name| {
        format!("\"crs\":{{\"type\":\"name\",\"properties\":{{\"name\":{}}}}}", Value::from(name))
    }))
}

/// The system that a member `crs` names, unless it is null, and the name as a message gives it.
pub fn system(crs: &[u8]) -> Outcome<Option<(System, String)>> {
    let member: Value = serde_json::from_slice(crs).unwrap_or(Value::Bool(false));
    if member.is_null() {
        return Ok(None);
    }
    let properties = &member["properties"];
    let places = [
        &member,
        &properties["name"],
        &properties["code"],
        &properties["urn"],
        &properties["href"],
        &member["name"],
        &properties["wkid"],
    ];
    let name = places
        .iter()
        .find_map(|value| value.as_str().map(str::to_owned).or(value.as_u64().map(|code| code.to_string())));
    let name = name.unwrap_or_else(|| String::from_utf8_lossy(crs).into_owned());
    // A link ends in its code, or in that and a format: `/ref/epsg/2272/proj4/`.
    let lower = name.to_ascii_lowercase();
    let linked = lower
        .split_once("/epsg/")
        .and_then(|(_, rest)| rest.split('/').find(|part| part.len() > 3 && part.parse::<u32>().is_ok()));
    let known = match name.parse::<u32>().is_ok().then_some(name.as_str()).or(linked) {
        Some(code) => format!("EPSG:{code}"),
        None => [("crs84", "wgs84"), ("crs83", "nad83"), ("crs27", "nad27")]
            .iter()
            .find(|(ending, _)| lower.replace(':', "").ends_with(ending))
            .map_or(name.clone(), |(_, known)| (*known).to_owned()),
    };
    let system = System::from_name(&known).map_err(|why| {
        RefusalKind::Contradiction.because(format!(
            "the file's `crs`, {}, is not understood, so it cannot be checked ({why}); correct or remove it",
            quoted(&name)
        ))
    })?;
    Ok(Some((system, quoted(&name))))
}

/// Stops when the input says that it is in another system than it is being read in.
pub fn check_source(crs: &[u8], job: &Job) -> Outcome {
    match if job.is_identifying { None } else { system(crs)? } {
        Some((stated, name)) => check_agreement(job.from(), &stated, &format!("the file's `crs`, {name},")),
        None => Ok(()),
    }
}
