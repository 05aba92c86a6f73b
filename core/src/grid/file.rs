//! The public face of the catalogue of grids.

use std::fmt;
use std::path::{Path, PathBuf};

use stateplane_defs::Realisation;
use stateplane_defs::plan::catalog::{Grid, HEIGHTS, HeightModel, NADCON};

use super::folders::preferred_folders;
use crate::Datum;

/// One of NOAA's grids, as the PROJ-data collection names it.
#[derive(PartialEq)]
pub struct GridFile(pub(crate) &'static Grid);

const fn files_of<const N: usize>(grids: &'static [Grid; N]) -> [GridFile; N] {
    let mut files = [const { GridFile(&NADCON[0]) }; N];
    let mut index = 0;
    while index < N {
        files[index].0 = &grids[index];
        index += 1;
    }
    files
}

static NADCON_FILES: [GridFile; NADCON.len()] = files_of(&NADCON);
static HEIGHT_FILES: [GridFile; HEIGHTS.len()] = files_of(&HEIGHTS);

impl GridFile {
    /// Every grid of NADCON 5: those from the old datums, and then each region's later ones in order.
    pub const ALL: &'static [Self] = &NADCON_FILES;

    /// Every grid of geoid heights, and those from NGVD29 to NAVD88.
    pub const HEIGHTS: &'static [Self] = &HEIGHT_FILES;

    /// The most bytes that a grid's file may have. The largest official one has 81 million.
    pub const MAX_BYTES: u64 = 128 << 20;

    pub(crate) fn of(grid: &Grid) -> &'static Self {
        let index = grid.index();
        NADCON_FILES.get(index).unwrap_or_else(|| &HEIGHT_FILES[index - NADCON.len()])
    }

    /// The grid with this file name.
    pub fn find(name: &str) -> Option<&'static Self> {
        Self::every().find(|file| file.name() == name)
    }

    /// Those of [`GridFile::ALL`], and then those of [`GridFile::HEIGHTS`].
    pub fn every() -> impl Iterator<Item = &'static Self> {
        Self::ALL.iter().chain(Self::HEIGHTS)
    }

    /// The file's name.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// The datum that it shifts from.
    pub fn datum(&self) -> Datum {
        self.0.from.datum()
    }

    /// The realisation of NAD83 that it shifts from, unless that is an old datum.
    pub fn source_realisation(&self) -> Option<Realisation> {
        self.0.from.realisation()
    }

    /// The realisation of NAD83 that it shifts to, or that a geoid is on. It is empty for any other grid.
    pub fn realisation(&self) -> &'static str {
        self.0.to.realisation().map_or("", Realisation::name)
    }

    /// The places that it covers, in words.
    pub fn coverage(&self) -> &'static str {
        self.0.coverage.name
    }

    /// How good its shift is, in metres, as EPSG states it.
    pub fn accuracy(&self) -> f64 {
        self.0.accuracy
    }

    /// The size of the published file.
    pub fn published_bytes(&self) -> u64 {
        self.0.bytes
    }

    /// The model of heights that it belongs to, such as `GEOID18`, unless it is one of NADCON 5's.
    pub fn height_model(&self) -> Option<&'static str> {
        self.0.model.map(HeightModel::name)
    }

    /// Whether it is one of NADCON 5's or VERTCON 2's, or of the geoid that is in use today in its region.
    pub fn is_current(&self) -> bool {
        self.0.is_current()
    }

    /// Whether this build has its figures, so that the file is not needed. With the feature `builtin-grids`, those
    /// are the grids that are [current](GridFile::is_current).
    pub fn is_built_in(&self) -> bool {
        cfg!(feature = "builtin-grids") && self.is_current()
    }

    /// Whether a transform takes the built-in copy. It does unless one `folder` is named for the grids, or
    /// `STATEPLANE_GRIDS` has the file.
    pub fn uses_built_in(&self, folder: Option<&Path>) -> bool {
        self.is_built_in() && folder.is_none() && self.locate(&preferred_folders()).is_none()
    }

    /// Whether the PROJ-data collection has it. NGS alone publishes VERTCON 3.
    pub fn is_downloadable(&self) -> bool {
        self.0.model != Some(HeightModel::Vertcon3)
    }

    /// Its path in the first of the folders that has it.
    pub fn locate(&self, folders: &[PathBuf]) -> Option<PathBuf> {
        folders.iter().map(|folder| folder.join(self.name())).find(|path| path.is_file())
    }
}

impl fmt::Debug for GridFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GridFile").field(&self.name()).finish()
    }
}
