//! Failing, or warning of, the records whose points the transform refused or distrusts.

use stateplane::runtime::{Doubt, Fit};
use stateplane::{Cause, Error, ErrorKind};

use super::batch::{Batch, Kind};
use super::job::Job;
use crate::diagnostics::message::Refusal;
use crate::diagnostics::wording::{Wording, option, option_value, wording};

/// How well one point fits, with the reason if it is refused. While a file's system is being identified, any
/// lengths fit.
pub fn fit(job: &Job, input: [f64; 2]) -> (Fit, Option<Error>) {
    if job.is_identifying && !job.from_degrees {
        (Fit::Served, None)
    } else {
        job.transform.pipeline().fit(input)
    }
}

/// Why numbers that do not look like coordinates get no result, and what to do.
pub fn objection(doubt: Doubt, would_convert: bool) -> Wording {
    let remedy = if would_convert {
        wording!["; correct it, or give ", option_value("allow-outside", true), " if it is meant"]
    } else {
        ", and is outside the zone or the map; correct it".into()
    };
    match doubt {
        Doubt::Degrees([a, b]) => {
            wording![format!("{a}, {b} looks like degrees, where "), option("from"), " has lengths", remedy]
        }
        Doubt::PlaceholderHeight(_) => doubt.to_string().into(),
        _ => wording![doubt.to_string(), remedy],
    }
}

/// `x_first_format` names the input's format, if that always has the longitude first.
fn reason(error: Error, job: &Job, x_first_format: Option<&str>) -> Wording {
    match x_first_format.filter(|_| job.from_degrees && error.likely_cause() == Some(Cause::AxesSwapped)) {
        Some(format) => {
            format!("{error:#}; it would fit with the axes swapped: {format} has longitude first").into()
        }
        None => error.into(),
    }
}

/// Fails the records whose points did not convert or are not coordinates, and warns of those beside a zone.
pub fn review(job: &Job, batch: &mut Batch, x_first_format: Option<&str>) {
    if job.to().is_auto() {
        refuse_split_shapes(batch);
    }
    let failures = std::mem::take(&mut batch.results.failures);
    let doubts = std::mem::take(&mut batch.results.doubts);
    // A record reports only its first reason, and a placeholder explains more than a failure to convert does.
    for &(point, doubt) in doubts.iter().filter(|(_, doubt)| doubt.is_failure()) {
        let would_convert = !batch.results.output[0][point].is_nan();
        batch.fail(batch.owner(point), || objection(doubt, would_convert));
    }
    for &(point, error) in &failures {
        let record = batch.owner(point);
        if matches!(error.kind(), ErrorKind::MissingGrid | ErrorKind::DamagedGrid)
            && batch.records[record].kind != Kind::Failed
        {
            let line = batch.records[record].line;
            let earlier = batch.stop.take().filter(|(stop_line, _)| *stop_line < line);
            batch.stop = earlier.or(Some((line, Refusal::from(error))));
            break;
        }
        batch.fail(record, || reason(error, job, x_first_format));
    }
    // A shape is warned of once, however many of its vertices lie beside the zone.
    let mut last_warned = None;
    for &(point, doubt) in doubts.iter().filter(|(_, doubt)| !doubt.is_failure()) {
        let record = batch.owner(point);
        if batch.records[record].kind != Kind::Failed && last_warned.replace(record) != Some(record) {
            batch.warn(record, job.options.strict, || doubt.to_string());
        }
    }
    (batch.results.failures, batch.results.doubts) = (failures, doubts);
}

fn refuse_split_shapes(batch: &mut Batch) {
    for record in 0..batch.records.len() {
        let zones = &batch.results.zones[batch.records[record].points.range()];
        if zones.iter().all(Option::is_some) && zones.iter().any(|zone| *zone != zones[0]) {
            batch.fail(record, || {
                wording!["the shape crosses a zone line; name one zone with ", option("to")]
            });
        }
    }
}
