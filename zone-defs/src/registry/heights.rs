//! Height systems by our names, by EPSG's codes, and by the names that other programs give them.

use super::codes::{self, Meaning};
use crate::HeightReference::{
    self, Asvd02, Egm96, Egm2008, Ellipsoid, Guvd04, Navd88, Ngvd29, Nmvd03, Prvd02, Vivd09,
};
use crate::LookupError;
use crate::Unit::{self, InternationalFoot, Metre, UsSurveyFoot};
use crate::{HeightSystem, letters, same_name};

/// What a system says of its heights.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Heights {
    /// A system that can be converted.
    Known(HeightSystem),
    /// Any other.
    Unknown {
        /// Its name or its code.
        name: String,
        /// Its unit, if the text itself gave one.
        unit: Option<Unit>,
    },
}

impl Heights {
    /// The system, if it can be converted.
    pub fn known(&self) -> Option<HeightSystem> {
        if let Self::Known(system) = self { Some(*system) } else { None }
    }

    /// The unit, if one is stated.
    pub fn unit(&self) -> Option<Unit> {
        match self {
            Self::Known(system) => Some(system.unit),
            Self::Unknown { unit, .. } => *unit,
        }
    }
}

const fn up(reference: HeightReference, unit: Unit) -> HeightSystem {
    HeightSystem::new(reference, unit)
}

const fn down(reference: HeightReference, unit: Unit) -> HeightSystem {
    HeightSystem { is_depth: true, ..up(reference, unit) }
}

/// Vertical codes and their names. EPSG's come before Esri's.
#[rustfmt::skip]
const CODES: [(u32, &str, HeightSystem); 16] = [
    (3855, "EGM2008 height", up(Egm2008, Metre)),
    (5702, "NGVD29 height (ftUS)", up(Ngvd29, UsSurveyFoot)),
    (5703, "NAVD88 height", up(Navd88, Metre)),
    (5773, "EGM96 height", up(Egm96, Metre)),
    (6357, "NAVD88 depth", down(Navd88, Metre)),
    (6358, "NAVD88 depth (ftUS)", down(Navd88, UsSurveyFoot)),
    (6359, "NGVD29 depth (ftUS)", down(Ngvd29, UsSurveyFoot)),
    (6360, "NAVD88 height (ftUS)", up(Navd88, UsSurveyFoot)),
    (6640, "NMVD03 height", up(Nmvd03, Metre)),
    (6641, "PRVD02 height", up(Prvd02, Metre)),
    (6642, "VIVD09 height", up(Vivd09, Metre)),
    (6643, "ASVD02 height", up(Asvd02, Metre)),
    (6644, "GUVD04 height", up(Guvd04, Metre)),
    (7968, "NGVD29 height (m)", up(Ngvd29, Metre)),
    (8228, "NAVD88 height (ft)", up(Navd88, InternationalFoot)),
    (105703, "NAVD88_height_(ftUS)", up(Navd88, UsSurveyFoot)),
];

/// Each vertical datum with Esri's name for it, and what any dialect's name contains one of.
#[rustfmt::skip]
const DATUMS: [(HeightReference, &str, &[&str]); 9] = [
    (Navd88, "North_American_Vertical_Datum_1988", &["navd88", "navd1988", "americanverticaldatum1988", "americanverticaldatumof1988"]),
    (Ngvd29, "National_Geodetic_Vertical_Datum_1929", &["ngvd29", "ngvd1929", "geodeticverticaldatum1929", "geodeticverticaldatumof1929"]),
    (Prvd02, "Puerto_Rico_Vertical_Datum_of_2002", &["prvd02", "puertoricovertical"]),
    (Vivd09, "Virgin_Islands_Vertical_Datum_of_2009", &["vivd09", "virginislandsvertical"]),
    (Guvd04, "Guam_Vertical_Datum_of_2004", &["guvd04", "guamverticaldatumof2004"]),
    (Nmvd03, "Northern_Marianas_Vertical_Datum_of_2003", &["nmvd03", "marianasvertical"]),
    (Asvd02, "American_Samoa_Vertical_Datum_of_2002", &["asvd02", "samoaverticaldatumof2002"]),
    (Egm96, "EGM96_Geoid", &["egm96", "egm1996"]),
    (Egm2008, "EGM2008_Geoid", &["egm2008", "egm08"]),
];

/// The codes of latitude, longitude and ellipsoid height in metres.
#[rustfmt::skip]
const THREE_DIMENSIONAL: [&str; 32] = [
    "4327", "4329", "4361", "4893", "4957", "4979", "6319", "6321", "6324", "6782", "7657", "7659", "7661", "7663",
    "7665", "7816", "7909", "7910", "7911", "7912", "8542", "8544", "9071", "9074", "9754", "9989", "10605", "10909",
    "10967", "104602", "104644", "CRS84h",
];

