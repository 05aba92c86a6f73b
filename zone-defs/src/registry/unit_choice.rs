//! Giving a system the unit that was asked for.

use super::crs::{Crs, Space};
use crate::LookupError;
use crate::definition::check_unit_of_system;
use crate::{Spcs, Unit};

/// A system, and the text of the unit that was asked for, which [`with_unit`] reads.
pub type SystemAndUnit<'a> = (Crs, Option<&'a str>);

/// The system with the unit that was asked for, or else its own. `spell` writes a unit as the caller takes it.
pub fn with_unit(
    (crs, asked): SystemAndUnit<'_>,
    spell: impl Fn(Unit) -> String,
) -> Result<Crs, LookupError> {
    let unit = match (&crs.space, asked) {
        (Space::Zone(_), None) | (Space::WebMercator(_), Some("m")) if crs.unit.is_some() => crs.unit,
        (Space::Zone(zone), _) => Some(zone.choose_unit(asked, spell)?),

        (Space::EqualArea(_), Some(name)) => Some(Unit::from_name(name).ok_or_else(|| {
            let [metre, us_foot, foot] = [0, 1, 2].map(|index| spell(Unit::ALL[index]));
            LookupError::Unit(format!(
                "`{}` is not an exact unit; use `{metre}`, `{us_foot}` or `{foot}`",
                name.escape_debug()
            ))
        })?),
        (Space::Auto(Spcs::Of1927, _), None) => Some(Unit::UsSurveyFoot),
        (Space::Auto(..), _) => Some(asked.and_then(Unit::from_name).ok_or_else(|| {
            let [metre, us_foot, foot] = [0, 1, 2].map(|index| spell(Unit::ALL[index]));
            LookupError::Unit(format!(
                "each county's zone needs one exact unit for all: `{metre}`, `{us_foot}` or `{foot}`"
            ))
        })?),
        (_, None) => crs.unit,
        (_, Some(unit)) => {
            return Err(LookupError::Unit(format!(
                "this system has no choice of unit; remove `{}`",
                unit.escape_debug()
            )));
        }
    };
    if let (Space::Auto(system, _), Some(unit)) = (&crs.space, unit) {
        check_unit_of_system(*system, unit)?;
    }
    Ok(Crs { code: crs.code.filter(|_| unit == crs.unit), unit, ..crs })
}
