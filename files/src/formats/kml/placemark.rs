//! A placemark's geometry and values.

use std::collections::{HashMap, HashSet};

use stateplane::runtime::System;

use super::xml::Element;
use crate::diagnostics::message::quoted;
use crate::engine::batch::Batch;
use crate::engine::features::{BOOLEAN, NUMBER, TEXT, ValueKind};
use crate::engine::geometry::{Geometry, Run};
use crate::engine::job::Job;
use crate::engine::stages::Value;

const GEOMETRIES: [&str; 8] =
    ["Point", "LineString", "LinearRing", "Polygon", "MultiGeometry", "Track", "MultiTrack", "Model"];

/// The elements that are values as they stand.
const PLAIN_VALUES: [&str; 6] = ["name", "description", "address", "phoneNumber", "Snippet", "snippet"];

/// KML's extended data has no types, unless a schema gives them.
const UNTYPED: ValueKind = |text| Value::Untyped(text);

/// The types of the fields that schemas declare, by the schema's id or name and then by the field's name.
pub type Schemas = HashMap<String, HashMap<String, String>>;

/// The mode of altitudes that state none, by the KML standard.
const DEFAULT_MODE: &str = "clampToGround";

/// Stands for no mode, where the user has stated the heights.
const UNSTATED_MODE: &str = "";

/// Whether an element has a geometry of its own, as a placemark under another name does.
pub fn has_geometry(element: &Element) -> bool {
    element.children.iter().any(|child| GEOMETRIES.contains(&child.tag.as_str()))
}

pub fn text_length(element: &Element) -> usize {
    element.text.len() + element.children.iter().map(text_length).sum::<usize>()
}

/// What became of a placemark's altitudes that are not absolute.
#[derive(Clone, Copy, Default)]
pub struct Altitudes<'a> {
    vertices: usize,
    /// Whether any of them is not zero.
    pub has_unused: bool,
    last: (f64, &'a str),
}

impl<'a> Altitudes<'a> {
    /// The altitude and its mode, if the placemark is one point and they say something.
    pub fn of_only_vertex(self) -> Option<(f64, &'a str)> {
        (self.vertices == 1 && self.has_unused).then_some(self.last)
    }
}

/// Adds a placemark's vertices to a batch.
pub struct Geometries<'a, 'b> {
    job: &'b Job,
    batch: &'b mut Batch,
    pub altitudes: Altitudes<'a>,
}

impl<'a, 'b> Geometries<'a, 'b> {
    pub fn new(job: &'b Job, batch: &'b mut Batch) -> Self {
        Self { job, batch, altitudes: Altitudes::default() }
    }

