//! Writing features: from their own templates, or from another format's shapes and values.

use std::io::Write;
use std::sync::Arc;

use super::crs;
use super::state::{Bbox, Role, Slot, Templates};
use super::syntax::{members, unquoted};
use crate::diagnostics::message::Outcome;
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind};
use crate::engine::geometry::{Bounds, Geometry, Run};
use crate::engine::job::{Field, Job, make_names_unique};
use crate::engine::stages::{Parser, Target, Value, Writer};
use crate::engine::wkt;
use crate::io::output::Output;

fn write_string(out: &mut Vec<u8>, text: &str) {
    // Writing to memory cannot fail.
    let _ = serde_json::to_writer(out, text);
}

fn bounds(job: &Job, batch: &Batch, points: Run) -> Bounds {
    let mut bounds = Bounds::default();
    points.for_each(|point| bounds.add(job.x_y(batch, point), batch.height(point)));
    bounds
}

/// The value of a `bbox`, with heights if the old one had them.
fn bbox(job: &Job, bounds: Bounds, had_heights: bool) -> String {
    let [mut x, y, heights, eastward] = bounds.0;
    // Across 180° a box starts at its greater longitude.
    if job.to_degrees && x[1] - x[0] > 180.0 && eastward[1] - eastward[0] < 180.0 {
        x = [eastward[0], eastward[1] - 360.0];
    }
    let corner = |side: usize| {
        let height = (had_heights && bounds.has(2)).then(|| format!(",{}", job.height_text(heights[side])));
        format!(
            "{},{}{}",
            job.vertex_style().text(x[side]),
            job.vertex_style().text(y[side]),
            height.unwrap_or_default()
        )
    };
    format!("[{},{}]", corner(0), corner(1))
}

#[inline]
fn write_position(out: &mut Vec<u8>, job: &Job, batch: &Batch, point: usize) {
    let [x, y] = job.x_y(batch, point);
    let style = job.vertex_style();
    style.write(out, x, b'.');
    out.push(b',');
    style.write(out, y, b'.');
}

