//! Reading angles.

use core::fmt;

use super::{AngleKind, Notation};

/// An angle read from text.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Angle {
    /// The angle in degrees, north and east positive.
    pub degrees: f64,
    /// Whether the text had a sign or a hemisphere. A longitude without one may have been meant as west.
    pub signed: bool,
}

/// Why text is not an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AngleError {
    /// The text has none of the forms of an angle.
    Form,
    /// The minutes or the seconds are 60 or more.
    Sixty,
    /// The hemisphere belongs to the other axis, or contradicts the sign.
    Hemisphere,
    /// The angle is too large for its kind.
    Range,
}

impl fmt::Display for AngleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Form => "write decimal degrees, or degrees, minutes and seconds such as 40 15 52.2",
            Self::Sixty => "minutes and seconds must be under 60",
            Self::Hemisphere => "a latitude takes N or S and a longitude E or W, in place of a sign",
            Self::Range => "a latitude or a bearing is at most 90°, and any other angle at most 360°",
        })
    }
}

impl core::error::Error for AngleError {}

/// The marks that may follow degrees, minutes and seconds, longer ones first. The odd degree marks are what
/// a wrong code page or a keyboard without the sign leaves of it.
const MARKS: [&[&str]; 3] = [
    &["degrees", "deg", "d", "°", "º", "˚", "Â°", "Âº", "\u{fffd}", "ï¿½", "¡", "ø", "?", "*", "^", "o"],
    &["minutes", "min", "m", "'", "′", "’", "‘", "´", "`", "\u{fffd}"],
    &["seconds", "sec", "s", "\"", "″", "”", "“", "''", "′′", "’’", "´´", "\u{fffd}"],
];

const HEMISPHERES: [(&str, u8); 8] = [
    ("north", b'N'),
    ("south", b'S'),
    ("east", b'E'),
    ("west", b'W'),
    ("n", b'N'),
    ("s", b'S'),
    ("e", b'E'),
    ("w", b'W'),
];

impl Angle {
    /// Reads an angle, with a sign or with a hemisphere before or after it. A comma may stand for the point.
    ///
    /// ```
    /// # use stateplane_defs::geodesy::angle::{Angle, AngleKind, Notation};
    /// for text in ["-77.75", "77 45 W", "W77°45'00\"", "77d45m00sW", "-77:45"] {
    ///     assert_eq!(Angle::parse(text, AngleKind::Longitude, Notation::Marked)?.degrees, -77.75);
    /// }
    /// # Ok::<(), stateplane_defs::geodesy::angle::AngleError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the text is no angle of that kind.
    pub fn parse(text: &str, kind: AngleKind, notation: Notation) -> Result<Self, AngleError> {
        let mut rest = Cursor(text.trim());
        let before = rest.hemisphere();
        let minus = ["-", "−", "–"].iter().any(|sign| rest.eat(sign));
        let plus = !minus && rest.eat("+");
        let [degrees, minutes, seconds] = match notation {
            Notation::Marked | Notation::Spaced => rest.marked()?,
            Notation::Packed => unpack(rest.number()?, 0)?,
            Notation::Calculator => unpack(rest.number()?, 4)?,
        };
        let after = rest.hemisphere();
        if !rest.0.is_empty() {
            return Err(AngleError::Form);
        }
        if minutes >= 60.0 || seconds >= 60.0 {
            return Err(AngleError::Sixty);
        }
        let size = degrees + (minutes * 60.0 + seconds) / 3600.0;
        let is_bearing = before.is_some() && after.is_some();
        if size > if kind == AngleKind::Latitude || is_bearing { 90.0 } else { 360.0 } {
            return Err(AngleError::Range);
        }
        let degrees = match (kind, before, after) {
            (AngleKind::Azimuth, None, None) if minus => return Err(AngleError::Range),
            (_, None, None) if minus => -size,
            (_, None, None) => size,
            (AngleKind::Azimuth, Some(from @ (b'N' | b'S')), Some(towards @ (b'E' | b'W'))) if !minus => {
                let eastward = if from == b'N' { size } else { 180.0 - size };
                if towards == b'E' { eastward } else { (360.0 - eastward) % 360.0 }
            }
            (_, Some(letter), None) | (_, None, Some(letter)) => match (kind, letter) {
                (AngleKind::Latitude, b'N') | (AngleKind::Longitude, b'E') if !minus => size,
                (AngleKind::Latitude, b'S') | (AngleKind::Longitude, b'W') if !plus => -size,
                _ => return Err(AngleError::Hemisphere),
            },
            _ => return Err(AngleError::Hemisphere),
        };
        Ok(Self { degrees, signed: minus || plus || before.or(after).is_some() })
    }
}

