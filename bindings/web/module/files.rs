//! Converting a file, and finding the system of a file or a point.

use std::io::{self, BufReader, Write};
use std::ops::ControlFlow;

use serde_json::{Value, json};
use stateplane::runtime::{Clue, System};
use stateplane_files::record::{Checksum, Record};
use stateplane_files::{
    Format, Hints, Input, Message, Numbers, Observer, Options, Output, Refusal, RefusalKind, Report, layout,
    read_numbers, read_pair,
};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::{Host, HostFile};
use crate::request::Request;
use crate::systems::choice;

const PREVIEW: usize = 50;
/// Options that only some outputs have a use for. The others set them aside.
const FOR_TABLES: [&str; 3] = ["replace", "output-angles", "factors"];

/// The output, by its name. Without a host its bytes are dropped.
struct Download<'a>(Option<&'a Host>, &'a str);

impl Write for Download<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.inspect(|host| host.write(bytes));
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

struct Listener<'a>(&'a Host, &'a mut Vec<Message>);

impl Observer for Listener<'_> {
    fn message(&mut self, message: Message) {
        self.1.push(message);
    }

    /// The page cancels by ending the worker.
    fn progress(&mut self, done: u64, total: Option<u64>) -> ControlFlow<()> {
        self.0.progress(done as f64, total.map(|total| total as f64));
        ControlFlow::Continue(())
    }
}

/// One of the request's files.
pub fn open<'a>(request: &Request, host: &'a Host, index: usize) -> BufReader<HostFile<'a>> {
    let size = request.files.get(index).map_or(0, |(_, size)| *size);
    BufReader::with_capacity(1 << 20, HostFile::new(host, index, size))
}

/// The first file, with the others as its parts.
fn input<'a>(request: &Request, host: &'a Host) -> Input<'a> {
    request.files.iter().enumerate().skip(1).fold(
        Input::file(open(request, host, 0)),
        |input, (index, (name, _))| {
            input.with_part(name.rsplit('.').next().unwrap_or_default(), open(request, host, index))
        },
    )
}

pub fn checksums(request: &Request, host: &Host) -> Outcome<Vec<Checksum>> {
    let each = request
        .files
        .iter()
        .enumerate()
        .map(|(index, (name, _))| Checksum::of(name, open(request, host, index)));
    each.collect::<io::Result<_>>().map_err(|error| Diagnostic::failure(&error.to_string()))
}

/// The options, with a point file made ready for CAD unless the user has said otherwise.
fn file_options(request: &Request, host: &Host) -> Outcome<Options> {
    let mut options = request.options()?;
    Record::prepare(&mut options);
    options.preview = PREVIEW;
    let is_chosen = request.settings.iter().any(|(name, _)| name == "replace");
    if !is_chosen && Format::usual_for(&request.text) == Some(Format::Delimited) && !options.to.is_auto() {
        options.replace = layout(input(request, host), &options).is_ok_and(|layout| layout.is_point_file);
    }
    Ok(options)
}

/// Converts, and sets aside each option that the output has no use for. Those are refused before any is written.
fn run(
    request: &Request,
    host: &Host,
    output: &mut Download<'_>,
    options: &mut Options,
    messages: &mut Vec<Message>,
) -> Result<Report, Refusal> {
    let mut result =
        stateplane_files::convert(input(request, host), output, options, &mut Listener(host, messages));
    for (name, default) in FOR_TABLES.into_iter().zip(["false", "decimal", "false"]) {
        let Err(refusal) = &result else { break };
        if refusal.kind == RefusalKind::Options
            && refusal.message.remedies().any(|remedy| remedy.option == name)
        {
            options.set(name, default)?;
            messages.clear();
            result = stateplane_files::convert(
                input(request, host),
                output,
                options,
                &mut Listener(host, messages),
            );
        }
    }
    result
}

pub fn convert(request: &Request, host: &Host, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    let mut options = file_options(request, host)?;
    let mut messages = Vec::new();
    let report = run(request, host, &mut Download(Some(host), &request.text), &mut options, &mut messages);
    diagnostics.extend(messages.iter().map(Diagnostic::of));
    let report = report?;
    let is_table = matches!(report.format, Format::Delimited | Format::Workbook);
    let preview = report.preview.iter().map(|row| {
        let kept = row.values.iter().filter(|(name, _)| !(options.replace && report.coordinate_columns.contains(name)));
        let height = row.height.iter().map(|height| ("z".to_owned(), height.clone()));
        let results: Vec<_> = row.results.iter().cloned().chain(height).collect();
        json!({ "line": row.line, "values": kept.collect::<Vec<_>>(), "results": results, "diagnostic": row.message.as_ref().map(Diagnostic::of) })
    });
    Ok(json!({
        "from": choice(&report.from), "to": choice(&report.to), "reading": report.reading, "rows": report.rows, "failed": report.failed,
        "preview": preview.collect::<Value>(), "positions": report.positions, "isText": report.format == Format::Delimited,
        "isReplaced": is_table.then_some(options.replace),
        "rowMessages": report.row_messages.iter().map(Diagnostic::of).collect::<Vec<_>>(),
    }))
}

/// Converts again, and writes the record in place of the output.
pub fn record(request: &Request, host: &Host) -> Outcome<Value> {
    let mut messages = Vec::new();
    let report = run(
        request,
        host,
        &mut Download(None, &request.text),
        &mut file_options(request, host)?,
        &mut messages,
    )?;
    let mut record = Record::new(request.time);
    record.add_conversion(&checksums(request, host)?, &report, &messages);
    host.write(record.html().as_bytes());
    Ok(true.into())
}

/// The system that a file is read in, given this one or none.
fn read_as(from: Option<System>, request: &Request, host: &Host) -> Result<System, Refusal> {
    let mut options = Options::new(from, System::from_name("wgs84")?);
    request.settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
    options.transform.grid_bytes = crate::request::grids();
    Ok(layout(input(request, host), &options)?.system)
}

pub fn identify(request: &Request, host: &Host) -> Outcome<Value> {
    let numbers = if request.files.is_empty() {
        Numbers::new(vec![read_pair(&[&request.text], None)?])
    } else {
        if let (Ok(stated), true) = (read_as(None, request, host), request.from.is_empty()) {
            return Ok(json!({ "stated": choice(&stated), "isDegrees": false, "candidates": [] }));
        }
        let settings: Vec<(&str, &str)> =
            request.settings.iter().map(|(name, value)| (&**name, &**value)).collect();
        match read_numbers(|| Ok(input(request, host)), &settings) {
            Ok(numbers) => numbers,
            Err(_) if read_as(System::from_name("wgs84").ok(), request, host).is_ok() => {
                return Ok(json!({ "stated": null, "isDegrees": true, "candidates": [] }));
            }
            Err(refusal) => return Err(refusal.into()),
        }
    };
    let place = Some(request.place.trim()).filter(|text| !text.is_empty());
    let mut as_state = Hints::default();
    as_state.near = request.position;
    as_state.state = place;
    let mut as_county = Hints::default();
    as_county.county = place;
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
    Ok(json!({ "stated": null, "isDegrees": false, "candidates": listed.collect::<Value>() }))
}
