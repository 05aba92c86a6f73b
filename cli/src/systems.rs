//! The arguments that several commands share. Each setting is declared once here, and handed to the library by
//! its name.

use std::marker::PhantomData;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use stateplane::runtime::{Method, Reverse, Vertcon};
use stateplane_files::calibrate::{Scale, Vertical};
use stateplane_files::{AngleStyle, Choice, DecimalMark, Format, Longitudes, Options};

use crate::status::Outcome;

fn possible_values<T: Choice>() -> PossibleValuesParser {
    PossibleValuesParser::new(
        T::ALL.iter().map(|(_, names, help)| PossibleValue::new(names[0]).aliases(&names[1..]).help(*help)),
    )
}

/// Reads one of a few words, and lists them in the help.
pub fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    possible_values::<T>().try_map(|name| T::from_name(&name).ok_or("no such value"))
}

fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::Set).num_args(0).default_missing_value("true")
}

fn value(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value_name).help(help)
}

fn one_of<T: Choice>(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    value(name, value_name, help).value_parser(possible_values::<T>())
}

fn under<const N: usize>(heading: &'static str, arguments: [Arg; N]) -> [Arg; N] {
    arguments.map(|argument| argument.help_heading(heading))
}

/// A group of arguments whose names are those of [`Options::set`].
pub trait Group {
    fn arguments() -> Vec<Arg>;
}

/// For `convert` and `point`.
pub struct Conversion;

impl Group for Conversion {
    fn arguments() -> Vec<Arg> {
        let route = [
            one_of::<Method>("method", "METHOD", "How to compute a 1927 zone [default: published]"),
            one_of::<Reverse>("reverse", "REVERSE", "How to reverse a datum shift [default: exact]"),
            one_of::<Vertcon>(
                "vertcon",
                "VERSION",
                "The version of VERTCON between NGVD29 and NAVD88 [default: 2]",
            ),
            value(
                "velocity",
                "N,E,U",
                "The points' velocity on NAD83, in millimetres a year, for a change of epoch",
            )
            .allow_hyphen_values(true),
            switch("strict", "Treat every warning as an error"),
            switch(
                "allow-outside",
                "Convert points up to 20° outside a zone's domain, and accept 0,0 as a real point",
            ),
        ];
        let factors = [
            switch("factors", "Add the convergence angle, in degrees, and the scale factor of the target zone, or else the source's"),
            value(
                "height",
                "H|COLUMN",
                "Add the elevation factor and the combined factor, at this height, a column's, or `z` for a geometry's. \
                 It is in the source's height system, or else above the ellipsoid in the zone's unit",
            )
            .allow_negative_numbers(true),
            value("geoid-height", "N", "The geoid height, in the same unit, if --height gives elevations and --from states no heights")
                .allow_negative_numbers(true),
one_of::<AngleStyle>("convergence", "STYLE", "Format of the convergence angle, such as dms [default: decimal]").hide_possible_values(true),
];
        let notation = [
            one_of::<AngleStyle>(
                "angles",
                "STYLE",
                "Format of the input's angles. Only `packed` and `calculator` must be named",
            ),
            one_of::<Longitudes>(
                "longitudes",
                "SIDE",
                "Hemisphere of longitudes that have no sign [default: the one that fits]",
            ),
            one_of::<AngleStyle>(
                "output-angles",
                "STYLE",
                "Format of the output's angles, as for --angles [default: decimal]",
            )
            .hide_possible_values(true),
            value(
                "decimals",
                "N",
                "Decimal places of every result [default: 4 for lengths, 10 for degrees and factors, 5 for seconds]",
            ),
        ];
        route
            .into_iter()
            .chain(under("Factors", factors))
            .chain(under("Numbers and angles", notation))
            .collect()
    }
}

/// For `convert` alone.
pub struct Writing;

impl Group for Writing {
    fn arguments() -> Vec<Arg> {
        vec![
            one_of::<Format>(
                "format",
                "FORMAT",
                "Output format [default: by the output's extension, or else the input's format]",
            ),
            switch(
                "allow-old-datum",
                "Write degrees on NAD27 or another old datum into GeoJSON, although that format means WGS 84",
            ),
            switch(
                "convert-heights",
                "Convert heights to the target's unit (with degrees, the metre). Where both systems state heights, they convert without this",
            ),
            switch(
                "replace",
                "Write the results over the coordinates' own columns, for loading back into CAD",
            )
            .visible_alias("in-place")
            .help_heading("Tables"),
        ]
    }
}

/// How a table is read, for `convert` and `identify`.
pub struct Reading;