    fn vertex<'t>(
        &mut self,
        numbers: impl Iterator<Item = &'t str>,
        mode: &'a str,
        text: &str,
    ) -> Result<(), String> {
        let parse = |number: &str| number.parse().ok().filter(|number: &f64| number.is_finite());
        let numbers: Option<Vec<f64>> =
            numbers.filter(|number| !number.is_empty()).take(4).map(parse).collect();
        let (position, altitude) = match numbers.as_deref() {
            Some(&[lon, lat]) => ([lon, lat], f64::NAN),
            Some(&[lon, lat, altitude]) => ([lon, lat], altitude),
            _ => {
                return Err(format!(
                    "{} is not a longitude, a latitude and perhaps an altitude; correct it",
                    quoted(text)
                ));
            }
        };
        self.batch.push(self.job.vertex(position));
        self.altitudes.vertices += 1;
        // With no mode, an altitude of zero is what programs write for none.
        if mode == "absolute" || mode == UNSTATED_MODE && altitude.abs() > 0.0 {
            self.batch.add_height(altitude, f64::NAN);
        } else if altitude.abs() > 0.0 {
            (self.altitudes.has_unused, self.altitudes.last) = (true, (altitude, mode));
        }
        Ok(())
    }

    fn coordinates(&mut self, element: &Element, mode: &'a str) -> Result<Run, String> {
        let first = self.batch.len();
        // Spaces separate the vertices, but some programs also put them after a vertex's commas.
        let text = element.text_of("coordinates").split(',').map(str::trim).collect::<Vec<_>>().join(",");
        for vertex in text.split_ascii_whitespace() {
            self.vertex(vertex.split(','), mode, vertex)?;
        }
        Ok(first..self.batch.len())
    }

    fn members(&mut self, element: &'a Element, mode: &'a str) -> Result<Vec<Geometry>, String> {
        let members = element.children.iter().filter(|child| GEOMETRIES.contains(&child.tag.as_str()));
        members.map(|member| self.geometry(member, mode)).collect()
    }

    fn geometry(&mut self, element: &'a Element, outer_mode: &'a str) -> Result<Geometry, String> {
        let mode =
            Some(element.text_of("altitudeMode")).filter(|mode| !mode.is_empty()).unwrap_or(outer_mode);
        let first = self.batch.len();
        Ok(match element.tag.as_str() {
            "Point" => {
                let run = self.coordinates(element, mode)?;
                if run.len() > 1 { Geometry::MultiPoint(run) } else { Geometry::Point(run) }
            }
            "LineString" | "LinearRing" => Geometry::Line(self.coordinates(element, mode)?),
            "Polygon" => {
                let sides = element.children("outerBoundaryIs").chain(element.children("innerBoundaryIs"));
                let rings = sides
                    .flat_map(|side| side.children("LinearRing"))
                    .map(|ring| self.coordinates(ring, mode));
                let mut rings = rings.collect::<Result<Vec<_>, _>>()?;
                rings.retain(|ring| !ring.is_empty());
                Geometry::Polygon(rings)
            }
            "Track" => {
                for vertex in element.children("coord").filter(|vertex| !vertex.text.trim().is_empty()) {
                    self.vertex(vertex.text.split_ascii_whitespace(), mode, &vertex.text)?;
                }
                let run = first..self.batch.len();
                if run.len() > 1 { Geometry::Line(run) } else { Geometry::Point(run) }
            }
            "Model" => {
                if let Some(location) = element.child("Location") {
                    let numbers = ["longitude", "latitude", "altitude"].map(|tag| location.text_of(tag));
                    self.vertex(numbers.into_iter(), mode, &numbers.join(","))?;
                }
                Geometry::Point(first..self.batch.len())
            }
            _ => combine(self.members(element, mode)?, first..self.batch.len()),
        })
    }

    pub fn of_placemark(&mut self, placemark: &'a Element) -> Result<Option<Geometry>, String> {
        // Survey software writes true heights with no mode, so those count where the user says what they are.
        let options = &self.job.options;
        let are_stated = options.source_heights.or(options.from.as_ref().and_then(System::heights)).is_some();
        let first = self.batch.len();
        let mut members = self.members(placemark, if are_stated { UNSTATED_MODE } else { DEFAULT_MODE })?;
        Ok(if members.len() > 1 { Some(combine(members, first..self.batch.len())) } else { members.pop() })
    }
}

/// The members as one geometry, which is a collection only if they differ in kind.
fn combine(members: Vec<Geometry>, all: Run) -> Geometry {
    let mut points = 0;
    let mut lines = Vec::new();
    let mut polygons = Vec::new();
    for member in &members {
        match member {
            Geometry::Point(_) => points += 1,
            Geometry::Line(run) => lines.push(run.clone()),
            Geometry::Polygon(rings) => polygons.push(rings.clone()),
            _ => {}
        }
    }
    match members.len() {
        count if count == points => Geometry::MultiPoint(all),
        count if count == lines.len() => Geometry::MultiLine(lines),
        count if count == polygons.len() => Geometry::MultiPolygon(polygons),
        _ => Geometry::Collection(members),
    }
}

/// A placemark's values, each under a name of its own.
struct Values<'a> {
    list: Vec<(String, String, ValueKind)>,
    names: HashSet<String>,
    schemas: &'a Schemas,
}

