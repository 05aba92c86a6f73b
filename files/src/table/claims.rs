//! What the words of a header, a title or a cell say of the coordinates.

use stateplane::runtime::{System, ZoneInfo};
use stateplane::{HeightReference, Realisation, Unit};

use crate::diagnostics::message::quoted;
use crate::engine::statements::Claim;
use crate::options::{AngleStyle, Longitudes};
use crate::text::column_names::{has_word, length_unit, letters, words};

/// Words that show a title to be about a coordinate system, and not merely about a place.
const ABOUT_SYSTEMS: &str =
    "zone nad spcs spc plane stateplane coordinate coordinates projection system grid crs cs fips datum utm";

/// How a label stands to a system.
#[derive(Default)]
pub struct Verdict {
    /// How many of its claims the system bears out.
    pub agreed: usize,
    /// The first that it does not.
    pub conflict: Option<String>,
}

/// A system that a text names by an EPSG code, and the part of the text that does.
fn system_by_code(text: &str) -> Option<(System, &str)> {
    let start = text.to_ascii_lowercase().find("epsg")?;
    let digits = text[start + 4..].trim_start_matches([':', ' ', '_', '-', '=', '#']);
    let length = digits.find(|c: char| !c.is_ascii_digit() && c != '+').unwrap_or(digits.len());
    let code = digits[..length].trim_end_matches('+');
    let end = text.len() - digits.len() + code.len();
    Some((System::from_name(&format!("EPSG:{code}")).ok()?, &text[start..end]))
}

/// The whole system that a text names, by a code, a registered name or a PROJ string, and the part that does.
pub fn system(text: &str) -> Option<(System, &str)> {
    if let Some(proj_string) = text.find("+proj=").map(|start| text[start..].trim_end()) {
        return Some((System::from_name(proj_string).ok()?, proj_string));
    }
    // OpenDroneMap's control files may start `WGS84 UTM 18N`.
    if let Some(zone) = text.trim().strip_prefix("WGS84 UTM ") {
        return Some((System::from_name(&format!("wgs84:utm{zone}")).ok()?, text.trim()));
    }
    let parts = text.split([',', ';', '\t', '|', ':', '=', '"', '#']).map(str::trim);
    let mut names = parts.filter(|part| {
        part.len() < 200
            && (part.contains(" / ") || part.contains("_StatePlane_") || part.contains("_UTM_Zone_"))
    });
    system_by_code(text).or_else(|| {
        let name = names.next()?;
        Some((System::from_name(name).ok()?, name))
    })
}

/// The datum that a label names. With `needs_prefix` a bare year is not enough.
fn datum(label: &str, needs_prefix: bool) -> Option<Claim> {
    let letters = letters(label);
    let words = words(label);
    let says = |names: [&str; 2], short: &str| {
        let mut years = names.iter().flat_map(|year| letters.match_indices(year));
        let is_prefixed = years.any(|(at, _)| {
            ["nad", "spcs", "spc", "wgs", "stateplane"].iter().any(|start| letters[..at].ends_with(start))
        });
        is_prefixed || !needs_prefix && has_word(&words, short)
    };
    match (says(["27", "1927"], "27 1927"), says(["83", "1983"], "83 1983"), says(["84", "1984"], "84")) {
        (true, false, false) => Some(Claim::Nad27),
        (false, true, _) => Some(Claim::Nad83),
        (false, false, true) => Some(Claim::Wgs84),
        _ => None,
    }
}

fn realisation(words: &[String]) -> Option<Claim> {
    let is_about_nad83 = |word: &&String| *word == "harn" || has_word(words, "83 1983") && word.len() > 2;
    let named =
        words.iter().filter(is_about_nad83).find_map(|word| Realisation::from_name(&format!("nad83-{word}")));
    named.map(Claim::Realisation)
}

/// The unit of length that a label names.
pub fn unit(label: &str) -> Option<Claim> {
    let [as_survey, as_international] =
        [Unit::UsSurveyFoot, Unit::InternationalFoot].map(|usual| length_unit(label, Some(usual)));
    as_survey.map(|unit| if as_survey == as_international { Claim::Unit(unit) } else { Claim::Feet })
}

