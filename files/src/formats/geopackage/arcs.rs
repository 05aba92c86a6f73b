//! Circular arcs, which are given by three points each.

use std::f64::consts::{FRAC_PI_2, TAU};

/// In radians: the turn between the vertices that stand for an arc.
const STEP: f64 = TAU / 360.0;

pub struct Arc {
    centre: [f64; 2],
    radius: f64,
    /// The direction of its first point from the centre, and the turn to its last, anticlockwise.
    start: f64,
    sweep: f64,
}

impl Arc {
    /// Nothing if the points are in line.
    pub fn through([first, middle, last]: [[f64; 2]; 3]) -> Option<Self> {
        let [[bx, by], [cx, cy]] = [middle, last].map(|[x, y]| [x - first[0], y - first[1]]);
        let cross = bx * cy - by * cx;
        let to_middle = bx * bx + by * by;
        let to_last = cx * cx + cy * cy;
        let is_circle = to_last == 0.0;
        if !is_circle && cross.abs() <= 1e-9 * (to_middle * to_last).sqrt() {
            return None;
        }
        let [x, y] = if is_circle {
            [bx / 2.0, by / 2.0]
        } else {
            [(cy * to_middle - by * to_last) / (2.0 * cross), (bx * to_last - cx * to_middle) / (2.0 * cross)]
        };
        let start = (-y).atan2(-x);
        let turn = if is_circle { TAU } else { ((cy - y).atan2(cx - x) - start).rem_euclid(TAU) };
        let sweep = if cross >= 0.0 { turn } else { turn - TAU };
        sweep.is_finite().then_some(Self {
            centre: [first[0] + x, first[1] + y],
            radius: x.hypot(y),
            start,
            sweep,
        })
    }

    fn towards(&self, direction: f64) -> [f64; 2] {
        [self.centre[0] + self.radius * direction.cos(), self.centre[1] + self.radius * direction.sin()]
    }

    /// The points between its ends, each with its share of the way.
    pub fn inner_points(&self) -> impl Iterator<Item = (f64, [f64; 2])> {
        let count = (self.sweep.abs() / STEP).ceil().max(2.0) as u32;
        (1..count)
            .map(move |step| f64::from(step) / f64::from(count))
            .map(|share| (share, self.towards(self.start + share * self.sweep)))
    }

    /// The points at which it runs due north, south, east or west.
    pub fn extremes(&self) -> impl Iterator<Item = [f64; 2]> {
        let is_reached = |direction: &f64| {
            ((direction - self.start) * self.sweep.signum()).rem_euclid(TAU) <= self.sweep.abs()
        };
        (0..4)
            .map(|quarter| f64::from(quarter) * FRAC_PI_2)
            .filter(is_reached)
            .map(|direction| self.towards(direction))
    }
}
