//! Checks the arguments and has `stateplane-defs` compile the route that they name.

use std::ops::Range;
use std::path::PathBuf;

use stateplane_defs::plan::Options;
use stateplane_defs::plan::compiled::{CompileError, CompiledRoute, Extent};
use stateplane_defs::plan::diagnostic::Diagnostic;
use stateplane_defs::plan::error::{BadOptions, PlanError};
use stateplane_defs::registry::crs::Crs;
use stateplane_defs::registry::{counties, lookup};

use super::super::arguments::{Arguments, Word};
use super::super::resolve::{in_calling_crate, method};

/// A compiled route, ready to be written out.
pub struct Route {
    pub name: String,
    /// The source and the target.
    pub systems: [Crs; 2],
    pub compiled: CompiledRoute,
    pub has_epoch_per_point: bool,
    /// The user's files, which the build must watch.
    pub files: Vec<PathBuf>,
}

fn read_built_in(name: &str, range: Range<usize>) -> Option<Vec<u8>> {
    let crates = [
        stateplane_grids_horizontal::FILES,
        stateplane_grids_vertical::FILES,
        stateplane_grids_geoids::FILES,
    ];
    let (_, bytes) = crates.into_iter().flatten().find(|(file, _)| *file == name)?;
    Some(bytes.get(range)?.to_vec())
}

fn system(word: &Word, files: &mut Vec<PathBuf>) -> syn::Result<Crs> {
    let text = word.text.trim();
    let (system, file) =
        lookup::by_name_or_path(text, &in_calling_crate("")).map_err(|why| word.error(why))?;
    files.extend(file.map(|file| file.path));
    lookup::with_unit_of_name(system, text).map_err(|why| word.error(why))
}

fn extent(county: Option<&Word>, area: Option<&Word>) -> syn::Result<Extent> {
    match (county, area) {
        (Some(_), Some(area)) => Err(area.error("`county` already gives the area; remove one of the two")),
        (Some(county), None) => counties::find(&county.text).map(Extent::County).map_err(|why| county.error(why)),
        (None, Some(area)) => Extent::parse_box(&area.text).ok_or_else(|| {
            area.error("write the box as its west, south, east and north, as in `bbox = \"-77.0, 40.1, -76.5, 40.7\"`")
        }),
        (None, None) => Ok(Extent::OfZone),
    }
}

fn velocity(word: &Word) -> syn::Result<[f64; 3]> {
    let numbers: Option<Vec<f64>> = word.text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or_else(|| {
        word.error("write millimetres a year north, east and up, as in `velocity = \"20.5, -27, 0\"`")
    })
}

/// Whether an option that has one value is given.
fn is_given(word: Option<&Word>, only_value: &str, remedy: &str) -> syn::Result<bool> {
    match word {
        Some(word) if word.text != only_value => {
            Err(word.error(format!("unknown value `{}`; {remedy}", word.text)))
        }
        _ => Ok(word.is_some()),
    }
}

pub fn route(arguments: &Arguments) -> syn::Result<Route> {
    let module = Word::from(&arguments.module);
    if let Some(extra) = &arguments.zone {
        return Err(extra.error("a route is named by `from` and `to`; remove this"));
    }
    let names = ["from", "to", "county", "bbox", "epoch", "velocity", "method", "reverse"];
    let [from, to, county, area, epoch, speed, asked_method, reverse] = arguments.values(names)?;
    let (Some(from), Some(to)) = (from, to) else {
        return Err(module.error(
            "a route needs both systems, as in `route!(deed, from = \"1927:3702\", to = \"EPSG:6565\")`",
        ));
    };
    let mut files = Vec::new();
    let systems = [system(from, &mut files)?, system(to, &mut files)?];
    let options = Options {
        method: asked_method.map(method).transpose()?,
        velocity: speed.map(velocity).transpose()?,
        epoch_per_point: is_given(
            epoch,
            "per_point",
            "write `per_point`, or fix the epoch after a system, as in \"itrf2020@2026.5\"",
        )?,
        reverses_in_one_pass: is_given(
            reverse,
            "ncat",
            "write `ncat`, or leave it out for the true inverse",
        )?,
        ..Options::default()
    };
    let extent = extent(county, area)?;
    let compiled =
        CompiledRoute::new(&systems[0], &systems[1], options, &extent, &read_built_in).map_err(|error| {
            let needs = |is_guilty: &dyn Fn(&Crs) -> bool| if is_guilty(&systems[0]) { from } else { to };
            let mut remedy = "";
            let guilty = match &error {
                CompileError::NoArea => {
                    remedy = ", as in `county = \"Travis, TX\"` or `bbox = \"-98.2, 30.0, -97.3, 30.7\"`";
                    &module
                }
                error if error.is_about_area() => county.or(area).unwrap_or(to),
                CompileError::Plan(PlanError::NeedsEpoch(frame)) => {
                    remedy = "; or add `epoch = per_point`, and give it with each point";
                    needs(&|system| system.frame() == *frame)
                }
                CompileError::Plan(PlanError::Options(
                    BadOptions::TooFast(_) | BadOptions::VelocityWithoutEpochs,
                )) => speed.unwrap_or(to),
                CompileError::ByTables | CompileError::Plan(PlanError::Options(_)) => {
                    asked_method.unwrap_or(to)
                }
                CompileError::NotBuiltIn(grid) => needs(&|system| {
                    system
                        .known_heights()
                        .is_some_and(|heights| heights.reference.name() == grid.model_name())
                }),
                CompileError::ManyZones(name) => needs(&|system| system.to_string() == *name),
                CompileError::StepLeftOut(Diagnostic::HeightsUnchanged { .. }) => {
                    needs(&|system| system.known_heights().is_none())
                }
                CompileError::StepLeftOut(Diagnostic::EpochNotUsed { .. }) => {
                    epoch.unwrap_or(needs(&|system| system.epoch().is_none()))
                }
                _ => to,
            };
            guilty.error(format!("{error}{remedy}"))
        })?;
    Ok(Route { name: module.text, systems, compiled, has_epoch_per_point: options.epoch_per_point, files })
}
