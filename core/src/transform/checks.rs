//! Whether a point that the arithmetic accepts can be believed.

use std::fmt;

use super::Transform;
use super::route::Route;
use super::steps::Point;
use crate::error::intern;
use crate::system::info::ZoneInfo;
use crate::{Area, Error, ErrorKind, Unit};

/// How far past its box a zone still serves, in degrees. The boxes are rounded, and piers stand outside them.
const SLACK: f64 = 0.02;

/// How well a point suits a transform, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fit {
    /// It does not convert.
    Refused,
    /// It converts only because points outside a zone are allowed, or it lies far from the United States.
    Far,
    /// It lies in the margin around a zone's area of use.
    Beside,
    /// It lies in the area of use.
    Served,
}

/// A reason to distrust a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The coordinates look like a stand-in for a missing position, such as 0 or -9999.
    Placeholder([f64; 2]),
    /// The coordinates look like degrees, but the source system has lengths.
    Degrees([f64; 2]),
    /// A height that is to be converted looks like a stand-in for a missing one, such as -9999.
    PlaceholderHeight(f64),
    /// The position lies in the margin around a zone's area of use.
    #[non_exhaustive]
    BesideZone {
        /// `[lat, lon]`.
        position: [f64; 2],
        /// The zone's name.
        zone: &'static str,
    },
}

impl Doubt {
    /// Whether the point should get no result. Otherwise it should get a warning.
    pub fn is_failure(&self) -> bool {
        !matches!(self, Self::BesideZone { .. })
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Placeholder([a, b]) => {
                write!(f, "{a}, {b} looks like a placeholder for a missing position")
            }
            Self::PlaceholderHeight(height) => {
                write!(f, "the height {height} looks like a placeholder for a missing one; leave it blank")
            }
            Self::Degrees([a, b]) => {
                write!(f, "{a}, {b} looks like degrees, but the source system has lengths")
            }
            Self::BesideZone { position: [lat, lon], zone } => write!(
                f,
                "latitude {lat:.4}, longitude {lon:.4} lies beside the area that {zone} serves, not in it; check the \
                 zone, and that the point is not of an assumed local grid"
            ),
        }
    }
}

/// Whether a number is written with nines alone, as -9999 and 999.99 are.
fn is_nines(value: f64) -> bool {
    let digits = || value.abs().to_string();
    value.abs() >= 99.0
        && (value.abs() as u64) % 100 == 99
        && digits().bytes().all(|byte| matches!(byte, b'9' | b'.'))
}

/// Whether a position is on land in a zone, so that a round number there may be meant.
fn is_inhabited(zone: &ZoneInfo, [lat, lon]: [f64; 2]) -> bool {
    #[cfg(feature = "counties")]
    if let Some((system, code)) = zone.system_year().zip(zone.ngs_code()) {
        return crate::counties::locate([lat, lon])
            .is_some_and(|place| !place.is_off_shore() && place.is_in(system, code));
    }
    zone.area().contains(lat, lon)
}

/// What a transform's points are checked against.
pub struct Checks {
    /// The name of the zone at each end, and the area that it serves.
    areas: Vec<(&'static str, Area)>,
    /// The source zone's origin, as `[x, y]`. It often has a zero, and lies beside the zone, but it is meant.
    origin: Option<[f64; 2]>,
}

impl Checks {
    pub fn new(route: &Route) -> Self {
        let zones = route.source_zone.iter().chain(&route.target_zone).map(|zone| zone.info());
        let origin = route.source_zone.as_ref().filter(|zone| zone.info().0.ground.is_none()).map(|zone| {
            let [y, x] = zone.info().0.projection.false_origin;
            [x, y].map(|metres| Unit::Metre.convert(metres, zone.unit()))
        });
        Self {
            areas: zones.map(|zone| (intern(&zone.label()), zone.area().widened(SLACK))).collect(),
            origin,
        }
    }

