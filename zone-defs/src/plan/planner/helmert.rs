//! Choosing the steps between two frames at their epochs.

use super::dated_frame::{DatedFrame, is_global, is_of_2022, is_unstated, published_epoch};
use super::route::RoutePlanner;
use crate::plan::accuracy::drift_rate;
use crate::plan::diagnostic::Diagnostic;
use crate::plan::error::PlanError;
use crate::plan::frames::{FrameTransformation, Parameters, REFERENCE_EPOCH};
use crate::plan::geography::region::Region;
use crate::plan::step::{Drift, Epoch, Helmert, Motion, Route, Step};
use crate::{Datum, Frame, Realisation};

/// Whether only a Helmert transformation joins two ends.
pub fn is_needed(from: DatedFrame, to: DatedFrame) -> bool {
    let has_epoch = from.epoch.or(to.epoch).is_some();
    if is_global(from.frame) || is_global(to.frame) {
        return from.frame != to.frame || from.epoch.is_none() && has_epoch || from.differs_in_epoch(to);
    }
    match (is_of_2022(from.frame), is_of_2022(to.frame)) {
        (true, true) => from.differs_in_epoch(to) || has_epoch && from.frame != to.frame,
        (false, false) => from.differs_in_epoch(to),
        // NGS's own grids are not out, so this goes through the ITRF, and only where both epochs are written.
        _ => [from, to].iter().all(|end| matches!(end.epoch, Some(Epoch::Stated(_)))),
    }
}

/// Refuses a global frame whose date is not known.
pub fn check_epochs(from: DatedFrame, to: DatedFrame) -> Result<(), PlanError> {
    let global = if is_global(from.frame) { from } else { to };
    if from.epoch.is_none() && is_global(global.frame) && global.epoch.is_none() {
        return Err(PlanError::NeedsEpoch(global.frame));
    }
    Ok(())
}

/// The years from the frames' reference epoch to a stated one. A point's own epoch adds its years as it converts.
fn stated_years(epoch: Epoch) -> f64 {
    if let Epoch::Stated(epoch) = epoch { epoch - REFERENCE_EPOCH } else { 0.0 }
}

impl RoutePlanner {
    /// The route between two ends. With `moves_heights`, it carries ellipsoid heights across too.
    pub fn shift(self, from: DatedFrame, to: DatedFrame, moves_heights: bool) -> Result<Route, PlanError> {
        let nadcon = |from: Frame, to: Frame| {
            if moves_heights { self.nadcon_with_heights(from, to) } else { self.nadcon(from, to) }
        };
        if !is_needed(from, to) {
            return nadcon(from.frame, to.frame);
        }
        check_epochs(from, to)?;
        let first = DatedFrame { frame: self.tied_frame(from.frame)?, ..from };
        let last = DatedFrame { frame: self.tied_frame(to.frame)?, ..to };
        let mut route = Route::default();
        if !is_unstated(from.frame) {
            route.extend(nadcon(from.frame, first.frame)?);
        }
        route.extend(self.helmert(first, last, moves_heights)?);
        if !is_unstated(to.frame) {
            route.extend(nadcon(last.frame, to.frame)?);
        }
        Ok(route)
    }

    /// Raises elevations by the user's velocity, between two epochs.
    pub fn uplift(self, from: DatedFrame, to: DatedFrame) -> Result<Route, PlanError> {
        if self.options.velocity.is_none() || !from.differs_in_epoch(to) {
            return Ok(Route::default());
        }
        let frame = Frame::Realised(self.region.facts().nad83);
        self.helmert(DatedFrame { frame, ..from }, DatedFrame { frame, ..to }, true)
    }

