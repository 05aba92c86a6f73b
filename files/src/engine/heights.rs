//! Converting a batch's heights, and saying what became of them.

use stateplane::runtime::SetupError;

use super::batch::Batch;
use super::job::Job;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option_value, wording};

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

/// Refuses heights that would be labelled with a unit that they are not known to be in.
pub fn check_unit_is_known(job: &Job) -> Outcome {
    let is_assumed = job.from_degrees || job.from().unknown_heights().is_some();
    if job.converts_heights && !job.is_asked_for_heights() && is_assumed && job.from().height_unit().is_none()
    {
        return RefusalKind::Options.refuse(wording![
            format!(
                "the output would say that its heights are in {}, and their unit is not known; ",
                job.output_height_unit()
            ),
            "state them, as in ",
            option_value("from", "+ellipsoid:m"),
            " or ",
            option_value("from", "+navd88:us-ft")
        ]);
    }
    Ok(())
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

/// Checks that heights can be converted in the region of a point.
pub fn check_at(job: &Job, point: [f64; 2]) -> Result<(), SetupError> {
    let converted = job.transform.convert(point).ok();
    job.transform.pipeline().check_heights(converted.map(|point| point.reach).unwrap_or_default())
}
