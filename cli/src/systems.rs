//! The arguments that `convert` and `point` share, as the library's options.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use stateplane::runtime::{Method, Reverse};
use stateplane_files::{AngleStyle, Choice, Longitudes, Options};

use crate::status::Outcome;

/// Reads one of a few words, and lists them in the help.
pub fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let values =
        T::ALL.iter().map(|(_, names, help)| PossibleValue::new(names[0]).aliases(&names[1..]).help(*help));
    PossibleValuesParser::new(values).try_map(|name| T::from_name(&name).ok_or("no such value"))
}

#[derive(Args)]
pub struct Systems {
    /// The system that the input is in, such as nad27, 1927:3702 or EPSG:2272, unless the file names it
    #[arg(long, value_name = "SYSTEM")]
    from: Option<String>,
    /// The system to convert to
    #[arg(long, value_name = "SYSTEM")]
    to: String,
    /// How a 1927 zone is computed [default: published]
    #[arg(long, value_parser = choice::<Method>())]
    method: Option<Method>,
    /// How a datum shift is undone
    #[arg(long, value_parser = choice::<Reverse>(), default_value = "exact")]
    reverse: Reverse,
    /// Make every warning a failure
    #[arg(long)]
    strict: bool,
    /// Evaluate the reference formulas for points up to 20° outside a zone's domain, and take 0,0 as meant
    #[arg(long)]
    allow_outside: bool,
    /// Look for the datum shift's grids in this folder alone
    #[arg(long, value_name = "DIR")]
    grids: Option<PathBuf>,
    /// Also give the convergence, in degrees, and the scale: the target zone's, or else the source's
    #[arg(long, help_heading = "Factors")]
    factors: bool,
    /// Also give the elevation and combined factors, at this height above the ellipsoid or at a column's.
    /// It is in the source zone's unit, or else the target's
    #[arg(long, value_name = "H|COLUMN", allow_negative_numbers = true, help_heading = "Factors")]
    height: Option<String>,
    /// Where those heights are elevations: the geoid's height above the ellipsoid, in the same unit
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Factors")]
    geoid_height: Option<f64>,
    /// How the input's angles are written. Only the two packed forms need naming
    #[arg(long, value_name = "STYLE", value_parser = choice::<AngleStyle>(), help_heading = "Spelling")]
    angles: Option<AngleStyle>,
    /// The side that longitudes without a sign or a hemisphere are on [default: the one that fits]
    #[arg(long, value_name = "SIDE", value_parser = choice::<Longitudes>(), help_heading = "Spelling")]
    longitudes: Option<Longitudes>,
    /// How to write latitudes and longitudes: as for --angles
    #[arg(long, value_name = "STYLE", value_parser = choice::<AngleStyle>(), default_value = "decimal")]
    #[arg(hide_possible_values = true, help_heading = "Spelling")]
    output_angles: AngleStyle,
    /// Decimals of every result [default: 4 for lengths, 10 for degrees and factors, 5 for seconds]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=17), help_heading = "Spelling")]
    decimals: Option<u8>,
}

impl Systems {
    pub fn options(&self) -> Outcome<Options> {
        let mut options = Options::new(self.from.as_deref().map(str::parse).transpose()?, self.to.parse()?);
        let transform = &mut options.transform;
        (transform.method, transform.reverse, transform.allow_outside) =
            (self.method, self.reverse, self.allow_outside);
        transform.grids.clone_from(&self.grids);
        (options.strict, options.factors, options.height, options.geoid_height) =
            (self.strict, self.factors, self.height.clone(), self.geoid_height);
        (options.angles, options.longitudes, options.output_angles, options.decimals) =
            (self.angles, self.longitudes, self.output_angles, self.decimals);
        Ok(options)
    }
}

/// How a table is read, where that cannot be found from it.
#[derive(Args)]
#[command(next_help_heading = "Tables")]
pub struct Reading {
    /// The coordinates' columns: x,y or lat,lon by header name or position (`East,North`, `3,2`), every column
    /// in order (`PNEZD`, `PENZD`, `NE`, `id,lon,lat`), or the one that has both or WKT
    #[arg(long)]
    columns: Option<String>,
    /// The workbook's sheet [default: the one that has coordinates]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What parts the cells: one character, `tab` or `space` [default: found from the file]
    #[arg(long)]
    delimiter: Option<String>,
    /// What sets the fraction apart [default: the one that fits]
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal_mark: Option<String>,
    /// The input's encoding, such as macintosh [default: UTF-8, UTF-16 or Windows-1252, as found]
    #[arg(long)]
    encoding: Option<String>,
}

impl Reading {
    /// Each that was given, by its name.
    pub fn settings(&self) -> Vec<(&'static str, &str)> {
        let values = [&self.columns, &self.sheet, &self.delimiter, &self.decimal_mark, &self.encoding];
        let all = ["columns", "sheet", "delimiter", "decimal-mark", "encoding"].into_iter().zip(values);
        all.filter_map(|(name, value)| Some((name, value.as_deref()?))).collect()
    }
}
