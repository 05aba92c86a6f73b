//! The points that go into a transform, and what comes out.

use std::ops::{BitOr, BitOrAssign};

use stateplane_defs::plan::visited::Visited;

use super::doubt::Doubt;
use crate::Error;

/// Where converted points lay, as far as that decides which steps and warnings apply. Join two with `|`. The
/// default stands for no points yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegionsVisited(pub(super) Visited);

impl BitOr for RegionsVisited {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for RegionsVisited {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// A converted point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// `[lat, lon]` or `[x, y]`, in the target system.
    pub output: [f64; 2],
    /// The height, if one was given. It is in the target's height system if [`Transform::converts_heights`](crate::runtime::Transform::converts_heights).
    pub height: Option<f64>,
    /// Whether the point lay outside a zone's domain, so that the reference formulas were evaluated.
    pub is_outside: bool,
    /// `[lat, lon]` on the datum of the zone that gives the factors: the target's, or else the source's.
    pub position: [f64; 2],
    /// The NGS code of the point's own zone, where the target has one for each.
    pub zone: Option<&'static str>,
    /// Where it lay, for [`Transform::diagnostics`](crate::runtime::Transform::diagnostics).
    pub reach: RegionsVisited,
}

/// Columns of points to convert.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Points<'a> {
    /// Latitudes and longitudes, or x and y.
    pub coordinates: [&'a [f64]; 2],
    /// Their heights, or an empty slice. NaN is no height.
    pub heights: &'a [f64],
    /// Their epochs as decimal years, for a transform made with `Options::epoch_per_point`, or an empty slice.
    pub epochs: &'a [f64],
    /// Whether to compute the convergence and the scale.
    pub with_factors: bool,
    /// Whether to look for placeholders, and for points beside a zone. They are listed in [`Results::doubts`].
    pub with_checks: bool,
}

impl<'a> Points<'a> {
    /// Coordinates alone.
    pub fn new(coordinates: [&'a [f64]; 2]) -> Self {
        Self { coordinates, heights: &[], epochs: &[], with_factors: false, with_checks: false }
    }
}

/// All that is known of converted columns. Use one again, and it allocates nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Results {
    /// Latitudes and longitudes, or x and y, in the target system. Those of a failed point are NaN.
    pub output: [Vec<f64>; 2],
    /// The heights, if any were given. Those of a failed point are NaN.
    pub heights: Vec<f64>,
    /// Latitudes and longitudes on the datum of the zone that gives the factors.
    pub positions: [Vec<f64>; 2],
    /// The convergences and the scales, if they were asked for.
    pub factors: [Vec<f64>; 2],
    /// The NGS code of each point's own zone, where the target has one for each.
    pub zones: Vec<Option<&'static str>>,
    /// The index of each point that failed, in order, and why it did.
    pub failures: Vec<(usize, Error)>,
    /// The index of each point that should be distrusted, in order, if the checks were asked for.
    pub doubts: Vec<(usize, Doubt)>,
    /// The index of each point that lay outside a zone's domain, in order.
    pub outside: Vec<usize>,
    /// Where the points lay, for [`Transform::diagnostics`](crate::runtime::Transform::diagnostics).
    pub reach: RegionsVisited,
    pub(super) scratch: Vec<f64>,
    /// The failures that were counted and not listed.
    pub(super) unlisted_failures: usize,
}

impl Results {
    pub(super) fn clear(&mut self) {
        self.failures.clear();
        self.doubts.clear();
        self.outside.clear();
        self.zones.clear();
        self.reach = RegionsVisited::default();
        self.unlisted_failures = 0;
    }

    /// The count of points outside a domain, or else an error that counts the failures.
    pub(super) fn summary(&self) -> Result<usize, Error> {
        let Some((index, error)) = self.failures.first() else { return Ok(self.outside.len()) };
        Err(error.in_slice(self.failures.len() + self.unlisted_failures, *index))
    }
}
