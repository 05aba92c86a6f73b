//! Taking a point through a compiled route.

#![allow(clippy::inline_always, reason = "inlining against constant data is what specialises a route")]
#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for generated code")]

use stateplane_defs::interpolation::{PASSES, SETTLED};
use stateplane_defs::route::{
    Displacement, EDGE, EPOCHS, HeightPlane, HeightUnits, Instruction, REFERENCE_EPOCH,
};
use stateplane_defs::wrap_degrees;

use super::helmert;
use super::nodes::Nodes;
use crate::error::Fault;
use crate::zone::kernel::{Kernel, misreading};
use crate::{Area, Error, ErrorKind};

/// `?`, which a `const fn` cannot use.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// One direction of a route.
pub struct Route {
    pub name: &'static str,
    pub area: Area,
    pub excluded: &'static [Area],
    pub source: Option<&'static Kernel<'static>>,
    pub target: Option<&'static Kernel<'static>>,
    pub grids: &'static [Nodes],
    pub instructions: &'static [Instruction],
    pub rescale: Option<f64>,
    pub height_units: HeightUnits,
    pub site_planes: [Option<HeightPlane>; 2],
}

#[cold]
const fn outside_grid(grid: &Nodes, lat_lon: [f64; 2]) -> Error {
    Error::new(Fault::OutsideGrid { lat_lon, coverage: grid.coverage, cause: None })
}

/// Adds a grid's shift to a position, times a sign. With more than one pass, the shift is read where that leads.
#[inline(always)]
const fn shift(grid: &Nodes, start: [f64; 2], sign: f64, passes: usize) -> Result<[f64; 2], Error> {
    let mut end = start;
    let mut pass = 0;
    while pass < passes {
        let before = end;
        let Some([north, east]) = grid.shift(before) else { return Err(outside_grid(grid, start)) };
        end = [start[0] + sign * north, wrap_degrees(start[1] + sign * east)];
        if (end[0] - before[0]).abs() + (end[1] - before[1]).abs() < SETTLED {
            break;
        }
        pass += 1;
    }
    Ok(end)
}

/// The value of a model, from the first of its files that holds a position well within it, or else at all.
#[inline(always)]
const fn model_height(files: &[Nodes], lat_lon @ [lat, lon]: [f64; 2]) -> Result<f64, Error> {
    let mut chosen = 0;
    let mut attempt = 0;
    while files.len() > 1 && attempt < 2 * files.len() {
        chosen = attempt % files.len();
        let margin = if attempt < files.len() { -EDGE } else { 0.0 };
        if files[chosen].range.area.widened(margin).contains(lat, lon) {
            break;
        }
        attempt += 1;
    }
    match files[chosen].height(lat_lon) {
        Some(metres) => Ok(metres),
        None => Err(Error::new(Fault::NoHeight {
            lat_lon,
            problem: "is outside the built-in nodes of",
            model: files[chosen].model,
            coverage: files[chosen].coverage,
        })),
    }
}

/// The motion of a point at its own epoch.
#[inline(always)]
const fn at_epoch(
    mut motion: Displacement,
    per_year: &Displacement,
    epoch: f64,
) -> Result<Displacement, Error> {
    if epoch.is_nan() || epoch < EPOCHS[0] || epoch > EPOCHS[1] {
        return Err(Error::new(Fault::Epoch(epoch)));
    }
    let mut term = 0;
    while term < motion.len() {
        motion[term] += per_year[term] * (epoch - REFERENCE_EPOCH);
        term += 1;
    }
    Ok(motion)
}

impl Route {
    #[inline(always)]
    const fn check_area(&self, lat_lon @ [lat, lon]: [f64; 2]) -> Result<(), Error> {
        if !self.area.contains(lat, lon) {
            let cause = if self.source.is_none() { misreading(&self.area, lat, lon) } else { None };
            return Err(Error::at(
                lat_lon,
                Fault::OutsideRoute { route: self.name, lat_lon, area: self.area, cause },
            ));
        }
        let mut rest = self.excluded;
        while let [area, later @ ..] = rest {
            if area.contains(lat, lon) {
                let why = "its islands have datums of their own, and need a route of their own";
                return Err(Error::new(Fault::NoRoute { lat_lon, kind: ErrorKind::OutsideDomain, why }));
            }
            rest = later;
        }
        Ok(())
    }

