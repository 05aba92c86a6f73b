//! Reading and writing plain numbers. The usual cases do not allocate.

#![allow(
    clippy::inline_always,
    reason = "the benchmark shows a gain, since a call costs as much as the work"
)]

use std::io::Write;

use crate::options::DecimalMark;

/// A finite number as programs write it.
#[inline]
pub fn plain(text: &[u8]) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
}

const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);

/// The value of eight digits, the first in the lowest byte, from which `'0'` has been taken.
#[inline]
fn of_eight_digits(word: u64) -> u64 {
    let twos = (word * 10 + (word >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff
}

/// For each length, the last so many of sixteen bytes.
const LAST_BYTES: [u128; 17] = {
    let mut masks = [0; 17];
    let mut length = 1;
    while length < masks.len() {
        masks[length] = u128::MAX << (8 * (16 - length));
        length += 1;
    }
    masks
};

/// The number in a part of a text, if it is at most 15 digits with a point and perhaps a minus. It reads the
/// sixteen bytes that end there as one word, and has no loop.
#[inline(always)]
pub fn short(text: &[u8], part: std::ops::Range<usize>) -> Option<f64> {
    const HIGH: u128 = u128::from_le_bytes([0x80; 16]);
    let is_negative = *text.get(part.start)? == b'-';
    let length = part.end.wrapping_sub(part.start).wrapping_sub(is_negative.into());
    let bytes: &[u8; 16] = text.get(..part.end)?.last_chunk()?;
    if length <= 1 {
        return None;
    }
    let word = (u128::from_le_bytes(*bytes) ^ ZEROS) & LAST_BYTES.get(length)?;
    let others = (word.wrapping_add(u128::from_le_bytes([0x76; 16])) | word) & HIGH;
    let point = others.trailing_zeros() as usize / 8;
    let after = *LAST_BYTES.get(15_usize.wrapping_sub(point))?;
    if others & after != 0 || text[part.end - 16 + point] != b'.' {
        return None;
    }
    let digits = (word << 8) & !after | word & after;
    // Both numbers are exact, so their quotient is the nearest double.
    let units = of_eight_digits(digits as u64) * POWERS[8] + of_eight_digits((digits >> 64) as u64);
    let size = units as i64 as f64 / FLOAT_POWERS[15 - point % 16];
    Some(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63))
}

/// A finite number as people and spreadsheets write it. Thousands must come in threes.
pub fn parse(text: &str, mark: DecimalMark) -> Option<f64> {
    let (point, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (sign, text) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let (whole, fraction) = text.split_once(point).unwrap_or((text, ""));
    let groups = || whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']);
    let is_group = |(index, group): (usize, &str)| {
        let fits = if index == 0 {
            (1..=3).contains(&group.len()) && !group.starts_with('0')
        } else {
            group.len() == 3
        };
        fits && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    if groups().count() > 1 && !groups().enumerate().all(is_group) || text.starts_with(['-', '+']) {
        return None;
    }
    let mut digits: String = groups().collect();
    if whole.len() < text.len() {
        digits.extend([".", fraction]);
    }
    plain(digits.as_bytes()).map(|size| sign * size)
}

const POWERS: [u64; 16] = {
    let mut powers = [1; 16];
    let mut index = 1;
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

const FLOAT_POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

/// The digits of each number under 10,000, the first in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number = 0;
    while number < 10_000 {
        table[number as usize] = 0x3030_3030
            | (number / 1000)
            | (number / 100 % 10) << 8
            | (number / 10 % 10) << 16
            | (number % 10) << 24;
        number += 1;
    }
    table
};

#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    u64::from(FOUR_DIGITS[(number / 10_000).min(9999) as usize])
        | u64::from(FOUR_DIGITS[(number % 10_000) as usize]) << 32
}

/// A number's text, ready to be copied. Making a column of these first keeps the long sums apart from one
/// another, so that the processor overlaps them.
#[derive(Clone, Copy)]
pub struct Digits {
    /// The sign and the whole part, the first character in the lowest byte.
    whole: u64,
    /// None for a number that is long, next to a tie, or NaN.
    length: u32,
    fraction: u64,
    rest: u32,
}

impl Digits {
    /// The bytes that [`Digits::put`] may write on.
    pub const ROOM: usize = 28;

    const NONE: Self = Self { whole: 0, length: 0, fraction: 0, rest: 0 };

    #[inline(always)]
    pub fn new(value: f64, decimals: usize) -> Self {
        // Adding this rounds a number to a whole one, and leaves that in the low bits.
        const ROUNDER: f64 = (1_u64 << 52) as f64;
        let (size, Some(scale)) = (value.abs(), FLOAT_POWERS[..=12].get(decimals)) else { return Self::NONE };
        // A whole number may come out one short, with a fraction of one, which is carried below.
        let shifted = (size - 0.5).max(0.0) + ROUNDER;
        let floor = shifted - ROUNDER;
        let scaled = (size - floor) * scale;
        let rounded = scaled + ROUNDER;
        // The product's own rounding matters only next to a tie.
        if !(value > -9_999_999.0
            && value < 99_999_999.0
            && (scaled - (rounded - ROUNDER)).abs() < 0.5 - 2.0 * f64::EPSILON * scale)
        {
            return Self::NONE;
        }
        let whole = shifted.to_bits() as u32;
        let fraction = rounded.to_bits() & ((1 << 52) - 1);
        let (whole, fraction) = if fraction == POWERS[decimals] { (whole + 1, 0) } else { (whole, fraction) };
        let digits = eight_digits(whole);
        let zeros = ((digits ^ ZEROS as u64) | 1 << 56).trailing_zeros() / 8;
        let bare = digits >> (8 * zeros);
        let is_negative = value < 0.0 && u64::from(whole) | fraction != 0;
        let (fraction, rest) = if decimals <= 4 {
            (FOUR_DIGITS[(fraction * POWERS[4 - decimals]) as usize].into(), 0)
        } else {
            let twelve = fraction * POWERS[12 - decimals];
            (eight_digits((twelve / 10_000) as u32), FOUR_DIGITS[(twelve % 10_000) as usize])
        };
        Self {
            whole: if is_negative { bare << 8 | u64::from(b'-') } else { bare },
            length: 8 - zeros + u32::from(is_negative),
            fraction,
            rest,
        }
    }

    /// Gives the text's length. Whole words are copied, which beats a copy of unknown size.
    #[inline(always)]
    pub fn put(self, room: &mut [u8; Self::ROOM], decimals: usize, point: u8) -> Option<usize> {
        let at = Some(self.length as usize % 16).filter(|length| *length > 0)?;
        room[..8].copy_from_slice(&self.whole.to_le_bytes());
        room[at] = point;
        room[at + 1..at + 9].copy_from_slice(&self.fraction.to_le_bytes());
        room[at + 9..at + 13].copy_from_slice(&self.rest.to_le_bytes());
        Some(at + decimals + usize::from(decimals > 0))
    }
}

/// Writes a number as `{:.decimals$}` would, but several times faster, and never as a negative zero.
#[inline(always)]
pub fn write(out: &mut Vec<u8>, value: f64, decimals: usize, point: u8) {
    let digits = Digits::new(value, decimals);
    let start = out.len();
    out.extend_from_slice(&[0; Digits::ROOM]);
    let length = out[start..].first_chunk_mut().and_then(|room| digits.put(room, decimals, point));
    out.truncate(start + length.unwrap_or(0));
    if length.is_none() {
        write_exactly(out, value, decimals, point);
    }
}

#[cold]
fn write_exactly(out: &mut Vec<u8>, value: f64, decimals: usize, point: u8) {
    let text = format!("{value:.decimals$}").replace('.', char::from(point).encode_utf8(&mut [0; 4]));
    let is_zero = !text.contains(|c: char| matches!(c, '1'..='9'));
    let _ = out.write_all(if is_zero { text.trim_start_matches('-') } else { &text }.as_bytes());
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::options::DecimalMark::{Comma, Point};

    #[test]
    fn thousands_must_come_in_threes() {
        for (text, mark, value) in [
            ("2,733,941.06", Point, Some(2733941.06)),
            ("2.733.941,06", Comma, Some(2733941.06)),
            ("2\u{a0}733\u{a0}941,06", Comma, Some(2733941.06)),
            ("−1'234.5", Point, Some(-1234.5)),
            ("2,7E+06", Comma, Some(2.7e6)),
            ("2733941,06", Point, None),
            ("606832.130", Comma, None),
            ("0,123", Point, None),
            ("--1", Point, None),
            ("inf", Point, None),
            ("", Point, None),
        ] {
            assert_eq!(parse(text, mark), value, "{text}");
        }
    }

    fn written(value: f64, decimals: usize) -> String {
        let mut out = Vec::new();
        write(&mut out, value, decimals, b'.');
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!(
            [written(-0.00001, 4), written(-0.0, 0), written(-1e-30, 17)],
            ["0.0000", "0", "0.00000000000000000"]
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn reads_as_the_standard_library_does(before in "[0-9,é]{16}", number in "-?[0-9]{0,9}[.é/:]?[0-9]{0,11}") {
            let text = before.clone() + &number;
            let is_short = number.contains('.') && (2..=16).contains(&number.trim_start_matches('-').len());
            prop_assert_eq!(short(text.as_bytes(), before.len()..text.len()), number.parse().ok().filter(|_| is_short));
        }

        #[test]
        fn writes_as_the_standard_library_does(units in 1_i64..1 << 53, shift in 0..53, scale in 0..16, decimals in 0_usize..18) {
            let value = (units >> shift) as f64 / 10_f64.powi(scale);
            prop_assert_eq!(written(value, decimals), format!("{value:.decimals$}"));
            prop_assert_eq!(written(-1.0 - value, decimals), format!("{:.decimals$}", -1.0 - value));
        }
    }
}
