//! Geodetic datums.

use core::fmt;

use crate::same_name;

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

    const fn facts(self) -> (&'static str, &'static str, Option<u32>) {
        match self {
            Self::Nad27 => ("nad27", "NAD27", Some(4267)),
            Self::Nad83 => ("nad83", "NAD83", Some(4269)),
            Self::OldHawaiian => ("old-hawaiian", "Old Hawaiian", Some(4135)),
            Self::PuertoRico1940 => ("puerto-rico-1940", "Puerto Rico 1940", Some(4139)),
            Self::Samoa1962 => ("samoa-1962", "American Samoa 1962", Some(4169)),
            Self::Guam1963 => ("guam-1963", "Guam 1963", Some(4675)),
            Self::Natrf2022 => ("natrf2022", "NATRF2022", None),
            Self::Patrf2022 => ("patrf2022", "PATRF2022", None),
            Self::Catrf2022 => ("catrf2022", "CATRF2022", None),
            Self::Matrf2022 => ("matrf2022", "MATRF2022", None),
            Self::StPaul1952 => ("st-paul-1952", "St. Paul 1952", Some(4137)),
            Self::StGeorge1952 => ("st-george-1952", "St. George 1952", Some(4138)),
            Self::StLawrence1952 => ("st-lawrence-1952", "St. Lawrence 1952", Some(4136)),
        }
    }

    /// The name of latitude and longitude on this datum as a system, such as `old-hawaiian`.
    pub const fn symbol(self) -> &'static str {
        self.facts().0
    }

    /// The EPSG code of latitude and longitude on this datum.
    pub const fn epsg(self) -> Option<u32> {
        self.facts().2
    }

    /// Whether it came before NAD83, so that NADCON 5 shifts from it.
    pub const fn is_old(self) -> bool {
        !matches!(self, Self::Nad83) && self.epsg().is_some()
    }

    /// The datum with this name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|datum| same_name(name, datum.facts().0) || same_name(name, datum.facts().1))
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().1)
    }
}
