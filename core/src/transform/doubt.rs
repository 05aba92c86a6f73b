//! Reasons to distrust a point that the arithmetic accepts.

use std::fmt;

use stateplane_defs::plan::diagnostic::Diagnostic;

/// How well a point suits a transform, the worst first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fit {
    /// It does not convert.
    Refused,
    /// It converts only because points outside a zone are allowed, or it lies far from the United States.
    Far,
    /// It lies in the margin around a zone's area of use.
    Beside,
    /// It lies in the area of use.
    Served,
}

/// A reason to distrust one point. Each is also a [`Diagnostic`], by `into`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Doubt {
    /// The coordinates look like a stand-in for a missing position, such as 0 or -9999.
    Placeholder([f64; 2]),
    /// The coordinates look like degrees, but the source system has lengths.
    Degrees([f64; 2]),
    /// A height that is to be converted looks like a stand-in for a missing one, such as -9999.
    PlaceholderHeight(f64),
    /// The position lies in the margin around a zone's area of use.
    #[non_exhaustive]
    BesideZone {
        /// `[lat, lon]`.
        position: [f64; 2],
        /// The zone's name.
        zone: &'static str,
    },
}

impl Doubt {
    /// Whether the point should get no result. Otherwise it should get a warning.
    pub fn is_failure(&self) -> bool {
        !matches!(self, Self::BesideZone { .. })
    }
}

impl From<Doubt> for Diagnostic {
    fn from(doubt: Doubt) -> Self {
        match doubt {
            Doubt::Placeholder(input) => Self::Placeholder(input),
            Doubt::Degrees(input) => Self::LooksLikeDegrees(input),
            Doubt::PlaceholderHeight(height) => Self::PlaceholderHeight(height),
            Doubt::BesideZone { position, zone } => Self::OutsideAreaOfUse { position, zone },
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Diagnostic::from(*self).fmt(f)
    }
}
