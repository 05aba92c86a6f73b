//! Finding grids, among those handed over as bytes and then in folders, and opening each once.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::catalog::GridFile;
use super::folders::search_folders;
use super::horizontal::Grid;
use crate::error::setup::SetupError;

/// Grids' files held in memory, for where there is no folder to read. Clones share the bytes.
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

pub struct Store {
    /// The one folder that was named, if one was.
    only: Option<PathBuf>,
    bytes: GridBytes,
    opened: Mutex<BTreeMap<&'static str, Arc<Grid>>>,
}

impl Store {
    pub fn new(only: Option<&Path>, bytes: GridBytes) -> Self {
        Self { only: only.map(Path::to_owned), bytes, opened: Mutex::default() }
    }

    /// Nothing if the grid is not found.
    #[cfg_attr(not(feature = "nadcon"), expect(clippy::unnecessary_wraps, reason = "only reading can fail"))]
    pub fn open(&self, file: &'static GridFile) -> Result<Option<Arc<Grid>>, SetupError> {
        let mut opened = self.opened.lock().unwrap_or_else(PoisonError::into_inner);
        #[cfg(feature = "nadcon")]
        if !opened.contains_key(file.name()) {
            use super::geotiff::{Check, open};
            let grid =
                match (self.bytes.0.get(file.name()), file.locate(&search_folders(self.only.as_deref()))) {
                    (Some(bytes), _) => {
                        let source = Box::new(std::io::Cursor::new(Arc::clone(bytes)));
                        open(source, &[file], Check::Quick, [file.name(), "give the whole of NOAA's file"])?
                    }
                    (None, Some(path)) => open_file(&path, &[file], Check::Quick)?,
                    (None, None) => return Ok(None),
                };
            opened.insert(file.name(), Arc::new(grid));
        }
        Ok(opened.get_mut(file.name()).cloned())
    }

    /// Where a missing grid was looked for and how to get it. `route` is the options of the command.
    pub fn remedy(&self, route: &str) -> String {
        if cfg!(not(feature = "nadcon")) {
            return "reading grids needs the crate's feature `nadcon`".to_owned();
        }
        let places: Vec<String> =
            search_folders(self.only.as_deref()).iter().map(|own| own.display().to_string()).collect();
        let into =
            self.only.as_ref().map(|folder| format!(" --grids {}", folder.display())).unwrap_or_default();
        format!(
            "not in {}; `stateplane grids fetch{route}{into}` downloads what is missing, or --grids names another folder",
            if places.is_empty() { "any folder".to_owned() } else { places.join(" or ") }
        )
    }
}

#[cfg(feature = "nadcon")]
pub fn open_file(
    path: &Path,
    expected: &[&'static GridFile],
    check: super::geotiff::Check,
) -> Result<Grid, SetupError> {
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| {
        let message = format!("cannot read {name}: {error}; `stateplane grids fetch` downloads the grids");
        SetupError::new(crate::error::setup::SetupErrorKind::MissingGrid, message)
    })?;
    let remedy = "remove it, and `stateplane grids fetch` gets the right one";
    super::geotiff::open(Box::new(file), expected, check, [&name, remedy])
}
