//! Points, their labels, and polylines.

use std::io::{self, Write};

use encoding_rs::WINDOWS_1252;
use stateplane::Unit;

use super::sections::{
    BOUNDARIES, DESCRIPTIONS, ELEVATIONS, FIRST_ENTITY, Groups, LINES, MODEL_SPACE, NAMES, POINTS,
    text_height,
};
use crate::engine::batch::Batch;
use crate::engine::geometry::{Bounds, Geometry, Run};
use crate::engine::job::Job;
use crate::text::style::Style;

const LONGEST_LABEL: usize = 250;

/// x, y and the elevation, which is NaN if there is none.
type Vertex = [f64; 3];

pub struct Entities {
    pub unit: Unit,
    pub bounds: Bounds,
    pub next_handle: u64,
    pub without_height: u64,
    pub cut_labels: u64,
    style: Style,
    groups: Groups,
}

/// Text that CAD shows as it is, and takes no part of as a control code.
fn literal(text: &str) -> String {
    let one_line = text.replace(|character: char| character.is_control(), " ").replace('^', "^ ");
    let escaped = ["\\U+", "\\u+", "\\M+"]
        .iter()
        .fold(one_line, |text, code| text.replace(code, &format!("\\U+005C{}", &code[1..])));
    let escaped =
        if escaped.contains("%%") || escaped.contains("%<") { escaped.replace('%', "%%%") } else { escaped };
    let in_code_page = |character: char| {
        let (_, _, is_unmappable) = WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4]));
        let as_codes = || {
            character
                .encode_utf16(&mut [0; 2])
                .iter()
                .map(|code| format!("\\U+{code:04X}"))
                .collect::<Vec<_>>()
                .concat()
        };
        if is_unmappable { as_codes() } else { character.to_string() }
    };
    if escaped.is_ascii() { escaped } else { escaped.chars().map(in_code_page).collect() }
}

impl Entities {
    pub fn new(unit: Unit, style: Style) -> Self {
        let (bounds, groups) = Default::default();
        Self { unit, bounds, next_handle: FIRST_ENTITY, without_height: 0, cut_labels: 0, style, groups }
    }

    pub fn drain_to(&mut self, output: &mut dyn Write) -> io::Result<()> {
        output.write_all(&WINDOWS_1252.encode(&self.groups.0).0).map(|()| self.groups.0.clear())
    }

    fn start(&mut self, kind: &str, layer: &str, owner: u64) -> &mut Groups {
        self.next_handle += 1;
        self.groups.object(kind, self.next_handle - 1, owner).add(100, "AcDbEntity").add(8, layer)
    }

    fn coordinates(&mut self, values: &[f64]) {
        for (code, value) in [10, 20, 30].into_iter().zip(values) {
            self.groups.add(code, self.style.text(if value.is_nan() { 0.0 } else { *value }));
        }
    }

    /// Writes text beside a vertex, this many lines above it.
    fn label(&mut self, layer: &str, text: &str, [x, y, z]: Vertex, line: f64) {
        let kept: String = text.chars().take(LONGEST_LABEL).collect();
        if kept.is_empty() {
            return;
        }
        self.cut_labels += u64::from(kept.len() < text.len());
        let height = text_height(self.unit);
        self.start("TEXT", layer, MODEL_SPACE).add(100, "AcDbText");
        self.coordinates(&[x + height, y + (1.4 * line - 0.5) * height, z]);
        self.groups.add(40, height).add(1, literal(&kept)).add(100, "AcDbText");
    }

    fn point(&mut self, vertex: Vertex, [name, description]: &[String; 2]) {
        self.start("POINT", POINTS, MODEL_SPACE).add(100, "AcDbPoint");
        self.coordinates(&vertex);
        self.label(NAMES, name, vertex, 1.0);
        if !vertex[2].is_nan() {
            let decimals = if self.unit == Unit::Metre { 3 } else { 2 };
            self.label(ELEVATIONS, &format!("{:.decimals$}", vertex[2]), vertex, 0.0);
        }
        self.label(DESCRIPTIONS, description, vertex, -1.0);
    }

    fn polyline(&mut self, mut vertices: Vec<Vertex>, is_ring: bool) {
        let Some(first) = vertices.first().copied() else { return };
        // A closed polyline does not repeat its first vertex.
        if is_ring && vertices.len() > 1 && vertices.last().is_some_and(|last| last[..2] == first[..2]) {
            vertices.pop();
        }
        let layer = if is_ring { BOUNDARIES } else { LINES };
        let closed = u8::from(is_ring);
        if vertices.iter().all(|vertex| vertex[2].is_nan()) {
            self.start("LWPOLYLINE", layer, MODEL_SPACE)
                .add(100, "AcDbPolyline")
                .add(90, vertices.len())
                .add(70, closed);
            return vertices.iter().for_each(|vertex| self.coordinates(&vertex[..2]));
        }
        let polyline = self.next_handle;
        self.start("POLYLINE", layer, MODEL_SPACE).add(100, "AcDb3dPolyline").add(66, 1);
        self.groups.add(10, 0).add(20, 0).add(30, 0).add(70, 8 + closed);
        for vertex in vertices {
            self.start("VERTEX", layer, polyline).add(100, "AcDbVertex").add(100, "AcDb3dPolylineVertex");
            self.coordinates(&vertex);
            self.groups.add(70, 32);
        }
        self.start("SEQEND", layer, polyline);
    }

    fn shape(&mut self, shape: &Geometry, vertex: &dyn Fn(usize) -> Vertex, labels: &[String; 2]) {
        let vertices = |run: &Run| run.clone().map(vertex).collect();
        match shape {
            Geometry::Point(run) | Geometry::MultiPoint(run) => {
                run.clone().for_each(|point| self.point(vertex(point), labels));
            }
            Geometry::Line(run) => self.polyline(vertices(run), false),
            Geometry::MultiLine(runs) => runs.iter().for_each(|run| self.polyline(vertices(run), false)),
            Geometry::Polygon(rings) => rings.iter().for_each(|ring| self.polyline(vertices(ring), true)),
            Geometry::MultiPolygon(polygons) => {
                polygons.iter().flatten().for_each(|ring| self.polyline(vertices(ring), true));
            }
            Geometry::Collection(shapes) => shapes.iter().for_each(|shape| self.shape(shape, vertex, labels)),
        }
    }

    /// Adds a record, given its shape, all of its points, and its name and description.
    pub fn add(&mut self, job: &Job, batch: &Batch, (shape, points): (&Geometry, Run), labels: &[String; 2]) {
        let vertex = |point: usize| {
            let [x, y] = job.x_y(batch, point);
            [x, y, batch.height(point)]
        };
        if points.is_empty() {
            return;
        }
        let mut extent = Bounds::default();
        for [x, y, z] in points.clone().map(vertex) {
            extent.add([x, y], z);
            self.without_height += u64::from(z.is_nan());
        }
        self.bounds.include(extent);
        self.shape(shape, &vertex, labels);
        let place = match shape {
            Geometry::Point(_) | Geometry::MultiPoint(_) => return,
            Geometry::Polygon(_) => [0, 1, 2].map(|axis| extent.0[axis][0].midpoint(extent.0[axis][1])),
            _ => vertex(points.start + points.len() / 2),
        };
        self.label(NAMES, &labels[0], place, 1.0);
        self.label(DESCRIPTIONS, &labels[1], place, 0.0);
    }
}
