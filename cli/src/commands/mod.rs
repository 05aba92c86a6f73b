//! The commands other than `convert`.

mod fetch;
pub mod grids;
pub mod identify;
mod layout;
pub mod line;
pub mod point;
pub mod tables;
mod worksheet;
pub mod zones;

use stateplane::angle::AngleKind;

use crate::number::DecimalMark;
use crate::status::Outcome;
use crate::style::{AngleStyle, read_angle, read_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum TextOrJson {
    Text,
    Json,
}

fn read_point(x: &str, y: &str) -> Outcome<[f64; 2]> {
    Ok([read_length(x, DecimalMark::Point)?, read_length(y, DecimalMark::Point)?])
}

/// The two values of an option such as `--at LAT LON`.
fn read_position(values: &[String]) -> Outcome<[f64; 2]> {
    let [lat, lon] = values else { return Err("give one latitude and one longitude".into()) };
    let read = |text, kind| read_angle(text, kind, AngleStyle::Decimal).map(|angle| angle.degrees);
    Ok([read(lat, AngleKind::Latitude)?, read(lon, AngleKind::Longitude)?])
}
