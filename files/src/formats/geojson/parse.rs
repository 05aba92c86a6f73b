//! Reading features. Each becomes its points, and a template: its own text, with a slot where each result goes.

use std::ops::Range;
use std::sync::Arc;

use super::crs;
use super::state::{Bbox, Role, Slot, Template, Templates};
use super::syntax::{Cursor, Parsed, members, unquoted};
use crate::diagnostics::message::{Refusal, RefusalKind, quoted};
use crate::engine::batch::{Batch, Kind, Record, Span};
use crate::engine::geometry::{Geometry, Run};
use crate::engine::job::Job;
use crate::engine::stages::{Parser, Value};
use crate::io::decode::count_lines;
use crate::text::number;

const NESTING: &str = "the coordinates are not nested in arrays as the geometry's type needs";

pub struct Features {
    pub job: Arc<Job>,
    /// Whether the writer needs shapes, which GeoJSON's own does not.
    pub wants_shapes: bool,
}

/// A type's name, the member that has its content, and how many arrays lie around its positions.
const TYPES: [(&str, &str, usize); 8] = [
    ("Feature", "geometry", 0),
    ("Point", "coordinates", 0),
    ("Polygon", "coordinates", 2),
    ("LineString", "coordinates", 1),
    ("MultiPolygon", "coordinates", 3),
    ("MultiPoint", "coordinates", 1),
    ("MultiLineString", "coordinates", 2),
    ("GeometryCollection", "geometries", 0),
];

struct Walk<'a> {
    cursor: Cursor<'a>,
    features: &'a Features,
    batch: &'a mut Batch,
    templates: &'a mut Templates,
    /// Why the feature is not GeoJSON, although it is JSON.
    problem: Option<String>,
    contradiction: Option<Refusal>,
    /// The runs of positions that have been read, and for each polygon the number of them up to its end.
    runs: Vec<Run>,
    ends: Vec<usize>,
}

fn is_named(key: &[u8], name: &str) -> bool {
    key.len() == name.len() + 2 && key[1..].starts_with(name.as_bytes())
        || key.contains(&b'\\') && unquoted(key) == name
}

