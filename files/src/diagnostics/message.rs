//! Notices, warnings and errors, as data.

use std::{fmt, io};

use stateplane::ErrorKind;
use stateplane::runtime::{Advice, Remark, SetupError, SetupErrorKind};

use super::wording::{Segment, Wording, wording};

/// How much a [`Message`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// It says what was done.
    Notice,
    /// A result may be wrong.
    Warning,
    /// There is no result.
    Failure,
}

/// An option that a message names, as [`Options::set`](crate::Options::set) takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy<'a> {
    /// Its name, such as `columns` or `decimal-mark`.
    pub option: &'a str,
    /// The value that would settle the matter, if the message has one.
    pub value: Option<&'a str>,
}

/// A piece of a [`Message`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part<'a> {
    /// Plain words.
    Words(&'a str),
    /// The name of an option, perhaps with a value.
    Option(Remedy<'a>),
    /// What to do about a missing or damaged grid. It is a clause of its own.
    Advice(&'a Advice),
}

/// Something to tell the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// How much it matters.
    pub level: Level,
    /// The line of text, row of a sheet or record of a shapefile that it is about, from 1.
    pub line: Option<u64>,
    pub(crate) wording: Wording,
    /// If it lists the steps, the route in one line.
    route: Option<String>,
    /// If it says that points lie in another zone, the option for that end and the zone's name.
    other_zone: Option<(&'static str, String)>,
}

impl Message {
    pub(crate) fn new(level: Level, line: Option<u64>, wording: impl Into<Wording>) -> Self {
        Self { level, line, wording: wording.into(), route: None, other_zone: None }
    }

    /// Whether this is the notice that lists the steps of the route.
    pub fn lists_steps(&self) -> bool {
        self.route.is_some()
    }

    #[cfg(feature = "counties")]
    pub(crate) fn of_other_zone(text: String, end: &'static str, zone: String) -> Self {
        Self { other_zone: Some((end, zone)), ..Self::new(Level::Notice, None, text) }
    }

    /// If it says that the points lie in another zone: `from` or `to`, with that zone's name.
    pub fn other_zone(&self) -> Option<Remedy<'_>> {
        self.other_zone.as_ref().map(|(option, zone)| Remedy { option, value: Some(zone) })
    }

    /// The same message; or for the list of steps, the route and its accuracy in one line.
    #[must_use]
    pub fn brief(self) -> Self {
        self.route.clone().map_or(self.clone(), |route| Self { wording: route.into(), ..self })
    }

    pub(crate) fn about(self, part: &str) -> Self {
        Self { wording: wording![format!("{part}: "), self.wording], ..self }
    }

    /// Its words, options and advice, in order.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.wording.0.iter().map(|segment| match segment {
            Segment::Words(words) => Part::Words(words),
            Segment::Option { name, value } => Part::Option(Remedy { option: name, value: value.as_deref() }),
            Segment::Advice(advice) => Part::Advice(advice),
        })
    }

    /// The earlier name of [`Message::remedies`].
    pub fn mends(&self) -> impl Iterator<Item = Remedy<'_>> {
        self.remedies()
    }

    /// The options that it names, in order.
    pub fn remedies(&self) -> impl Iterator<Item = Remedy<'_>> {
        self.parts().filter_map(|part| if let Part::Option(remedy) = part { Some(remedy) } else { None })
    }

    /// Its text, with each option as `word` spells it.
    pub fn worded(&self, word: impl Fn(Remedy<'_>) -> String) -> String {
        self.render(word, |advice| Some(advice.to_string()))
    }

    /// Its text, with each option as `word` spells it and its advice as `advise` words it. Advice for which that gives nothing is left out.
    pub fn render(
        &self,
        word: impl Fn(Remedy<'_>) -> String,
        advise: impl Fn(&Advice) -> Option<String>,
    ) -> String {
        let text = |part| match part {
            Part::Words(words) => words.to_owned(),
            Part::Option(remedy) => word(remedy),
            Part::Advice(advice) => advise(advice).map(|advice| format!("; {advice}")).unwrap_or_default(),
        };
        self.parts().map(text).collect()
    }
}

impl From<&Remark> for Message {
    fn from(remark: &Remark) -> Self {
        let level = if remark.is_warning { Level::Warning } else { Level::Notice };
        Self { route: remark.route().map(str::to_owned), ..Self::new(level, None, remark) }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(|Remedy { option, value }| match value {
            Some(value) => format!("`{option} = {value}`"),
            None => format!("`{option}`"),
        }))
    }
}

/// The kinds of [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// A system or a grid cannot be used.
    Setup(SetupErrorKind),
    /// An option is not valid, is missing, or does not go with the others.
    Options,
    /// Neither the options nor the file say which system the input is in. Earlier releases gave
    /// [`RefusalKind::Options`] for this, so a program that matches that kind should match this one too.
    NoSystem,
    /// The format is not read or written, or cannot hold the content.
    Format,
    /// The file says one thing, and the options another.
    Contradiction,
    /// Two readings fit.
    Ambiguous,
    /// No reading fits.
    NoFit,
    /// The input is cut short or damaged.
    Damaged,
    /// The input is past a limit.
    Limit,
    /// There is a warning, and the option `strict`.
    Strict,
    /// The one point has no result.
    Point,
    /// Reading or writing failed.
    Io(io::ErrorKind),
    /// The [`Observer`](crate::Observer) stopped the work.
    Cancelled,
}

/// Why there is no output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// What went wrong.
    pub kind: RefusalKind,
    /// The value, and the remedy.
    pub message: Message,
}

pub type Outcome<T = ()> = Result<T, Refusal>;

impl RefusalKind {
    pub(crate) fn because(self, text: impl Into<Wording>) -> Refusal {
        Refusal { kind: self, message: Message::new(Level::Failure, None, text) }
    }

    pub(crate) fn refuse<T>(self, text: impl Into<Wording>) -> Outcome<T> {
        Err(self.because(text))
    }
}

impl Refusal {
    pub(crate) fn at(mut self, noun: &str, line: u64) -> Self {
        self.message = Message::new(
            Level::Failure,
            Some(line),
            wording![format!("{noun} {line}: "), self.message.wording],
        );
        self
    }

    /// This refusal, saying which part of the file it is about.
    pub(crate) fn about(self, part: &str) -> Self {
        self.kind.because(wording![format!("{part}: "), self.message.wording])
    }

    pub(crate) fn io(doing: &str, error: &io::Error) -> Self {
        RefusalKind::Io(error.kind()).because(format!("cannot {doing}: {error}"))
    }
}

impl From<SetupError> for Refusal {
    fn from(error: SetupError) -> Self {
        RefusalKind::Setup(error.kind()).because(&error)
    }
}

impl From<stateplane::Error> for Refusal {
    fn from(error: stateplane::Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::MissingGrid => RefusalKind::Setup(SetupErrorKind::MissingGrid),
            ErrorKind::DamagedGrid => RefusalKind::Setup(SetupErrorKind::DamagedGrid),
            ErrorKind::NotConformal | ErrorKind::Unavailable => {
                RefusalKind::Setup(SetupErrorKind::Unavailable)
            }
            _ => RefusalKind::Point,
        };
        kind.because(error)
    }
}

/// Readers word their own errors, so a bare one is the output's.
impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Self::io("write the output", &error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl std::error::Error for Refusal {}

/// A user's text in a message: quoted, on one line, and short.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    format!("`{}{more}`", start.replace('\n', "\\n"))
}

/// `1 row`, `2 rows`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
