//! Choosing NADCON 5's steps between two frames.

use super::dated_frame::is_unstated;
use super::route::RoutePlanner;
use crate::plan::catalog::{Grid, NADCON, nadcon_chain};
use crate::plan::diagnostic::Diagnostic;
use crate::plan::error::PlanError;
use crate::plan::geography::coverage::{ALASKA, Coverage, HAWAII};
use crate::plan::step::{Nadcon, Route, ShiftDirection, Step};
use crate::{Datum, Frame, Realisation};

/// A frame's realisation, if any region's chain has it.
fn on_a_chain(frame: Frame) -> Option<Realisation> {
    frame
        .realisation()
        .filter(|realisation| NADCON.iter().any(|grid| grid.to == Frame::Realised(*realisation)))
}

/// Whether two frames differ in a way that calls for NADCON 5, whether or not it has a step for that.
pub fn is_needed(from: Frame, to: Frame) -> bool {
    from.datum() != to.datum() || on_a_chain(from).zip(on_a_chain(to)).is_some_and(|(a, b)| a != b)
}

/// Refuses datums that no region's chain joins.
fn check_datums(from: Datum, to: Datum) -> Result<(), PlanError> {
    match (from, to) {
        (Datum::Nad83, Datum::Nad83) => Ok(()),
        (old, Datum::Nad83) | (Datum::Nad83, old) if old.is_old() => Ok(()),
        _ if from.is_old() && to.is_old() => Err(PlanError::DifferentPlaces(from, to)),
        _ if from.family() == to.family() => Err(PlanError::PlatesMoveApart(from, to)),
        _ => Err(PlanError::NotPublished(from, to)),
    }
}

/// How many of a chain's steps lead up to a frame. With no realisation stated, that is the first alone. If the
/// chain does not have the frame, the error is the one to use instead.
fn steps_up_to(frame: Frame, coverage: &Coverage, chain: &[&Grid]) -> Result<usize, Frame> {
    match on_a_chain(frame).map(Frame::Realised) {
        Some(wanted) => {
            let last_step =
                chain.iter().position(|grid| grid.to == wanted || grid.to.as_registered() == wanted);
            last_step.map(|index| index + 1).ok_or(chain.last().map_or(Frame::NAD83, |grid| grid.to))
        }
        None if frame.datum() == Datum::Nad83 => Ok(1),
        None if frame.datum() == coverage.old_datum => Ok(0),
        None => Err(Frame::Plain(coverage.old_datum)),
    }
}

impl RoutePlanner {
    /// NADCON 5's shift between two frames. It has no step if they need none.
    pub fn nadcon(self, from: Frame, to: Frame) -> Result<Route, PlanError> {
        let mut route =
            Route { steps: Vec::new(), diagnostics: self.not_in_nadcon(from, to).into_iter().collect() };
        if !is_needed(from, to) {
            return Ok(route);
        }
        check_datums(from.datum(), to.datum())?;
        let Some(coverage) = self.region.coverage() else {
            return Err(PlanError::OutsideNadcon { from, to, place: self.region.name().to_owned() });
        };
        let chain = nadcon_chain(coverage);
        let place = |asked: Frame| {
            steps_up_to(asked, coverage, &chain).map_err(|instead| PlanError::OffChain {
                from,
                to,
                asked,
                coverage,
                instead,
            })
        };
        let start = place(from)?;
        let end = place(to)?;
        let mut grids = chain[start.min(end)..start.max(end)].to_vec();
        let mut direction = ShiftDirection::Forward;
        if start > end {
            grids.reverse();
            direction = if self.options.reverses_in_one_pass {
                ShiftDirection::InverseInOnePass
            } else {
                ShiftDirection::Inverse
            };
        }
        // A shift to or from a frame with no realisation ends on NAD83(1986), which the user may not expect.
        let ends_on_1986 =
            [from, to].into_iter().any(|frame| !frame.datum().is_old() && on_a_chain(frame).is_none());
        let warns_far_from_1986 = ends_on_1986 && [&ALASKA, &HAWAII].contains(&coverage.mainland());
        route.steps.push(Step::Nadcon(Nadcon {
            grids,
            left_out: Vec::new(),
            direction,
            warns_far_from_1986,
        }));
        Ok(route)
    }

    /// The warning for a realisation that no chain has, if the other frame states where it is on one.
    fn not_in_nadcon(self, from: Frame, to: Frame) -> Option<Diagnostic> {
        if from == to || is_unstated(from) || is_unstated(to) {
            return None;
        }
        let is_off_chain = |frame: Frame| frame.realisation().is_some() && on_a_chain(frame).is_none();
        let (off_chain, other) = if is_off_chain(to) { (to, from) } else { (from, to) };
        if !is_off_chain(off_chain) {
            return None;
        }
        // Such a realisation lies near the end of the chain, so what is missing is at most the rest of it.
        let largest_shift = self.region.coverage().map_or(0.0, |coverage| {
            let chain = nadcon_chain(coverage);
            let first_missing = steps_up_to(other, coverage, &chain).unwrap_or(1).clamp(1, chain.len() - 1);
            chain[first_missing..].iter().map(|grid| grid.largest_shift).sum()
        });
        Some(Diagnostic::NotInNadcon { realisation: off_chain.realisation()?, largest_shift })
    }
}
