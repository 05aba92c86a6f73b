//! Working out which system coordinates are in.

use stateplane_defs::compile::reference::Reference;
use stateplane_defs::definition::Definition;
use stateplane_defs::registry::{other_zones, states};
use stateplane_defs::{Frame, Spcs, wrap_degrees};

use super::crs::System;
use super::info::ZoneInfo;
use super::zone::Zone;
#[cfg(feature = "counties")]
use crate::counties::{self, County};
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::line::vincenty;
use crate::{Datum, Unit};

/// Every reading is tried on this many points, spread through the rest.
const SCREENED: usize = 9;
/// This many readings are then tried on all the points.
const FINALISTS: usize = 48;
/// In metres. The outlines stop short of piers and small islands.
#[cfg(feature = "counties")]
const SHORE: f64 = 1000.0;

/// What is known of where points lie.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Clue<'a> {
    /// Near `[lat, lon]`.
    Near([f64; 2]),
    /// In a state, by name or postal code.
    State(&'a str),
    /// In a county.
    #[cfg(feature = "counties")]
    County(County),
    /// Each point's own `[lat, lon]`, or NaN where it has none.
    Positions(&'a [[f64; 2]]),
    /// Somewhere in the United States.
    Nothing,
}

/// A reading of pairs of numbers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Candidate {
    /// The zone and unit.
    pub system: System,
    /// Whether the first number is read as the northing.
    pub is_northing_first: bool,
    /// A middling point's `[lat, lon]` on the zone's own datum. No datum shift is applied.
    pub position: [f64; 2],
    /// The median of the metres from the positions given; or, without any, from the zone's area of use.
    pub distance: f64,
    /// The share of the points that it puts where the zone serves and the clue allows. With the feature
    /// `counties`, that is on land in the zone's own counties.
    pub share: f64,
}

/// Every bundled zone, unit and axis order that puts two numbers in that zone's domain, the likeliest first.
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
    identify_all(&[numbers], clue)
}

/// The systems that many pairs could be in, of which most must fit. It has UTM and the local projections too.
///
/// # Errors
///
/// As [`identify`].
pub fn identify_all(numbers: &[[f64; 2]], clue: Clue<'_>) -> Result<Vec<Candidate>, SetupError> {
    identify_among(numbers, clue, &Spcs::BY_COUNTY)
}

/// As [`identify_all`], with the zones of 2022 too.
///
/// # Errors
///
/// As [`identify`].
pub fn identify_with_2022(numbers: &[[f64; 2]], clue: Clue<'_>) -> Result<Vec<Candidate>, SetupError> {
    identify_among(numbers, clue, &Spcs::ALL)
}

fn identify_among(
    numbers: &[[f64; 2]],
    clue: Clue<'_>,
    systems: &[Spcs],
) -> Result<Vec<Candidate>, SetupError> {
    let clue = checked(clue, numbers.len())?;
    let has_position =
        |index: &usize| !matches!(clue, Clue::Positions(positions) if positions[*index][0].is_nan());
    let rows: Vec<usize> = (0..numbers.len()).filter(has_position).collect();
    let screened_rows: Vec<usize> =
        rows.iter().copied().step_by(rows.len().div_ceil(SCREENED).max(1)).collect();
    let mut candidates = Vec::new();
    for zone in zones(systems, clue, &screened_rows)? {
        for unit in units(&zone).into_iter().filter(|unit| zone.0.check_unit(*unit).is_ok()) {
            let reference = Reference::new(&zone.0, zone.methods()[0], unit);
            let system = System::grid(zone.clone(), unit);
            let bounds = bounds(&reference);
            let inverse = |[x, y]: [f64; 2]| {
                let [lat, lon] =
                    reference.inverse(Some([y, x]).filter(|point| is_within(*point, bounds))?)?;
                Some([lat, wrap_degrees(lon)]).filter(|at| reference.domain.contains(at[0], at[1]))
            };
            candidates.extend(
                [false, true]
                    .into_iter()
                    .filter_map(|order| evaluate(&system, order, (numbers, &screened_rows), clue, inverse)),
            );
        }
    }
    rank(&mut candidates, clue, rows.len());
    if rows.len() > screened_rows.len() {
        candidates.truncate(FINALISTS);
        let in_full = |Candidate { system, is_northing_first, .. }: &Candidate| {
            let zone = Zone::new(system, None).ok()?;
            evaluate(system, *is_northing_first, (numbers, &rows), clue, |point| zone.inverse(point).ok())
        };
        candidates = candidates.iter().filter_map(in_full).collect();
        rank(&mut candidates, clue, rows.len());
    }
    Ok(candidates)
}