impl Walk<'_> {
    fn note_problem(&mut self, problem: &str) {
        self.problem.get_or_insert_with(|| problem.to_owned());
    }

    #[inline]
    fn add_slot(&mut self, slot: Slot) {
        self.templates.slots.push((self.templates.text.len() as u32, slot));
    }

    fn keep(&mut self, span: Range<usize>) {
        self.templates.text.extend_from_slice(&self.cursor.text[span]);
    }

    /// Passes a value that is not what it should be.
    fn pass(&mut self, depth: usize, problem: &str) -> Parsed {
        self.note_problem(problem);
        self.cursor.value(depth).map(drop)
    }

    /// The type of the object at the cursor. It is nearly always the first member.
    fn kind(&mut self) -> Option<(&'static str, &'static str, usize)> {
        let found = members(&self.cursor.text[self.cursor.at..]).find(|[key, _]| is_named(key, "type"));
        let kind =
            found.and_then(|[_, name]| TYPES.into_iter().find(|(type_name, ..)| is_named(name, type_name)));
        match (found, kind) {
            (None, _) => self.note_problem("an object has no `type`, so it is not GeoJSON"),
            (Some([_, name]), None) => self.note_problem(&format!(
                "{} is not a type of GeoJSON feature or geometry",
                quoted(&unquoted(name))
            )),
            _ => {}
        }
        kind
    }

    fn object(&mut self, depth: usize) -> Parsed<Option<Geometry>> {
        if self.cursor.peek() != Some(b'{') {
            return self.pass(depth, "a feature or a geometry must be a JSON object").map(|()| None);
        }
        let Some((name, content, nesting)) = self.kind() else {
            return self.cursor.value(depth).map(|_| None);
        };
        self.cursor.enter(depth)?;
        self.templates.text.push(b'{');
        let first = self.batch.len();
        let mut is_first = true;
        let mut contents = 0;
        let mut shape = None;
        let mut bbox = None;
        while self.cursor.has_next(std::mem::take(&mut is_first), b'}')? {
            let span = self.cursor.key()?;
            let start = self.templates.text.len();
            let key = &self.cursor.text[span.clone()];
            if is_named(key, "crs") {
                let value = &self.cursor.text[self.cursor.value(depth + 1)?];
                self.contradiction =
                    self.contradiction.take().or(crs::check_source(value, &self.features.job).err());
                continue;
            }
            if is_named(key, "bbox") && bbox.is_some() {
                self.cursor.value(depth + 1)?;
                continue;
            }
            self.keep(span);
            self.templates.text.push(b':');
            if is_named(key, content) {
                contents += 1;
                shape = self.content(name, nesting, depth + 1)?;
            } else if is_named(key, "bbox") {
                let value = &self.cursor.text[self.cursor.value(depth + 1)?];
                bbox =
                    Some((start..self.templates.text.len() + 1, self.templates.slots.len(), Bbox::of(value)));
                // Its points are known only at the object's end, where this slot is filled in.
                self.add_slot(Slot::Position);
            } else {
                let value = self.cursor.value(depth + 1)?;
                self.keep(value);
            }
            self.templates.text.push(b',');
        }
        match bbox {
            // Without positions there is no box, and no later slot that would move.
            Some((member, slot, _)) if self.batch.len() == first => {
                self.templates.text.drain(member);
                self.templates.slots.truncate(slot);
            }
            Some((_, slot, kind)) => {
                self.templates.slots[slot].1 =
                    Slot::Bbox { kind, points: [first as u32, self.batch.len() as u32] };
            }
            None => {}
        }
        self.templates.text.pop_if(|last| *last == b',');
        self.templates.text.push(b'}');
        if contents != 1 {
            self.note_problem(&format!("a {name} must have `{content}` once"));
        }
        Ok(shape)
    }

    fn array(&mut self, depth: usize, mut element: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        if self.cursor.peek() != Some(b'[') {
            return self.pass(depth, NESTING);
        }
        self.cursor.enter(depth)?;
        self.templates.text.push(b'[');
        let mut is_first = true;
        while self.cursor.has_next(is_first, b']')? {
            if !std::mem::take(&mut is_first) {
                self.templates.text.push(b',');
            }
            element(self)?;
        }
        self.templates.text.push(b']');
        Ok(())
    }

    fn content(&mut self, name: &str, nesting: usize, depth: usize) -> Parsed<Option<Geometry>> {
        if name == "Feature" && self.cursor.peek() == Some(b'n') {
            return self.cursor.value(depth).map(|null| self.keep(null)).map(|()| None);
        }
        if name == "Feature" {
            return self.object(depth);
        }
        if name == "GeometryCollection" {
            let mut shapes = Vec::new();
            self.array(depth, |walk| {
                walk.content("Feature", 0, depth + 1).map(|shape| shapes.extend(shape))
            })?;
            return Ok(Some(Geometry::Collection(shapes)));
        }
        let first = self.batch.len();
        self.runs.clear();
        self.ends.clear();
        self.positions(nesting, depth)?;
        let all = first..self.batch.len();
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        Ok(self.features.wants_shapes.then(|| match name {
            "Point" => Geometry::Point(all),
            "MultiPoint" => Geometry::MultiPoint(all),
            "LineString" => Geometry::Line(all),
            "MultiLineString" => Geometry::MultiLine(self.runs.clone()),
            "Polygon" => Geometry::Polygon(self.runs.clone()),
            _ => Geometry::MultiPolygon(
                starts.zip(&self.ends).map(|(start, end)| self.runs[start..*end].to_vec()).collect(),
            ),
        }))
    }

    fn positions(&mut self, nesting: usize, depth: usize) -> Parsed {
        let first = self.batch.len();
        match nesting {
            0 => return self.position(depth),
            1 => self.array(depth, |walk| walk.position(depth + 1))?,
            _ => self.array(depth, |walk| walk.positions(nesting - 1, depth + 1))?,
        }
        match nesting {
            1 if self.features.wants_shapes => self.runs.push(first..self.batch.len()),
            2 if self.features.wants_shapes => self.ends.push(self.runs.len()),
            _ => {}
        }
        Ok(())
    }

    /// The next element, with its value if it is a finite number.
    #[inline]
    fn number(&mut self, depth: usize) -> Parsed<(Range<usize>, Option<f64>)> {
        let is_number = matches!(self.cursor.peek(), Some(b'-' | b'0'..=b'9'));
        let text = self.cursor.text;
        let span = if is_number { self.cursor.number()? } else { self.cursor.value(depth)? };
        Ok((span.clone(), number::short(text, span.clone()).or_else(|| number::plain(&text[span]))))
    }

    #[inline]
    fn position(&mut self, depth: usize) -> Parsed {
        if self.cursor.peek() != Some(b'[') {
            return self.pass(depth, NESTING);
        }
        self.cursor.enter(depth)?;
        if self.cursor.eat(b']') {
            self.templates.text.extend_from_slice(b"[]");
            return Ok(());
        }
        let x = self.number(depth + 1)?.1;
        let continues = self.cursor.has_next(false, b']')?;
        let y = if continues { self.number(depth + 1)?.1 } else { None };
        if x.is_none() || y.is_none() {
            self.note_problem("a position must start with two numbers");
        }
        self.batch.push(self.features.job.vertex([x, y].map(|value| value.unwrap_or(f64::NAN))));
        self.templates.text.push(b'[');
        self.add_slot(Slot::Position);
        let mut place = 2;
        while continues && self.cursor.has_next(false, b']')? {
            let (span, value) = self.number(depth + 1)?;
            self.templates.text.push(b',');
            match (place, value) {
                (2, Some(height)) => self.batch.add_height(height, f64::NAN),
                (3, Some(measure)) => self.batch.add_height(f64::NAN, measure),
                _ => {}
            }
            if place == 2 && value.is_some() && self.features.job.converts_heights {
                self.add_slot(Slot::Height);
            } else {
                self.keep(span);
            }
            place += 1;
        }
        self.templates.text.push(b']');
        Ok(())
    }
}

