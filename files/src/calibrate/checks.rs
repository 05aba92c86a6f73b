//! What may be wrong with a calibration's points.

use stateplane::Unit;
use stateplane_defs::geodesy::site_fit::{Pair, Plane, Similarity};

use super::request::Scale;
use super::result::{Calibration, ControlPoint, HeightFit};
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};

/// In metres. Two points closer than this are one.
const COINCIDENT: f64 = 0.002;
/// In metres. No smaller miss is called a blunder, however well the other points agree.
const LEAST_BLUNDER: f64 = 0.03;
/// In metres. Control that fits worse than this is at fault somewhere.
const POOR_FIT: f64 = 0.1;
/// A point is named if errors like the others' would put one so far out less often than this.
const SIGNIFICANCE: f64 = 0.02;
/// A scale further than this from the predicted one is no combined factor.
const ODD_SCALE: f64 = 1e-3;

pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().take(9).map(quoted).collect();
    if names.len() > 8 { format!("{} and more", names[..8].join(", ")) } else { names.join(", ") }
}

pub fn pairs(points: &[&ControlPoint]) -> Vec<Pair> {
    points.iter().map(|point| [point.grid, point.site]).collect()
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

/// Refuses points that cannot be fitted: coincident ones, and a mirror image.
pub fn geometry(used: &[&ControlPoint], unit: Unit) -> Outcome {
    let pairs = pairs(used);
    for (later, pair) in pairs.iter().enumerate() {
        for (side, file) in ["the control", "the site's file"].into_iter().enumerate() {
            let is_same = |other: &Pair| {
                length([0, 1].map(|axis| other[side][axis] - pair[side][axis]))
                    < Unit::Metre.convert(COINCIDENT, unit)
            };
            if let Some(earlier) = pairs[..later].iter().position(is_same) {
                let names = format!("{} and {}", quoted(&used[earlier].name), quoted(&used[later].name));
                return RefusalKind::Ambiguous.refuse(wording![
                    format!("{names} are coincident in {file}; correct one, or leave it out with "),
                    option("exclude")
                ]);
            }
        }
    }
    let mirrored: Vec<Pair> = pairs.iter().map(|[grid, [x, y]]| [*grid, [*y, *x]]).collect();
    let [direct, swapped] = [&pairs, &mirrored].map(|pairs| Similarity::fit(pairs, None).squares(pairs));
    let is_poor = (direct / pairs.len() as f64).sqrt() > Unit::Metre.convert(POOR_FIT, unit);
    if is_poor && swapped < direct / 25.0 {
        return RefusalKind::Contradiction.refuse(wording![
            format!(
                "the site is a mirror image of the control at {}, so northings and eastings are swapped in one file; give the order with ",
                listed(used.iter().map(|point| point.name.as_str()))
            ),
            option("site-columns"),
            ", such as PNEZD or PENZD"
        ]);
    }
    Ok(())
}

/// The unit that the site's numbers are in, if its scale is the ratio of two units.
pub fn likely_unit(ratio: f64, unit: Unit) -> Option<Unit> {
    let other = if unit == Unit::Metre { Unit::UsSurveyFoot } else { Unit::Metre };
    ((ratio / unit.convert(1.0, other) - 1.0).abs() < 0.01).then_some(other)
}

/// The point whose removal does most for a fit, and its miss then, if chance cannot explain that.
/// `without` gives the others' sum of squares and the point's miss, and `freedom` is that sum's degrees of freedom.
fn outlier(
    count: usize,
    squares: f64,
    freedom: usize,
    without: impl Fn(usize) -> [f64; 2],
) -> Option<(usize, f64)> {
    let (index, [rest, miss]) =
        (0..count).map(|index| (index, without(index))).min_by(|a, b| a.1[0].total_cmp(&b.1[0]))?;
    // The tail of Fisher's F for two degrees of freedom, which is cautious for the one of a height.
    let chance = count as f64 * (rest / squares).powf(freedom as f64 / 2.0);
    (freedom > 0 && chance < SIGNIFICANCE).then_some((index, miss))
}

fn all_but<T: Copy>(values: &[T], index: usize) -> Vec<T> {
    [&values[..index], &values[index + 1..]].concat()
}

fn horizontal_blunder<'a>(used: &[&'a ControlPoint]) -> Option<(&'a str, f64)> {
    let pairs = pairs(used);
    let freedom = (2 * pairs.len()).checked_sub(6)?;
    let (index, miss) =
        outlier(pairs.len(), Similarity::fit(&pairs, None).squares(&pairs), freedom, |index| {
            let others = all_but(&pairs, index);
            let fit = Similarity::fit(&others, None);
            [fit.squares(&others), length(fit.residual(pairs[index]))]
        })?;
    Some((&used[index].name, miss))
}

