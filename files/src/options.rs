//! What the user asked for, as plain values.

use stateplane::angle::Notation;
use stateplane::runtime::{self, Method, Reverse, System};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};

/// An option's value that is one of a few words.
pub trait Choice: Copy + 'static {
    /// Each value with its names, the usual one first, and what it means.
    const ALL: &'static [(Self, &'static [&'static str], &'static str)];

    /// The value with this name.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, names, _)| names.contains(&name)).map(|(value, ..)| *value)
    }
}

macro_rules! choice {
    ($about:literal, $name:ident { $($value:ident = [$($word:literal),+] $meaning:literal,)+ }) => {
        #[doc = $about]
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $name { $(#[doc = $meaning] $value),+ }

        impl Choice for $name {
            const ALL: &'static [(Self, &'static [&'static str], &'static str)] =
                &[$((Self::$value, &[$($word),+], $meaning)),+];
        }
    };
}

choice!("A format to write.", Format {
    Delimited = ["csv", "text"] "Delimited text, laid out as the input is",
    GeoJson = ["geojson"] "GeoJSON",
    Shapefile = ["shapefile", "shp"] "A shapefile's parts, side by side",
    ZippedShapefile = ["zip"] "A shapefile in a zip archive",
    Workbook = ["xlsx"] "An Excel workbook",
    Kml = ["kml"] "KML, for Google Earth",
    Html = ["html"] "A table for a browser",
});

choice!("How angles are written.", AngleStyle {
    Decimal = ["decimal"] "40.2645",
    Dms = ["dms"] "40°15'52.2\"N",
    Spaced = ["spaced"] "40 15 52.2 N",
    Packed = ["packed", "ddmmss"] "DDMMSS.ss: 401552.2",
    Calculator = ["calculator", "dd.mmss"] "DD.MMSSss: 40.15522",
});

choice!("The side that a longitude without a sign or a hemisphere is on.", Longitudes {
    West = ["west"] "76.88 is 76.88° W",
    East = ["east"] "From 0° to 360°",
});

choice!("What sets the fraction apart. The other mark may then set thousands apart.", DecimalMark {
    Point = ["point"] "1,234.5",
    Comma = ["comma"] "1.234,5",
});

impl Choice for Reverse {
    const ALL: &'static [(Self, &'static [&'static str], &'static str)] = &[
        (Self::Exact, &["exact"], "The true inverse"),
        (Self::Ncat, &["ncat"], "The one pass of NCAT and PROJ"),
    ];
}

impl Choice for Method {
    const ALL: &'static [(Self, &'static [&'static str], &'static str)] = &[
        (Self::Published, &["published"], "The formulas and constants of record"),
        (Self::Tables, &["tables"], "The book's tables, rounded as its forms round"),
        (Self::Rigorous, &["rigorous"], "The exact projection, as PROJ has it"),
    ];
}

impl AngleStyle {
    /// The same as the library's angles name it.
    pub fn notation(self) -> Notation {
        match self {
            Self::Decimal | Self::Dms => Notation::Marked,
            Self::Spaced => Notation::Spaced,
            Self::Packed => Notation::Packed,
            Self::Calculator => Notation::Calculator,
        }
    }

    /// Whether a plain number means something else than degrees.
    pub(crate) fn is_packed(self) -> bool {
        matches!(self, Self::Packed | Self::Calculator)
    }
}

impl Longitudes {
    /// Both conventions count on past 180°.
    #[inline]
    pub(crate) fn apply(side: Option<Self>, degrees: f64, is_signed: bool) -> f64 {
        let within = if (180.0..=360.0).contains(&degrees) { degrees - 360.0 } else { degrees };
        match side {
            Some(Self::West) if !is_signed => -within,
            Some(Self::East) if !is_signed => within,
            _ => degrees,
        }
    }
}

