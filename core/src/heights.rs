//! Heights that carry their reference and their unit in their types.
//!
//! An elevation and an ellipsoid height differ by some 30 m, which is 5 parts in a million of every ground distance.
//! So a zone's `ground_factors` and `traverse` take a [`Height`] above the [`Ellipsoid`], and no other.
//! `route!` and `runtime::HeightTransform` convert between them.
//!
//! ```
//! use stateplane::heights::{Ellipsoid, Height};
//! use stateplane::{LatLon, Metre, zone};
//!
//! zone!(california_4, system = 1983, unit = m);
//!
//! // An OPUS report gives a combined factor of 0.99978052 here.
//! let height = Height::<Ellipsoid, Metre>::new(1094.647);
//! let factors = california_4::ground_factors(LatLon::new(36.3500524889, -118.7638424694), height)?;
//! assert!((factors.combined_factor - 0.99978052).abs() < 1e-7);
//! # Ok::<(), stateplane::Error>(())
//! ```

use core::fmt;
use core::marker::PhantomData;

use crate::types::markers::{TypeName, markers, sealed};
use crate::{HeightReference, Length, LengthUnit};

/// What heights are measured from, as a type.
pub trait VerticalReference: sealed::Sealed + Copy + fmt::Debug + PartialEq + Send + Sync + 'static {
    /// This reference as a value.
    const REFERENCE: HeightReference;
}

markers!(VerticalReference::REFERENCE: HeightReference {
    Ellipsoid "The ellipsoid, as a GNSS receiver gives heights.",
    Navd88 "The North American Vertical Datum of 1988.",
    Ngvd29 "The National Geodetic Vertical Datum of 1929.",
    Prvd02 "The Puerto Rico Vertical Datum of 2002.",
    Vivd09 "The Virgin Islands Vertical Datum of 2009.",
    Guvd04 "The Guam Vertical Datum of 2004.",
    Nmvd03 "The Northern Marianas Vertical Datum of 2003.",
    Asvd02 "The American Samoa Vertical Datum of 2002.",
    Geoid18 "Elevations by GEOID18.",
    Geoid12b "Elevations by GEOID12B.",
    Geoid12a "Elevations by GEOID12A.",
    Geoid09 "Elevations by GEOID09.",
    Geoid06 "Elevations by GEOID06.",
    Geoid03 "Elevations by GEOID03.",
    Geoid99 "Elevations by GEOID99.",
    Egm96 "Heights above the global geoid EGM96.",
    Egm2008 "Heights above the global geoid EGM2008.",
});

/// A height above the reference `R`, in the unit `U`.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(bound = ""))]
pub struct Height<R, U> {
    /// The number of units, positive upward.
    pub value: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    system: PhantomData<(R, U)>,
}

impl<R: VerticalReference, U: LengthUnit> Height<R, U> {
    /// A height of this many units.
    pub const fn new(value: f64) -> Self {
        Self { value, system: PhantomData }
    }

    /// This height in another unit, by the exact ratio of the two.
    pub const fn to_unit<V: LengthUnit>(self) -> Height<R, V> {
        Height::new(U::UNIT.convert(self.value, V::UNIT))
    }
}

impl<R: fmt::Debug, U: fmt::Debug> fmt::Debug for Height<R, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Height")
            .field("value", &self.value)
            .field("above", &TypeName::of::<R>())
            .field("unit", &TypeName::of::<U>())
            .finish()
    }
}

impl<R: VerticalReference, U: LengthUnit> fmt::Display for Height<R, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Length::<U>::new(self.value).fmt(f)?;
        write!(f, " ({})", R::REFERENCE)
    }
}

/// A height above the ellipsoid in the unit `U`: a [`Height`] above the [`Ellipsoid`], or a bare [`Length`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a height above the ellipsoid in `{U}`",
    note = "convert an elevation with `runtime::HeightTransform`, and a unit with `to_unit`"
)]
pub trait EllipsoidHeight<U>: sealed::Sealed {
    /// The number of units.
    fn above_ellipsoid(self) -> f64;
}

impl<U> sealed::Sealed for Length<U> {}

impl<U> EllipsoidHeight<U> for Length<U> {
    fn above_ellipsoid(self) -> f64 {
        self.value
    }
}

impl<R, U> sealed::Sealed for Height<R, U> {}

impl<U> EllipsoidHeight<U> for Height<Ellipsoid, U> {
    fn above_ellipsoid(self) -> f64 {
        self.value
    }
}
