//! What a system's latitudes and longitudes are on.

use core::fmt;

use crate::{Datum, Ellipsoid, GlobalFrame, Realisation, same_name};

/// A datum, as exactly as a system states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Frame {
    /// A datum, with no realisation stated.
    Plain(Datum),
    /// A realisation of NAD83.
    Realised(Realisation),
    /// WGS 84 with no epoch, which is taken as NAD83.
    Wgs84,
    /// An ITRF, or a realisation of WGS 84.
    Global(GlobalFrame),
}

impl Frame {
    /// NAD83 with no realisation stated.
    pub const NAD83: Self = Self::Plain(Datum::Nad83);

    /// The frame with this name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        (Datum::from_name(name).map(Self::Plain))
            .or(Realisation::from_name(name).map(Self::Realised))
            .or(GlobalFrame::from_name(name).map(Self::Global))
            .or(same_name(name, "wgs84").then_some(Self::Wgs84))
    }

    /// Its name as a system.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Plain(datum) => datum.symbol(),
            Self::Realised(realisation) => realisation.symbol(),
            Self::Wgs84 => "wgs84",
            Self::Global(frame) => frame.symbol(),
        }
    }

    /// The datum. WGS 84 and the ITRFs count as NAD83, whose zones they share.
    pub const fn datum(self) -> Datum {
        if let Self::Plain(datum) = self { datum } else { Datum::Nad83 }
    }

    /// The realisation, if one is stated.
    pub const fn realisation(self) -> Option<Realisation> {
        if let Self::Realised(realisation) = self { Some(realisation) } else { None }
    }

    /// The epoch that its name implies. California's CSRN frames are epochs of NAD83(2011).
    pub const fn implied_epoch(self) -> Option<f64> {
        match self {
            Self::Realised(Realisation::Csrn2017) => Some(2017.5),
            Self::Realised(Realisation::Csrn2025) => Some(2025.0),
            _ => None,
        }
    }

    /// The frame of which this one is an epoch, or else itself.
    #[must_use]
    pub const fn without_epoch(self) -> Self {
        if self.implied_epoch().is_some() { Self::Realised(Realisation::Of2011) } else { self }
    }

    /// The ellipsoid.
    pub const fn ellipsoid(self) -> Ellipsoid {
        match self {
            Self::Wgs84 => Ellipsoid::WGS_84,
            Self::Global(frame) if frame.is_wgs84() => Ellipsoid::WGS_84,
            _ => self.datum().ellipsoid(),
        }
    }

    /// The frame as EPSG and Esri have it. Their plain NAD83 is that of 1986.
    #[must_use]
    pub const fn as_registered(self) -> Self {
        match self {
            Self::Realised(Realisation::Of1986) => Self::NAD83,
            Self::Realised(realisation) => Self::Realised(realisation.as_registered()),
            other => other,
        }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(datum) => datum.fmt(f),
            Self::Realised(realisation) => realisation.fmt(f),
            Self::Wgs84 => f.pad("WGS 84"),
            Self::Global(frame) => frame.fmt(f),
        }
    }
}