impl Values<'_> {
    fn add(&mut self, name: &str, text: String, kind: ValueKind) {
        // Exports repeat the placemark's name and folder among its data.
        if self.list.iter().take(8).any(|(other, value, _)| other == name && *value == text) {
            return;
        }
        let mut unique = name.to_owned();
        if self.names.contains(name) {
            unique = format!("{name}_2");
        }
        while !self.names.insert(unique.clone()) {
            unique = format!("{unique}_{}", self.list.len() + 1);
        }
        self.list.push((unique, text, kind));
    }

    /// Adds a field's value, with the type that its schema gives it. With no schema named, any may.
    fn add_typed(&mut self, schema: &str, name: &str, text: String) {
        let of_schema = match self.schemas.get(schema.rsplit('#').next().unwrap_or_default()) {
            Some(fields) => fields.get(name),
            None => self
                .schemas
                .values()
                .filter_map(|fields| fields.get(name))
                .max_by_key(|kind| (*kind == "string", *kind)),
        };
        let is_number = serde_json::from_str::<serde_json::Number>(&text).is_ok() && text.trim() == text;
        let kind = match of_schema.map(String::as_str) {
            Some("int" | "uint" | "short" | "ushort" | "float" | "double") if is_number => NUMBER,
            Some("bool") if matches!(text.as_str(), "0" | "1" | "true" | "false") => BOOLEAN,
            Some(_) => TEXT,
            None => UNTYPED,
        };
        self.add(name, text, kind);
    }

    /// Adds each item of extended data, and the times of a track. `gaps` says which of a track's positions are missing.
    fn add_within(&mut self, element: &Element, gaps: &[bool]) {
        let track_gaps: Vec<bool> =
            element.children("coord").map(|vertex| vertex.text.trim().is_empty()).collect();
        let gaps = if element.tag == "Track" { &track_gaps } else { gaps };
        let joined = |tag: &str| {
            let items =
                element.children(tag).enumerate().filter(|(index, _)| gaps.get(*index) != Some(&true));
            items.map(|(_, item)| item.text.trim()).collect::<Vec<_>>().join(" ")
        };
        for field in element.children("SimpleData") {
            self.add_typed(&element.id, &field.name, field.all_text());
        }
        match element.tag.as_str() {
            "Data" => {
                self.add(
                    &element.name,
                    element.child("value").map(Element::all_text).unwrap_or_default(),
                    UNTYPED,
                );
            }
            "SimpleArrayData" => self.add(&element.name, joined("value"), TEXT),
            "TimeStamp" | "Track" => self.add("when", joined("when"), TEXT),
            "TimeSpan" => ["begin", "end"].into_iter().for_each(|tag| self.add(tag, joined(tag), TEXT)),
            "ExtendedData" => {
                // Elements of other namespaces may stand here as well.
                for other in element
                    .children
                    .iter()
                    .filter(|child| !matches!(child.tag.as_str(), "Data" | "SchemaData"))
                {
                    self.add(&other.tag, other.all_text().trim().to_owned(), UNTYPED);
                }
            }
            // A view has a time of its own, which is not the placemark's.
            "LookAt" | "Camera" => return,
            _ => {}
        }
        element.children.iter().for_each(|child| self.add_within(child, gaps));
    }
}

pub fn values(
    placemark: &Element,
    folder: String,
    altitude: Option<(f64, &str)>,
    schemas: &Schemas,
) -> Vec<(String, String, ValueKind)> {
    let mut values = Values { list: Vec::new(), names: HashSet::new(), schemas };
    for element in PLAIN_VALUES.iter().filter_map(|tag| placemark.child(tag)) {
        values.add(&element.tag.to_lowercase(), element.all_text().trim().to_owned(), TEXT);
    }
    if !folder.is_empty() {
        values.add("folder", folder, TEXT);
    }
    // Under a schema's own name, a placemark has that schema's fields as its children.
    if let Some(fields) = schemas.get(&placemark.tag) {
        for field in placemark.children.iter().filter(|child| fields.contains_key(&child.tag)) {
            values.add_typed(&placemark.tag, &field.tag, field.all_text());
        }
    }
    values.add_within(placemark, &[]);
    if let Some((metres, mode)) = altitude {
        values.add("altitude", metres.to_string(), NUMBER);
        values.add("altitude_mode", mode.to_owned(), TEXT);
    }
    values.list
}
