//! Why a conversion gave no number.

use core::fmt;

use crate::angle::{AngleKind, Dms};
use crate::{Area, Unit};

/// A conversion that was refused. Its message names the value, the limit and, where one fits, the likely cause.
///
/// ```
/// use stateplane::{Cause, ErrorKind, LatLon, zone};
///
/// zone!(pennsylvania_south);
///
/// let error = pennsylvania_south::forward(LatLon::new(40.2645, 76.8837)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::OutsideDomain);
/// assert_eq!(error.likely_cause(), Some(Cause::LongitudeSign));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    fault: Fault,
    /// For a slice: how many points failed, and the index of the first, which `fault` describes.
    batch: Option<(usize, usize)>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A coordinate is NaN or infinite.
    NotFinite,
    /// The point lies outside the zone's domain.
    OutsideDomain,
    /// The point, or the line, lies beyond the rows of the book's tables.
    BeyondTables,
    /// The slices differ in length. Nothing was converted.
    UnequalLengths,
    /// The zone is not conformal, so it has no single scale or convergence.
    NotConformal,
    /// The system has no such thing: tables outside the 1927 Lambert zones, or factors without a zone.
    Unavailable,
    /// A line has no length, or its azimuth, distance or height is not usable.
    BadLine,
    /// The position lies outside the datum shift's grid.
    OutsideGrid,
    /// The position needs a datum shift's grid that was not found.
    MissingGrid,
}

/// A reading under which a refused point would have been in the zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The two coordinates are in each other's places.
    AxesSwapped,
    /// The longitude has the wrong sign.
    LongitudeSign,
    /// Both of those.
    AxesSwappedAndLongitudeSign,
    /// The point is in metres and was taken as feet, or the reverse.
    WrongUnit,
    /// The point is in the other unit, with its coordinates in each other's places.
    AxesSwappedAndWrongUnit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(dead_code, reason = "some faults arise only under a feature")]
