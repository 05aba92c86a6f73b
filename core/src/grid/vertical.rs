//! Interpolating a grid of heights, or of shifts in height, one point at a time.

use stateplane_defs::interpolation::Interpolation;

use super::raster::{Extent, Raster};

/// Why a grid gave no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Outside,
    NoData,
    Damaged,
}

/// A grid of values in metres.
pub struct Surface {
    pub raster: Raster,
    pub interpolation: Interpolation,
}

impl Surface {
    pub fn new(raster: Raster) -> Self {
        Self { interpolation: raster.extent.grid.interpolation(), raster }
    }

    /// The value at a position.
    pub fn at(&self, [lat, lon]: [f64; 2]) -> Result<f64, Gap> {
        const ROUNDING: f64 = 1e-9;
        let Extent { area, size, density, .. } = self.raster.extent;
        let east = (lon - area.west + ROUNDING).rem_euclid(360.0) - ROUNDING;
        let place = [(lat - area.south) * density[0], east * density[1]];
        // Where the columns go round the earth, the first follows the last.
        let wraps = (size[1] as f64 / density[1] - 360.0).abs() < 1e-6;
        let last = [size[0] - 1, size[1] - usize::from(!wraps)];
        if ![0, 1].into_iter().all(|axis| (-1e-6..=last[axis] as f64 + 1e-6).contains(&place[axis])) {
            return Err(Gap::Outside);
        }
        let [rows, columns] = self.interpolation.stencils(place, last, density);
        let mut sum = 0.0;
        let mut missing_weight = 0.0;
        let mut values = [0.0; 6];
        for (row, row_weight) in (rows.first..).zip(&rows.weights[..rows.count]) {
            self.raster.read_row(row, columns.first, &mut values[..columns.count]).ok_or(Gap::Damaged)?;
            for (value, weight) in values.iter().zip(&columns.weights[..columns.count]) {
                if value.is_nan() {
                    missing_weight += (row_weight * weight).abs();
                } else {
                    sum += row_weight * weight * f64::from(*value);
                }
            }
        }
        self.interpolation.without_missing(sum, missing_weight).ok_or(Gap::NoData)
    }
}
