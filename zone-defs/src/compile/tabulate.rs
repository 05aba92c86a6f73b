//! Computes a Lambert zone's book from its published constants.

use libm::{asin, log10};

use crate::LookupError;
use crate::book::{Constants, LatitudeRow, LongitudeRow};
use crate::definition::published::{LambertSeries, Published};
use crate::definition::{Definition, TableRanges};
use crate::geodesy::angle::{Angle, AngleKind, Notation};
use crate::{Ellipsoid, Method, Unit};

/// A zone's book.
#[derive(Clone, Debug, PartialEq)]
pub struct Tables {
    /// The page of constants, in the order of [`Constants::from_array`].
    pub constants: [f64; 9],
    /// Table I, from south to north.
    pub table_i: Vec<LatitudeRow>,
    /// Table II, from east to west.
    pub table_ii: Vec<LongitudeRow>,
    /// The radii that the book itself prints, by minutes of latitude in rising order.
    pub printed: Vec<(i32, f64)>,
}

impl Tables {
    /// The book of a 1927 Lambert zone. Any other zone has none.
    pub fn of(definition: &Definition) -> Result<Self, LookupError> {
        let series = match definition.published {
            Some(Published::Lambert(series)) if definition.methods().contains(&Method::Tables) => series,
            _ => {
                return Err(LookupError::Method(format!(
                    "{} ({}) has no tables; only the 1927 Lambert zones do",
                    definition.label(),
                    definition.projection.shape.name()
                )));
            }
        };
        let ranges = definition.tables.clone().unwrap_or_else(|| default_extent(definition));
        let meridian_west = -60.0 * definition.area.unwrap(series.central_meridian);
        let mapping_angle =
            |minutes: i32| 60.0 * series.cone_constant * (meridian_west.round() - f64::from(minutes));
        if (meridian_west - meridian_west.round()).abs() > 1e-6 {
            return Err(LookupError::Method(format!(
                "{} has no tables: its central meridian is not a whole minute",
                definition.label()
            )));
        }
        Ok(Self {
            constants: constants(&series),
            table_i: ranges.latitudes.map(|minutes| latitude_row(&series, minutes)).collect(),
            // Adding zero clears the sign of the central meridian's angle where the cone opens south.
            table_ii: ranges
                .longitudes_west
                .map(|west| LongitudeRow::new(west, mapping_angle(west) + 0.0))
                .collect(),
            printed: printed_radii(definition)?,
        })
    }

    /// The page of constants.
    pub fn constants(&self) -> Constants {
        Constants::from_array(self.constants)
    }
}

/// The area of use, out to the next ten minutes. Like the books, Table I starts at a nearby origin.
fn default_extent(definition: &Definition) -> TableRanges {
    let down = |degrees: f64| 10 * (degrees * 6.0 + 1e-9).floor() as i32;
    let area = definition.area;
    let origin = definition.projection.origin_latitude;
    let south = if (area.south - 0.75..area.south).contains(&origin) { origin } else { area.south };
    TableRanges {
        latitudes: down(south)..=-down(-area.north),
        longitudes_west: down(-area.east)..=-down(area.west),
    }
}

fn constants(series: &LambertSeries) -> [f64; 9] {
    let ellipsoid = Ellipsoid::CLARKE_1866;
    let central = asin(series.cone_constant);
    let mean_radius = Unit::Metre.convert(ellipsoid.mean_radius(central), Unit::UsSurveyFoot);
    let to_equator =
        series.cone_constant * ellipsoid.isometric_latitude(central) * core::f64::consts::LOG10_E;
    [
        series.false_easting,
        series.central_meridian,
        series.base_radius,
        // Both radii are in hundredths, so their difference is too.
        ((series.base_radius - series.central_radius) * 1e6).round() / 1e6,
        series.cone_constant,
        1.0 / (2.0 * mean_radius * mean_radius * (1.0_f64 / 3600.0).to_radians()),
        log10(series.cone_constant.abs()),
        log10(series.radius(central.to_degrees()).abs()) + to_equator,
        ellipsoid.meridian_radius(central) / ellipsoid.normal_radius(central),
    ]
}

fn latitude_row(series: &LambertSeries, minutes: i32) -> LatitudeRow {
    let lat = f64::from(minutes) / 60.0;
    let radius = series.radius(lat);
    let scale = series.scale(lat);
    let difference = (radius - series.radius(f64::from(minutes + 1) / 60.0)) / 60.0;
    LatitudeRow::new(minutes, [radius, series.base_radius - radius, difference, 1e7 * log10(scale), scale])
}

fn printed_radii(definition: &Definition) -> Result<Vec<(i32, f64)>, LookupError> {
    let Some(entry) = definition.entry else { return Ok(Vec::new()) };
    let parse = |line: &str| {
        let (latitude, radius) = line.split_once(',')?;
        let latitude = Angle::parse(latitude, AngleKind::Latitude, Notation::Marked).ok()?;
        Some(((latitude.degrees * 60.0).round() as i32, radius.parse().ok()?))
    };
    let rows = entry.printed.lines().enumerate().filter(|(_, line)| !line.starts_with('#')).skip(1);
    let mut radii = rows
        .map(|(index, line)| {
            parse(line).ok_or_else(|| {
                let file = format!("zones/{}/{}.printed.csv", entry.system, entry.name);
                LookupError::Method(format!(
                    "{file}:{}:1: write a latitude and a radius, such as 40 50 N,23914389.02",
                    index + 1
                ))
            })
        })
        .collect::<Result<Vec<(i32, f64)>, LookupError>>()?;
    radii.sort_by_key(|(minutes, _)| *minutes);
    Ok(radii)
}
