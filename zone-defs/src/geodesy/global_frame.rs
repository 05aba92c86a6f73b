//! The frames that GNSS positions come in. No plate is fixed in them, so a position needs an epoch.

use core::fmt;

use crate::same_name;

/// A realisation of the International Terrestrial Reference Frame, or of WGS 84.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each variant is the frame's own name")]
pub enum GlobalFrame {
    Itrf2020,
    Itrf2014,
    Itrf2008,
    Itrf2005,
    Itrf2000,
    G2296,
    G2139,
    G1762,
    G1674,
    G1150,
}

/// Each realisation of WGS 84, and the date on which GPS began to broadcast it.
const WGS_84: [(GlobalFrame, f64); 5] = [
    (GlobalFrame::G2296, 2024.02),
    (GlobalFrame::G2139, 2021.005),
    (GlobalFrame::G1762, 2013.79),
    (GlobalFrame::G1674, 2012.105),
    (GlobalFrame::G1150, 2002.055),
];

impl GlobalFrame {
    /// Every frame.
    #[rustfmt::skip]
    pub const ALL: [Self; 10] = [
        Self::Itrf2020, Self::Itrf2014, Self::Itrf2008, Self::Itrf2005, Self::Itrf2000,
        Self::G2296, Self::G2139, Self::G1762, Self::G1674, Self::G1150,
    ];

    const fn symbol_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Itrf2020 => ("itrf2020", "ITRF2020"),
            Self::Itrf2014 => ("itrf2014", "ITRF2014"),
            Self::Itrf2008 => ("itrf2008", "ITRF2008"),
            Self::Itrf2005 => ("itrf2005", "ITRF2005"),
            Self::Itrf2000 => ("itrf2000", "ITRF2000"),
            Self::G2296 => ("wgs84-g2296", "WGS 84 (G2296)"),
            Self::G2139 => ("wgs84-g2139", "WGS 84 (G2139)"),
            Self::G1762 => ("wgs84-g1762", "WGS 84 (G1762)"),
            Self::G1674 => ("wgs84-g1674", "WGS 84 (G1674)"),
            Self::G1150 => ("wgs84-g1150", "WGS 84 (G1150)"),
        }
    }

    /// Its name as a system, such as `itrf2020`.
    pub const fn symbol(self) -> &'static str {
        self.symbol_and_name().0
    }

    /// The frame with this name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|frame| same_name(name, frame.symbol()))
    }

    /// Whether it is a realisation of WGS 84.
    pub const fn is_wgs84(self) -> bool {
        matches!(self, Self::G2296 | Self::G2139 | Self::G1762 | Self::G1674 | Self::G1150)
    }

    /// The realisation of WGS 84 that was in force at an epoch, from 2002 on.
    pub fn wgs84_at(epoch: f64) -> Option<Self> {
        WGS_84.into_iter().find(|(_, since)| epoch >= *since).map(|(frame, _)| frame)
    }

    /// The realisation of WGS 84 that a longer name mentions, as `WGS_1984_(G1762)` does.
    pub fn wgs84_named_in(name: &str) -> Option<Self> {
        let words = || name.split(|c: char| !c.is_ascii_alphanumeric());
        let is_named = |frame: &Self| words().any(|word| same_name(word, &frame.symbol()["wgs84-".len()..]));
        WGS_84.into_iter().map(|(frame, _)| frame).find(is_named)
    }
}

impl fmt::Display for GlobalFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.symbol_and_name().1)
    }
}