impl Group for Reading {
    fn arguments() -> Vec<Arg> {
        let arguments = [
            value(
                "columns",
                "COLUMNS",
                "The coordinates' columns: x,y or lat,lon by header name or position (`East,North`, `3,2`), every \
                 column in order (`PNEZD`, `PENZD`, `NE`, `id,lon,lat`), or the one that has both or WKT. `z=` adds the heights'",
            ),
            value("sheet", "NAME", "The workbook's sheet [default: the one that has coordinates]"),
            value("layer", "NAME", "The GeoPackage's layer [default: the only one, or all for a GeoPackage]"),
            value(
                "delimiter",
                "DELIMITER",
                "Field delimiter: one character, `tab` or `space` [default: detected]",
            ),
            one_of::<DecimalMark>("decimal-mark", "MARK", "Decimal separator [default: detected]"),
            value(
                "encoding",
                "ENCODING",
                "Character encoding, such as macintosh [default: UTF-8, UTF-16 or Windows-1252, detected]",
            ),
        ];
        under("Tables", arguments).to_vec()
    }
}

/// For `calibrate`.
pub struct Fitting;

impl Group for Fitting {
    fn arguments() -> Vec<Arg> {
        vec![
            value(
                "from",
                "SYSTEM",
                "The control's system, if it is not the zone and the file does not name it",
            ),
            one_of::<Scale>("scale", "SCALE", "How the scale is found [default: free]"),
            value(
                "height",
                "H",
                "The site's height, for its combined factor [default: the mean of the control's]",
            )
            .allow_negative_numbers(true),
            one_of::<Vertical>(
                "vertical",
                "FIT",
                "How heights are fitted, where both files have them [default: offset]",
            ),
            value("exclude", "NAMES", "Points to leave out, with commas between"),
            value("check", "NAMES", "Points that only check the fit, with commas between"),
            value("unit", "UNIT", "The site's unit: m, us-ft or intl-ft [default: the zone's]"),
            value("name", "NAME", "The site's name [default: the output's]"),
            value(
                "site-columns",
                "COLUMNS",
                "The columns of the site's file, as --columns gives the control's",
            )
            .help_heading("Tables"),
            one_of::<AngleStyle>(
                "angles",
                "STYLE",
                "Format of the control's angles. Only `packed` and `calculator` must be named",
            )
            .hide_possible_values(true),
            one_of::<Method>(
                "method",
                "METHOD",
                "How a 1927 zone's control was computed [default: published]",
            )
            .hide_possible_values(true),
            value("grids", "DIR", "Look for grids in this folder only"),
            switch("strict", "Treat every warning as an error"),
        ]
    }
}

/// The arguments of a group that were given.
pub struct Settings<G> {
    given: Vec<(String, String)>,
    group: PhantomData<G>,
}

impl<G> Settings<G> {
    pub fn pairs(&self) -> Vec<(&str, &str)> {
        self.given.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
    }

    pub fn apply(&self, options: &mut Options) -> Outcome {
        Ok(self.given.iter().try_for_each(|(name, value)| options.set(name, value))?)
    }
}

impl<G: Group> FromArgMatches for Settings<G> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let names = G::arguments().into_iter().map(|argument| argument.get_id().to_string());
        let given =
            names.filter_map(|name| matches.get_one::<String>(&name).cloned().map(|value| (name, value)));
        Ok(Self { given: given.collect(), group: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|settings| *self = settings)
    }
}

impl<G: Group> Args for Settings<G> {
    fn augment_args(command: Command) -> Command {
        command.args(G::arguments())
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

#[derive(Args)]
pub struct Systems {
    /// The input's coordinate system, such as nad27, 1927:3702 or EPSG:2272, unless the file names it.
    /// `+ellipsoid:m` or `@2026.5` alone adds heights or an epoch to the file's own
    #[arg(long, value_name = "SYSTEM")]
    from: Option<String>,
    /// The coordinate system to convert to
    #[arg(long, value_name = "SYSTEM")]
    to: String,
    /// Look for grids in this folder only
    #[arg(long, value_name = "DIR")]
    grids: Option<PathBuf>,
    /// List every step of the route, with its grid
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten)]
    settings: Settings<Conversion>,
}

impl Systems {
    pub fn options(&self) -> Outcome<Options> {
        let suffixes = self.from.as_deref().filter(|text| Options::is_only_suffixes(text));
        let system = if suffixes.is_some() { None } else { self.from.as_deref() };
        let mut options = Options::new(system.map(str::parse).transpose()?, self.to.parse()?);
        if let Some(suffixes) = suffixes {
            options.set("from", suffixes)?;
        }
        options.transform.grids.clone_from(&self.grids);
        self.settings.apply(&mut options)?;
        Ok(options)
    }
}
