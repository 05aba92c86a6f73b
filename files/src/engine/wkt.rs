//! Shapes as well-known text, which a table holds in one cell.

use super::batch::Batch;
use super::geometry::{Geometry, Run};
use super::job::Job;
use crate::diagnostics::message::quoted;
use crate::text::number;

const MAX_DEPTH: usize = 32;
const TYPES: [&str; 7] =
    ["GEOMETRYCOLLECTION", "MULTIPOLYGON", "MULTILINESTRING", "MULTIPOINT", "POLYGON", "LINESTRING", "POINT"];

/// The EPSG code of `PostGIS`'s `SRID=2272;`, and what follows it.
pub fn split_code(text: &str) -> (Option<&str>, &str) {
    let code = text
        .get(..5)
        .filter(|start| start.eq_ignore_ascii_case("SRID="))
        .and_then(|_| text[5..].split_once(';'));
    code.map_or((None, text), |(code, rest)| (Some(code), rest))
}

/// Whether a cell starts as a shape does.
pub fn is_shape(text: &str) -> bool {
    let mut cursor =
        Cursor { rest: split_code(text).1, third_is_measure: false, each: &mut |_| {}, count: 0 };
    cursor.head().is_some() && (cursor.eat("(") || cursor.eat("EMPTY"))
}

struct Cursor<'a> {
    rest: &'a str,
    third_is_measure: bool,
    /// Takes x, y, the height and the measure.
    each: &'a mut dyn FnMut([f64; 4]),
    count: usize,
}

/// Reads a shape whose first point will have the index `first`.
pub fn read(text: &str, first: usize, each: &mut dyn FnMut([f64; 4])) -> Result<Geometry, String> {
    let mut cursor = Cursor { rest: split_code(text).1, third_is_measure: false, each, count: first };
    let shape = cursor.shape(0);
    let is_all_read = cursor.rest.trim().is_empty();
    let shape = if is_all_read { shape } else { None };
    shape.ok_or_else(|| {
        let place = if is_all_read {
            "ends too soon".to_owned()
        } else {
            format!("goes wrong at {}", quoted(cursor.rest))
        };
        format!("the WKT {place}; write points, lines or polygons without curves, such as POINT (1 2)")
    })
}

impl Cursor<'_> {
    fn eat(&mut self, word: &str) -> bool {
        let split = self.rest.trim_start().split_at_checked(word.len());
        split.filter(|(head, _)| head.eq_ignore_ascii_case(word)).map(|(_, rest)| self.rest = rest).is_some()
    }

    fn head(&mut self) -> Option<&'static str> {
        let name = TYPES.into_iter().find(|name| self.eat(name))?;
        let has_height = self.eat("Z");
        self.third_is_measure = self.eat("M") && !has_height;
        Some(name)
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        if self.eat("EMPTY") {
            return Some(items);
        }
        self.eat("(").then_some(())?;
        loop {
            items.push(item(self)?);
            if !self.eat(",") {
                return self.eat(")").then_some(items);
            }
        }
    }

    fn vertex(&mut self) -> Option<()> {
        let (text, rest) = self.rest.split_at(self.rest.find([',', ')']).unwrap_or(self.rest.len()));
        let mut values = [f64::NAN; 4];
        for (index, word) in text.split_ascii_whitespace().enumerate() {
            let place = if index == 2 && self.third_is_measure { 3 } else { index };
            let is_missing = index >= 2 && word.eq_ignore_ascii_case("nan");
            *values.get_mut(place)? = if is_missing { f64::NAN } else { number::plain(word.as_bytes())? };
        }
        (!values[1].is_nan()).then(|| (self.each)(values))?;
        (self.rest, self.count) = (rest, self.count + 1);
        Some(())
    }

    fn run_of(&mut self, item: impl FnMut(&mut Self) -> Option<()>) -> Option<Run> {
        let start = self.count;
        self.list(item).map(|_| start..self.count)
    }

    fn run(&mut self) -> Option<Run> {
        self.run_of(Self::vertex)
    }

    fn shape(&mut self, depth: usize) -> Option<Geometry> {
        // A multipoint's members come with and without their own brackets.
        let member = |cursor: &mut Self| {
            if cursor.eat("(") { cursor.vertex().filter(|()| cursor.eat(")")) } else { cursor.vertex() }
        };
        Some(match self.head()? {
            "POINT" => Geometry::Point(self.run().filter(|run| run.len() < 2)?),
            "MULTIPOINT" => Geometry::MultiPoint(self.run_of(member)?),
            "LINESTRING" => Geometry::Line(self.run()?),
            "MULTILINESTRING" => Geometry::MultiLine(self.list(Self::run)?),
            "POLYGON" => Geometry::Polygon(self.list(Self::run)?),
            "MULTIPOLYGON" => Geometry::MultiPolygon(self.list(|cursor| cursor.list(Self::run))?),
            _ if depth < MAX_DEPTH => Geometry::Collection(self.list(|cursor| cursor.shape(depth + 1))?),
            _ => return None,
        })
    }
}

