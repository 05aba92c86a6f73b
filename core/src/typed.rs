//! Puts the types on and takes them off, so that each generated function is one call.

#![allow(clippy::inline_always, reason = "inlining against constant data is what specialises a zone")]
#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for generated code")]

use crate::heights::EllipsoidHeight;
use crate::plane::Plane;
use crate::{Error, LatLon, Length, LengthUnit, Line, Point};

#[inline(always)]
pub const fn point<Z, U: LengthUnit>(result: Result<[f64; 2], Error>) -> Result<Point<Z, U>, Error> {
    match result {
        Ok([x, y]) => Ok(Point::new(x, y)),
        Err(error) => Err(error),
    }
}

#[inline(always)]
pub const fn position<D>(result: Result<[f64; 2], Error>) -> Result<LatLon<D>, Error> {
    match result {
        Ok([lat, lon]) => Ok(LatLon::new(lat, lon)),
        Err(error) => Err(error),
    }
}

pub fn line<Z, U: LengthUnit>(
    plane: &impl Plane,
    from: &Point<Z, U>,
    to: &Point<Z, U>,
) -> Result<Line<Length<U>>, Error> {
    plane.line([from.x, from.y], [to.x, to.y]).map(Line::typed)
}

pub fn traverse<Z, U: LengthUnit>(
    plane: &impl Plane,
    from: &Point<Z, U>,
    azimuth: f64,
    distance: Length<U>,
    height: impl EllipsoidHeight<U>,
) -> Result<Point<Z, U>, Error> {
    point(crate::plane::traverse(
        plane,
        [from.x, from.y],
        crate::plane::Azimuth::Geodetic(azimuth),
        crate::plane::Distance::Ground(distance.value),
        height.above_ellipsoid(),
    ))
}

pub fn ground_factors<D, U: LengthUnit>(
    plane: &impl Plane,
    ellipsoid: stateplane_defs::Ellipsoid,
    at: &LatLon<D>,
    height: impl EllipsoidHeight<U>,
) -> Result<crate::GroundFactors, Error> {
    crate::GroundFactors::new(
        ellipsoid,
        U::UNIT,
        plane.factors([at.lat, at.lon])?.scale,
        at.lat,
        height.above_ellipsoid(),
    )
}
