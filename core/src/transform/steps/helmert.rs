//! A change of frame or of epoch: a Helmert transformation, and a mark's own velocity.
//!
//! A point moves by a few metres at most. So the displacement alone is computed, in single precision, and turned
//! into north, east and up. That is within 0.02 mm of going through geocentric coordinates.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]
#![allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]

use std::f32::consts::PI;

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use stateplane_defs::plan::step::{self, Motion};
use stateplane_defs::registry::epoch;
use stateplane_defs::route::{LARGEST_HEIGHT, RADIUS, REFERENCE_EPOCH};
use stateplane_defs::{Ellipsoid, wrap_degrees};

use crate::error::{Error, ErrorKind, Fault};
use crate::grid::groups::{Group, LANES, VectorStep, in_groups};
use crate::transform::block::Block;

const ECCENTRICITY_SQUARED: f32 = Ellipsoid::GRS_1980.eccentricity_squared() as f32;

/// Nearer a pole, a displacement of metres is no longer small against the parallel's radius.
const HIGHEST_LATITUDE: f64 = 89.0;

fn in_metres(motion: Motion) -> [f32; 10] {
    motion.in_metres().map(|metres| metres as f32)
}

/// Taylor's series for the sine and the cosine, which are good to single precision within a right angle of zero.
#[inline(always)]
fn sin_cos<S: Simd>(radians: f32x8<S>) -> [f32x8<S>; 2] {
    let square = radians * radians;
    let mut sin = square.mul_add(-1.0 / 39_916_800.0, 1.0 / 362_880.0);
    let mut cos = square.mul_add(-1.0 / 3_628_800.0, 1.0 / 40_320.0);
    for [of_sin, of_cos] in
        [[-1.0 / 5040.0, -1.0 / 720.0], [1.0 / 120.0, 1.0 / 24.0], [-1.0 / 6.0, -0.5], [1.0, 1.0]]
    {
        sin = sin.mul_add(square, of_sin);
        cos = cos.mul_add(square, of_cos);
    }
    [radians * sin, cos]
}

/// The change in latitude and longitude, in degrees, and in height.
#[inline(always)]
fn displacement<S: Simd>(
    simd: S,
    motion: [f32x8<S>; 10],
    [lat, lon, height]: [f32x8<S>; 3],
) -> [f32x8<S>; 3] {
    let [tx, ty, tz, rx, ry, rz, scale, north, east, up] = motion;
    let [sin_lat, cos_lat] = sin_cos(lat * (PI / 180.0));
    let [sin_half, cos_half] = sin_cos(lon * (PI / 360.0));
    let twice_sin_half = sin_half + sin_half;
    let sin_lon = twice_sin_half * cos_half;
    let cos_lon = (-twice_sin_half).mul_add(sin_half, 1.0);

    // Lengths are in earth radii. A point with no height is taken to be on the ellipsoid.
    let is_usable = height.abs().simd_lt(LARGEST_HEIGHT as f32);
    let height = is_usable.select(height * (1.0 / RADIUS as f32), f32x8::splat(simd, 0.0));
    let flattened = sin_lat * sin_lat * ECCENTRICITY_SQUARED;
    let normal = flattened.mul_add(0.375, 0.5).mul_add(flattened, 1.0);
    let to_equator = normal * (1.0 - ECCENTRICITY_SQUARED);
    let meridian = to_equator.mul_add(normal * normal, height);
    let parallel = (normal + height) * cos_lat;

    let x = parallel * cos_lon;
    let y = parallel * sin_lon;
    let z = (to_equator + height) * sin_lat;
    let dx = scale.mul_add(x, rz.mul_add(y, (-ry).mul_add(z, tx)));
    let dy = scale.mul_add(y, rx.mul_add(z, (-rz).mul_add(x, ty)));
    let dz = scale.mul_add(z, ry.mul_add(x, (-rx).mul_add(y, tz)));
    let outward = cos_lon.mul_add(dx, sin_lon * dy);
    let to_degrees = f32x8::splat(simd, 180.0 / PI / RADIUS as f32) / (meridian * parallel);
    [
        cos_lat.mul_add(dz, (-sin_lat).mul_add(outward, north)) * (parallel * to_degrees),
        cos_lon.mul_add(dy, (-sin_lon).mul_add(dx, east)) * (meridian * to_degrees),
        cos_lat.mul_add(outward, sin_lat.mul_add(dz, up)),
    ]
}

