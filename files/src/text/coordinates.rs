//! Reading coordinates as people spell them. An axis is 0 for the northward one, and 1 for the eastward.

use stateplane::Unit;
use stateplane::angle::{Angle, AngleError, AngleKind};

use super::number;
use crate::diagnostics::message::quoted;
use crate::options::{AngleStyle, DecimalMark};

const KINDS: [AngleKind; 2] = [AngleKind::Latitude, AngleKind::Longitude];
/// What may follow a length, the longer first, and the unit that it means. No unit is either foot.
const UNIT_MARKS: [(&str, Option<Unit>); 14] = [
    ("us-ft", Some(Unit::UsSurveyFoot)),
    ("us ft", Some(Unit::UsSurveyFoot)),
    ("usft", Some(Unit::UsSurveyFoot)),
    ("ftus", Some(Unit::UsSurveyFoot)),
    ("sft", Some(Unit::UsSurveyFoot)),
    ("ift", Some(Unit::InternationalFoot)),
    ("feet", None),
    ("ft", None),
    ("'", None),
    ("’", None),
    ("′", None),
    ("meters", Some(Unit::Metre)),
    ("metres", Some(Unit::Metre)),
    ("m", Some(Unit::Metre)),
];

/// How the coordinates of a file or a point are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CoordinateSyntax {
    /// The angles' style, unless the coordinates are lengths.
    pub angles: Option<AngleStyle>,
    pub mark: DecimalMark,
    /// The unit that lengths must be in, if they say.
    pub unit: Option<Unit>,
}

/// One coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coordinate {
    pub value: f64,
    /// Whether it had a sign or a hemisphere.
    pub is_signed: bool,
    /// The axis that its own letter names.
    pub axis: Option<usize>,
}

fn letter_axis(letter: &str) -> Option<usize> {
    [["n", "y", "north", "northing"], ["e", "x", "east", "easting"]]
        .iter()
        .position(|words| words.contains(&letter))
}

impl CoordinateSyntax {
    pub const fn lengths(unit: Option<Unit>) -> Self {
        Self { angles: None, mark: DecimalMark::Point, unit }
    }

    pub fn axis_names(self) -> [&'static str; 2] {
        if self.angles.is_some() { ["latitude", "longitude"] } else { ["northing", "easting"] }
    }

    /// Reads what stands in an axis's place. Its letter may name the other.
    pub fn figure(self, text: &str, axis: usize) -> Result<Coordinate, String> {
        if text.starts_with('=') {
            return Err(format!(
                "{} is a formula that has no value yet; open the file in a spreadsheet, and save it once it is calculated",
                quoted(text)
            ));
        }
        let Some(style) = self.angles else { return self.length(text) };
        let read = |axis: usize| Angle::parse(text, KINDS[axis], style.notation());
        let is_lettered = |axis: usize| {
            let other = Angle::parse(text, KINDS[1 - axis], style.notation());
            other == Err(AngleError::Hemisphere) || other.is_err() && text.contains(['E', 'W', 'e', 'w'])
        };
        match (read(axis), read(1 - axis)) {
            (Ok(angle), _) => Ok((angle, is_lettered(axis).then_some(axis))),
            (Err(_), Ok(angle)) if is_lettered(1 - axis) => Ok((angle, Some(1 - axis))),
            (Err(error), _) => Err(format!("{} is not a {}; {error}", quoted(text), self.axis_names()[axis])),
        }
        .map(|(angle, axis)| Coordinate { value: angle.degrees, is_signed: angle.signed, axis })
    }

