//! Choosing the operations between two frames at their epochs, within one region.

use std::fmt;

use stateplane_defs::{Datum, Family, Frame, Realisation};

use super::datums::{DatumPlanner, is_unstated};
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::geography::region::{Region, TypicalErrors};
use crate::shift::frames::{FrameTransformation, Parameters, REFERENCE_EPOCH};
use crate::transform::remarks::Finding;
use crate::transform::route::Route;
use crate::transform::steps::helmert::{DistantEpoch, Helmert, Motion};
use crate::transform::steps::{Step, StepKind};

/// In metres. A likely miss of this much gets a warning.
const WARNING_METRES: f64 = 0.05;

/// In metres: how well the frames themselves are tied.
const FRAME_ACCURACY: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Epoch {
    Stated(f64),
    PerPoint,
}

impl Epoch {
    /// The years from [`REFERENCE_EPOCH`], as a constant and a multiple of a point's own years from then.
    fn years(self) -> [f64; 2] {
        match self {
            Self::Stated(epoch) => [epoch - REFERENCE_EPOCH, 0.0],
            Self::PerPoint => [0.0, 1.0],
        }
    }
}

impl fmt::Display for Epoch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stated(epoch) => write!(f, "epoch {:?}", (epoch * 1e4).round() / 1e4),
            Self::PerPoint => f.write_str("each point's epoch"),
        }
    }
}

/// One end of a change of frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct End {
    pub frame: Frame,
    pub epoch: Option<Epoch>,
}

fn is_of_2022(frame: Frame) -> bool {
    frame.datum().family() == Family::Frames2022
}

fn is_global(frame: Frame) -> bool {
    matches!(frame, Frame::Global(_))
}

pub fn changes_epoch(from: End, to: End) -> bool {
    from.epoch.zip(to.epoch).is_some_and(|(first, second)| first != second)
}

/// Whether only a Helmert transformation joins two ends.
pub fn needs_helmert(from: End, to: End) -> bool {
    let has_epoch = from.epoch.or(to.epoch).is_some();
    let are_of_2022 = is_of_2022(from.frame) && is_of_2022(to.frame);
    let is_across_2022 = is_of_2022(from.frame) != is_of_2022(to.frame);
    let has_global_end = is_global(from.frame) || is_global(to.frame);
    has_global_end && (from.frame != to.frame || from.epoch.is_none() && has_epoch)
        || changes_epoch(from, to) && (has_global_end || !is_across_2022)
        || are_of_2022 && has_epoch && from.frame != to.frame
}

/// Refuses a global frame whose date is not known.
pub fn check_epochs(from: End, to: End) -> Result<(), SetupError> {
    let undated = if is_global(from.frame) { from } else { to };
    if from.epoch.is_some() || !is_global(undated.frame) || undated.epoch.is_some() {
        return Ok(());
    }
    Err(SetupErrorKind::NoShift.error(format!(
        "{} needs an epoch, the date of the survey, since the ground moves in it by centimetres a year; write a decimal \
         year or a date after the system, as in {1}@2026.5 or {1}@2026-07-02",
        undated.frame,
        undated.frame.symbol()
    )))
}

