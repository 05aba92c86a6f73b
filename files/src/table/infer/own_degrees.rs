//! Checking a table's x and y against the latitudes and longitudes that it has beside them.

use stateplane::runtime::{Options, Transform};

use super::header::named_pairs;
use crate::diagnostics::message::{Outcome, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::job::Job;
use crate::options::AngleStyle;
use crate::table::reading::Reading;
use crate::table::row::Row;
use crate::text::coordinates::CoordinateSyntax;

const METRES_PER_DEGREE: f64 = 111_200.0;

/// In metres. The degrees may be on another datum, or of an address, so less than this is no contradiction.
const USUAL_DIFFERENCE: f64 = 200.0;

/// In metres: the most that an old datum differs from NAD83 outside the contiguous states.
const ISLAND_DATUM_SHIFT: f64 = 700.0;

/// A row's own `[lat, lon]`, and how far rounding to its decimals may have moved that, in metres.
fn own_position(row: Row<'_>, columns: [usize; 2]) -> Option<([f64; 2], f64)> {
    let syntax = CoordinateSyntax { angles: Some(AngleStyle::Decimal), ..CoordinateSyntax::lengths(None) };
    let texts = columns.map(|column| row.figure(column));
    let [lat, lon] = syntax.coordinates([&texts[0], &texts[1]]).ok()?.map(|angle| angle.value);
    let decimals = |text: &str| match text.parse::<f64>() {
        Ok(_) => text.split_once('.').map_or(0, |(_, fraction)| fraction.len()),
        // Degrees, minutes and seconds are at least this fine.
        Err(_) => 3,
    };
    let finest = decimals(&texts[0]).max(decimals(&texts[1]));
    (lat != 0.0 && lon != 0.0).then(|| ([lat, lon], METRES_PER_DEGREE / 10_f64.powi(finest.min(12) as i32)))
}

/// Warns if most of these rows' own degrees are far from where the source system puts their x and y.
pub fn check(
    job: &Job,
    reading: &Reading,
    names: &[String],
    rows: &[Row<'_>],
    reporter: &mut Reporter<'_>,
) -> Outcome {
    let is_other_pair =
        |columns: &[usize; 2]| columns.iter().all(|column| !reading.placement.starts().contains(column));
    let pair = named_pairs(names, true).into_iter().map(|(columns, _)| columns).find(is_other_pair);
    let Some(columns) = pair else { return Ok(()) };
    if job.from_degrees || rows.iter().all(|row| own_position(*row, columns).is_none()) {
        return Ok(());
    }
    let Ok(to_degrees) = Transform::new(job.from(), &job.from().base(), &Options::default()) else {
        return Ok(());
    };
    let mut far_distances = Vec::new();
    let mut compared = 0;
    for row in rows {
        let Some(([own_lat, own_lon], rounding)) = own_position(*row, columns) else { continue };
        let Ok(Some(point)) = reading.read(*row, 0) else { continue };
        let Ok([lat, lon]) = to_degrees.convert(point).map(|point| point.output) else { continue };
        // Longitudes are often written without their sign.
        let east = (lon.abs() - own_lon.abs()) * lat.to_radians().cos();
        let distance = METRES_PER_DEGREE * east.hypot(lat - own_lat);
        let is_in_contiguous_states = (24.0..50.0).contains(&lat);
        let may_be_shifted = job.from().datum().is_old() && !is_in_contiguous_states;
        compared += 1;
        if distance > rounding + if may_be_shifted { ISLAND_DATUM_SHIFT } else { USUAL_DIFFERENCE } {
            far_distances.push(distance);
        }
    }
    if 2 * far_distances.len() <= compared {
        return Ok(());
    }
    far_distances.sort_by(f64::total_cmp);
    let [lat_name, lon_name] = columns.map(|column| quoted(&names[column]));
    reporter.warn(wording![
        format!(
            "the file's own {lat_name} and {lon_name} are about {:.1} km from where {} puts its x and y; check ",
            far_distances[far_distances.len() / 2] / 1000.0,
            job.from()
        ),
        option("from")
    ])
}