    /// A number, perhaps with a letter for its axis and a mark for its unit: `N 340396.83'`.
    pub fn length(self, text: &str) -> Result<Coordinate, String> {
        let figure = |value, axis| Coordinate { value, is_signed: true, axis };
        if let Some(value) = number::parse(text.trim(), self.mark) {
            return Ok(figure(value, None));
        }
        let lower = text.trim().to_lowercase();
        let (word, mut rest) = lower.split_at(lower.bytes().take_while(u8::is_ascii_alphabetic).count());
        let mut axis = letter_axis(word);
        if axis.is_some() {
            rest = rest.trim_start_matches([' ', ':', '=']);
        } else if let Some(before) = rest.strip_suffix(['n', 'e']) {
            (axis, rest) = (letter_axis(&rest[before.len()..]), before.trim_end());
        }
        let marked = UNIT_MARKS.iter().find_map(|(mark, unit)| Some((rest.strip_suffix(mark)?, *unit)));
        let value = number::parse(marked.map_or(rest, |(digits, _)| digits.trim_end()), self.mark);
        let Some(value) = value.filter(|_| word.is_empty() || letter_axis(word).is_some()) else {
            let example = if self.mark == DecimalMark::Point { "606832.13" } else { "606832,13" };
            return Err(format!("{} is not a number; write one such as {example}", quoted(text)));
        };
        match (marked, self.unit) {
            (Some((_, stated)), Some(unit))
                if stated.map_or(unit == Unit::Metre, |stated| stated != unit) =>
            {
                let stated = stated.map_or("feet".to_owned(), |stated| stated.to_string());
                Err(format!(
                    "{} is in {stated}, but the system is in {unit}; correct the one or the other",
                    quoted(text)
                ))
            }
            _ => Ok(figure(value, axis)),
        }
    }

    /// Reads what stands in the northward place and in the eastward one, and puts them as their letters say.
    pub fn coordinates(self, [north, east]: [&str; 2]) -> Result<[Coordinate; 2], String> {
        let coordinates = [self.figure(north, 0)?, self.figure(east, 1)?];
        match coordinates.map(|figure| figure.axis) {
            [None | Some(0), None | Some(1)] => Ok(coordinates),
            [Some(1), Some(0)] => Ok([coordinates[1], coordinates[0]]),
            [first, _] => {
                let (text, axis) = if first == Some(1) { (north, 0) } else { (east, 1) };
                let [place, stated] = [axis, 1 - axis].map(|axis| self.axis_names()[axis]);
                Err(format!(
                    "{} stands for the {place}, but its letter makes it the {stated}; check the order",
                    quoted(text)
                ))
            }
        }
    }

    /// The two coordinates in one text, in their order: `(40.5, -77.25)`, `40°30'N 77°15'W`, `N 3403.8 E 2210.3`.
    pub fn halves(self, text: &str) -> Option<[&str; 2]> {
        // Open-data portals put the position in brackets after the address.
        let text = text.trim();
        let inner = text.strip_suffix([')', ']']).and_then(|rest| Some(&rest[rest.rfind(['(', '['])? + 1..]));
        let text = inner.filter(|inner| inner.len() > 2).unwrap_or(text).trim_start_matches('@');
        let text = Some(text).filter(|text| text.len() <= 100)?;
        let cuts = [";", "/", ", ", ",", " ", "\t"].into_iter().flat_map(|joint| text.match_indices(joint));
        let mut halves = cuts.map(|(at, joint)| [text[..at].trim(), text[at + joint.len()..].trim()]);
        // Alike halves rule out a cut inside one angle, or after a thousand.
        let shape = |half: &str| (half.split_whitespace().count(), half.starts_with(char::is_alphabetic));
        let is_marked = |half: &str| half.contains(|c: char| !c.is_ascii_digit() && c != '-');
        let is_plain = inner.is_some() || text.contains(", ") || self.angles.is_none() && text.len() > 10;
        halves.find(|[a, b]| {
            (shape(a) == shape(b) || text.contains(", "))
                && (is_marked(a) && is_marked(b)
                    || b.starts_with('-')
                    || is_plain && (self.angles.is_some() || a.len().min(b.len()) > 3))
                && (self.coordinates([a, b]).is_ok() || self.coordinates([b, a]).is_ok())
                && number::parse(text, self.mark).is_none()
        })
    }
}