fn vertical_blunder<'a>(used: &[&'a ControlPoint], is_inclined: bool) -> Option<(&'a str, f64)> {
    let (names, samples): (Vec<&str>, Vec<[f64; 3]>) = used
        .iter()
        .filter_map(|point| {
            Some((point.name.as_str(), [point.site[0], point.site[1], point.height_residual?]))
        })
        .unzip();
    let freedom = samples.len().checked_sub(if is_inclined { 4 } else { 2 })?;
    let squares = samples.iter().map(|sample| sample[2] * sample[2]).sum();
    let (index, miss) = outlier(samples.len(), squares, freedom, |index| {
        let others = all_but(&samples, index);
        let Some(plane) = Plane::fit(&others, is_inclined) else { return [f64::INFINITY; 2] };
        let miss = |[x, y, z]: [f64; 3]| z - plane.at([x, y]);
        [others.iter().map(|sample| miss(*sample).powi(2)).sum(), miss(samples[index]).abs()]
    })?;
    Some((names[index], miss))
}

fn warn_of_scale(
    calibration: &Calibration,
    used: &[&ControlPoint],
    reporter: &mut Reporter<'_>,
) -> Outcome<bool> {
    let fitted = Similarity::fit(&pairs(used), None).scale;
    let ratio = fitted / calibration.predicted_scale;
    if let Some(other) = likely_unit(ratio, calibration.unit) {
        let text = format!(
            "the points' scale is {fitted:.6}, so the site's unit seems to be {other}, not {}; give ",
            calibration.unit
        );
        reporter.warn(wording![text, option_value("unit", other.symbol())])?;
        return Ok(true);
    }
    if (ratio - 1.0).abs() > ODD_SCALE && calibration.scale_choice == Scale::Free {
        reporter.warn(format!(
            "the scale is {:+.0} ppm from what the combined factor predicts; check the unit and the points' names",
            (ratio - 1.0) * 1e6
        ))?;
    }
    Ok(false)
}

/// Warns of whatever casts doubt on a fit.
pub fn warn(calibration: &Calibration, reporter: &mut Reporter<'_>) -> Outcome {
    let unit = calibration.unit;
    let [least, poor] = [LEAST_BLUNDER, POOR_FIT].map(|metres| Unit::Metre.convert(metres, unit));
    let (checks, used): (Vec<_>, Vec<_>) = calibration.points.iter().partition(|point| point.is_check);
    if used.len() == 2 && checks.is_empty() {
        reporter.warn(
            "two points leave nothing to check the fit, so a blunder in either would not show; add a third",
        )?;
    }
    if warn_of_scale(calibration, &used, reporter)? && calibration.scale_choice != Scale::Free {
        return Ok(());
    }
    let is_inclined = calibration.heights.is_some_and(HeightFit::is_inclined);
    let horizontal: fn(&ControlPoint) -> f64 = |point| length(point.residual);
    let vertical: fn(&ControlPoint) -> f64 = |point| point.height_residual.map_or(0.0, f64::abs);
    let vertical_rms = calibration.heights.map_or(0.0, |heights| heights.rms);
    for (what, blunder, rms, residual) in [
        ("position", horizontal_blunder(&used), calibration.rms, horizontal),
        ("height", vertical_blunder(&used, is_inclined), vertical_rms, vertical),
    ] {
        let worst = used.iter().max_by(|a, b| residual(a).total_cmp(&residual(b)));
        if let Some((name, miss)) = blunder.filter(|(_, miss)| *miss > least) {
            let text = format!(
                "{} is a likely blunder: its {what} is {miss:.3} {} from where the other points put it; check it, or give ",
                quoted(name),
                unit.symbol()
            );
            reporter.warn(wording![text, option_value("exclude", name)])?;
        } else if let Some(worst) = worst
            && rms > poor
        {
            reporter.warn(format!(
                "the {what}s fit poorly, with an RMS of {rms:.3} {}; the largest residual is at {}, but the blunder may be at another point",
                unit.symbol(),
                quoted(&worst.name)
            ))?;
        }
        for check in checks.iter().filter(|check| residual(check) > (2.0 * least).max(5.0 * rms)) {
            reporter.warn(format!(
                "the check {} misses its {what} by {:.3} {}",
                quoted(&check.name),
                residual(check),
                unit.symbol()
            ))?;
        }
    }
    Ok(())
}
