//! What heights are measured from.

use core::fmt;

use crate::{Unit, same_name};

/// The surface that heights are measured from: the ellipsoid, a vertical datum, or a geoid model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum HeightReference {
    /// The ellipsoid of the system's own datum, as a GNSS receiver gives it.
    Ellipsoid,
    /// The North American Vertical Datum of 1988.
    Navd88,
    /// The National Geodetic Vertical Datum of 1929.
    Ngvd29,
    /// The Puerto Rico Vertical Datum of 2002.
    Prvd02,
    /// The Virgin Islands Vertical Datum of 2009.
    Vivd09,
    /// The Guam Vertical Datum of 2004.
    Guvd04,
    /// The Northern Marianas Vertical Datum of 2003.
    Nmvd03,
    /// The American Samoa Vertical Datum of 2002.
    Asvd02,
    /// Elevations as NGS's GEOID18 gives them.
    Geoid18,
    /// Elevations as GEOID12B gives them.
    Geoid12b,
    /// Elevations as GEOID12A gives them. Outside the Caribbean it equals GEOID12B.
    Geoid12a,
    /// Elevations as GEOID09 gives them.
    Geoid09,
    /// Elevations as GEOID06 gives them, in Alaska.
    Geoid06,
    /// Elevations as GEOID03 gives them.
    Geoid03,
    /// Elevations as GEOID99 gives them.
    Geoid99,
    /// Heights above the global geoid of 1996, which many phones and drones report.
    Egm96,
    /// Heights above the global geoid of 2008.
    Egm2008,
}

impl HeightReference {
    /// Every reference.
    #[rustfmt::skip]
    pub const ALL: &'static [Self] = &[
        Self::Ellipsoid, Self::Navd88, Self::Ngvd29, Self::Prvd02, Self::Vivd09, Self::Guvd04, Self::Nmvd03,
        Self::Asvd02, Self::Geoid18, Self::Geoid12b, Self::Geoid12a, Self::Geoid09, Self::Geoid06, Self::Geoid03,
        Self::Geoid99, Self::Egm96, Self::Egm2008,
    ];

    const fn symbol_and_name(self) -> (&'static str, &'static str) {
        match self {
            Self::Ellipsoid => ("ellipsoid", "ellipsoid"),
            Self::Navd88 => ("navd88", "NAVD88"),
            Self::Ngvd29 => ("ngvd29", "NGVD29"),
            Self::Prvd02 => ("prvd02", "PRVD02"),
            Self::Vivd09 => ("vivd09", "VIVD09"),
            Self::Guvd04 => ("guvd04", "GUVD04"),
            Self::Nmvd03 => ("nmvd03", "NMVD03"),
            Self::Asvd02 => ("asvd02", "ASVD02"),
            Self::Geoid18 => ("geoid18", "GEOID18"),
            Self::Geoid12b => ("geoid12b", "GEOID12B"),
            Self::Geoid12a => ("geoid12a", "GEOID12A"),
            Self::Geoid09 => ("geoid09", "GEOID09"),
            Self::Geoid06 => ("geoid06", "GEOID06"),
            Self::Geoid03 => ("geoid03", "GEOID03"),
            Self::Geoid99 => ("geoid99", "GEOID99"),
            Self::Egm96 => ("egm96", "EGM96"),
            Self::Egm2008 => ("egm2008", "EGM2008"),
        }
    }

    /// Its name within a system's name, such as `navd88`.
    pub const fn symbol(self) -> &'static str {
        self.symbol_and_name().0
    }

    /// Its name as its publisher writes it, such as `NAVD88`.
    pub const fn name(self) -> &'static str {
        self.symbol_and_name().1
    }

    /// The reference with this name, in any letter case or spacing.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = if same_name(name, "ellipsoidal") { "ellipsoid" } else { name };
        Self::ALL.iter().copied().find(|reference| same_name(name, reference.symbol()))
    }

    /// Whether it is one of NGS's geoid models, each of which realises its region's vertical datum.
    pub const fn is_ngs_geoid(self) -> bool {
        matches!(
            self,
            Self::Geoid18
                | Self::Geoid12b
                | Self::Geoid12a
                | Self::Geoid09
                | Self::Geoid06
                | Self::Geoid03
                | Self::Geoid99
        )
    }

    /// Whether it is a geoid of the whole earth.
    pub const fn is_global_geoid(self) -> bool {
        matches!(self, Self::Egm96 | Self::Egm2008)
    }
}

impl fmt::Display for HeightReference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A system's heights: their reference, unit and direction. It prints as it is typed: `navd88:us-ft`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HeightSystem {
    /// What they are measured from.
    pub reference: HeightReference,
    /// Their unit.
    pub unit: Unit,
    /// Whether they are positive downward.
    pub is_depth: bool,
}

impl HeightSystem {
    /// Heights that are positive upward.
    pub const fn new(reference: HeightReference, unit: Unit) -> Self {
        Self { reference, unit, is_depth: false }
    }

    /// Whether both may describe the same numbers: they are the same, or a datum and a model of NGS's.
    pub fn agrees_with(self, other: Self) -> bool {
        use HeightReference::{Ellipsoid, Ngvd29};
        let is_datum = |reference: HeightReference| {
            !matches!(reference, Ellipsoid | Ngvd29)
                && !reference.is_ngs_geoid()
                && !reference.is_global_geoid()
        };
        let first = self.reference;
        let second = other.reference;
        (self.unit, self.is_depth) == (other.unit, other.is_depth)
            && (first == second
                || is_datum(first) && second.is_ngs_geoid()
                || is_datum(second) && first.is_ngs_geoid())
    }

    /// A value of this system in another unit, positive upward.
    pub const fn upward(self, value: f64, unit: Unit) -> f64 {
        let height = self.unit.convert(value, unit);
        if self.is_depth { -height } else { height }
    }
}

impl fmt::Display for HeightSystem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.is_depth { "-depth" } else { "" };
        write!(f, "{}{direction}:{}", self.reference.symbol(), self.unit.symbol())
    }
}
