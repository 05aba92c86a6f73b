//! The library's messages in the page's words.

use serde::Serialize;
use stateplane::runtime::GridFile;
use stateplane_files::{Level, Message, Refusal};

#[derive(Serialize)]
pub struct Diagnostic {
    level: &'static str,
    text: String,
    /// Each option that it names, with the value that would settle the matter.
    remedies: Vec<(String, Option<String>)>,
    /// Each grid that it misses, with its size.
    grids: Vec<(&'static str, u64)>,
}

pub type Outcome<T> = Result<T, Diagnostic>;

/// The page has no commands or folders. It offers the grids and the list of systems itself.
fn without_commands(text: &str) -> String {
    let clauses: Vec<&str> = text.split("; ").filter(|clause| !clause.contains("`stateplane ")).collect();
    clauses.join("; ").replace("not in any folder", "not loaded")
}

impl Diagnostic {
    fn new(level: &'static str, text: &str) -> Self {
        let is_missed = |file: &&GridFile| text.contains("grids fetch") && text.contains(file.name());
        let grids = GridFile::ALL.iter().filter(is_missed).map(|file| (file.name(), file.published_bytes()));
        Self { level, text: without_commands(text), remedies: Vec::new(), grids: grids.collect() }
    }

    pub fn failure(text: &str) -> Self {
        Self::new("failure", text)
    }

    pub fn of(message: &Message) -> Self {
        let level = match message.level {
            Level::Notice => "notice",
            Level::Warning => "warning",
            _ => "failure",
        };
        let text = message.worded(|remedy| match remedy.value {
            None | Some("true") => format!("“{}”", remedy.option.replace('-', " ")),
            Some(value) => format!("“{}: {value}”", remedy.option.replace('-', " ")),
        });
        let remedies =
            message.remedies().map(|remedy| (remedy.option.to_owned(), remedy.value.map(str::to_owned)));
        Self { remedies: remedies.collect(), ..Self::new(level, &text) }
    }
}

impl<E: Into<Refusal>> From<E> for Diagnostic {
    fn from(error: E) -> Self {
        Self::of(&error.into().message)
    }
}
