//! Finding a system from a few words, and what can be chosen about it.

use serde_json::{Value, json};
use stateplane::runtime::{Method, System, ZoneInfo};
use stateplane::{Datum, HeightReference, HeightSystem, Realisation, Unit};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::Host;
use crate::request::Request;

const SUGGESTED: usize = 40;
/// Those after these are on no chain of NADCON 5.
const REALISATIONS: usize = 11;

/// The frames of GNSS positions, the newest first.
const GLOBAL_FRAMES: [&str; 10] = [
    "itrf2020",
    "itrf2014",
    "itrf2008",
    "itrf2005",
    "itrf2000",
    "wgs84-g2296",
    "wgs84-g2139",
    "wgs84-g1762",
    "wgs84-g1674",
    "wgs84-g1150",
];

/// Text that `request::system` reads back.
fn spelled(system: &System) -> Value {
    json!(system)
}

/// The projection's name, without the datum and the unit.
pub fn projection_name(system: &System) -> String {
    let registered = system.registered_name().and_then(|name| Some(name.split_once(" / ")?.1.to_owned()));
    match system.zone() {
        Some(zone) => zone.title(),
        None if system.is_geographic() => "Latitude, longitude".to_owned(),
        None if system.is_auto() => "Each point’s own zone".to_owned(),
        None if system.to_string().contains("web-mercator") => "Web Mercator".to_owned(),
        None => registered.unwrap_or_else(|| "Albers equal-area".to_owned()),
    }
}

/// A system as one line of a list.
pub fn choice(system: &System) -> Value {
    let name = projection_name(system);
    let ngs_code = system.zone().and_then(ZoneInfo::ngs_code).map(|code| format!("NGS {code}"));
    let facts = [system.unit().map(|unit| unit.to_string()), ngs_code, system.code().map(str::to_owned)];
    let detail = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    json!({ "system": spelled(system), "title": format!("{name} · {}", system.frame_name()), "detail": detail })
}

pub fn in_usual_unit(zone: ZoneInfo) -> System {
    let unit = zone.customary_unit();
    System::grid(zone, unit)
}

#[cfg(feature = "full")]
fn zones(words: &str) -> Outcome<Vec<ZoneInfo>> {
    Ok(ZoneInfo::find(words, true)?.zones)
}

#[cfg(not(feature = "full"))]
fn zones(words: &str) -> Outcome<Vec<ZoneInfo>> {
    Ok(ZoneInfo::search(words)?.into_iter().chain(ZoneInfo::search_others(words)).collect())
}

pub fn suggest(words: &str) -> Outcome<Value> {
    let words = words.trim();
    let is_number = words.parse::<u32>().is_ok();
    let named = System::from_name(&if is_number { format!("EPSG:{words}") } else { words.to_owned() });
    let has_words = |system: &System| {
        let text = format!("{system} {}", choice(system)["title"]).to_lowercase();
        words
            .to_lowercase()
            .split_whitespace()
            .all(|word| text.split([' ', '"', ':']).any(|part| part.starts_with(word)))
    };
    let others = ["nad83", "wgs84", "nad27", "web-mercator"]
        .into_iter()
        .chain(Datum::ALL.iter().map(|datum| datum.symbol()))
        .chain(GLOBAL_FRAMES);
    let others = others.chain(cfg!(feature = "full").then_some("1983:auto:m"));
    let others = others.filter_map(|name| System::from_name(name).ok()).filter(has_words);
    // A name that is a whole system, such as a code in metres, must not be followed by its zone in another unit.
    let is_whole = words.is_empty() || named.is_ok() && !is_number;
    let (mut zones, why) = if is_whole { Ok(Vec::new()) } else { zones(words) }
        .map_or_else(|why| (Vec::new(), Some(why)), |found| (found, None));
    zones.sort_by_key(|zone| (zone.ngs_code().is_none(), zone.datum().is_old()));
    // Some numbers are both, and the NGS code is the one that people write bare.
    let is_ngs_code = zones.iter().any(|zone| {
        zone.ngs_code().is_some_and(|code| code.trim_start_matches('0') == words.trim_start_matches('0'))
    });
    let zones = zones.into_iter().map(in_usual_unit);
    let mut systems: Vec<System> = Vec::new();
    for system in named.iter().filter(|_| !is_ngs_code).cloned().chain(others).chain(zones).take(SUGGESTED) {
        if !systems.contains(&system) {
            systems.push(system);
        }
    }
    match (why, named) {
        (Some(why), _) if systems.is_empty() && !words.contains([':', '[']) => Err(why),
        (_, Err(why)) if systems.is_empty() => Err(Diagnostic::from(why)),
        _ => Ok(systems.iter().map(choice).collect()),
    }
}

/// The system with its name's first or last part changed, if that leaves it otherwise the same.
fn renamed(system: &System, change: impl Fn(&str) -> Option<String>) -> Option<System> {
    let is_bundled = System::from_name(&system.to_string()).is_ok_and(|parsed| parsed == *system);
    System::from_name(&change(&system.to_string()).filter(|_| is_bundled)?).ok()
}

