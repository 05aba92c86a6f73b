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
//! | KML and KMZ | yes | yes | `kml` |
//! | LAS and LAZ | yes | yes | `las` |
//! | GeoPackage | yes | yes | `geopackage` |
//! | DXF | | yes | `dxf` |
//! | HTML | | yes | |
//!
//! The features `disk` and `emit` add the modules of those names, and `counties` notices points in another zone's counties. All are
//! on by default.

#![cfg_attr(not(feature = "default"), allow(dead_code, reason = "each format uses a part of the engine"))]

pub mod calibrate;
mod convert;
mod diagnostics;
#[cfg(feature = "disk")]
pub mod disk;
#[cfg(feature = "emit")]
pub mod emit;
mod engine;
mod formats;
#[cfg(feature = "counties")]
mod identify;
mod io;
mod options;
mod point;
pub mod print;
pub mod record;
mod table;
mod text;

pub use convert::{Layout, convert, layout};
pub use diagnostics::message::{Level, Message, Part, Refusal, RefusalKind, Remedy};
pub use diagnostics::observer::Observer;
pub use engine::report::{Preview, Report};
#[cfg(feature = "counties")]
pub use identify::{Hints, Numbers, read_numbers};
pub use io::input::Input;
pub use io::output::Output;
pub use options::{AngleStyle, Choice, DecimalMark, Format, Longitudes, Options};
/// The earlier name of [`Remedy`].
pub type Mend<'a> = Remedy<'a>;
pub use point::{Point, PointResult, convert_point, read_height, read_length, read_pair};
