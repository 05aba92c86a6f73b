//! NGS's `.b` format, in which VERTCON 3 is published: Fortran records, in either byte order.
//!
//! The first record has the south-west corner and the two spacings as doubles, and then the numbers of rows and
//! of columns and the kind of value as 32-bit integers. Each row, from the south, is a record of 32-bit floats.

use stateplane_defs::plan::catalog::Grid;
use stateplane_defs::wrap_degrees;

use super::flaw::{Flaw, require};
use crate::Area;
use crate::grid::raster::{Extent, Tiles};

const HEADER_BYTES: u32 = 44;
const FLOAT_KIND: u32 = 1;

pub struct Rows {
    columns: usize,
    values: Vec<f32>,
}

/// Each row is a tile.
impl Tiles for Rows {
    fn tile_size(&self) -> [usize; 2] {
        [1, self.columns]
    }

    fn decode(&self, index: usize) -> Option<Vec<f32>> {
        self.values.rchunks(self.columns).nth(index).map(<[f32]>::to_vec)
    }
}

pub fn read(bytes: &[u8], grid: &'static Grid) -> Result<(Extent, Rows), Flaw> {
    let damaged = || "is truncated, or is not one of NGS's .b grids".to_owned();
    let is_big_endian = bytes.starts_with(&HEADER_BYTES.to_be_bytes());
    let word = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    let words: Vec<u32> = bytes.as_chunks().0.iter().copied().map(word).collect();
    let Some((&[HEADER_BYTES, ref doubles @ .., rows, columns, FLOAT_KIND, HEADER_BYTES], records)) =
        words.split_first_chunk::<13>()
    else {
        return Err(Flaw(damaged()));
    };
    let [south, west, down, across] = [0, 2, 4, 6].map(|at| {
        let (high, low) = if is_big_endian { (at, at + 1) } else { (at + 1, at) };
        f64::from_bits(u64::from(doubles[high]) << 32 | u64::from(doubles[low]))
    });
    let size @ [rows, columns] = [rows as usize, columns as usize];
    require(
        rows >= 3 && columns >= 3 && rows.checked_mul(columns.saturating_add(2)) == Some(records.len()),
        damaged,
    )?;
    let north = south + (rows - 1) as f64 * down;
    let east = west + (columns - 1) as f64 * across;
    let area = Area::new(south, north, wrap_degrees(west), wrap_degrees(east));
    let [lat, lon] = area.centre();
    require(down > 1e-6 && across > 1e-6 && grid.area.contains(lat, lon), || {
        format!("is not the grid for {}", grid.coverage.name)
    })?;
    let values: Vec<f32> = records
        .chunks(columns + 2)
        .flat_map(|record| &record[1..=columns])
        .copied()
        .map(f32::from_bits)
        .collect();
    require(values.iter().all(|metres| metres.abs() < 10.0), || {
        "holds values that are not shifts in metres".into()
    })?;
    Ok((Extent { grid, area, size, density: [1.0 / down, 1.0 / across] }, Rows { columns, values }))
}
