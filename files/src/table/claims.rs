//! What a header says of its coordinates: a unit, a datum, a system, a style of angle.

use stateplane::runtime::System;
use stateplane::{Datum, Realisation};

use crate::diagnostics::message::quoted;
use crate::options::{AngleStyle, Longitudes};
use crate::text::column_names::{has_word, length_unit, letters, words};

/// How a label stands to a system.
#[derive(Default)]
pub struct Verdict {
    /// How many of its claims the system bears out.
    pub agreed: usize,
    /// The first that it does not.
    pub conflict: Option<String>,
}

/// The system that a text names by an EPSG code.
pub fn stated_code(text: &str) -> Option<System> {
    let words = words(text);
    let code = words.windows(2).find(|pair| pair[0] == "epsg")?;
    System::from_name(&format!("EPSG:{}", code[1])).ok()
}

/// The datum that a label names, and whether the system is on it. In a column's name `27` is enough.
fn datum(label: &str, from: &System, is_title: bool) -> Option<(&'static str, bool)> {
    let (letters, words) = (letters(label), words(label));
    let says = |names: [&str; 2], short: &str| {
        let mut years = names.iter().flat_map(|year| letters.match_indices(year));
        let is_prefixed = years
            .any(|(at, _)| ["nad", "spcs", "spc", "wgs"].iter().any(|start| letters[..at].ends_with(start)));
        is_prefixed || !is_title && has_word(&words, short)
    };
    match (says(["27", "1927"], "27 1927"), says(["83", "1983"], "83 1983"), says(["84", "1984"], "84")) {
        (true, false, false) => Some(("NAD27", from.datum().is_old())),
        (false, true, _) => Some(("NAD83", from.datum() == Datum::Nad83)),
        (false, false, true) => Some(("WGS 84", from.datum() == Datum::Nad83)),
        _ => None,
    }
}

/// The same for a cell in a column of datums. In German that is a column of dates, so a bare year must stand alone.
pub fn weigh_cell(cell: &str, from: &System) -> Option<(&'static str, bool)> {
    let words = words(cell);
    datum(cell, from, words.len() > 1 && !has_word(&words, "american geodetic"))
}

/// A title speaks of the whole file, so only its plainest words count.
pub fn weigh(label: &str, from: &System, is_title: bool) -> Verdict {
    let (words, mut claims) = (words(label), Vec::<(String, bool)>::new());
    claims.extend(stated_code(label).map(|system| (system.to_string(), system.agrees_with(from))));
    claims.extend(datum(label, from, is_title).map(|(name, is_true)| (name.to_owned(), is_true)));
    let is_about_nad83 = |word: &&String| *word == "harn" || has_word(&words, "83 1983") && word.len() > 2;
    let realisation =
        words.iter().filter(is_about_nad83).find_map(|word| Realisation::from_name(&format!("nad83-{word}")));
    if let Some((said, actual)) = realisation.zip(from.realisation()) {
        claims.push((said.name().to_owned(), said.as_registered() == actual.as_registered()));
    }
    let is_plain = !is_title
        || has_word(&words, "feet meters metres")
            && !has_word(&words, "elevation elevations height heights depth accuracy");
    if let (Some(actual), true) = (from.unit(), is_plain) {
        claims.extend(length_unit(label, Some(actual)).map(|unit| (unit.to_string(), unit == actual)));
        if !is_title && has_word(&words, "km degrees deg") {
            claims.push((if has_word(&words, "km") { "kilometres" } else { "degrees" }.to_owned(), false));
        }
        if !is_title
            && letters(label).contains("utm")
            && from.zone().is_some_and(|zone| zone.ngs_code().is_some())
        {
            claims.push(("UTM".to_owned(), false));
        }
    }
    let conflict =
        claims.iter().find(|(_, is_true)| !is_true).map(|(what, _)| format!("{} says {what}", quoted(label)));
    Verdict { agreed: claims.iter().filter(|(_, is_true)| *is_true).count(), conflict }
}

/// The style of angle that a label names.
pub fn angle_style(label: &str) -> Option<AngleStyle> {
    let lower = label.to_lowercase();
    if lower.contains("d.mmss") || lower.contains("d.ms") {
        Some(AngleStyle::Calculator)
    } else if lower.contains("ddmmss") {
        Some(AngleStyle::Packed)
    } else {
        has_word(&words(label), "dms").then_some(AngleStyle::Dms)
    }
}

pub fn longitudes(label: &str) -> Option<Longitudes> {
    let words = words(label);
    (has_word(&words, "west w") && !has_word(&words, "east e negative neg")).then_some(Longitudes::West)
}
