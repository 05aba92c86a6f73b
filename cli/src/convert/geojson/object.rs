//! Converting one feature or geometry. All but its positions and boxes is copied as it was written.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::bounds::Bounds;
use super::{crs, write_string};
use crate::number;
use crate::status::quoted;
use crate::style::{Format, Longitudes};
use crate::systems::Route;

/// Why an object was not converted.
pub enum Problem {
    Bad(String),
    /// Nothing else can be converted either.
    Fatal(String),
}

impl From<&str> for Problem {
    fn from(reason: &str) -> Self {
        Self::Bad(reason.to_owned())
    }
}

/// An object's members, in their order.
pub type Members<'a> = Vec<(String, &'a RawValue)>;

struct MembersVisitor;

impl<'a> Visitor<'a> for MembersVisitor {
    type Value = Members<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Members<'a>, M::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

pub fn members(json: &str) -> Result<Members<'_>, Problem> {
    let members = serde_json::Deserializer::from_str(json).deserialize_map(MembersVisitor);
    members.map_err(|_| "a feature or a geometry must be a JSON object".into())
}

fn elements(array: &RawValue) -> Result<Vec<&RawValue>, Problem> {
    serde_json::from_str(array.get())
        .map_err(|_| "the coordinates are not nested in arrays as the geometry's type needs".into())
}

pub fn has_heights(bbox: &RawValue) -> bool {
    elements(bbox).is_ok_and(|numbers| numbers.len() == 6)
}

/// What an object of some type holds.
#[derive(Clone, Copy)]
enum Content {
    Geometry,
    Geometries,
    /// Positions, inside this many arrays.
    Positions(usize),
}

fn content(members: &Members<'_>) -> Result<(&'static str, Content), Problem> {
    let kind = members
        .iter()
        .find(|(name, _)| name == "type")
        .and_then(|(_, kind)| serde_json::from_str::<String>(kind.get()).ok());
    let (name, content) = match kind.as_deref() {
        Some("Feature") => ("geometry", Content::Geometry),
        Some("GeometryCollection") => ("geometries", Content::Geometries),
        Some("Point") => ("coordinates", Content::Positions(0)),
        Some("MultiPoint" | "LineString") => ("coordinates", Content::Positions(1)),
        Some("MultiLineString" | "Polygon") => ("coordinates", Content::Positions(2)),
        Some("MultiPolygon") => ("coordinates", Content::Positions(3)),
        Some(other) => {
            return Err(Problem::Bad(format!(
                "{} is not a type of GeoJSON feature or geometry",
                quoted(other)
            )));
        }
        None => return Err("an object has no `type`, so it is not GeoJSON".into()),
    };
    if members.iter().filter(|(own, _)| own == name).count() != 1 {
        return Err(Problem::Bad(format!("a {} must have `{name}` once", kind.unwrap_or_default())));
    }
    Ok((name, content))
}

pub struct Converter<'a> {
    pub route: &'a Route,
    pub format: Format,
    pub longitudes: Option<Longitudes>,
    /// The points that the reference formulas converted.
    pub outside: u64,
}

