//! Converting a batch's heights, and saying what became of them.

use stateplane::runtime::SetupError;

use super::batch::Batch;
use super::job::Job;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};

/// Puts the new heights in place of the old, once the transform has run.
pub fn convert_heights(job: &Job, batch: &mut Batch) {
    if !job.converts_heights {
        return;
    }
    std::mem::swap(&mut batch.heights, &mut batch.source_heights);
    if job.transform.converts_heights() {
        std::mem::swap(&mut batch.heights, &mut batch.results.heights);
    } else {
        let [from, to] = job.height_units();
        batch.heights.extend(batch.source_heights.iter().map(|height| from.convert(*height, to)));
    }
}

/// Refuses to change the unit of heights whose system is named, but with no unit that is known.
pub fn check_units(job: &Job) -> Outcome {
    let unknown = [job.from(), job.to()]
        .into_iter()
        .find_map(|system| system.unknown_heights().filter(|_| system.height_unit().is_none()));
    match unknown.filter(|_| job.options.convert_heights) {
        Some(name) => RefusalKind::Options.refuse(wording![
            format!("the unit of the heights {name} is not known here, so "),
            option("convert-heights"),
            " cannot convert them; name their datum and unit instead, as in `+navd88:us-ft`"
        ]),
        None => Ok(()),
    }
}

/// Says what became of an input's heights, unless the route's steps do.
pub fn report_heights(job: &Job, reporter: &mut Reporter<'_>) {
    let [from, to] = job.height_units();
    if job.transform.converts_heights() {
        if from != to {
            reporter.notice(format!("heights are converted from {from} to {to}"));
        }
    } else if job.converts_heights {
        reporter.notice(format!("heights are converted to {to}; their vertical datum stays as it is"));
    } else if from != to {
        let is_known = !job.from_degrees || job.from().height_unit().is_some();
        let unit = if is_known { from.to_string() } else { "their own unit".to_owned() };
        reporter.notice(wording![
            format!("heights pass through in {unit}; "),
            option_value("convert-heights", "true"),
            format!(" gives them in {to}")
        ]);
    }
}

/// Checks that heights can be converted in the region of a point, or else in some region where points are expected.
pub fn check_at(job: &Job, point: Option<[f64; 2]>) -> Result<(), SetupError> {
    let converted = point.and_then(|point| job.transform.convert(point).ok());
    job.transform.pipeline().check_heights(converted.map(|point| point.reach).unwrap_or_default())
}
