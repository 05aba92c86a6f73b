//! Reading and writing plain numbers. The usual cases do not allocate.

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

/// The number in a part of a text, if it is at most 15 digits with a point and perhaps a minus. It reads the
/// sixteen bytes that end there as one word, and has no loop.
#[inline]
pub fn short(text: &[u8], part: std::ops::Range<usize>) -> Option<f64> {
    const HIGH: u128 = u128::from_le_bytes([0x80; 16]);
    let is_negative = *text.get(part.start)? == b'-';
    let length = part.len().wrapping_sub(is_negative.into());
    if !(2..=16).contains(&length) {
        return None;
    }
    let word =
        (u128::from_le_bytes(*text[..part.end].last_chunk()?) ^ ZEROS) & (u128::MAX << (8 * (16 - length)));
    let others = (word.wrapping_add(u128::from_le_bytes([0x76; 16])) | word) & HIGH;
    let decimals = others.leading_zeros() as usize / 8;
    if others == 0 || others & (others - 1) != 0 || text[part.end - 1 - decimals] != b'.' {
        return None;
    }
    let below = (others >> 7) - 1;
    let digits = (word & below) << 8 | word & (!below << 8);
    // Both numbers are exact, so their quotient is the nearest double.
    let units = of_eight_digits(digits as u64) * POWERS[8] + of_eight_digits((digits >> 64) as u64);
    let size = units as i64 as f64 / POWERS[decimals] as i64 as f64;
    Some(if is_negative { -size } else { size })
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
    let (mut powers, mut index) = ([1; 16], 1);
    while index < powers.len() {
        powers[index] = 10 * powers[index - 1];
        index += 1;
    }
    powers
};

/// The eight digits of a number under 100,000,000, by splitting all of them at once within one word.
#[inline]
fn eight_digits(number: u64) -> [u8; 8] {
    let fours = (number / 10_000) | ((number % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((twos - 10 * tens) << 8) | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// Writes a number as `{:.decimals$}` would, but several times faster, and never as a negative zero.
#[inline]
pub fn write(out: &mut Vec<u8>, value: f64, decimals: usize, point: u8) {
    let scaled = POWERS.get(decimals).map_or(f64::NAN, |power| value.abs() * *power as f64);
    let rounded = (scaled + 0.5) as i64;
    // The product's own rounding matters only next to a tie.
    if !(scaled < 1e15 && 0.5 - (scaled - rounded as f64).abs() > scaled * f64::EPSILON) {
        return write_exactly(out, value, decimals, point);
    }
    let units = rounded as u64;
    let mut digits = [0; 16];
    digits[..8].copy_from_slice(&eight_digits(units / POWERS[8]));
    digits[8..].copy_from_slice(&eight_digits(units % POWERS[8]));
    let zeros = (u128::from_le_bytes(digits) ^ ZEROS).trailing_zeros() as usize / 8;
    if value < 0.0 && units > 0 {
        out.push(b'-');
    }
    // Whole words are copied and then cut to length, which beats a copy of unknown size.
    let mut push = |from: usize, to: usize, mark: u8| {
        let length = out.len() + to - from;
        out.extend_from_slice(&(u128::from_le_bytes(digits) >> (8 * from)).to_le_bytes());
        out.truncate(length);
        if to < 16 {
            out.push(mark);
        }
    };
    push(zeros.min(15 - decimals), 16 - decimals, point);
    if decimals > 0 {
        push(16 - decimals, 16, point);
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
        fn reads_as_the_standard_library_does(before in "[0-9,é]{16}", own in "-?[0-9]{0,9}[.é/:]?[0-9]{0,11}") {
            let text = before.clone() + &own;
            let is_short = own.contains('.') && (2..=16).contains(&own.trim_start_matches('-').len());
            prop_assert_eq!(short(text.as_bytes(), before.len()..text.len()), own.parse().ok().filter(|_| is_short));
        }

        #[test]
        fn writes_as_the_standard_library_does(units in 1_i64..1 << 53, shift in 0..53, scale in 0..16, decimals in 0_usize..18) {
            let value = (units >> shift) as f64 / 10_f64.powi(scale);
            prop_assert_eq!(written(value, decimals), format!("{value:.decimals$}"));
            prop_assert_eq!(written(-1.0 - value, decimals), format!("{:.decimals$}", -1.0 - value));
        }
    }
}
