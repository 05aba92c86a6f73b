//! What the user asked for, as plain values.

use stateplane::HeightSystem;
use stateplane::angle::Notation;
use stateplane::runtime::{self, Method, Reverse, System, Vertcon};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::wording::{option, wording};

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

pub(crate) use choice;

choice!("A format to write.", Format {
    Delimited = ["csv", "text"] "Delimited text, laid out as the input is",
    GeoJson = ["geojson"] "GeoJSON",
    Shapefile = ["shapefile", "shp"] "A shapefile's parts, side by side",
    ZippedShapefile = ["zip"] "A shapefile in a zip archive",
    Workbook = ["xlsx"] "An Excel workbook",
    Kml = ["kml"] "KML, for Google Earth",
    Html = ["html"] "A table for a browser",
    Kmz = ["kmz"] "KML in a zip archive",
    Las = ["las"] "A lidar point cloud",
    Laz = ["laz"] "A compressed lidar point cloud",
    GeoPackage = ["gpkg", "geopackage"] "A GeoPackage",
    Dxf = ["dxf"] "A drawing, for CAD",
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

choice!("The decimal separator. The other mark may then separate thousands.", DecimalMark {
    Point = ["point"] "1,234.5",
    Comma = ["comma"] "1.234,5",
});

impl Choice for Reverse {
    const ALL: &'static [(Self, &'static [&'static str], &'static str)] = &[
        (Self::Exact, &["exact"], "The true inverse"),
        (Self::Ncat, &["ncat"], "The one pass of NCAT and PROJ"),
    ];
}

impl Choice for Vertcon {
    const ALL: &'static [(Self, &'static [&'static str], &'static str)] = &[
        (Self::Version2, &["2"], "VERTCON 2, as in PROJ and Corpscon"),
        (Self::Version3, &["3"], "VERTCON 3, as in NCAT. It needs NGS's .b file in a grid folder"),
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
    /// This style as the library's angles name it.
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
    /// Applies the sign convention. Values from 180 to 360 wrap to negative.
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

/// The type of an option that can be set from text.
pub(crate) trait Setting: Sized {
    /// The value, or else a description of what is allowed.
    fn parse(text: &str) -> Result<Self, String>;
}

impl<T: Choice> Setting for T {
    fn parse(text: &str) -> Result<Self, String> {
        let names = || T::ALL.iter().map(|(_, names, _)| names[0]).collect::<Vec<_>>().join(", ");
        T::from_name(text).ok_or_else(|| format!("one of {}", names()))
    }
}

impl<T: Setting> Setting for Option<T> {
    fn parse(text: &str) -> Result<Self, String> {
        T::parse(text).map(Some)
    }
}

impl Setting for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.to_owned())
    }
}

impl Setting for bool {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "true or false".to_owned())
    }
}

impl Setting for f64 {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "a number".to_owned())
    }
}

/// A velocity.
impl Setting for [f64; 3] {
    fn parse(text: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        let velocity = numbers.and_then(|numbers| numbers.try_into().ok());
        velocity
            .ok_or("three numbers, in millimetres a year north, east and up, such as 20.5,-27,0".to_owned())
    }
}

/// A number of decimals.
impl Setting for u8 {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse().ok().filter(|count| *count <= 17).ok_or("a number from 0 to 17".to_owned())
    }
}

fn invalid(name: &str, value: &str, allowed: &str) -> Refusal {
    RefusalKind::Options
        .because(wording![option(name), format!(" cannot be {}; give {allowed}", quoted(value))])
}

pub(crate) fn parse<T: Setting>(name: &str, value: &str) -> Outcome<T> {
    T::parse(value).map_err(|allowed| invalid(name, value, &allowed))
}

