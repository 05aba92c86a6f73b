//! Finding a system from a few words, and what can be chosen about it.

use serde_json::{Value, json};
use stateplane::runtime::{Method, System, ZoneInfo};
use stateplane::{HeightReference, HeightSystem, Realisation, Unit};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::Host;
use crate::request::Request;

/// Those after these are on no chain of NADCON 5.
const REALISATIONS: usize = 11;

/// The frames of GNSS positions, the newest first.
pub const GLOBAL_FRAMES: [&str; 10] = [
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
    let heights = system.heights().map(|heights| format!("{} heights", heights.reference));
    let beta = system.zone().and_then(ZoneInfo::layer).map(|_| "NGS's beta values".to_owned());
    let facts = [
        system.unit().map(|unit| unit.to_string()),
        ngs_code,
        system.code().map(str::to_owned),
        heights,
        beta,
    ];
    let detail = facts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    json!({ "system": spelled(system), "title": format!("{name} · {}", system.frame_name()), "detail": detail })
}

pub fn in_usual_unit(zone: ZoneInfo) -> System {
    let unit = zone.customary_unit();
    System::grid(zone, unit)
}

/// Whether a realisation of NAD83 is for the part of the world that a system is in.
fn suits(realisation: Realisation, system: &System) -> bool {
    let Some([lat, lon]) = system.zone().map(|zone| zone.area().centre()) else { return true };
    let is_mariana = lat < 30.0 && !(-180.0..=0.0).contains(&lon);
    let is_pacific = lat < 30.0 && lon < -150.0 && !is_mariana;
    match realisation {
        Realisation::Pa11 | Realisation::Pacp00 => is_pacific,
        Realisation::Ma11 | Realisation::Marp00 => is_mariana,
        Realisation::Of1986 | Realisation::Harn | Realisation::Of1993 | Realisation::Of2002 => true,
        _ => !is_pacific && !is_mariana,
    }
}

/// A new choice, with what had been chosen about the old one: its realisation, its epoch, its heights, and metres.
pub fn carried(mut new: System, old: &System) -> System {
    if let Some((zone, old_zone)) = new.zone().zip(old.zone()) {
        let is_plain = new.realisation().is_none() && zone.datum() == old_zone.datum();
        if is_plain && old.realisation().is_some_and(|realisation| suits(realisation, &new)) {
            new = new.on_frame_of(old);
        }
        if old.unit() == Some(Unit::Metre) && old_zone.customary_unit() != Unit::Metre {
            new = new.with_unit(Unit::Metre);
        }
    }
    if let Some(epoch) = old.epoch().filter(|_| new.frame_name() == old.frame_name()) {
        new = new.clone().with_epoch(epoch).unwrap_or(new);
    }
    let heights = new.heights().or(old.heights());
    new.with_heights(heights)
}

/// The system in `current`, changed to the zone in `text` or given the heights there.
pub fn change(request: &Request) -> Outcome<Value> {
    let current = crate::request::system(&request.current);
    let changed = if let Some(heights) = request.text.strip_prefix('+') {
        current?.with_heights(System::from_name(&format!("nad83+{heights}"))?.heights())
    } else {
        let new = crate::request::system(&request.text)?;
        current.map_or(new.clone(), |current| carried(new, &current))
    };
    Ok(spelled(&changed))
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
        let text = match request.text.split('/').collect::<Vec<_>>()[..] {
            [month, day, year] => format!("{year}-{month:0>2}-{day:0>2}"),
            _ => request.text.clone(),
        };
        let epoch = System::from_name(&format!("itrf2020@{text}"))
            .ok()
            .and_then(|dated| dated.epoch())
            .ok_or_else(|| {
                Diagnostic::failure(
                    "Type a date from 1980 to 2100, such as 12/24/2026, or a year such as 2026.5.",
                )
            })?;
        // A thousandth of a year is nine hours, in which no ground moves by 0.1 mm.
        dated = dated.with_epoch((epoch * 1000.0).round() / 1000.0)?;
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
    let realisations = realisations.filter(|(index, realisation)| {
        *index < REALISATIONS && suits(**realisation, system) || system.realisation() == Some(**realisation)
    });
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
