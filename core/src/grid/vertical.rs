//! Interpolating a grid of heights, or of shifts in height, one point at a time.

use stateplane_defs::plan::catalog::HeightModel;

use super::horizontal::{MIDWAY, parabola};
use super::raster::{Extent, Raster};

/// In degrees. So close to the north-east of a node, NGS's program INTG gives that node's value.
pub const SNAP: f64 = 0.0001;

/// How the value between nodes is found. Each model is read as its publisher's own program reads it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Interpolation {
    /// PROJ's, for VERTCON 2 and the global geoids.
    Bilinear,
    /// NCAT's, about the nearest node.
    Biquadratic,
    /// INTG's natural cubic spline on six by six nodes, with fewer near an edge.
    Spline,
}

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

/// A sixth of a natural spline's curvature at the third of six nodes, as weights of the six, times 209.
pub const CURVATURE_OF_SIX: [f64; 6] = [-15.0, 90.0, -151.0, 96.0, -24.0, 4.0];

/// A sixth of a natural spline's curvature at the second of four nodes, as weights of the four, times 15.
const CURVATURE_OF_FOUR: [f64; 4] = [4.0, -9.0, 6.0, -1.0];

/// The weights of `count` nodes, at the fraction `t` of the way across their middle cell.
fn spline_weights(count: usize, t: f64) -> [f64; 6] {
    let (curvature, divisor): (&[f64], f64) = match count {
        6 => (&CURVATURE_OF_SIX, 209.0),
        4 => (&CURVATURE_OF_FOUR, 15.0),
        _ => (&[0.0; 2], 1.0),
    };
    let [near, far] = [1.0 - t, t].map(|share| (share * share * share - share) / divisor);
    let mut weights = [0.0; 6];
    for (node, weight) in weights.iter_mut().enumerate().take(count) {
        *weight = near * curvature[node] + far * curvature[count - 1 - node];
    }
    weights[count / 2 - 1] += 1.0 - t;
    weights[count / 2] += t;
    weights
}

/// The nodes that serve a point along one axis.
struct Window {
    first: usize,
    count: usize,
    weights: [f64; 6],
}

impl Surface {
    pub fn new(raster: Raster) -> Self {
        let interpolation = match raster.extent.grid.model {
            Some(HeightModel::Geoid(model)) if model.is_ngs_geoid() => Interpolation::Spline,
            Some(HeightModel::Geoid(_) | HeightModel::Vertcon2) => Interpolation::Bilinear,
            Some(HeightModel::Vertcon3) | None => Interpolation::Biquadratic,
        };
        Self { raster, interpolation }
    }

    fn windows(&self, place: [f64; 2], last: [usize; 2]) -> [Window; 2] {
        if self.interpolation == Interpolation::Biquadratic {
            return [0, 1].map(|axis| {
                let first = ((place[axis] + MIDWAY) as usize).clamp(1, last[axis] - 1) - 1;
                let [before, middle, after] = parabola(place[axis] - first as f64);
                Window { first, count: 3, weights: [before, middle, after, 0.0, 0.0, 0.0] }
            });
        }
        let cell = [0, 1].map(|axis| (place[axis] as usize).min(last[axis] - 1));
        let mut fraction = [0, 1].map(|axis| place[axis] - cell[axis] as f64);
        let mut spare_nodes = 0;
        if self.interpolation == Interpolation::Spline {
            spare_nodes = [0, 1]
                .into_iter()
                .fold(2, |least, axis| cell[axis].min(last[axis] - 1 - cell[axis]).min(least));
            if [0, 1].into_iter().all(|axis| fraction[axis] <= SNAP * self.raster.extent.density[axis]) {
                fraction = [0.0; 2];
            }
        }
        let count = 2 + 2 * spare_nodes;
        [0, 1].map(|axis| Window {
            first: cell[axis] - spare_nodes,
            count,
            weights: spline_weights(count, fraction[axis]),
        })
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
        let [rows, columns] = self.windows(place, last);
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
        // As in PROJ, the corners that remain share a missing corner's weight.
        let most_missing = if self.interpolation == Interpolation::Bilinear { 1.0 - 1e-6 } else { 0.0 };
        if missing_weight > most_missing { Err(Gap::NoData) } else { Ok(sum / (1.0 - missing_weight)) }
    }
}
