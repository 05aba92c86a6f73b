//! Decimal arithmetic, as a desk calculator does it, so that a tie is a tie.

use core::ops::{Add, Mul, Sub};

/// `digits` × 10^−`places`. The forms' figures have at most 25 digits, far inside an `i128`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Decimal {
    digits: i128,
    places: u32,
}

/// A quotient, with a half rounded away from zero.
fn rounded_quotient(numerator: i128, denominator: i128) -> i128 {
    let size = (2 * numerator.abs() + denominator.abs()).checked_div(2 * denominator.abs()).unwrap_or(0);
    size * numerator.signum() * denominator.signum()
}

impl Decimal {
    /// The decimal of this many places nearest to a float.
    pub fn nearest(value: f64, places: u32) -> Self {
        Self { digits: libm::round(value * 10_i64.pow(places) as f64) as i128, places }
    }

    pub fn whole(value: i32) -> Self {
        Self { digits: value.into(), places: 0 }
    }

    /// The float nearest to this decimal.
    pub fn value(self) -> f64 {
        self.digits as f64 / 10_i128.pow(self.places) as f64
    }

    fn digits_at(self, places: u32) -> i128 {
        self.digits * 10_i128.pow(places - self.places)
    }

    pub fn rounded(self, places: u32) -> Self {
        self.divided(Self::whole(1), places)
    }

    pub fn divided(self, divisor: Self, places: u32) -> Self {
        let numerator = self.digits * 10_i128.pow(places + divisor.places);
        Self { digits: rounded_quotient(numerator, divisor.digits * 10_i128.pow(self.places)), places }
    }

    /// Seconds of arc as whole minutes and the seconds left over, which are never negative.
    pub fn split_minutes(self) -> (i32, Self) {
        let minute = 60 * 10_i128.pow(self.places);
        (self.digits.div_euclid(minute) as i32, Self { digits: self.digits.rem_euclid(minute), ..self })
    }
}

impl Add for Decimal {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let places = self.places.max(other.places);
        Self { digits: self.digits_at(places) + other.digits_at(places), places }
    }
}

impl Sub for Decimal {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { digits: -other.digits, ..other })
    }
}

impl Mul for Decimal {
    type Output = Self;

    #[allow(clippy::suspicious_arithmetic_impl, reason = "the places of a product add")]
    fn mul(self, other: Self) -> Self {
        Self { digits: self.digits * other.digits, places: self.places + other.places }
    }
}
