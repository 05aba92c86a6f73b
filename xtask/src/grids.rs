//! Encoding the built-in grids from the official files, and checking the committed ones against those.

use std::fmt::Write;
use std::fs;

use rayon::prelude::*;
use stateplane::__private::{Content, Raster, open_grid};
use stateplane::nadcon::GridFile;
use stateplane_defs::plan::catalog::{Grid, HeightModel};
use stateplane_defs::plan::geography::mask::NEAR_LAND;
use stateplane_defs::wrap_degrees;
use stateplane_grid_format::{Layout, cut, encode};

use crate::bench::official;
use crate::project::{Result, in_project};

/// 0.1 mm, in metres and in seconds of latitude.
const METRES_STEP: f64 = 1e-4;
const SECONDS_STEP: f64 = 3.2e-6;

/// A geoid's spline reads nodes up to three away from a point.
const SPLINE_REACH: f64 = 3.01;

/// The most that crates.io takes in one crate, and the most that the program should carry.
const MOST_BYTES_IN_A_CRATE: usize = 10_000_000;
const MOST_BYTES: usize = 25_000_000;

/// Each data crate's folder, and what it holds.
const CRATES: [(&str, &str); 3] = [
    ("horizontal", "NADCON 5's shifts in latitude and longitude. The figures are NOAA's"),
    ("vertical", "NADCON 5's shifts in ellipsoid height, and VERTCON 2. The figures are NOAA's"),
    ("geoids", "GEOID18, GEOID12B and EGM96. The figures are NOAA's and NGA's"),
];

/// One built-in file.
#[derive(Clone, Copy)]
struct BuiltIn {
    grid: &'static Grid,
    content: Content,
}

impl BuiltIn {
    fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for grid in Grid::all().filter(|grid| grid.is_current()) {
            if grid.model.is_none() {
                all.push(Self { grid, content: Content::HorizontalShifts });
            }
            if grid.model.is_some() || grid.shifts_heights() {
                all.push(Self { grid, content: Content::Heights });
            }
        }
        all
    }

    fn name(self) -> String {
        self.grid.built_in_name(self.content == Content::Heights)
    }

    fn folder(self) -> &'static str {
        match (self.content, self.grid.model) {
            (Content::HorizontalShifts, _) => "horizontal",
            (_, Some(HeightModel::Geoid(_))) => "geoids",
            _ => "vertical",
        }
    }

    fn layout(self, official: &Raster) -> Layout {
        let extent = official.extent;
        let step = match self.content {
            Content::HorizontalShifts if self.grid.is_from_old_datum() => 0.0,
            Content::HorizontalShifts => SECONDS_STEP,
            Content::Heights => METRES_STEP,
        };
        Layout {
            name: self.name(),
            bounds: [extent.area.south, extent.area.north, extent.area.west, extent.area.east],
            density: extent.density,
            size: extent.size,
            bands: self.content.bands(),
            step,
            is_trimmed: matches!(self.grid.model, Some(HeightModel::Geoid(geoid)) if geoid.is_ngs_geoid()),
        }
    }

    /// The official values that the file is to hold, row after row from the north.
    fn official_values(self) -> Result<(Layout, Vec<f32>), String> {
        let folder = official::grids().map_err(|error| error.to_string())?;
        let file = GridFile::find(self.grid.name).ok_or(self.grid.name)?;
        let bytes =
            fs::read(folder.join(file.name())).map_err(|error| format!("{}: {error}", file.name()))?;
        file.check_download(&bytes, file.name()).map_err(|error| error.to_string())?;
        let raster = open_grid(file, self.content, Some(folder)).map_err(|error| error.to_string())?;
        let layout = self.layout(&raster);
        let [rows, columns] = layout.size;
        let mut values = vec![0.0; rows * columns * layout.bands];
        for (from_north, row) in values.chunks_mut(columns * layout.bands).enumerate() {
            raster.read_row(rows - 1 - from_north, 0, row).ok_or(format!("{} is damaged", file.name()))?;
            for (column, value) in row.iter_mut().enumerate() {
                if layout.is_trimmed && !serves_land(&layout, [from_north, column]) {
                    *value = f32::NAN;
                }
            }
        }
        Ok((layout, values))
    }

    /// Writes the file, unless it is only to be checked, and then checks it. It gives the file's size.
    fn update(self, is_check: bool) -> Result<usize, String> {
        let (layout, values) = self.official_values()?;
        let path = in_project("zone-defs/grids").join(self.folder()).join("data").join(self.name());
        let is_right = |bytes: &[u8]| holds(bytes, &layout, &values);
        let mut bytes = fs::read(&path).unwrap_or_default();
        // A file that is right is left alone, since another version of the compressor may give other bytes.
        if !is_check && !is_right(&bytes) {
            let node = |[row, column]: [usize; 2], band| {
                values[(row * layout.size[1] + column) * layout.bands + band]
            };
            bytes = encode(&layout, node);
            fs::write(&path, &bytes).map_err(|error| format!("{}: {error}", path.display()))?;
        }
        if !is_right(&bytes) {
            return Err(format!(
                "{} does not have the official figures; run `cargo xtask grids`",
                path.display()
            ));
        }
        Ok(bytes.len())
    }
}

