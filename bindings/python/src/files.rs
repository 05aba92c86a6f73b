//! Converting a file, and finding the system of one.

use std::ops::ControlFlow;
use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use serde_json::{Value, json};
use stateplane_files::disk::RecordFile;
use stateplane_files::record::Record;
use stateplane_files::{Hints, Level, Message, Numbers, Observer, disk, read_numbers};

use crate::errors::raise;
use crate::generate::texts_of;
use crate::system::System;
use crate::transform::options;

struct Listener {
    messages: Vec<Message>,
    progress: Option<Py<PyAny>>,
    /// An interrupt, or what the callback raised.
    raised: Option<PyErr>,
}

impl Observer for Listener {
    fn message(&mut self, message: Message) {
        self.messages.push(message);
    }

    fn progress(&mut self, done: u64, total: Option<u64>) -> ControlFlow<()> {
        let call = |py: Python<'_>| {
            py.check_signals()?;
            self.progress.as_ref().map(|progress| progress.call1(py, (done, total))).transpose()
        };
        self.raised = Python::attach(call).err();
        if self.raised.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[pyfunction]
pub fn convert_file(
    py: Python<'_>,
    paths: [PathBuf; 2],
    record: Option<PathBuf>,
    from: Option<&System>,
    to: &System,
    settings: Vec<(String, String)>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(System, String)> {
    let [input, output] = paths;
    let mut options = options(from, to, &settings)?;
    let record =
        record.map(|path| RecordFile::create(&path, &[&input, &output])).transpose().map_err(raise)?;
    let mut checksums = Vec::new();
    if record.is_some() {
        Record::prepare(&mut options);
        checksums = py.detach(|| disk::checksums(&input)).map_err(raise)?;
    }
    let mut listener = Listener { messages: Vec::new(), progress, raised: None };
    let report =
        py.detach(|| disk::convert(disk::open(&input)?, Some(&input), &output, &options, &mut listener));
    let report = report.map_err(|refusal| listener.raised.take().unwrap_or_else(|| raise(refusal)))?;
    if let Some(mut file) = record {
        file.record.add_conversion(&checksums, &report, &listener.messages);
        file.commit().map_err(raise)?;
    }
    let messages_of = |level| texts_of(&listener.messages, level);
    let facts = json!({
        "reading": report.reading, "rows": report.rows, "failed": report.failed, "warned": report.warned,
        "blank": report.blank, "notices": messages_of(Level::Notice), "warnings": messages_of(Level::Warning),
        "failures": messages_of(Level::Failure),
    });
    Ok((System(report.from), facts.to_string()))
}

#[derive(FromPyObject)]
pub enum Unknown<'py> {
    File(PathBuf, Vec<(String, String)>),
    Columns(PyReadonlyArray1<'py, f64>, PyReadonlyArray1<'py, f64>),
}

#[pyfunction]
pub fn identify(
    py: Python<'_>,
    unknown: Unknown<'_>,
    near: Option<[f64; 2]>,
    state: Option<&str>,
    county: Option<&str>,
    with_2022: bool,
) -> PyResult<String> {
    let numbers = match unknown {
        Unknown::File(path, settings) => {
            let settings: Vec<(&str, &str)> =
                settings.iter().map(|(name, value)| (&**name, &**value)).collect();
            py.detach(|| read_numbers(|| disk::open(&path), &settings)).map_err(raise)?
        }
        Unknown::Columns(a, b) => {
            let pairs = a.as_slice()?.iter().zip(b.as_slice()?).map(|(a, b)| [*a, *b]);
            Numbers::new(pairs.filter(|[a, b]| (a + b).is_finite()).collect())
        }
    };
    let mut hints = Hints::default();
    hints.near = near;
    hints.state = state;
    hints.county = county;
    hints.with_2022 = with_2022;
    let (candidates, _) = py.detach(|| numbers.identify(hints)).map_err(raise)?;
    let candidates = candidates.iter().map(|candidate| {
        json!({
            "system": candidate.system.to_string(), "northing_first": candidate.is_northing_first, "lat": candidate.position[0],
            "lon": candidate.position[1], "distance": candidate.distance, "share": candidate.share,
            "columns": numbers.columns.as_ref().map(|columns| &columns[usize::from(candidate.is_northing_first)]),
        })
    });
    Ok(candidates.collect::<Value>().to_string())
}
