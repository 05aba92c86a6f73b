//! Geodetic datums.

use core::fmt;

use crate::{Ellipsoid, same_name};

/// A generation of datums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// NAD27 and the island datums that came before NAD83.
    Classical,
    /// NAD83, in any realisation.
    Nad83,
    /// The four terrestrial reference frames of 2022.
    Frames2022,
}

/// A State Plane Coordinate System.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spcs {
    /// The zones of 1927.
    Of1927,
    /// The zones of 1983.
    Of1983,
    /// The zones of 2022.
    Of2022,
}

/// One row of the table of systems.
struct SystemFacts {
    year: u16,
    /// The number of digits in a zone's NGS code.
    code_digits: usize,
}

impl Spcs {
    /// Every system, the oldest first.
    pub const ALL: [Self; 3] = [Self::Of1927, Self::Of1983, Self::Of2022];

    /// The systems whose zones follow county lines, and do not overlap.
    pub const BY_COUNTY: [Self; 2] = [Self::Of1927, Self::Of1983];

    /// Their years, for a message.
    pub const YEARS: &str = "1927, 1983 or 2022";

    const fn facts(self) -> SystemFacts {
        match self {
            Self::Of1927 => SystemFacts { year: 1927, code_digits: 4 },
            Self::Of1983 => SystemFacts { year: 1983, code_digits: 4 },
            Self::Of2022 => SystemFacts { year: 2022, code_digits: 6 },
        }
    }

    /// The year that it is known by.
    pub const fn year(self) -> u16 {
        self.facts().year
    }

    /// The number of digits in a zone's NGS code.
    pub const fn code_digits(self) -> usize {
        self.facts().code_digits
    }

    /// The system of this year, if there is one.
    pub fn from_year(year: u16) -> Option<Self> {
        Self::ALL.into_iter().find(|system| system.year() == year)
    }
}

impl fmt::Display for Spcs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.year().fmt(f)
    }
}

/// One row of the table of datums.
struct Facts {
    symbol: &'static str,
    name: &'static str,
    epsg: Option<u32>,
    family: Family,
    ellipsoid: Ellipsoid,
}

/// A geodetic datum, as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Datum {
    /// The North American Datum of 1927.
    Nad27,
    /// The North American Datum of 1983, in any realisation.
    Nad83,
    /// The Old Hawaiian datum.
    OldHawaiian,
    /// The Puerto Rico datum of 1940.
    PuertoRico1940,
    /// The American Samoa datum of 1962.
    Samoa1962,
    /// The Guam datum of 1963.
    Guam1963,
    /// The North American frame of 2022.
    Natrf2022,
    /// The Pacific frame of 2022.
    Patrf2022,
    /// The Caribbean frame of 2022.
    Catrf2022,
    /// The Mariana frame of 2022.
    Matrf2022,
    /// The datum of 1952 on St. Paul Island, Alaska.
    StPaul1952,
    /// The datum of 1952 on St. George Island, Alaska.
    StGeorge1952,
    /// The datum of 1952 on St. Lawrence Island, Alaska.
    StLawrence1952,
}

impl Datum {
    /// Every datum.
    pub const ALL: &'static [Self] = &[
        Self::Nad27,
        Self::Nad83,
        Self::OldHawaiian,
        Self::PuertoRico1940,
        Self::Samoa1962,
        Self::Guam1963,
        Self::Natrf2022,
        Self::Patrf2022,
        Self::Catrf2022,
        Self::Matrf2022,
        Self::StPaul1952,
        Self::StGeorge1952,
        Self::StLawrence1952,
    ];

    #[rustfmt::skip]
    const fn facts(self) -> Facts {
        const CLARKE: Ellipsoid = Ellipsoid::CLARKE_1866;
        const GRS_80: Ellipsoid = Ellipsoid::GRS_1980;
        let (symbol, name, epsg, family, ellipsoid) = match self {
            Self::Nad27 => ("nad27", "NAD27", Some(4267), Family::Classical, CLARKE),
            Self::Nad83 => ("nad83", "NAD83", Some(4269), Family::Nad83, GRS_80),
            Self::OldHawaiian => ("old-hawaiian", "Old Hawaiian", Some(4135), Family::Classical, CLARKE),
            Self::PuertoRico1940 => ("puerto-rico-1940", "Puerto Rico 1940", Some(4139), Family::Classical, CLARKE),
            Self::Samoa1962 => ("samoa-1962", "American Samoa 1962", Some(4169), Family::Classical, CLARKE),
            Self::Guam1963 => ("guam-1963", "Guam 1963", Some(4675), Family::Classical, CLARKE),
            Self::Natrf2022 => ("natrf2022", "NATRF2022", Some(10968), Family::Frames2022, GRS_80),
            Self::Patrf2022 => ("patrf2022", "PATRF2022", None, Family::Frames2022, GRS_80),
            Self::Catrf2022 => ("catrf2022", "CATRF2022", None, Family::Frames2022, GRS_80),
            Self::Matrf2022 => ("matrf2022", "MATRF2022", None, Family::Frames2022, GRS_80),
            Self::StPaul1952 => ("st-paul-1952", "St. Paul 1952", Some(4137), Family::Classical, CLARKE),
            Self::StGeorge1952 => ("st-george-1952", "St. George 1952", Some(4138), Family::Classical, CLARKE),
            Self::StLawrence1952 => ("st-lawrence-1952", "St. Lawrence 1952", Some(4136), Family::Classical, CLARKE),
        };
        Facts { symbol, name, epsg, family, ellipsoid }
    }

    #[doc(hidden)]
    pub const fn family(self) -> Family {
        self.facts().family
    }

    #[doc(hidden)]
    pub const fn ellipsoid(self) -> Ellipsoid {
        self.facts().ellipsoid
    }

    /// The state plane system whose zones can be put on this datum.
    #[doc(hidden)]
    pub const fn spcs(self) -> Spcs {
        match self.family() {
            Family::Classical => Spcs::Of1927,
            Family::Nad83 => Spcs::Of1983,
            Family::Frames2022 => Spcs::Of2022,
        }
    }

    /// The name of latitude and longitude on this datum as a system, such as `old-hawaiian`.
    pub const fn symbol(self) -> &'static str {
        self.facts().symbol
    }

    /// The EPSG code of latitude and longitude on this datum.
    pub const fn epsg(self) -> Option<u32> {
        self.facts().epsg
    }

    /// Whether it came before NAD83, so that NADCON 5 shifts from it.
    pub const fn is_old(self) -> bool {
        matches!(self.family(), Family::Classical)
    }

    /// The datum with this name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|datum| same_name(name, datum.facts().symbol) || same_name(name, datum.facts().name))
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().name)
    }
}
