//! The ways to compute a zone.

use core::fmt;

/// How a zone's coordinates are computed. Only 1927 zones have a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Method {
    /// The constants and series of Publication 62-4, as NCAT and Corpscon use them. The default for 1927.
    Published,
    /// The exact projection from the defining parameters, as PROJ computes it.
    Rigorous,
    /// The books' procedure: look up, interpolate and round as the forms do. 1927 Lambert zones only.
    Tables,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] = &[Self::Published, Self::Rigorous, Self::Tables];

    /// The method's name: `published`, `rigorous` or `tables`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Published => "published",
            Self::Rigorous => "rigorous",
            Self::Tables => "tables",
        }
    }

    /// The method with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|method| name.eq_ignore_ascii_case(method.name()))
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
