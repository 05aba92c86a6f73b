//! Which nodes of a grid serve a point, and with what weights. The run-time engine and `route!` share it.

#![allow(clippy::inline_always, reason = "each caller's kind of interpolation is a constant")]

/// Midway between two nodes NCAT takes the northern and the eastern. This much of a step outweighs rounding.
pub const MIDWAY: f64 = 0.5 + 1e-9;

/// In degrees. So close to the north-east of a node, NGS's program INTG gives that node's value.
pub const SNAP: f64 = 0.0001;

/// The most passes of the true inverse of a shift. It gains some four digits a pass, but never settles in a step of
/// the surface.
pub const PASSES: usize = 10;

/// In degrees: about a micrometre. A pass that moves a point by less is the last.
pub const SETTLED: f64 = 1e-11;

/// A sixth of a natural spline's curvature at the third of six nodes, as weights of the six, times 209.
pub const CURVATURE_OF_SIX: [f64; 6] = [-15.0, 90.0, -151.0, 96.0, -24.0, 4.0];

/// A sixth of a natural spline's curvature at the second of four nodes, as weights of the four, times 15.
const CURVATURE_OF_FOUR: [f64; 6] = [4.0, -9.0, 6.0, -1.0, 0.0, 0.0];

/// How the value between nodes is found. Each model is read as its publisher's own program reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interpolation {
    /// PROJ's, for VERTCON 2 and the global geoids.
    Bilinear,
    /// NCAT's, about the nearest node.
    Biquadratic,
    /// INTG's natural cubic spline on six by six nodes, with fewer near an edge.
    Spline,
}

/// The nodes that serve a point along one axis.
#[derive(Clone, Copy)]
pub struct Stencil {
    /// The index of the first.
    pub first: usize,
    /// How many there are.
    pub count: usize,
    /// The weight of each.
    pub weights: [f64; 6],
}

const fn least(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

/// The weights of three nodes for a parabola, at `t` steps from the first.
#[inline(always)]
pub const fn parabola(t: f64) -> [f64; 3] {
    [(t - 1.0) * (t - 2.0) / 2.0, t * (2.0 - t), t * (t - 1.0) / 2.0]
}

impl Stencil {
    /// The three nodes about the one nearest a place, moved inward off the edge.
    #[inline(always)]
    pub const fn of_parabola(place: f64, last: usize) -> Self {
        let first = least((place + MIDWAY) as u32 as usize, last - 1).saturating_sub(1);
        let [before, middle, after] = parabola(place - first as u32 as f64);
        Self { first, count: 3, weights: [before, middle, after, 0.0, 0.0, 0.0] }
    }

    /// The nodes at a cell's two ends and `spare` more on each side, at the fraction `t` of the way across it.
    #[inline(always)]
    const fn of_spline(cell: usize, spare: usize, t: f64) -> Self {
        let count = 2 + 2 * spare;
        let (curvature, share) = match spare {
            2 => (CURVATURE_OF_SIX, 1.0 / 209.0),
            1 => (CURVATURE_OF_FOUR, 1.0 / 15.0),
            _ => ([0.0; 6], 1.0),
        };
        let rest = 1.0 - t;
        let near = (rest * rest * rest - rest) * share;
        let far = (t * t * t - t) * share;
        let mut weights = [0.0; 6];
        let mut node = 0;
        while node < count {
            weights[node] = near * curvature[node] + far * curvature[count - 1 - node];
            node += 1;
        }
        weights[spare] += rest;
        weights[spare + 1] += t;
        Self { first: cell - spare, count, weights }
    }
}

impl Interpolation {
    /// The rows and the columns that serve a place, which is counted in steps north and east of the first node.
    /// `last` has the last row and column, and `density` their number in a degree.
    #[inline(always)]
    pub const fn stencils(self, place: [f64; 2], last: [usize; 2], density: [f64; 2]) -> [Stencil; 2] {
        if matches!(self, Self::Biquadratic) {
            return [Stencil::of_parabola(place[0], last[0]), Stencil::of_parabola(place[1], last[1])];
        }
        let row = least(place[0] as u32 as usize, last[0] - 1);
        let column = least(place[1] as u32 as usize, last[1] - 1);
        let mut north = place[0] - row as u32 as f64;
        let mut east = place[1] - column as u32 as f64;
        let mut spare = 0;
        if matches!(self, Self::Spline) {
            spare = least(least(least(row, last[0] - 1 - row), least(column, last[1] - 1 - column)), 2);
            if north <= SNAP * density[0] && east <= SNAP * density[1] {
                north = 0.0;
                east = 0.0;
            }
        }
        // With a constant, the usual case has no loop.
        if spare == 2 {
            return [Stencil::of_spline(row, 2, north), Stencil::of_spline(column, 2, east)];
        }
        [Stencil::of_spline(row, spare, north), Stencil::of_spline(column, spare, east)]
    }

    /// The value from a weighted sum, and the weight of the nodes that were missing from it. As in PROJ, the
    /// corners of a cell that remain share a missing corner's weight.
    #[inline(always)]
    pub const fn without_missing(self, sum: f64, missing_weight: f64) -> Option<f64> {
        let most_missing = if matches!(self, Self::Bilinear) { 1.0 - 1e-6 } else { 0.0 };
        if missing_weight > most_missing { None } else { Some(sum / (1.0 - missing_weight)) }
    }
}