pub struct Helmert {
    /// The whole motion. Where each point has its own epoch, that of a point at [`REFERENCE_EPOCH`].
    motion: [f32; 10],
    /// How it changes with each year of a point's own epoch, if points have them.
    per_year: Option<[f32; 10]>,
    moves_heights: bool,
}

impl Helmert {
    pub fn new(step: &step::Helmert) -> Self {
        Self {
            motion: in_metres(step.motion),
            per_year: step.per_year.map(in_metres),
            moves_heights: step.moves_heights,
        }
    }

    pub fn run(&self, block: &mut Block<'_>) {
        let Block { bounds, .. } = *block;
        if bounds.south <= -HIGHEST_LATITUDE || bounds.north >= HIGHEST_LATITUDE || bounds.crosses_180() {
            block.fail_where(refusal);
        }
        for index in in_groups(block.level, self, &mut block.points) {
            if block.position(index).is_some() {
                let epoch = block.points.epochs.get(index).copied().unwrap_or(f64::NAN);
                block.fail(index, Error::new(Fault::Epoch(epoch)));
            }
        }
        if bounds.crosses_180() {
            block
                .points
                .lons
                .iter_mut()
                .filter(|lon| lon.abs() > 180.0)
                .for_each(|lon| *lon = wrap_degrees(*lon));
        }
    }
}

fn refusal(lat_lon @ [lat, lon]: [f64; 2]) -> Option<Error> {
    if !(lat.abs() <= 90.0 && lon.abs() <= 180.0) {
        return Some(Error::at(lat_lon, Fault::OffTheEarth(lat_lon)));
    }
    let why = "frames are not changed within a degree of a pole";
    (lat.abs() > HIGHEST_LATITUDE)
        .then(|| Error::new(Fault::NoRoute { lat_lon, kind: ErrorKind::OutsideDomain, why }))
}

/// It reports the points whose own epoch is needed, and is not in range.
impl VectorStep for Helmert {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(&self, simd: S, group: Group<'_, N>) -> u64 {
        // The positions in single precision, and then their displacements.
        let mut columns = [[0.0; N]; 3];
        for lane in 0..N {
            columns[0][lane] = group.lats[lane] as f32;
            columns[1][lane] = group.lons[lane] as f32;
            columns[2][lane] = group.heights[lane] as f32;
        }
        let mut years = [0.0; N];
        let mut bad_epochs = 0;
        if self.per_year.is_some() {
            for lane in 0..N {
                let epoch = group.epochs[lane];
                years[lane] = (epoch - REFERENCE_EPOCH) as f32;
                bad_epochs |=
                    u64::from(!((epoch >= *epoch::RANGE.start()) & (epoch <= *epoch::RANGE.end()))) << lane;
            }
        }
        for at in (0..N).step_by(LANES) {
            let mut motion = [f32x8::splat(simd, 0.0); 10];
            for term in 0..motion.len() {
                motion[term] = f32x8::splat(simd, self.motion[term]);
            }
            if let Some(per_year) = &self.per_year {
                for term in 0..motion.len() {
                    motion[term] =
                        f32x8::from_slice(simd, &years[at..at + LANES]).mul_add(per_year[term], motion[term]);
                }
            }
            let mut position = [motion[0]; 3];
            for axis in 0..3 {
                position[axis] = f32x8::from_slice(simd, &columns[axis][at..at + LANES]);
            }
            let moved = displacement(simd, motion, position);
            for axis in 0..3 {
                moved[axis].store_slice(&mut columns[axis][at..at + LANES]);
            }
        }
        for lane in 0..N {
            let is_moved = bad_epochs == 0 || bad_epochs >> lane & 1 == 0;
            group.lats[lane] += if is_moved { f64::from(columns[0][lane]) } else { 0.0 };
            group.lons[lane] += f64::from(columns[1][lane]);
        }
        if self.moves_heights {
            for lane in 0..N {
                group.heights[lane] += f64::from(columns[2][lane]);
            }
        }
        bad_epochs
    }
}
