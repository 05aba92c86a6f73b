//! What a format must provide. A reader and a writer take batches in order, on the caller's thread; a parser
//! and a renderer take them in any order, on any thread.

use std::path::Path;
use std::sync::Arc;

use stateplane::runtime::System;

use super::batch::{Batch, Record};
use super::job::Job;
use super::loss::{Content, Found};
use super::statements::{self, Statement};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::io::decode::DecodedText;
use crate::io::input::Input;
use crate::io::output::Output;
use crate::options::{DecimalMark, Format, Options};

/// All that the engine knows of a format. Each format's folder has one, named `DRIVER`.
pub struct Driver {
    /// What it writes, with the file name extensions of each, the usual one first.
    pub writes: &'static [(Format, &'static str)],

    /// What a file that it creates has a place for.
    pub holds: &'static [Content],
    pub reads: Reads,
    /// The options for reading that have an effect on it.
    pub reading_options: &'static [&'static str],
    /// What to write from this format when nothing says, given the output's extension.
    pub default_output: fn(&str) -> Format,
    /// Starts a new file from another format's records, given the output's name.
    pub create: fn(&Source<'_>, Option<&str>, &mut Reporter<'_>) -> Outcome<Target<'static>>,
}

/// How a format is recognised and opened.
#[derive(Clone, Copy)]
#[allow(
    clippy::type_complexity,
    reason = "an alias would hide the lifetime that ties the source to the input"
)]
pub enum Reads {
    Nothing,
    Binary {
        /// Takes the file's first bytes and, if it is a zip archive, the names in it.
        recognises: fn(&[u8], &[String]) -> bool,
        open: for<'a> fn(Input<'a>, &Request<'_>, &mut Reporter<'_>) -> Outcome<Source<'a>>,
    },
    Text {
        /// Takes the start of the decoded text.
        recognises: fn(&[u8]) -> bool,
        open: for<'a> fn(DecodedText<'a>, &Request<'_>, &mut Reporter<'_>) -> Outcome<Source<'a>>,
    },
}

/// The extension of a file's name, in lower case. It is empty for a stream.
pub fn extension(name: Option<&str>) -> String {
    name.and_then(|name| Path::new(name).extension()?.to_str()).unwrap_or_default().to_ascii_lowercase()
}