/// Whether a point near land may read a node. The mask's cells are larger than the spline's reach.
fn serves_land(layout: &Layout, [row, column]: [usize; 2]) -> bool {
    let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
    corners.into_iter().any(|[down, across]: [f64; 2]| {
        let lat = layout.bounds[1] - (row as f64 + down * SPLINE_REACH) / layout.density[0];
        let lon = layout.bounds[2] + (column as f64 + across * SPLINE_REACH) / layout.density[1];
        NEAR_LAND.contains([lat, wrap_degrees(lon)])
    })
}

/// Whether a file decodes to these values, each to half a step and the rounding of a 32-bit float.
fn holds(bytes: &[u8], layout: &Layout, values: &[f32]) -> bool {
    let Some(found) = cut(&|range| Some(bytes.get(range)?.to_vec()), layout.bounds, 0) else { return false };
    let is_close = |(found, wanted): (&f32, &f32)| {
        let rounding = if layout.step == 0.0 { 0.0 } else { f64::from(wanted.abs() * f32::EPSILON) };
        found.is_nan() && wanted.is_nan()
            || (f64::from(*found) - f64::from(*wanted)).abs() <= layout.step / 2.0 + rounding
    };
    let is_in_place =
        found.layout.bounds.iter().zip(layout.bounds).all(|(found, wanted)| (found - wanted).abs() < 1e-9);
    is_in_place
        && Layout { bounds: layout.bounds, ..found.layout } == *layout
        && found.values.iter().zip(values).all(is_close)
}

fn crate_source(content: &str, files: &[BuiltIn]) -> String {
    let mut source = format!(
        "//! {content}, and are in the\n//! public domain. `cargo xtask grids` writes this crate.\n\n#![no_std]\n\n\
         /// Each file's name and its bytes, which the crate `stateplane-grid-format` decodes.\n\
         #[rustfmt::skip]\npub static FILES: &[(&str, &[u8])] = &[\n"
    );
    for name in files.iter().map(|file| file.name()) {
        let _ = writeln!(source, "    (\"{name}\", include_bytes!(\"../data/{name}\")),");
    }
    source + "];\n"
}

pub fn run(is_check: bool) -> Result {
    official::grids()?;
    let mut total = 0;
    for (folder, content) in CRATES {
        let root = in_project("zone-defs/grids").join(folder);
        let files: Vec<BuiltIn> = BuiltIn::all().into_iter().filter(|file| file.folder() == folder).collect();
        let source = crate_source(content, &files);
        if !is_check {
            fs::create_dir_all(root.join("data"))?;
            fs::write(root.join("src/lib.rs"), &source)?;
        }
        if fs::read_to_string(root.join("src/lib.rs"))? != source {
            return Err(
                format!("the list of files in {folder} is out of date; run `cargo xtask grids`").into()
            );
        }
        let bytes: usize = files.par_iter().map(|file| file.update(is_check)).sum::<Result<_, _>>()?;
        println!("{folder}: {} files, {:.2} MB", files.len(), bytes as f64 / 1e6);
        if bytes > MOST_BYTES_IN_A_CRATE {
            return Err(format!("{folder} is over {MOST_BYTES_IN_A_CRATE} bytes; split the crate").into());
        }
        total += bytes;
    }
    if total > MOST_BYTES {
        return Err(format!("the built-in grids take {total} bytes, and the limit is {MOST_BYTES}").into());
    }
    Ok(())
}
