//! The library's errors and messages, as Python's exceptions and in Python's words.

use pyo3::prelude::*;
use stateplane::runtime::SetupErrorKind;
use stateplane_files::{Message, Refusal, RefusalKind};

/// A message with its options as keyword arguments, and the program's command for grids as our function.
pub fn worded(message: &Message) -> String {
    in_python(&message.worded(|remedy| match (remedy.option.replace('-', "_"), remedy.value) {
        (name, _) if name == "from" => "`source`".to_owned(),
        (name, _) if name == "to" => "`target`".to_owned(),
        (name, None) => format!("`{name}`"),
        (name, Some("true")) => format!("`{name}=True`"),
        (name, Some(value)) => format!("`{name}={value:?}`"),
    }))
}

pub fn in_python(text: &str) -> String {
    let is_command = |piece: &str| piece.starts_with("stateplane grids fetch");
    let pieces =
        text.split('`').map(|piece| if is_command(piece) { "fetch_grids(source, target)" } else { piece });
    pieces.collect::<Vec<_>>().join("`").replace("or --grids", "or `grids`")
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
        RefusalKind::Options => "OptionError",
        RefusalKind::Io(kind) => return std::io::Error::new(kind, worded(&message)).into(),
        _ => "FileError",
    };
    exception(class, worded(&message))
}