/// The text still to be read, never starting with white space.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn eat(&mut self, word: &str) -> bool {
        match self.0.split_at_checked(word.len()) {
            Some((head, tail)) if head.eq_ignore_ascii_case(word) => {
                self.0 = tail.trim_start();
                true
            }
            _ => false,
        }
    }

    fn hemisphere(&mut self) -> Option<u8> {
        // NGS's datasheets put it in brackets.
        let mut rest = Self(self.0);
        let is_bracketed = rest.eat("(");
        let letter = HEMISPHERES.iter().find(|(word, _)| rest.eat(word))?.1;
        (!is_bracketed || rest.eat(")")).then(|| *self = rest).map(|()| letter)
    }

    fn number(&mut self) -> Result<&'a str, AngleError> {
        let length = self.0.bytes().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b',')).count();
        let (number, tail) = self.0.split_at(length);
        self.0 = tail.trim_start();
        if number.bytes().any(|byte| byte.is_ascii_digit()) && !number.ends_with(',') {
            Ok(number)
        } else {
            Err(AngleError::Form)
        }
    }

    /// Up to three numbers, of which only the last may have a fraction.
    fn marked(&mut self) -> Result<[f64; 3], AngleError> {
        let mut parts = [0.0; 3];
        let mut seconds_letter = None;
        for (place, marks) in MARKS.iter().enumerate() {
            let number = self.number()?;
            parts[place] = decimal(number.bytes())?;
            let next = self.0.bytes().next();
            // An `s` is seconds only after an `m` of the same case. Otherwise it is south.
            let may_be_south =
                next.is_some_and(|byte| byte.eq_ignore_ascii_case(&b's')) && next != seconds_letter;
            let is_south = may_be_south && !Cursor(self.0).eat("sec") || Cursor(self.0).eat("south");
            if !is_south {
                marks.iter().any(|mark| self.eat(mark));
            }
            seconds_letter = next.and_then(|byte| match byte {
                b'm' => Some(b's'),
                b'M' => Some(b'S'),
                _ => None,
            });
            let is_last = place == 2 || number.contains(['.', ',']);
            let joined = !is_last && [":", "-", "_"].iter().any(|joint| self.eat(joint));
            if is_last || !joined && !self.0.starts_with(|c: char| c.is_ascii_digit()) {
                break;
            }
        }
        Ok(parts)
    }
}

/// The value of digits with at most one point or comma.
fn decimal(digits: impl Iterator<Item = u8>) -> Result<f64, AngleError> {
    let mut buffer = [0; 64];
    let mut length = 0;
    for digit in digits {
        *buffer.get_mut(length).ok_or(AngleError::Form)? = if digit == b',' { b'.' } else { digit };
        length += 1;
    }
    core::str::from_utf8(&buffer[..length]).ok().and_then(|text| text.parse().ok()).ok_or(AngleError::Form)
}

/// Splits a packed number whose whole seconds end `shift` digits after its point. It works on the digits,
/// because in binary 40.30 is a little under 40°30'.
fn unpack(number: &str, shift: usize) -> Result<[f64; 3], AngleError> {
    let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
    if fraction.contains(['.', ',']) {
        return Err(AngleError::Form);
    }
    let padding = || core::iter::repeat_n(b'0', 5);
    let digits = || padding().chain(whole.bytes()).chain(fraction.bytes()).chain(padding());
    let minutes_at = 5 + whole.len() + shift - 4;
    let seconds = digits().skip(minutes_at + 2).take(2).chain([b'.']).chain(digits().skip(minutes_at + 4));
    Ok([decimal(digits().take(minutes_at))?, decimal(digits().skip(minutes_at).take(2))?, decimal(seconds)?])
}
