//! Working out which system a pair of numbers is in.

use stateplane_defs::reference::Reference;
use stateplane_defs::{states, wrap_degrees};

use super::{SetupError, System, ZoneInfo};
use crate::Unit;
use crate::line::vincenty;

/// What is known of where a point lies.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Clue<'a> {
    /// Near `[lat, lon]`.
    Near([f64; 2]),
    /// In a state, by name or postal code.
    State(&'a str),
}

/// A reading of a pair of numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The zone and unit.
    pub system: System,
    /// Whether the first number is read as the northing.
    pub is_northing_first: bool,
    /// `[lat, lon]` on the zone's own datum. No datum shift is applied.
    pub position: [f64; 2],
    /// Metres from the position given; or, for a state, from the zone's area of use.
    pub distance: f64,
}

/// Every bundled zone, unit and axis order that puts two numbers in that zone's domain, the nearest first.
///
/// ```
/// use stateplane::runtime::{Clue, identify};
///
/// let candidates = identify([979_475.050, 172_921.881], Clue::Near([40.64, -74.02]))?;
/// assert_eq!(candidates[0].system.zone().and_then(|zone| zone.ngs_code()), Some("3104"));
/// # Ok::<(), stateplane::runtime::SetupError>(())
/// ```
///
/// # Errors
///
/// When the clue is no state, or no position on the earth.
pub fn identify(numbers: [f64; 2], clue: Clue<'_>) -> Result<Vec<Candidate>, SetupError> {
    let zones = match clue {
        Clue::Near([lat, lon]) if lat.abs() <= 90.0 && lon.abs() <= 180.0 => {
            let mut zones = ZoneInfo::select(|_| true)?;
            zones.retain(|zone| zone.domain().widened(1.0).contains(lat, lon));
            zones
        }
        Clue::Near([lat, lon]) => {
            return Err(SetupError::new(format!("{lat}, {lon} is no position; give the latitude first")));
        }
        Clue::State(text) => {
            let (code, _) = states::find(text).ok_or_else(|| {
                SetupError::new(format!(
                    "`{}` is not a state; give a postal code such as PA",
                    text.escape_debug()
                ))
            })?;
            ZoneInfo::select(|entry| entry.states.contains(&code))?
        }
    };
    let mut candidates: Vec<Candidate> =
        zones.iter().flat_map(|zone| readings(zone, numbers, clue)).collect();
    // The sort is stable, so equal distances keep the customary unit and order first.
    candidates.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    Ok(candidates)
}

fn readings(zone: &ZoneInfo, [a, b]: [f64; 2], clue: Clue<'_>) -> Vec<Candidate> {
    // The international foot came into use after the 1927 system.
    let is_possible = |unit: &Unit| zone.0.unit.is_none() || *unit != Unit::InternationalFoot;
    let mut units: Vec<Unit> = Unit::ALL.iter().copied().filter(is_possible).collect();
    units.sort_by_key(|unit| *unit != zone.customary_unit());
    let (area, mut found) = (zone.area(), Vec::new());
    for unit in units {
        let reference = Reference::new(&zone.0, zone.methods()[0], unit);
        for (is_northing_first, point) in [(false, [b, a]), (true, [a, b])] {
            let Some([lat, lon]) = reference.inverse(point) else { continue };
            let position = [lat, wrap_degrees(lon)];
            if !reference.domain.contains(position[0], position[1]) {
                continue;
            }
            let goal = match clue {
                Clue::Near(near) => near,
                Clue::State(_) => {
                    [lat.clamp(area.south, area.north), wrap_degrees(lon.clamp(area.west, area.east))]
                }
            };
            let (distance, _) = vincenty::between(reference.ellipsoid, position, goal);
            let system = System::grid(zone.clone(), unit);
            found.push(Candidate { system, is_northing_first, position, distance });
        }
    }
    found
}
