//! Adds a grid's value to each height, or subtracts it: a geoid, VERTCON, or a step of NADCON 5.

use std::sync::{Arc, OnceLock};

use super::{Block, Operation, Point, Step};
use crate::error::setup::SetupError;
use crate::error::{Error, Fault};

use crate::geography::mask::{NEAR_LAND, VERTCONS_DIFFER};
use crate::grid::catalog::GridFile;
use crate::grid::store::Store;
use crate::grid::vertical::{Gap, Surface};
use crate::grid::vertical_cells::Cells;
use crate::shift::reach::Reach;
use crate::transform::remarks::Finding;

/// In degrees. Where a model's files overlap, a point takes one whose edge is at least this far away, so that
/// it has all of its nodes.
const EDGE: f64 = 0.1;

/// One of a model's files. It is opened when a point first falls in it.
pub struct ModelFile {
    file: &'static GridFile,
    surface: OnceLock<Result<Arc<Surface>, SetupError>>,
    cells: OnceLock<Cells>,
}

impl ModelFile {
    pub fn new(file: &'static GridFile) -> Self {
        Self { file, surface: OnceLock::new(), cells: OnceLock::new() }
    }

    pub fn open(&self, store: &Store) -> Result<&Surface, &SetupError> {
        self.surface.get_or_init(|| store.open_heights(self.file)).as_deref()
    }
}

pub struct HeightGrid {
    /// At least one.
    pub files_of_model: Vec<ModelFile>,
    pub store: Arc<Store>,
    /// 1 to add, and -1 to subtract.
    pub sign: f64,
    /// Whether to refuse points far from land.
    pub needs_land: bool,
    /// Whether to warn of points at which the two versions of VERTCON differ.
    pub compares_vertcons: bool,
    pub step: Step,
}

impl HeightGrid {
    fn file_index(&self, [lat, lon]: [f64; 2]) -> usize {
        let holding = |margin: f64| {
            self.files_of_model
                .iter()
                .position(|model_file| model_file.file.area.widened(margin).contains(lat, lon))
        };
        if self.files_of_model.len() == 1 { 0 } else { holding(-EDGE).or_else(|| holding(0.0)).unwrap_or(0) }
    }

    /// The values at a block's positions, by the vector code. Any that it cannot give is NaN.
    fn interpolate(&self, input @ [lats, lons]: [&[f64]; 2], values: &mut [f64], block: &mut Block<'_>) {
        let Some(area) = block.bounds(input) else { return values.fill(f64::NAN) };
        let corners =
            [area.south, area.north].map(|lat| [area.west, area.east].map(|lon| self.file_index([lat, lon])));
        let (first, last) = corners
            .as_flattened()
            .iter()
            .fold((usize::MAX, 0), |(least, most), index| (least.min(*index), most.max(*index)));
        let model_file = &self.files_of_model[first];
        if let Some(surface) = (first == last).then(|| model_file.open(&self.store).ok()).flatten() {
            model_file.cells.get_or_init(|| Cells::new(surface)).interpolate(
                block.level,
                surface,
                (input, area),
                values,
            );
        } else {
            for (index, value) in values.iter_mut().enumerate() {
                *value = self.value_at([lats[index], lons[index]]).unwrap_or(f64::NAN);
            }
        }
        let positions = || lats.iter().zip(lons).map(|(lat, lon)| [*lat, *lon]);
        if self.needs_land && NEAR_LAND.covers(&area) != Some(true) {
            let at_sea =
                values.iter_mut().zip(positions()).filter(|(_, position)| !NEAR_LAND.contains(*position));
            at_sea.for_each(|(value, _)| *value = f64::NAN);
        }
        let may_differ = self.compares_vertcons
            && !block.reach.has(Reach::VERTCONS_DIFFER)
            && VERTCONS_DIFFER.covers(&area) != Some(false);
        if may_differ
            && positions()
                .zip(&*block.heights)
                .any(|(at, height)| !height.is_nan() && VERTCONS_DIFFER.contains(at))
        {
            *block.reach |= Reach::VERTCONS_DIFFER;
        }
    }

    fn value_at(&self, lat_lon: [f64; 2]) -> Result<f64, Error> {
        let model_file = &self.files_of_model[self.file_index(lat_lon)];
        let surface = model_file.open(&self.store).map_err(|error| error.at(lat_lon))?;
        surface.at(lat_lon).map_err(|gap| match gap {
            Gap::Outside => self.no_height(lat_lon, "is outside the grid of"),
            Gap::NoData => self.no_height(lat_lon, "lies among missing nodes of"),
            Gap::Damaged => Error::new(Fault::DamagedGrid { lat_lon, file: model_file.file.name() }),
        })
    }

    fn no_height(&self, lat_lon: [f64; 2], problem: &'static str) -> Error {
        let file = self.files_of_model[0].file;
        let (model, coverage) = (file.height_model().unwrap_or("NADCON 5"), file.coverage());
        Error::at(lat_lon, Fault::NoHeight { lat_lon, problem, model, coverage })
    }
}

impl Operation for HeightGrid {
    fn convert(&self, point: &mut Point) -> Result<(), Error> {
        let lat_lon = point.coordinates;
        if self.needs_land && !NEAR_LAND.contains(lat_lon) {
            return Err(self.no_height(lat_lon, "is far from the land that is served by"));
        }
        point.height += self.sign * self.value_at(lat_lon)?;
        if self.compares_vertcons && VERTCONS_DIFFER.contains(lat_lon) {
            point.reach |= Reach::VERTCONS_DIFFER;
        }
        Ok(())
    }

    #[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
    fn convert_block(
        &self,
        input: [&[f64]; 2],
        [lats, lons]: [&mut [f64]; 2],
        block: &mut Block<'_>,
    ) -> bool {
        // The output's longitudes hold the grid's values meanwhile.
        self.interpolate(input, lons, block);
        let is_complete = fearless_simd::dispatch!(block.level, _simd => {
            let mut is_complete = true;
            for (((lat, given), height), value) in lats.iter_mut().zip(input[0]).zip(&mut *block.heights).zip(&*lons) {
                *lat = if value.is_nan() & !height.is_nan() { f64::NAN } else { *given };
                *height += self.sign * value;
                is_complete &= !lat.is_nan();
            }
            is_complete
        });
        lons.copy_from_slice(input[1]);
        is_complete
    }

    fn describe(&self, _: Reach) -> Vec<Step> {
        let opened = self
            .files_of_model
            .iter()
            .filter(|model_file| model_file.surface.get().is_some_and(Result::is_ok));
        vec![self.step.clone().with_grids(opened.map(|model_file| model_file.file).collect())]
    }

    fn may_lack_grid(&self) -> bool {
        self.files_of_model.len() > 1
    }

    fn findings(&self, reach: Reach) -> Vec<Finding> {
        (self.compares_vertcons && reach.has(Reach::VERTCONS_DIFFER))
            .then_some(Finding::VertconsDiffer)
            .into_iter()
            .collect()
    }
}
