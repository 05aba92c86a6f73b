//! Why a conversion gave no number.

#[cfg(feature = "runtime")]
pub(crate) mod advice;
mod message;
#[cfg(feature = "runtime")]
pub(crate) mod setup;

use crate::angle::AngleKind;
use crate::{Area, Unit};

/// A conversion that was refused. Its message names the value, the limit and, where one fits, the likely cause.
/// The alternate form, `{:#}`, leaves out the cause and the advice, for a caller that words them itself.
///
/// ```
/// use stateplane::{Cause, ErrorKind, LatLon, zone};
///
/// zone!(pennsylvania_south);
///
/// let error = pennsylvania_south::forward(LatLon::new(40.2645, 76.8837)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutsideDomain);
/// assert_eq!(error.likely_cause(), Some(Cause::LongitudeSign));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    fault: Fault,
    /// For a slice: how many points failed, and the index of the first, which `fault` describes.
    batch: Option<(usize, usize)>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum ErrorKind {
    /// A coordinate is NaN or infinite.
    NotFinite,
    /// The point lies outside the zone's domain, or a route's area.
    OutsideDomain,
    /// The point, or the line, lies beyond the rows of the book's tables.
    BeyondTables,
    /// The slices differ in length. Nothing was converted.
    UnequalLengths,
    /// The zone is not conformal, so it has no single scale or convergence.
    NotConformal,
    /// The system has no such thing: tables outside the 1927 Lambert zones, or factors without a zone.
    Unavailable,
    /// A line has no length, or its azimuth, distance or height is not usable.
    BadLine,
    /// The position lies outside the grid of a datum shift or of heights.
    OutsideGrid,
    /// The position needs a datum shift's grid that was not found.
    MissingGrid,
    /// The part of a datum shift's grid that the position needs is damaged.
    DamagedGrid,
    /// A point's own epoch is missing, or is not from 1980 to 2100.
    BadEpoch,
}

/// A reading under which a refused point would have been in the zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Cause {
    /// The two coordinates are in each other's places.
    AxesSwapped,
    /// The longitude has the wrong sign.
    LongitudeSign,
    /// Both of those.
    AxesSwappedAndLongitudeSign,
    /// The point is in metres and was taken as feet, or the reverse.
    WrongUnit,
    /// The point is in the other unit, with its coordinates in each other's places.
    AxesSwappedAndWrongUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code, reason = "some faults arise only under a feature")]
pub(crate) enum Fault {
    NotFinite([f64; 2]),
    Position {
        zone: &'static str,
        lat_lon: [f64; 2],
        domain: Area,
        cause: Option<Cause>,
    },
    Point {
        zone: &'static str,
        xy: [f64; 2],
        unit: Unit,
        domain: Area,
        cause: Option<Cause>,
    },
    BeyondTable {
        zone: &'static str,
        kind: AngleKind,
        degrees: f64,
        rows: [f64; 2],
    },
    BeyondCorrections {
        minutes: f64,
    },
    NoTables {
        zone: &'static str,
    },
    NoZone,
    OffTheEarth([f64; 2]),
    UnequalLengths(usize, usize),
    NotConformal {
        zone: &'static str,
    },
    ZeroLength([f64; 2]),
    Quantity {
        name: &'static str,
        value: f64,
        remedy: &'static str,
    },
    OutsideGrid {
        lat_lon: [f64; 2],
        coverage: &'static str,
        cause: Option<Cause>,
    },
    MissingGrid {
        lat_lon: [f64; 2],
        file: &'static str,
    },
    DamagedGrid {
        lat_lon: [f64; 2],
        file: &'static str,
    },
    OffTheMap([f64; 2]),
    NoCounty {
        lat_lon: [f64; 2],
        cause: Option<Cause>,
    },
    /// The position is in a zone or a region that the route cannot serve.
    NoRoute {
        lat_lon: [f64; 2],
        kind: ErrorKind,
        why: &'static str,
    },
    NoLand(f64),
    /// A model of heights has no value there. `problem` stands between the position and the model's name.
    NoHeight {
        lat_lon: [f64; 2],
        problem: &'static str,
        model: &'static str,
        coverage: &'static str,
    },
    HeightNotFinite(f64),
    Epoch(f64),
    /// The position is outside the area that a route was compiled for.
    OutsideRoute {
        route: &'static str,
        lat_lon: [f64; 2],
        area: Area,
        cause: Option<Cause>,
    },
}

