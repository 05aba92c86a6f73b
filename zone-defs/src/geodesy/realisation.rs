//! The realisations of NAD83.

use core::fmt;

use crate::same_name;

/// An adjustment of NAD83. The same mark has a slightly different position in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Realisation {
    /// The original adjustment, of 1986.
    Of1986,
    /// The High Accuracy Reference Networks. In Alaska this is 1992, and on the islands 1993.
    Harn,
    /// The Federal Base Networks. On the islands this is 2002.
    Fbn,
    /// The national readjustment of 2007.
    Of2007,
    /// The national adjustment of 2011.
    Of2011,
    /// Alaska's HARN.
    Of1992,
    /// The islands' HARN.
    Of1993,
    /// The corrected HARN of Puerto Rico and the Virgin Islands.
    Of1997,
    /// The islands' FBN.
    Of2002,
    /// The adjustment of 2011 on the Pacific plate.
    Pa11,
    /// The adjustment of 2011 on the Mariana plate.
    Ma11,
    /// The reference stations' frame of 1996, which NADCON 5 does not reach.
    Cors96,
    /// The reference stations' frame of 2000 on the Pacific plate.
    Pacp00,
    /// The reference stations' frame of 2000 on the Mariana plate.
    Marp00,
    /// California's name for NAD83(2011) at epoch 2017.50.
    Csrn2017,
    /// California's name for NAD83(2011) at epoch 2025.0.
    Csrn2025,
}

impl Realisation {
    /// Every realisation.
    pub const ALL: &'static [Self] = &[
        Self::Of1986,
        Self::Harn,
        Self::Fbn,
        Self::Of2007,
        Self::Of2011,
        Self::Of1992,
        Self::Of1993,
        Self::Of1997,
        Self::Of2002,
        Self::Pa11,
        Self::Ma11,
        Self::Cors96,
        Self::Pacp00,
        Self::Marp00,
        Self::Csrn2017,
        Self::Csrn2025,
    ];

    const fn facts(self) -> (&'static str, &'static str) {
        match self {
            Self::Of1986 => ("nad83-1986", "NAD83(1986)"),
            Self::Harn => ("nad83-harn", "NAD83(HARN)"),
            Self::Fbn => ("nad83-fbn", "NAD83(FBN)"),
            Self::Of2007 => ("nad83-2007", "NAD83(NSRS2007)"),
            Self::Of2011 => ("nad83-2011", "NAD83(2011)"),
            Self::Of1992 => ("nad83-1992", "NAD83(1992)"),
            Self::Of1993 => ("nad83-1993", "NAD83(1993)"),
            Self::Of1997 => ("nad83-1997", "NAD83(1997)"),
            Self::Of2002 => ("nad83-2002", "NAD83(2002)"),
            Self::Pa11 => ("nad83-pa11", "NAD83(PA11)"),
            Self::Ma11 => ("nad83-ma11", "NAD83(MA11)"),
            Self::Cors96 => ("nad83-cors96", "NAD83(CORS96)"),
            Self::Pacp00 => ("nad83-pacp00", "NAD83(PACP00)"),
            Self::Marp00 => ("nad83-marp00", "NAD83(MARP00)"),
            Self::Csrn2017 => ("nad83-csrn2017", "NAD83(CSRN 2017.50)"),
            Self::Csrn2025 => ("nad83-csrn2025", "NAD83(CSRN 2025.0)"),
        }
    }

    /// The name of latitude and longitude on it as a system, such as `nad83-2011`.
    pub const fn symbol(self) -> &'static str {
        self.facts().0
    }

    /// Its name as NGS writes it, such as `NAD83(2011)`.
    pub const fn name(self) -> &'static str {
        self.facts().1
    }

    /// The realisation with either name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|realisation| same_name(name, realisation.symbol()) || same_name(name, realisation.name()))
    }

    /// The name that EPSG and Esri have for it.
    #[doc(hidden)]
    #[must_use]
    pub const fn as_registered(self) -> Self {
        match self {
            Self::Of1992 | Self::Of1993 => Self::Harn,
            Self::Of2002 => Self::Fbn,
            other => other,
        }
    }
}

impl fmt::Display for Realisation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
