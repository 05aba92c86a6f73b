//! A transform's heights: their units, and whether they convert.

use std::sync::Arc;

use stateplane_defs::registry::heights::Heights;

use super::remarks::Finding;
use super::route::Route;
use super::steps::by_region::ByRegion;
use super::{Converted, Transform};
use crate::Unit;
use crate::error::setup::SetupError;
use crate::error::{Error, Fault};
use crate::geography::region::Region;
use crate::system::crs::System;
use crate::transform::steps::Point;

/// The factors between the systems' heights and the metres upward that operations work in.
#[derive(Clone, Copy)]
pub struct HeightUnits {
    pub source_to_metres: f64,
    source_to_target: f64,
    metres_to_target: f64,
}

impl HeightUnits {
    pub fn new(from: &System, to: &System) -> Self {
        let unit = from.height_unit().or(from.unit()).unwrap_or(Unit::Metre);
        let source_to_metres =
            from.heights().map_or(unit.convert(1.0, Unit::Metre), |heights| heights.upward(1.0, Unit::Metre));
        let Some((source, target)) = from.heights().zip(to.heights()) else {
            return Self { source_to_metres, source_to_target: 1.0, metres_to_target: 0.0 };
        };
        let sign = if target.is_depth { -1.0 } else { 1.0 };
        Self {
            source_to_metres,
            source_to_target: sign * source.upward(1.0, target.unit),
            metres_to_target: sign * Unit::Metre.convert(1.0, target.unit),
        }
    }

    /// The target's height, from the source's and the metres that the route ended with. A height that no operation
    /// changed keeps every digit.
    #[inline]
    pub fn finish(self, given: f64, metres: f64) -> f64 {
        given * self.source_to_target + (metres - given * self.source_to_metres) * self.metres_to_target
    }
}

/// The route that points with heights take, where more than their unit changes.
pub struct HeightRoute {
    pub route: Route,
    pub by_region: Arc<ByRegion>,
}

impl HeightRoute {
    pub fn new(horizontal: &Route, by_region: Arc<ByRegion>) -> Self {
        let mut route = horizontal.clone();
        route.operations.insert(route.before_heights, by_region.clone());
        Self { route, by_region }
    }
}

impl Transform {
    /// Whether both systems state heights, and they differ: in their datum, their unit, or the frame or the epoch
    /// that they depend on. Otherwise a height goes through unchanged.
    pub fn converts_heights(&self) -> bool {
        self.height_route.is_some()
            || self.from.heights().zip(self.to.heights()).is_some_and(|(source, target)| source != target)
    }

    /// Whether a point with a height may yet need a grid that is missing, since only its position says which.
    pub fn may_lack_height_grid(&self) -> bool {
        self.height_route.as_ref().is_some_and(|heights| !heights.by_region.is_settled())
    }

    /// Checks that heights can be converted at a point of the source system, or else somewhere. Setting up leaves
    /// this out, since points without heights need no geoid.
    ///
    /// # Errors
    ///
    /// When a grid is missing or damaged, a vertical datum does not serve the region, or a frame has no
    /// ellipsoid heights.
    pub fn check_heights(&self, at: Option<[f64; 2]>) -> Result<(), SetupError> {
        let Some(HeightRoute { by_region, .. }) = &self.height_route else { return Ok(()) };
        let region = at.and_then(|input| self.convert(input).ok()).map(|point| Region::at(point.position));
        match region.filter(|region| *region != Region::Elsewhere) {
            Some(region) => by_region.route(region).map(drop).map_err(Clone::clone),
            None => by_region.likely_route().map(drop),
        }
    }

    /// Converts two coordinates and a height. A height of NaN is none: the position converts without it.
    ///
    /// ```
    /// use stateplane::runtime::{Options, Transform};
    ///
    /// let (from, to) = ("EPSG:2272+6360".parse()?, "1983:3702:m+navd88:m".parse()?);
    /// let point = Transform::new(&from, &to, &Options::default())?.convert_3d([2_210_253.78, 340_396.81, 3937.0])?;
    /// assert!((point.height.unwrap() - 1200.0).abs() < 1e-9);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Transform::convert`], or when the height cannot be converted there.
    pub fn convert_3d(&self, [a, b, height]: [f64; 3]) -> Result<Converted, Error> {
        self.convert_4d([a, b, height, f64::NAN])
    }

    /// The same with the point's own epoch, for a transform made with `Options::epoch_per_point`.
    ///
    /// # Errors
    ///
    /// As [`Transform::convert_3d`], or when the epoch is needed and is not from 1980 to 2100.
    #[inline]
    pub fn convert_4d(&self, [a, b, height, epoch]: [f64; 4]) -> Result<Converted, Error> {
        if height.is_infinite() && self.converts_heights() {
            return Err(Error::new(Fault::HeightNotFinite(height)));
        }
        let has_height = !height.is_nan();
        let mut point = Point::new([a, b], height * self.height_units.source_to_metres, epoch);
        self.route_for(has_height).convert(&mut point)?;
        let Point { coordinates: output, is_outside, position, zone, mut reach, .. } = point;
        if has_height {
            reach |= crate::shift::reach::Reach::WITH_HEIGHT;
        }
        let converted =
            if height.is_finite() { self.height_units.finish(height, point.height) } else { height };
        Ok(Converted { output, height: has_height.then_some(converted), is_outside, position, zone, reach })
    }

    #[inline]
    pub(super) fn route_for(&self, has_heights: bool) -> &Route {
        self.height_route.as_ref().filter(|_| has_heights).map_or(&self.route, |heights| &heights.route)
    }

    /// The remark for heights that go through unchanged although a system names its own. [`Transform::remarks`]
    /// has it too, once a point with a height has been converted.
    pub fn unchanged_heights_remark(&self) -> Option<super::remarks::Remark> {
        self.heights_unchanged().map(super::remarks::Remark::new)
    }

    /// Says that heights go through unchanged although a system names its own.
    pub(super) fn heights_unchanged(&self) -> Option<Finding> {
        let [source, target] = [&self.from, &self.to].map(|system| match system.crs.heights.as_ref()? {
            Heights::Known(heights) if heights.reference == stateplane_defs::HeightReference::Ellipsoid => {
                Some("the ellipsoid".to_owned())
            }
            Heights::Known(heights) => Some(heights.reference.to_string()),
            Heights::Unknown { name, .. } => Some(name.clone()),
        });
        let are_known = self.from.heights().is_some() && self.to.heights().is_some();
        (!are_known && source != target).then_some(Finding::HeightsUnchanged { source, target })
    }
}
