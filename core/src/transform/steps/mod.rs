//! The operations that a route is made of. A new kind is one file here, and a line in the planner.

pub mod by_region;
pub mod change_unit;
pub mod county_zone;
pub mod degrees;
pub mod height_grid;
pub mod helmert;
pub mod map_projection;
pub mod nadcon;
pub mod projection;

use std::fmt;

use fearless_simd::Level;

use super::remarks::Finding;
use crate::geography::bounds;
use crate::grid::catalog::GridFile;
use crate::grid::horizontal::LARGEST_SHIFT;
use crate::shift::reach::Reach;
use crate::{Area, Error};

/// One point on its way through a route.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// The coordinates that it started with.
    pub source: [f64; 2],
    /// `[lat, lon]` or `[x, y]`, as the last operation left them.
    pub coordinates: [f64; 2],
    /// In metres, positive up. NaN if the point has none.
    pub height: f64,
    /// The date of `source`, as a decimal year. NaN if it has none.
    pub epoch: f64,
    /// `[lat, lon]` on the datum of the zone that gives the factors.
    pub position: [f64; 2],
    pub zone: Option<&'static str>,
    pub is_outside: bool,
    /// Whether only its whereabouts are wanted, so that small shifts may be left out.
    pub is_rough: bool,
    pub reach: Reach,
}

impl Point {
    #[inline]
    pub fn new(source: [f64; 2], height: f64, epoch: f64) -> Self {
        Self {
            source,
            coordinates: source,
            height,
            epoch,
            position: [f64::NAN; 2],
            zone: None,
            is_outside: false,
            is_rough: false,
            reach: Reach::SOMEWHERE,
        }
    }
}

/// The fields of [`Point`] for many points, apart from the coordinates. A column that is not needed is empty.
pub struct Block<'a> {
    pub level: Level,
    pub source: [&'a [f64]; 2],
    pub heights: &'a mut [f64],
    pub epochs: &'a [f64],
    pub positions: [&'a mut [f64]; 2],
    pub zones: &'a mut [Option<&'static str>],
    pub reach: &'a mut Reach,
    /// The box that [`Block::bounds`] has found, if it has been asked.
    pub known_bounds: Option<Area>,
}

impl Block<'_> {
    /// A box that holds these positions, and the same points on any other datum. So it is found only once.
    pub fn bounds(&mut self, lat_lon: [&[f64]; 2]) -> Option<Area> {
        let find = || bounds(self.level, lat_lon).map(|area| area.widened(LARGEST_SHIFT / 3600.0));
        self.known_bounds = self.known_bounds.or_else(find);
        self.known_bounds
    }

    pub fn record_positions(&mut self, lat_lon: [&[f64]; 2]) {
        for (column, values) in
            self.positions.iter_mut().zip(lat_lon).filter(|(column, _)| !column.is_empty())
        {
            column.copy_from_slice(values);
        }
    }
}

/// A part of a route, as PROJ calls one.
pub trait Operation: Send + Sync {
    /// Converts one point, or says why it cannot.
    fn convert(&self, point: &mut Point) -> Result<(), Error>;

    /// Converts a block, and says whether every point converted. Any other gets NaN as its first output, and the
    /// driver then gives it to [`Operation::convert`]. A NaN that comes in must go out.
    fn convert_block(&self, input: [&[f64]; 2], output: [&mut [f64]; 2], block: &mut Block<'_>) -> bool {
        let optional = |column: &[f64], index: usize| column.get(index).copied().unwrap_or(f64::NAN);
        let mut is_complete = true;
        for index in 0..input[0].len() {
            let source = block.source.map(|column| column[index]);
            let mut point = Point {
                coordinates: input.map(|column| column[index]),
                ..Point::new(source, optional(block.heights, index), optional(block.epochs, index))
            };
            if point.coordinates[0].is_nan() || self.convert(&mut point).is_err() {
                point.coordinates = [f64::NAN; 2];
                is_complete = false;
            }
            [output[0][index], output[1][index]] = point.coordinates;
            if let Some(height) = block.heights.get_mut(index) {
                *height = point.height;
            }
            *block.reach |= point.reach;
        }
        is_complete
    }

    /// What it does to points with this reach.
    fn describe(&self, reach: Reach) -> Vec<Step>;

    /// In metres: how well it places points with this reach, unless it is exact.
    fn horizontal_accuracy(&self, _reach: Reach) -> Option<f64> {
        None
    }

    /// What the user should know of points with this reach.
    fn findings(&self, _reach: Reach) -> Vec<Finding> {
        Vec::new()
    }

    /// Whether a point may turn out to need a grid that is missing.
    fn may_lack_grid(&self) -> bool {
        false
    }
}

/// The kinds of [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// Into or out of a zone, Web Mercator or Albers.
    Projection,
    /// To another unit, within one zone.
    Unit,
    /// Between datums or realisations, by a NADCON 5 grid.
    DatumShift,
    /// Each point into the zone of its county.
    CountyZone,
    /// Between frames, by a Helmert transformation.
    Frame,
    /// To another epoch, by a velocity or with the plate.
    Epoch,
    /// Between height systems, or the shift in ellipsoid height of a step of NADCON 5.
    Height,
}

/// One step of a route. It prints as a line for people to read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    pub kind: StepKind,
    /// What it starts from.
    pub from: String,
    /// What it ends on.
    pub to: String,
    /// The method or the model, such as `NADCON 5`.
    pub method: Option<String>,
    /// Its grid. There are several where it depends on the point which one is used.
    pub grids: Vec<&'static GridFile>,
    /// How good it is, in metres, unless it is exact.
    pub accuracy: Option<f64>,
}

impl Step {
    pub(crate) fn new(kind: StepKind, from: impl fmt::Display, to: impl fmt::Display) -> Self {
        Self {
            kind,
            from: from.to_string(),
            to: to.to_string(),
            method: None,
            grids: Vec::new(),
            accuracy: None,
        }
    }

    pub(crate) fn by(self, method: impl fmt::Display) -> Self {
        Self { method: Some(method.to_string()), ..self }
    }

    pub(crate) fn with_grids(self, grids: Vec<&'static GridFile>) -> Self {
        Self { accuracy: grids.iter().map(|file| file.accuracy()).reduce(f64::max), grids, ..self }
    }
}

/// Joins the steps that have the same ends and method, as those of different regions may.
pub fn merged(steps: impl IntoIterator<Item = Step>) -> Vec<Step> {
    let mut merged: Vec<Step> = Vec::new();
    for step in steps {
        let is_same = |other: &&mut Step| {
            (&other.from, &other.to, &other.method) == (&step.from, &step.to, &step.method)
        };
        let Some(same) = merged.iter_mut().find(is_same) else {
            merged.push(step);
            continue;
        };
        same.accuracy = same.accuracy.into_iter().chain(step.accuracy).reduce(f64::max);
        for file in step.grids {
            if !same.grids.contains(&file) {
                same.grids.push(file);
            }
        }
    }
    merged
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            StepKind::CountyZone => write!(f, "each point to its county's zone ({})", self.to)?,
            _ => write!(f, "{} to {}", self.from, self.to)?,
        }
        if let Some(method) = &self.method {
            write!(f, " by {method}")?;
        }
        let names: Vec<&str> = self.grids.iter().map(|file| file.name()).collect();
        if names.is_empty() { Ok(()) } else { write!(f, " with {}", names.join(" or ")) }
    }
}
