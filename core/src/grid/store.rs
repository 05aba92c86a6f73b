//! Finding grids, and opening each once.
//!
//! A grid that was handed over as bytes comes first. Then, if a folder was named, only that folder is read. Otherwise
//! the order is `STATEPLANE_GRIDS`, the built-in grids, and PROJ's folders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::plan::step::ShiftDirection;

use super::bytes::GridBytes;
#[cfg(feature = "nadcon")]
use super::decode::{
    built_in,
    official::{Check, OfficialFile},
};
use super::file::GridFile;
use super::folders::search_folders;
use super::fused::FusedSteps;
use super::raster::{Content, Raster};
use super::vertical::Surface;
use super::vertical_cells::FittedSurface;
use crate::error::advice::Advice;
use crate::error::setup::{SetupError, SetupErrorKind};

/// Where a grid's figures are.
#[derive(Clone)]
enum Location {
    Bytes(Arc<[u8]>),
    File(PathBuf),
    BuiltIn,
}

/// Some grids, the way in which they are applied, and the lookups that stand for them.
type Chain = (Vec<&'static Grid>, ShiftDirection, Arc<[FusedSteps]>);

#[derive(Default)]
struct Cache {
    locations: BTreeMap<&'static str, Option<Location>>,
    /// The grids that have been opened, in order.
    opened: Vec<&'static Grid>,
    shifts: BTreeMap<&'static str, Arc<Raster>>,
    chains: Vec<Chain>,
    heights: BTreeMap<&'static str, Arc<FittedSurface>>,
}

/// The grids of one transform.
#[derive(Default)]
pub struct Store {
    /// The one folder that was named, if one was.
    folder: Option<PathBuf>,
    bytes: GridBytes,
    /// The source and the target, for advice on what to download.
    route: Option<[String; 2]>,
    /// Whether it looks for no grid beyond those that it has.
    is_closed: bool,
    cache: Mutex<Cache>,
}

impl Store {
    pub fn new(folder: Option<&Path>, bytes: GridBytes, route: Option<[String; 2]>) -> Self {
        Self { folder: folder.map(Path::to_owned), bytes, route, ..Self::default() }
    }

    /// A store of this one grid of shifts.
    pub fn of_one(raster: Raster) -> Self {
        let store = Self { is_closed: true, ..Self::default() };
        store.cache().shifts.insert(raster.extent.grid.name, Arc::new(raster));
        store
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn official_path(&self, grid: &Grid) -> Option<PathBuf> {
        GridFile::of(grid).locate(&search_folders(self.folder.as_deref()))
    }

    fn search(&self, grid: &Grid) -> Option<Location> {
        if self.is_closed || cfg!(not(feature = "nadcon")) {
            return None;
        }
        if let Some(bytes) = self.bytes.files.get(grid.name) {
            return Some(Location::Bytes(Arc::clone(bytes)));
        }
        let file = GridFile::of(grid);
        let is_chosen = file.is_built_in() && self.bytes.built_in.contains(grid.name);
        let is_served = file.is_current() && self.bytes.open_built_in.is_some();
        if is_chosen || is_served || file.uses_built_in(self.folder.as_deref()) {
            return Some(Location::BuiltIn);
        }
        self.official_path(grid).map(Location::File)
    }

    fn location(&self, grid: &'static Grid) -> Option<Location> {
        self.cache().locations.entry(grid.name).or_insert_with(|| self.search(grid)).clone()
    }

    /// Whether a grid is at hand. It may yet turn out to be damaged.
    pub fn has(&self, grid: &'static Grid) -> bool {
        let is_open = self.cache().shifts.contains_key(grid.name);
        is_open || self.location(grid).is_some()
    }

    pub fn opened(&self) -> Vec<&'static Grid> {
        self.cache().opened.clone()
    }

    #[cfg(feature = "nadcon")]
    fn decode(
        &self,
        grid: &'static Grid,
        content: Content,
        location: Location,
    ) -> Result<Raster, SetupError> {
        let file = match location {
            Location::Bytes(bytes) => OfficialFile::from_bytes(bytes, grid.name),
            Location::File(path) => OfficialFile::from_path(&path)?,
            Location::BuiltIn => {
                let name = grid.built_in_name(content == Content::Heights);
                let bytes = self.bytes.built_in_file(&name);
                return built_in::open(&name, grid, content, bytes);
            }
        };
        file.open(&[grid], content, Check::Quick)
    }

    #[cfg(not(feature = "nadcon"))]
    fn decode(&self, grid: &'static Grid, _: Content, _: Location) -> Result<Raster, SetupError> {
        Err(self.shifts_not_found(&[grid]))
    }

    /// Opens a grid anew.
    pub fn open(&self, grid: &'static Grid, content: Content) -> Result<Raster, SetupError> {
        let location = self.location(grid).ok_or_else(|| match content {
            Content::HorizontalShifts => self.shifts_not_found(&[grid]),
            Content::Heights => self.heights_not_found(grid),
        })?;
        let raster = self.decode(grid, content, location)?;
        let opened = &mut self.cache().opened;
        if !opened.contains(&grid) {
            opened.push(grid);
        }
        Ok(raster)
    }

    fn shifts(&self, grid: &'static Grid) -> Result<Arc<Raster>, SetupError> {
        if let Some(raster) = self.cache().shifts.get(grid.name) {
            return Ok(Arc::clone(raster));
        }
        let raster = Arc::new(self.open(grid, Content::HorizontalShifts)?);
        Ok(Arc::clone(self.cache().shifts.entry(grid.name).or_insert(raster)))
    }

    /// A chain of NADCON 5's steps. Regions that take the same steps share their fitted cells.
    pub fn chain(
        &self,
        grids: &[&'static Grid],
        direction: ShiftDirection,
    ) -> Result<Arc<[FusedSteps]>, SetupError> {
        let rasters: Vec<_> = grids.iter().map(|grid| self.shifts(grid)).collect::<Result<_, _>>()?;
        let chains = &mut self.cache().chains;
        if let Some((.., chain)) = chains.iter().find(|known| known.0 == grids && known.1 == direction) {
            return Ok(Arc::clone(chain));
        }
        let chain: Arc<[FusedSteps]> = FusedSteps::of_chain(&rasters, direction).into();
        chains.push((grids.to_vec(), direction, Arc::clone(&chain)));
        Ok(chain)
    }

    /// A grid's heights, or its shifts in height.
    pub fn heights(&self, grid: &'static Grid) -> Result<Arc<FittedSurface>, SetupError> {
        if let Some(surface) = self.cache().heights.get(grid.name) {
            return Ok(Arc::clone(surface));
        }
        let surface = Arc::new(FittedSurface::new(Surface::new(self.open(grid, Content::Heights)?)));
        Ok(Arc::clone(self.cache().heights.entry(grid.name).or_insert(surface)))
    }

    /// A geoid's official file, for the places at sea that its built-in copy leaves out.
    pub fn official_heights(&self, grid: &'static Grid) -> Result<Surface, SetupError> {
        let path = self.official_path(grid).ok_or_else(|| self.heights_not_found(grid))?;
        self.decode(grid, Content::Heights, Location::File(path)).map(Surface::new)
    }

    /// Says where grids were looked for, in words that follow "was" or "were".
    pub fn searched(&self) -> String {
        if cfg!(not(feature = "nadcon")) {
            return "not read, since that needs the crate's feature `nadcon`".to_owned();
        }
        let folders = search_folders(self.folder.as_deref());
        let names: Vec<String> = folders.iter().map(|folder| folder.display().to_string()).collect();
        if names.is_empty() { "not found".to_owned() } else { format!("not found in {}", names.join(" or ")) }
    }

    pub fn advice(&self, names: Vec<&'static str>) -> Advice {
        Advice::FetchGrids { names, route: self.route.clone(), folder: self.folder.clone() }
    }

    fn heights_not_found(&self, grid: &'static Grid) -> SetupError {
        let message = format!(
            "the heights need the grid {} ({}, {}), which was {}",
            grid.name,
            grid.model_name(),
            grid.coverage.name,
            self.searched()
        );
        if GridFile::of(grid).is_downloadable() {
            return SetupErrorKind::MissingGrid.error(message).with_advice(self.advice(vec![grid.name]));
        }
        let remedy = "copy it from geodesy.noaa.gov/pub/vertcon3 into a grid folder, or use VERTCON 2";
        SetupErrorKind::MissingGrid.error(format!("{message}; {remedy}"))
    }

    /// The error for a shift that needs any one of these grids.
    pub fn shifts_not_found(&self, missing: &[&'static Grid]) -> SetupError {
        let described: Vec<String> =
            missing.iter().map(|grid| format!("{} ({})", grid.name, grid.coverage.name)).collect();
        let message = format!(
            "the datum shift needs the grid {}, which was {}",
            described.join(" or "),
            self.searched()
        );
        // The grids from the old datums are small, and are fetched together without naming a route.
        let route =
            if missing.iter().all(|grid| grid.is_from_old_datum()) { None } else { self.route.clone() };
        let names = missing.iter().map(|grid| grid.name).collect();
        let advice = Advice::FetchGrids { names, route, folder: self.folder.clone() };
        SetupErrorKind::MissingGrid.error(message).with_advice(advice)
    }
}