    /// The frame by which a Helmert transformation reaches `frame`. NADCON 5 takes any further steps.
    fn tied_frame(self, frame: Frame) -> Result<Frame, PlanError> {
        use Realisation::{Cors96, Ma11, Marp00, Of2011, Pa11, Pacp00};
        let facts = self.region.facts();
        let of_region =
            if is_of_2022(frame) { Frame::Plain(facts.frame_of_2022) } else { Frame::Realised(facts.nad83) };
        let of_its_plate = match frame {
            Frame::Global(_) => return Ok(frame),
            // Plates meet on the mainland, and NGS gives its stations there in all four frames.
            _ if is_of_2022(frame) && facts.frame_of_2022 == Datum::Natrf2022 => return Ok(frame),
            _ if is_of_2022(frame) => frame,
            Frame::Realised(Of2011 | Cors96) => Frame::Realised(Of2011),
            Frame::Realised(Pa11 | Pacp00) => Frame::Realised(Pa11),
            Frame::Realised(Ma11 | Marp00) => Frame::Realised(Ma11),
            _ => return Ok(of_region),
        };
        if of_its_plate != of_region && self.region != Region::Elsewhere {
            return Err(PlanError::OtherPlate { frame, region: self.region, instead: of_region });
        }
        // CORS96 has parameters of its own.
        Ok(if frame == Frame::Realised(Cors96) { frame } else { of_its_plate })
    }

    /// The frame in which a point stays put, or has the user's velocity, while its epoch changes.
    fn resting_frame(self, ends: [Frame; 2]) -> Result<Frame, PlanError> {
        let facts = self.region.facts();
        if self.options.velocity.is_some() {
            return Ok(Frame::Realised(facts.nad83));
        }
        if let Some(of_2022) = ends.into_iter().find(|frame| is_of_2022(*frame)) {
            return Ok(of_2022);
        }
        match (self.region, facts.nad83) {
            (Region::Elsewhere, _) => Err(PlanError::UnknownPlate),
            // NAD83(2011) turns against its own plate by millimetres a year, and against the Caribbean by 2 cm.
            (_, Realisation::Of2011) => Ok(Frame::Plain(facts.frame_of_2022)),
            (_, nad83) => Ok(Frame::Realised(nad83)),
        }
    }

    /// Where no velocity is given, the ground's own motion is the step's main error.
    fn drift(self, ends: [DatedFrame; 2], start: Epoch, end: Epoch) -> Option<Drift> {
        if start != end {
            let drift =
                Drift { rate: drift_rate(self.region, true), between: [start, end], is_with_plate: true };
            return self.options.velocity.is_none().then_some(drift);
        }
        let undated = ends.into_iter().find(|end| end.epoch.is_none())?.frame;
        if is_global(undated) || is_of_2022(undated) {
            return None;
        }
        let between = [start, Epoch::Stated(published_epoch(undated))];
        Some(Drift { rate: drift_rate(self.region, false), between, is_with_plate: false })
    }

    /// The Helmert transformation between two tied frames.
    fn helmert(self, from: DatedFrame, to: DatedFrame, moves_heights: bool) -> Result<Route, PlanError> {
        let no_transformation = || PlanError::NoTransformation(from.frame, to.frame);
        let start = from.epoch.or(to.epoch).ok_or_else(no_transformation)?;
        let end = to.epoch.unwrap_or(start);
        let resting = if start == end { to.frame } else { self.resting_frame([from.frame, to.frame])? };
        let onto = FrameTransformation::between(from.frame, resting).ok_or_else(no_transformation)?;
        let off = FrameTransformation::between(resting, to.frame).ok_or_else(no_transformation)?;

        let velocity = self.options.velocity;
        let motion = |constant: Parameters, [before, after]: [f64; 2]| Motion {
            parameters: constant + onto.rates * before + off.rates * after,
            local: velocity.unwrap_or_default().map(|millimetres| millimetres / 1000.0 * (after - before)),
        };
        let is_per_point = [start, end].map(|epoch| epoch == Epoch::PerPoint);
        let mut route = Route::of(Step::Helmert(Helmert {
            from: from.frame,
            to: to.frame,
            start,
            end,
            velocity,
            motion: motion(onto.values + off.values, [start, end].map(stated_years)),
            per_year: is_per_point
                .contains(&true)
                .then(|| motion(Parameters::default(), is_per_point.map(f64::from))),
            moves_heights,
            drift: self.drift([from, to], start, end),
        }));
        if is_of_2022(from.frame) || is_of_2022(to.frame) {
            route.diagnostics.push(Diagnostic::BetaFrames);
            if from.frame.realisation().or(to.frame.realisation()).is_some() {
                route.diagnostics.push(Diagnostic::NotNgsTransformation);
            }
        }
        Ok(route)
    }
}