pub(crate) enum Fault {
    NotFinite([f64; 2]),
    Position { zone: &'static str, lat_lon: [f64; 2], domain: Area, cause: Option<Cause> },
    Point { zone: &'static str, xy: [f64; 2], unit: Unit, domain: Area, cause: Option<Cause> },
    BeyondTable { zone: &'static str, kind: AngleKind, degrees: f64, rows: [f64; 2] },
    BeyondCorrections { minutes: f64 },
    NoTables { zone: &'static str },
    NoZone,
    OffTheEarth([f64; 2]),
    UnequalLengths(usize, usize),
    NotConformal { zone: &'static str },
    ZeroLength([f64; 2]),
    Quantity { name: &'static str, value: f64, mend: &'static str },
    OutsideGrid { lat_lon: [f64; 2], coverage: &'static str, cause: Option<Cause> },
    MissingGrid { lat_lon: [f64; 2], file: &'static str },
}

impl Error {
    pub(crate) const fn new(fault: Fault) -> Self {
        Self { fault, batch: None }
    }

    /// `fault`, unless the coordinates are not even numbers.
    pub(crate) const fn at(coordinates: [f64; 2], fault: Fault) -> Self {
        let is_finite = coordinates[0].is_finite() && coordinates[1].is_finite();
        Self::new(if is_finite { fault } else { Fault::NotFinite(coordinates) })
    }

    pub(crate) const fn in_slice(self, count: usize, first_index: usize) -> Self {
        Self { batch: Some((count, first_index)), ..self }
    }

    /// What went wrong; for a slice, with its first bad point.
    pub const fn kind(&self) -> ErrorKind {
        match self.fault {
            Fault::NotFinite(_) => ErrorKind::NotFinite,
            Fault::Position { .. } | Fault::Point { .. } | Fault::OffTheEarth(_) => ErrorKind::OutsideDomain,
            Fault::NoTables { .. } | Fault::NoZone => ErrorKind::Unavailable,
            Fault::BeyondTable { .. } | Fault::BeyondCorrections { .. } => ErrorKind::BeyondTables,
            Fault::UnequalLengths(..) => ErrorKind::UnequalLengths,
            Fault::NotConformal { .. } => ErrorKind::NotConformal,
            Fault::ZeroLength(_) | Fault::Quantity { .. } => ErrorKind::BadLine,
            Fault::OutsideGrid { .. } => ErrorKind::OutsideGrid,
            Fault::MissingGrid { .. } => ErrorKind::MissingGrid,
        }
    }

    /// A reading under which the point would have converted, if there is one.
    pub const fn likely_cause(&self) -> Option<Cause> {
        match self.fault {
            Fault::Position { cause, .. } | Fault::Point { cause, .. } | Fault::OutsideGrid { cause, .. } => {
                cause
            }
            _ => None,
        }
    }

    /// How many points of a slice failed. They are NaN in the output, and the others were converted.
    pub fn count(&self) -> Option<usize> {
        self.batch.map(|(count, _)| count)
    }

    /// The index of the first point of a slice that failed.
    pub fn first_index(&self) -> Option<usize> {
        self.batch.map(|(_, first_index)| first_index)
    }
}

impl core::error::Error for Error {}

/// A number in a message: in full, unless that would run to hundreds of digits.
struct Shown(f64);

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-9..1e15).contains(&self.0.abs()) {
            self.0.fmt(f)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}

struct Position([f64; 2]);

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "latitude {}, longitude {}", Shown(self.0[0]), Shown(self.0[1]))
    }
}

fn position_mend(cause: Option<Cause>) -> &'static str {
    match cause {
        Some(Cause::LongitudeSign) => "it would fit with the longitude's sign changed: west is negative",
        Some(Cause::AxesSwapped) => "it would fit with the axes swapped: latitude comes first",
        Some(_) => {
            "it would fit with the axes swapped and the longitude's sign changed: latitude first, west negative"
        }
        None => "check the system and the coordinates",
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((count, first_index)) = self.batch {
            let points = if count == 1 { "point" } else { "points" };
            write!(f, "{count} {points} could not be converted, the first at index {first_index}: ")?;
        }
        match self.fault {
            Fault::NotFinite([a, b]) => {
                write!(f, "{}, {} is not a pair of finite numbers", Shown(a), Shown(b))
            }
            Fault::Position { zone, lat_lon, domain, cause } => {
                write!(
                    f,
                    "{} is outside the zone {zone} ({domain}); {}",
                    Position(lat_lon),
                    position_mend(cause)
                )
            }
            Fault::Point { zone, xy: [x, y], unit, domain, cause } => {
                write!(
                    f,
                    "x {}, y {} in {unit} is outside the zone {zone} ({domain}); ",
                    Shown(x),
                    Shown(y)
                )?;
                let other = if unit == Unit::Metre { "feet (us-ft or intl-ft)" } else { "metres (m)" };
                match cause {
                    Some(Cause::AxesSwapped) => {
                        f.write_str("it would fit with the axes swapped: x is the easting")
                    }
                    Some(Cause::WrongUnit) => write!(f, "it would fit with the unit as {other}"),
                    Some(_) => write!(f, "it would fit with the unit as {other} and the axes swapped"),
                    None => f.write_str(position_mend(None)),
                }
            }
            Fault::BeyondTable { zone, kind, degrees, rows } => {
                let (axis, table) =
                    if kind == AngleKind::Latitude { ("latitude", "I") } else { ("longitude", "II") };
                let [value, first, last] = [degrees, rows[0], rows[1]]
                    .map(|angle| Dms::new(stateplane_defs::wrap_degrees(angle), kind));
                write!(
                    f,
                    "{axis} {value:.3} is beyond the range of Table {table} of {zone}, {first:.0} to {last:.0}; \
                     the method `published` reaches further"
                )
            }
            Fault::BeyondCorrections { minutes } => write!(
                f,
                "the line spans {minutes:.1}' of latitude, and the table of corrections ends at 60'; \
                 split the line, or use the method `published`"
            ),
            Fault::NoTables { zone } => {
                write!(f, "the zone {zone} has no tables or worksheets; only the 1927 Lambert zones do")
            }
            Fault::NoZone => f.write_str("convergence and scale belong to a zone; convert to or from one"),
            Fault::OffTheEarth(lat_lon) => {
                write!(
                    f,
                    "{} is no position; give a latitude up to 90° and then a longitude up to 180°",
                    Position(lat_lon)
                )
            }
            Fault::UnequalLengths(a, b) => {
                write!(f, "the slices differ in length, {a} and {b}; give inputs and outputs of one length")
            }
            Fault::NotConformal { zone } => write!(
                f,
                "the zone {zone} is not conformal, so it has no single scale or convergence; \
                 the 1983 zone of Guam has both"
            ),
            Fault::ZeroLength([x, y]) => {
                write!(
                    f,
                    "the line has zero length, since both ends are x {x}, y {y}; give two different points"
                )
            }
            Fault::Quantity { name, value, mend } => write!(f, "the {name} is {}; {mend}", Shown(value)),
            Fault::OutsideGrid { lat_lon, coverage, cause } => {
                write!(
                    f,
                    "{} is outside the datum shift's grid for {coverage}; {}",
                    Position(lat_lon),
                    position_mend(cause)
                )
            }
            Fault::MissingGrid { lat_lon, file } => write!(
                f,
                "{} needs the datum shift's grid {file}, which was not found; `stateplane grids fetch` downloads it",
                Position(lat_lon)
            ),
        }
    }
}
