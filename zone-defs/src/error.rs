//! Why some text names no system, or a zone cannot be had as it was asked for.

use std::fmt;

/// What is wrong with a definition: the file, line and column, and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DefinitionError(String);

impl DefinitionError {
    pub(crate) fn new(message: String) -> Self {
        Self(message)
    }

    pub(crate) fn too_large(file: &str) -> Self {
        Self(format!(
            "{file} is over 1 MiB, the limit for a zone definition; check that it is the right file"
        ))
    }
}

impl fmt::Display for DefinitionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for DefinitionError {}

/// What could not be found or used. Each message names the value and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LookupError {
    /// No one system, zone or county has this name or code.
    Name(String),
    /// The unit is missing, vague, or not one that the system has.
    Unit(String),
    /// The epoch is not valid, or the frame has none.
    Epoch(String),
    /// The heights are not valid.
    Heights(String),
    /// The zone does not have this method, or its tables.
    Method(String),
    /// A PROJ string cannot be honoured.
    ProjString(String),
    /// A file cannot be read, or what it defines cannot be used.
    File(String),
    /// A definition or some WKT is not valid.
    Definition(DefinitionError),
}

impl From<DefinitionError> for LookupError {
    fn from(error: DefinitionError) -> Self {
        Self::Definition(error)
    }
}

impl fmt::Display for LookupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(message)
            | Self::Unit(message)
            | Self::Epoch(message)
            | Self::Heights(message)
            | Self::Method(message)
            | Self::ProjString(message)
            | Self::File(message) => f.write_str(message),
            Self::Definition(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for LookupError {}