/// How to convert. What is left out is found from the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
pub struct Options {
    /// The input's system, unless the file names it.
    pub from: Option<System>,
    /// The system to convert to.
    pub to: System,
    /// The method, the grids, and whether to go outside a zone.
    pub transform: runtime::Options,
    /// What to write. The default goes by the output's name, and then by the input.
    pub format: Option<Format>,
    /// Whether a warning is a failure.
    pub strict: bool,
    /// Whether to add the convergence and the scale.
    pub factors: bool,
    /// A height above the ellipsoid, or the column that has them, for the elevation and combined factors.
    pub height: Option<String>,
    /// The geoid's height above the ellipsoid, where those heights are elevations.
    pub geoid_height: Option<f64>,
    /// Whether heights take the target's unit.
    pub convert_heights: bool,
    /// Whether GeoJSON may have degrees on an old datum.
    pub allow_old_datum: bool,
    /// The coordinates' columns: `East,North`, `3,2`, `x=3,y=2`, `2-4,5-7`, `PNEZD`, or one that has both.
    pub columns: Option<String>,
    /// Whether the results take the coordinates' own columns.
    pub replace: bool,
    /// The workbook's sheet.
    pub sheet: Option<String>,
    /// What parts the cells: one character, `tab` or `space`.
    pub delimiter: Option<String>,
    /// The input's decimal mark.
    pub decimal_mark: Option<DecimalMark>,
    /// The input's encoding, such as `macintosh`.
    pub encoding: Option<String>,
    /// How the input's angles are written.
    pub angles: Option<AngleStyle>,
    /// The side of longitudes that have no sign.
    pub longitudes: Option<Longitudes>,
    /// How to write latitudes and longitudes.
    pub output_angles: AngleStyle,
    /// The decimals of every result, up to 17.
    pub decimals: Option<u8>,
    /// How many of the first rows the [`Report`](crate::Report) shows.
    pub preview: usize,
    /// The threads to work on. The default is one for each core, and 1 starts none.
    pub threads: Option<usize>,
}

fn invalid(name: &str, value: &str, remedy: &str) -> Refusal {
    RefusalKind::Options.because(format!("⟦{name}⟧ cannot be {}; give {remedy}", quoted(value)))
}

fn chosen<T: Choice>(name: &str, value: &str) -> Outcome<T> {
    let names = || T::ALL.iter().map(|(_, names, _)| names[0]).collect::<Vec<_>>().join(", ");
    T::from_name(value).ok_or_else(|| invalid(name, value, &format!("one of {}", names())))
}

impl Options {
    /// The defaults, between two systems.
    pub fn new(from: Option<System>, to: System) -> Self {
        Self {
            from,
            to,
            transform: runtime::Options::default(),
            format: None,
            strict: false,
            factors: false,
            height: None,
            geoid_height: None,
            convert_heights: false,
            allow_old_datum: false,
            columns: None,
            replace: false,
            sheet: None,
            delimiter: None,
            decimal_mark: None,
            encoding: None,
            angles: None,
            longitudes: None,
            output_angles: AngleStyle::Decimal,
            decimals: None,
            preview: 0,
            threads: None,
        }
    }

    /// Sets an option from text, by the name that the program gives it: `decimal-mark`, `comma`. A switch is
    /// `true` or `false`.
    ///
    /// # Errors
    ///
    /// When there is no such option or value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        let switch = || value.parse::<bool>().map_err(|_| invalid(name, value, "true or false"));
        let text = Some(value.to_owned());
        match name {
            "from" => self.from = Some(System::from_name(value)?),
            "to" => self.to = System::from_name(value)?,
            "method" => self.transform.method = Some(chosen(name, value)?),
            "reverse" => self.transform.reverse = chosen(name, value)?,
            "allow-outside" => self.transform.allow_outside = switch()?,
            "grids" => self.transform.grids = Some(value.into()),
            "format" => self.format = Some(chosen(name, value)?),
            "strict" => self.strict = switch()?,
            "factors" => self.factors = switch()?,
            "height" => self.height = text,
            "geoid-height" => {
                self.geoid_height = Some(value.parse().map_err(|_| invalid(name, value, "a number"))?);
            }
            "convert-heights" => self.convert_heights = switch()?,
            "allow-old-datum" => self.allow_old_datum = switch()?,
            "columns" => self.columns = text,
            "replace" => self.replace = switch()?,
            "sheet" => self.sheet = text,
            "delimiter" => self.delimiter = text,
            "decimal-mark" => self.decimal_mark = Some(chosen(name, value)?),
            "encoding" => self.encoding = text,
            "angles" => self.angles = Some(chosen(name, value)?),
            "longitudes" => self.longitudes = Some(chosen(name, value)?),
            "output-angles" => self.output_angles = chosen(name, value)?,
            "decimals" => {
                let count = value.parse().ok().filter(|count| *count <= 17);
                self.decimals = Some(count.ok_or_else(|| invalid(name, value, "a number from 0 to 17"))?);
            }
            _ => return RefusalKind::Options.refuse(format!("there is no option {}", quoted(name))),
        }
        Ok(())
    }

    pub(crate) fn encoding(&self) -> Outcome<Option<&'static encoding_rs::Encoding>> {
        let find = |label: &String| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| invalid("encoding", label, "a name such as utf-8, windows-1252 or macintosh"))
        };
        self.encoding.as_ref().map(find).transpose()
    }
}
