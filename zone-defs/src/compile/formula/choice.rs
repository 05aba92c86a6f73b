//! The formula of a projection, or of its published constants.

use super::published::{Alaska1, Guam};
use super::{Formula, guam, lambert, oblique_mercator, transverse_mercator};
use crate::Ellipsoid;
use crate::definition::projection::{Projection, Shape};
use crate::definition::published::Published;

pub fn rigorous(projection: &Projection, ellipsoid: Ellipsoid) -> Box<dyn Formula> {
    // Enlarging the ellipsoid only enlarges the map. Taken as a scale, it leaves the point scale measured
    // against the ordinary ellipsoid.
    let projection = &Projection { scale: projection.scale * projection.ellipsoid_scale, ..*projection };
    match projection.shape {
        Shape::Lambert { parallels } => Box::new(lambert::Lambert::new(projection, ellipsoid, parallels)),
        Shape::TransverseMercator => {
            Box::new(transverse_mercator::TransverseMercator::new(projection, ellipsoid))
        }
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => {
            Box::new(oblique_mercator::ObliqueMercator::new(
                projection,
                ellipsoid,
                azimuth,
                rectification,
                from_centre,
            ))
        }
        Shape::Guam => Box::new(guam::Guam::new(projection, ellipsoid)),
    }
}

pub fn published(constants: Published) -> Box<dyn Formula> {
    match constants {
        Published::Lambert(series) => Box::new(series),
        Published::TransverseMercator(series) => Box::new(series),
        Published::Alaska1 => Box::new(Alaska1),
        Published::Alaska2To9(series) => Box::new(series),
        Published::Guam => Box::new(Guam),
    }
}
