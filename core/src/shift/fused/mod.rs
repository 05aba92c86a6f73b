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

use self::cell::Cell;
use crate::geography::bounds;
use crate::grid::horizontal::{Grid, Reverse};
use crate::grid::lattice::{GROUP, Lattice, SIDE};

/// Up to this many points that are left over go one at a time. More fill vectors.
const MOST_SINGLY: usize = 24;

/// A run of steps, in the order that they are taken.
pub struct FusedSteps {
    grids: Vec<Arc<Grid>>,
    reverse: Option<Reverse>,
    /// The cells around the nodes of the finest grid. There are none where the grids' lines do not agree, or
    /// they cross 180°.
    lattice: OnceLock<Option<Lattice<Cell>>>,
}

fn first_node(grid: &Grid) -> [f64; 2] {
    [grid.area.south, grid.area.west]
}

impl FusedSteps {
    /// Divides a chain into runs. The step from an old datum moves points too far to join the others.
    pub fn of_chain(grids: &[Arc<Grid>], reverse: Option<Reverse>) -> Vec<Self> {
        let runs =
            grids.chunk_by(|first, second| !first.file.datum().is_old() && !second.file.datum().is_old());
        runs.map(|run| Self { grids: run.to_vec(), reverse, lattice: OnceLock::new() }).collect()
    }

    fn finest(&self) -> &Grid {
        self.grids.iter().fold(&self.grids[0], |finest, grid| {
            if grid.density[0] > finest.density[0] { grid } else { finest }
        })
    }

    /// Whether a grid is read anywhere but at the starting position.
    fn has_margin(&self) -> bool {
        self.grids.len() > 1 || self.reverse == Some(Reverse::Exact)
    }

    fn new_lattice(&self) -> Option<Lattice<Cell>> {
        let finest = self.finest();
        let is_whole = |number: f64| (number - number.round()).abs() < 1e-6;
        // A coarser grid's lines lie on the finest's if its nodes do, and its spacing is an odd multiple.
        let is_aligned = |grid: &Grid, axis: usize| {
            is_whole((finest.density[axis] / grid.density[axis] - 1.0) / 2.0)
                && is_whole((first_node(grid)[axis] - first_node(finest)[axis]) * finest.density[axis])
        };
        let is_usable =
            |grid: &Arc<Grid>| is_aligned(grid, 0) && is_aligned(grid, 1) && !grid.area.crosses_180();
        let corner = [0, 1].map(|axis| first_node(finest)[axis] - 0.5 / finest.density[axis]);
        self.grids.iter().all(is_usable).then(|| Lattice::new(corner, finest.density, finest.size))
    }

    fn fit_patch(&self, level: Level, [south, west]: [usize; 2]) -> Vec<Cell> {
        let (origin, density) = (first_node(self.finest()), self.finest().density);
        let mut cells = Vec::with_capacity(SIDE * SIDE);
        dispatch!(level, _simd => {
            for at in 0..SIDE * SIDE {
                let lat = origin[0] + (south + at / SIDE) as f64 / density[0];
                let lon = origin[1] + (west + at % SIDE) as f64 / density[1];
                cells.push(cell::fit(self, [lat, lon], density).unwrap_or(cell::UNFIT));
            }
        });
        cells
    }

    fn apply_each_step(&self, level: Level, [lats, lons]: [&mut [f64]; 2]) {
        for grid in &self.grids {
            crate::grid::simd::apply(level, grid, self.reverse, [lats, lons]);
        }
    }

    /// Shifts positions in place. One that does not convert becomes NaN.
    pub fn apply(&self, level: Level, [lats, lons]: [&mut [f64]; 2]) {
        let lattice =
            (lats.len() >= GROUP).then(|| self.lattice.get_or_init(|| self.new_lattice()).as_ref()).flatten();
        let Some(lattice) = lattice.filter(|lattice| lattice.suits(|| bounds(level, [lats, lons]))) else {
            return self.apply_each_step(level, [lats, lons]);
        };
        let left_over = simd::apply(level, self, lattice, [lats, lons]);
        if left_over.len() <= MOST_SINGLY {
            for index in left_over {
                let start = [lats[index], lons[index]];
                let end =
                    self.grids.iter().try_fold(start, |position, grid| grid.apply(position, self.reverse));
                [lats[index], lons[index]] = end.unwrap_or([f64::NAN; 2]);
            }
            return;
        }
        let mut gathered =
            [&*lats, &*lons].map(|column| left_over.iter().map(|index| column[*index]).collect::<Vec<_>>());
        self.apply_each_step(level, gathered.each_mut().map(Vec::as_mut_slice));
        for (place, index) in left_over.into_iter().enumerate() {
            [lats[index], lons[index]] = [gathered[0][place], gathered[1][place]];
        }
    }
}