fn checked(clue: Clue<'_>, count: usize) -> Result<Clue<'_>, SetupError> {
    let refuse = |why: String| Err(SetupErrorKind::Name.error(why));
    match clue {
        Clue::Near([lat, lon]) if !(lat.abs() <= 90.0 && lon.abs() <= 180.0) => {
            refuse(format!("{lat}, {lon} is no position; give the latitude first"))
        }
        Clue::Positions(positions) if positions.len() != count => {
            refuse(format!("there are {} positions for {count} points", positions.len()))
        }
        Clue::State(text) => states::find(text).map_or_else(
            || refuse(format!("`{}` is not a state; give a postal code such as PA", text.escape_debug())),
            |(code, _)| Ok(Clue::State(code)),
        ),
        other => Ok(other),
    }
}

/// The zones that the clue leaves open: those of the state plane systems, and then the others.
fn zones(systems: &[Spcs], clue: Clue<'_>, rows: &[usize]) -> Result<Vec<ZoneInfo>, SetupError> {
    let state = match clue {
        Clue::State(code) => Some(code),
        #[cfg(feature = "counties")]
        Clue::County(county) => Some(county.state()),
        _ => None,
    };
    let mut zones =
        ZoneInfo::select(systems, |entry| state.is_none_or(|state| entry.states.contains(&state)))?;
    let areas: Vec<_> = zones.iter().map(ZoneInfo::area).collect();
    let is_beside = |zone: &Definition| {
        let meets = |area: &crate::Area| {
            let other = zone.area;
            area.south < other.north
                && other.south < area.north
                && area.west < other.east
                && other.west < area.east
        };
        state.is_none()
            || areas.iter().any(meets)
            || zone.area.west > 140.0 && matches!(state, Some("AK" | "MP"))
    };
    let old_utm = other_zones::all(Frame::Plain(Datum::Nad27))
        .into_iter()
        .filter(|zone| zone.unit.is_some() && zone.area.west < -60.0);
    zones.extend(other_zones::all(Frame::NAD83).into_iter().chain(old_utm).filter(is_beside).map(ZoneInfo));
    let reaches = |zone: &ZoneInfo, [lat, lon]: [f64; 2]| zone.domain().widened(1.0).contains(lat, lon);
    zones.retain(|zone| match clue {
        Clue::Near(near) => reaches(zone, near),
        Clue::Positions(positions) => rows.iter().any(|row| reaches(zone, positions[*row])),
        _ => true,
    });
    Ok(zones)
}

/// The units that a zone's coordinates are met in, the usual one first.
fn units(zone: &ZoneInfo) -> Vec<Unit> {
    // The international foot came into use after the 1927 system, and a local projection has one foot.
    let is_possible = |unit: &Unit| match (zone.0.is_other_bundled, *unit) {
        (true, _) => {
            [Unit::Metre, zone.customary_unit()].contains(unit)
                || zone.0.unit.is_some() && *unit == Unit::UsSurveyFoot
        }
        (false, unit) => zone.0.unit.is_none() || unit != Unit::InternationalFoot,
    };
    let mut units: Vec<Unit> = Unit::ALL.iter().copied().filter(is_possible).collect();
    units.sort_by_key(|unit| *unit != zone.customary_unit());
    units
}

/// A rectangle of `[y, x]` that more than holds the domain, which saves inverting most points.
fn bounds(reference: &Reference) -> [[f64; 2]; 2] {
    let area = reference.domain.widened(0.5);
    let mut bounds = [[f64::MAX, f64::MIN]; 2];
    for lat in [area.south, area.north] {
        for lon in [area.west, area.centre()[1], area.east] {
            for (range, value) in bounds.iter_mut().zip(reference.forward([lat, lon])) {
                *range = [range[0].min(value), range[1].max(value)];
            }
        }
    }
    bounds
}

fn is_within(point: [f64; 2], bounds: [[f64; 2]; 2]) -> bool {
    point.iter().zip(bounds).all(|(value, [least, most])| (least..=most).contains(value))
}

/// Whether a zone serves a position, and the clue allows it.
#[cfg_attr(not(feature = "counties"), allow(unused_variables, reason = "a box knows no states"))]
fn is_served(zone: &ZoneInfo, at: [f64; 2], clue: Clue<'_>) -> bool {
    let is_in_area = zone.area().widened(0.02).contains(at[0], at[1]);
    #[cfg(feature = "counties")]
    if is_in_area {
        let Some(place) = counties::locate(at) else { return false };
        let is_allowed = match clue {
            Clue::State(state) => place.county().state() == state,
            Clue::County(county) => place.county() == county,
            _ => true,
        };
        // Measuring to the shore is slow, so only the points on every side are looked at.
        let step = SHORE / 111_200.0;
        let is_land = |[north, east]: [f64; 2]| {
            counties::locate([at[0] + north, at[1] + east]).is_some_and(|nearby| !nearby.is_off_shore())
        };
        let is_ashore =
            [[0.0; 2], [step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]].into_iter().any(is_land);
        return is_allowed
            && is_ashore
            && zone.0.entry.is_none_or(|entry| place.is_in(entry.system.year(), entry.ngs_code));
    }
    is_in_area
}

fn evaluate(
    system: &System,
    is_northing_first: bool,
    (numbers, rows): (&[[f64; 2]], &[usize]),
    clue: Clue<'_>,
    inverse: impl Fn([f64; 2]) -> Option<[f64; 2]>,
) -> Option<Candidate> {
    let zone = system.zone()?;
    let area = zone.area();
    let mut found = Vec::new();
    let mut served = 0;
    for row in rows {
        let [a, b] = numbers[*row];
        let Some(at @ [lat, lon]) = inverse(if is_northing_first { [b, a] } else { [a, b] }) else {
            continue;
        };
        let goal = match clue {
            Clue::Near(near) => near,
            Clue::Positions(positions) => positions[*row],
            _ => [
                lat.clamp(area.south, area.north),
                wrap_degrees(area.unwrap(lon).clamp(area.west, area.east)),
            ],
        };
        served += usize::from(is_served(zone, at, clue));
        found.push(((lat - goal[0]).hypot(wrap_degrees(lon - goal[1]) * lat.to_radians().cos()), at, goal));
    }
    if 2 * found.len() <= rows.len() {
        return None;
    }
    let middle = found.len() / 2;
    let (_, position, goal) = *found.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0)).1;
    let (distance, _) = vincenty::between(zone.0.frame.ellipsoid(), position, goal);
    let share = served as f64 / rows.len() as f64;
    Some(Candidate { system: system.clone(), is_northing_first, position, distance, share })
}

