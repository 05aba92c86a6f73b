//! Converting heights that carry their system in their type.

use std::marker::PhantomData;

use stateplane_defs::Frame;

use crate::error::setup::SetupError;
use crate::heights::{Height, VerticalReference};
use crate::system::crs::System;
use crate::transform::api::Transform;
use crate::transform::options::Options;
use crate::transform::results::RegionsVisited;
use crate::{Error, HeightSystem, LatLon, LengthUnit, Nad83, Unit};

/// The conversion of heights from the reference `S` to the reference `T`. Ellipsoid heights are taken to be on the
/// realisation of NAD83 that the region's geoid is on. For any other, use a [`Transform`].
///
/// ```no_run
/// use stateplane::heights::{Ellipsoid, Height, Navd88};
/// use stateplane::runtime::{HeightTransform, Options};
/// use stateplane::{LatLon, UsSurveyFoot, zone};
///
/// zone!(harrisburg = pennsylvania_south, system = 1983, unit = us_ft);
///
/// let at = LatLon::new(40.2645, -76.8837);
/// let elevation = Height::<Navd88, UsSurveyFoot>::new(440.545);
/// let height = HeightTransform::<Navd88, Ellipsoid>::new(&Options::default())?.convert(at, elevation)?;
/// let factors = harrisburg::ground_factors(at, height)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct HeightTransform<S, T> {
    transform: Transform,
    references: PhantomData<(S, T)>,
}

impl<S: VerticalReference, T: VerticalReference> HeightTransform<S, T> {
    /// Finds the grids.
    ///
    /// # Errors
    ///
    /// When no region has the grids that it needs, or one is damaged.
    pub fn new(options: &Options) -> Result<Self, SetupError> {
        let [from, to] = [S::REFERENCE, T::REFERENCE].map(|reference| {
            System::on(Frame::NAD83).with_heights(Some(HeightSystem::new(reference, Unit::Metre)))
        });
        let transform = Transform::new(&from, &to, options)?;
        transform.pipeline.check_heights(RegionsVisited::default())?;
        Ok(Self { transform, references: PhantomData })
    }

    /// The height at a position, in the same unit.
    ///
    /// # Errors
    ///
    /// When a reference does not serve that place, or its grid is missing.
    pub fn convert<U: LengthUnit>(
        &self,
        at: LatLon<Nad83>,
        height: Height<S, U>,
    ) -> Result<Height<T, U>, Error> {
        let point =
            self.transform.convert_3d([at.lat, at.lon, U::UNIT.convert(height.value, Unit::Metre)])?;
        Ok(Height::new(Unit::Metre.convert(point.height.unwrap_or(f64::NAN), U::UNIT)))
    }

    /// The transform behind it, which has the steps and the warnings.
    pub fn transform(&self) -> &Transform {
        &self.transform
    }
}
