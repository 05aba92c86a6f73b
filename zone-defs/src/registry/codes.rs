//! EPSG's and Esri's codes and names, as the tables in `codes/` have them.

use super::tsv;
use crate::{Frame, Unit, letters, same_name};

const SYSTEMS: &str = include_str!("../../codes/systems.tsv");
const COMPOUND: &str = include_str!("../../codes/compound.tsv");
const DIFFERING: &str = include_str!("../../codes/differing.tsv");

/// A registered system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// With its authority: `EPSG:2272`.
    pub code: &'static str,
    /// `1983:3702`, `utm18n`, a local projection's name, `web-mercator`, or nothing for degrees.
    pub zone: &'static str,
    /// Its authority's name for it.
    pub name: &'static str,
    /// Esri's name for it.
    pub esri_name: &'static str,
    frame: &'static str,
    unit: &'static str,
}

/// What a code or a name stands for.
pub enum Meaning {
    /// A system.
    System(Code),
    /// A system, with the name and the unit of the heights that go with it.
    Compound(Code, &'static str, Option<Unit>),
    /// Something that bears a zone's name and is not that zone: why not, and the remedy.
    Differing(String),
}

impl Code {
    fn new([code, frame, zone, unit, name, esri_name]: [&'static str; 6]) -> Self {
        Self { code, zone, name, esri_name: if esri_name.is_empty() { name } else { esri_name }, frame, unit }
    }

    /// What its latitudes and longitudes are on.
    pub fn frame(&self) -> Frame {
        Frame::from_name(self.frame).unwrap_or(Frame::NAD83)
    }

    /// Its registered name without the datum and the unit, such as `ICS83-Freeport`.
    pub fn projection_name(&self) -> Option<&'static str> {
        let (_, name) = self.name.split_once(" / ")?;
        Some(["(ftUS)", "(ft)", "(m)"].iter().fold(name, |name, unit| name.trim_end_matches(unit)).trim_end())
    }

    /// Its unit, unless it is in degrees.
    pub fn unit(&self) -> Option<Unit> {
        Unit::from_name(self.unit)
    }
}

/// Every code, the current ones first.
pub fn all() -> impl Iterator<Item = Code> {
    tsv::rows(SYSTEMS).map(Code::new)
}

/// The code to write for a system. It is never that of another realisation.
pub fn of_system(frame: Frame, zone: &str, unit: Option<Unit>) -> Option<Code> {
    let frame = frame.as_registered().symbol();
    let unit = unit.map_or("", Unit::symbol);
    all().find(|code| code.zone == zone && code.frame == frame && code.unit == unit)
}

fn compound([_, horizontal, heights, unit, ..]: [&'static str; 6]) -> Option<Meaning> {
    Some(Meaning::Compound(Code::new(tsv::row(SYSTEMS, horizontal)?), heights, Unit::from_name(unit)))
}

fn differing([code, instead, difference, state, name, _]: [&str; 6]) -> Meaning {
    let is = if state == "deprecated" { "is deprecated, since it is" } else { "is" };
    Meaning::Differing(format!(
        "{code} ({name}) {is} not quite the zone of that name: {difference}; for the zone itself use {instead}"
    ))
}

/// Looks up a code with its authority, in capitals.
pub fn by_code(code: &str) -> Option<Meaning> {
    (tsv::row(SYSTEMS, code).map(|row| Meaning::System(Code::new(row))))
        .or_else(|| compound(tsv::row(COMPOUND, code)?))
        .or_else(|| tsv::row(DIFFERING, code).map(differing))
}

/// Looks up either authority's name, in any letter case or spacing.
pub fn by_name(name: &str) -> Option<Meaning> {
    letters(name).next()?;
    // A few names differ only in their punctuation, so the exact one comes first.
    let find = |table: &'static str| {
        let exact = tsv::rows::<6>(table).find(|row| row[4..].contains(&name));
        exact.or_else(|| tsv::rows(table).find(|row| row[4..].iter().any(|listed| same_name(listed, name))))
    };
    (find(SYSTEMS).map(|row| Meaning::System(Code::new(row))))
        .or_else(|| compound(find(COMPOUND)?))
        .or_else(|| find(DIFFERING).map(differing))
}
