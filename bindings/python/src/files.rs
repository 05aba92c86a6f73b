//! Converting a file, and finding the system of one.

use std::ops::ControlFlow;
use std::path::PathBuf;

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use serde_json::{Value, json};
use stateplane_files::{Hints, Level, Message, Numbers, Observer, disk, read_numbers};

use crate::errors::{raise, worded};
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
    input: PathBuf,
    output: PathBuf,
    from: Option<&System>,
    to: &System,
    settings: Vec<(String, String)>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(System, String)> {
    let options = options(from, to, &settings)?;
    let mut listener = Listener { messages: Vec::new(), progress, raised: None };
    let report =
        py.detach(|| disk::convert(disk::open(&input)?, Some(&input), &output, &options, &mut listener));
    let report = report.map_err(|refusal| listener.raised.take().unwrap_or_else(|| raise(refusal)))?;
    let messages_of = |level: Level| {
        listener.messages.iter().filter(|message| message.level == level).map(worded).collect::<Vec<_>>()
    };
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
    (hints.near, hints.state, hints.county) = (near, state, county);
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
