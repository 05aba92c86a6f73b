//! Writing placemarks.

use std::io::Write;
use std::sync::Arc;

use stateplane::{Datum, HeightReference, HeightSystem, Unit};

use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option_value, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::geometry::{Geometry, Run};
use crate::engine::job::Job;
use crate::engine::stages::{Parser, Target, Writer};
use crate::engine::{labels, wkt};
use crate::io::archive;
use crate::io::output::{Buffered, Output};
use crate::options::Format;

use crate::text::style::escaped;

const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n\
                       <Style id=\"s\"><LineStyle><width>2</width></LineStyle><PolyStyle><color>40ffffff</color></PolyStyle></Style>\n";

/// What KML's absolute altitudes are measured from.
const ABSOLUTE: HeightSystem = HeightSystem::new(HeightReference::Egm96, Unit::Metre);

pub fn create(job: &Arc<Job>, parser: &Arc<dyn Parser>) -> Outcome<Target<'static>> {
    if !job.to_degrees || job.to().datum() != Datum::Nad83 {
        return RefusalKind::Format.refuse(wording![
            format!("KML is always in degrees on WGS 84, not in {}; give ", job.to()),
            option_value("to", "wgs84")
        ]);
    }
    let is_absolute = job.from().heights().is_some() && job.output_system().heights() == Some(ABSOLUTE);
    let zipped = (job.format == Format::Kmz).then(Buffered::new).transpose()?;
    let writer = Box::new(Document { is_open: false, zipped, is_absolute, has_heights: false });
    let job = Arc::clone(job);
    let parser = Arc::clone(parser);
    let render = move |batch: &mut Batch| {
        let mut out = std::mem::take(&mut batch.out);
        for index in (0..batch.records.len()).filter(|index| batch.records[*index].kind.is_row()) {
            placemark(&mut out, &job, batch, index, &*parser, is_absolute);
        }
        batch.out = out;
    };
    Ok(Target { renderer: Some(Box::new(render)), writer })
}

struct Document {
    is_open: bool,
    /// The document, while it waits to go into a KMZ.
    zipped: Option<Buffered>,
    is_absolute: bool,
    has_heights: bool,
}

impl Writer for Document {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        self.has_heights |= !batch.heights.is_empty();
        let output: &mut dyn Write = if let Some(zipped) = &mut self.zipped { zipped } else { output };
        output.write_all(if std::mem::replace(&mut self.is_open, true) { "" } else { OPENING }.as_bytes())?;
        Ok(output.write_all(&batch.out)?)
    }

    fn finish(&mut self, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        const CLOSING: &[u8] = b"</Document></kml>\n";
        if self.has_heights && !self.is_absolute {
            reporter.notice(wording![
                "the heights are written, but clamped to the ground, since KML's elevations are metres above EGM96; \
                 to use them, state the input's heights and give ",
                option_value("to", "wgs84+egm96:m")
            ]);
        }
        let Some(document) = &mut self.zipped else { return Ok(output.write_all(CLOSING)?) };
        document.write_all(CLOSING)?;
        archive::write(output, |archive| {
            Ok(archive::start(archive, "doc.kml").and_then(|()| document.copy_to(archive))?)
        })
    }
}

fn placemark(
    out: &mut Vec<u8>,
    job: &Job,
    batch: &Batch,
    index: usize,
    parser: &dyn Parser,
    is_absolute: bool,
) {
    let record = &batch.records[index];
    let mut values = Vec::new();
    parser.values(batch, record, &mut |name, value| values.push((name.to_owned(), value.text().to_owned())));
    let name = labels::name(&values).map(|at| escaped(&values[at].1)).unwrap_or_default();
    let is_converted = record.kind == Kind::Converted;
    if let (true, 1) = (is_converted, record.points.range().len()) {
        values.extend(
            job.fields[2..]
                .iter()
                .map(|field| (field.name.clone(), field.text(batch, record.points.start as usize))),
        );
    } else if !is_converted && batch.shape(index).is_some() {
        values.push(("unconverted_wkt".to_owned(), wkt::text(job, batch, index, false)));
    }
    let _ = write!(out, "<Placemark><name>{name}</name><styleUrl>#s</styleUrl><ExtendedData>");
    for (name, value) in values {
        let _ = write!(out, "<Data name=\"{}\"><value>{}</value></Data>", escaped(&name), escaped(&value));
    }
    out.extend_from_slice(b"</ExtendedData>");
    if is_converted && let Some((shape, has_heights)) = batch.geometry(index) {
        // A vertex without a height would be drawn at sea level.
        let is_absolute = is_absolute && record.points.range().all(|point| !batch.height(point).is_nan());
        Shapes { out, job, batch, has_heights, is_absolute }.shape(&shape);
    }
    out.extend_from_slice(b"</Placemark>\n");
}

struct Shapes<'a> {
    out: &'a mut Vec<u8>,
    job: &'a Job,
    batch: &'a Batch,
    has_heights: bool,
    is_absolute: bool,
}

impl Shapes<'_> {
    fn altitude_mode(&mut self) {
        if self.is_absolute {
            self.out.extend_from_slice(b"<altitudeMode>absolute</altitudeMode>");
        }
    }

    fn element(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        let _ = write!(self.out, "<{name}>");
        content(self);
        let _ = write!(self.out, "</{name}>");
    }

    fn coordinates(&mut self, points: impl Iterator<Item = usize>) {
        self.element("coordinates", |kml| {
            for (place, point) in points.enumerate() {
                kml.out.extend((place > 0).then_some(b' '));
                for (axis, value) in kml.job.x_y(kml.batch, point).into_iter().enumerate() {
                    kml.out.extend((axis > 0).then_some(b','));
                    kml.job.vertex_style().write(kml.out, value, b'.');
                }
                if kml.has_heights && !kml.batch.height(point).is_nan() {
                    let _ = write!(kml.out, ",{}", kml.job.height_text(kml.batch.height(point)));
                }
            }
        });
    }

    /// An outer ring runs anticlockwise, and a hole the other way.
    fn polygon(&mut self, rings: &[Run]) {
        self.element("Polygon", |kml| {
            kml.altitude_mode();
            for (place, ring) in rings.iter().enumerate() {
                let points = kml.job.ring(kml.batch, ring, place == 0).into_iter();
                let side = if place == 0 { "outerBoundaryIs" } else { "innerBoundaryIs" };
                kml.element(side, |kml| kml.element("LinearRing", |kml| kml.coordinates(points)));
            }
        });
    }

    fn shape(&mut self, shape: &Geometry) {
        match shape {
            Geometry::Point(run) | Geometry::Line(run) if run.is_empty() => {}
            Geometry::Polygon(rings) if rings.is_empty() => {}
            Geometry::Point(run) | Geometry::Line(run) => self.element(shape.name(), |kml| {
                kml.altitude_mode();
                kml.coordinates(run.clone());
            }),
            Geometry::Polygon(rings) => self.polygon(rings),
            _ => self
                .element("MultiGeometry", |kml| shape.members().iter().for_each(|member| kml.shape(member))),
        }
    }
}
