//! Accounting for what the systems and the options state, and no step uses.

use super::dated_frame::{DatedFrame, is_global, is_unstated, published_epoch};
use crate::plan::diagnostic::Diagnostic;
use crate::plan::ends::uses_site_heights;
use crate::plan::options::Options;
use crate::plan::step::Epoch;
use crate::plan::value::Shift;
use crate::registry::crs::{Caveat, Crs, Space};
use crate::registry::heights::Heights;
use crate::{Frame, HeightReference};

/// In millimetres a year. No one states a velocity whose every part is under this, unless it is in metres.
const SLOWEST_VELOCITY: f64 = 0.2;

/// What the user should know wherever the points lie.
pub fn diagnostics(
    from: &Crs,
    to: &Crs,
    ends: [DatedFrame; 2],
    shift: Shift,
    options: Options,
) -> Vec<Diagnostic> {
    let [source, target] = ends.map(|end| end.frame);
    let mut diagnostics: Vec<Diagnostic> = from.caveats.iter().chain(&to.caveats).map(about_system).collect();

    let has_factors =
        to.definition().is_some() || from.definition().is_some() && matches!(to.space, Space::Degrees(_));
    if source == Frame::Wgs84 && target == Frame::Wgs84 && has_factors {
        diagnostics.push(Diagnostic::BothOnWgs84);
    }
    let are_zones = from.definition().is_some() && to.definition().is_some();
    if are_zones && shift != Shift::Helmert && (is_unstated(source) || is_unstated(target)) {
        diagnostics
            .extend(source.realisation().or(target.realisation()).map(Diagnostic::OneRealisationStated));
    }
    if from.wgs84_realisation != to.wgs84_realisation {
        for (system, frame) in [(from, source), (to, target)] {
            if let (Some(realisation), Frame::Wgs84) = (system.wgs84_realisation, frame) {
                let name = realisation.to_string();
                diagnostics.push(Diagnostic::RealisationWithoutEpoch { name, symbol: realisation.symbol() });
            }
        }
    }
    if let Some(velocity) = options.velocity {
        let fastest = velocity.into_iter().map(f64::abs).fold(0.0, f64::max);
        if fastest > 0.0 && fastest < SLOWEST_VELOCITY {
            diagnostics.push(Diagnostic::VelocityLooksLikeMetres(velocity));
        }
    }
    diagnostics
}

fn about_system(caveat: &Caveat) -> Diagnostic {
    let (Caveat::Notice(text) | Caveat::Warning(text)) = caveat;
    Diagnostic::AboutSystem { text: text.clone(), is_warning: matches!(caveat, Caveat::Warning(_)) }
}

/// An epoch that only one end has and that no step uses, and then the epoch that the other end is likely to mean.
pub fn unused_epoch([source, target]: [DatedFrame; 2], shift: Shift, options: Options) -> Option<[Epoch; 2]> {
    // A target on the source's own global frame takes the source's epoch.
    if shift == Shift::Helmert || is_global(source.frame) {
        return None;
    }
    let (epoch, frame) = match (source.epoch, target.epoch) {
        (Some(epoch), None) => (epoch, source.frame),
        (None, Some(epoch)) => (epoch, target.frame),
        (None, None) if options.epoch_per_point => (Epoch::PerPoint, source.frame),
        _ => return None,
    };
    let published = Epoch::Stated(published_epoch(frame));
    (epoch != published).then_some([epoch, published])
}

/// Says that heights go through unchanged although a system names its own.
pub fn heights_unchanged(from: &Crs, to: &Crs) -> Option<Diagnostic> {
    if uses_site_heights(from, to) {
        return None;
    }
    let is_site = |system: &Crs| system.definition().is_some_and(|zone| zone.site_heights.is_some());
    let [source, target] = [from, to].map(|system| {
        if is_site(system) { Some("the site's own datum".to_owned()) } else { name_of_heights(system) }
    });
    let are_known = from.known_heights().is_some() && to.known_heights().is_some();
    (!are_known && source != target).then_some(Diagnostic::HeightsUnchanged { source, target })
}

fn name_of_heights(system: &Crs) -> Option<String> {
    match system.heights.as_ref()? {
        Heights::Known(heights) if heights.reference == HeightReference::Ellipsoid => {
            Some("the ellipsoid".to_owned())
        }
        Heights::Known(heights) => Some(heights.reference.to_string()),
        Heights::Unknown { name, .. } => Some(name.clone()),
    }
}
