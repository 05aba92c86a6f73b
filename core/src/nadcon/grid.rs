//! Interpolating in the grids, in both directions.

use std::fmt;
use std::path::PathBuf;

use stateplane_defs::wrap_degrees;

use super::{GridFile, SetupError, geotiff};
use crate::error::Fault;
use crate::kernel::misreading;
use crate::{Area, Error};

/// The reverse shift gains some four digits a pass, but never settles in a step of the surface.
const PASSES: usize = 10;
/// In degrees: about a micrometre.
const SETTLED: f64 = 1e-11;

/// A grid of at least three rows and columns.
pub(super) struct Grid {
    pub file: &'static GridFile,
    pub area: Area,
    /// The number of rows and of columns.
    pub size: [usize; 2],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
    /// Seconds north and east, from the north-west corner, row after row.
    pub shifts: Vec<[f32; 2]>,
}

/// Midway between two nodes either block is right. PROJ's rounding mostly takes the southern and the eastern.
const TIE_BREAKS: [f64; 2] = [-1e-12, 1e-12];

/// The first node of the three nearest a place, and the parabola's weights for them.
#[inline]
fn nodes(place: f64, count: usize, tie_break: f64) -> (usize, [f64; 3]) {
    let first = ((place + (0.5 + tie_break)) as usize).clamp(1, count - 2) - 1;
    let t = place - first as f64;
    (first, [(t - 1.0) * (t - 2.0) / 2.0, t * (2.0 - t), t * (t - 1.0) / 2.0])
}

impl Grid {
    /// The shift in degrees, by biquadratic interpolation.
    #[inline]
    fn shift(&self, [lat, lon]: [f64; 2]) -> [f64; 2] {
        let [rows, columns] = self.size;
        let (row, row_weights) = nodes((lat - self.area.south) * self.density[0], rows, TIE_BREAKS[0]);
        let (column, weights) = nodes((lon - self.area.west) * self.density[1], columns, TIE_BREAKS[1]);
        let mut sum = [0.0; 2];
        for (above, row_weight) in row_weights.into_iter().enumerate() {
            let block = &self.shifts[(rows - 1 - row - above) * columns + column..][..3];
            for axis in 0..2 {
                let along: f64 = (0..3).map(|k| weights[k] * f64::from(block[k][axis])).sum();
                sum[axis] += row_weight * along;
            }
        }
        sum.map(|seconds| seconds / 3600.0)
    }

    #[inline]
    fn forward(&self, [lat, lon]: [f64; 2]) -> Option<[f64; 2]> {
        self.area.contains(lat, lon).then(|| {
            let shift = self.shift([lat, self.area.unwrap(lon)]);
            [lat + shift[0], wrap_degrees(lon + shift[1])]
        })
    }

    fn reverse(&self, [lat, lon]: [f64; 2]) -> Option<[f64; 2]> {
        // The old position may be inside when the new one is not.
        if !self.area.widened(geotiff::LARGEST_SHIFT / 3600.0).contains(lat, lon) {
            return None;
        }
        let new = [lat, self.area.unwrap(lon)];
        let mut old = new;
        for _ in 0..PASSES {
            let (shift, before) = (self.shift(old), old);
            old = [new[0] - shift[0], new[1] - shift[1]];
            if (old[0] - before[0]).abs() + (old[1] - before[1]).abs() < SETTLED {
                break;
            }
        }
        let old = [old[0], wrap_degrees(old[1])];
        self.area.widened(1e-9).contains(old[0], old[1]).then_some(old)
    }
}

/// One or more grids of one datum.
pub(crate) struct Grids(Vec<Grid>);

impl Grids {
    pub(super) fn one(grid: Grid) -> Self {
        Self(vec![grid])
    }

    /// Reads those of the files that the folders have, which must be at least one.
    pub fn find(files: &[&'static GridFile], folders: &[PathBuf]) -> Result<Self, SetupError> {
        let found = files.iter().filter_map(|file| Some(geotiff::read(&file.locate(folders)?, &[file])));
        let grids = found.collect::<Result<Vec<Grid>, SetupError>>()?;
        if grids.is_empty() {
            let names: Vec<String> =
                files.iter().map(|file| format!("{} ({})", file.name(), file.coverage())).collect();
            let places: Vec<String> = folders.iter().map(|folder| folder.display().to_string()).collect();
            return Err(SetupError::new(format!(
                "the datum shift needs the grid {}, which is not in {}; `stateplane grids fetch` downloads it",
                names.join(" or "),
                if places.is_empty() { "any folder".to_owned() } else { places.join(" or ") }
            )));
        }
        Ok(Self(grids))
    }

    pub fn files(&self) -> impl Iterator<Item = &'static GridFile> {
        self.0.iter().map(|grid| grid.file)
    }

    #[inline]
    pub fn forward(&self, position: [f64; 2]) -> Result<[f64; 2], Error> {
        self.0.iter().find_map(|grid| grid.forward(position)).ok_or_else(|| self.refuse(position))
    }

    pub fn reverse(&self, position: [f64; 2]) -> Result<[f64; 2], Error> {
        self.0.iter().find_map(|grid| grid.reverse(position)).ok_or_else(|| self.refuse(position))
    }

    #[cold]
    fn refuse(&self, lat_lon: [f64; 2]) -> Error {
        let [lat, lon] = lat_lon;
        let first = self.0[0].file;
        let is_missing =
            |file: &&GridFile| file.area().contains(lat, lon) && self.files().all(|have| have != *file);
        let fault = if let Some(file) = GridFile::of(first.datum()).find(is_missing) {
            Fault::MissingGrid { lat_lon, file: file.name() }
        } else {
            let coverage =
                if self.0.len() > 1 { "the contiguous states and Alaska" } else { first.coverage() };
            let cause = self.0.iter().find_map(|grid| misreading(&grid.area, lat, lon));
            Fault::OutsideGrid { lat_lon, coverage, cause }
        };
        Error::at(lat_lon, fault)
    }
}

impl fmt::Debug for Grids {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files().map(GridFile::name)).finish()
    }
}