/// The height system that a label names.
pub fn of_heights(label: &str) -> Option<Claim> {
    let letters = letters(label);
    let words = words(label);
    let is_named = |reference: &&HeightReference| letters.contains(reference.symbol());
    let named = HeightReference::ALL.iter().rfind(is_named).copied();
    let is_ellipsoidal = has_word(&words, "hae ellh ellht ellip ellipse ell");
    let is_elevation = has_word(&words, "ortho orthometric msl amsl asl masl famsl fasl mamsl");
    named
        .or(is_ellipsoidal.then_some(HeightReference::Ellipsoid))
        .map(Claim::Heights)
        .or(is_elevation.then_some(Claim::Elevations))
}

/// What a column's label says of the coordinates in it.
pub fn of_label(label: &str, from: &System) -> Vec<Claim> {
    let words = words(label);
    let code = system_by_code(label).map(|(system, _)| Claim::System(Box::new(system)));
    let mut claims: Vec<Claim> =
        [code, datum(label, false), realisation(&words).filter(|_| from.realisation().is_some())]
            .into_iter()
            .flatten()
            .collect();
    if !from.is_geographic() {
        claims.extend(unit(label));
        claims.extend(has_word(&words, "km").then_some(Claim::OtherUnit("kilometres")));
        claims.extend(has_word(&words, "degrees deg").then_some(Claim::OtherUnit("degrees")));
        claims.extend(
            letters(label).contains("utm").then_some(Claim::Utm).filter(|claim| !claim.holds_for(from)),
        );
    }
    claims
}

/// What a text about a coordinate system says: the whole system, or else its parts. A zone says nothing of
/// columns of degrees, which often stand beside it.
fn of_description(text: &str, from: &System, needs_prefix: bool) -> Vec<Claim> {
    if let Some((system, _)) = system(text) {
        let claimed = match (system.is_geographic(), from.is_geographic()) {
            _ if system_by_code(text).is_some() => system,
            (false, true) => system.base().with_heights(None),
            (true, false) => return Vec::new(),
            _ => system,
        };
        return vec![Claim::System(Box::new(claimed))];
    }
    let zone = ZoneInfo::name_in(text).filter(|_| !from.is_geographic()).map(Claim::Zone);
    [datum(text, needs_prefix), realisation(&words(text)), zone].into_iter().flatten().collect()
}

/// What a title says. It speaks of the whole file, so only its plainest words count.
pub fn of_title(title: &str, from: &System) -> Vec<Claim> {
    let words = words(title);
    let mut claims = of_description(title, from, true);
    claims.retain(|claim| !matches!(claim, Claim::Zone(_)) || has_word(&words, ABOUT_SYSTEMS));
    let is_of_heights = has_word(&words, "elevation elevations height heights depth vertical geoid");
    if !from.is_geographic()
        && has_word(&words, "feet meters metres")
        && !is_of_heights
        && !has_word(&words, "accuracy")
    {
        claims.extend(unit(title));
    }
    if is_of_heights && has_word(&words, "datum") {
        claims.extend(of_heights(title).filter(|claim| matches!(claim, Claim::Heights(_))));
    }
    claims
}

/// What a cell says in a column of datums or systems. In German `Datum` heads dates, so a bare year must stand alone.
pub fn of_cell(cell: &str, from: &System) -> Vec<Claim> {
    let words = words(cell);
    of_description(cell, from, words.len() > 1 && !has_word(&words, "american geodetic"))
}

pub fn weigh(label: &str, from: &System) -> Verdict {
    let (agreed, contradicted): (Vec<Claim>, Vec<Claim>) =
        of_label(label, from).into_iter().partition(|claim| claim.holds_for(from));
    Verdict {
        agreed: agreed.len(),
        conflict: contradicted.first().map(|claim| format!("{} says {claim}", quoted(label))),
    }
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