/// Where the evidence is equal, what is commoner comes first: a state plane zone, in its usual unit, of 1983.
fn rank(candidates: &mut [Candidate], clue: Clue<'_>, count: usize) {
    if let (Clue::Near(_), 1) = (clue, count) {
        // That position is the point's own, so the nearest reading is the best.
        return candidates
            .sort_by(|a, b| a.distance.total_cmp(&b.distance).then(b.share.total_cmp(&a.share)));
    }
    let rarity = |candidate: &Candidate| {
        let system = &candidate.system;
        let Some(zone) = system.zone() else { return 0 };
        let unit = match system.unit() {
            unit if unit == Some(zone.customary_unit()) => 0,
            Some(Unit::Metre) if !system.datum().is_old() => 2,
            _ => 8,
        };
        let kind = if zone.0.entry.is_some() {
            0
        } else if zone.0.unit.is_some() {
            3
        } else {
            5
        };
        unit + kind + u8::from(system.datum().is_old())
    };
    let misfit = |candidate: &Candidate| match clue {
        // Zones with one grid differ only in whose counties the points are in.
        Clue::Positions(_) => (candidate.distance * 1e4).round() - candidate.share / 2.0,
        // A rough position cannot tell a metre from another, and a zone that does not serve it is unlikely.
        Clue::Near(_) => (1.0 + candidate.distance / 20.0).floor() * (5.0 - 4.0 * candidate.share),
        _ if candidate.share > 0.0 => -(candidate.share * 20.0).round(),
        _ => 1.0 + candidate.distance,
    };
    candidates.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)).then(rarity(a).cmp(&rarity(b))));
}
