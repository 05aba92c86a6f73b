//! Converting a file, and finding the system of a file or a point.

use std::io::{self, BufReader, Write};
use std::ops::ControlFlow;

use serde_json::{Value, json};
use stateplane::runtime::Clue;
use stateplane_files::{Hints, Input, Message, Numbers, Observer, Output, read_numbers, read_pair};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::{Host, HostFile};
use crate::request::Request;
use crate::systems::choice;

const PREVIEW: usize = 50;

struct Download<'a>(&'a Host, &'a str);

impl Write for Download<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Output for Download<'_> {
    fn name(&self) -> Option<&str> {
        Some(self.1)
    }

    fn is_provisional(&self) -> bool {
        true
    }
}

struct Listener<'a>(&'a Host, &'a mut Vec<Diagnostic>);

impl Observer for Listener<'_> {
    fn message(&mut self, message: Message) {
        self.1.push(Diagnostic::of(&message));
    }

    /// The page cancels by ending the worker.
    fn progress(&mut self, done: u64, total: Option<u64>) -> ControlFlow<()> {
        self.0.progress(done as f64, total.map(|total| total as f64));
        ControlFlow::Continue(())
    }
}

fn input<'a>(request: &Request, host: &'a Host) -> Input<'a> {
    let mut files = request.files.iter().enumerate().map(|(index, (name, size))| {
        (
            name.rsplit('.').next().unwrap_or_default(),
            BufReader::with_capacity(1 << 20, HostFile::new(host, index, *size)),
        )
    });
    let first = files.next().map_or_else(|| Input::stream(io::empty()), |(_, file)| Input::file(file));
    files.fold(first, |input, (ending, file)| input.with_part(ending, file))
}

pub fn convert(request: &Request, host: &Host, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    let mut options = request.options()?;
    options.preview = PREVIEW;
    let output = &mut Download(host, &request.text);
    let listener = &mut Listener(host, diagnostics);
    let report = stateplane_files::convert(input(request, host), output, &options, listener)?;
    let preview = report.preview.iter().map(|row| {
        json!({ "line": row.line, "values": row.values, "results": row.results, "diagnostic": row.message.as_ref().map(Diagnostic::of) })
    });
    Ok(json!({
        "from": choice(&report.from), "reading": report.reading, "rows": report.rows, "failed": report.failed,
        "preview": preview.collect::<Value>(), "positions": report.positions,
    }))
}

pub fn identify(request: &Request, host: &Host) -> Outcome<Value> {
    let numbers = if request.files.is_empty() {
        Numbers::new(vec![read_pair(&[&request.text], None)?])
    } else {
        let settings: Vec<(&str, &str)> =
            request.settings.iter().map(|(name, value)| (&**name, &**value)).collect();
        read_numbers(|| Ok(input(request, host)), &settings)?
    };
    let place = Some(request.place.trim()).filter(|text| !text.is_empty());
    let mut as_state = Hints::default();
    let mut as_county = Hints::default();
    (as_state.near, as_state.state, as_county.county) = (request.position, place, place);
    let (candidates, clue) =
        numbers.identify(as_state).or_else(|why| place.map_or(Err(why), |_| numbers.identify(as_county)))?;
    let listed = candidates.iter().map(|candidate| {
        let order = usize::from(candidate.is_northing_first);
let pair = numbers.pairs[0];
        let county = stateplane::counties::locate(candidate.position).map(|place| place.county().to_string());
        json!({
            "choice": choice(&candidate.system), "position": candidate.position, "county": county,
            "isNorthingFirst": candidate.is_northing_first, "point": format!("{}, {}", pair[order], pair[1 - order]),
            "misfit": matches!(clue, Clue::Positions(_)).then_some(candidate.distance),
            "columns": numbers.columns.as_ref().map(|columns| &columns[order]),
        })
    });
    Ok(listed.collect())
}