/// GeoJSON from GeoJSON. All but the positions and the boxes is copied as it was written.
pub fn from_geojson(job: &Arc<Job>, reporter: &mut Reporter<'_>) -> Outcome<Target<'static>> {
    crs::check_target(job, reporter)?;
    let writer = Box::new(Collections { job: Arc::clone(job), bounds: Bounds::default() });
    let crs = crs::member(job);
    let job = Arc::clone(job);
    let render = move |batch: &mut Batch| {
        batch.with_state(|batch, templates| render(&job, crs.as_deref(), batch, templates));
    };
    Ok(Target { renderer: Some(Box::new(render)), writer })
}

fn render(job: &Job, crs: Option<&str>, batch: &mut Batch, templates: &Templates) {
    let mut out = std::mem::take(&mut batch.out);
    let mut all = Bounds::default();
    for (index, (record, role)) in batch.records.iter().zip(&templates.roles).enumerate() {
        let text = &batch.text[record.text.range()];
        out.extend_from_slice(match role {
            Role::Opening | Role::Closing(_) => text,
            Role::Member { is_first: true } => b"\n",
            Role::Member { is_first: false } => b",\n",
            Role::Alone { has_separator: true } => b"\x1e",
            Role::Alone { has_separator: false } => b"",
        });
        match record.kind {
            Kind::Filler => continue,
            Kind::Converted => fill_template(&mut out, job, batch, templates, index),
            _ => write_unconverted(&mut out, text),
        }
        if matches!(role, Role::Alone { .. }) {
            if let Some(crs) = crs {
                out.pop();
                let _ = write!(out, ",{crs}}}");
            }
            out.push(b'\n');
        } else if record.kind == Kind::Converted {
            all.include(bounds(job, batch, record.points.range()));
        }
    }
    (batch.out, batch.bounds) = (out, all);
}

fn fill_template(out: &mut Vec<u8>, job: &Job, batch: &Batch, templates: &Templates, record: usize) {
    let template = &templates.records[record];
    let mut copied = template.text.start;
    let mut next_point = batch.records[record].points.start as usize;
    for &(offset, slot) in &templates.slots[template.slots.clone()] {
        match &templates.text[copied..offset as usize] {
            // What stands between most positions is copied without a call.
            b"],[" => out.extend_from_slice(b"],["),
            between => out.extend_from_slice(between),
        }
        copied = offset as usize;
        match slot {
            Slot::Position => {
                write_position(out, job, batch, next_point);
                next_point += 1;
            }
            Slot::Height => job.height_field().write(out, batch, next_point - 1, b'.'),
            Slot::Bbox { kind, points: [first, end] } => {
                let bounds = bounds(job, batch, first as usize..end as usize);
                out.extend(bbox(job, bounds, kind == Bbox::WithHeights).bytes());
            }
        }
    }
    out.extend_from_slice(&templates.text[copied..template.text.end]);
}

/// Writes a feature that failed. Its geometry is kept, but where no map will draw it as if it were converted.
fn write_unconverted(out: &mut Vec<u8>, json: &[u8]) {
    let has = |name: &str| members(json).any(|[key, _]| unquoted(key) == name);
    if !has("geometry") {
        let is_geometry = has("coordinates") || has("geometries");
        let [before, after] = if is_geometry {
            ["{\"type\":\"Feature\",\"properties\":null,\"geometry\":null,\"unconverted_geometry\":", "}"]
        } else {
            ["", ""]
        };
        return [before.as_bytes(), json, after.as_bytes()]
            .iter()
            .for_each(|part| out.extend_from_slice(part));
    }
    let mut before = b'{';
    for [key, value] in members(json) {
        let key = match &*unquoted(key) {
            "bbox" | "crs" => continue,
            "geometry" => b"\"geometry\":null,\"unconverted_geometry\"",
            _ => key,
        };
        for part in [&[std::mem::replace(&mut before, b',')], key, b":", value] {
            out.extend_from_slice(part);
        }
    }
    out.push(b'}');
}

/// Ends each collection. Its box is known only then, so it moves to the end.
struct Collections {
    job: Arc<Job>,
    bounds: Bounds,
}

impl Writer for Collections {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        output.write_all(&batch.out)?;
        self.bounds.include(batch.bounds);
        if let Some(Role::Closing(kind)) =
            batch.state::<Templates>().and_then(|templates| templates.roles.last())
        {
            let bounds = std::mem::take(&mut self.bounds);
            if *kind != Bbox::None && bounds.has(1) {
                write!(output, ",\"bbox\":{}", bbox(&self.job, bounds, *kind == Bbox::WithHeights))?;
            }
            output.write_all(b"}\n")?;
        }
        Ok(())
    }
}

/// GeoJSON from another format. `names` are those of its values, if they are known.
pub fn target(
    job: &Arc<Job>,
    parser: &Arc<dyn Parser>,
    names: Option<&[String]>,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'static>> {
    crs::check_target(job, reporter)?;
    let mut fields = job.fields[2..].to_vec();
    make_names_unique(&mut fields, names.unwrap_or_default());
    let crs = crs::member(job).map(|member| member + ",").unwrap_or_default();
    let job = Arc::clone(job);
    let parser = Arc::clone(parser);
    let render = move |batch: &mut Batch| {
        let mut out = std::mem::take(&mut batch.out);
        for index in (0..batch.records.len()).filter(|index| batch.records[*index].kind.is_row()) {
            write_feature(&mut out, &job, batch, index, (&*parser, &fields));
        }
        batch.out = out;
    };
    let opening = Some(format!("{{\"type\":\"FeatureCollection\",{crs}\"features\":["));
    Ok(Target { renderer: Some(Box::new(render)), writer: Box::new(Collection { opening, is_empty: true }) })
}

struct Collection {
    opening: Option<String>,
    is_empty: bool,
}

