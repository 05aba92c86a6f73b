//! The factors between the ground and the grid.

use std::sync::Arc;

use stateplane_defs::{Frame, HeightReference, HeightSystem};

use super::api::Transform;
use super::options::Options;
use super::results::Results;
use crate::error::Fault;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::system::crs::System;
use crate::{Error, GroundFactors, Unit};

/// In metres: from below Death Valley to above any peak.
const LAND: std::ops::RangeInclusive<f64> = -500.0..=9000.0;

/// The height at which ground factors are wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum GroundHeight {
    /// A height above the ellipsoid, in this unit or else in that of the point's zone.
    Ellipsoidal(f64, Option<Unit>),
    /// A height in the source's height system. The geoid's height is added to an elevation.
    OfSource(f64),
}

impl Transform {
    /// The transform from the source's heights, at a latitude and longitude, to the metres by which distances are
    /// reduced. Those are ellipsoid heights, or elevations for a zone of 1927, whose survey was reduced to sea level.
    #[doc(hidden)]
    pub fn reduction(&self) -> Result<&Self, SetupError> {
        let plan = || {
            let Some(heights) = self.pipeline.from.heights() else {
                return Err(SetupErrorKind::Unavailable.error(format!(
                    "{} states no heights; add them, as in `+navd88:us-ft`",
                    self.pipeline.from
                )));
            };
            let zone_system =
                if self.pipeline.to.is_geographic() { &self.pipeline.from } else { &self.pipeline.to };
            let reference = match (zone_system.datum().is_old(), heights.reference) {
                (false, _) => HeightReference::Ellipsoid,
                (true, HeightReference::Ellipsoid) => HeightReference::Egm96,
                (true, elevations) => elevations,
            };
            // Whichever frame a position is on, the geoid there is the same to a centimetre.
            let frame = if heights.reference.is_global_geoid() || reference.is_global_geoid() {
                Frame::Wgs84
            } else {
                Frame::NAD83
            };
            let degrees = System::on(frame);
            let options = Options {
                method: None,
                velocity: None,
                epoch_per_point: false,
                ..self.pipeline.options.clone()
            };
            let to = degrees.clone().with_heights(Some(HeightSystem::new(reference, Unit::Metre)));
            Self::with_store(
                &degrees.with_heights(Some(heights)),
                &to,
                &options,
                Arc::clone(&self.pipeline.store),
            )
            .map(Box::new)
        };
        self.to_reduction_heights.get_or_init(plan).as_deref().map_err(Clone::clone)
    }

    /// The height by which a line of the source's zone is reduced, in that zone's unit, from one in the source's
    /// height system at `[lat, lon]`. Where the source states no heights, it is the height as given.
    ///
    /// # Errors
    ///
    /// When the geoid cannot be read there.
    pub fn reduction_height(&self, position: [f64; 2], height: f64) -> Result<f64, Error> {
        if self.pipeline.from.heights().is_none() {
            return Ok(height);
        }
        Ok(Unit::Metre.convert(
            self.reduction_metres(position, height)?,
            self.pipeline.from.unit().unwrap_or(Unit::Metre),
        ))
    }

    fn reduction_metres(&self, position @ [lat, lon]: [f64; 2], height: f64) -> Result<f64, Error> {
        let reduced = self.reduction().map_err(|error| error.at(position))?.convert_3d([lat, lon, height])?;
        Ok(reduced.height.unwrap_or(f64::NAN))
    }

    /// The elevation factor and the combined factor of a point in `results`, which must have the factors.
    ///
    /// # Errors
    ///
    /// When no land is at that height, the geoid cannot be read there, or the point has no scale.
    pub fn ground_factors(
        &self,
        results: &Results,
        index: usize,
        height: GroundHeight,
    ) -> Result<GroundFactors, Error> {
        let zone = self.pipeline.factor_zone(results.zones.get(index).copied().flatten())?;
        let Some(scale) = results.factors[1].get(index) else { return Err(Error::new(Fault::NoZone)) };
        let position = results.positions.each_ref().map(|column| column[index]);
        let (given, in_zone_unit) = match height {
            GroundHeight::Ellipsoidal(height, unit) => {
                (height, unit.unwrap_or(zone.unit()).convert(height, zone.unit()))
            }
            GroundHeight::OfSource(height) => {
                (height, Unit::Metre.convert(self.reduction_metres(position, height)?, zone.unit()))
            }
        };
        if !LAND.contains(&zone.unit().convert(in_zone_unit, Unit::Metre)) {
            return Err(Error::new(Fault::NoLand(given)));
        }
        zone.at_height(*scale, position[0], in_zone_unit)
    }
}
