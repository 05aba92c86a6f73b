//! Finding systems from a few words, in any order.

use serde_json::Value;
use stateplane::runtime::{System, ZoneInfo};
use stateplane::{Datum, Unit};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::request::{self, Request};
use crate::systems::{GLOBAL_FRAMES, carried, choice, in_usual_unit};

const SUGGESTED: usize = 40;

/// Words that people add to a zone's name, and that tell none from another.
const FILLERS: &str = "state plane stateplane spcs zone fips coordinate coordinates system us survey /";
/// Words that ask for latitude and longitude.
const OF_DEGREES: &str =
    "gps gnss lat/long lat/lon lat/lng latlon latlong lat long lon lng decimal degrees dms geographic google";

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// The words of a search, sorted by what they say.
#[derive(Default)]
struct Query {
    /// The words that name a zone or a place, with the system's year if one is meant.
    name: String,
    /// A realisation of NAD83.
    frame: Option<System>,
    unit: Option<Unit>,
}

impl Query {
    fn new(text: &str) -> Self {
        let mut query = Self::default();
        let mut name: Vec<&str> = Vec::new();
        let text = text.to_lowercase().replace(['(', ')'], " ");
        for word in text.split_whitespace().filter(|word| !is_among(FILLERS, word)) {
            match word {
                "nad83" | "spcs83" => name.push("1983"),
                "nad27" | "spcs27" => name.push("1927"),
                "natrf2022" | "spcs2022" => name.push("2022"),
                "ccs83" => name.extend(["california", "1983"]),
                "ccs27" => name.extend(["california", "1927"]),
                "2011" | "harn" | "1986" | "nsrs2007" | "2007" | "cors96" | "pa11" | "ma11" => {
                    query.frame =
                        System::from_name(&format!("nad83-{}", word.trim_start_matches("nsrs"))).ok();
                    name.push("1983");
                }
                "m" | "metre" | "metres" | "meter" | "meters" => query.unit = Some(Unit::Metre),
                "ftus" | "us-ft" => query.unit = Some(Unit::UsSurveyFoot),
                "intl" | "intl-ft" | "international" => query.unit = Some(Unit::InternationalFoot),
                "ft" | "feet" | "foot" => {}
                _ => name.push(word),
            }
        }
        // A year goes last, and once, so that it does not part a county from its state.
        let (mut years, words): (Vec<&str>, Vec<&str>) =
            name.into_iter().partition(|word| is_among("1927 1983 2022", word));
        years.dedup();
        query.name = [words, years].concat().join(" ");
        query
    }

    fn system(&self, zone: ZoneInfo, current: Option<&System>) -> System {
        let mut system = in_usual_unit(zone);
        system = current.map_or(system.clone(), |current| carried(system, current));
        if let Some(frame) = &self.frame {
            system = system.on_frame_of(frame);
        }
        self.unit.map_or(system.clone(), |unit| system.with_unit(unit))
    }
}

/// Each zone, with the county that matched if it was found by one.
#[cfg(feature = "full")]
fn zones(words: &str, request: &Request) -> Outcome<Vec<(ZoneInfo, Option<String>)>> {
    use stateplane::counties;

    let found = ZoneInfo::find(words, true)?;
    let matched = |zone: &ZoneInfo| {
        let serving = found
            .counties
            .iter()
            .filter(|(_, zones)| zones.iter().any(|listed| listed.to_string() == zone.label()));
        let names: Vec<String> = serving.map(|(county, _)| county.to_string()).collect();
        (!names.is_empty()).then(|| format!("for {}", names.join(" and ")))
    };
    let mut zones: Vec<_> = found.zones.iter().map(|zone| (zone.clone(), matched(zone))).collect();
    zones.sort_by_key(|(zone, _)| (zone.ngs_code().is_none(), zone.datum().is_old()));

    let source = request::system(&request.from).ok();
    let position = source.and_then(|source| {
        let options = stateplane_files::Options::new(Some(source.clone()), source.base());
        let flat = stateplane_files::convert_point(&[&request.point], &options, &mut Vec::new())
            .map(|point| point.position);
        flat.ok().or_else(|| {
            stateplane_files::read_pair(&[&request.point], Some(&source))
                .ok()
                .filter(|_| source.is_geographic())
        })
    });
    if let Some(place) = position.and_then(counties::locate) {
        let holds = |zone: &ZoneInfo| {
            zone.system_year().zip(zone.ngs_code()).is_some_and(|(year, code)| place.is_in(year, code))
        };
        zones.sort_by_key(|(zone, _)| !holds(zone));
        for (_, matched) in zones.iter_mut().filter(|(zone, _)| holds(zone)) {
            matched.get_or_insert_with(|| "holds the point".to_owned());
        }
    }
    Ok(zones)
}

