//! The library's messages in the page's words.

use serde::Serialize;
use stateplane::runtime::GridFile;
use stateplane_files::{Level, Message, Refusal};

#[derive(Serialize)]
pub struct Said {
    level: &'static str,
    text: String,
    /// Each option that it names, with the value that would settle the matter.
    mends: Vec<(String, Option<String>)>,
    /// Each grid that it misses, with its size.
    grids: Vec<(&'static str, u64)>,
}

pub type Outcome<T> = Result<T, Said>;

/// The page has no commands or folders. It offers the grids and the list of systems itself.
fn without_commands(text: &str) -> String {
    let clauses: Vec<&str> = text.split("; ").filter(|clause| !clause.contains("`stateplane ")).collect();
    clauses.join("; ").replace("not in any folder", "not loaded")
}

impl Said {
    fn new(level: &'static str, text: &str) -> Self {
        let is_missed = |file: &&GridFile| text.contains("grids fetch") && text.contains(file.name());
        let grids = GridFile::ALL.iter().filter(is_missed).map(|file| (file.name(), file.published_bytes()));
        Self { level, text: without_commands(text), mends: Vec::new(), grids: grids.collect() }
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
        let text = message.worded(|mend| match mend.value {
            None | Some("true") => format!("“{}”", mend.option.replace('-', " ")),
            Some(value) => format!("“{}: {value}”", mend.option.replace('-', " ")),
        });
        let mends = message.mends().map(|mend| (mend.option.to_owned(), mend.value.map(str::to_owned)));
        Self { mends: mends.collect(), ..Self::new(level, &text) }
    }
}

impl<E: Into<Refusal>> From<E> for Said {
    fn from(error: E) -> Self {
        Self::of(&error.into().message)
    }
}
