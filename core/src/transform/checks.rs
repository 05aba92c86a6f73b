//! Whether a point that the arithmetic accepts can be believed.

use fearless_simd::Level;
use stateplane_defs::plan::Shift;
use stateplane_defs::plan::frames::REFERENCE_EPOCH;

use super::block::Log;
use super::doubt::{Doubt, Fit};
use super::driver::Source;
use super::pipeline::Pipeline;
use crate::grid::groups::{bounds, range};
use crate::system::info::ZoneInfo;
use crate::system::zone::Zone;
use crate::{Area, Error, ErrorKind, Unit};

/// How far past its box a zone still serves, in degrees. The boxes are rounded, and piers stand outside them.
const SLACK: f64 = 0.02;

/// No placeholder for a height lies between these.
const ORDINARY_HEIGHTS: [f64; 2] = [-999.0, 1e6];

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

fn served_area(zone: &Zone) -> Area {
    zone.info().area().widened(SLACK)
}

#[allow(missing_docs, reason = "public only for the other crates of this project")]
impl Pipeline {
    fn zones(&self) -> impl Iterator<Item = &Zone> {
        self.source_zone().into_iter().chain(self.target_zone())
    }

    /// Whether a point is the source zone's origin. That often has a zero, and lies beside the zone, but it is meant.
    fn is_origin(&self, [x, y]: [f64; 2]) -> bool {
        let Some(zone) = self.source_zone() else { return false };
        let definition = &zone.info().0;
        let [northing, easting] =
            definition.projection.false_origin.map(|metres| Unit::Metre.convert(metres, zone.unit()));
        definition.ground.is_none() && (x - easting).abs().max((y - northing).abs()) < 0.01
    }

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
            let is_origin = self.is_origin(input) && (a != 0.0 || b != 0.0);
            return (!is_origin).then_some(Doubt::Placeholder(input));
        }
        let is_small = a.abs().max(b.abs()) <= 360.0 && a.abs().min(b.abs()) <= 90.0;
        is_small.then_some(Doubt::Degrees(input))
    }

    /// Why a height should not be converted. Shifted, a placeholder would no longer be known for one.
    pub fn height_doubt(&self, height: f64) -> Option<Doubt> {
        let is_placeholder = height <= ORDINARY_HEIGHTS[0]
            && (is_nines(height) || (height + 32767.5).abs() < 1.0)
            || height.abs() > ORDINARY_HEIGHTS[1];
        (is_placeholder && self.plan.converts_heights).then_some(Doubt::PlaceholderHeight(height))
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
        let zone = self.zones().find(|zone| !served_area(zone).contains(lat, lon))?;
        (!lat.is_nan() && !self.is_origin(input)).then(|| Doubt::BesideZone { position, zone: zone.label() })
    }

    /// Whether the boxes around a block's columns show that no point of it is doubtful.
    fn is_surely_plausible(&self, level: Level, source: Source<'_>, positions: [&[f64]; 2]) -> bool {
        let Some(area) = bounds(level, positions) else { return false };
        let holds = |served: Area| {
            served.south <= area.south
                && area.north <= served.north
                && served.west <= area.west
                && area.east <= served.east
        };
        let [lowest, highest] = range(level, source.heights);
        if !self.zones().map(served_area).all(holds)
            || lowest <= ORDINARY_HEIGHTS[0]
            || highest > ORDINARY_HEIGHTS[1]
        {
            return false;
        }
        if self.from.is_geographic() {
            // No shift moves a point from the equator by a degree.
            return area.south > 1.0 || area.north < -1.0;
        }
        let [x, y] = source.coordinates.map(|column| range(level, column));
        let may_be_equal = || {
            source.coordinates[0].iter().zip(source.coordinates[1]).any(|(x, y)| x.to_bits() == y.to_bits())
        };
        x[0] > 360.0 && y[0] > 0.0 && (x[1] < y[0] || y[1] < x[0] || !may_be_equal())
    }

    /// The doubtful points of a block that has been converted, in order.
    pub(super) fn doubts(
        &self,
        level: Level,
        source: Source<'_>,
        positions: [&[f64]; 2],
        log: &Log,
    ) -> Vec<(usize, Doubt)> {
        if log.failures.is_empty() && self.is_surely_plausible(level, source, positions) {
            return Vec::new();
        }
        let doubt_at = |index: usize| {
            let at = |columns: [&[f64]; 2]| columns.map(|column| column[index]);
            let of_position = self.doubt(at(source.coordinates), at(positions));
            if of_position.is_some_and(|doubt| doubt.is_failure()) {
                return of_position;
            }
            let of_height = source.heights.get(index).and_then(|height| self.height_doubt(*height));
            // A point outside the domain is reported as that, and not also as one beside the zone.
            if log.outside.binary_search(&index).is_ok() { of_height } else { of_height.or(of_position) }
        };
        (0..positions[0].len()).filter_map(|index| Some((index, doubt_at(index)?))).collect()
    }

    /// Whether a zone, a county or a grid limits the positions that convert.
    pub fn is_bounded(&self) -> bool {
        self.zones().next().is_some()
            || self.to.is_auto()
            || self.plan.shift != Shift::None && self.plan.realisation().is_some()
    }

    /// How well a point suits the transform, with the reason if it is refused. It helps to choose between readings
    /// of the same numbers.
    pub fn fit(&self, [a, b]: [f64; 2]) -> (Fit, Option<Error>) {
        // Any epoch in range will do, since only the point's whereabouts are wanted.
        let point = match self.convert_one([a, b, f64::NAN, REFERENCE_EPOCH], true) {
            Ok(point) => point,
            Err(error) if matches!(error.kind(), ErrorKind::BeyondTables | ErrorKind::MissingGrid) => {
                return (Fit::Beside, None);
            }
            Err(error) => return (Fit::Refused, Some(error)),
        };
        let [lat, lon] = point.position;
        // Every datum here but WGS 84 and the ITRFs is for North America and the Pacific.
        let is_in_america =
            !self.from.is_worldwide() && (-15.0..=72.0).contains(&lat) && !(-64.0..144.0).contains(&lon);
        let fit = if point.is_outside || !is_in_america && !self.is_bounded() {
            Fit::Far
        } else if self.zones().all(|zone| served_area(zone).contains(lat, lon)) {
            Fit::Served
        } else {
            Fit::Beside
        };
        (fit, None)
    }
}
