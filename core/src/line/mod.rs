//! Reducing a line between the grid, the ellipsoid and the ground.

pub(crate) mod vincenty;

use libm::{atan2, hypot, sincos};
use stateplane_defs::{Ellipsoid, wrap_degrees};

use crate::error::Fault;
use crate::heights::EllipsoidHeight;
use crate::zone::kernel::Kernel;
use crate::{Error, Length, LengthUnit, Unit};

/// A line between two grid points. Azimuths are degrees clockwise from north, at the line's start.
///
/// Grid azimuth = geodetic azimuth − mapping angle + second term. `L` is a [`Length`] for a compiled zone, and
/// a number in the zone's unit for one chosen at run time.
///
/// ```
/// use stateplane::{Length, zone};
///
/// zone!(connecticut);
///
/// let winer = connecticut::Point::new(606_832.13, 163_540.21);
/// let milford = connecticut::Point::new(525_446.21, 142_415.89);
/// let line = connecticut::line(winer, milford)?;
/// let height = Length::new(150.0);
/// let ground = line.at_height(height)?;
///
/// let end = connecticut::traverse(winer, line.geodetic_azimuth, ground.ground_distance, height)?;
/// assert!((end.x - milford.x).abs() < 1e-5 && (end.y - milford.y).abs() < 1e-5);
/// # Ok::<(), stateplane::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Line<L = f64> {
    /// The straight line's direction on the grid.
    pub grid_azimuth: f64,
    /// Its length on the grid.
    pub grid_distance: L,
    /// θ at the start, in degrees.
    pub mapping_angle: f64,
    /// The angle from the geodesic, which is curved on the grid, to the straight line, in seconds.
    pub second_term: f64,
    /// The geodesic's direction from true north.
    pub geodetic_azimuth: f64,
    /// The line's mean scale: the grid distance divided by the ellipsoid's.
    pub line_scale: f64,
    /// The geodesic's length.
    pub ellipsoid_distance: L,
    /// √(M N) at the mean latitude, in the zone's unit.
    earth_radius: f64,
}

/// A line at a height above the ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GroundLine<L = f64> {
    /// The ellipsoid distance divided by the ground's: R / (R + h), with R the Gaussian mean radius.
    pub elevation_factor: f64,
    /// The grid distance divided by the ground's.
    pub combined_factor: f64,
    /// The horizontal distance at that height.
    pub ground_distance: L,
}

/// The highest and lowest usable height, as a share of the earth's radius: a little over 10 km.
const HEIGHT_LIMIT: f64 = 0.0016;

/// How the grid is stretched against the ground at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct GroundFactors {
    /// A short distance on the ellipsoid divided by the ground's: R / (R + h), with R the Gaussian mean radius.
    pub elevation_factor: f64,
    /// The distance on the grid, divided by the ground's.
    pub combined_factor: f64,
}

impl GroundFactors {
    pub(crate) fn new(
        ellipsoid: Ellipsoid,
        unit: Unit,
        scale: f64,
        lat: f64,
        height: f64,
    ) -> Result<Self, Error> {
        let elevation_factor = elevation_factor(earth_radius(ellipsoid, unit, lat), height)?;
        Ok(Self { elevation_factor, combined_factor: elevation_factor * scale })
    }
}

fn elevation_factor(earth_radius: f64, height: f64) -> Result<f64, Error> {
    if !(0.0..=HEIGHT_LIMIT * earth_radius).contains(&height.abs()) {
        let remedy = "give one within 10 km of the ellipsoid, in the zone's unit";
        return Err(Error::new(Fault::Quantity { name: "height", value: height, remedy }));
    }
    Ok(earth_radius / (earth_radius + height))
}

impl<L> Line<L> {
    fn ground<M>(&self, distance: f64, height: f64, wrap: fn(f64) -> M) -> Result<GroundLine<M>, Error> {
        let elevation_factor = elevation_factor(self.earth_radius, height)?;
        let combined_factor = elevation_factor * self.line_scale;
        Ok(GroundLine {
            elevation_factor,
            combined_factor,
            ground_distance: wrap(distance / elevation_factor),
        })
    }
}