    /// Takes a latitude, a longitude and a height in metres through the instructions.
    #[inline(always)]
    const fn follow(&self, point: [f64; 3], epoch: f64) -> Result<[f64; 3], Error> {
        let [mut lat, mut lon, mut height] = point;
        let mut rest = self.instructions;
        // The position to go back to, and the instructions that will then remain.
        let mut branch: Option<([f64; 2], usize)> = None;
        while let [instruction, later @ ..] = rest {
            rest = later;
            match instruction {
                Instruction::Shift(grid) => {
                    [lat, lon] = attempt!(shift(&self.grids[*grid], [lat, lon], 1.0, 1));
                }
                Instruction::Unshift(grid) => {
                    [lat, lon] = attempt!(shift(&self.grids[*grid], [lat, lon], -1.0, PASSES));
                }
                Instruction::UnshiftInOnePass(grid) => {
                    [lat, lon] = attempt!(shift(&self.grids[*grid], [lat, lon], -1.0, 1));
                }
                Instruction::Helmert { motion, per_year, moves_heights } => {
                    let motion = match per_year {
                        Some(per_year) => attempt!(at_epoch(*motion, per_year, epoch)),
                        None => *motion,
                    };
                    let [north, east, up] = helmert::displacement(&motion, [lat, lon, height]);
                    lat += north;
                    lon = wrap_degrees(lon + east);
                    if *moves_heights {
                        height += up;
                    }
                }
                Instruction::AddHeight { first, count, sign } => {
                    let files = self.grids.split_at(*first).1.split_at(*count).0;
                    height += *sign * attempt!(model_height(files, [lat, lon]));
                }
                Instruction::ForHeight(count) if height.is_nan() => rest = rest.split_at(*count).1,
                Instruction::ForHeight(count) => branch = Some(([lat, lon], rest.len() - *count)),
            }
            if let Some((position, remaining)) = branch
                && remaining == rest.len()
            {
                [lat, lon] = position;
            }
        }
        Ok([lat, lon, height])
    }

    /// Converts two coordinates and a height. A height of NaN is none.
    #[inline(always)]
    pub const fn convert(&self, [a, b, mut height]: [f64; 3], epoch: f64) -> Result<[f64; 3], Error> {
        let [lat, lon] = match self.source {
            Some(projection) => attempt!(projection.inverse([a, b])),
            None => [a, b],
        };
        attempt!(self.check_area([lat, lon]));
        if height.is_infinite() {
            return Err(Error::new(Fault::HeightNotFinite(height)));
        }
        if let Some(plane) = self.site_planes[0] {
            height -= plane.at([a, b]);
        }
        let metres = height * self.height_units.source_to_metres;
        let [lat, lon, metres] = attempt!(self.follow([lat, lon, metres], epoch));
        let output = match (self.rescale, self.target) {
            (Some(ratio), _) => [a * ratio, b * ratio],
            (None, Some(projection)) => attempt!(projection.forward([lat, lon])),
            (None, None) => [lat, lon],
        };
        let mut height = self.height_units.finish(height, metres);
        if let Some(plane) = self.site_planes[1] {
            height += plane.at(output);
        }
        Ok([output[0], output[1], height])
    }

    /// Converts columns: two coordinates and, if `N` is 3, heights. A point that fails is NaN in all of them.
    pub fn convert_slices<const N: usize>(
        &self,
        input: [&[f64]; N],
        epochs: Option<&[f64]>,
        mut output: [&mut [f64]; N],
    ) -> Result<(), Error> {
        let length = input[0].len();
        let inputs = input.iter().copied().chain(epochs).map(<[f64]>::len);
        if let Some(other) =
            inputs.chain(output.iter().map(|column| column.len())).find(|other| *other != length)
        {
            return Err(Error::new(Fault::UnequalLengths(length, other)));
        }
        let mut first_failure = None;
        let mut failures = 0;
        for index in 0..length {
            let point = core::array::from_fn(|axis| input.get(axis).map_or(f64::NAN, |column| column[index]));
            let result = self.convert(point, epochs.map_or(f64::NAN, |epochs| epochs[index])).unwrap_or_else(
                |error| {
                    first_failure.get_or_insert((index, error));
                    failures += 1;
                    [f64::NAN; 3]
                },
            );
            for (column, value) in output.iter_mut().zip(result) {
                column[index] = value;
            }
        }
        first_failure.map_or(Ok(()), |(index, error)| Err(error.in_slice(failures, index)))
    }
}
