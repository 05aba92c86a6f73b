//! NADCON 5 datum shifts between the old datums and NAD83, from NOAA's grids.
//!
//! [`Shift`] takes the first step alone, to NAD83(1986), or to NAD83(1993) in Samoa and Guam. For the later
//! realisations use `runtime::Transform`. The feature `builtin-grids` has the grids; without it,
//! `stateplane grids fetch` downloads them.
//!
#![cfg_attr(feature = "builtin-grids", doc = "```")]
#![cfg_attr(not(feature = "builtin-grids"), doc = "```no_run")]
//! use stateplane::{LatLon, Nad27, Nad83, nadcon::Shift};
//!
//! let shift = Shift::<Nad27>::find()?;
//! let modern: LatLon<Nad83> = shift.forward(LatLon::new(33.081801, -110.045977))?;
//! let old: LatLon<Nad27> = shift.reverse(modern)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use stateplane_defs::Frame;
use stateplane_defs::plan::catalog::{Grid, NADCON};

pub use crate::error::advice::Advice;
pub use crate::error::setup::{SetupError, SetupErrorKind};
pub use crate::grid::bytes::GridBytes;
use crate::grid::decode::official::{Check, OfficialFile};
pub use crate::grid::file::GridFile;
pub use crate::grid::folders::{search_folders, user_folder};
use crate::grid::raster::{Content, Raster};
use crate::grid::store::Store;
use crate::system::crs::System;
use crate::transform::api::Transform;
use crate::transform::options::Options;
use crate::transform::results::RegionsVisited;
use crate::typed::position;
use crate::zone::slices::Columns;
use crate::{Error, GeodeticDatum, LatLon, Nad83};

/// Opens a grid in a folder, or else its built-in copy, for the generator of the built-in grids.
#[doc(hidden)]
pub fn open_grid(file: &GridFile, content: Content, folder: Option<&Path>) -> Result<Raster, SetupError> {
    let mut bytes = GridBytes::default();
    if folder.is_none() {
        bytes.insert_built_in(file);
    }
    Store::new(folder, bytes, None).open(file.0, content)
}

impl GridFile {
    fn check_source(&self, file: OfficialFile, check: Check) -> Result<(), SetupError> {
        let content = if self.0.model.is_some() { Content::Heights } else { Content::HorizontalShifts };
        file.open(&[self.0], content, check).map(drop)
    }

    /// Checks that a file is whole, and is this grid.
    ///
    /// # Errors
    ///
    /// When it is unreadable, damaged, too large, or another grid.
    pub fn check(&'static self, path: &Path) -> Result<(), SetupError> {
        self.check_source(OfficialFile::from_path(path)?, Check::Whole)
    }

    /// Checks that a file's bytes are whole, and are this grid. Errors call the file `name`.
    ///
    /// # Errors
    ///
    /// As [`GridFile::check`].
    pub fn check_bytes(&'static self, bytes: &[u8], name: &str) -> Result<(), SetupError> {
        self.check_source(OfficialFile::from_slice(bytes, name), Check::Whole)
    }

    /// Checks that a download, which errors call `name`, is the published file byte for byte.
    ///
    /// # Errors
    ///
    /// When it does not have the published SHA-256.
    pub fn check_download(&'static self, bytes: &[u8], name: &str) -> Result<(), SetupError> {
        self.check_source(OfficialFile::from_slice(bytes, name), Check::Published)
    }
}

/// The shift between the datum `D` and NAD83.
#[derive(Debug)]
pub struct Shift<D> {
    forward: Transform,
    reverse: Transform,
    datum: PhantomData<D>,
}

// A panic can leave nothing half done in it but a cache, which is filled whole or not at all.
impl<D> std::panic::UnwindSafe for Shift<D> {}
impl<D> std::panic::RefUnwindSafe for Shift<D> {}

impl<D: GeodeticDatum> Shift<D> {
    /// The grids that shift from the datum.
    fn grids() -> Result<Vec<&'static Grid>, SetupError> {
        if !D::DATUM.is_old() {
            return Err(SetupErrorKind::NoShift
                .error(format!("NADCON 5 has no shift from {}; name the old datum", D::DATUM)));
        }
        Ok(NADCON.iter().filter(|grid| grid.from == Frame::Plain(D::DATUM)).collect())
    }

    fn new(store: Store) -> Result<Self, SetupError> {
        let store = Arc::new(store);
        let old = System::geographic(D::DATUM);
        let new = System::on(Frame::NAD83);
        Ok(Self {
            forward: Transform::with_store(&old, &new, &Options::default(), Arc::clone(&store))?,
            reverse: Transform::with_store(&new, &old, &Options::default(), store)?,
            datum: PhantomData,
        })
    }

    fn of_file(file: OfficialFile, grids: &[&'static Grid]) -> Result<Self, SetupError> {
        Self::new(Store::of_one(file.open(grids, Content::HorizontalShifts, Check::Quick)?))
    }

    fn slices(transform: &Transform, columns: Columns<'_>) -> Result<(), Error> {
        transform.pipeline().convert_batch(columns, &mut RegionsVisited::default()).map(drop)
    }

    /// Takes the datum's built-in grids, or else reads them from the folders of [`search_folders`].
    ///
    /// # Errors
    ///
    /// When none is found, or one is damaged.
    pub fn find() -> Result<Self, SetupError> {
        Self::grids()?;
        Self::new(Store::default())
    }

    /// Reads one grid file.
    ///
    /// # Errors
    ///
    /// When the file is unreadable, damaged, over 128 MiB, or another datum's.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, SetupError> {
        let grids = Self::grids()?;
        Self::of_file(OfficialFile::from_path(path.as_ref())?, &grids)
    }

    /// Reads one grid from the bytes of its file.
    ///
    /// # Errors
    ///
    /// As [`Shift::from_file`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SetupError> {
        Self::of_file(OfficialFile::from_slice(bytes, "the grid"), &Self::grids()?)
    }

    /// The NAD83 position of an old one.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn forward(&self, at: LatLon<D>) -> Result<LatLon<Nad83>, Error> {
        position(self.forward.convert([at.lat, at.lon]).map(|point| point.output))
    }

    /// The old position of one on NAD83.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn reverse(&self, at: LatLon<Nad83>) -> Result<LatLon<D>, Error> {
        position(self.reverse.convert([at.lat, at.lon]).map(|point| point.output))
    }

    /// `forward` for many positions.
    ///
    /// # Errors
    ///
    /// As for a zone's slices: bad points become NaN, and the error has their count and the first index.
    pub fn forward_slice(
        &self,
        lat: &[f64],
        lon: &[f64],
        new_lat: &mut [f64],
        new_lon: &mut [f64],
    ) -> Result<(), Error> {
        Self::slices(&self.forward, Columns { input: [lat, lon], output: [new_lat, new_lon] })
    }

    /// `reverse` for many positions.
    ///
    /// # Errors
    ///
    /// As [`Shift::forward_slice`].
    pub fn reverse_slice(
        &self,
        lat: &[f64],
        lon: &[f64],
        old_lat: &mut [f64],
        old_lon: &mut [f64],
    ) -> Result<(), Error> {
        Self::slices(&self.reverse, Columns { input: [lat, lon], output: [old_lat, old_lon] })
    }
}
