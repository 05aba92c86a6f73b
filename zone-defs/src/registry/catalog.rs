//! The bundled zones, and finding one by name or code.

pub use super::zones_2022::BETA_NOTICE;
use super::{states, zones_2022};
use crate::LookupError;
pub use crate::definition::entry::{Entry, Layer};
use crate::spelling::{letters, nearest};
use crate::{Datum, Spcs, Unit, same_name};

/// The zones of 1927 and 1983, by system and then by code.
pub static ZONES: &[Entry] = include!(concat!(env!("OUT_DIR"), "/index.rs"));

/// The zones of a system, by their codes.
pub fn of_system(system: Spcs) -> impl Iterator<Item = &'static Entry> {
    table_of(system).iter().filter(move |entry| entry.system == system)
}

/// The table that has a system's zones. That of 1927 has those of 1983 too.
pub fn table_of(system: Spcs) -> &'static [Entry] {
    if system == Spcs::Of2022 { &zones_2022::ZONES } else { ZONES }
}

/// Spells out a postal code and a Roman numeral, and drops the word "zone": `CA zone III` is `california3`.
fn spelled_out(text: &str) -> String {
    const NUMERALS: [&str; 10] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"];
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let mut name = String::new();
    for (index, word) in words.filter(|word| !same_name(word, "zone")).enumerate() {
        match (states::find(word), NUMERALS.iter().position(|numeral| same_name(word, numeral))) {
            (Some((_, state)), _) if index == 0 => name.extend(letters(state)),
            (_, Some(numeral)) => name += &(numeral + 1).to_string(),
            _ => name.extend(letters(word)),
        }
    }
    name
}

/// Finds a zone of a system by name, in any letter case or spacing, or by NGS code.
pub fn find(system: Spcs, text: &str) -> Result<&'static Entry, LookupError> {
    let text = text.trim();
    let name = spelled_out(text);
    let code = format!("{text:0>digits$}", digits = system.code_digits());
    let is_named = |entry: &&Entry| {
        let is_abbreviation = entry.abbreviation().is_some_and(|abbreviation| same_name(abbreviation, text));
        entry.ngs_code == code
            || same_name(entry.name, &name)
            || same_name(entry.name, text)
            || is_abbreviation
    };
    if let Some(entry) = of_system(system).find(is_named) {
        return Ok(entry);
    }
    let list = |state: &str| -> Vec<&'static Entry> {
        of_system(system).filter(|entry| entry.states.contains(&state)).collect()
    };
    let spell = |entries: &[&Entry]| {
        entries
            .iter()
            .map(|entry| format!("{} ({})", entry.name, entry.ngs_code))
            .collect::<Vec<_>>()
            .join(", ")
    };
    if let Some((code, state)) = states::find(text) {
        if system == Spcs::Of2022
            && let Some(statewide) = statewide(code)
        {
            return Ok(statewide);
        }
        return match list(code)[..] {
            [] => Err(LookupError::Name(format!("{state} has no zone in the {system} system"))),
            [only] => Ok(only),
            ref several => Err(LookupError::Name(format!(
                "{state} has several {system} zones; name one of {}",
                spell(several)
            ))),
        };
    }
    let remedy = if let Some(other) = ZONES.iter().chain(of_system(Spcs::Of2022)).find(is_named) {
        let here: Vec<&Entry> = other.states.first().map(|state| list(state)).unwrap_or_default();
        let instead = if here.is_empty() || here.len() > 12 {
            String::new()
        } else {
            format!("; {system} has {}", spell(&here))
        };
        format!("that is a zone of the {} system{instead}", other.system)
    } else if let Some(entry) =
        ZONES.iter().find(|entry| entry.epsg.iter().any(|(code, _)| text.parse() == Ok(*code)))
    {
        format!("as an EPSG code it is the {} zone {}: write EPSG:{text}", entry.system, entry.name)
    } else {
        match nearest(&name, of_system(system).map(|entry| entry.name))[..] {
            [] => "give a zone's name or its NGS code".to_owned(),
            ref names => format!("did you mean {}?", names.join(" or ")),
        }
    };
    Err(LookupError::Name(format!("no {system} zone is called `{}`; {remedy}", text.escape_debug())))
}

/// The zones of 1927 and 1983 that have a number as their NGS code.
pub fn with_ngs_code(code: u32) -> impl Iterator<Item = &'static Entry> {
    ZONES.iter().filter(move |entry| entry.ngs_code.parse() == Ok(code))
}

/// The place in [`table_of`] its system of the zone with exactly this NGS code.
pub fn index_of(system: Spcs, code: &str) -> Option<usize> {
    table_of(system).binary_search_by_key(&(system, code), |entry| (entry.system, entry.ngs_code)).ok()
}

/// The zone of a system with exactly this NGS code.
pub fn by_ngs_code(system: Spcs, code: &str) -> Option<&'static Entry> {
    index_of(system, code).map(|index| &table_of(system)[index])
}

/// The statewide zone of 2022, by the state's postal code.
pub fn statewide(state: &str) -> Option<&'static Entry> {
    of_system(Spcs::Of2022)
        .find(|entry| entry.states.contains(&state) && entry.layer() == Some(Layer::Statewide))
}
