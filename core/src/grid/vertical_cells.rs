//! A grid of heights on vector instructions. Within a cell, each kind of interpolation is a bicubic polynomial.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(clippy::needless_range_loop, reason = "each index serves several arrays")]

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use stateplane_defs::interpolation::{CURVATURE_OF_SIX, Interpolation, SNAP};

use super::groups::{Group, LANES, VectorStep};
use super::lattice::{self, Cells, Lattice, SIDE, TIE};
use super::transpose::transpose;
use super::vertical::Surface;

/// In metres, by the power of the place north and then of the place east. Places count from a node, so that the
/// first coefficient is that node's exact value.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Bicubic([[f32; 4]; 4]);

impl lattice::Cell for Bicubic {
    const UNFIT: &'static Self = &Self([[f32::NAN; 4]; 4]);
}

/// How a kind of interpolation weighs its nodes along one axis.
struct Basis {
    /// Each node's weight, by the power of the place.
    weights: Vec<[f64; 4]>,
    /// The number of nodes before the one that places count from.
    before: usize,
    /// The place of the cell's middle.
    middle: f64,
}

impl Basis {
    fn of(interpolation: Interpolation) -> Self {
        match interpolation {
            Interpolation::Bilinear => {
                Self { weights: vec![[1.0, -1.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0]], before: 0, middle: 0.5 }
            }
            Interpolation::Biquadratic => {
                let weights = vec![[0.0, -0.5, 0.5, 0.0], [1.0, 0.0, -1.0, 0.0], [0.0, 0.5, 0.5, 0.0]];
                Self { weights, before: 1, middle: 0.0 }
            }
            Interpolation::Spline => {
                let weight = |node: usize| {
                    let [near, far] = [node, 5 - node].map(|node| CURVATURE_OF_SIX[node] / 209.0);
                    let [is_first, is_second] = [2, 3].map(|end| f64::from(node == end));
                    [is_first, is_second - is_first - 2.0 * near - far, 3.0 * near, far - near]
                };
                Self { weights: (0..6).map(weight).collect(), before: 2, middle: 0.5 }
            }
        }
    }

    /// The coefficients of the polynomial that these nodes give.
    fn polynomial(&self, node: impl Fn(usize) -> f64) -> [f64; 4] {
        let mut sums = [0.0; 4];
        for (index, weight) in self.weights.iter().enumerate() {
            let value = node(index);
            for power in 0..4 {
                sums[power] += weight[power] * value;
            }
        }
        sums
    }
}

/// A surface, and the polynomials of its cells.
pub struct FittedSurface {
    pub surface: Surface,
    basis: Basis,
    lattice: Lattice<Bicubic>,
}

impl FittedSurface {
    pub fn new(surface: Surface) -> Self {
        let basis = Basis::of(surface.interpolation);
        let lattice = Lattice::new(&surface.raster.extent, basis.middle);
        Self { surface, basis, lattice }
    }

    /// Reads part of a row, which may reach past the grid. A node that is not there, or is damaged, is NaN.
    fn read_nodes(&self, row: Option<usize>, west: usize, nodes: &mut [f32]) {
        let raster = &self.surface.raster;
        let [rows, columns] = raster.extent.size;
        nodes.fill(f32::NAN);
        let Some(row) = row else { return };
        let first_column = west.saturating_sub(self.basis.before);
        if row >= rows || first_column >= columns {
            return;
        }
        let nodes = &mut nodes[self.basis.before.saturating_sub(west)..];
        let count = nodes.len().min(columns - first_column);
        if raster.read_row(row, first_column, &mut nodes[..count]).is_none() {
            for (column, node) in (first_column..).zip(&mut nodes[..count]) {
                *node = raster.eastward_from(row, column).map_or(f32::NAN, |stored| stored[0]);
            }
        }
    }

