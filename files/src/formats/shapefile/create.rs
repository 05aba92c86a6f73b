//! A shapefile from another format. Its one type and its fields are known only once every row has been seen.

use std::io::Write;

use super::parts::{MAX_PART, Parts};
use super::shape::{
    LINE, MULTIPOINT, NO_MEASURE, POINT, POLYGON, WITH_HEIGHTS, WITH_MEASURES, corners, float, integer,
};
use super::write::Shapes;
use crate::diagnostics::message::{Outcome, RefusalKind, counted, quoted};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind};
use crate::engine::geometry::{Bounds, Geometry, Run};
use crate::engine::job::Job;
use crate::engine::spool::{Column, Spool, TableWriter};
use crate::engine::stages::Value;
use crate::io::output::{Buffered, Output};

const MAX_FIELDS: usize = 255;
const MAX_TEXT: usize = 254;

pub struct NewShapefile {
    parts: Parts,
    /// The type so far, without heights or measures.
    family: i32,
    has_heights: bool,
    has_measures: bool,
    vertices_without_height: u64,
}

/// A field of the `.dbf`.
struct Field {
    name: String,
    /// dBase's letter for its type.
    kind: u8,
    width: usize,
    decimals: usize,
}

impl NewShapefile {
    pub fn new(job: &Job, name: Option<&str>) -> Self {
        Self {
            parts: Parts::new(job, name),
            family: 0,
            has_heights: false,
            has_measures: false,
            vertices_without_height: 0,
        }
    }

    /// Adds the points of each of a shape's parts. An outer ring runs clockwise, and a hole the other way.
    fn flatten(
        &mut self,
        job: &Job,
        batch: &Batch,
        shape: &Geometry,
        parts: &mut Vec<Vec<usize>>,
    ) -> Outcome {
        let polygon = |rings: &Vec<Run>| {
            rings.iter().enumerate().map(|(place, ring)| job.ring(batch, ring, place > 0)).collect::<Vec<_>>()
        };
        let (family, mut new_parts) = match shape {
            Geometry::Point(run) => {
                (if parts.is_empty() { POINT } else { MULTIPOINT }, vec![run.clone().collect()])
            }
            Geometry::MultiPoint(run) => (MULTIPOINT, vec![run.clone().collect()]),
            Geometry::Line(run) => (LINE, vec![run.clone().collect()]),
            Geometry::MultiLine(runs) => (LINE, runs.iter().map(|run| run.clone().collect()).collect()),
            Geometry::Polygon(rings) => (POLYGON, polygon(rings)),
            Geometry::MultiPolygon(polygons) => (POLYGON, polygons.iter().flat_map(polygon).collect()),
            Geometry::Collection(shapes) => {
                return shapes.iter().try_for_each(|shape| self.flatten(job, batch, shape, parts));
            }
        };
        new_parts.retain(|part| !part.is_empty());
        self.family = match (self.family, family) {
            _ if new_parts.is_empty() => self.family,
            (POINT, MULTIPOINT) | (MULTIPOINT, POINT) => MULTIPOINT,
            (old, new) if old == 0 || old == new => new,
            (old, new) => {
                let [old, new] = [old, new].map(|family| {
                    if family == LINE {
                        "lines"
                    } else if family == POLYGON {
                        "polygons"
                    } else {
                        "points"
                    }
                });
                return RefusalKind::Format.refuse(format!("a shapefile holds one kind of shape, and the input has {old} and {new}; write GeoJSON or KML"));
            }
        };
        parts.extend(new_parts);
        Ok(())
    }

    fn kind(&self) -> i32 {
        let extra =
            if self.has_heights { WITH_HEIGHTS } else { WITH_MEASURES * i32::from(self.has_measures) };
        self.family.max(POINT) + extra
    }

