//! The wording of each fault.

use core::fmt;

use super::{Cause, Error, Fault};
use crate::Unit;
use crate::angle::{AngleKind, Dms};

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

/// What would make a refused position fit.
fn position_hint(cause: Option<Cause>) -> &'static str {
    match cause {
        Some(Cause::LongitudeSign) => "it would fit with the longitude's sign changed: west is negative",
        Some(Cause::AxesSwapped) => "it would fit with the axes swapped: latitude comes first",
        Some(_) => {
            "it would fit with the axes swapped and the longitude's sign changed: latitude first, west negative"
        }
        None => "check the system and the coordinates",
    }
}

impl Fault {
    /// Writes the likely cause, or how to get a grid, after the problem.
    fn write_hint(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Position { cause, .. }
            | Self::OutsideRoute { cause, .. }
            | Self::OutsideGrid { cause, .. }
            | Self::NoCounty { cause, .. } => {
                write!(f, "; {}", position_hint(cause))
            }
            Self::Point { unit, cause, .. } => {
                let other = if unit == Unit::Metre { "feet (us-ft or intl-ft)" } else { "metres (m)" };
                match cause {
                    Some(Cause::AxesSwapped) => {
                        f.write_str("; it would fit with the axes swapped: x is the easting")
                    }
                    Some(Cause::WrongUnit) => write!(f, "; it would fit with the unit as {other}"),
                    Some(_) => write!(f, "; it would fit with the unit as {other} and the axes swapped"),
                    None => write!(f, "; {}", position_hint(None)),
                }
            }
            Self::MissingGrid { .. } => f.write_str("; download it, or name the folder that has it"),
            Self::DamagedGrid { .. } => f.write_str("; remove the file, and download it again"),
            _ => Ok(()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((count, first_index)) = self.batch {
            let points = if count == 1 { "point" } else { "points" };
            write!(f, "{count} {points} could not be converted, the first at index {first_index}: ")?;
        }
        write!(f, "{}", self.fault)?;
        if f.alternate() { Ok(()) } else { self.fault.write_hint(f) }
    }
}

impl fmt::Display for Fault {
    #[allow(clippy::too_many_lines, reason = "one arm for each fault")]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Fault::NotFinite([a, b]) => {
                write!(f, "{}, {} is not a pair of finite numbers", Shown(a), Shown(b))
            }
            Fault::Position { zone, lat_lon, domain, .. } => {
                write!(f, "{} is outside the zone {zone} ({domain})", Position(lat_lon))
            }
            Fault::Point { zone, xy: [x, y], unit, domain, .. } => {
                write!(f, "x {}, y {} in {unit} is outside the zone {zone} ({domain})", Shown(x), Shown(y))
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
            Fault::NoZone => f.write_str("convergence and scale belong to a zone, and Web Mercator and Albers are not conformal; convert to a zone, or from one to degrees"),
            Fault::OutsideRoute { route, lat_lon, area, .. } => write!(f, "{} is outside the area of the route `{route}`, {area}", Position(lat_lon)),
Fault::OffTheEarth(lat_lon) => {
                write!(
                    f,
                    "{} is not a valid position; give a latitude up to 90° and then a longitude up to 180°",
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
            Fault::Quantity { name, value, remedy } => write!(f, "the {name} is {}; {remedy}", Shown(value)),
            Fault::OutsideGrid { lat_lon, coverage, .. } => {
                write!(f, "{} is outside the datum shift's grid for {coverage}", Position(lat_lon))
            }
            Fault::MissingGrid { lat_lon, file } => {
                write!(f, "{} needs the grid {file}, which was not found", Position(lat_lon))
            }
            Fault::DamagedGrid { lat_lon, file } => write!(f, "the grid {file} is damaged at {}", Position(lat_lon)),
            Fault::NoLand(height) => write!(
                f,
                "no land is at the height {}; check its unit, and that it is not a placeholder",
                Shown(height)
            ),
            Fault::NoHeight { lat_lon, problem, model, coverage } => {
                write!(f, "{} {problem} {model}, which is for {coverage}, so its height cannot be converted", Position(lat_lon))
            }
            Fault::HeightNotFinite(height) => write!(f, "the height {height} is not a finite number"),
            Fault::Epoch(epoch) => write!(f, "the epoch {} is not a decimal year from 1980 to 2100, such as 2026.5", Shown(epoch)),
            Fault::OffTheMap([a, b]) => {
                write!(f, "{}, {} is off Web Mercator's map, which ends at 85° and at 20,037,508 m", Shown(a), Shown(b))
            }
            Fault::NoCounty { lat_lon, .. } => write!(f, "{} is not in or near a county with a zone", Position(lat_lon)),
            Fault::NoRoute { lat_lon, why, .. } => write!(f, "{} cannot be converted: {why}", Position(lat_lon)),
        }
    }
}
