//! Several NADCON 5 steps, compiled into one lookup.
//!
//! Between the lines that lie midway between nodes, a step is one biquadratic polynomial. The later steps move a
//! point so little, and their lines agree so well, that within a cell of the finest grid all of them together are
//! one too, and so is their true inverse. `cell` fits it, and `simd` evaluates it. A point that may cross a line on
//! its way, or whose cell fits badly, takes the steps one by one.

mod cell;
mod simd;

use std::sync::{Arc, OnceLock};

use fearless_simd::{Level, dispatch};
use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::plan::step::ShiftDirection;
use stateplane_defs::wrap_degrees;

use self::cell::{Cell, Steps};
use self::simd::ShiftByCells;
use super::groups::{Positions, in_groups};
use super::horizontal::{self, Miss};
use super::lattice::Lattice;
use super::raster::{Extent, Raster};

/// A run of steps, in the order that they are taken.
pub struct FusedSteps {
    rasters: Vec<Arc<Raster>>,
    direction: ShiftDirection,
    /// The cells around the nodes of the finest grid.
    lattice: OnceLock<Lattice<Cell>>,
}

fn finest(rasters: &[Arc<Raster>]) -> &Extent {
    let extents = rasters.iter().map(|raster| &raster.extent);
    extents.fold(
        &rasters[0].extent,
        |finest, next| if next.density[0] > finest.density[0] { next } else { finest },
    )
}

/// Whether some steps can be one lookup. The step from an old datum moves points too far to join any other.
fn can_fuse(rasters: &[Arc<Raster>]) -> bool {
    let finest = finest(rasters);
    let is_whole = |number: f64| (number - number.round()).abs() < 1e-6;
    // A coarser grid's lines lie on the finest's if its nodes do, and its spacing is an odd multiple.
    let is_aligned = |extent: &Extent| {
        let offsets = [extent.area.south - finest.area.south, extent.area.west - finest.area.west];
        (0..2).all(|axis| {
            is_whole((finest.density[axis] / extent.density[axis] - 1.0) / 2.0)
                && is_whole(offsets[axis] * finest.density[axis])
        })
    };
    rasters.iter().all(|raster| is_aligned(&raster.extent) && !raster.extent.grid.is_from_old_datum())
}

impl FusedSteps {
    /// Divides a chain into runs.
    pub fn of_chain(mut rasters: &[Arc<Raster>], direction: ShiftDirection) -> Vec<Self> {
        let mut runs = Vec::new();
        while !rasters.is_empty() {
            let count = (2..=rasters.len()).rev().find(|count| can_fuse(&rasters[..*count])).unwrap_or(1);
            runs.push(Self { rasters: rasters[..count].to_vec(), direction, lattice: OnceLock::new() });
            rasters = &rasters[count..];
        }
        runs
    }

    pub fn is_from_old_datum(&self) -> bool {
        self.rasters[0].extent.grid.is_from_old_datum()
    }

    fn steps(&self) -> Steps<'_> {
        Steps { rasters: &self.rasters, direction: self.direction }
    }

    fn fit_cells(&self, level: Level, [south, west]: [usize; 2], side: usize) -> Vec<Cell> {
        let Extent { area, density, .. } = *finest(&self.rasters);
        let mut cells = Vec::with_capacity(side * side);
        dispatch!(level, _simd => {
            for at in 0..side * side {
                let lat = area.south + (south + at / side) as f64 / density[0];
                let lon = area.west + (west + at % side) as f64 / density[1];
                cells.push(cell::fit(self.steps(), [lat, lon], density).unwrap_or(cell::UNFIT));
            }
        });
        cells
    }

    /// Shifts one position by each step in turn. The error has the grid that failed.
    pub fn apply_each_step(&self, position: [f64; 2]) -> Result<[f64; 2], (Miss, &'static Grid)> {
        self.rasters.iter().try_fold(position, |position, raster| {
            horizontal::apply(raster, position, self.direction).map_err(|miss| (miss, raster.extent.grid))
        })
    }

    /// Shifts positions in place, and gives the indices of those that are left for [`FusedSteps::apply_each_step`].
    pub fn apply(&self, level: Level, points: &mut Positions<'_>) -> Vec<usize> {
        let extent = finest(&self.rasters);
        let step = ShiftByCells {
            lattice: self.lattice.get_or_init(|| Lattice::new(extent, 0.0)),
            fit: &|first, side| self.fit_cells(level, first, side),
            has_margin: self.steps().has_margin(),
        };
        let left_over = in_groups(level, &step, points);
        if extent.area.crosses_180() {
            for (index, lon) in points.lons.iter_mut().enumerate() {
                if lon.abs() > 180.0 && left_over.binary_search(&index).is_err() {
                    *lon = wrap_degrees(*lon);
                }
            }
        }
        left_over
    }
}
