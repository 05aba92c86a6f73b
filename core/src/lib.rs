//! US State Plane coordinates of 1927, 1983 and 2022, compiled zone by zone.
//!
//! | Use | When | Feature |
//! |---|---|---|
//! | [`zone!`] | You know the zone, and the datum does not change | |
//! | `route!` | You know both systems, and the datum, the frame or the heights change | `route` |
//! | `runtime::Transform` | The systems come from a user or a file | `builtin-grids` |
//!
//! # One zone
//!
//! [`zone!`] reads a zone's definition at build time and generates a module for it:
//!
//! ```
//! use stateplane::{LatLon, Nad27, zone};
//!
//! zone!(connecticut);
//!
//! // Station Winer, from the worked form in the 1950s book: x = 606,832.13 ft, y = 163,540.21 ft.
//! let at = LatLon::<Nad27>::new(41.2821797222, -72.7251430556);
//! let point = connecticut::forward(at)?;
//! assert!((point.x - 606_832.13).abs() < 0.02 && (point.y - 163_540.21).abs() < 0.02);
//!
//! let back = connecticut::inverse(point)?;
//! assert!((back.lat - at.lat).abs() < 1e-10);
//! # Ok::<(), stateplane::Error>(())
//! ```
//!
//! The datum, the zone and the unit are types, so mixing them up does not compile. Outside a zone's domain
//! the answer is an [`Error`] that names the likely cause, never a number.
//!
//! # A whole conversion
//!
//! `route!` compiles the datum shift, the change of frame and the geoid too, with the grids' nodes for one area.
//! Like `zone!`, it needs no `std`, no allocator and no file. Its types also carry the realisation and the heights.
//!
//! ```
//! # #[cfg(feature = "route")] {
//! stateplane::route!(deed, from = "1927:pennsylvania_south", to = "nad83-2011:pennsylvania_south:us-ft");
//!
//! let corner = deed::forward(deed::Source::new(2_241_649.0, 340_360.0))?;
//! assert!((corner.x - 2_210_226.80).abs() < 0.01);
//! # }
//! # Ok::<(), stateplane::Error>(())
//! ```
//!
//! # Systems chosen at run time
//!
//! `Transform` follows the same plan as `route!`, anywhere, and is the fastest for many points.
//!
//! ```
//! # #[cfg(feature = "builtin-grids")] {
//! use stateplane::runtime::{Options, Transform};
//!
//! let transform = Transform::new(&"EPSG:4455".parse()?, &"EPSG:6565".parse()?, &Options::default())?;
//! let [x, _] = transform.convert([2_241_649.0, 340_360.0])?.output;
//! assert!((x - 2_210_226.80).abs() < 0.01);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | Vector instructions chosen at run time. Without it the crate is `no_std` and does not allocate. |
//! | `route` | The macro `route!`, and the module `route` with its types |
//! | `runtime` | The module `runtime`: zones and systems chosen at run time |
//! | `nadcon` | The module `nadcon`: datum shifts to and from NAD83; and reading grid files. It includes `runtime` |
//! | `builtin-grids` | NADCON 5, VERTCON 2 and the current geoids, with nothing to download. It includes `nadcon` |
//! | `counties` | The module `counties`: the county and zones of a position; and each point in its own zone |
//! | `serde` | `Serialize` and `Deserialize` for the value types. They write numbers alone, with no datum, zone or unit |
//! | `geo-types` | The module `geo`: whole geometries. Those types do not carry the datum |
//! | `rayon` | Slices of 262,144 points or more run on all cores |

#![cfg_attr(not(feature = "std"), no_std)]

pub mod book;
#[cfg(feature = "counties")]
pub mod counties;
mod error;
#[cfg(feature = "geo-types")]
pub mod geo;
#[cfg(feature = "runtime")]
mod grid;
pub mod heights;
mod line;
#[cfg(feature = "nadcon")]
pub mod nadcon;
mod plane;
#[cfg(feature = "route")]
pub mod route;
#[cfg(feature = "runtime")]
pub mod runtime;
#[cfg(feature = "runtime")]
mod system;
#[cfg(feature = "runtime")]
mod transform;
mod typed;
mod types;
mod zone;

pub use error::{Cause, Error, ErrorKind};
pub use line::{GroundFactors, GroundLine, Line};
pub use stateplane_defs::{Area, Datum, Factors, HeightReference, HeightSystem, Realisation, Unit};
#[cfg(feature = "route")]
pub use stateplane_macros::route;
pub use stateplane_macros::zone;
pub use types::coordinates::{LatLon, Length, Point, Projection};
pub use types::markers::{
    Catrf2022, GeodeticDatum, Guam1963, InternationalFoot, LengthUnit, Matrf2022, Metre, Nad27, Nad83,
    Natrf2022, OldHawaiian, Patrf2022, PuertoRico1940, Samoa1962, StGeorge1952, StLawrence1952, StPaul1952,
    UsSurveyFoot,
};

/// Reading and writing degrees, minutes and seconds.
pub mod angle {
    pub use stateplane_defs::geodesy::angle::{Angle, AngleError, AngleKind, Bearing, Dms, Notation};
}

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use fearless_simd::Level;
    pub use stateplane_defs::Ellipsoid;
    pub use stateplane_defs::polynomial::{Fitted, Mirror, Polynomial, Window};

    pub use crate::book::Book;
    #[cfg(feature = "runtime")]
    pub use crate::grid::{
        bytes::ReadAt,
        raster::{Content, Raster},
    };
    pub use crate::plane::Plane;
    #[cfg(feature = "route")]
    pub use crate::route::{nodes::Nodes, run::Route};
    pub use crate::typed::*;
    pub use crate::types::markers::{GridId, HasGrid};
    pub use crate::zone::kernel::Kernel;
    pub use crate::zone::slices::{Columns, Direction, Pairs};
    pub use crate::zone::vector::{avoid_avx512, levels};
    #[cfg(feature = "nadcon")]
    pub use crate::{
        grid::decode::built_in::files as built_in_files, nadcon::open_grid, transform::compile::compile_route,
    };
    #[cfg(feature = "route")]
    pub use stateplane_defs::{
        interpolation::Interpolation,
        route::{HeightPlane, HeightUnits, Instruction, NodeRange},
    };
}

#[cfg(all(doctest, feature = "route"))]
#[doc = include_str!(concat!("../", env!("CARGO_PKG_README")))]
struct Readme;
