//! Choosing the one reading of a file that falls in the zone.

use super::reading::Reading;
use super::sample::Placement;
use super::trial::{Judge, Trial};
use crate::status::{Outcome, notice};
use crate::style::Longitudes;

impl Judge<'_> {
    /// The reading for the whole file. Anything that it takes for granted is said on standard error.
    pub fn choose(&self, placements: &[Placement]) -> Outcome<Reading> {
        let trials = self.trials(placements, self.arguments.spelling.angles);
        let Some((best, others)) = trials.split_first() else {
            return Err("no columns of coordinates were found".into());
        };
        let Reading { placement, .. } = &best.reading;
        let is_rival = |other: &&Trial| {
            other.is_plausible()
                && other.reading.placement.rank == placement.rank
                && !best.agrees_with(other)
                && !best.rules_out(other)
        };
        if let Some(rival) = others.iter().find(is_rival) {
            return Err(self.two_fit(&best.reading, &rival.reading).into());
        }
        if best.fitting == 0 || placement.is_guess && !best.is_plausible() {
            self.explain_none(&trials, placements)?;
        }
        if placement.is_guess {
            notice(format_args!("reading {}, since only that fits", self.describe(&best.reading)));
        } else if others.iter().any(|other| {
            other.reading.placement != *placement
                && other.readable > 0
                && (other.fitting > 0 || other.reading.placement.rank <= placement.rank)
        }) {
            notice(format_args!("reading {}; --columns names others", self.describe(&best.reading)));
        }
        if let (Some(side), None) = (best.reading.longitudes, self.arguments.spelling.longitudes) {
            let side = if side == Longitudes::West { "west" } else { "east, from 0° to 360°" };
            notice(format_args!("the longitudes have no sign; reading them as {side}, since only that fits"));
        }
        self.warn_of_margin(best);
        Ok(best.reading.clone())
    }

    /// An assumed grid such as 10000, 20000 often falls in the margin around a zone.
    fn warn_of_margin(&self, best: &Trial) {
        let Some(zone) = self.transform.source().filter(|_| best.fitting > 0) else { return };
        let near = zone.info().area().widened(0.1);
        let is_in_margin =
            |point: &[f64; 2]| zone.inverse(*point).is_ok_and(|[lat, lon]| !near.contains(lat, lon));
        if best.fits.iter().flatten().all(is_in_margin) {
            notice(format_args!(
                "the points lie beside the area that {} serves, not in it; check the zone, and that they are \
                 not of an assumed local grid",
                zone.info().label()
            ));
        }
    }
}
