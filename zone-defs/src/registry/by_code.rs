//! From an authority's code to its system.

use super::catalog;
use super::codes::{self, Meaning};
use super::crs::Crs;
use super::heights::{self, Heights};
use crate::HeightSystem;
use crate::LookupError;

pub(super) fn from_meaning(meaning: Meaning) -> Result<Crs, LookupError> {
    match meaning {
        Meaning::System(code) => Crs::of_code(code),
        Meaning::Compound(code, name, unit) => {
            let heights = match heights::datum_named_in(name).zip(unit) {
                Some((reference, unit)) => Heights::Known(HeightSystem::new(reference, unit)),
                None => Heights::Unknown { name: name.to_owned(), unit },
            };
            Ok(Crs { heights: Some(heights), ..Crs::of_code(code)? })
        }
        Meaning::Differing(why) => Err(LookupError::Name(why)),
    }
}

/// The system of a code such as `2272`, `2260+6360` or `CRS84`.
pub fn by_code(authority: &str, code: &str) -> Result<Crs, LookupError> {
    let authority = authority.trim().to_ascii_uppercase();
    let code = code.trim();
    if let Some((horizontal, vertical)) = code.split_once('+') {
        let heights = heights::parse(vertical).ok_or_else(|| heights::not_heights(vertical))??;
        return Ok(Crs { heights: Some(heights), ..by_code(&authority, horizontal)? });
    }
    if authority == "OGC" {
        let meaning = codes::by_code(&format!("OGC:{}", code.to_ascii_uppercase().replace('H', "h")));
        return from_meaning(meaning.ok_or_else(|| not_a_code(&authority, code))?);
    }
    let number: u32 = code.parse().map_err(|_| not_a_code(&authority, code))?;
    // People write one authority for the other, and no number belongs to both.
    let found = [&authority, "EPSG", "ESRI"]
        .into_iter()
        .find_map(|authority| codes::by_code(&format!("{authority}:{number}")));
    from_meaning(found.ok_or_else(|| {
        let zones = catalog::with_ngs_code(number);
        let zones: Vec<String> =
            zones.map(|zone| format!("{}:{} ({})", zone.system, zone.ngs_code, zone.name)).collect();
        let remedy = if zones.is_empty() {
            "check the code, or give the system's .prj file".to_owned()
        } else {
            format!("as an NGS code it is written {}", zones.join(" or "))
        };
        LookupError::Name(format!(
            "{authority}:{number} is no state plane code, nor another that is known here; {remedy}"
        ))
    })?)
}

fn not_a_code(authority: &str, code: &str) -> LookupError {
    LookupError::Name(format!(
        "`{}` is not an {authority} code; write a number alone, as in EPSG:2272",
        code.escape_debug()
    ))
}
