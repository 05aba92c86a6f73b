//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use stateplane::ErrorKind;
use stateplane::runtime::SetupError;

/// The end of a command that ran.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Complete,
    SomeFailed,
}

/// The end of a command that did not.
#[derive(Debug)]
pub enum Failure {
    /// Nothing could be done.
    Stopped(String),
    /// The one point or line was refused.
    Refused(String),
    /// The output's reader has gone, which needs no message.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Stopped(message)
    }
}

impl From<&str> for Failure {
    fn from(message: &str) -> Self {
        Self::Stopped(message.to_owned())
    }
}

impl From<SetupError> for Failure {
    fn from(error: SetupError) -> Self {
        Self::Stopped(error.to_string())
    }
}

impl From<stateplane::Error> for Failure {
    fn from(error: stateplane::Error) -> Self {
        match error.kind() {
            ErrorKind::MissingGrid | ErrorKind::NotConformal | ErrorKind::Unavailable => {
                Self::Stopped(error.to_string())
            }
            _ => Self::Refused(error.to_string()),
        }
    }
}

/// Text that cannot move the cursor or recolour a terminal.
pub fn harmless(text: &str) -> String {
    let shown =
        |c: char| if c.is_control() && c != '\n' { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

/// A user's text in a message: quoted, on one line, and short.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("`{}{}`", start.replace('\n', "\\n"), if start.len() < text.len() { "…" } else { "" })
}

/// `1 row`, `2 rows`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn notice(message: impl Display) {
    // With standard error closed there is nobody left to tell. The tests' fuzzing says nothing either.
    if !cfg!(test) {
        let _ = writeln!(io::stderr(), "stateplane: {}", harmless(&message.to_string()));
    }
}

pub fn exit_code(outcome: Outcome<Status>) -> ExitCode {
    let (code, message) = match outcome {
        Ok(Status::Complete) | Err(Failure::ClosedPipe) => (0, None),
        Ok(Status::SomeFailed) => (1, None),
        Err(Failure::Refused(message)) => (1, Some(message)),
        Err(Failure::Stopped(message)) => (2, Some(message)),
    };
    if let Some(message) = message {
        notice(format_args!("error: {message}"));
    }
    ExitCode::from(code)
}
