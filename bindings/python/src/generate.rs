//! Emitted code, and site calibration.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use serde_json::json;
use stateplane_files::disk::{self, RecordFile};
use stateplane_files::{Level, Message, Refusal, calibrate as site, emit as code};

use crate::errors::{raise, worded};
use crate::system::System;

pub fn texts_of(messages: &[Message], level: Level) -> Vec<String> {
    messages.iter().filter(|message| message.level == level).map(worded).collect()
}

/// The code, whether it is text, and the route's warnings.
#[pyfunction]
pub fn emit(
    from: &System,
    to: &System,
    settings: Vec<(String, String)>,
    output: Option<PathBuf>,
) -> PyResult<(Vec<u8>, bool, Vec<String>)> {
    let mut request = code::Request::new(from.0.clone(), to.0.clone(), code::Language::C);
    settings.iter().try_for_each(|(name, value)| request.set(name, value)).map_err(raise)?;
    let emitted = code::emit(&request).map_err(raise)?;
    output.map(|path| disk::write(&path, &emitted.bytes)).transpose().map_err(raise)?;
    Ok((
        emitted.bytes,
        request.language != code::Language::Excel,
        texts_of(&emitted.messages, Level::Warning),
    ))
}

/// The site's system, the fit as JSON, and the rest of what Python is told as JSON.
#[pyfunction]
pub fn calibrate(
    inputs: [PathBuf; 2],
    zone: &System,
    from: Option<&System>,
    settings: Vec<(String, String)>,
    output: Option<PathBuf>,
    report: Option<PathBuf>,
) -> PyResult<(System, String, String)> {
    let work = || -> Result<_, Refusal> {
        let mut request = site::Request::new(zone.0.clone());
        request.control.from = from.map(|system| system.0.clone());
        settings.iter().try_for_each(|(name, value)| request.set(name, value))?;
        let inputs = inputs.each_ref().map(PathBuf::as_path);
        let others: Vec<&Path> = inputs.into_iter().chain(output.as_deref()).collect();
        let record = report.as_deref().map(|path| RecordFile::create(path, &others)).transpose()?;
        let mut messages = Vec::new();
        let calibration = disk::calibrate(inputs, output.as_deref(), record, &request, &mut messages)?;
        let rest = json!({
            "definition": calibration.definition, "text": calibration.text(),
            "notices": texts_of(&messages, Level::Notice), "warnings": texts_of(&messages, Level::Warning),
        });
        Ok((System(calibration.system.clone()), calibration.json(), rest.to_string()))
    };
    work().map_err(raise)
}