/// The frame by which a Helmert transformation reaches `frame` in a region. NADCON 5 takes any further steps.
fn helmert_frame(frame: Frame, region: Region) -> Result<Frame, SetupError> {
    use Realisation::{Cors96, Ma11, Marp00, Of2011, Pa11, Pacp00};
    let facts = region.facts();
    let (nad83, of_2022) = (Frame::Realised(facts.nad83), Frame::Plain(facts.frame_of_2022));
    let (helmert_frame, of_its_plate, instead) = match frame {
        Frame::Global(_) => return Ok(frame),
        // Plates meet on the mainland, and NGS gives its stations there in all four frames.
        _ if is_of_2022(frame) && facts.frame_of_2022 == Datum::Natrf2022 => return Ok(frame),
        _ if is_of_2022(frame) => (frame, frame, of_2022),
        Frame::Realised(Of2011 | Cors96) => (frame, Frame::Realised(Of2011), nad83),
        Frame::Realised(Pa11 | Pacp00) => (Frame::Realised(Pa11), Frame::Realised(Pa11), nad83),
        Frame::Realised(Ma11 | Marp00) => (Frame::Realised(Ma11), Frame::Realised(Ma11), nad83),
        _ => return Ok(nad83),
    };
    if of_its_plate == instead || region == Region::Elsewhere {
        return Ok(helmert_frame);
    }
    Err(SetupErrorKind::NoShift.error(format!(
        "{frame} is fixed to another plate than that of {}; use `{}` there",
        facts.name,
        instead.symbol()
    )))
}

/// How far the ground moves against an assumption, and what to say of it.
struct Drift {
    /// In metres a year.
    rate: f64,
    /// The epoch at which the assumption costs nothing.
    date: f64,
    is_with_plate: bool,
}

impl DatumPlanner {
    /// The box and the name that limit NADCON 5 to a region's grids.
    pub fn limits(&self, region: Region) -> (crate::Area, &str) {
        let of_region = region.facts().nadcon.map(|nadcon| (nadcon.area, nadcon.name));
        let of_zone = self.zone.as_ref().map(|(area, name)| (*area, name.as_str()));
        of_zone.or(of_region).unwrap_or((crate::Area::new(0.0, 0.0, 0.0, 0.0), region.name()))
    }

    /// The frame in which a point stays put, or has the user's velocity, while its epoch changes.
    fn resting_frame(&self, ends: [Frame; 2], region: Region) -> Result<Frame, SetupError> {
        let facts = region.facts();
        if self.options.velocity.is_some() {
            return Ok(Frame::Realised(facts.nad83));
        }
        if let Some(of_2022) = ends.into_iter().find(|frame| is_of_2022(*frame)) {
            return Ok(of_2022);
        }
        match (region, facts.nad83) {
            (Region::Elsewhere, _) => Err(SetupErrorKind::NoShift
                .error("its plate is not known, so a change of epoch needs a velocity")),
            // NAD83(2011) turns against its own plate by millimetres a year, and against the Caribbean by 2 cm.
            (_, Realisation::Of2011) => Ok(Frame::Plain(facts.frame_of_2022)),
            (_, nad83) => Ok(Frame::Realised(nad83)),
        }
    }

    /// Where no velocity is given, the ground's own motion is the route's main error.
    fn drift(&self, [from, to]: [End; 2], typical_errors: TypicalErrors) -> Option<Drift> {
        if changes_epoch(from, to) {
            let Some(Epoch::Stated(date)) = to.epoch else { return None };
            let drift =
                Drift { rate: typical_errors.rigid_plate / TypicalErrors::YEARS, date, is_with_plate: true };
            return self.options.velocity.is_none().then_some(drift);
        }
        let undated = [from, to].into_iter().find(|end| end.epoch.is_none())?.frame;
        let date = if undated == Frame::Realised(Realisation::Cors96) { 2002.0 } else { 2010.0 };
        let drift = Drift { rate: typical_errors.helmert / TypicalErrors::YEARS, date, is_with_plate: false };
        (!is_global(undated) && !is_of_2022(undated)).then_some(drift)
    }

