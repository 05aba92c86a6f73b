//! GeoJSON, a feature at a time: a collection, one feature or geometry, or a sequence of them.

mod bounds;
mod crs;
mod object;
mod scanner;

pub use crs::check_target;

use self::bounds::Bounds;
use self::object::{Converter, Problem};
use self::scanner::{MAX_FEATURE, Scanner, TOO_LARGE};
use super::Job;
use super::input::BLOCK;
use super::tally::Tally;
use crate::output::Sink;
use crate::status::Outcome;
use crate::systems::Route;

pub fn write_string(out: &mut Vec<u8>, text: &str) {
    // Writing to memory cannot fail.
    let _ = serde_json::to_writer(out, text);
}

/// Starts a collection, up to the bracket of its features.
pub fn open_collection(out: &mut Vec<u8>, route: &Route) {
    let crs = crs::member(&route.to).map(|member| member + ",").unwrap_or_default();
    out.extend(format!("{{\"type\":\"FeatureCollection\",{crs}\"features\":[").bytes());
}

/// The output side of the conversion.
struct Stream<'a> {
    converter: Converter<'a>,
    sink: &'a mut Sink,
    tally: &'a mut Tally,
    out: Vec<u8>,
}

pub(super) fn convert(job: &mut Job<'_>) -> Outcome {
    let Job { arguments, route, input, sink, tally } = job;
    route.announce();
    let (format, longitudes) =
        (arguments.spelling.results(&route.transform)[0].1, arguments.spelling.longitudes);
    let mut stream = Stream {
        converter: Converter { route, format, longitudes, outside: 0 },
        sink,
        tally,
        out: Vec::new(),
    };
    let mut scanner = Scanner::new(input);
    while scanner.peek()?.is_some() {
        stream.top_level(&mut scanner)?;
        stream.out.push(b'\n');
    }
    stream.tally.outside = stream.converter.outside;
    stream.sink.write(&stream.out)
}

impl Stream<'_> {
    /// Members are held until it is known whether the object is a collection, whose features are streamed.
    fn top_level(&mut self, scanner: &mut Scanner<'_, '_>) -> Outcome {
        let route = self.converter.route;
        let (line, crs) = (scanner.line, crs::member(&route.to));
        scanner.expect(b'{')?;
        let (mut held, mut bbox_heights, mut bounds) = (Vec::<String>::new(), None, None);
        let (mut is_first, mut size) = (true, 0);
        while scanner.has_next(std::mem::take(&mut is_first), b'}')? {
            let key = scanner.value(1)?.get().to_owned();
            let name: String =
                serde_json::from_str(&key).map_err(|_| scanner.failure("a member's name is not a string"))?;
            scanner.expect(b':')?;
            if name == "features" && scanner.eat(b'[')? {
                if bounds.is_some() {
                    return Err(scanner.failure("`features` comes twice in one object; join the two"));
                }
                held.extend(crs.clone());
                held.push("\"features\":[".to_owned());
                self.out.extend(format!("{{{}", std::mem::take(&mut held).join(",")).bytes());
                bounds = Some(self.features(scanner)?);
                continue;
            }
            let value = scanner.value(1)?;
            size += key.len() + value.get().len() + size_of::<String>();
            match name.as_str() {
                "crs" => crs::check_source(value.get(), &route.from)?,
                "bbox" => bbox_heights = Some(object::has_heights(value)),
                "spatialReference" | "geometryType" => {
                    return Err("the input is Esri JSON; export it as GeoJSON".into());
                }
                _ if size > MAX_FEATURE => return Err(scanner.failure(TOO_LARGE)),
                _ => held.push(format!("{key}:{}", value.get())),
            }
        }
        let Some(bounds) = bounds else {
            held.extend(
                bbox_heights
                    .map(|heights| format!("\"bbox\":[0,0,0,0{}]", if heights { ",0,0" } else { "" })),
            );
            return self.item(&format!("{{{}}}", held.join(",")), line, crs.as_deref(), true).map(drop);
        };
        // A collection's box is known only now, so it moves to the end.
        held.extend(bbox_heights.and_then(|heights| self.converter.bbox(bounds, heights)));
        for member in held {
            self.out.extend(format!(",{member}").bytes());
        }
        self.out.push(b'}');
        Ok(())
    }

    fn features(&mut self, scanner: &mut Scanner<'_, '_>) -> Outcome<Bounds> {
        let (mut bounds, mut is_first) = (Bounds::EMPTY, true);
        while scanner.has_next(is_first, b']')? {
            self.out.extend_from_slice(if std::mem::take(&mut is_first) { b"\n" } else { b",\n" });
            scanner.peek()?;
            let line = scanner.line;
            bounds.include(self.item(scanner.value(2)?.get(), line, None, false)?);
        }
        self.out.extend_from_slice(b"\n]");
        Ok(bounds)
    }

    /// Converts a feature, or a geometry that stands alone.
    fn item(&mut self, json: &str, line: u64, crs: Option<&str>, is_alone: bool) -> Outcome<Bounds> {
        if self.out.len() > BLOCK {
            self.sink.write(&std::mem::take(&mut self.out))?;
        }
        self.tally.rows += 1;
        let outside = self.converter.outside;
        let members = object::members(json);
        let is_feature =
            members.as_ref().is_ok_and(|members| members.iter().any(|(name, _)| name == "geometry"));
        match members.and_then(|members| self.converter.object(&members, crs, &mut self.out)) {
            Ok(bounds) => Ok(bounds),
            Err(Problem::Bad(reason)) if is_feature || !is_alone => {
                let number = self.tally.rows;
                self.tally.fail(line, || format!("feature {number}: {reason}"));
                self.converter.outside = outside;
                object::write_unconverted(&mut self.out, json, crs);
                Ok(Bounds::EMPTY)
            }
            Err(Problem::Bad(reason) | Problem::Fatal(reason)) => {
                Err(format!("line {line}: {reason}").into())
            }
        }
    }
}
