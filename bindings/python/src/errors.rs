//! The library's errors and messages, as Python's exceptions and in Python's words.

use pyo3::prelude::*;
use stateplane::runtime::{Advice, SetupErrorKind};
use stateplane_files::{Message, Refusal, RefusalKind, Remedy};

fn as_keyword(remedy: Remedy<'_>) -> String {
    match (remedy.option.replace('-', "_").as_str(), remedy.value) {
        ("from", _) => "`source`".to_owned(),
        ("to", _) => "`target`".to_owned(),
        (name, None) => format!("`{name}`"),
        (name, Some("true")) => format!("`{name}=True`"),
        (name, Some(value)) => format!("`{name}={value:?}`"),
    }
}

fn as_call(advice: &Advice) -> String {
    match advice {
        Advice::FetchGrids { .. } if advice.concerns_only_built_in_grids() => {
            "`fetch_grids(source, target)` downloads what is missing, or leave out `grids` for the built-in grids".to_owned()
        }
        Advice::FetchGrids { .. } => {
            "`fetch_grids(source, target)` downloads what is missing, or `grids` names another folder"
                .to_owned()
        }
        Advice::ReplaceGrid => "remove it, and `fetch_grids(source, target)` gets the right one".to_owned(),
        other => other.to_string(),
    }
}

/// A message with its options as keyword arguments, and its advice as a call.
pub fn worded(message: &Message) -> String {
    message.render(as_keyword, |advice| Some(as_call(advice)))
}

/// One of the classes in `pystateplane.exceptions`.
pub fn exception(class: &str, text: String) -> PyErr {
    Python::attach(|py| {
        let made =
            py.import("pystateplane.exceptions").and_then(|module| module.getattr(class)?.call1((text,)));
        made.map_or_else(|error| error, PyErr::from_value)
    })
}

pub fn raise(error: impl Into<Refusal>) -> PyErr {
    let Refusal { kind, message, .. } = error.into();
    let class = match kind {
        RefusalKind::Setup(SetupErrorKind::MissingGrid | SetupErrorKind::DamagedGrid) => "GridError",
        RefusalKind::Setup(_) => "CRSError",
        RefusalKind::Point => "PointError",
        RefusalKind::Options | RefusalKind::NoSystem => "OptionError",
        RefusalKind::Io(kind) => return std::io::Error::new(kind, worded(&message)).into(),
        _ => "FileError",
    };
    exception(class, worded(&message))
}