/// The heights that a code such as `EPSG:6319` has by being three-dimensional.
pub fn of_geographic_code(code: &str) -> Option<Heights> {
    let (_, number) = code.split_once(':')?;
    THREE_DIMENSIONAL.contains(&number).then_some(Heights::Known(up(Ellipsoid, Metre)))
}

/// The heights of a vertical code. As in PROJ, a geographic code means heights above its ellipsoid. The unit of
/// an unknown code is never guessed.
pub fn by_code(code: u32) -> Heights {
    if let Some((.., system)) = CODES.iter().find(|(listed, ..)| *listed == code) {
        return Heights::Known(*system);
    }
    let name = format!("EPSG:{code}");
    match codes::by_code(&name) {
        Some(Meaning::System(system)) if system.zone.is_empty() => Heights::Known(up(Ellipsoid, Metre)),
        _ => Heights::Unknown { name, unit: None },
    }
}

/// EPSG's code and name for exactly this system.
pub fn registered(system: HeightSystem) -> Option<(u32, &'static str)> {
    CODES.iter().find(|(.., listed)| *listed == system).map(|(code, name, _)| (*code, *name))
}

/// Esri's name for a vertical datum.
pub fn esri_datum_name(reference: HeightReference) -> Option<&'static str> {
    DATUMS.iter().find(|(listed, ..)| *listed == reference).map(|(_, name, _)| *name)
}

/// The vertical datum that a longer name mentions.
pub fn datum_named_in(name: &str) -> Option<HeightReference> {
    let name: String = letters(name).collect();
    // California's orthometric heights of 2025 mention NAVD88, and differ from it by the subsidence since.
    let datum = DATUMS.iter().find(|(.., words)| words.iter().any(|word| name.contains(word)));
    datum.filter(|_| !name.contains("coh88")).map(|(reference, ..)| *reference)
}

/// The geoid model of NGS that a longer name mentions, as `NAVD88 height - Geoid12B (m)` does.
pub fn geoid_named_in(name: &str) -> Option<HeightReference> {
    let name = letters(name).collect::<String>().replace("geoid20", "geoid").replace("geoid1999", "geoid99");
    HeightReference::ALL.iter().copied().find(|model| model.is_ngs_geoid() && name.contains(model.symbol()))
}

/// The heights that the text after a system's `+` names. Nothing if it does not look like heights at all.
pub fn parse(text: &str) -> Option<Result<Heights, LookupError>> {
    let text = text.trim();
    let (name, unit) = text.split_once(':').map_or((text, None), |(name, unit)| (name, Some(unit)));
    let is_authority = ["EPSG", "ESRI"].iter().any(|authority| same_name(name, authority));
    let code = if is_authority { unit.unwrap_or_default().trim_start_matches(':') } else { text };
    if let Ok(code) = code.trim().parse() {
        return Some(Ok(by_code(code)));
    }
    let reduced: String = letters(name).collect();
    if ["napgd2022", "geoid2022", "sgeoid2022"].iter().any(|word| reduced.starts_with(word)) {
        return Some(Err(LookupError::Heights(
            "NAPGD2022, the vertical datum of 2022, is not here, since its geoid GEOID2022 cannot yet be had; \
             elevations on NAVD88 stay on it, so write `+navd88:UNIT`"
                .to_owned(),
        )));
    }
    if let Some((.., system)) = CODES.iter().find(|(_, listed, _)| unit.is_none() && same_name(listed, name))
    {
        return Some(Ok(Heights::Known(*system)));
    }
    // Receivers put the model into a registered name: `NAVD88(GEOID18) height (ftUS)`.
    if let Some((model, (before, rest))) = geoid_named_in(name).zip(name.split_once('('))
        && let Some((_, after)) = rest.split_once(')')
        && let Some((.., system)) =
            CODES.iter().find(|(_, listed, _)| same_name(listed, &format!("{before}{after}")))
    {
        return Some(Ok(Heights::Known(HeightSystem { reference: model, ..*system })));
    }
    let without_direction = name.strip_suffix("-depth");
    let reference = HeightReference::from_name(without_direction.unwrap_or(name))?;
    Some(match unit.and_then(Unit::from_name) {
        Some(unit) => {
            Ok(Heights::Known(HeightSystem { reference, unit, is_depth: without_direction.is_some() }))
        }
        None => Err(LookupError::Heights(format!(
            "the heights `{}` need an exact unit: `+{name}:m`, `+{name}:us-ft` or `+{name}:intl-ft`",
            text.escape_debug()
        ))),
    })
}

/// Says that a text names no heights, and what does.
pub fn not_heights(text: &str) -> LookupError {
    let names: Vec<&str> = HeightReference::ALL.iter().map(|reference| reference.symbol()).collect();
    LookupError::Heights(format!(
        "`{}` is not a height system; write a vertical EPSG code, or one of these with a unit, as in +navd88:m: {}",
        text.trim().chars().take(60).collect::<String>().escape_debug(),
        names.join(", ")
    ))
}
