//! A change of frame or of epoch: a Helmert transformation, and a mark's own velocity.
//!
//! A point moves by a few metres at most. So the displacement alone is computed, in single precision, and turned
//! into north, east and up. That is within 0.02 mm of going through geocentric coordinates.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]

use std::f32::consts::PI;

use fearless_simd::dispatch;
use stateplane_defs::registry::epoch;
use stateplane_defs::{Ellipsoid, wrap_degrees};

use super::{Block, Operation, Point, Step};
use crate::error::{Error, Fault};
use crate::shift::frames::{Parameters, REFERENCE_EPOCH};
use crate::shift::reach::Reach;
use crate::transform::remarks::Finding;

const RADIUS: f64 = Ellipsoid::GRS_1980.semi_major;
const ECCENTRICITY_SQUARED: f32 = Ellipsoid::GRS_1980.eccentricity_squared() as f32;

/// Nearer a pole, a displacement of metres is no longer small against the parallel's radius.
const HIGHEST_LATITUDE: f64 = 89.0;

/// In metres: the translations; the rotations and the scale, times the earth's radius; and north, east and up.
#[derive(Clone, Copy, Default)]
pub struct Motion([f32; 10]);

impl Motion {
    pub fn new(
        Parameters([x, y, z, about_x, about_y, about_z, scale]): Parameters,
        [north, east, up]: [f64; 3],
    ) -> Self {
        let [about_x, about_y, about_z] =
            [about_x, about_y, about_z].map(|mas| (mas / 3.6e6).to_radians() * RADIUS);
        Self(
            [x, y, z, about_x, about_y, about_z, scale * 1e-9 * RADIUS, north, east, up]
                .map(|metres| metres as f32),
        )
    }

    #[inline(always)]
    fn after(self, years: f32, per_year: Self) -> Self {
        let mut sum = self.0;
        for (value, rate) in sum.iter_mut().zip(per_year.0) {
            *value += years * rate;
        }
        Self(sum)
    }

    /// The change in latitude and longitude, in degrees, and in height, given a position's [`sines`].
    #[inline(always)]
    fn displacement(self, [sin_lat, cos_lat, sin_lon, cos_lon]: [f32; 4], height: f32) -> [f32; 3] {
        let Self([tx, ty, tz, rx, ry, rz, scale, north, east, up]) = self;
        // Lengths are in earth radii. A point with no height is taken to be on the ellipsoid.
        let height = if height.is_nan() { 0.0 } else { height * (1.0 / RADIUS as f32) };
        let flattened = ECCENTRICITY_SQUARED * sin_lat * sin_lat;
        let normal = 1.0 + flattened * (0.5 + 0.375 * flattened);
        let meridian = (1.0 - ECCENTRICITY_SQUARED) * normal * normal * normal + height;
        let parallel = (normal + height) * cos_lat;
        let (x, y) = (parallel * cos_lon, parallel * sin_lon);
        let z = (normal * (1.0 - ECCENTRICITY_SQUARED) + height) * sin_lat;
        let dx = tx + scale * x + rz * y - ry * z;
        let dy = ty + scale * y + rx * z - rz * x;
        let dz = tz + scale * z + ry * x - rx * y;
        let outward = cos_lon * dx + sin_lon * dy;
        let to_degrees = (180.0 / PI / RADIUS as f32) / (meridian * parallel);
        [
            (north + cos_lat * dz - sin_lat * outward) * parallel * to_degrees,
            (east + cos_lon * dy - sin_lon * dx) * meridian * to_degrees,
            up + cos_lat * outward + sin_lat * dz,
        ]
    }
}

/// The sine and the cosine of a latitude, and then of a longitude.
#[inline(always)]
fn sines(lat: f32, lon: f32) -> [f32; 4] {
    let (sin_lat, cos_lat) = sin_cos(lat * (PI / 180.0));
    let (sin_half, cos_half) = sin_cos(lon * (PI / 360.0));
    [sin_lat, cos_lat, 2.0 * sin_half * cos_half, 1.0 - 2.0 * sin_half * sin_half]
}

/// Taylor's series, which is good to single precision within a right angle of zero.
#[inline(always)]
fn sin_cos(x: f32) -> (f32, f32) {
    let q = x * x;
    let sin = 1.0
        + q * (-1.0 / 6.0
            + q * (1.0 / 120.0 + q * (-1.0 / 5040.0 + q * (1.0 / 362_880.0 - q * (1.0 / 39_916_800.0)))));
    let cos = 1.0
        + q * (-0.5 + q * (1.0 / 24.0 + q * (-1.0 / 720.0 + q * (1.0 / 40_320.0 - q * (1.0 / 3_628_800.0)))));
    (x * sin, cos)
}

/// A warning that holds only for epochs far enough from one date.
pub struct DistantEpoch {
    pub date: f64,
    pub years: f64,
    pub finding: Finding,
}

pub struct Helmert {
    /// The whole motion. Where each point has its own epoch, that of a point at [`REFERENCE_EPOCH`].
    pub motion: Motion,
    /// How it changes with each year of a point's own epoch, if points have them.
    pub per_year: Option<Motion>,
    pub moves_heights: bool,
    pub steps: Vec<Step>,
    pub distant_epoch: Option<DistantEpoch>,
}