/// Declares each option once: its field, its default, and its name for [`Options::set`].
macro_rules! options {
    ($($(#[$doc:meta])+ $name:literal $field:ident: $type:ty = $default:expr,)+) => {
        /// How to convert. What is left out is found from the file.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        #[allow(clippy::struct_excessive_bools, reason = "each is a switch of its own")]
        pub struct Options {
            /// The input's system, unless the file names it.
            pub from: Option<System>,
/// The epoch of a file that names its own system. `set("from", "@2026.5")` gives it.
            pub source_epoch: Option<f64>,
            /// The heights of a file that names its own system. `set("from", "+ellipsoid:m")` gives them.
            pub source_heights: Option<HeightSystem>,
            /// The system to convert to.
            pub to: System,
            /// The method, the grids, and whether to go outside a zone.
            pub transform: runtime::Options,
            $($(#[$doc])+ pub $field: $type,)+
            /// How many of the first rows the [`Report`](crate::Report) shows.
            pub preview: usize,
            /// Whether an output named `.csv` has commas, whatever the input's delimiter is.
            pub commas_in_csv: bool,
            /// How many messages about single rows to keep in [`Report::row_messages`](crate::Report::row_messages).
            pub row_messages: usize,
            /// The threads to work on. The default is one for each core, and 1 starts none.
            pub threads: Option<usize>,
        }

        impl Options {
            /// The defaults, between two systems.
            pub fn new(from: Option<System>, to: System) -> Self {
                let transform = runtime::Options::default();
                Self {
                    from,
                    source_epoch: None,
                    source_heights: None,
                    to,
                    transform,
                    $($field: $default,)+
                    preview: 0,
                    commas_in_csv: false,
                    row_messages: 0,
                    threads: None,
                }
            }

            fn set_field(&mut self, name: &str, value: &str) -> Outcome {
                match name {
                    $($name => self.$field = parse(name, value)?,)+
                    _ => return RefusalKind::Options.refuse(format!("there is no option {}", quoted(name))),
                }
                Ok(())
            }
        }
    };
}

options! {
    /// What to write. The default goes by the output's name, and then by the input.
    "format" format: Option<Format> = None,
    /// Whether a warning is a failure.
    "strict" strict: bool = false,
    /// Whether to add the convergence and the scale.
    "factors" factors: bool = false,
    /// A height, the column that has them, or `z` for a geometry's, for the elevation and combined factors.
    "height" height: Option<String> = None,
    /// The geoid's height above the ellipsoid, where those heights are elevations.
    "geoid-height" geoid_height: Option<f64> = None,
    /// Whether heights take the target's unit, where the systems do not both state theirs.
    "convert-heights" convert_heights: bool = false,
    /// Whether GeoJSON may have degrees on an old datum.
    "allow-old-datum" allow_old_datum: bool = false,
    /// The coordinates' columns: `East,North`, `3,2`, `x=3,y=2`, `2-4,5-7`, `PNEZD`, or one that has both.
    "columns" columns: Option<String> = None,
    /// Whether the results replace the coordinates in their own columns.
    "replace" replace: bool = false,
    /// The workbook's sheet.
    "sheet" sheet: Option<String> = None,
    /// The GeoPackage's layer.
    "layer" layer: Option<String> = None,
    /// The field delimiter: one character, `tab` or `space`.
    "delimiter" delimiter: Option<String> = None,
    /// The input's decimal mark.
    "decimal-mark" decimal_mark: Option<DecimalMark> = None,
    /// The input's encoding, such as `macintosh`.
    "encoding" encoding: Option<String> = None,
    /// How the input's angles are written.
    "angles" angles: Option<AngleStyle> = None,
    /// The side of longitudes that have no sign.
    "longitudes" longitudes: Option<Longitudes> = None,
    /// How to write latitudes and longitudes.
    "output-angles" output_angles: AngleStyle = AngleStyle::Decimal,
    /// How the convergence is written.
    "convergence" convergence: AngleStyle = AngleStyle::Decimal,
    /// The decimals of every result, up to 17.
    "decimals" decimals: Option<u8> = None,
}

impl Options {
    /// Sets an option from text, by the name that the program gives it: `decimal-mark`, `comma`. A switch is
    /// `true` or `false`.
    ///
    /// # Errors
    ///
    /// When there is no such option or value.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        match name {
            "from" if Self::is_only_suffixes(value) => {
                // Any frame that has epochs will do to read them.
                let system = System::from_name(&format!("itrf2020{}", value.trim()))?;
                if system.unknown_heights().is_some() {
                    return Err(invalid(name, value, "heights that are known here, such as +navd88:us-ft"));
                }
                self.source_epoch = system.epoch();
                self.source_heights = system.heights();
            }
            "from" => self.from = Some(System::from_name(value)?),
            "to" => self.to = System::from_name(value)?,
            "method" => self.transform.method = parse(name, value)?,
            "reverse" => self.transform.reverse = parse(name, value)?,
            "allow-outside" => self.transform.allow_outside = parse(name, value)?,
            "vertcon" => self.transform.vertcon = parse(name, value)?,
            "velocity" => self.transform.velocity = parse(name, value)?,
            "grids" => self.transform.grids = Some(value.into()),
            _ => self.set_field(name, value)?,
        }
        Ok(())
    }

    /// Whether the text for `from` has only an epoch or heights, such as `@2026.5` or `+ellipsoid:m`.
    #[doc(hidden)]
    pub fn is_only_suffixes(text: &str) -> bool {
        text.trim_start().starts_with(['@', '+']) && !text.contains('=')
    }

    pub(crate) fn encoding(&self) -> Outcome<Option<&'static encoding_rs::Encoding>> {
        let find = |label: &String| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
                .ok_or_else(|| invalid("encoding", label, "a name such as utf-8, windows-1252 or macintosh"))
        };
        self.encoding.as_ref().map(find).transpose()
    }
}