impl Features {
    fn parse_records(&self, batch: &mut Batch, templates: &mut Templates) {
        templates.records.resize(batch.records.len(), Template::default());
        let text = std::mem::take(&mut batch.text);
        let cursor = Cursor { text: &text, at: 0 };
        let mut walk = Walk {
            cursor,
            features: self,
            batch,
            templates,
            problem: None,
            contradiction: None,
            runs: Vec::new(),
            ends: Vec::new(),
        };
        for index in 0..walk.batch.records.len() {
            let record = walk.batch.records[index];
            let first = walk.batch.len();
            let is_alone = matches!(walk.templates.roles[index], Role::Alone { .. });
            walk.batch.records[index].points = Span::new(first, first);
            if record.kind == Kind::Filler || walk.batch.stop.is_some() {
                continue;
            }
            walk.cursor = Cursor { text: &text[..record.text.end as usize], at: record.text.start as usize };
            let first_byte = walk.templates.text.len();
            let first_slot = walk.templates.slots.len();
            let shape = walk.object(if is_alone { 0 } else { 2 });
            walk.templates.records[index] = Template {
                text: first_byte..walk.templates.text.len(),
                slots: first_slot..walk.templates.slots.len(),
            };
            let at = walk.cursor.at.min(walk.cursor.text.len());
            let problem = walk.problem.take();
            let batch = &mut *walk.batch;
            // Only a feature has a place to keep a geometry that failed.
            let is_bare = || {
                is_alone
                    && !members(&text[record.text.range()])
                        .any(|[key, _]| is_named(key, "geometry") || is_named(key, "properties"))
            };
            match (shape, walk.contradiction.take(), problem) {
                (Err(error), ..) => {
                    let line = record.line + count_lines(&text[record.text.start as usize..at]) as u32;
                    batch.stop = Some((line, error.refusal(&walk.cursor.text[at..])));
                }
                (_, Some(refusal), _) => batch.stop = Some((record.line, refusal)),
                (_, _, Some(problem)) if is_bare() => {
                    batch.stop = Some((record.line, RefusalKind::Format.because(problem)));
                }
                (_, _, Some(problem)) => batch.fail(index, || problem),
                (Ok(shape), ..) => {
                    batch.shapes.extend(shape.map(|shape| (index, shape)));
                    batch.records[index].points = Span::new(first, batch.len());
                    continue;
                }
            }
            batch.truncate(first);
        }
        batch.text = text;
    }
}

impl Parser for Features {
    fn parse(&self, batch: &mut Batch) {
        batch.with_state(|batch, templates| self.parse_records(batch, templates));
    }

    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>)) {
        let feature = &batch.text[record.text.range()];
        let member =
            |name: &str| members(feature).find(|[key, _]| is_named(key, name)).map(|[_, value]| value);
        let properties = || members(member("properties").unwrap_or_default());
        let id: &[u8] =
            if properties().any(|[key, _]| is_named(key, "id")) { b"\"feature_id\"" } else { b"\"id\"" };
        // A geometry that could not be read is kept as it was written.
        let unread = if record.kind == Kind::Failed && record.points.range().is_empty() {
            member("geometry")
        } else {
            None
        };
        let others = unread.map(|value| [&b"\"unconverted_geometry\""[..], value]);
        // A feature's foreign members, such as `title`, have no place in a table but a column.
        let is_foreign = |[key, _]: &[&[u8]; 2]| {
            let is_usual =
                ["type", "id", "geometry", "properties", "bbox", "crs", "coordinates", "geometries"]
                    .iter()
                    .any(|name| is_named(key, name));
            !is_usual && properties().all(|[property, _]| property != *key)
        };
        let foreign = members(feature).filter(is_foreign);
        for [key, value] in
            member("id").map(|value| [id, value]).into_iter().chain(properties()).chain(foreign).chain(others)
        {
            let text = if value[0] == b'"' { unquoted(value) } else { String::from_utf8_lossy(value) };
            each(
                &unquoted(key),
                match value[0] {
                    b'"' => Value::Text(&text),
                    b'n' => Value::Null,
                    b't' | b'f' => Value::Boolean(value[0] == b't'),
                    b'[' | b'{' => Value::Json(&text),
                    _ => Value::Number(&text),
                },
            );
        }
    }
}
