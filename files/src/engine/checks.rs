//! Whether a point that the arithmetic accepts can be believed.

use stateplane::runtime::{Zone, ZoneInfo};
use stateplane::{Area, ErrorKind};

use super::batch::{Batch, Kind};
use super::job::Job;
use crate::diagnostics::message::Refusal;

/// How far past its box a zone still serves, in degrees. The boxes are rounded, and piers stand outside them.
const SLACK: f64 = 0.02;

/// How well a point suits the route, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Refused,
    /// It converts, but only by leave, or on a route that takes any position.
    Far,
    /// In the margin around a zone's area.
    Beside,
    Served,
}

fn is_nines(value: f64) -> bool {
    let digits = || value.abs().to_string();
    value.abs() >= 99.0
        && (value.abs() as u64) % 100 == 99
        && digits().bytes().all(|byte| matches!(byte, b'9' | b'.'))
}

/// Why numbers may be no coordinates at all.
pub fn suspicion(job: &Job, [a, b]: [f64; 2]) -> Option<&'static str> {
    const PLACEHOLDER: &str = "looks like a placeholder for a missing position";
    let is_marker = |value: f64| value == 0.0 || value < 0.0 && is_nines(value);
    if job.from_degrees {
        return (a == 0.0 && b == 0.0 || [a, b].iter().any(|own| *own < -360.0 && is_nines(*own)))
            .then_some(PLACEHOLDER);
    }
    if is_marker(a) || is_marker(b) || a.to_bits() == b.to_bits() && is_nines(a) {
        return Some(PLACEHOLDER);
    }
    let is_small = a.abs().max(b.abs()) <= 360.0 && a.abs().min(b.abs()) <= 90.0;
    is_small.then_some("looks like degrees, where ⟦from⟧ has lengths")
}

/// Whether a zone has people at a position, so that a round number there may be meant.
fn really_serves(zone: &ZoneInfo, [lat, lon]: [f64; 2]) -> bool {
    #[cfg(feature = "counties")]
    if let Some((system, code)) = crate::engine::counties::state_plane(zone) {
        return stateplane::counties::locate([lat, lon])
            .is_some_and(|place| !place.is_off_shore() && place.is_in(system, code));
    }
    zone.area().contains(lat, lon)
}

/// The reason to refuse numbers that are no coordinates. `position` is NaN if they did not convert.
pub fn objection(job: &Job, input: [f64; 2], position: [f64; 2]) -> Option<String> {
    let doubt = suspicion(job, input)?;
    let is_meant = job.options.transform.allow_outside
        || job.from().zone().is_some_and(|zone| really_serves(zone, position));
    let [a, b] = input;
    match (position[0].is_nan(), is_meant) {
        (true, _) => Some(format!("{a}, {b} {doubt}, and is outside the zone or the map; correct it")),
        (false, false) => {
            Some(format!("{a}, {b} {doubt}; correct it, or give ⟦allow-outside true⟧ if it is meant"))
        }
        (false, true) => None,
    }
}

/// The zones at the route's ends, each with the area that it serves.
fn areas(job: &Job) -> impl Iterator<Item = (&Zone, Area)> {
    let zones = job.transform.source().into_iter().chain(job.transform.target());
    zones.map(|zone| (zone, zone.info().area().widened(SLACK)))
}

/// Whether a zone, a county or a grid limits the positions that convert.
pub fn is_bounded(job: &Job) -> bool {
    areas(job).next().is_some() || job.to().is_auto() || job.transform.realisation().is_some()
}

