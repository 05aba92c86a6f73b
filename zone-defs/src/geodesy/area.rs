//! Boxes of latitude and longitude.

use core::fmt;

use super::angle::{AngleKind, Dms, wrap_degrees};

/// A box of latitude and longitude, in degrees.
///
/// `west` is always less than `east`, so one edge of a box that crosses 180° lies past ±180.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Area {
    /// The least latitude.
    pub south: f64,
    /// The greatest latitude.
    pub north: f64,
    /// The least longitude, east positive.
    pub west: f64,
    /// The greatest longitude, east positive.
    pub east: f64,
}

impl Area {
    /// Whether a position lies in the box or on its edge.
    #[inline]
    pub const fn contains(&self, lat: f64, lon: f64) -> bool {
        let lon = self.unwrap(lon);
        self.south <= lat && lat <= self.north && self.west <= lon && lon <= self.east
    }

    /// A box whose `west` is greater than its `east` crosses 180°.
    #[doc(hidden)]
    pub const fn new(south: f64, north: f64, west: f64, east: f64) -> Self {
        match (west <= east, west + east > 0.0) {
            (true, _) => Self { south, north, west, east },
            (false, true) => Self { south, north, west: west - 360.0, east },
            (false, false) => Self { south, north, west, east: east + 360.0 },
        }
    }

    /// The middle of the box, as `[lat, lon]`.
    #[doc(hidden)]
    #[inline]
    pub const fn centre(&self) -> [f64; 2] {
        [self.south.midpoint(self.north), self.west.midpoint(self.east)]
    }

    #[doc(hidden)]
    #[inline]
    pub const fn crosses_180(&self) -> bool {
        self.west < -180.0 || self.east > 180.0
    }

    /// The longitude as this box counts it, or NaN for one past ±180°, whose convention is unknown.
    #[doc(hidden)]
    #[inline]
    pub const fn unwrap(&self, lon: f64) -> f64 {
        let centre = self.centre()[1];
        if lon.abs() > 180.0 {
            f64::NAN
        } else if lon - centre > 180.0 {
            lon - 360.0
        } else if lon - centre < -180.0 {
            lon + 360.0
        } else {
            lon
        }
    }

    /// Whether two boxes have any position in common, on whichever side of 180° each counts its longitudes.
    #[doc(hidden)]
    pub fn overlaps(&self, other: &Self) -> bool {
        let apart = wrap_degrees(self.centre()[1] - other.centre()[1]).abs();
        let widths = (self.east - self.west) + (other.east - other.west);
        self.south <= other.north && other.south <= self.north && 2.0 * apart <= widths
    }

    /// The part of this box that is in another too, with its longitudes as this box counts them.
    #[doc(hidden)]
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let other = other.counted_as(self);
        let common = Self {
            south: self.south.max(other.south),
            north: self.north.min(other.north),
            west: self.west.max(other.west),
            east: self.east.min(other.east),
        };
        (common.south < common.north && common.west < common.east).then_some(common)
    }

    /// This box with its longitudes as another counts them, which may be a whole turn from its own.
    #[doc(hidden)]
    #[must_use]
    pub fn counted_as(&self, other: &Self) -> Self {
        let turn = 360.0 * libm::round((other.centre()[1] - self.centre()[1]) / 360.0);
        Self { west: self.west + turn, east: self.east + turn, ..*self }
    }

    /// The box grown on every side, but kept off the poles.
    #[doc(hidden)]
    #[must_use]
    pub const fn widened(&self, degrees: f64) -> Self {
        Self {
            south: (self.south - degrees).max(-89.0),
            north: (self.north + degrees).min(89.0),
            west: self.west - degrees,
            east: self.east + degrees,
        }
    }
}

impl fmt::Display for Area {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [south, north] = [self.south, self.north].map(|lat| Dms::new(lat, AngleKind::Latitude));
        let [west, east] =
            [self.west, self.east].map(|lon| Dms::new(wrap_degrees(lon), AngleKind::Longitude));
        write!(f, "{south:.0} to {north:.0}, {west:.0} to {east:.0}")
    }
}
