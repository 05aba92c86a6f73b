//! Positions and points that carry their frame and their height system in their types.

use core::fmt;
use core::marker::PhantomData;

use super::frames::OnDatum;
use crate::heights::{Height, VerticalReference};
use crate::types::markers::{HasGrid, TypeName};
use crate::{LatLon, LengthUnit};

/// Stands in the place of the height, in a route that has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NoHeight;

/// A depth below the reference `R`, in the unit `U`.
#[derive(Clone, Copy, PartialEq)]
pub struct Depth<R, U> {
    /// The number of units, downward.
    pub value: f64,
    system: PhantomData<Height<R, U>>,
}

impl<R: VerticalReference, U: LengthUnit> Depth<R, U> {
    /// A depth of this many units.
    pub const fn new(value: f64) -> Self {
        Self { value, system: PhantomData }
    }
}

/// A latitude and longitude on the frame `F`, with a height of the type `H`.
#[derive(Clone, Copy, PartialEq)]
pub struct Position<F, H = NoHeight> {
    /// Degrees, north positive.
    pub lat: f64,
    /// Degrees, east positive.
    pub lon: f64,
    /// A [`Height`], a [`Depth`] or [`NoHeight`].
    pub height: H,
    frame: PhantomData<F>,
}

impl<F> Position<F> {
    /// A position from degrees, north and east positive.
    pub const fn new(lat: f64, lon: f64) -> Self {
        Self::with_height(lat, lon, NoHeight)
    }
}

impl<F, H: Copy> Position<F, H> {
    /// A position from degrees, north and east positive, and its height.
    pub const fn with_height(lat: f64, lon: f64, height: H) -> Self {
        Self { lat, lon, height, frame: PhantomData }
    }

    /// This position for a route that has no heights.
    pub const fn without_height(self) -> Position<F> {
        Position::new(self.lat, self.lon)
    }
}

impl<F: OnDatum, H: Copy> Position<F, H> {
    /// A position of `zone!`, which you know to be on this realisation. Give [`NoHeight`] if there is no height.
    pub const fn from_lat_lon(position: LatLon<F::Datum>, height: H) -> Self {
        Self::with_height(position.lat, position.lon, height)
    }

    /// This position for the functions of `zone!`, which keep the datum and forget the realisation.
    pub const fn to_lat_lon(self) -> LatLon<F::Datum> {
        LatLon::new(self.lat, self.lon)
    }
}

/// A point on the frame `F` and the grid `G`, in the unit `U`, with a height of the type `H`.
#[derive(Clone, Copy, PartialEq)]
pub struct Point<F, G, U, H = NoHeight> {
    /// The easting.
    pub x: f64,
    /// The northing.
    pub y: f64,
    /// A [`Height`], a [`Depth`] or [`NoHeight`].
    pub height: H,
    system: PhantomData<(F, G, U)>,
}

impl<F, G, U> Point<F, G, U> {
    /// A point from its easting and its northing, in that order.
    pub const fn new(x: f64, y: f64) -> Self {
        Self::with_height(x, y, NoHeight)
    }
}

impl<F, G, U, H: Copy> Point<F, G, U, H> {
    /// A point from its easting, its northing and its height.
    pub const fn with_height(x: f64, y: f64, height: H) -> Self {
        Self { x, y, height, system: PhantomData }
    }

    /// This point for a route that has no heights.
    pub const fn without_height(self) -> Point<F, G, U> {
        Point::new(self.x, self.y)
    }
}

impl<F: OnDatum, G, U: LengthUnit, H: Copy> Point<F, G, U, H> {
    /// A point of `zone!` in this zone, which you know to be on this realisation. Give [`NoHeight`] if there is no height.
    pub const fn from_zone<Z: HasGrid<Grid = G> + Copy>(point: crate::Point<Z, U>, height: H) -> Self {
        Self::with_height(point.x, point.y, height)
    }

    /// This point for the functions of `zone!` in this zone, which forget the realisation.
    pub const fn to_zone<Z: HasGrid<Grid = G>>(self) -> crate::Point<Z, U> {
        crate::Point::new(self.x, self.y)
    }
}

impl<R, U> fmt::Debug for Depth<R, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Depth")
            .field("value", &self.value)
            .field("below", &TypeName::of::<R>())
            .field("unit", &TypeName::of::<U>())
            .finish()
    }
}

impl<F, H: fmt::Debug> fmt::Debug for Position<F, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Position")
            .field("lat", &self.lat)
            .field("lon", &self.lon)
            .field("height", &self.height)
            .field("frame", &TypeName::of::<F>())
            .finish()
    }
}

impl<F, G, U, H: fmt::Debug> fmt::Debug for Point<F, G, U, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Point")
            .field("x", &self.x)
            .field("y", &self.y)
            .field("height", &self.height)
            .field("unit", &TypeName::of::<U>())
            .field("frame", &TypeName::of::<F>())
            .finish()
    }
}
