//! One way to read a row's coordinates.

use std::ops::Range;

use stateplane::angle::AngleKind;

use super::record::Record;
use super::sample::Placement;
use crate::number::{self, DecimalMark};
use crate::status::counted;
use crate::style::{AngleStyle, Longitudes, read_angle, read_length};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub placement: Placement,
    /// The angles' style, unless the coordinates are lengths.
    pub angles: Option<AngleStyle>,
    pub longitudes: Option<Longitudes>,
    pub mark: DecimalMark,
}

/// A coordinate, and whether it had a sign or a hemisphere.
type Value = (f64, bool);

impl Reading {
    /// `[lat, lon]` or `[x, y]`, or nothing if both are blank.
    #[inline]
    pub fn read(&self, text: &[u8], record: &Record) -> Result<Option<[f64; 2]>, String> {
        let (north, east) = match (self.plain(text, record, 0), self.plain(text, record, 1)) {
            (Some(north), Some(east)) => (north, east),
            _ => match (self.value(text, record, 0)?, self.value(text, record, 1)?) {
                (Some(north), Some(east)) => (north, east),
                (None, None) => return self.check_is_blank(text, record).map(|()| None),
                (north, _) => {
                    let name = self.axis_names()[usize::from(north.is_some())];
                    return Err(format!("the {name} is blank; give both coordinates or neither"));
                }
            },
        };
        Ok(Some(match self.angles {
            Some(_) => [north.0, Longitudes::apply(self.longitudes, east.0, east.1)],
            None => [east.0, north.0],
        }))
    }

    pub fn axis_names(&self) -> [&'static str; 2] {
        if self.angles.is_some() { ["latitude", "longitude"] } else { ["northing", "easting"] }
    }

    /// The usual case: one cell with a number as programs write it.
    #[inline]
    fn plain(&self, text: &[u8], record: &Record, axis: usize) -> Option<Value> {
        let Range { start, end } = self.placement.columns[axis];
        let is_decimal = match self.angles {
            Some(style) => !matches!(style, AngleStyle::Packed | AngleStyle::Calculator),
            None => self.mark == DecimalMark::Point,
        };
        let cell = match text[record.cells.get(start).filter(|_| is_decimal && end == start + 1)?.clone()]
            .trim_ascii()
        {
            [b'"', inner @ .., b'"'] => inner,
            cell => cell,
        };
        Some((number::plain(cell)?, matches!(cell, [b'-' | b'+', ..])))
    }

    #[cold]
    pub fn value(&self, text: &[u8], record: &Record, axis: usize) -> Result<Option<Value>, String> {
        if let Some(value) = self.plain(text, record, axis) {
            return Ok(Some(value));
        }
        let parts: Vec<_> =
            self.placement.columns[axis].clone().map(|column| record.figure(text, column)).collect();
        let cell = parts.join(" ");
        if cell.trim().is_empty() {
            return Ok(None);
        }
        if parts.iter().take(3).any(|part| part.is_empty()) {
            return Err(format!(
                "part of the {} is blank; write 0 where that is meant",
                self.axis_names()[axis]
            ));
        }
        let Some(style) = self.angles else { return Ok(Some((read_length(&cell, self.mark)?, true))) };
        let angle = read_angle(&cell, [AngleKind::Latitude, AngleKind::Longitude][axis], style)?;
        Ok(Some((angle.degrees, angle.signed)))
    }

    /// A row with another delimiter is one cell, and must not pass for a row without coordinates.
    #[cold]
    fn check_is_blank(&self, text: &[u8], record: &Record) -> Result<(), String> {
        let words = text[record.span.clone()].split(|byte| !byte.is_ascii_digit() && *byte != b'.');
        let figures = words.filter(|word| word.len() >= 5 && number::plain(word).is_some()).count();
        if record.cells.len() > 1 || figures < 2 {
            return Ok(());
        }
        let needed = counted(self.placement.reach() as u64, "cell");
        Err(format!("the row is one cell, and its coordinates need {needed}; check its delimiter"))
    }
}
