//! The page's WebAssembly module. It has one call, whose request and answer are JSON; `src/protocol.ts` has
//! their types.

#[cfg(feature = "full")]
mod atlas;
mod diagnostic;
#[cfg(feature = "full")]
mod files;
#[cfg(feature = "full")]
mod generate;
mod host;
mod point;
mod request;
mod search;
mod systems;

use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::Host;
use crate::request::Request;

fn answer(topic: &str, request: &Request, host: &Host, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    match topic {
        "suggest" => search::suggest(request),
        "change" => systems::change(request),
        "describe" => Ok(systems::describe(&request::system(&request.text)?)),
        "epoch" => systems::at_epoch(request),
        "define" => systems::define(request, host),
        "grid" => request::add_grid(request, host),
        "point" => point::convert(request, diagnostics),
        "book" => point::book(request),
        #[cfg(feature = "full")]
        "convert" => files::convert(request, host, diagnostics),
        #[cfg(feature = "full")]
        "identify" => files::identify(request, host),
        #[cfg(feature = "full")]
        "record" => files::record(request, host),
        #[cfg(feature = "full")]
        "emit" => generate::emit(request, host, diagnostics),
        #[cfg(feature = "full")]
        "calibrate" => generate::calibrate(request, host, diagnostics),
        #[cfg(feature = "full")]
        "locate" => Ok(atlas::locate(request)),
        #[cfg(feature = "full")]
        "atlas" => Ok(atlas::country()),
        #[cfg(feature = "full")]
        "outline" => Ok(atlas::zone(&request::system(&request.text)?)),
        _ => Err(Diagnostic::failure(&format!("this module cannot answer `{topic}`; load the page again"))),
    }
}

/// Answers a request on a topic. The value is null where the last message is a refusal.
#[wasm_bindgen]
pub fn ask(topic: &str, request: &str, host: &Host) -> String {
    let mut messages = Vec::new();
    let request = serde_json::from_str(request).map_err(|error| Diagnostic::failure(&error.to_string()));
    let value = request.and_then(|request| answer(topic, &request, host, &mut messages));
    let value = value.map_err(|refusal| messages.push(refusal)).ok();
    json!({ "value": value, "messages": messages }).to_string()
}