    /// A shape's bytes from what was kept of it, which adds to the file's box and its range of measures.
    fn shape(&self, kept: &[u8], all: &mut [Bounds; 2]) -> Vec<u8> {
        let Some(parts) = integer(kept, 0).filter(|parts| *parts > 0) else { return vec![0; 4] };
        let (starts, points) = kept[4..].split_at(4 * parts as usize);
        let points = || points.chunks_exact(32).map(|point| [0, 8, 16, 24].map(|at| float(point, at)));
        let mut out = self.kind().to_le_bytes().to_vec();
        let [mut bounds, mut measures] = [Bounds::default(); 2];
        for [x, y, height, measure] in points() {
            bounds.add([x, y], if self.has_heights && height.is_nan() { 0.0 } else { height });
            measures.add([0.0; 2], measure);
        }
        let put = |out: &mut Vec<u8>, values: &[f64]| {
            out.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        };
        if self.family != POINT {
            put(&mut out, &corners(bounds)[..4]);
            out.extend((self.family != MULTIPOINT).then_some(parts.to_le_bytes()).into_iter().flatten());
            out.extend((points().len() as i32).to_le_bytes());
            out.extend(starts.iter().filter(|_| self.family != MULTIPOINT));
        }
        points().for_each(|point| put(&mut out, &point[..2]));
        // A point with a height always has a place for a measure.
        let has_measures = self.has_measures || self.has_heights && self.family == POINT;
        for (is_there, axis, range, missing) in
            [(self.has_heights, 2, bounds, 0.0), (has_measures, 3, measures, 10.0 * NO_MEASURE)]
        {
            if is_there {
                put(&mut out, &corners(range)[if self.family == POINT { 6 } else { 4 }..]);
                points().for_each(|point| {
                    put(&mut out, &[if point[axis].is_nan() { missing } else { point[axis] }]);
                });
            }
        }
        all[0].include(bounds);
        all[1].include(measures);
        out
    }
}

fn cut(text: &str, bytes: usize) -> &str {
    &text[..(0..=bytes.min(text.len())).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0)]
}

