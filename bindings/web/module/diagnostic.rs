//! The library's messages in the page's words.

use serde::Serialize;
use stateplane::runtime::{Advice, GridFile};
use stateplane_files::{Level, Message, Part, Refusal, RefusalKind, Remedy};

#[derive(Serialize)]
pub struct Diagnostic {
    level: &'static str,
    text: String,
    /// Each option that it names, with the value that would fix the problem.
    remedies: Vec<(String, Option<String>)>,
    /// Each missing grid, with its size.
    grids: Vec<(&'static str, u64)>,
}

pub type Outcome<T> = Result<T, Diagnostic>;

fn as_label(remedy: Remedy<'_>) -> String {
    match remedy.value {
        None | Some("true") => format!("“{}”", remedy.option.replace('-', " ")),
        Some(value) => format!("“{}: {value}”", remedy.option.replace('-', " ")),
    }
}

fn missing_grids(part: Part<'_>) -> &[&'static str] {
    if let Part::Advice(Advice::FetchGrids { names, .. }) = part { names } else { &[] }
}

impl Diagnostic {
    pub fn failure(text: &str) -> Self {
        Self { level: "failure", text: text.to_owned(), remedies: Vec::new(), grids: Vec::new() }
    }

    pub fn of(message: &Message) -> Self {
        let level = match message.level {
            Level::Notice => "notice",
            Level::Warning => "warning",
            _ => "failure",
        };
        let remedies =
            message.remedies().map(|remedy| (remedy.option.to_owned(), remedy.value.map(str::to_owned)));
        let grids = message.parts().flat_map(missing_grids).filter_map(|name| GridFile::find(name));
        Self {
            level,
            // The page has a button for grids in place of advice.
            text: message.render(as_label, |_| None),
            remedies: remedies.collect(),
            grids: grids.map(|file| (file.name(), file.published_bytes())).collect(),
        }
    }
}

impl<E: Into<Refusal>> From<E> for Diagnostic {
    fn from(error: E) -> Self {
        let refusal = error.into();
        if refusal.kind == RefusalKind::NoSystem {
            return Self {
                level: "question",
                ..Self::failure("This file does not say which system it is in. Choose one below.")
            };
        }
        Self::of(&refusal.message)
    }
}
