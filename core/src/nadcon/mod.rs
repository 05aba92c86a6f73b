//! NADCON 5 datum shifts between the old datums and NAD83, from NOAA's grids.
//!
//! The result is NAD83(1986), or NAD83(1993) in Samoa and Guam. Later realisations differ from those by up
//! to about a metre, and WGS 84 by a metre or two. `stateplane grids fetch` downloads the grids.
//!
//! ```no_run
//! use stateplane::{LatLon, Nad27, Nad83, nadcon::Shift};
//!
//! let shift = Shift::<Nad27>::find()?;
//! let modern: LatLon<Nad83> = shift.forward(LatLon::new(33.081801, -110.045977))?;
//! let old: LatLon<Nad27> = shift.reverse(modern)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod files;
mod geotiff;
mod grid;

use std::marker::PhantomData;
use std::path::Path;

pub use files::{GridFile, search_folders, user_folder};
pub(crate) use grid::Grids;

pub use crate::setup::SetupError;
use crate::slices::{Columns, one_by_one};
use crate::{Error, GeodeticDatum, LatLon, Nad83};

/// The shift between the datum `D` and NAD83.
#[derive(Debug)]
pub struct Shift<D> {
    grids: Grids,
    datum: PhantomData<D>,
}

impl<D: GeodeticDatum> Shift<D> {
    fn new(grids: Grids) -> Self {
        Self { grids, datum: PhantomData }
    }

    fn files() -> Result<Vec<&'static GridFile>, SetupError> {
        let files: Vec<&GridFile> = GridFile::of(D::DATUM).collect();
        if files.is_empty() {
            return Err(SetupError::new(format!(
                "NADCON 5 has no shift from {}; name the old datum",
                D::DATUM
            )));
        }
        Ok(files)
    }

    /// Reads the datum's grids from the folders of [`search_folders`].
    ///
    /// # Errors
    ///
    /// When none is found, or one is damaged.
    pub fn find() -> Result<Self, SetupError> {
        Grids::find(&Self::files()?, &search_folders(None)).map(Self::new)
    }

    /// Reads one grid file.
    ///
    /// # Errors
    ///
    /// When the file is unreadable, damaged, over 32 MiB, or another datum's.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, SetupError> {
        geotiff::read(path.as_ref(), &Self::files()?).map(|grid| Self::new(Grids::one(grid)))
    }

    /// Reads one grid from the bytes of its file.
    ///
    /// # Errors
    ///
    /// As [`Shift::from_file`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SetupError> {
        geotiff::parse(bytes, "the grid", &Self::files()?, "give the whole of one of NOAA's files")
            .map(|grid| Self::new(Grids::one(grid)))
    }

    /// The NAD83 position of an old one.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn forward(&self, at: LatLon<D>) -> Result<LatLon<Nad83>, Error> {
        crate::typed::position(self.grids.forward([at.lat, at.lon]))
    }

    /// The old position of one on NAD83.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn reverse(&self, at: LatLon<Nad83>) -> Result<LatLon<D>, Error> {
        crate::typed::position(self.grids.reverse([at.lat, at.lon]))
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
        one_by_one(Columns { input: [lat, lon], output: [new_lat, new_lon] }, |at| self.grids.forward(at))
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
        one_by_one(Columns { input: [lat, lon], output: [old_lat, old_lon] }, |at| self.grids.reverse(at))
    }
}
