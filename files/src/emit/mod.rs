//! One conversion as source code, or as a workbook of formulas.
//!
//! ```
//! use stateplane_files::emit::{Language, Request, emit};
//!
//! let mut request = Request::new("EPSG:2263".parse()?, "nad83".parse()?, Language::DuckDb);
//! request.name = "address".to_owned();
//! let sql = String::from_utf8(emit(&request)?.bytes)?;
//! assert!(sql.contains("MACRO address_lat(x, y)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod describe;
mod evaluate;
mod expression;
mod header;
mod languages;
mod name;
mod program;

use stateplane::runtime::{self, Reverse, SetupErrorKind, System};
use stateplane_defs::plan::compiled::{CompileError, CompiledRoute, Extent};
use stateplane_defs::registry::counties;

use self::languages::sql::Dialect;
use self::languages::{c, excel, javascript, postgres, sql};
use self::program::Program;
use crate::diagnostics::message::{Level, Message, Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::wording::{option, option_value, wording};
use crate::options::{Choice, choice, parse};
use crate::print::shell_word;

/// The most values of grids that SQL and the workbook take. The step from NAD27 needs half of it in the largest zone.
const MOST_VALUES: usize = 20_000;

choice!("A language to emit.", Language {
    C = ["c"] "A C99 header",
    JavaScript = ["javascript", "js"] "An ES module",
    DuckDb = ["duckdb"] "DuckDB macros",
    Postgres = ["postgres", "postgresql"] "PostgreSQL functions",
    SqlServer = ["sqlserver"] "SQL Server functions",
    BigQuery = ["bigquery"] "BigQuery functions",
    Excel = ["excel", "xlsx"] "A workbook of formulas",
});

impl Language {
    /// The usual ending of a file's name, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::C => "h",
            Self::JavaScript => "mjs",
            Self::Excel => "xlsx",
            Self::DuckDb | Self::Postgres | Self::SqlServer | Self::BigQuery => "sql",
        }
    }

    fn dialect(self) -> Option<Dialect> {
        match self {
            Self::DuckDb => Some(Dialect::DuckDb),
            Self::BigQuery => Some(Dialect::BigQuery),
            Self::SqlServer => Some(Dialect::SqlServer),
            _ => None,
        }
    }
}

/// What to emit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The system of the arguments.
    pub from: System,
    /// The system of the results.
    pub to: System,
    /// The language.
    pub language: Language,
    /// What the functions' names start with. It is `job` at first.
    pub name: String,
    /// A county to limit the area to, such as `Travis, TX`.
    pub county: Option<String>,
    /// A box to limit the area to: its west, south, east and north in degrees, with commas between.
    pub bbox: Option<String>,
    /// The method, the reverse and the velocity. The grids are always the built-in ones.
    pub transform: runtime::Options,
    /// How the user named the two systems, for the command in the header. By default they have their own names.
    pub system_names: Option<[String; 2]>,
}

/// Emitted code.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted {
    /// UTF-8 text, or an `.xlsx` file.
    pub bytes: Vec<u8>,
    /// The route's notices and warnings. The code's header has them too.
    pub messages: Vec<Message>,
}

impl Request {
    /// A request for the whole of the zone's area.
    pub fn new(from: System, to: System, language: Language) -> Self {
        let transform = runtime::Options::default();
        Self {
            from,
            to,
            language,
            name: "job".to_owned(),
            county: None,
            bbox: None,
            transform,
            system_names: None,
        }
    }

    /// Sets an option by the name of the program's flag.
    ///
    /// # Errors
    ///
    /// When there is no such option, or it cannot have that value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        match name {
            "lang" => self.language = parse(name, value)?,
            "name" => value.clone_into(&mut self.name),
            "county" => self.county = Some(value.to_owned()),
            "bbox" => self.bbox = Some(value.to_owned()),
            "method" => self.transform.method = parse(name, value)?,
            "reverse" => self.transform.reverse = parse(name, value)?,
            "velocity" => self.transform.velocity = parse(name, value)?,
            _ => return RefusalKind::Options.refuse(format!("emitted code has no option {}", quoted(name))),
        }
        Ok(())
    }

    fn extent(&self) -> Outcome<Extent> {
        match (&self.county, &self.bbox) {
            (None, None) => Ok(Extent::OfZone),
            (Some(county), None) => counties::find(county)
                .map(Extent::County)
                .map_err(|why| RefusalKind::Options.because(why.to_string())),
            (None, Some(bbox)) => Extent::parse_box(bbox).ok_or_else(|| {
                let remedy = "give its west, south, east and north, as in -77.0,40.1,-76.5,40.7";
                RefusalKind::Options
                    .because(wording![option("bbox"), format!(" cannot be {}; {remedy}", quoted(bbox))])
            }),
            (Some(_), Some(_)) => RefusalKind::Options.refuse(wording![
                option("county"),
                " and ",
                option("bbox"),
                " each give the area; keep one"
            ]),
        }
    }

    fn command(&self) -> String {
        let [from, to] = self.system_names.clone().unwrap_or([self.from.to_string(), self.to.to_string()]);
        let language = Language::ALL.iter().find(|(language, ..)| *language == self.language);
        let flags = [
            ("from", Some(from)),
            ("to", Some(to)),
            ("lang", language.map(|(_, names, _)| names[0].to_owned())),
            ("name", Some(self.name.clone())),
            ("county", self.county.clone()),
            ("bbox", self.bbox.clone()),
            ("method", self.transform.method.map(|method| method.to_string())),
            ("reverse", (self.transform.reverse == Reverse::Ncat).then(|| "ncat".to_owned())),
            ("velocity", self.transform.velocity.map(|[north, east, up]| format!("{north},{east},{up}"))),
        ];
        let given =
            flags.into_iter().filter_map(|(flag, value)| Some(format!(" --{flag} {}", shell_word(&value?))));
        format!("stateplane emit{}", given.collect::<String>())
    }

    /// The labels of a workbook's inputs and results.
    fn column_labels(&self, program: &Program) -> Vec<String> {
        let ends = [("", &self.from, &program.main.parameters), ("new ", &self.to, &program.outputs)];
        let labels = ends.into_iter().flat_map(|(prefix, system, names)| {
            let unit = system.unit().map_or("degrees", stateplane::Unit::symbol);
            names.iter().map(move |name| format!("{prefix}{name} ({unit})"))
        });
        labels.collect()
    }
}

