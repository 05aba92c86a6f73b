//! Fitting one cell's polynomial to the steps, and checking it.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use std::sync::Arc;

use stateplane_defs::plan::step::ShiftDirection;

use crate::Area;
use crate::grid::horizontal::{LARGEST_SHIFT, NodeBlock, block_at};
use crate::grid::lattice;
use crate::grid::raster::{Extent, Raster};

/// As a share of a cell. A point nearer to a line than this and the cell's central shift is left over.
pub const MARGIN: f64 = 2e-4;

/// In degrees: about 0.003 mm. A fit that misses a sample by more is not used.
const TOLERANCE: f64 = 3e-11;

/// In degrees: about 15 m. Single precision would lose too much of a shift that changes more within a cell.
const STEEPEST: f64 = 1.5e-4;

/// The passes of the true inverse. Each gains three or four digits.
const PASSES: usize = 3;

/// How far from the middle of the cell the fitted samples lie.
const SPREAD: f64 = 0.4;

const SAMPLES: usize = 16;

/// The samples' places north, and then east. Three by three are for the fit, and the rest for the check.
#[rustfmt::skip]
const PLACES: [[f64; SAMPLES]; 2] = [
    [-SPREAD, -SPREAD, -SPREAD, 0.0, 0.0, 0.0, SPREAD, SPREAD, SPREAD, -0.5, -0.5, 0.5, 0.5, 0.23, 0.23, -0.23],
    [-SPREAD, 0.0, SPREAD, -SPREAD, 0.0, SPREAD, -SPREAD, 0.0, SPREAD, -0.5, 0.5, -0.5, 0.5, 0.23, -0.23, 0.23],
];
const MIDDLE: usize = 4;

/// For each power of the place north: the shift north by each power of the place east, then the shift east by each,
/// in degrees. The first row ends with the two shifts at the middle, which the rest is relative to, so that single
/// precision is enough.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Cell(pub [[f32; 8]; 3]);

pub const UNFIT: Cell = Cell([[f32::NAN; 8]; 3]);

impl lattice::Cell for Cell {
    const UNFIT: &'static Self = &UNFIT;
}

/// The steps that a cell stands for.
#[derive(Clone, Copy)]
pub struct Steps<'a> {
    pub rasters: &'a [Arc<Raster>],
    pub direction: ShiftDirection,
}

impl Steps<'_> {
    /// Whether a grid is read anywhere but at the starting position.
    pub fn has_margin(self) -> bool {
        self.rasters.len() > 1 || self.direction == ShiftDirection::Inverse
    }
}

/// Coefficients by the power of the place north, and then of the place east.
struct Biquadratic([[f64; 3]; 3]);

impl Biquadratic {
    /// The polynomial through three by three values that lie `spacing` apart, about the middle one.
    #[inline(always)]
    fn through(value: impl Fn(usize, usize) -> f64, spacing: f64) -> Self {
        let slope = 0.5 / spacing;
        let curve = 0.5 / (spacing * spacing);
        let parabola = |before: f64, middle: f64, after: f64| {
            [middle, (after - before) * slope, (after + before - 2.0 * middle) * curve]
        };
        let mut rows = [[0.0; 3]; 3];
        for row in 0..3 {
            rows[row] = parabola(value(row, 0), value(row, 1), value(row, 2));
        }
        let mut coefficients = rows;
        for east in 0..3 {
            [coefficients[0][east], coefficients[1][east], coefficients[2][east]] =
                parabola(rows[0][east], rows[1][east], rows[2][east]);
        }
        Self(coefficients)
    }

    /// One band of a block of nodes, times a factor.
    #[inline(always)]
    fn of_nodes(nodes: &NodeBlock, axis: usize, factor: f64) -> Self {
        Self::through(|row, column| factor * f64::from(nodes[row][column][axis]), 1.0)
    }

    #[inline(always)]
    fn at(&self, north: f64, east: f64) -> f64 {
        let Self([[a, b, c], [d, e, f], [g, h, i]]) = *self;
        a + east * (b + east * c) + north * (d + east * (e + east * f) + north * (g + east * (h + east * i)))
    }
}

/// The cell around a node. Nothing if it is at an edge, or a polynomial cannot stand for the steps there.
#[inline(always)]
#[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
pub fn fit(steps: Steps<'_>, middle: [f64; 2], density: [f64; 2]) -> Option<Cell> {
    let cell_size = [1.0 / density[0], 1.0 / density[1]];
    let inset = 0.5 * cell_size[0].max(cell_size[1]) + LARGEST_SHIFT / 3600.0;
    let is_inside = |area: &Area| {
        (area.south + inset..area.north - inset).contains(&middle[0])
            && (area.west + inset..area.east - inset).contains(&middle[1])
    };
    let passes = if steps.direction == ShiftDirection::Inverse { PASSES } else { 1 };
    let to_degrees = if steps.direction == ShiftDirection::Forward { 1.0 / 3600.0 } else { -1.0 / 3600.0 };

    // Each sample's shift so far along each axis, and the furthest that any step took it.
    let [mut shifts, mut furthest] = [[[0.0; SAMPLES]; 2]; 2];
    for raster in steps.rasters {
        let Extent { grid, area, density: own_density, .. } = raster.extent;
        if !is_inside(&area) || !is_inside(&grid.area) {
            return None;
        }
        let (nodes, place) = block_at(raster, middle)?;
        let to_north = Biquadratic::of_nodes(&nodes, 0, to_degrees);
        let to_east = Biquadratic::of_nodes(&nodes, 1, to_degrees);
        let before = shifts;
        for _ in 0..passes {
            for sample in 0..SAMPLES {
                let north =
                    place[0] - 1.0 + (PLACES[0][sample] * cell_size[0] + shifts[0][sample]) * own_density[0];
                let east =
                    place[1] - 1.0 + (PLACES[1][sample] * cell_size[1] + shifts[1][sample]) * own_density[1];
                shifts[0][sample] = before[0][sample] + to_north.at(north, east);
                shifts[1][sample] = before[1][sample] + to_east.at(north, east);
            }
        }
        for (most, shift) in furthest.as_flattened_mut().iter_mut().zip(shifts.as_flattened()) {
            *most = if shift.abs() > *most { shift.abs() } else { *most };
        }
    }

    let mut cell = Cell([[0.0; 8]; 3]);
    let mut is_good = true;
    for axis in 0..2 {
        let central = f64::from(shifts[axis][MIDDLE] as f32);
        let polynomial = Biquadratic::through(|row, column| shifts[axis][3 * row + column] - central, SPREAD);
        // A point that is not left over must stay in its cell through every step.
        let reach =
            if steps.has_margin() { central.abs() + 0.9 * MARGIN * cell_size[axis] } else { f64::INFINITY };
        for sample in 0..SAMPLES {
            let miss = central + polynomial.at(PLACES[0][sample], PLACES[1][sample]) - shifts[axis][sample];
            is_good &= (miss.abs() < TOLERANCE) & (furthest[axis][sample] < reach);
        }
        for north in 0..3 {
            for east in 0..3 {
                is_good &= polynomial.0[north][east].abs() < STEEPEST;
                cell.0[north][3 * axis + east] = polynomial.0[north][east] as f32;
            }
        }
        cell.0[0][6 + axis] = central as f32;
    }
    is_good.then_some(cell)
}
