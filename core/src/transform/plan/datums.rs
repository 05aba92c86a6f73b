//! Choosing the operations between two datums that NADCON 5 joins, or that are taken as the same.

use std::sync::Arc;

use stateplane_defs::Frame;

use crate::Area;
use crate::error::setup::SetupError;
use crate::grid::store::Store;
use crate::shift::chain::Chain;
use crate::shift::plan::{self, is_on_a_chain};
use crate::transform::options::Options;
use crate::transform::remarks::Finding;
use crate::transform::route::Route;
use crate::transform::steps::nadcon::Nadcon;

/// Whether a frame leaves its realisation of NAD83 unstated.
pub fn is_unstated(frame: Frame) -> bool {
    frame.realisation().is_none() && !frame.datum().is_old()
}

/// What is needed to plan between datums. It owns its parts, since a region is planned when a point first falls there.
#[derive(Clone)]
pub struct DatumPlanner {
    pub options: Options,
    pub store: Arc<Store>,
    /// The domain and the name of the zone at either end, which limit the regions that points can be in.
    pub zone: Option<(Area, String)>,
}

impl DatumPlanner {
    /// NADCON 5's shift between two frames, for points within an area. It is empty if they need none.
    pub fn nadcon(&self, from: Frame, to: Frame, within: Option<(Area, &str)>) -> Result<Route, SetupError> {
        let mut route = Route::default();
        let off_chain =
            [to, from].into_iter().filter_map(Frame::realisation).find(|end| !is_on_a_chain(*end));
        route.findings.extend(
            off_chain
                .filter(|_| from != to && !is_unstated(from) && !is_unstated(to))
                .map(Finding::NotInNadcon),
        );
        let plans = plan::between(from, to, within)?;
        if plans.is_empty() {
            return Ok(route);
        }
        let mut chain = Chain::open(plans, &self.store, self.options.reverse)?;
        // A shift to or from such a frame ends on NAD83(1986), which the user may not expect.
        let ends_on_1986 =
            |frame: Frame| !frame.datum().is_old() && !frame.realisation().is_some_and(is_on_a_chain);
        chain.checks_far_from_1986 = ends_on_1986(from) || ends_on_1986(to);
        let shift = Nadcon { chain, store: Arc::clone(&self.store) };
        route.realisation = shift.realisation();
        route.push(shift);
        Ok(route)
    }
}