/// Where this finds nothing, the page asks the full module, which has the counties.
#[cfg(not(feature = "full"))]
fn zones(words: &str, _: &Request) -> Outcome<Vec<(ZoneInfo, Option<String>)>> {
    let mut zones: Vec<ZoneInfo> =
        ZoneInfo::search(words)?.into_iter().chain(ZoneInfo::search_others(words)).collect();
    zones.sort_by_key(|zone| (zone.ngs_code().is_none(), zone.datum().is_old()));
    Ok(zones.into_iter().map(|zone| (zone, None)).collect())
}

/// The systems that are no zone, and whose names have every word.
fn others(text: &str) -> Vec<System> {
    let text = text.to_lowercase();
    let has_words = |system: &System| {
        let name = format!("{system} {}", choice(system)["title"]).to_lowercase();
        text.split_whitespace().all(|word| {
            name.split([' ', '"', ':']).any(|part| part.starts_with(word))
                || system.is_geographic() && is_among(OF_DEGREES, word)
        })
    };
    let usual =
        if text.contains("gps") || text.contains("google") { ["wgs84", "nad83"] } else { ["nad83", "wgs84"] };
    let names = usual
        .into_iter()
        .chain(["nad27", "web-mercator"])
        .chain(Datum::ALL.iter().map(|datum| datum.symbol()));
    let names = names.chain(GLOBAL_FRAMES).chain(cfg!(feature = "full").then_some("1983:auto:m"));
    names.filter_map(|name| System::from_name(name).ok()).filter(has_words).collect()
}

pub fn suggest(request: &Request) -> Outcome<Value> {
    let text = request.text.trim();
    let current = request::system(&request.current).ok();
    let is_number = text.parse::<u32>().is_ok();
    let named = System::from_name(&if is_number { format!("EPSG:{text}") } else { text.to_owned() });
    // A code or a definition is a whole system, and must not be followed by its zone in another unit.
    let is_whole = text.is_empty()
        || named
            .as_ref()
            .is_ok_and(|named| !is_number && (named.is_geographic() || text.contains([':', '[', '='])));
    let query = Query::new(text);
    let found = if is_whole || query.name.is_empty() && !text.to_lowercase().contains("plane") {
        Ok(Vec::new())
    } else {
        zones(&query.name, request)
    };
    let found = found.unwrap_or_default();
    // Some numbers are both, and the NGS code is the one that people write bare.
    let is_ngs_code = found.iter().any(|(zone, _)| {
        zone.ngs_code().is_some_and(|code| code.trim_start_matches('0') == text.trim_start_matches('0'))
    });

    let zones: Vec<_> = found
        .into_iter()
        .take(SUGGESTED)
        .map(|(zone, matched)| (query.system(zone, current.as_ref()), matched))
        .collect();
    let with_heights = |system: System| match &current {
        Some(current) if system.heights().is_none() => system.with_heights(current.heights()),
        _ => system,
    };
    let exact: Vec<_> =
        named.iter().filter(|_| !is_ngs_code).map(|named| (with_heights(named.clone()), None)).collect();
    let others: Vec<_> = others(text).into_iter().map(|system| (with_heights(system), None)).collect();
    let groups = match (is_number || is_whole, text.len()) {
        (true, _) => [exact, others, zones],
        // Two letters are a state's, and not the start of a frame's name.
        (false, 2) => [zones, exact, others],
        (false, _) => [others, zones, exact],
    };
    let mut choices: Vec<Value> = Vec::new();
    for (system, matched) in groups.into_iter().flatten().take(SUGGESTED) {
        let mut row = choice(&system);
        if !choices.iter().any(|listed| listed["system"] == row["system"]) {
            row["matched"] = matched.into();
            choices.push(row);
        }
    }
    match named {
        Err(why) if choices.is_empty() && (is_number || text.contains([':', '[', '='])) => Err(why.into()),
        _ if choices.is_empty() => Err(Diagnostic::failure(
            "No zone or county has that name. Towns are not listed.",
        )
        .with_button("Find it on the map", "map", None)),
        _ => Ok(choices.into()),
    }
}