    fn is_origin(&self, [x, y]: [f64; 2]) -> bool {
        self.origin.is_some_and(|origin| (x - origin[0]).abs().max((y - origin[1]).abs()) < 0.01)
    }
}

impl Transform {
    /// Why two numbers may not be coordinates at all, judging by the numbers alone.
    pub fn suspicion(&self, input @ [a, b]: [f64; 2]) -> Option<Doubt> {
        if self.from.is_geographic() {
            let is_placeholder =
                a == 0.0 && b == 0.0 || input.iter().any(|value| *value < -360.0 && is_nines(*value));
            return is_placeholder.then_some(Doubt::Placeholder(input));
        }
        let is_marker = |value: f64| value == 0.0 || value < 0.0 && is_nines(value);
        if is_marker(a) || is_marker(b) || a.to_bits() == b.to_bits() && is_nines(a) {
            // Where the origin is 0, 0 it cannot be told from the commonest placeholder.
            let is_origin = self.checks.is_origin(input) && (a != 0.0 || b != 0.0);
            return (!is_origin).then_some(Doubt::Placeholder(input));
        }
        let is_small = a.abs().max(b.abs()) <= 360.0 && a.abs().min(b.abs()) <= 90.0;
        is_small.then_some(Doubt::Degrees(input))
    }

    /// Why a height should not be converted. Shifted, a placeholder would no longer be known for one.
    pub fn height_doubt(&self, height: f64) -> Option<Doubt> {
        let is_placeholder =
            height <= -999.0 && (is_nines(height) || (height + 32767.5).abs() < 1.0) || height.abs() > 1e6;
        (is_placeholder && self.converts_heights()).then_some(Doubt::PlaceholderHeight(height))
    }

    /// Why a point should be distrusted. `position` is its `[lat, lon]`, or NaN if it did not convert.
    pub fn doubt(&self, input: [f64; 2], position @ [lat, lon]: [f64; 2]) -> Option<Doubt> {
        if let Some(suspicion) = self.suspicion(input) {
            let is_meant = || {
                self.options.allow_outside
                    || self.from.zone().is_some_and(|zone| is_inhabited(zone, position))
            };
            if lat.is_nan() || !is_meant() {
                return Some(suspicion);
            }
        }
        let (zone, _) = self.checks.areas.iter().find(|(_, area)| !area.contains(lat, lon))?;
        (!lat.is_nan() && !self.checks.is_origin(input)).then_some(Doubt::BesideZone { position, zone })
    }

    /// Whether a block surely has no doubtful point. It has no branch, so that it runs on vectors.
    #[allow(clippy::needless_bitwise_bool, clippy::float_cmp, reason = "a lazy operator is a branch")]
    pub(super) fn is_surely_plausible(&self, [a, b]: [&[f64]; 2], [lats, lons]: [&[f64]; 2]) -> bool {
        fearless_simd::dispatch!(crate::zone::vector::best_level(), _simd => {
            let mut is_ordinary = if self.from.is_geographic() {
                a.iter().fold(true, |all, lat| all & (*lat != 0.0))
            } else {
                a.iter().zip(b).fold(true, |all, (x, y)| all & (*x > 360.0) & (*y > 0.0) & (x != y))
            };
            for &(_, Area { south, north, west, east, .. }) in &self.checks.areas {
                is_ordinary &= lats.iter().zip(lons).fold(true, |all, (lat, lon)| {
                    all & (*lat >= south) & (*lat <= north) & (*lon >= west) & (*lon <= east)
                });
            }
            is_ordinary
        })
    }

    /// Whether a zone, a county or a grid limits the positions that convert.
    pub fn is_bounded(&self) -> bool {
        !self.checks.areas.is_empty() || self.to.is_auto() || self.route.realisation.is_some()
    }

    /// How well a point suits the transform, with the reason if it is refused. Use it to choose between
    /// readings of the same numbers.
    pub fn fit(&self, input: [f64; 2]) -> (Fit, Option<Error>) {
        let mut point = Point { is_rough: true, ..Point::new(input, f64::NAN, f64::NAN) };
        match self.route.convert(&mut point) {
            Ok(()) => {}
            Err(error) if matches!(error.kind(), ErrorKind::BeyondTables | ErrorKind::MissingGrid) => {
                return (Fit::Beside, None);
            }
            Err(error) => return (Fit::Refused, Some(error)),
        }
        let [lat, lon] = point.position;
        // Every datum here but WGS 84 and the ITRFs is for North America and the Pacific.
        let is_in_america =
            !self.from.is_worldwide() && (-15.0..=72.0).contains(&lat) && !(-64.0..144.0).contains(&lon);
        let fit = if point.is_outside || !self.is_bounded() && !is_in_america {
            Fit::Far
        } else if self.checks.areas.iter().all(|(_, area)| area.contains(lat, lon)) {
            Fit::Served
        } else {
            Fit::Beside
        };
        (fit, None)
    }
}