fn refusal(error: &CompileError) -> Refusal {
    match error {
        CompileError::NoArea | CompileError::TooLargeToFit { .. } | CompileError::TooManyNodes(_) => {
            RefusalKind::Options.because(wording![
                format!("{error}, with "),
                option("county"),
                " or ",
                option("bbox")
            ])
        }
        _ if error.is_about_area() => RefusalKind::Options.because(error.to_string()),
        CompileError::DamagedGrid(_) => {
            RefusalKind::Setup(SetupErrorKind::DamagedGrid).because(error.to_string())
        }
        _ => RefusalKind::Setup(SetupErrorKind::Unavailable).because(error.to_string()),
    }
}

/// Refuses what only C and JavaScript take.
fn check_size(program: &Program, states_heights: bool) -> Outcome {
    let values = || program.tables.iter().flat_map(|table| &table.values);
    let problem = if states_heights {
        "SQL and the workbook take no heights".to_owned()
    } else if values().count() > MOST_VALUES {
        format!(
            "this route's grids have {} values, and SQL and the workbook take at most {MOST_VALUES}, which is enough for the step from an old datum to `nad83`",
            values().count()
        )
    } else if values().any(Option::is_none) {
        "this route's grids have gaps in the area, which SQL and the workbook do not take".to_owned()
    } else {
        return Ok(());
    };
    RefusalKind::Limit.refuse(wording![
        problem,
        "; use ",
        option_value("lang", "c"),
        " or ",
        option_value("lang", "javascript")
    ])
}

/// Compiles a conversion, and prints it in a language.
///
/// # Errors
///
/// When the name is not a plain identifier, the route would leave out a step or has no area, or the language does
/// not take its grids or its heights.
pub fn emit(request: &Request) -> Result<Emitted, Refusal> {
    let Request { from, to, language, .. } = request;
    name::check(&request.name)?;
    let route: CompiledRoute =
        stateplane::__private::compile_route(from, to, &request.transform, &request.extent()?)
            .map_err(|error| refusal(&error))?;

    let takes_all_routes = matches!(language, Language::C | Language::JavaScript);
    let are_stated = [from, to].map(|system| system.heights().is_some());
    // A site has heights of its own, whether or not it names their datum.
    let both_have_heights =
        [0, 1].iter().all(|end| are_stated[*end] || route.forward.site_planes[*end].is_some());
    let program =
        describe::program(&request.name, &route, takes_all_routes && route.has_heights && both_have_heights);
    if !takes_all_routes {
        check_size(&program, are_stated == [true; 2])?;
    }

    let usage = match language {
        Language::C => c::usage(&program),
        Language::JavaScript => javascript::usage(&program),
        Language::Excel => excel::usage(&program),
        _ => sql::usage(&program, language.dialect()),
    };
    let header = header::entries([from, to], &route, &program, usage, &request.command());
    let bytes = match (language, language.dialect()) {
        (_, Some(dialect)) => sql::print(&program, &header, dialect).into_bytes(),
        (Language::C, _) => c::print(&program, &header).into_bytes(),
        (Language::JavaScript, _) => javascript::print(&program, &header).into_bytes(),
        (Language::Excel, _) => excel::print(&program, &header, &request.column_labels(&program))?,
        _ => postgres::print(&program, &header).into_bytes(),
    };
    let messages = route.diagnostics.iter().map(|diagnostic| {
        Message::new(
            if diagnostic.is_warning() { Level::Warning } else { Level::Notice },
            None,
            diagnostic.to_string(),
        )
    });
    Ok(Emitted { bytes, messages: messages.collect() })
}
