//! The page's WebAssembly module. It has one call, whose question and answer are JSON; `src/protocol.ts` has
//! their types.

#[cfg(feature = "full")]
mod atlas;
#[cfg(feature = "full")]
mod files;
mod host;
mod point;
mod question;
mod said;
mod systems;

use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::host::Host;
use crate::question::Question;
use crate::said::{Outcome, Said};

fn answer(topic: &str, question: &Question, host: &Host, said: &mut Vec<Said>) -> Outcome<Value> {
    match topic {
        "suggest" => systems::suggest(&question.text),
        "describe" => Ok(systems::describe(&question::system(&question.text)?)),
        "define" => systems::define(question, host),
        "grid" => question::add_grid(question, host),
        "point" => point::convert(question, said),
        "book" => point::book(question),
        #[cfg(feature = "full")]
        "convert" => files::convert(question, host, said),
        #[cfg(feature = "full")]
        "identify" => files::identify(question, host),
        #[cfg(feature = "full")]
        "locate" => Ok(atlas::locate(question)),
        #[cfg(feature = "full")]
        "atlas" => Ok(atlas::country()),
        #[cfg(feature = "full")]
        "outline" => Ok(atlas::zone(&question::system(&question.text)?)),
        _ => Err(Said::failure(&format!("this module cannot answer `{topic}`; load the page again"))),
    }
}

/// Answers a question on a topic. The value is null where the last message is a refusal.
#[wasm_bindgen]
pub fn ask(topic: &str, question: &str, host: &Host) -> String {
    let mut messages = Vec::new();
    let question = serde_json::from_str(question).map_err(|error| Said::failure(&error.to_string()));
    let value = question.and_then(|question| answer(topic, &question, host, &mut messages));
    let value = value.map_err(|refusal| messages.push(refusal)).ok();
    json!({ "value": value, "messages": messages }).to_string()
}