impl Helmert {
    fn is_distant(&self, epoch: f64) -> bool {
        self.distant_epoch.as_ref().is_some_and(|limit| (epoch - limit.date).abs() >= limit.years)
    }
}

/// Moves a block, and says whether every point moved. A point beside 180° is left for [`Operation::convert`].
#[inline(always)]
#[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
fn move_block(
    motion_of: impl Fn(usize) -> Motion,
    [lats, lons]: [&[f64]; 2],
    [new_lats, new_lons]: [&mut [f64]; 2],
    (heights, height_share): (&mut [f64], f32),
) -> bool {
    // A loop with no doubles in it gets vectors of twice as many floats, so the conversions have loops of their own.
    const GROUP: usize = 128;
    let ([mut a, mut b, mut c, mut d, mut metres], mut is_complete) = ([[0.0; GROUP]; 5], true);
    for start in (0..lats.len()).step_by(GROUP) {
        let length = GROUP.min(lats.len() - start);
        let (lats, lons, heights) =
            (&lats[start..][..length], &lons[start..][..length], &mut heights[start..][..length]);
        let (new_lats, new_lons) = (&mut new_lats[start..][..length], &mut new_lons[start..][..length]);
        for at in 0..length {
            (a[at], b[at], metres[at]) = (lats[at] as f32, lons[at] as f32, heights[at] as f32);
        }
        for at in 0..length {
            [a[at], b[at], c[at], d[at]] = sines(a[at], b[at]);
        }
        for at in 0..length {
            [a[at], b[at], c[at]] =
                motion_of(start + at).displacement([a[at], b[at], c[at], d[at]], metres[at]);
        }
        for at in 0..length {
            let (north, east, up) = (a[at], b[at], c[at]);
            let is_valid = (lats[at].abs() <= HIGHEST_LATITUDE) & (lons[at].abs() < 179.99) & !north.is_nan();
            is_complete &= is_valid;
            new_lats[at] = if is_valid { lats[at] + f64::from(north) } else { f64::NAN };
            new_lons[at] = lons[at] + f64::from(east);
            heights[at] += f64::from(up * height_share);
        }
    }
    is_complete
}

impl Operation for Helmert {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let lat_lon @ [lat, lon] = point.coordinates;
        if !(lat.abs() <= 90.0 && lon.abs() <= 180.0) {
            return Err(Error::at(lat_lon, Fault::OffTheEarth(lat_lon)));
        }
        if lat.abs() > HIGHEST_LATITUDE {
            let (kind, why) =
                (crate::ErrorKind::OutsideDomain, "frames are not changed within a degree of a pole");
            return Err(Error::new(Fault::NoRoute { lat_lon, kind, why }));
        }
        let mut motion = self.motion;
        if let Some(per_year) = self.per_year {
            if !epoch::RANGE.contains(&point.epoch) {
                return Err(Error::new(Fault::Epoch(point.epoch)));
            }
            motion = motion.after((point.epoch - REFERENCE_EPOCH) as f32, per_year);
            if self.is_distant(point.epoch) {
                point.reach |= Reach::DISTANT_EPOCH;
            }
        }
        let [north, east, up] =
            motion.displacement(sines(lat as f32, lon as f32), point.height as f32).map(f64::from);
        point.coordinates =
            [lat + north, if (lon + east).abs() > 180.0 { wrap_degrees(lon + east) } else { lon + east }];
        if self.moves_heights {
            point.height += up;
        }
        Ok(())
    }

    fn convert_block(&self, input: [&[f64]; 2], output: [&mut [f64]; 2], block: &mut Block<'_>) -> bool {
        let mut no_heights = Vec::new();
        if block.heights.is_empty() {
            no_heights.resize(input[0].len(), 0.0);
        }
        let heights = (
            if block.heights.is_empty() { &mut no_heights[..] } else { &mut *block.heights },
            f32::from(self.moves_heights),
        );
        let (motion, epochs) = (self.motion, block.epochs);
        let Some(per_year) = self.per_year else {
            return dispatch!(block.level, _simd => move_block(|_| motion, input, output, heights));
        };
        if epochs.iter().any(|epoch| self.is_distant(*epoch)) {
            *block.reach |= Reach::DISTANT_EPOCH;
        }
        let years = |index: usize| match epochs.get(index) {
            Some(epoch) if epoch::RANGE.contains(epoch) => (epoch - REFERENCE_EPOCH) as f32,
            _ => f32::NAN,
        };
        dispatch!(block.level, _simd => move_block(|index| motion.after(years(index), per_year), input, output, heights))
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        self.steps.clone()
    }

    fn horizontal_accuracy(&self, _: Reach) -> Option<f64> {
        self.steps.iter().filter_map(|step| step.accuracy).reduce(f64::hypot)
    }

    fn findings(&self, reach: Reach) -> Vec<Finding> {
        let limit = self.distant_epoch.as_ref().filter(|_| reach.has(Reach::DISTANT_EPOCH));
        limit.map(|limit| limit.finding.clone()).into_iter().collect()
    }
}