fn in_unit(system: &System, unit: Unit) -> Option<System> {
    match system.definition() {
        Some(text) if renamed(system, |name| Some(name.to_owned())).is_none() => {
            System::from_definition(text.as_bytes(), "the system", Some(unit)).ok()
        }
        _ => renamed(system, |name| Some(format!("{}:{}", name.rsplit_once(':')?.0, unit.symbol()))),
    }
}

fn on_frame(system: &System, frame: &str) -> Option<System> {
    let change = |name: &str| Some(format!("{frame}{}", name.find(':').map_or("", |colon| &name[colon..])));
    renamed(system, change).filter(|changed| changed.is_geographic() == system.is_geographic())
}

/// The system without its epoch and its heights.
fn bare(system: &System) -> System {
    let flat = system.clone().with_heights(None);
    let (Some(epoch), Value::String(text)) = (system.epoch(), spelled(&flat)) else { return flat };
    crate::request::system(&text.replacen(&format!("@{epoch}"), "", 1)).unwrap_or(flat)
}

/// A variant of a system's bare form, with its heights and, if the variant can have one, its epoch.
fn restored(variant: System, system: &System) -> System {
    let dated = system.epoch().and_then(|epoch| variant.clone().with_epoch(epoch).ok());
    dated.unwrap_or(variant).with_heights(system.heights())
}

/// The system in `from`, at the epoch that was typed, or at none.
pub fn at_epoch(request: &Request) -> Outcome<Value> {
    let system = crate::request::system(&request.from)?;
    let mut dated = bare(&system);
    if !request.text.is_empty() {
        let epoch = System::from_name(&format!("itrf2020@{}", request.text))?.epoch();
        dated = dated.with_epoch(epoch.unwrap_or(f64::NAN))?;
    }
    Ok(spelled(&dated.with_heights(system.heights())))
}

/// The choices of what heights are measured from, and of their unit.
fn height_choices(system: &System) -> [Vec<(String, System)>; 2] {
    let with = |heights| system.clone().with_heights(heights);
    let unit = system.height_unit().or(system.unit()).unwrap_or(Unit::Metre);
    let references = HeightReference::ALL.iter().map(|reference| {
        let label = if *reference == HeightReference::Ellipsoid {
            "Ellipsoid".to_owned()
        } else {
            reference.to_string()
        };
        (format!("{label} heights"), with(Some(HeightSystem::new(*reference, unit))))
    });
    let in_each_unit = |heights: HeightSystem| {
        Unit::ALL.iter().map(move |unit| {
            (format!("heights in {unit}"), with(Some(HeightSystem::new(heights.reference, *unit))))
        })
    };
    [
        [("Heights not stated".to_owned(), with(None))].into_iter().chain(references).collect(),
        system.heights().into_iter().flat_map(in_each_unit).collect(),
    ]
}

pub fn describe(system: &System) -> Value {
    let line = |label: String, variant: &System| json!([label, spelled(variant), variant == system]);
    let plain = bare(system);
    let units = Unit::ALL
        .iter()
        .filter_map(|unit| Some(line(unit.to_string(), &restored(in_unit(&plain, *unit)?, system))));
    let realisations = Realisation::ALL.iter().enumerate();
    let realisations = realisations
        .filter(|(index, realisation)| *index < REALISATIONS || system.realisation() == Some(**realisation));
    let is_global = GLOBAL_FRAMES.iter().any(|frame| system.to_string().starts_with(frame));
    let frames: Vec<&str> = if is_global || system.is_wgs84() {
        ["wgs84"].into_iter().filter(|_| system.epoch().is_none()).chain(GLOBAL_FRAMES).collect()
    } else if system.datum().is_old() {
        Vec::new()
    } else {
        ["nad83"].into_iter().chain(realisations.map(|(_, realisation)| realisation.symbol())).collect()
    };
    let frames = frames.into_iter().filter_map(|frame| {
        let variant = restored(on_frame(&plain, frame)?, system);
        Some(line(
            if frame == "nad83" { "No realisation".to_owned() } else { variant.frame_name() },
            &variant,
        ))
    });
    let [heights, height_units] = height_choices(system)
        .map(|choices| choices.into_iter().map(|(label, variant)| line(label, &variant)).collect::<Value>());
    let area = system.zone().map(ZoneInfo::area);
    json!({
        "choice": choice(system), "units": units.collect::<Value>(), "realisations": frames.collect::<Value>(),
        "heights": heights, "heightUnits": height_units, "epoch": system.epoch(),
        "takesEpoch": plain.clone().with_epoch(2010.0).is_ok(), "isGeographic": system.is_geographic(),
        "hasBook": system.zone().is_some_and(|zone| zone.methods().contains(&Method::Tables)),
        "corners": area.map(|area| [[area.south, area.west], [area.north, area.east]]),
    })
}

/// The system of a `.prj` or `.toml` file.
pub fn define(request: &Request, host: &Host) -> Outcome<Value> {
    let (name, bytes) = request.whole_file(host, 1 << 20)?;
    Ok(choice(&System::from_definition(&bytes, name, None)?))
}