impl Error {
    pub(crate) const fn new(fault: Fault) -> Self {
        Self { fault, batch: None }
    }

    /// `fault`, unless the coordinates are not even numbers.
    pub(crate) const fn at(coordinates: [f64; 2], fault: Fault) -> Self {
        let is_finite = coordinates[0].is_finite() && coordinates[1].is_finite();
        Self::new(if is_finite { fault } else { Fault::NotFinite(coordinates) })
    }

    pub(crate) const fn in_slice(self, count: usize, first_index: usize) -> Self {
        Self { batch: Some((count, first_index)), ..self }
    }

    /// What went wrong; for a slice, with its first bad point.
    pub const fn kind(&self) -> ErrorKind {
        match self.fault {
            Fault::NotFinite(_) | Fault::HeightNotFinite(_) => ErrorKind::NotFinite,
            Fault::Epoch(_) => ErrorKind::BadEpoch,
            Fault::Position { .. }
            | Fault::Point { .. }
            | Fault::OutsideRoute { .. }
            | Fault::OffTheEarth(_)
            | Fault::OffTheMap(_)
            | Fault::NoCounty { .. } => ErrorKind::OutsideDomain,
            Fault::DamagedGrid { .. } => ErrorKind::DamagedGrid,
            Fault::NoRoute { kind, .. } => kind,
            Fault::NoTables { .. } | Fault::NoZone => ErrorKind::Unavailable,
            Fault::BeyondTable { .. } | Fault::BeyondCorrections { .. } => ErrorKind::BeyondTables,
            Fault::UnequalLengths(..) => ErrorKind::UnequalLengths,
            Fault::NotConformal { .. } => ErrorKind::NotConformal,
            Fault::ZeroLength(_) | Fault::Quantity { .. } | Fault::NoLand(_) => ErrorKind::BadLine,
            Fault::OutsideGrid { .. } | Fault::NoHeight { .. } => ErrorKind::OutsideGrid,
            Fault::MissingGrid { .. } => ErrorKind::MissingGrid,
        }
    }

    /// A reading under which the point would have converted, if there is one.
    pub const fn likely_cause(&self) -> Option<Cause> {
        match self.fault {
            Fault::Position { cause, .. }
            | Fault::Point { cause, .. }
            | Fault::OutsideRoute { cause, .. }
            | Fault::OutsideGrid { cause, .. }
            | Fault::NoCounty { cause, .. } => cause,
            _ => None,
        }
    }

    /// What to do about a missing or damaged grid.
    #[cfg(feature = "runtime")]
    pub fn advice(&self) -> Option<advice::Advice> {
        match self.fault {
            Fault::MissingGrid { file, .. } => Some(advice::Advice::fetch(vec![file])),
            _ => (self.kind() == ErrorKind::DamagedGrid).then_some(advice::Advice::ReplaceGrid),
        }
    }

    /// How many points of a slice failed. They are NaN in the output, and the others were converted.
    pub fn count(&self) -> Option<usize> {
        self.batch.map(|(count, _)| count)
    }

    /// The index of the first point of a slice that failed.
    pub fn first_index(&self) -> Option<usize> {
        self.batch.map(|(_, first_index)| first_index)
    }
}

impl core::error::Error for Error {}

/// Errors are `Copy`, so each distinct text that one refers to is kept for the life of the program.
#[cfg(feature = "runtime")]
pub(crate) fn intern(text: &str) -> &'static str {
    use std::collections::BTreeSet;
    use std::sync::{Mutex, PoisonError};

    static TEXTS: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.get(text).copied().unwrap_or_else(|| {
        let text: &'static str = text.to_owned().leak();
        texts.insert(text);
        text
    })
}
