//! How coordinates are spelt, coming in and going out.

use std::io::Write;

use clap::{Args, ValueEnum};
use stateplane::Unit;
use stateplane::angle::{Angle, AngleKind, Dms, Notation};
use stateplane::runtime::{Method, Transform};

use crate::number::{self, DecimalMark};
use crate::status::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum AngleStyle {
    /// 40.2645
    Decimal,
    /// 40°15'52.2"N
    Dms,
    /// 40 15 52.2 N
    Spaced,
    /// DDMMSS.ss: 401552.2
    #[value(alias = "ddmmss")]
    Packed,
    /// DD.MMSSss: 40.15522
    #[value(alias = "dd.mmss")]
    Calculator,
}

impl AngleStyle {
    pub fn notation(self) -> Notation {
        match self {
            Self::Decimal | Self::Dms => Notation::Marked,
            Self::Spaced => Notation::Spaced,
            Self::Packed => Notation::Packed,
            Self::Calculator => Notation::Calculator,
        }
    }
}

/// The side that a longitude without a sign or a hemisphere is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Longitudes {
    West,
    East,
}

impl Longitudes {
    /// Both conventions count on past 180°.
    #[inline]
    pub fn apply(side: Option<Self>, degrees: f64, is_signed: bool) -> f64 {
        let within = if (180.0..=360.0).contains(&degrees) { degrees - 360.0 } else { degrees };
        match side {
            Some(Self::West) if !is_signed => -within,
            Some(Self::East) if !is_signed => within,
            _ => degrees,
        }
    }
}

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Spelling")]
pub struct Spelling {
    /// How the input's angles are written. Only the two packed forms need naming
    #[arg(long, value_name = "STYLE", default_value = "decimal", hide_default_value = true)]
    pub angles: AngleStyle,
    /// The side that longitudes without a sign or a hemisphere are on [default: the one that fits]
    #[arg(long, value_name = "SIDE")]
    pub longitudes: Option<Longitudes>,
    /// How to write latitudes and longitudes: as for --angles
    #[arg(long, value_name = "STYLE", default_value = "decimal", hide_possible_values = true)]
    pub output_angles: AngleStyle,
    /// Decimals of every result [default: 4 for lengths, 10 for degrees and factors, 5 for seconds]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=17))]
    pub decimals: Option<u8>,
}

pub fn read_angle(text: &str, kind: AngleKind, style: AngleStyle) -> Result<Angle, String> {
    Angle::parse(text, kind, style.notation()).map_err(|error| {
        let name = match kind {
            AngleKind::Latitude => "a latitude",
            AngleKind::Longitude => "a longitude",
            _ => "an azimuth or a bearing",
        };
        format!("{} is not {name}; {error}", quoted(text))
    })
}

pub fn read_length(text: &str, mark: DecimalMark) -> Result<f64, String> {
    let example = if mark == DecimalMark::Point { "606832.13" } else { "606832,13" };
    number::parse(text.trim(), mark)
        .ok_or_else(|| format!("{} is not a number; write one such as {example}", quoted(text)))
}

/// How to write one result.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    decimals: usize,
    sexagesimal: Option<(AngleKind, Notation)>,
}

impl Format {
    #[inline]
    pub fn write(self, out: &mut Vec<u8>, value: f64, point: u8) {
        let Some((kind, notation)) = self.sexagesimal else {
            return number::write(out, value, self.decimals, point);
        };
        let start = out.len();
        let _ = write!(out, "{:.*}", self.decimals, Dms::new(value, kind).notation(notation));
        out[start..].iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = point);
    }

    pub fn text(self, value: f64) -> String {
        let mut out = Vec::new();
        self.write(&mut out, value, b'.');
        String::from_utf8_lossy(&out).into_owned()
    }

    /// Whether it writes a bare number, which needs no quotes.
    pub fn is_number(self) -> bool {
        self.sexagesimal.is_none()
    }
}

impl Spelling {
    /// The name and format of each result, in order: the two coordinates, the convergence and the scale.
    pub fn results(&self, transform: &Transform) -> [(&'static str, Format); 4] {
        let plain = |usual: u8| Format { decimals: self.decimals.unwrap_or(usual).into(), sexagesimal: None };
        // The forms round to 0.01 ft and 0.001", and more digits would claim more.
        let [first, second] = if let Some(zone) = transform.target() {
            let is_rounded = zone.method() == Method::Tables && zone.unit() == Unit::UsSurveyFoot;
            ["x", "y"].map(|name| (name, plain(if is_rounded { 2 } else { 4 })))
        } else {
            let is_rounded = transform.source().is_some_and(|zone| zone.method() == Method::Tables);
            let seconds = plain(if is_rounded { 3 } else { 5 });
            [("lat", AngleKind::Latitude), ("lon", AngleKind::Longitude)].map(|(name, kind)| {
                match self.output_angles {
                    AngleStyle::Decimal => (name, plain(10)),
                    style => (name, Format { sexagesimal: Some((kind, style.notation())), ..seconds }),
                }
            })
        };
        [first, second, ("convergence", plain(10)), ("scale", plain(10))]
    }
}
