//! Finding grids, among those handed over as bytes and then in folders, and opening each once.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::catalog::GridFile;
use super::folders::search_folders;
use super::horizontal::Grid;
#[cfg(feature = "nadcon")]
use super::open::{Check, GridSource};
use super::vertical::Surface;
use crate::error::advice::Advice;
use crate::error::setup::{SetupError, SetupErrorKind};

/// Grid files held in memory, for where there is no folder to read. Clones share the bytes.
#[derive(Clone, Default)]
pub struct GridBytes(BTreeMap<&'static str, Arc<[u8]>>);

impl GridBytes {
    /// Adds a grid. It is checked when a transform needs it.
    pub fn insert(&mut self, file: &GridFile, bytes: impl Into<Arc<[u8]>>) {
        self.0.insert(file.name(), bytes.into());
    }
}

impl fmt::Debug for GridBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.keys()).finish()
    }
}

impl GridFile {
    /// Its path in the first of the folders that has it.
    pub fn locate(&self, folders: &[PathBuf]) -> Option<PathBuf> {
        folders.iter().map(|folder| folder.join(self.name())).find(|path| path.is_file())
    }
}

#[derive(Default)]
struct Cache {
    /// Every grid that a step has asked for, in order, whether or not it was found.
    wanted: Vec<&'static GridFile>,
    shifts: BTreeMap<&'static str, Arc<Grid>>,
    heights: BTreeMap<&'static str, Arc<Surface>>,
}

/// The grids of one transform.
#[derive(Default)]
pub struct Store {
    /// The one folder that was named, if one was.
    folder: Option<PathBuf>,
    bytes: GridBytes,
    /// The source and the target, for advice on what to download.
    pub route: Option<[String; 2]>,
    is_dry_run: bool,
    cache: Mutex<Cache>,
}

impl Store {
    pub fn new(folder: Option<&Path>, bytes: GridBytes) -> Self {
        Self { folder: folder.map(Path::to_owned), bytes, ..Self::default() }
    }

    /// A store that opens nothing, and only records which grids a route wants.
    pub fn dry_run() -> Self {
        Self { is_dry_run: true, ..Self::default() }
    }

    pub fn is_dry_run(&self) -> bool {
        self.is_dry_run
    }

    fn cache(&self) -> MutexGuard<'_, Cache> {
        self.cache.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records that the route may need a grid.
    pub fn want(&self, file: &'static GridFile) {
        let wanted = &mut self.cache().wanted;
        if !wanted.contains(&file) {
            wanted.push(file);
        }
    }

    pub fn wanted(&self) -> Vec<&'static GridFile> {
        self.cache().wanted.clone()
    }

    pub fn opened(&self) -> Vec<&'static GridFile> {
        let cache = self.cache();
        let is_open = |file: &&GridFile| {
            cache.shifts.contains_key(file.name()) || cache.heights.contains_key(file.name())
        };
        cache.wanted.iter().copied().filter(is_open).collect()
    }

    #[cfg(feature = "nadcon")]
    fn find(&self, file: &GridFile) -> Result<Option<GridSource>, SetupError> {
        if self.is_dry_run {
            return Ok(None);
        }
        if let Some(bytes) = self.bytes.0.get(file.name()) {
            return Ok(Some(GridSource::from_bytes(Arc::clone(bytes), file.name())));
        }
        file.locate(&search_folders(self.folder.as_deref()))
            .map(|path| GridSource::from_path(&path))
            .transpose()
    }

    /// A grid's shifts in latitude and longitude, or nothing if it is not found.
    #[cfg_attr(not(feature = "nadcon"), expect(clippy::unnecessary_wraps, reason = "only reading can fail"))]
    pub fn open(&self, file: &'static GridFile) -> Result<Option<Arc<Grid>>, SetupError> {
        self.want(file);
        let shifts = &mut self.cache().shifts;
        #[cfg(feature = "nadcon")]
        if !shifts.contains_key(file.name())
            && let Some(source) = self.find(file)?
        {
            shifts.insert(file.name(), Arc::new(source.shifts(&[file], Check::Quick)?));
        }
        Ok(shifts.get_mut(file.name()).cloned())
    }

    /// A grid's heights, or its shifts in height.
    pub fn open_heights(&self, file: &'static GridFile) -> Result<Arc<Surface>, SetupError> {
        self.want(file);
        let heights = &mut self.cache().heights;
        #[cfg(feature = "nadcon")]
        if !heights.contains_key(file.name())
            && let Some(source) = self.find(file)?
        {
            heights.insert(file.name(), Arc::new(source.heights(file, Check::Quick)?));
        }
        heights.get_mut(file.name()).cloned().ok_or_else(|| self.heights_not_found(file))
    }

    fn heights_not_found(&self, file: &'static GridFile) -> SetupError {
        let (name, model) = (file.name(), file.height_model().unwrap_or("NADCON 5"));
        let message = format!(
            "the heights need the grid {name} ({model}, {}), which was {}",
            file.coverage(),
            self.searched()
        );
        if file.is_downloadable() {
            return SetupError::new(SetupErrorKind::MissingGrid, message).with_advice(self.advice(&[file]));
        }
        let remedy = "copy it from geodesy.noaa.gov/pub/vertcon3 into a grid folder, or use VERTCON 2";
        SetupError::new(SetupErrorKind::MissingGrid, format!("{message}; {remedy}"))
    }

    /// Says where grids were looked for, in words that follow "was" or "were".
    pub fn searched(&self) -> String {
        if cfg!(not(feature = "nadcon")) {
            return "not read, since that needs the crate's feature `nadcon`".to_owned();
        }
        let folders: Vec<String> = search_folders(self.folder.as_deref())
            .iter()
            .map(|folder| folder.display().to_string())
            .collect();
        if folders.is_empty() {
            "not found".to_owned()
        } else {
            format!("not found in {}", folders.join(" or "))
        }
    }

    pub fn advice(&self, missing: &[&'static GridFile]) -> Advice {
        let names = missing.iter().map(|file| file.name()).collect();
        Advice::FetchGrids { names, route: self.route.clone(), folder: self.folder.clone() }
    }

    /// The error for a shift that needs any one of these grids.
    pub fn not_found(&self, missing: &[&'static GridFile]) -> SetupError {
        let names: Vec<String> =
            missing.iter().map(|file| format!("{} ({})", file.name(), file.coverage())).collect();
        let message =
            format!("the datum shift needs the grid {}, which was {}", names.join(" or "), self.searched());
        // The grids from the old datums are small, and are fetched together without naming a route.
        let names = missing.iter().map(|file| file.name()).collect();
        SetupError::new(SetupErrorKind::MissingGrid, message).with_advice(Advice::FetchGrids {
            names,
            route: None,
            folder: self.folder.clone(),
        })
    }
}