/// A cell or a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value<'a> {
    Null,
    Text(&'a str),
    /// Text from a format that has no types, which may be meant as a number.
    Untyped(&'a str),
    /// As JSON spells it.
    Number(&'a str),
    Boolean(bool),
    /// `2024-01-31`, perhaps with `T12:00:00`.
    Date(&'a str),
    /// An array or an object.
    Json(&'a str),
}

impl<'a> Value<'a> {
    pub fn text(self) -> &'a str {
        match self {
            Self::Null => "",
            Self::Boolean(true) => "true",
            Self::Boolean(false) => "false",
            Self::Text(text)
            | Self::Untyped(text)
            | Self::Number(text)
            | Self::Date(text)
            | Self::Json(text) => text,
        }
    }
}

pub trait Reader {
    /// Fills an empty batch's text with whole records, and says whether more may follow.
    fn read(&mut self, batch: &mut Batch, reporter: &mut Reporter<'_>) -> Outcome<bool>;

    /// How much has been read, and of how much.
    fn progress(&self) -> (u64, Option<u64>);

    /// What it has come across, once all has been read, that another format may have no place for.
    fn found(&self) -> Vec<Found> {
        Vec::new()
    }
}

pub trait Parser: Send + Sync {
    /// Finds a batch's records and points.
    fn parse(&self, batch: &mut Batch);

    /// Gives a row's values, each under a name of its own.
    fn values(&self, batch: &Batch, record: &Record, each: &mut dyn FnMut(&str, Value<'_>));

    /// The decimal mark of numbers that are written as text.
    fn decimal_mark(&self) -> DecimalMark {
        DecimalMark::Point
    }
}

pub type Renderer = Box<dyn Fn(&mut Batch) + Send + Sync>;

pub trait Writer {
    fn write(&mut self, batch: &Batch, output: &mut dyn Output) -> Outcome {
        Ok(output.write_all(&batch.out)?)
    }

    /// Whether a record that failed keeps its old coordinates.
    fn keeps_failures(&self) -> bool {
        true
    }

    /// What it has a place for, where it keeps the input's format.
    fn holds(&self) -> &'static [Content] {
        Content::ALL
    }

    /// What it has been given, once all has been written, and could not use.
    fn left_out(&self) -> Vec<Found> {
        Vec::new()
    }

    fn finish(&mut self, _output: &mut dyn Output, _reporter: &mut Reporter<'_>) -> Outcome {
        Ok(())
    }
}

pub struct Target<'a> {
    pub renderer: Option<Renderer>,
    pub writer: Box<dyn Writer + 'a>,
}

/// How messages speak of a format's records.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RecordNoun {
    Lines,
    /// Features in text, which are found by their lines.
    Features,
    /// Features that are only counted.
    NumberedFeatures,
    Records,
    Rows,
    Points,
    Placemarks,
}

/// An input whose reading has been settled.
pub struct Source<'a> {
    pub job: Arc<Job>,
    pub reader: Box<dyn Reader + 'a>,
    pub parser: Arc<dyn Parser>,
    /// The writer to use where the output has the input's format. It keeps what other formats have no place for.
    pub same_format: Option<Target<'a>>,
    /// The names of the values, if they are known before the rows are read.
    pub names: Option<Vec<String>>,
    /// The names of those that are the coordinates themselves, as a table's are.
    pub coordinate_names: Vec<String>,
    /// Whether the format or a header gives the unit of heights, although the system does not.
    pub states_height_unit: bool,
    pub record_noun: RecordNoun,
    pub reading: ReadingSummary,
    /// What it is known to hold, before the rows are read, that another format may have no place for.
    pub found: Vec<Found>,
    /// Opens the next layer, where a file has several and all are converted. Each has a job of its own.
    pub next_layer: Option<OpenLayer<'a>>,
}

pub type OpenLayer<'a> = Box<dyn FnOnce(&mut Reporter<'_>) -> Outcome<Source<'a>> + 'a>;

impl<'a> Source<'a> {
    /// A source with nothing but its records. `reading` says in words how its coordinates are read.
    pub fn new(
        job: Arc<Job>,
        reader: Box<dyn Reader + 'a>,
        parser: Arc<dyn Parser>,
        record_noun: RecordNoun,
        reading: &str,
    ) -> Self {
        Self {
            job,
            reader,
            parser,
            same_format: None,
            names: None,
            coordinate_names: Vec::new(),
            states_height_unit: false,
            record_noun,
            reading: ReadingSummary { words: reading.to_owned(), ..ReadingSummary::default() },
            found: Vec::new(),
            next_layer: None,
        }
    }
}

/// How the coordinates are read.
#[derive(Default)]
pub struct ReadingSummary {
    pub words: String,
    /// For a table, the values of the option `columns` that ask for this reading and for its axes swapped.
    pub orders: Option<[String; 2]>,
    pub is_guess: bool,
    /// Whether a table names its coordinates' columns.
    pub has_header: bool,
    /// Whether a table has its northings before its eastings.
    pub is_north_first: bool,
}

/// What is known before the input has been looked at.
pub struct Request<'a> {
    pub options: &'a Options,
    pub format: Format,
    /// Whether the numbers are only being collected, to work out their system.
    pub is_identifying: bool,
    /// The output's file name. A stream has none.
    pub output_name: Option<&'a str>,
    /// The content of the `.prj` that goes with the input.
    pub prj: Option<Vec<u8>>,
}

impl Request<'_> {
    /// The job, in the system that the user and the file's statements give.
    pub fn job(&self, statements: &[Statement], reporter: &mut Reporter<'_>) -> Outcome<Arc<Job>> {
        let from = self.source_system(statements, reporter)?;
        self.job_from(&from)
    }

    /// The system that the user and the file's statements give.
    pub fn source_system(&self, statements: &[Statement], reporter: &mut Reporter<'_>) -> Outcome<System> {
        let statements = if self.is_identifying { &[] } else { statements };
        let from = statements::merge(self.options.from.as_ref(), statements, reporter)?;
        statements::add_suffixes(from, self.options, reporter)
    }

    pub fn job_from(&self, from: &System) -> Outcome<Arc<Job>> {
        let job = Job::new(self.options, from, self.format)?;
        Ok(Arc::new(Job { is_identifying: self.is_identifying, ..job }))
    }

    /// Refuses the options that add columns, where the output is a copy of the input with new coordinates.
    pub fn refuse_new_columns(&self, format: &str) -> Outcome {
        if !self.options.factors && self.options.output_angles == crate::options::AngleStyle::Decimal {
            return Ok(());
        }
        RefusalKind::Options.refuse(wording![
            option("factors"),
            " and ",
            option("output-angles"),
            format!(
                " are for tables, and {format} keeps its fields as they are; write CSV, or leave them out"
            )
        ])
    }

    /// Refuses the options that only a table has a use for.
    pub fn refuse_table_options(&self, format: &str) -> Outcome {
        let options = self.options;
        let unused = [
            ("columns", options.columns.is_some()),
            ("angles", options.angles.is_some_and(|style| style != crate::options::AngleStyle::Decimal)),
            ("replace", options.replace),
            ("sheet", options.sheet.is_some()),
        ];
        match unused.iter().find(|(_, is_unused)| *is_unused) {
            Some((name, _)) => RefusalKind::Options
                .refuse(wording![option(name), format!(" is for tables, not {format}; leave it out")]),
            None => Ok(()),
        }
    }
}
