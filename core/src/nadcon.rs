//! NADCON 5 datum shifts between the old datums and NAD83, from NOAA's grids.
//!
//! [`Shift`] takes the first step alone, to NAD83(1986), or to NAD83(1993) in Samoa and Guam. For the later
//! realisations use `runtime::Transform`. `stateplane grids fetch` downloads the grids.
//!
//! ```no_run
//! use stateplane::{LatLon, Nad27, Nad83, nadcon::Shift};
//!
//! let shift = Shift::<Nad27>::find()?;
//! let modern: LatLon<Nad83> = shift.forward(LatLon::new(33.081801, -110.045977))?;
//! let old: LatLon<Nad27> = shift.reverse(modern)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::marker::PhantomData;
use std::path::Path;

use stateplane_defs::Frame;

pub use crate::error::advice::Advice;
pub use crate::error::setup::{SetupError, SetupErrorKind};
pub use crate::grid::catalog::GridFile;
pub use crate::grid::folders::{search_folders, user_folder};
use crate::grid::horizontal::{Grid, Reverse};
use crate::grid::open::{Check, GridSource};
pub use crate::grid::store::GridBytes;
use crate::grid::store::Store;
use crate::shift::chain::{Chain, Leg};
use crate::shift::plan::{self, Plan};
use crate::shift::reach::Reach;
use crate::zone::slices::{Batch, Columns, Failures};
use crate::{Error, GeodeticDatum, LatLon, Nad83};

impl GridFile {
    fn check_source(&'static self, source: GridSource, check: Check) -> Result<(), SetupError> {
        if self.model.is_some() {
            source.heights(self, check).map(drop)
        } else {
            source.shifts(&[self], check).map(drop)
        }
    }

    /// Checks that a file is whole, and is this grid.
    ///
    /// # Errors
    ///
    /// When it is unreadable, damaged, too large, or another grid.
    pub fn check(&'static self, path: &Path) -> Result<(), SetupError> {
        self.check_source(GridSource::from_path(path)?, Check::Whole)
    }

    /// The same check of a file's bytes, which errors call `name`.
    ///
    /// # Errors
    ///
    /// As [`GridFile::check`].
    pub fn check_bytes(&'static self, bytes: &[u8], name: &str) -> Result<(), SetupError> {
        self.check_source(GridSource::from_slice(bytes, name), Check::Whole)
    }

    /// Checks that a download, which errors call `name`, is the published file byte for byte.
    ///
    /// # Errors
    ///
    /// When it does not have the published SHA-256.
    pub fn check_download(&'static self, bytes: &[u8], name: &str) -> Result<(), SetupError> {
        self.check_source(GridSource::from_slice(bytes, name), Check::Published)
    }
}

/// The shift between the datum `D` and NAD83.
#[derive(Debug)]
pub struct Shift<D> {
    chain: Chain,
    datum: PhantomData<D>,
}

impl<D: GeodeticDatum> Shift<D> {
    fn plans() -> Result<Vec<Plan>, SetupError> {
        if !D::DATUM.is_old() {
            let message = format!("NADCON 5 has no shift from {}; name the old datum", D::DATUM);
            return Err(SetupError::new(SetupErrorKind::NoShift, message));
        }
        plan::between(Frame::Plain(D::DATUM), Frame::NAD83, None)
    }

    fn of_one(
        open: impl FnOnce(&[&'static GridFile]) -> Result<Grid, SetupError>,
    ) -> Result<Self, SetupError> {
        let plans = Self::plans()?;
        let files = |plan: &Plan| plan.steps.clone().unwrap_or_default();
        let grid = std::sync::Arc::new(open(&plans.iter().rev().flat_map(files).collect::<Vec<_>>())?);
        let leg = |plan: Plan| {
            let (found, missing): (Vec<_>, _) = files(&plan).into_iter().partition(|file| *file == grid.file);
            Leg::new(plan, found.iter().map(|_| grid.clone()).collect(), missing)
        };
        let chain = Chain {
            legs: plans.into_iter().map(leg).collect(),
            reverse: Reverse::Exact,
            checks_far_from_1986: false,
        };
        Ok(Self { chain, datum: PhantomData })
    }

    fn slices(&self, is_undone: bool, columns: Columns<'_>) -> Result<(), Error> {
        const BLOCK: usize = 1024;
        let length = columns.checked_len()?;
        let Columns { input: [lat, lon], output: [new_lat, new_lon] } = columns;
        let (level, mut failures, reach) =
            (crate::zone::vector::best_level(), Failures::default(), &mut Reach::default());
        for start in (0..length).step_by(BLOCK) {
            let span = start..length.min(start + BLOCK);
            let [a, b] = [&mut new_lat[span.clone()], &mut new_lon[span.clone()]];
            a.copy_from_slice(&lat[span.clone()]);
            b.copy_from_slice(&lon[span.clone()]);
            self.chain.apply_block(level, [a, b], is_undone, reach);
            if crate::zone::slices::has_nan(a) {
                for index in span.filter(|index| a[index - start].is_nan()).collect::<Vec<_>>() {
                    let shifted = self.chain.apply([lat[index], lon[index]], is_undone, reach);
                    [a[index - start], b[index - start]] = failures.or_nan(index, shifted);
                }
            }
        }
        failures.into_result()
    }

    /// Reads the datum's grids from the folders of [`search_folders`].
    ///
    /// # Errors
    ///
    /// When none is found, or one is damaged.
    pub fn find() -> Result<Self, SetupError> {
        let chain = Chain::open(Self::plans()?, &Store::new(None, GridBytes::default()), Reverse::Exact)?;
        Ok(Self { chain, datum: PhantomData })
    }

    /// Reads one grid file.
    ///
    /// # Errors
    ///
    /// When the file is unreadable, damaged, over 128 MiB, or another datum's.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, SetupError> {
        Self::of_one(|files| GridSource::from_path(path.as_ref())?.shifts(files, Check::Quick))
    }

    /// Reads one grid from the bytes of its file.
    ///
    /// # Errors
    ///
    /// As [`Shift::from_file`].
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, SetupError> {
        Self::of_one(|files| GridSource::from_slice(bytes, "the grid").shifts(files, Check::Quick))
    }

    /// The NAD83 position of an old one.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn forward(&self, at: LatLon<D>) -> Result<LatLon<Nad83>, Error> {
        crate::zone::typed::position(self.chain.apply([at.lat, at.lon], false, &mut Reach::default()))
    }

    /// The old position of one on NAD83.
    ///
    /// # Errors
    ///
    /// When the position is outside the grid.
    pub fn reverse(&self, at: LatLon<Nad83>) -> Result<LatLon<D>, Error> {
        crate::zone::typed::position(self.chain.apply([at.lat, at.lon], true, &mut Reach::default()))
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
        self.slices(false, Columns { input: [lat, lon], output: [new_lat, new_lon] })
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
        self.slices(true, Columns { input: [lat, lon], output: [old_lat, old_lon] })
    }
}
