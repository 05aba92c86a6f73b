//! Choosing the operations between two systems' datums.

use std::sync::Arc;

use stateplane_defs::Frame;

use super::Planner;
use crate::Area;
use crate::error::setup::SetupError;
use crate::shift::chain::Chain;
use crate::shift::plan::{self, is_on_a_chain};
use crate::transform::remarks::Finding;
use crate::transform::route::Route;
use crate::transform::steps::Operation;
use crate::transform::steps::nadcon::Nadcon;

/// Whether a frame leaves its realisation of NAD83 unstated.
fn is_unstated(frame: Frame) -> bool {
    frame.realisation().is_none() && !frame.datum().is_old()
}

impl Planner<'_> {
    /// The domain and the name of the zone at either end, which limit the regions that points can be in.
    pub(super) fn zone_domain(&self) -> Option<(Area, String)> {
        self.from.zone().or(self.to.zone()).map(|zone| (zone.domain(), zone.label()))
    }

    /// NADCON 5's shift between two frames, if they need one.
    pub(super) fn nadcon(
        &self,
        from: Frame,
        to: Frame,
        within: Option<(Area, &str)>,
    ) -> Result<Option<Nadcon>, SetupError> {
        let plans = plan::between(from, to, within)?;
        if plans.is_empty() {
            return Ok(None);
        }
        let mut chain = Chain::open(plans, self.store, self.options.reverse)?;
        // A shift to or from such a frame ends on NAD83(1986), which the user may not expect.
        let ends_on_1986 =
            |frame: Frame| !frame.datum().is_old() && !frame.realisation().is_some_and(is_on_a_chain);
        chain.watches_far = ends_on_1986(from) || ends_on_1986(to);
        Ok(Some(Nadcon { chain, store: Arc::clone(self.store) }))
    }

    /// The operations that move positions from the source's datum to the target's. Adds its findings to `route`.
    pub(super) fn datum_shift(&self, route: &mut Route) -> Result<Vec<Arc<dyn Operation>>, SetupError> {
        let (from, to) = (self.from.crs.frame(), self.to.crs.frame());
        let zone = self.zone_domain();
        let shift = self.nadcon(from, to, zone.as_ref().map(|(area, label)| (*area, label.as_str())))?;
        route.realisation = shift.as_ref().and_then(Nadcon::realisation);
        route.findings.extend(self.step_not_taken(from, to));
        if (from == Frame::Wgs84) != (to == Frame::Wgs84) {
            route.findings.push(Finding::Wgs84AsNad83 { shift: route.realisation });
        } else if from == Frame::Wgs84 && route.factor_zone.is_some() {
            route.findings.push(Finding::BothOnWgs84);
        }
        Ok(shift.into_iter().map(|shift| Arc::new(shift) as Arc<dyn Operation>).collect())
    }

    /// Says why no step is taken between two frames that may differ.
    fn step_not_taken(&self, from: Frame, to: Frame) -> Option<Finding> {
        let has_unstated_end = is_unstated(from) || is_unstated(to);
        let off_chain =
            [to, from].into_iter().filter_map(Frame::realisation).find(|end| !is_on_a_chain(*end));
        if let Some(realisation) = off_chain.filter(|_| from != to && !has_unstated_end) {
            return Some(Finding::NotInNadcon(realisation));
        }
        let stated = from.realisation().or(to.realisation())?;
        let are_zones = self.from.zone().is_some() && self.to.zone().is_some();
        (are_zones && has_unstated_end).then_some(Finding::OneRealisationStated(stated))
    }
}
