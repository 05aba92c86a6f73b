//! The factors between the ground and the grid.

use super::Transform;
use super::batch::Results;
use crate::error::Fault;
use crate::{Error, GroundFactors, Unit};

/// In metres: from below Death Valley to above any peak.
const LAND: std::ops::RangeInclusive<f64> = -500.0..=9000.0;

/// The height at which ground factors are wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum GroundHeight {
    /// A height above the ellipsoid, in this unit or else in that of the point's zone.
    Ellipsoidal(f64, Option<Unit>),
}

impl Transform {
    /// The elevation factor and the combined factor of a point in `results`, which must have the factors.
    ///
    /// # Errors
    ///
    /// When no land is at that height, or the point has no scale.
    pub fn ground_factors(
        &self,
        results: &Results,
        index: usize,
        height: GroundHeight,
    ) -> Result<GroundFactors, Error> {
        let zone = self.factor_zone(results.zones.get(index).copied().flatten())?;
        let Some(scale) = results.factors[1].get(index) else { return Err(Error::new(Fault::NoZone)) };
        let position = results.positions.each_ref().map(|column| column[index]);
        let (given, in_zone_unit) = match height {
            GroundHeight::Ellipsoidal(height, unit) => {
                (height, unit.unwrap_or(zone.unit()).convert(height, zone.unit()))
            }
        };
        if !LAND.contains(&zone.unit().convert(in_zone_unit, Unit::Metre)) {
            return Err(Error::new(Fault::NoLand(given)));
        }
        zone.at_height(*scale, position[0], in_zone_unit)
    }
}
