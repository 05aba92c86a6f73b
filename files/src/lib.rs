//! From one file of points to another.
//!
//! [`convert()`] takes an [`Input`], an [`Output`] and plain [`Options`], and tells an [`Observer`] what happens.
//! It prints nothing, and needs no threads or disk.
//!
//! ```
//! use stateplane_files::{Input, Options, convert};
//!
//! let options = Options::new(Some("nad83".parse()?), "EPSG:2272".parse()?);
//! let (mut output, mut messages) = (Vec::new(), Vec::new());
//! let report = convert(Input::stream(&b"lat,lon\n40.2645,-76.8837\nabc,-77\n"[..]), &mut output, &options, &mut messages)?;
//! assert_eq!(output, b"lat,lon,x,y\n40.2645,-76.8837,2210253.7814,340396.8118\nabc,-77,,\n");
//! assert_eq!((report.failed, messages[0].line), (1, Some(3)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Format | Read | Written | Feature |
//! |---|---|---|---|
//! | Delimited text, with WKT in a column or without | yes | yes | |
//! | GeoJSON | yes | yes | |
//! | Shapefile, or a zip of one | yes | yes | `shapefile` |
//! | Workbook | `.xlsx`, `.xls`, `.ods` | `.xlsx` | `workbook` |
//! | KML | | yes | `kml` |
//! | HTML | | yes | |
//!
//! The feature `disk` adds the module `disk`, and `counties` notices points in another zone's counties. All are
//! on by default.

#[cfg(any(feature = "shapefile", feature = "workbook"))]
mod archive;
mod batch;
mod checks;
mod convert;
#[cfg(feature = "counties")]
mod counties;
mod delimited;
mod detect;
#[cfg(feature = "disk")]
pub mod disk;
mod formats;
mod geojson;
mod geometry;
mod ground;
mod html;
mod input;
mod job;
#[cfg(feature = "kml")]
mod kml;
mod message;
mod names;
mod number;
#[cfg(feature = "counties")]
mod numbers;
mod observer;
mod options;
mod output;
mod pipeline;
mod point;
pub mod print;
mod report;
#[cfg(feature = "shapefile")]
mod shapefile;
mod spelling;
mod spool;
mod stages;
mod style;
mod table;
mod text;
mod wkt;
#[cfg(feature = "workbook")]
mod workbook;

pub use convert::convert;
pub use input::Input;
pub use message::{Level, Mend, Message, Refusal, RefusalKind};
#[cfg(feature = "counties")]
pub use numbers::{Hints, Numbers, read_numbers};
pub use observer::Observer;
pub use options::{AngleStyle, Choice, DecimalMark, Format, Longitudes, Options};
pub use output::Output;
pub use point::{Point, PointResult, convert_point, read_length, read_pair};
pub use report::{Preview, Report};
