//! Interpolating a grid of shifts in latitude and longitude, one point at a time.

use stateplane_defs::interpolation::{MIDWAY, PASSES, SETTLED, parabola};
use stateplane_defs::plan::step::ShiftDirection;
use stateplane_defs::wrap_degrees;

use super::raster::{Extent, Raster};
use crate::Area;

/// In seconds. The largest in the official grids is about 20.
pub const LARGEST_SHIFT: f64 = 100.0;

/// Three by three nodes from the south-west, as seconds north and east.
pub type NodeBlock = [[[f32; 2]; 3]; 3];

/// Why a grid gave no position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    Outside,
    Damaged,
}

/// Whether a box holds a position, allowing for the rounding of its edges.
#[inline]
fn holds(area: &Area, [lat, lon]: [f64; 2]) -> bool {
    area.widened(1e-11).contains(lat, lon)
}

/// The nodes nearest a position, and how many steps north and east of the first it lies.
#[inline]
pub fn block_at(raster: &Raster, [lat, lon]: [f64; 2]) -> Option<(NodeBlock, [f64; 2])> {
    let Extent { area, size, density, .. } = raster.extent;
    let place = [(lat - area.south) * density[0], (lon - area.west) * density[1]];
    let [south, west] =
        [0, 1].map(|axis| ((place[axis] + MIDWAY) as u32 as usize).clamp(1, size[axis] - 2) - 1);
    let mut block = NodeBlock::default();
    for (row, nodes) in (south..).zip(&mut block) {
        match raster.eastward_from(row, west)?.as_chunks().0.first_chunk() {
            Some(three) => *nodes = *three,
            None => raster.read_row(row, west, nodes.as_flattened_mut())?,
        }
    }
    Some((block, [place[0] - f64::from(south as u32), place[1] - f64::from(west as u32)]))
}

/// The shift in degrees, by biquadratic interpolation.
#[inline]
fn shift_at(raster: &Raster, position: [f64; 2]) -> Result<[f64; 2], Miss> {
    let (block, steps) = block_at(raster, position).ok_or(Miss::Damaged)?;
    let [row_weights, weights] = steps.map(parabola);
    let mut sum = [0.0; 2];
    for (nodes, row_weight) in block.iter().zip(row_weights) {
        for axis in 0..2 {
            sum[axis] += row_weight * (0..3).map(|k| weights[k] * f64::from(nodes[k][axis])).sum::<f64>();
        }
    }
    Ok(sum.map(|seconds| seconds / 3600.0))
}

/// The position after one step. As in NCAT, it must lie in the step's region too.
pub fn apply(raster: &Raster, position: [f64; 2], direction: ShiftDirection) -> Result<[f64; 2], Miss> {
    let Extent { grid, area, .. } = raster.extent;
    let is_iterated = direction == ShiftDirection::Inverse;
    // The true inverse may start just outside, and end inside.
    let start_area = if is_iterated { area.widened(LARGEST_SHIFT / 3600.0) } else { area };
    let end_area = if is_iterated { area.widened(1e-9) } else { grid.area };
    if !holds(&start_area, position) {
        return Err(Miss::Outside);
    }
    let sign = if direction == ShiftDirection::Forward { 1.0 } else { -1.0 };
    let start = [position[0], area.unwrap(position[1])];
    let mut end = start;
    for _ in 0..PASSES {
        let before = end;
        let shift = shift_at(raster, before)?;
        end = [start[0] + sign * shift[0], start[1] + sign * shift[1]];
        if !is_iterated || (end[0] - before[0]).abs() + (end[1] - before[1]).abs() < SETTLED {
            break;
        }
    }
    let end = [end[0], wrap_degrees(end[1])];
    if holds(&end_area, end) { Ok(end) } else { Err(Miss::Outside) }
}
