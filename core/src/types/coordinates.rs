//! Positions, points and lengths that carry their datum, zone and unit in their types.

use core::fmt;
use core::marker::PhantomData;

use super::markers::TypeName;
use crate::zone::slices::{Pairs, one_by_one};
use crate::{Error, GeodeticDatum, LengthUnit};

/// A latitude and longitude on the datum `D`.
///
/// With the feature `serde` only the numbers are written, so nothing checks the datum when they are read back.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(bound = ""))]
pub struct LatLon<D> {
    /// Degrees, north positive.
    pub lat: f64,
    /// Degrees, east positive: negative throughout the contiguous states.
    pub lon: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    datum: PhantomData<D>,
}

impl<D> LatLon<D> {
    /// A position from degrees, north and east positive.
    #[inline]
    pub const fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon, datum: PhantomData }
    }
}

/// A point on the grid of the zone `Z`, in the unit `U`. Each generated module names its own as `Point`.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(bound = ""))]
pub struct Point<Z, U> {
    /// The easting.
    pub x: f64,
    /// The northing.
    pub y: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    zone: PhantomData<(Z, U)>,
}

impl<Z, U: LengthUnit> Point<Z, U> {
    /// A point from its easting and its northing, in that order.
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y, zone: PhantomData }
    }

    /// This point in another unit, by the exact ratio of the two.
    ///
    /// ```
    /// stateplane::zone!(connecticut);
    /// let metres = connecticut::Point::new(3937.0, 7874.0).to_unit::<stateplane::Metre>();
    /// assert_eq!((metres.x, metres.y), (1200.0, 2400.0));
    /// ```
    pub const fn to_unit<V: LengthUnit>(self) -> Point<Z, V> {
        Point::new(U::UNIT.convert(self.x, V::UNIT), U::UNIT.convert(self.y, V::UNIT))
    }
}

/// A distance or a height in the unit `U`.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(bound = ""))]
pub struct Length<U> {
    /// The number of units.
    pub value: f64,
    #[cfg_attr(feature = "serde", serde(skip))]
    unit: PhantomData<U>,
}

impl<U: LengthUnit> Length<U> {
    /// A length of this many units.
    pub const fn new(value: f64) -> Self {
        Self { value, unit: PhantomData }
    }

    /// This length in another unit, by the exact ratio of the two.
    pub const fn to_unit<V: LengthUnit>(self) -> Length<V> {
        Length::new(U::UNIT.convert(self.value, V::UNIT))
    }
}

impl<D: fmt::Debug> fmt::Debug for LatLon<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LatLon")
            .field("lat", &self.lat)
            .field("lon", &self.lon)
            .field("datum", &TypeName::of::<D>())
            .finish()
    }
}

impl<Z: fmt::Debug, U: fmt::Debug> fmt::Debug for Point<Z, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Point")
            .field("x", &self.x)
            .field("y", &self.y)
            .field("unit", &TypeName::of::<U>())
            .finish()
    }
}

impl<U: fmt::Debug> fmt::Debug for Length<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Length").field("value", &self.value).field("unit", &TypeName::of::<U>()).finish()
    }
}

/// A compiled zone, for code that is generic over zones. Each generated module's `Zone` implements it.
pub trait Projection: Sized {
    /// The datum of its positions.
    type Datum: GeodeticDatum;
    /// The unit of its points.
    type Unit: LengthUnit;

    /// The module's `forward`.
    ///
    /// # Errors
    ///
    /// When the position is outside the zone's domain.
    fn forward(at: LatLon<Self::Datum>) -> Result<Point<Self, Self::Unit>, Error>;

    /// The module's `inverse`.
    ///
    /// # Errors
    ///
    /// When the point is outside the zone's domain.
    fn inverse(point: Point<Self, Self::Unit>) -> Result<LatLon<Self::Datum>, Error>;

    /// The module's `forward_pairs`.
    #[doc(hidden)]
    fn forward_pairs(lat_lon: &[[f64; 2]], x_y: &mut [[f64; 2]]) -> Result<(), Error> {
        let convert =
            |[lat, lon]: [f64; 2]| Self::forward(LatLon::new(lat, lon)).map(|point| [point.x, point.y]);
        one_by_one(Pairs { input: lat_lon, output: x_y }, convert)
    }

    /// The module's `inverse_pairs`.
    #[doc(hidden)]
    fn inverse_pairs(x_y: &[[f64; 2]], lat_lon: &mut [[f64; 2]]) -> Result<(), Error> {
        let convert = |[x, y]: [f64; 2]| Self::inverse(Point::new(x, y)).map(|at| [at.lat, at.lon]);
        one_by_one(Pairs { input: x_y, output: lat_lon }, convert)
    }
}
