//! Adds a grid's value to each height, or subtracts it: a geoid, VERTCON, or a step of NADCON 5.

use std::sync::{Arc, OnceLock};

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::plan::geography::mask::{NEAR_LAND, VERTCONS_DIFFER};
use stateplane_defs::plan::step;
use stateplane_defs::plan::visited::{Mark, Visited};
use stateplane_defs::route::EDGE;

use crate::Area;
use crate::error::setup::SetupError;
use crate::error::{Error, Fault};
use crate::grid::groups::in_groups;
use crate::grid::store::Store;
use crate::grid::vertical::{Gap, Surface};
use crate::grid::vertical_cells::{AddSurface, FittedSurface};
use crate::transform::block::Block;

/// One of a model's files. It is opened when a point first falls in it.
struct ModelFile {
    grid: &'static Grid,
    /// The summary of a point that read it.
    visited: Visited,
    fitted: OnceLock<Result<Arc<FittedSurface>, SetupError>>,
    /// The official file, for the nodes that a built-in copy leaves out.
    official: OnceLock<Result<Surface, SetupError>>,
}

pub struct HeightGrid {
    step: step::HeightGrid,
    files: Vec<ModelFile>,
    store: Arc<Store>,
}

impl HeightGrid {
    pub fn new(step: &step::HeightGrid, store: &Arc<Store>) -> Self {
        let file = |grid: &&'static Grid| ModelFile {
            grid,
            visited: Visited::of_height_grid(grid),
            fitted: OnceLock::new(),
            official: OnceLock::new(),
        };
        Self { step: step.clone(), files: step.grids.iter().map(file).collect(), store: Arc::clone(store) }
    }

    fn file_at(&self, [lat, lon]: [f64; 2]) -> usize {
        let holding = |margin: f64| {
            self.files.iter().position(|file| file.grid.area.widened(margin).contains(lat, lon))
        };
        holding(-EDGE).or_else(|| holding(0.0)).unwrap_or(0)
    }

    /// The file of every position in a box, if they surely all have the same one.
    fn file_around(&self, area: &Area) -> Option<&ModelFile> {
        if let [only] = &self.files[..] {
            return Some(only);
        }
        let first = self.files.iter().find(|file| file.grid.area.widened(-EDGE).overlaps(area))?;
        let inner = first.grid.area.widened(-EDGE);
        (inner.contains(area.south, area.west) && inner.contains(area.north, area.east)).then_some(first)
    }

    pub fn run(&self, block: &mut Block<'_>) {
        if self.step.needs_land && NEAR_LAND.covers(&block.bounds) != Some(true) {
            let at_sea = |position| self.no_height(position, "is far from the land that is served by");
            block.fail_where(|position| (!NEAR_LAND.contains(position)).then(|| at_sea(position)));
        }
        if let Some(file) = self.file_around(&block.bounds) {
            self.add(file, block);
        } else {
            let mut by_file = vec![Vec::new(); self.files.len()];
            for index in 0..block.len() {
                if let Some(position) = block.position(index) {
                    by_file[self.file_at(position)].push(index);
                }
            }
            for (file, indices) in self.files.iter().zip(&by_file) {
                block.on_some(indices, |some| self.add(file, some));
            }
        }
        let may_differ = self.step.compares_vertcons && VERTCONS_DIFFER.covers(&block.bounds) != Some(false);
        if may_differ && block.positions().any(|position| VERTCONS_DIFFER.contains(position)) {
            block.log.visited.mark(Mark::VertconsDiffer);
        }
    }

    fn add(&self, file: &ModelFile, block: &mut Block<'_>) {
        if block.positions().next().is_none() {
            return;
        }
        let fitted = match file.fitted.get_or_init(|| self.store.heights(file.grid)) {
            Ok(fitted) => fitted,
            Err(error) => return block.fail_all(|position| error.at(position)),
        };
        block.log.visited |= file.visited;
        let step = AddSurface { fitted, sign: self.step.sign as f32 };
        for index in in_groups(block.level, &step, &mut block.points) {
            let Some(position) = block.position(index) else { continue };
            match self.value_at(file, &fitted.surface, position) {
                Ok(value) => block.points.heights[index] += self.step.sign * value,
                Err(error) => block.fail(index, error),
            }
        }
    }

    fn value_at(&self, file: &ModelFile, surface: &Surface, lat_lon: [f64; 2]) -> Result<f64, Error> {
        match surface.at(lat_lon) {
            Ok(value) => Ok(value),
            Err(Gap::NoData) if surface.raster.is_trimmed => {
                let official = file.official.get_or_init(|| self.store.official_heights(file.grid));
                self.value_at(file, official.as_ref().map_err(|error| error.at(lat_lon))?, lat_lon)
            }
            Err(Gap::NoData) => Err(self.no_height(lat_lon, "lies among missing nodes of")),
            Err(Gap::Outside) => Err(self.no_height(lat_lon, "is outside the grid of")),
            Err(Gap::Damaged) => Err(Error::new(Fault::DamagedGrid { lat_lon, file: file.grid.name })),
        }
    }

    fn no_height(&self, lat_lon: [f64; 2], problem: &'static str) -> Error {
        let grid = self.files[0].grid;
        Error::at(
            lat_lon,
            Fault::NoHeight { lat_lon, problem, model: grid.model_name(), coverage: grid.coverage.name },
        )
    }
}
