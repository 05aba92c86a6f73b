//! Why a conversion could not be set up.

use std::fmt;

use super::advice::Advice;

/// A system, zone or grid that cannot be used. Its message names the value and the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetupError {
    kind: SetupErrorKind,
    message: String,
    advice: Option<Box<Advice>>,
}

/// The kinds of [`SetupError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SetupErrorKind {
    /// A name, code, county or clue is unknown or ambiguous.
    Name,
    /// A system needs a unit, and has none or the wrong one.
    Unit,
    /// A definition or WKT cannot be read, is not valid, or cannot be fitted.
    Definition,
    /// The system has no such method, or no such thing as was asked for.
    Unavailable,
    /// There is no shift between the two datums, or none in that place.
    NoShift,
    /// A grid that the shift needs was not found.
    MissingGrid,
    /// A grid's file is damaged, or is another file.
    DamagedGrid,
}

impl SetupError {
    pub(crate) fn new(kind: SetupErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), advice: None }
    }

    pub(crate) fn with_advice(self, advice: Advice) -> Self {
        Self { advice: Some(Box::new(advice)), ..self }
    }

    /// What to do about a missing or damaged grid.
    pub fn advice(&self) -> Option<&Advice> {
        self.advice.as_deref()
    }

    /// What went wrong.
    pub fn kind(&self) -> SetupErrorKind {
        self.kind
    }
}

impl SetupError {
    /// The error of a point that needs a part of a route that could not be set up.
    pub(crate) fn at(&self, lat_lon: [f64; 2]) -> crate::Error {
        use super::{ErrorKind, Fault, intern};

        if let Some(Advice::FetchGrids { names, .. }) = self.advice()
            && let Some(file) = names.first()
        {
            return crate::Error::new(Fault::MissingGrid { lat_lon, file });
        }
        let kind = match self.kind {
            SetupErrorKind::MissingGrid => ErrorKind::MissingGrid,
            SetupErrorKind::DamagedGrid => ErrorKind::DamagedGrid,
            _ => ErrorKind::OutsideDomain,
        };
        crate::Error::at(lat_lon, Fault::NoRoute { lat_lon, kind, why: intern(&self.message) })
    }
}

impl SetupErrorKind {
    /// Makes an error of this kind from a message.
    pub(crate) fn error(self, message: impl fmt::Display) -> SetupError {
        SetupError::new(self, message)
    }
}

impl fmt::Display for SetupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.advice {
            Some(advice) if !f.alternate() => write!(f, "{}; {advice}", self.message),
            _ => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for SetupError {}