    /// The Helmert transformation between two tied frames.
    fn helmert(&self, from: End, to: End, region: Region, moves_heights: bool) -> Result<Route, SetupError> {
        let no_transformation = || {
            SetupErrorKind::NoShift.error(format!("no transformation joins {} and {}", from.frame, to.frame))
        };
        let (start, end) =
            from.epoch.or(to.epoch).zip(to.epoch.or(from.epoch)).ok_or_else(no_transformation)?;
        let rest = if start == end { to.frame } else { self.resting_frame([from.frame, to.frame], region)? };
        let (onto, off) = FrameTransformation::between(from.frame, rest)
            .zip(FrameTransformation::between(rest, to.frame))
            .ok_or_else(no_transformation)?;
        let velocity = self.options.velocity.unwrap_or_default();
        let [motion, per_year] = [0, 1].map(|term| {
            let constant = if term == 0 { onto.values + off.values } else { Parameters::default() };
            let (before, after) = (start.years()[term], end.years()[term]);
            Motion::new(
                constant + onto.rates * before + off.rates * after,
                velocity.map(|mm| mm / 1000.0 * (after - before)),
            )
        });

        let mut route = Route::default();
        let (mut accuracy, mut distant_epoch) = (FRAME_ACCURACY, None);
        if let Some(Drift { rate, date, is_with_plate }) =
            region.facts().typical_errors.and_then(|typical_errors| self.drift([from, to], typical_errors))
        {
            let finding =
                |metres| Finding::GroundMoves { region: region.name(), date, rate, metres, is_with_plate };
            match start {
                Epoch::Stated(epoch) => {
                    accuracy = accuracy.max(rate * (epoch - date).abs());
                    route.findings.extend((accuracy >= WARNING_METRES).then(|| finding(Some(accuracy))));
                }
                Epoch::PerPoint => {
                    distant_epoch =
                        Some(DistantEpoch { date, years: WARNING_METRES / rate, finding: finding(None) });
                }
            }
        }
        if is_of_2022(from.frame) || is_of_2022(to.frame) {
            route.findings.push(Finding::BetaFrames);
        }

        let mut steps = Vec::new();
        if from.frame != to.frame {
            steps.push(
                Step::new(StepKind::Frame, from.frame, to.frame)
                    .by(format!("a Helmert transformation at {start}")),
            );
        }
        if start != end {
            let [north, east, up] = velocity;
            steps.push(Step::new(StepKind::Epoch, start, end).by(match self.options.velocity {
                Some(_) => format!("a velocity of {north} mm north, {east} mm east and {up} mm up a year"),
                None => "the rotation of the rigid plate".to_owned(),
            }));
        }
        if let Some(last) = steps.last_mut() {
            last.accuracy = Some(accuracy);
        }
        let per_year = [start, end].contains(&Epoch::PerPoint).then_some(per_year);
        route.push(Helmert { motion, per_year, moves_heights, steps, distant_epoch });
        Ok(route)
    }

    /// The route between two ends. With `moves_heights`, it carries ellipsoid heights across too.
    pub fn shift(
        &self,
        from: End,
        to: End,
        region: Region,
        moves_heights: bool,
    ) -> Result<Route, SetupError> {
        let nadcon = |from: Frame, to: Frame| {
            if moves_heights {
                self.nadcon_with_heights(from, to, region)
            } else {
                self.nadcon(from, to, Some(self.limits(region)))
            }
        };
        if !needs_helmert(from, to) {
            return nadcon(from.frame, to.frame);
        }
        check_epochs(from, to)?;
        let (first, last) = (helmert_frame(from.frame, region)?, helmert_frame(to.frame, region)?);
        let mut route = if is_unstated(from.frame) { Route::default() } else { nadcon(from.frame, first)? };
        route.extend(self.helmert(
            End { frame: first, ..from },
            End { frame: last, ..to },
            region,
            moves_heights,
        )?);
        if !is_unstated(to.frame) {
            route.extend(nadcon(last, to.frame)?);
        }
        Ok(route)
    }

    /// Raises elevations by the user's velocity, between two epochs.
    pub fn uplift(&self, from: End, to: End, region: Region) -> Result<Route, SetupError> {
        let frame = Frame::Realised(region.facts().nad83);
        if self.options.velocity.is_none() || !changes_epoch(from, to) {
            return Ok(Route::default());
        }
        self.helmert(End { frame, ..from }, End { frame, ..to }, region, true)
    }
}