/// How well one point fits, with the reason if it is refused.
pub fn fit(job: &Job, input: [f64; 2]) -> (Fit, Option<stateplane::Error>) {
    if job.is_identifying && !job.from_degrees {
        return (Fit::Served, None);
    }
    let point = match job.transform.convert(input) {
        Ok(point) => point,
        Err(error) if matches!(error.kind(), ErrorKind::BeyondTables | ErrorKind::MissingGrid) => {
            return (Fit::Beside, None);
        }
        Err(error) => return (Fit::Refused, Some(error)),
    };
    let [lat, lon] = point.position;
    // Every datum here but WGS 84 is for North America and the Pacific.
    let is_at_home =
        || !job.from().is_wgs84() && (-15.0..=72.0).contains(&lat) && !(-64.0..144.0).contains(&lon);
    let fit = if point.is_outside || !is_bounded(job) && !is_at_home() {
        Fit::Far
    } else if areas(job).all(|(_, area)| area.contains(lat, lon)) {
        Fit::Served
    } else {
        Fit::Beside
    };
    (fit, None)
}

/// Whether a batch surely has no point that needs a second look. It has no branch, so it runs on vectors.
#[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
fn is_plain(job: &Job, batch: &Batch) -> bool {
    let ([a, b], [lat, lon]) = (&batch.points, &batch.results.positions);
    let is_ordinary = if job.from_degrees {
        a.iter().fold(true, |all, a| all & (*a != 0.0))
    } else {
        #[allow(clippy::float_cmp, reason = "a placeholder is repeated exactly")]
        a.iter().zip(b).fold(true, |all, (a, b)| all & (*a > 360.0) & (*b > 0.0) & (a != b))
    };
    let holds = |Area { south, north, west, east, .. }: Area| {
        lat.iter().zip(lon).fold(true, |all, (lat, lon)| {
            all & (*lat >= south) & (*lat <= north) & (*lon >= west) & (*lon <= east)
        })
    };
    is_ordinary && batch.results.failures.is_empty() && areas(job).all(|(_, area)| holds(area))
}

/// Fails the records whose points did not convert or are no coordinates, and warns of those beside a zone.
/// `order` says which coordinate the format has first.
pub fn review(job: &Job, batch: &mut Batch, order: Option<&str>) {
    if job.to().is_auto() {
        refuse_split_shapes(batch);
    }
    if is_plain(job, batch) {
        return;
    }
    let (failures, areas) = (std::mem::take(&mut batch.results.failures), areas(job).collect::<Vec<_>>());
    let mut errors = failures.iter().peekable();
    for point in 0..batch.len() {
        let error = errors.next_if(|(index, _)| *index == point).map(|(_, error)| *error);
        let [input, position @ [lat, lon]] =
            [&batch.points, &batch.results.positions].map(|pair| [pair[0][point], pair[1][point]]);
        if let Some(reason) = objection(job, input, position) {
            batch.fail(batch.owner(point), || reason);
        } else if let Some(error) = error {
            let record = batch.owner(point);
            if matches!(error.kind(), ErrorKind::MissingGrid | ErrorKind::DamagedGrid) {
                let line = batch.records[record].line;
                batch.stop =
                    batch.stop.take().filter(|(own, _)| *own < line).or(Some((line, Refusal::from(error))));
                break;
            }
            batch.fail(record, || {
                error.to_string().replace("latitude comes first", order.unwrap_or("latitude comes first"))
            });
        } else if let Some((zone, _)) = areas.iter().find(|(_, area)| !area.contains(lat, lon)) {
            let record = batch.owner(point);
            let is_told = batch.results.outside.binary_search(&point).is_ok()
                || batch.records[record].kind == Kind::Failed;
            if !is_told {
                let reason = || {
                    format!(
                        "latitude {lat:.4}, longitude {lon:.4} lies beside the area that {} serves, not in it; check \
                         the zone, and that the point is not of an assumed local grid",
                        zone.info()
                    )
                };
                batch.warn(record, job.options.strict, reason);
            }
        }
    }
    batch.results.failures = failures;
}

fn refuse_split_shapes(batch: &mut Batch) {
    for record in 0..batch.records.len() {
        let zones = &batch.results.zones[batch.records[record].points.range()];
        if zones.iter().all(Option::is_some) && zones.iter().any(|zone| *zone != zones[0]) {
            batch.fail(record, || "the shape crosses a zone line; name one zone with ⟦to⟧".to_owned());
        }
    }
}
