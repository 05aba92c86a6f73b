//! Each county's zones.

use std::fmt;

use super::catalog::{self, Entry};
use super::{states, tsv};
use crate::LookupError;
use crate::spelling::nearest;
use crate::{Spcs, letters, same_name};

const ZONES: &str = include_str!("../../counties/zones.tsv");

/// What follows a county's own name, the longer first.
const KINDS: [&str; 10] = [
    " City and Borough",
    " Planning Region",
    " Census Area",
    " Municipality",
    " Municipio",
    " District",
    " Borough",
    " County",
    " Parish",
    " city",
];
/// The sources disagree on Pulaski County, Arkansas, so it has both of the state's zones.
const UNSETTLED: &str = "05119";

/// A county, parish, borough or independent city.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct County {
    /// Its five-digit code.
    pub fips: &'static str,
    /// Its state's postal code.
    pub state: &'static str,
    /// Its name, with its kind: `Centre County`.
    pub name: &'static str,
    zones: [&'static str; 2],
}

impl County {
    fn new([fips, state, name, old, new]: [&'static str; 5]) -> Self {
        Self { fips, state, name, zones: [old, new] }
    }

    /// The NGS codes of its zones in a system: the ordinary one or the largest part first. In the system of 2022
    /// only the statewide zone is known to hold it.
    pub fn codes(&self, system: Spcs) -> impl Iterator<Item = &'static str> + use<> {
        let statewide = || catalog::statewide(self.state).map_or("", |entry| entry.ngs_code);
        let listed = self.zones.get(system as usize).copied().unwrap_or_else(statewide);
        let other = if self.is_unsettled() && system != Spcs::Of2022 {
            ["0301", "0302"].into_iter().find(|code| *code != listed)
        } else {
            None
        };
        listed.split_whitespace().chain(other)
    }

    /// Those zones.
    pub fn zones(&self, system: Spcs) -> impl Iterator<Item = &'static Entry> + use<> {
        self.codes(system).filter_map(move |code| catalog::by_ngs_code(system, code))
    }

    /// Whether the sources disagree on its zone.
    pub fn is_unsettled(&self) -> bool {
        self.fips == UNSETTLED
    }

    /// Whether a zone line runs through it. In Kentucky and Michigan the zones overlap instead.
    pub fn is_split(&self, system: Spcs) -> bool {
        self.codes(system).count() > 1 && !matches!(self.state, "KY" | "MI") && !self.is_unsettled()
    }

    /// Its one zone.
    pub fn zone(&self, system: Spcs) -> Result<&'static Entry, LookupError> {
        let names: Vec<&str> = self.zones(system).map(|zone| zone.name).collect();
        if self.is_split(system) || self.is_unsettled() && names.len() > 1 {
            let is = if self.is_unsettled() { "is on record in two" } else { "is split between several" };
            return Err(LookupError::Name(format!(
                "{self} {is} {system} zones; name one of {}",
                names.join(", ")
            )));
        }
        self.zones(system)
            .next()
            .ok_or_else(|| LookupError::Name(format!("{self} has no zone in the {system} system")))
    }

    fn bare_name(&self) -> &'static str {
        KINDS.iter().find_map(|kind| self.name.strip_suffix(kind)).unwrap_or(self.name)
    }
}

impl fmt::Display for County {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.name, self.state)
    }
}

/// Every county, by its code.
pub fn all() -> impl Iterator<Item = County> {
    tsv::rows(ZONES).map(County::new)
}

/// A name without its accents, and with Saint and County as they are usually spelt.
fn key(name: &str) -> String {
    let name = format!(" {} ", name.to_lowercase().replace('.', " "));
    let name = name.replace(" saint ", " st ").replace(" sainte ", " ste ").replace(" co ", " county ");
    let plain = |c: char| {
        "áéíóúüñ".chars().zip("aeiouun".chars()).find(|(accented, _)| *accented == c).map_or(c, |pair| pair.1)
    };
    letters(&name).map(plain).collect()
}

/// The ways to read a text as a name and perhaps a state after it.
fn readings(text: &str) -> impl Iterator<Item = (&str, Option<&'static str>)> {
    let cuts = text.match_indices([' ', ',']).map(|(at, _)| text.split_at(at));
    cuts.filter_map(|(name, state)| Some((name, Some(states::find(state)?.0)))).chain([(text, None)])
}

/// The counties with a code, or with a name such as `Harris`, `Harris County TX` or `Harris, Texas`.
pub fn search(text: &str) -> Vec<County> {
    let text = text.trim();
    if text.len() > 100 {
        return Vec::new();
    }
    if let Some(row) = tsv::row(ZONES, text) {
        return vec![County::new(row)];
    }
    let found = readings(text).map(|(name, state)| {
        let name = key(name);
        let within = all().filter(|county| state.is_none_or(|state| state == county.state));
        let (whole, rest): (Vec<_>, Vec<_>) = within.partition(|county| key(county.name) == name);
        let is_named = |county: &County| key(county.bare_name()) == name;
        if whole.is_empty() { rest.into_iter().filter(is_named).collect() } else { whole }
    });
    found.into_iter().find(|found: &Vec<County>| !found.is_empty()).unwrap_or_default()
}

/// The one county that a text names.
pub fn find(text: &str) -> Result<County, LookupError> {
    let list = |counties: &[County]| {
        counties.iter().take(8).map(|county| format!("\"{county}\"")).collect::<Vec<_>>()
    };
    let shown = text.chars().take(100).collect::<String>();
    match search(text)[..] {
        [only] => Ok(only),
        [] => {
            let (name, state) = readings(&shown).next().unwrap_or((&shown, None));
            let within: Vec<County> =
                all().filter(|county| state.is_none_or(|wanted| wanted == county.state)).collect();
            let has_kind =
                KINDS.iter().any(|kind| same_name(kind, name.rsplit(' ').next().unwrap_or_default()));
            let spelled = |county: &County| if has_kind { county.name } else { county.bare_name() };
            let names = nearest(name, within.iter().map(spelled));
            let near: Vec<County> =
                within.into_iter().filter(|county| names.first() == Some(&spelled(county))).collect();
            let remedy = if near.is_empty() {
                "write a name and a state, such as \"Travis, TX\"".to_owned()
            } else {
                format!("did you mean {}?", list(&near).join(" or "))
            };
            Err(LookupError::Name(format!("no county is called `{}`; {remedy}", shown.escape_debug())))
        }
        ref several => Err(LookupError::Name(format!(
            "{} counties are called `{}`; name one, such as {}",
            several.len(),
            shown.escape_debug(),
            list(several).join(" or ")
        ))),
    }
}
