//! The scales and the offsets that make 32-bit integers of coordinates.

use super::bytes::i32_at;

/// The steps that a point may lie from the offset. Some are spare, for an extent that was only estimated.
const REACH: f64 = 2.0e9;

#[derive(Clone, Copy, Debug)]
pub struct Scaling {
    pub scales: [f64; 3],
    pub offsets: [f64; 3],
}

/// The largest power of ten that is no more than a number. One that it misses by rounding, or by the difference
/// between the two feet, counts.
fn power_of_ten_within(number: f64) -> f64 {
    let exponent = (number * (1.0 + 1e-5)).log10().floor() as i32;
    if exponent < 0 { 10_f64.powi(-exponent).recip() } else { 10_f64.powi(exponent) }
}

impl Scaling {
    #[inline]
    pub fn decode(&self, point: &[u8], axis: usize) -> f64 {
        f64::from(i32_at(point, 4 * axis)) * self.scales[axis] + self.offsets[axis]
    }

    /// The nearest integer, and whether it is in range.
    #[inline]
    pub fn encode(&self, value: f64, axis: usize) -> (i32, bool) {
        // Adding this rounds to a whole number, and leaves that in the float's lowest bits.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        let steps = (value - self.offsets[axis]) / self.scales[axis];
        ((steps + ROUNDER).to_bits() as i32, steps.abs() < f64::from(i32::MAX))
    }

    /// Sets an axis to hold a range with steps of at most `resolution`, and says whether it could.
    pub fn fit(&mut self, axis: usize, [least, most]: [f64; 2], resolution: f64) -> bool {
        let round = power_of_ten_within(resolution);
        // A round offset reads well, and keeps the coordinates on round steps.
        let grain = power_of_ten_within(round * 1e6);
        let offset = (least.midpoint(most) / grain).round() * grain;
        let finest = (most - offset).max(offset - least) / REACH;
        self.offsets[axis] = offset;
        self.scales[axis] = if finest <= round { round } else { resolution.max(finest) };
        finest <= resolution.max(round)
    }
}
