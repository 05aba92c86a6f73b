//! The text of a message, with the options and the advice that it names kept apart from its words. The program,
//! Python and the page each spell those in their own way.

use std::fmt::Display;

use stateplane::runtime::{Advice, Remark, SetupError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Segment {
    Words(String),
    Option { name: String, value: Option<String> },
    Advice(Advice),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wording(pub Vec<Segment>);

/// Joins strings, options and other wordings into one.
macro_rules! wording {
    ($($part:expr),+ $(,)?) => {
        $crate::diagnostics::wording::Wording::join([$($crate::diagnostics::wording::Wording::from($part)),+], "")
    };
}
pub(crate) use wording;

/// Names an option, as [`Options::set`](crate::Options::set) does.
pub fn option(name: &str) -> Wording {
    Wording(vec![Segment::Option { name: name.to_owned(), value: None }])
}

/// Names an option and the value that would fix the problem.
pub fn option_value(name: &str, value: impl Display) -> Wording {
    Wording(vec![Segment::Option { name: name.to_owned(), value: Some(value.to_string()) }])
}

impl Wording {
    pub fn join(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let mut segments = Vec::new();
        for part in parts {
            if !segments.is_empty() && !separator.is_empty() {
                segments.push(Segment::Words(separator.to_owned()));
            }
            segments.extend(part.0);
        }
        Self(segments)
    }

    /// One of the library's errors or remarks, whose alternate form leaves its advice out.
    fn with_advice(problem: impl Display, advice: &Advice) -> Self {
        Self(vec![Segment::Words(format!("{problem:#}")), Segment::Advice(advice.clone())])
    }
}

impl From<String> for Wording {
    fn from(words: String) -> Self {
        Self(vec![Segment::Words(words)])
    }
}

impl From<&str> for Wording {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<&SetupError> for Wording {
    fn from(error: &SetupError) -> Self {
        error.advice().map_or_else(|| error.to_string().into(), |advice| Self::with_advice(error, advice))
    }
}

impl From<stateplane::Error> for Wording {
    fn from(error: stateplane::Error) -> Self {
        error.advice().map_or_else(|| error.to_string().into(), |advice| Self::with_advice(error, &advice))
    }
}

impl From<&Remark> for Wording {
    fn from(remark: &Remark) -> Self {
        remark
            .advice()
            .map_or_else(|| remark.text.as_str().into(), |advice| Self::with_advice(remark, advice))
    }
}
