//! Typed reading of a TOML table, with errors that keep their place in the file.

use std::ops::{Range, RangeInclusive};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::Unit;
use crate::definition::DefinitionError;
use crate::definition::source::Source;
use crate::geodesy::angle::{Angle, AngleKind, Notation};
use crate::spelling::nearest;

pub(super) type Result<T> = std::result::Result<T, DefinitionError>;

const UNITS: &str = "m, us_ft or intl_ft (a bare ft does not say which foot)";

/// The whole file, or one `[section]` of it.
pub(super) struct Section<'a> {
    source: Source<'a>,
    table: &'a DeTable<'a>,
    span: Range<usize>,
}

impl<'a> Section<'a> {
    pub fn root(source: Source<'a>, table: &'a DeTable<'a>) -> Self {
        Self { source, table, span: 0..0 }
    }

    pub fn location(&self) -> String {
        self.source.location(self.span.start)
    }

    pub fn error(&self, problem: &str, remedy: &str) -> DefinitionError {
        self.source.error(self.span.clone(), problem, remedy)
    }

    /// Refuses any other key, since a misspelt one would otherwise be ignored.
    pub fn allow_only(&self, keys: &[&str]) -> Result<()> {
        let Some(key) = self.table.keys().find(|key| !keys.contains(&key.get_ref().as_ref())) else {
            return Ok(());
        };
        let remedy = match nearest(key.get_ref(), keys.iter().copied()).first() {
            Some(near) => format!("did you mean `{near}`? The keys here are {}", keys.join(", ")),
            None => format!("the keys here are {}", keys.join(", ")),
        };
        Err(self.source.error(
            key.span(),
            &format!("unknown key `{}`", key.get_ref().escape_debug()),
            &remedy,
        ))
    }

    pub fn optional(&self, key: &'a str) -> Option<Field<'a>> {
        self.table.get(key).map(|value| Field { source: self.source, key, value })
    }

    /// Reads a key if it is there.
    pub fn read<T>(&self, key: &'a str, read: impl FnOnce(Field<'a>) -> Result<T>) -> Result<Option<T>> {
        self.optional(key).map(read).transpose()
    }

    /// `example` is a value for the remedy to show.
    pub fn required(&self, key: &'a str, example: &str) -> Result<Field<'a>> {
        self.optional(key).ok_or_else(|| {
            self.error(&format!("`{key}` is missing"), &format!("add a line such as {key} = {example}"))
        })
    }

    pub fn section(&self, key: &'a str) -> Result<Section<'a>> {
        self.read(key, Field::section)?
            .ok_or_else(|| self.error(&format!("`[{key}]` is missing"), &format!("add the section [{key}]")))
    }
}

/// One key's value.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    source: Source<'a>,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Field<'a> {
    /// An error that starts with the key and its value as written.
    pub fn error(self, problem: &str, remedy: &str) -> DefinitionError {
        let written = self.source.text.get(self.value.span()).unwrap_or_default();
        let written: String = written.chars().take_while(|c| !c.is_control()).take(60).collect();
        self.source.error(self.value.span(), &format!("`{}` is {written}, which {problem}", self.key), remedy)
    }

    pub fn section(self) -> Result<Section<'a>> {
        match self.value.get_ref() {
            DeValue::Table(table) => Ok(Section { source: self.source, table, span: self.value.span() }),
            _ => Err(self.error("is not a section", &format!("write [{}] on a line of its own", self.key))),
        }
    }

    pub fn text(self) -> Result<&'a str> {
        self.value
            .get_ref()
            .as_str()
            .ok_or_else(|| self.error("is not text", "put the value in double quotes"))
    }

    pub fn list(self) -> Result<Vec<Self>> {
        match self.value.get_ref() {
            DeValue::Array(items) => Ok(items.iter().map(|value| Self { value, ..self }).collect()),
            _ => Err(self.error("is not a list", "put the values in square brackets")),
        }
    }

    pub fn pair(self) -> Result<[Self; 2]> {
        self.list()?.try_into().map_err(|_| self.error("is not a pair", "give exactly two values"))
    }

    fn bare_number(self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Integer(number) => {
                i64::from_str_radix(number.as_str(), number.radix()).ok().map(|n| n as f64)
            }
            DeValue::Float(number) => number.as_str().parse().ok(),
            _ => None,
        }
    }

    /// A number, or a quoted ratio such as `"9999/10000"`.
    pub fn number(self, range: RangeInclusive<f64>) -> Result<f64> {
        let number = self.bare_number().or_else(|| ratio(self.text().ok()?));
        let number = number.ok_or_else(|| {
            self.error("is not a number", "write a number such as 0.9999, or a ratio such as \"9999/10000\"")
        })?;
        self.within(number, range, "")
    }

    pub fn within(self, value: f64, range: RangeInclusive<f64>, unit: &str) -> Result<f64> {
        if range.contains(&value) {
            return Ok(value);
        }
        Err(self.error(
            "is out of range",
            &format!("give a value from {}{unit} to {}{unit}", range.start(), range.end()),
        ))
    }

    pub fn unit(self) -> Result<Unit> {
        Unit::from_name(self.text()?).ok_or_else(|| self.error("is not a unit", &format!("use {UNITS}")))
    }

    /// A number and its unit, converted to `unit`.
    pub fn length(self, unit: Unit) -> Result<f64> {
        let parse = || {
            let text = self.text().ok()?.trim();
            let (number, name) = text.split_at(text.find(|c: char| c.is_alphabetic() || c.is_whitespace())?);
            if !(name.trim_start().starts_with(char::is_alphabetic)) {
                return None;
            }
            let from = Unit::from_name(name)?;
            Some(from.convert(number.parse().ok()?, unit))
        };
        let remedy = format!("write a number and its unit, such as \"2000000 us_ft\"; the units are {UNITS}");
        self.within(parse().ok_or_else(|| self.error("is not a length", &remedy))?, -1e8..=1e8, "")
    }

    /// Quoted degrees, minutes and seconds, or a number of degrees.
    fn angle(self, kind: AngleKind) -> Result<Angle> {
        let text = match self.bare_number() {
            Some(degrees) => &degrees.to_string(),
            None => self.text()?,
        };
        Angle::parse(text, kind, Notation::Marked)
            .map_err(|why| self.error("is not a valid angle", &why.to_string()))
    }

    pub fn latitude(self) -> Result<f64> {
        self.within(self.angle(AngleKind::Latitude)?.degrees, -88.0..=88.0, "°")
    }

    pub fn longitude(self) -> Result<f64> {
        let angle = self.angle(AngleKind::Longitude)?;
        if !angle.signed {
            return Err(self.error("does not say east or west", "add the hemisphere, as in \"77 45 W\""));
        }
        self.within(angle.degrees, -180.0..=180.0, "°")
    }

    /// An angle from north, or `atan(-3/4)` for one defined by its tangent, within ±180°.
    pub fn azimuth(self) -> Result<f64> {
        let tangent = || ratio(self.text().ok()?.strip_prefix("atan(")?.strip_suffix(')')?);
        match tangent() {
            Some(tangent) => self.within(libm::atan(tangent).to_degrees(), -90.0..=90.0, "°"),
            None => Ok(crate::wrap_degrees(self.angle(AngleKind::Signed)?.degrees)),
        }
    }
}

fn ratio(text: &str) -> Option<f64> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Some(numerator.trim().parse::<f64>().ok()? / denominator.trim().parse::<f64>().ok()?)
}
