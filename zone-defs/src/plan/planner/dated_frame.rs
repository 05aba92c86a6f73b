//! A frame at an epoch, which is what each end of a route is.

use crate::plan::step::Epoch;
use crate::registry::crs::Crs;
use crate::registry::epoch;
use crate::{Family, Frame, HeightReference, Realisation};

/// What a system's positions are on, and when they were true.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DatedFrame {
    pub frame: Frame,
    pub epoch: Option<Epoch>,
}

/// A system's heights, and the frame and the epoch of its positions.
#[derive(Clone, Copy)]
pub struct HeightEnd {
    pub reference: HeightReference,
    pub position: DatedFrame,
}

impl DatedFrame {
    fn of(system: &Crs) -> Self {
        Self { frame: system.frame().without_epoch(), epoch: system.epoch().map(Epoch::Stated) }
    }

    /// Those of the source and the target.
    pub fn of_ends(from: &Crs, to: &Crs, epoch_per_point: bool) -> [Self; 2] {
        let mut ends = [from, to].map(Self::of);
        if epoch_per_point {
            // A realisation of WGS 84 counts once it has an epoch.
            let frames = [from, to]
                .map(|system| system.wgs84_realisation.map_or(Self::of(system).frame, Frame::Global));
            // The points' epochs are the source's, unless only the target is a global frame and it has none.
            let side = usize::from(frames.map(is_global) == [false, true] && ends[1].epoch.is_none());
            // Plain WGS 84 is taken as NAD83, and has no date.
            if frames[side] != Frame::Wgs84 && epoch::applies_to(frames[side]) {
                ends[side] = Self { frame: frames[side], epoch: Some(Epoch::PerPoint) };
            }
        }
        ends
    }

    pub fn with(self, reference: HeightReference) -> HeightEnd {
        HeightEnd { reference, position: self }
    }

    /// Whether both have an epoch, and not the same one.
    pub fn differs_in_epoch(self, other: Self) -> bool {
        self.epoch.zip(other.epoch).is_some_and(|(first, second)| first != second)
    }
}

pub fn is_global(frame: Frame) -> bool {
    matches!(frame, Frame::Global(_))
}

pub fn is_of_2022(frame: Frame) -> bool {
    frame.datum().family() == Family::Frames2022
}

/// Whether a frame leaves its realisation of NAD83 unstated.
pub fn is_unstated(frame: Frame) -> bool {
    frame.realisation().is_none() && !frame.datum().is_old()
}

/// The epoch at which NGS publishes coordinates on a frame that is fixed to a plate.
pub fn published_epoch(frame: Frame) -> f64 {
    match frame {
        Frame::Realised(Realisation::Cors96) => 2002.0,
        _ if is_of_2022(frame) => 2020.0,
        _ => 2010.0,
    }
}
