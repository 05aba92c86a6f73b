//! Reading and writing plain numbers. The usual cases do not allocate.

use std::io::Write;

use clap::ValueEnum;

/// What sets the fraction apart. The other mark may then set thousands apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// A finite number as programs write it.
#[inline]
pub fn plain(text: &[u8]) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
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
    let zeros = (u128::from_le_bytes(digits) ^ u128::from_le_bytes([b'0'; 16])).trailing_zeros() as usize / 8;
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

    use super::DecimalMark::{Comma, Point};
    use super::*;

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
        fn writes_as_the_standard_library_does(units in 1_i64..1 << 53, shift in 0..53, scale in 0..16, decimals in 0_usize..18) {
            let value = (units >> shift) as f64 / 10_f64.powi(scale);
            prop_assert_eq!(written(value, decimals), format!("{value:.decimals$}"));
            prop_assert_eq!(written(-1.0 - value, decimals), format!("{:.decimals$}", -1.0 - value));
        }
    }
}
