//! Units of length.

use core::fmt;

use crate::same_name;

/// A unit of length, as a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Unit {
    /// The metre.
    Metre,
    /// The US survey foot, 1200/3937 m.
    UsSurveyFoot,
    /// The international foot, 0.3048 m: two parts in a million shorter than the survey foot.
    InternationalFoot,
}

impl Unit {
    /// Every unit.
    pub const ALL: &'static [Self] = &[Self::Metre, Self::UsSurveyFoot, Self::InternationalFoot];

    /// The unit in metres, as a numerator and a denominator.
    const fn ratio(self) -> (u32, u32) {
        match self {
            Self::Metre => (1, 1),
            Self::UsSurveyFoot => (1200, 3937),
            Self::InternationalFoot => (381, 1250),
        }
    }

    /// A length in this unit, expressed in another by the exact ratio of the two.
    pub const fn convert(self, length: f64, to: Self) -> f64 {
        let from = self.ratio();
        let to = to.ratio();
        let numerator = from.0 * to.1;
        let denominator = from.1 * to.0;
        if numerator == denominator { length } else { length * numerator as f64 / denominator as f64 }
    }

    /// The short name that a system ends in: `m`, `us-ft` or `intl-ft`.
    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::UsSurveyFoot => "us-ft",
            Self::InternationalFoot => "intl-ft",
        }
    }

    /// The unit with this name. A bare `ft` is none, because it does not say which foot.
    pub fn from_name(name: &str) -> Option<Self> {
        let is = |spellings: &[&str]| spellings.iter().any(|spelling| same_name(name, spelling));
        if is(&["m", "metre", "metres", "meter", "meters"]) {
            Some(Self::Metre)
        } else if is(&["us-ft", "ftUS", "US survey foot", "US survey feet"]) {
            Some(Self::UsSurveyFoot)
        } else if is(&["intl-ft", "ift", "international foot", "international feet"]) {
            Some(Self::InternationalFoot)
        } else {
            None
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Metre => "metres",
            Self::UsSurveyFoot => "US survey feet",
            Self::InternationalFoot => "international feet",
        })
    }
}