fn fields(columns: &[Column], reporter: &mut Reporter<'_>) -> Vec<Field> {
    let mut fields = Vec::<Field>::new();
    let mut renamed = Vec::new();
    for column in columns {
        let numbered =
            (1..).map(|number| format!("{}_{number}", cut(&column.name, 9 - format!("{number}").len())));
        let is_free = |name: &String| {
            !name.is_empty() && fields.iter().all(|field| !field.name.eq_ignore_ascii_case(name))
        };
        let name =
            [cut(&column.name, 10).to_owned()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        renamed
            .extend((name != column.name).then(|| format!("{} is {}", quoted(&column.name), quoted(&name))));
        let [whole, decimals] = column.digits;
        let width = whole + decimals + usize::from(decimals > 0);
        let (kind, width, decimals) = match column {
            _ if column.is_all(Value::Number("")) && width <= 40 => (b'N', width, decimals),
            _ if column.is_all(Value::Boolean(true)) => (b'L', 1, 0),
            _ if column.is_all(Value::Date("")) && column.width == 10 => (b'D', 8, 0),
            _ => (b'C', column.width.clamp(1, MAX_TEXT), 0),
        };
        fields.push(Field { name, kind, width, decimals });
    }
    if !renamed.is_empty() {
        reporter.notice(format!("a shapefile's names have ten characters, so {}", renamed.join(", ")));
    }
    fields
}

fn header(fields: &[Field], rows: u64) -> Vec<u8> {
    let mut header = vec![3, 100, 1, 1];
    header.extend((rows as u32).to_le_bytes());
    header.extend(
        [33 + 32 * fields.len(), 1 + fields.iter().map(|field| field.width).sum::<usize>()]
            .map(|length| (length as u16).to_le_bytes())
            .as_flattened(),
    );
    header.resize(32, 0);
    for Field { name, kind, width, decimals } in fields {
        let mut descriptor = [0; 32];
        descriptor[..name.len()].copy_from_slice(name.as_bytes());
        (descriptor[11], descriptor[16], descriptor[17]) = (*kind, *width as u8, *decimals as u8);
        header.extend(descriptor);
    }
    header.push(b'\r');
    header
}

impl TableWriter for NewShapefile {
    fn has_shapes(&self) -> bool {
        true
    }

    fn takes_exponents(&self) -> bool {
        false
    }

    /// Keeps the number of parts, where each starts, and each point's x, y, height and measure.
    fn keep(&mut self, job: &Job, batch: &Batch, record: usize, out: &mut Vec<u8>) -> Outcome {
        let mut parts = Vec::new();
        let mut start = 0;
        if !(batch.records[record].kind == Kind::Converted) {
            return Ok(());
        }
        let Some((shape, has_heights)) = batch.geometry(record) else {
            return Ok(());
        };
        self.flatten(job, batch, &shape, &mut parts)?;
        out.extend((parts.len() as i32).to_le_bytes());
        for part in &parts {
            out.extend(i32::to_le_bytes(start));
            start += part.len() as i32;
        }
        for point in parts.into_iter().flatten() {
            let [x, y] = job.x_y(batch, point);
            let measure = batch.measure(point);
            out.extend(
                [x, y, if has_heights { batch.height(point) } else { f64::NAN }, measure]
                    .map(f64::to_le_bytes)
                    .as_flattened(),
            );
            self.has_measures |= !measure.is_nan();
            self.vertices_without_height += u64::from(batch.height(point).is_nan());
        }
        self.has_heights |= has_heights;
        Ok(())
    }

    fn write(&mut self, spool: &mut Spool, output: &mut dyn Output, reporter: &mut Reporter<'_>) -> Outcome {
        let columns = spool.columns();
        let mut number = 0;
        if columns.len() > MAX_FIELDS
            || columns.iter().map(|column| column.width.min(MAX_TEXT) as u64 + 1).sum::<u64>() * spool.rows
                > MAX_PART
        {
            let size =
                format!("{} of {}", counted(spool.rows, "row"), counted(columns.len() as u64, "column"));
            return RefusalKind::Format.refuse(format!("a shapefile's table holds {MAX_FIELDS} columns and 4 GiB, and the input has {size}; write GeoJSON"));
        }
        let mut fields = fields(&columns, reporter);
        // A table must have a field.
        fields.extend(columns.is_empty().then(|| Field {
            name: "id".to_owned(),
            kind: b'N',
            width: 10,
            decimals: 0,
        }));
        let mut shapes = Shapes::new()?;
        let mut table = Buffered::new()?;
        let mut bounds = [Bounds::default(); 2];
        let mut cuts = vec![0; fields.len()];
        table.write_all(&header(&fields, spool.rows))?;
        spool.replay(|values, kept| {
            shapes.add(&self.shape(kept, &mut bounds))?;
            let mut row = vec![b' '];
            number += 1;
            for (place, Field { kind, width, .. }) in fields.iter().enumerate() {
                let text = match (values.get(place), kind) {
                    (None, _) => number.to_string(),
                    (Some(Value::Boolean(is_true)), b'L') => if *is_true { "T" } else { "F" }.to_owned(),
                    // A blank reads as false.
                    (Some(_), b'L') => "?".to_owned(),
                    (Some(value), b'D') => value.text().replace('-', ""),
                    (Some(value), _) => value.text().to_owned(),
                };
                cuts[place] += u64::from(text.len() > *width);
                let text = cut(&text, *width).as_bytes();
                let padding = &[b' '; MAX_TEXT][..width - text.len()];
                row.extend(if *kind == b'N' { [padding, text] } else { [text, padding] }.concat());
            }
            Ok(table.write_all(&row)?)
        })?;
        for (field, count) in fields.iter().zip(cuts).filter(|(_, count)| *count > 0) {
            reporter.warn(format!("in {}, {} did not fit in a shapefile's {MAX_TEXT} bytes, and had to be cut; GeoJSON keeps them whole", quoted(&field.name), counted(count, "value")))?;
        }
        if self.has_heights && self.vertices_without_height > 0 {
            let count = counted(self.vertices_without_height, "point");
            reporter.warn(format!("a shapefile has a height for every point or for none, so the {count} without one got 0; GeoJSON keeps them blank"))?;
        }
        table.write_all(b"\x1a")?;
        shapes.bounds = bounds[0];
        let [.., least, most] = corners(bounds[1]);
        shapes.finish(
            (self.kind(), [least, most]),
            &self.parts,
            (&mut table.read_back()?, Some(b"UTF-8")),
            output,
        )
    }
}
