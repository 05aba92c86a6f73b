//! The six official grids, and where they are looked for.

use std::env;
use std::path::{Path, PathBuf};

use super::{SetupError, geotiff};
use crate::{Area, Datum};

/// One of NOAA's grids, as the PROJ-data collection names it.
#[derive(Debug, PartialEq)]
pub struct GridFile {
    name: &'static str,
    datum: Datum,
    coverage: &'static str,
    area: Area,
}

impl GridFile {
    /// Every grid.
    pub const ALL: &'static [Self] = &[
        Self {
            name: "us_noaa_nadcon5_nad27_nad83_1986_conus.tif",
            datum: Datum::Nad27,
            coverage: "the contiguous states",
            area: Area::new(24.0, 50.0, -125.0, -66.0),
        },
        Self {
            name: "us_noaa_nadcon5_nad27_nad83_1986_alaska.tif",
            datum: Datum::Nad27,
            coverage: "Alaska",
            area: Area::new(50.0, 73.0, 172.0, -128.0),
        },
        Self {
            name: "us_noaa_nadcon5_ohd_nad83_1986_hawaii.tif",
            datum: Datum::OldHawaiian,
            coverage: "Hawaii",
            area: Area::new(18.0, 23.0, -161.0, -154.0),
        },
        Self {
            name: "us_noaa_nadcon5_pr40_nad83_1986_prvi.tif",
            datum: Datum::PuertoRico1940,
            coverage: "Puerto Rico and the Virgin Islands",
            area: Area::new(17.0, 19.0, -69.0, -64.0),
        },
        Self {
            name: "us_noaa_nadcon5_as62_nad83_1993_as.tif",
            datum: Datum::Samoa1962,
            coverage: "American Samoa",
            area: Area::new(-16.0, -13.0, -172.0, -167.0),
        },
        Self {
            name: "us_noaa_nadcon5_gu63_nad83_1993_guamcnmi.tif",
            datum: Datum::Guam1963,
            coverage: "Guam and the Northern Marianas",
            area: Area::new(12.0, 22.0, 143.0, 147.0),
        },
    ];

    /// The most bytes that a grid's file may have. The largest official one has under 400,000.
    pub const MAX_BYTES: u64 = 32 << 20;

    pub(crate) fn of(datum: Datum) -> impl Iterator<Item = &'static Self> {
        Self::ALL.iter().filter(move |file| file.datum == datum)
    }

    /// The file's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The datum that it shifts from.
    pub fn datum(&self) -> Datum {
        self.datum
    }

    /// The realisation of NAD83 that it shifts to.
    pub fn realisation(&self) -> &'static str {
        if self.name.contains("nad83_1993") { "NAD83(1993)" } else { "NAD83(1986)" }
    }

    /// The places that it covers, in words.
    pub fn coverage(&self) -> &'static str {
        self.coverage
    }

    pub(crate) fn area(&self) -> Area {
        self.area
    }

    /// Its path in the first of the folders that has it.
    pub fn locate(&self, folders: &[PathBuf]) -> Option<PathBuf> {
        folders.iter().map(|folder| folder.join(self.name)).find(|path| path.is_file())
    }

    /// Checks that a file is whole, and is this grid.
    ///
    /// # Errors
    ///
    /// When it is unreadable, damaged, too large, or another grid.
    pub fn check(&'static self, path: &Path) -> Result<(), SetupError> {
        geotiff::read(path, &[self]).map(drop)
    }

    /// The same check of a file's bytes, which errors call `name`.
    ///
    /// # Errors
    ///
    /// As [`GridFile::check`].
    pub fn check_bytes(&'static self, bytes: &[u8], name: &str) -> Result<(), SetupError> {
        geotiff::parse(bytes, name, &[self], "check where it came from").map(drop)
    }
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// PROJ's user folder, where QGIS and `projsync` keep their grids too.
pub fn user_folder() -> Option<PathBuf> {
    let data = if cfg!(windows) {
        variable("LOCALAPPDATA")
    } else {
        let usual = if cfg!(target_os = "macos") { "Library/Application Support" } else { ".local/share" };
        variable("XDG_DATA_HOME").or_else(|| Some(variable("HOME")?.join(usual)))
    };
    variable("PROJ_USER_WRITABLE_DIRECTORY").or_else(|| Some(data?.join("proj")))
}

/// The folders that grids are looked for in: `only`, if it is given, or else those in `STATEPLANE_GRIDS`,
/// those in `PROJ_DATA`, and the [`user_folder`].
pub fn search_folders(only: Option<&Path>) -> Vec<PathBuf> {
    if let Some(folder) = only {
        return vec![folder.to_owned()];
    }
    let lists = ["STATEPLANE_GRIDS", "PROJ_DATA"].into_iter().filter_map(variable);
    let listed = lists.flat_map(|list| env::split_paths(&list).collect::<Vec<_>>());
    listed.filter(|folder| !folder.as_os_str().is_empty()).chain(user_folder()).collect()
}