impl<U: LengthUnit> Line<Length<U>> {
    /// The line at its mean height above the ellipsoid.
    ///
    /// # Errors
    ///
    /// When the height is over 10 km from the ellipsoid.
    pub fn at_height(&self, height: impl EllipsoidHeight<U>) -> Result<GroundLine<Length<U>>, Error> {
        self.ground(self.ellipsoid_distance.value, height.above_ellipsoid(), Length::new)
    }
}

impl Line {
    /// The line at its mean height above the ellipsoid, in the zone's unit.
    ///
    /// # Errors
    ///
    /// When the height is over 10 km from the ellipsoid.
    pub fn at_height(&self, height: f64) -> Result<GroundLine, Error> {
        self.ground(self.ellipsoid_distance, height, core::convert::identity)
    }

    pub(crate) fn new(
        chord: Chord,
        mapping_angle: f64,
        second_term: f64,
        line_scale: f64,
        earth_radius: f64,
    ) -> Self {
        Self {
            grid_azimuth: from_north(chord.azimuth),
            grid_distance: chord.length,
            mapping_angle,
            second_term,
            geodetic_azimuth: from_north(chord.azimuth + mapping_angle - second_term / 3600.0),
            line_scale,
            ellipsoid_distance: chord.length / line_scale,
            earth_radius,
        }
    }

    pub(crate) fn typed<U: LengthUnit>(self) -> Line<Length<U>> {
        let Self {
            grid_azimuth, mapping_angle, second_term, geodetic_azimuth, line_scale, earth_radius, ..
        } = self;
        Line {
            grid_azimuth,
            grid_distance: Length::new(self.grid_distance),
            mapping_angle,
            second_term,
            geodetic_azimuth,
            line_scale,
            ellipsoid_distance: Length::new(self.ellipsoid_distance),
            earth_radius,
        }
    }
}

fn from_north(azimuth: f64) -> f64 {
    if azimuth < 0.0 { (azimuth + 360.0) % 360.0 } else { azimuth % 360.0 }
}

/// A straight line on the grid.
#[derive(Clone, Copy)]
pub(crate) struct Chord {
    pub azimuth: f64,
    pub length: f64,
}

impl Chord {
    pub fn between(from: [f64; 2], to: [f64; 2]) -> Result<Self, Error> {
        let east = to[0] - from[0];
        let north = to[1] - from[1];
        let length = hypot(east, north);
        if length == 0.0 {
            return Err(Error::new(Fault::ZeroLength(from)));
        }
        Ok(Self { azimuth: atan2(east, north).to_degrees(), length })
    }

    pub fn end(self, from: [f64; 2]) -> [f64; 2] {
        let (east, north) = sincos(self.azimuth.to_radians());
        [from[0] + self.length * east, from[1] + self.length * north]
    }
}

pub(crate) fn earth_radius(ellipsoid: Ellipsoid, unit: Unit, lat: f64) -> f64 {
    Unit::Metre.convert(ellipsoid.mean_radius(lat.to_radians()), unit)
}

/// Reduces a line by solving the true geodesic between its ends, which holds for any conformal projection.
pub(crate) fn geodesic(kernel: &Kernel<'_>, from: [f64; 2], to: [f64; 2]) -> Result<Line, Error> {
    let Kernel { ellipsoid, unit, .. } = *kernel;
    let start = kernel.inverse(from)?;
    let end = kernel.inverse(to)?;
    let chord = Chord::between(from, to)?;
    let factors = kernel.factors(start)?;
    let radius = earth_radius(ellipsoid, unit, start[0].midpoint(end[0]));

    // A latitude is good to a nanometre, which is too coarse for the direction of a very short line. Such a
    // line is measured over two metres, where the reductions are still the same.
    let probe = Chord { length: chord.length.max(Unit::Metre.convert(2.0, unit)), ..chord };
    let far = if probe.length > chord.length { kernel.inverse(probe.end(from)) } else { Ok(end) };
    let Ok(far) = far else { return Ok(Line::new(chord, factors.convergence, 0.0, factors.scale, radius)) };
    let (metres, azimuth) = vincenty::between(ellipsoid, start, far);
    let second_term = 3600.0 * wrap_degrees(chord.azimuth - azimuth + factors.convergence);
    Ok(Line::new(
        chord,
        factors.convergence,
        second_term,
        probe.length / Unit::Metre.convert(metres, unit),
        radius,
    ))
}