fn list<T>(out: &mut Vec<u8>, items: impl IntoIterator<Item = T>, mut each: impl FnMut(&mut Vec<u8>, T)) {
    let start = out.len();
    for item in items {
        out.extend_from_slice(if out.len() == start { b"(" } else { b", " });
        each(out, item);
    }
    out.extend_from_slice(if out.len() == start { b"EMPTY" } else { b")" });
}

/// Writes a record's shape: converted, or else as it was read.
pub fn write(out: &mut Vec<u8>, job: &Job, batch: &Batch, record: usize, is_converted: bool) {
    let Some((shape, has_heights)) = batch.geometry(record) else { return };
    let has_measures = batch.records[record].points.range().any(|point| !batch.measure(point).is_nan());
    let style = job.vertex_style();
    let vertex = |out: &mut Vec<u8>, point: usize| {
        let height = if is_converted { batch.height(point) } else { batch.source_height(point) };
        if is_converted {
            let [x, y] = job.x_y(batch, point);
            style.write(out, x, b'.');
            out.push(b' ');
            style.write(out, y, b'.');
        } else {
            let first = usize::from(job.from_degrees);
            out.extend(format!("{} {}", batch.points[first][point], batch.points[1 - first][point]).bytes());
        }
        // A missing height or measure is NaN, since 0 would pass for a value.
        let further = [
            has_heights.then(|| {
                if is_converted && !height.is_nan() { job.height_text(height) } else { height.to_string() }
            }),
            has_measures.then(|| batch.measure(point).to_string()),
        ];
        further.into_iter().flatten().for_each(|text| out.extend(format!(" {text}").bytes()));
    };
    let tag = [" ", " Z ", " M ", " ZM "][usize::from(has_heights) + 2 * usize::from(has_measures)];
    write_shape(out, &shape, tag, &vertex);
}

/// A record's shape as WKT.
pub fn text(job: &Job, batch: &Batch, record: usize, is_converted: bool) -> String {
    let mut text = Vec::new();
    write(&mut text, job, batch, record, is_converted);
    String::from_utf8_lossy(&text).into_owned()
}

fn write_shape(out: &mut Vec<u8>, shape: &Geometry, tag: &str, vertex: &dyn Fn(&mut Vec<u8>, usize)) {
    out.extend(shape.name().to_ascii_uppercase().bytes().chain(tag.bytes()));
    let run = |out: &mut Vec<u8>, run: &Run| list(out, run.clone(), vertex);
    match shape {
        Geometry::Point(points) | Geometry::Line(points) => run(out, points),
        Geometry::MultiPoint(points) => list(out, points.clone(), |out, point| list(out, [point], vertex)),
        Geometry::MultiLine(runs) | Geometry::Polygon(runs) => list(out, runs, run),
        Geometry::MultiPolygon(polygons) => list(out, polygons, |out, rings| list(out, rings, run)),
        Geometry::Collection(shapes) => list(out, shapes, |out, shape| write_shape(out, shape, tag, vertex)),
    }
}
