//! How a command ends, and what it says on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

use stateplane::runtime::{Advice, GridFile, SetupError, SetupErrorKind};
use stateplane_files::print::harmless;
pub use stateplane_files::print::shell_word;
use stateplane_files::{Level, Message, Refusal, RefusalKind, Remedy};

// The terminal's codes for these colours.
const RED: u8 = 31;
const YELLOW: u8 = 33;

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
        Refusal::from(error).into()
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal.kind {
            RefusalKind::Io(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            RefusalKind::Point => Self::Refused(worded(&refusal.message)),
            RefusalKind::Setup(SetupErrorKind::Name) => Self::Stopped(format!(
                "{}\n`stateplane zones --all` lists the zones and their codes.",
                worded(&refusal.message)
            )),
            RefusalKind::NoSystem => Self::Stopped(format!(
                "{}, which `stateplane identify` can work out",
                worded(&refusal.message)
            )),
            _ => Self::Stopped(worded(&refusal.message)),
        }
    }
}

impl From<stateplane::Error> for Failure {
    fn from(error: stateplane::Error) -> Self {
        Refusal::from(error).into()
    }
}

fn as_flag(remedy: Remedy<'_>) -> String {
    match remedy.value {
        None | Some("true") => format!("--{}", remedy.option),
        Some(value) => format!("--{} {}", remedy.option, shell_word(value)),
    }
}

fn as_command(advice: &Advice) -> String {
    match advice {
        Advice::FetchGrids { names, route, folder, .. } => {
            let mut command = "stateplane grids fetch".to_owned();
            // With no more said, it gets the grids from the old datums.
            let must_be_named = |name: &&&str| {
                route.is_none() && GridFile::find(name).is_some_and(|file| !file.datum().is_old())
            };
            command.extend(names.iter().filter(must_be_named).map(|name| format!(" {name}")));
            command.extend(
                route
                    .iter()
                    .map(|[from, to]| format!(" --from {} --to {}", shell_word(from), shell_word(to))),
            );
            command.extend(
                folder.iter().map(|folder| format!(" --grids {}", shell_word(&folder.to_string_lossy()))),
            );
            let alternative = if advice.concerns_only_built_in_grids() {
                "leave out --grids for the built-in grids"
            } else {
                "name another folder with --grids"
            };
            format!("run `{command}`, or {alternative}")
        }
        Advice::ReplaceGrid => "remove it, and `stateplane grids fetch` gets the right one".to_owned(),
        other => other.to_string(),
    }
}

/// A message with its options as flags, and its advice as a command.
pub fn worded(message: &Message) -> String {
    message.render(as_flag, |advice| Some(as_command(advice)))
}

pub fn notice(message: impl Display) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "stateplane: {}", harmless(&message.to_string()));
}

/// A word that stands out, if standard error is a terminal and colour is not turned off.
fn label(word: &str, colour: u8) -> String {
    let has_colour =
        io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if has_colour { format!("\x1b[1;{colour}m{word}:\x1b[0m") } else { format!("{word}:") }
}

pub fn warning(message: impl Display) {
    let _ =
        writeln!(io::stderr(), "stateplane: {} {}", label("warning", YELLOW), harmless(&message.to_string()));
}

pub fn error(message: impl Display) {
    let _ = writeln!(io::stderr(), "stateplane: {} {}", label("error", RED), harmless(&message.to_string()));
}

pub fn print_message(message: &Message) {
    print_about("", message);
}

/// Prints a message after the name of what it is about, which ends in its own colon.
pub fn print_about(subject: &str, message: &Message) {
    let text = format_args!("{subject}{}", worded(message));
    if message.level == Level::Warning { warning(text) } else { notice(text) }
}

pub fn exit_code(outcome: Outcome<Status>) -> ExitCode {
    let (code, message) = match outcome {
        Ok(Status::Complete) | Err(Failure::ClosedPipe) => (0, None),
        Ok(Status::SomeFailed) => (1, None),
        Err(Failure::Refused(message)) => (1, Some(message)),
        Err(Failure::Stopped(message)) => (2, Some(message)),
    };
    if let Some(message) = message {
        error(message);
    }
    ExitCode::from(code)
}