impl Converter<'_> {
    pub fn bbox(&self, bounds: Bounds, had_heights: bool) -> Option<String> {
        bounds.member(had_heights, self.route.to.zone().is_none(), self.format)
    }

    /// Writes an object, with one more member at its end if `extra` has it.
    pub fn object(
        &mut self,
        members: &Members<'_>,
        extra: Option<&str>,
        out: &mut Vec<u8>,
    ) -> Result<Bounds, Problem> {
        for (_, crs) in members.iter().filter(|(name, _)| name == "crs") {
            crs::check_source(crs.get(), &self.route.from).map_err(Problem::Fatal)?;
        }
        let (content_name, content) = content(members)?;
        // A box may come before the positions that it bounds.
        let (mut converted, mut bounds) = (Vec::new(), Bounds::EMPTY);
        for (_, value) in members.iter().filter(|(name, _)| name == content_name) {
            bounds = self.content(value, content, &mut converted)?;
        }
        write_object(out, members, extra, |out, name, value| match name {
            "bbox" => out.extend(self.bbox(bounds, has_heights(value)).unwrap_or_default().bytes()),
            _ if name == content_name => write_member(out, name, &converted),
            _ => write_member(out, name, value.get().as_bytes()),
        });
        Ok(bounds)
    }

    fn content(&mut self, value: &RawValue, content: Content, out: &mut Vec<u8>) -> Result<Bounds, Problem> {
        let inner = match content {
            Content::Geometry if value.get() == "null" => {
                out.extend_from_slice(b"null");
                return Ok(Bounds::EMPTY);
            }
            Content::Geometry => return self.object(&members(value.get())?, None, out),
            Content::Positions(0) => return self.position(&elements(value)?, out),
            Content::Positions(depth) => Content::Positions(depth - 1),
            Content::Geometries => Content::Geometry,
        };
        let mut bounds = Bounds::EMPTY;
        out.push(b'[');
        for (index, element) in elements(value)?.into_iter().enumerate() {
            out.extend((index > 0).then_some(b','));
            bounds.include(self.content(element, inner, out)?);
        }
        out.push(b']');
        Ok(bounds)
    }

    fn position(&mut self, numbers: &[&RawValue], out: &mut Vec<u8>) -> Result<Bounds, Problem> {
        if numbers.is_empty() {
            out.extend_from_slice(b"[]");
            return Ok(Bounds::EMPTY);
        }
        let number = |index: usize| number::plain(numbers.get(index)?.get().as_bytes());
        let (x, y) = number(0).zip(number(1)).ok_or("a position must start with two numbers")?;
        let Route { from, to, transform } = self.route;
        let input =
            if from.zone().is_some() { [x, y] } else { [y, Longitudes::apply(self.longitudes, x, x < 0.0)] };
        let converted = transform.convert(input).map_err(|error| match error.kind() {
            stateplane::ErrorKind::MissingGrid => Problem::Fatal(error.to_string()),
            _ => {
                Problem::Bad(error.to_string().replace("latitude comes first", "GeoJSON has longitude first"))
            }
        })?;
        self.outside += u64::from(converted.is_outside);
        let [a, b] = converted.output;
        let output = if to.zone().is_some() { [a, b] } else { [b, a] };
        for (mark, value) in b"[,".iter().zip(output) {
            out.push(*mark);
            self.format.write(out, value, b'.');
        }
        for further in &numbers[2..] {
            out.push(b',');
            out.extend_from_slice(further.get().as_bytes());
        }
        out.push(b']');
        Ok(Bounds::of_position(output, number(2)))
    }
}

fn write_member(out: &mut Vec<u8>, name: &str, value: &[u8]) {
    write_string(out, name);
    out.push(b':');
    out.extend_from_slice(value);
}

/// Writes each member but the old `crs`. One for which `member` writes nothing is left out.
fn write_object(
    out: &mut Vec<u8>,
    members: &Members<'_>,
    extra: Option<&str>,
    member: impl Fn(&mut Vec<u8>, &str, &RawValue),
) {
    out.push(b'{');
    for (name, value) in members.iter().filter(|(name, _)| name != "crs") {
        let length = out.len();
        member(out, name, value);
        out.extend((out.len() > length).then_some(b','));
    }
    match extra {
        Some(extra) => out.extend_from_slice(extra.as_bytes()),
        None => drop(out.pop_if(|last| *last == b',')),
    }
    out.push(b'}');
}

/// Writes a feature that failed. Its geometry is kept, but where no map will draw it as if it were converted.
pub fn write_unconverted(out: &mut Vec<u8>, json: &str, extra: Option<&str>) {
    match members(json) {
        Ok(members) if members.iter().any(|(name, _)| name == "geometry") => {
            write_object(out, &members, extra, |out, name, value| match name {
                "bbox" => {}
                "geometry" => {
                    out.extend_from_slice(b"\"geometry\":null,");
                    write_member(out, "unconverted_geometry", value.get().as_bytes());
                }
                _ => write_member(out, name, value.get().as_bytes()),
            });
        }
        _ => out.extend_from_slice(json.as_bytes()),
    }
}
