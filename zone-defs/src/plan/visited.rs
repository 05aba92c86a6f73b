//! A summary of where converted points lay.

use std::ops::{BitOr, BitOrAssign, RangeInclusive};

use super::catalog::Grid;
use super::geography::region::Region;

/// Something that was true of at least one point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// It went through the plan.
    Converted,
    /// It had a height.
    WithHeight,
    /// It lay where NAD83(1986) is far from the later realisations.
    FarFrom1986,
    /// It lay in no county.
    OffShore,
    /// It lay where the two versions of VERTCON differ.
    VertconsDiffer,
    /// It lay in this region.
    In(Region),
    /// It had a height, and lay in this region.
    WithHeightIn(Region),
}

impl Mark {
    const fn bit(self) -> u64 {
        1 << match self {
            Self::Converted => 0,
            Self::WithHeight => 1,
            Self::FarFrom1986 => 2,
            Self::OffShore => 3,
            Self::VertconsDiffer => 4,
            Self::In(region) => 16 + region as u32,
            Self::WithHeightIn(region) => 40 + region as u32,
        }
    }
}

/// Epochs are kept as whole thousandths of a year, so that two summaries can be equal.
const TICKS_PER_YEAR: f64 = 1000.0;

/// What decides which of a plan's steps and diagnostics applied to some points. The order of the points has no
/// bearing on it. The default stands for no points yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Visited {
    marks: u64,
    /// A bit for each grid of heights that was read, by [`Grid::index`].
    height_grids: u64,
    /// The earliest and the latest of the points' own epochs.
    epochs: Option<(u32, u32)>,
}

impl Visited {
    /// Records something that is true of a point.
    #[inline]
    pub fn mark(&mut self, mark: Mark) {
        self.marks |= mark.bit();
    }

    /// Whether this was true of any point.
    #[inline]
    pub fn has(self, mark: Mark) -> bool {
        self.marks & mark.bit() != 0
    }

    /// The summary of points that read only this grid of heights.
    pub fn of_height_grid(grid: &Grid) -> Self {
        Self { height_grids: 1 << grid.index(), ..Self::default() }
    }

    /// Whether any point read this grid of heights.
    pub fn has_read(self, grid: &Grid) -> bool {
        self.height_grids & Self::of_height_grid(grid).height_grids != 0
    }

    /// Records the range of some points' own epochs.
    pub fn add_epochs(&mut self, earliest: f64, latest: f64) {
        let ticks = |epoch: f64| (epoch * TICKS_PER_YEAR).round() as u32;
        *self |= Self { epochs: Some((ticks(earliest), ticks(latest))), ..Self::default() };
    }

    /// The range of the points' own epochs, if any had one.
    pub fn epochs(self) -> Option<RangeInclusive<f64>> {
        let (earliest, latest) = self.epochs?;
        Some(f64::from(earliest) / TICKS_PER_YEAR..=f64::from(latest) / TICKS_PER_YEAR)
    }
}

impl BitOr for Visited {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        let epochs = match (self.epochs, other.epochs) {
            (Some(ours), Some(theirs)) => Some((ours.0.min(theirs.0), ours.1.max(theirs.1))),
            (ours, theirs) => ours.or(theirs),
        };
        Self { marks: self.marks | other.marks, height_grids: self.height_grids | other.height_grids, epochs }
    }
}

impl BitOrAssign for Visited {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
