//! Which system a GeoJSON file is in. The format means WGS 84, and its older form could name another.

use serde_json::Value;
use stateplane::Datum;
use stateplane::runtime::System;

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};
use crate::engine::job::Job;
use crate::engine::statements::{Authority, Claim, Statement, check_agreement};

fn is_web_ready(system: &System) -> bool {
    system.is_geographic() && system.datum() == Datum::Nad83
}

/// Refuses what the format cannot say, and degrees that a web map would draw in the wrong place.
pub fn check_target(job: &Job, reporter: &mut Reporter<'_>) -> Outcome {
    let to = job.to();
    let datum = job.to().datum();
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
pub fn member(job: &Job) -> Option<String> {
    if matches!(job.to().to_string().as_str(), "wgs84" | "nad83") {
        return None;
    }
    let to = job.output_system();
    let urn = to.full_code().and_then(|code| {
        let (authority, numbers) = code.split_once(':')?;
        Some(match numbers.split_once('+') {
            Some((horizontal, vertical)) => {
                format!("urn:ogc:def:crs,crs:{authority}::{horizontal},crs:EPSG::{vertical}")
            }
            None => format!("urn:ogc:def:crs:{authority}::{numbers}"),
        })
    });
    Some(urn.or_else(|| to.to_wkt()).map_or("\"crs\":null".to_owned(), |name| {
        format!("\"crs\":{{\"type\":\"name\",\"properties\":{{\"name\":{}}}}}", Value::from(name))
    }))
}

/// What a member `crs` says, unless it is null.
pub fn statement(crs: &[u8]) -> Option<Statement> {
    let member: Value = serde_json::from_slice(crs).unwrap_or(Value::Bool(false));
    if member.is_null() {
        return None;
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
    Some(Statement::of_system(
        format!("the file's `crs`, {},", quoted(&name)),
        System::from_name(&known),
        Authority::Binding,
    ))
}

/// The member `crs` among the last of a file's top-level object, given the end of the file.
pub fn at_end(tail: &[u8]) -> Option<Vec<u8>> {
    let starts = memchr::memmem::rfind_iter(tail, b"\"crs\"").take(4);
    let mut objects =
        starts.filter_map(|at| serde_json::from_slice::<Value>(&[b"{", &tail[at..]].concat()).ok());
    objects.next().map(|object| object["crs"].to_string().into_bytes())
}

/// Stops when the input says that it is in another system than it is being read in.
pub fn check_source(crs: &[u8], job: &Job) -> Outcome {
    match statement(crs).filter(|_| !job.is_identifying) {
        Some(Statement { place, claim: Ok(Claim::System(stated)), .. }) => {
            check_agreement(job.from(), &stated, &place)
        }
        Some(Statement { place, claim: Err(why), .. }) if job.options.from.is_none() => {
            RefusalKind::Contradiction.refuse(wording![
                format!("{place} is not understood ({}); correct it, or name the system with ", why.reason),
                option("from")
            ])
        }
        _ => Ok(()),
    }
}
