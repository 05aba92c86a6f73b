//! A module for each command.

pub mod calibrate;
pub mod convert;
mod convert_many;
pub mod emit;
mod fetch;
pub mod grids;
pub mod identify;
pub mod line;
pub mod point;
pub mod tables;
pub mod zones;

use stateplane::runtime::System;

use crate::status::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum TextOrJson {
    Text,
    Json,
}

/// The two values of an option such as `--at LAT LON`.
fn read_position(values: &[String]) -> Outcome<[f64; 2]> {
    let texts: Vec<&str> = values.iter().map(String::as_str).collect();
    Ok(stateplane_files::read_pair(&texts, Some(&System::geographic(stateplane::Datum::Nad83)))?)
}