    /// A cell that is near an edge, or beside a missing node, comes out as NaN.
    fn fit_cells(&self, [south, west]: [usize; 2], side: usize) -> Vec<Bicubic> {
        let span = side + self.basis.weights.len() - 1;
        // Each row of nodes, as a polynomial eastward for each column of cells.
        let mut eastward = Vec::with_capacity(span * side);
        let mut nodes = [0.0; SIDE + 5];
        for row in south..south + span {
            self.read_nodes(row.checked_sub(self.basis.before), west, &mut nodes[..span]);
            eastward
                .extend((0..side).map(|column| self.basis.polynomial(|node| nodes[column + node].into())));
        }
        let cell = |at: usize| {
            let mut cell = Bicubic([[0.0; 4]; 4]);
            for east in 0..4 {
                let northward = self.basis.polynomial(|node| eastward[at + node * side][east]);
                for north in 0..4 {
                    cell.0[north][east] = northward[north] as f32;
                }
            }
            cell
        };
        (0..side * side).map(cell).collect()
    }
}

/// Adds a surface's values to heights, times a sign. It leaves over the points that `Surface::at` must settle.
pub struct AddSurface<'a> {
    pub fitted: &'a FittedSurface,
    pub sign: f32,
}

/// For eight points, the coefficients of the powers of the place east: those that are even in the place north,
/// and then those that are odd.
#[inline(always)]
fn terms<S: Simd, const N: usize>(
    simd: S,
    cells: &Cells<'_, Bicubic, N>,
    at: usize,
    squares: &[f32; N],
) -> [f32x8<S>; 8] {
    let mut sums = [f32x8::splat(simd, 0.0); LANES];
    match cells {
        Cells::Shared(cell) => {
            let (low, high) = cell.0.as_flattened().split_at(LANES);
            let squares = f32x8::from_slice(simd, &squares[at..at + LANES]);
            for term in 0..LANES {
                sums[term] = f32x8::splat(simd, high[term]).mul_add(squares, low[term]);
            }
            sums
        }
        Cells::Each(cells) => {
            for lane in 0..LANES {
                let (low, high) = cells[at + lane].0.as_flattened().split_at(LANES);
                sums[lane] =
                    f32x8::from_slice(simd, high).mul_add(squares[at + lane], f32x8::from_slice(simd, low));
            }
            transpose(simd, sums)
        }
    }
}

impl VectorStep for AddSurface<'_> {
    #[inline(always)]
    fn run<S: Simd, const N: usize>(&self, simd: S, group: Group<'_, N>) -> u64 {
        let FittedSurface { surface, basis, lattice } = self.fitted;
        let middle = basis.middle as f32;
        let mut snap = [-1.0; 2];
        if surface.interpolation == Interpolation::Spline {
            snap = lattice.density.map(|density| (SNAP * density) as f32 + TIE);
        }
        let places = lattice.locate(simd, group.lats, group.lons);
        let mut spare = Vec::new();
        let cells = lattice.cells(&places, &|first, side| self.fitted.fit_cells(first, side), &mut spare);
        let mut squares = [0.0; N];
        for lane in 0..N {
            squares[lane] = (places.north[lane] + middle).powi(2);
        }

        // A node's value and the rest are added in double precision.
        let mut at_node = [0.0; N];
        let mut from_node = [0.0; N];
        let mut left_over = 0;
        for at in (0..N).step_by(LANES) {
            let terms = terms(simd, &cells, at, &squares);
            let north_of_middle = f32x8::from_slice(simd, &places.north[at..at + LANES]);
            let east_of_middle = f32x8::from_slice(simd, &places.east[at..at + LANES]);
            let north = north_of_middle + middle;
            let east = east_of_middle + middle;
            let even = terms[3].mul_add(east, terms[2]).mul_add(east, terms[1]) * east;
            let odd = terms[7].mul_add(east, terms[6]).mul_add(east, terms[5]).mul_add(east, terms[4]);
            let rest = odd.mul_add(north, even);

            let is_tie = north_of_middle.abs().max(east_of_middle.abs()).simd_gt(0.5 - TIE);
            let is_snapped = north.simd_le(snap[0]) & east.simd_le(snap[1]);
            let is_left = rest.is_nan() | is_tie | is_snapped;
            left_over |= is_left.to_bitmask() << at;
            let zero = f32x8::splat(simd, 0.0);
            is_left.select(zero, terms[0] * self.sign).store_slice(&mut at_node[at..at + LANES]);
            is_left.select(zero, rest * self.sign).store_slice(&mut from_node[at..at + LANES]);
        }
        for lane in 0..N {
            group.heights[lane] += f64::from(at_node[lane]) + f64::from(from_node[lane]);
        }
        left_over
    }
}