impl Writer for Collection {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        output.write_all(self.opening.take().unwrap_or_default().as_bytes())?;
        let is_first = !batch.out.is_empty() && std::mem::take(&mut self.is_empty);
        Ok(output.write_all(&batch.out[usize::from(is_first)..])?)
    }

    fn finish(&mut self, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        Ok(output.write_all(b"\n]}\n")?)
    }
}

/// Starts with the comma that separates it from the feature before. Cells stay strings, so that `007` does too.
fn write_feature(
    out: &mut Vec<u8>,
    job: &Job,
    batch: &Batch,
    index: usize,
    (parser, fields): (&dyn Parser, &[Field]),
) {
    let record = &batch.records[index];
    let is_converted = record.kind == Kind::Converted;
    out.extend_from_slice(b",\n{\"type\":\"Feature\",\"geometry\":");
    match batch.geometry(index).filter(|_| is_converted) {
        Some((shape, has_heights)) => {
            Shapes { job, batch, has_heights }.write(out, &shape);
        }
        None => out.extend_from_slice(b"null"),
    }
    out.extend_from_slice(b",\"properties\":{");
    let mut property = |name: &str, value: Value<'_>| {
        write_string(out, name);
        out.push(b':');
        match value {
            Value::Null => out.extend_from_slice(b"null"),
            Value::Number(_) | Value::Boolean(_) | Value::Json(_) => {
                out.extend_from_slice(value.text().as_bytes());
            }
            _ => write_string(out, value.text()),
        }
        out.push(b',');
    };
    parser.values(batch, record, &mut property);
    for field in fields {
        let text = (is_converted && record.points.range().len() == 1)
            .then(|| field.text(batch, record.points.start as usize));
        property(&field.name, text.as_deref().map_or(Value::Null, Value::Number));
    }
    if !is_converted && batch.shape(index).is_some() {
        property("unconverted_wkt", Value::Text(&wkt::text(job, batch, index, false)));
    }
    out.pop_if(|last| *last == b',');
    out.extend_from_slice(b"}}");
}

fn list<T>(out: &mut Vec<u8>, items: impl IntoIterator<Item = T>, mut each: impl FnMut(&mut Vec<u8>, T)) {
    out.push(b'[');
    for (place, item) in items.into_iter().enumerate() {
        out.extend((place > 0).then_some(b','));
        each(out, item);
    }
    out.push(b']');
}

struct Shapes<'a> {
    job: &'a Job,
    batch: &'a Batch,
    has_heights: bool,
}

impl Shapes<'_> {
    fn position(&self, out: &mut Vec<u8>, point: usize) {
        out.push(b'[');
        write_position(out, self.job, self.batch, point);
        if self.has_heights && !self.batch.height(point).is_nan() {
            let _ = write!(out, ",{}", self.job.height_text(self.batch.height(point)));
        }
        out.push(b']');
    }

    /// An outer ring runs anticlockwise, and a hole the other way.
    fn polygon(&self, out: &mut Vec<u8>, rings: &[Run]) {
        list(out, rings.iter().enumerate(), |out, (place, ring)| {
            list(out, self.job.ring(self.batch, ring, place == 0), |out, point| self.position(out, point));
        });
    }

    fn write(&self, out: &mut Vec<u8>, shape: &Geometry) {
        let content = if matches!(shape, Geometry::Collection(_)) { "geometries" } else { "coordinates" };
        let _ = write!(out, "{{\"type\":\"{}\",\"{content}\":", shape.name());
        let run =
            |out: &mut Vec<u8>, run: &Run| list(out, run.clone(), |out, point| self.position(out, point));
        match shape {
            Geometry::Point(points) if !points.is_empty() => self.position(out, points.start),
            Geometry::Point(points) | Geometry::MultiPoint(points) | Geometry::Line(points) => {
                run(out, points);
            }
            Geometry::MultiLine(runs) => list(out, runs, run),
            Geometry::Polygon(rings) => self.polygon(out, rings),
            Geometry::MultiPolygon(polygons) => list(out, polygons, |out, rings| self.polygon(out, rings)),
            Geometry::Collection(shapes) => list(out, shapes, |out, shape| self.write(out, shape)),
        }
        out.push(b'}');
    }
}
