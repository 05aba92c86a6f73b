//! Emitted code, and site calibration.

use serde_json::{Value, json};
use stateplane_files::record::Record;
use stateplane_files::{Input, calibrate as site, emit as code};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::files::{checksums, open};
use crate::host::Host;
use crate::request::{Request, grids, system};
use crate::systems::choice;

/// Writes the code, and gives the ending of its file's name.
pub fn emit(request: &Request, host: &Host, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    let mut wanted = code::Request::new(system(&request.from)?, system(&request.to)?, code::Language::C);
    request.settings.iter().try_for_each(|(name, value)| wanted.set(name, value))?;
    wanted.transform.grid_bytes = grids();
    let emitted = code::emit(&wanted)?;
    diagnostics.extend(emitted.messages.iter().map(Diagnostic::of));
    host.write(&emitted.bytes);
    Ok(wanted.language.extension().into())
}

/// The request's files are the control and the site's.
pub fn calibrate(request: &Request, host: &Host, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    let mut wanted = site::Request::new(system(&request.to)?);
    wanted.control.from = (!request.from.is_empty()).then(|| system(&request.from)).transpose()?;
    wanted.control.transform.grid_bytes = grids();
    request.settings.iter().try_for_each(|(name, value)| wanted.set(name, value))?;
    let opener = |index: usize| move || Ok(Input::file(open(request, host, index)));
    let mut messages = Vec::new();
    let calibration = site::calibrate(&opener(0), &opener(1), &wanted, &mut messages);
    diagnostics.extend(messages.iter().map(Diagnostic::of));
    let calibration = calibration?;
    let mut record = Record::new(request.time);
    record.add_calibration(&checksums(request, host)?, &calibration, &messages);
    Ok(json!({
        "site": choice(&calibration.system), "summary": calibration.summary(), "residuals": calibration.residual_rows(),
        "plan": calibration.plan_svg(), "definition": calibration.definition, "record": record.html(),
    }))
}
