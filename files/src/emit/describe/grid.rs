//! The arithmetic of interpolating a grid.

use stateplane_defs::interpolation::{CURVATURE_OF_SIX, Interpolation, MIDWAY, SNAP};
use stateplane_defs::plan::compiled::GridCut;
use stateplane_defs::route::NodeRange;

use crate::emit::expression::{Expr, Test};
use crate::emit::program::{Function, Statement, Table};

/// In steps. It keeps a place short of the line past which it would need another node.
const SHORT: f64 = 1e-6;

/// In degrees, about a micrometre: how near the passes that undo a shift must come.
const CLOSE_ENOUGH: f64 = 1e-11;

/// The places along an axis, in steps from the first node that is held, whose nodes are all held.
fn served(range: &NodeRange, axis: usize) -> [f64; 2] {
    let last = (range.count[axis] - 1) as f64;
    match range.interpolation {
        Interpolation::Bilinear => [0.0, last],
        Interpolation::Spline => [2.0, last - 2.0 - SHORT],
        // At the whole grid's edges the three nodes move inward.
        Interpolation::Biquadratic => [
            if range.first[axis] == 0 { 0.0 } else { 0.5 },
            if range.first[axis] + range.count[axis] > range.last[axis] { last } else { last - 0.5 - SHORT },
        ],
    }
}

/// The first of the nodes that serve a place.
fn first_node(range: &NodeRange, axis: usize, place: &Expr) -> Expr {
    let [least, most] = served(range, axis);
    let last = (range.count[axis] - 1) as f64;
    let is_past = |limit: f64| Test::AtMost(limit.into(), place.into());
    match range.interpolation {
        Interpolation::Bilinear => Expr::choose(is_past(last), last - 1.0, place.clone().floor()),
        Interpolation::Spline => place.clone().floor() - 2.0,
        Interpolation::Biquadratic => {
            let mut first = (place + MIDWAY).floor() - 1.0;
            if least < 0.5 {
                first = Expr::choose(Test::Less(place.into(), 1.0.into()), 0.0, first);
            }
            if most >= last {
                first = Expr::choose(is_past(last - 1.0), last - 2.0, first);
            }
            first
        }
    }
}

/// The weights of the nodes along an axis, at `t` steps from the first; or for a spline, from the third.
fn weights(function: &mut Function, interpolation: Interpolation, t: &Expr) -> Vec<Expr> {
    let rest = Expr::Number(1.0) - t;
    match interpolation {
        Interpolation::Bilinear => vec![rest, t.clone()],
        Interpolation::Biquadratic => {
            vec![(t - 1.0) * (t - 2.0) / 2.0, t * (Expr::Number(2.0) - t), t * (t - 1.0) / 2.0]
        }
        Interpolation::Spline => {
            let rest = function.bind("remainder", rest);
            let near = function.bind("near_bend", (&rest * &rest * &rest - &rest) / 209.0);
            let far = function.bind("far_bend", (t * t * t - t) / 209.0);
            let bend = |node: usize| &near * CURVATURE_OF_SIX[node] + &far * CURVATURE_OF_SIX[5 - node];
            vec![bend(0), bend(1), bend(2) + rest, bend(3) + t, bend(4), bend(5)]
        }
    }
}

/// A function from a position to a grid's values there: a shift north and east in degrees, or a height in metres.
/// Its longitude is counted as the grid's own are. It adds the nodes to `tables`.
pub fn lookup(name: String, cut: &GridCut, tables: &mut Vec<Table>) -> Function {
    let range = &cut.range;
    let bands: &[&str] = if range.bands == 2 { &["north", "east"] } else { &["height"] };
    let what = if range.bands == 2 { "shift north and east, in degrees" } else { "height, in metres" };
    let about = format!("The {what}, of {} ({}).", cut.grid.model_name(), cut.grid.name);
    let mut function = Function::new(name, about, &["lat", "lon"]);

    let origin = [range.area.south, range.area.west];
    let places = [(0, "row_place"), (1, "column_place")].map(|(axis, stem)| {
        let steps = (function.parameter(axis) - origin[axis]) * range.density[axis];
        function.bind(stem, steps - range.first[axis] as f64)
    });
    function.require(Test::within([0, 1].map(|axis| (&places[axis], served(range, axis)))));
    let firsts = [(0, "first_row"), (1, "first_column")]
        .map(|(axis, stem)| function.bind(stem, first_node(range, axis, &places[axis])));
    let is_spline = range.interpolation == Interpolation::Spline;
    let mut fractions = [(0, "northward"), (1, "eastward")].map(|(axis, stem)| {
        function.bind(stem, &places[axis] - &firsts[axis] - if is_spline { 2.0 } else { 0.0 })
    });
    if is_spline {
        function.comment("Very near a node, NGS's program gives the node's own value.");
        let is_near =
            [0, 1].map(|axis| Test::AtMost(fractions[axis].clone(), (SNAP * range.density[axis]).into()));
        fractions = [(0, "northward"), (1, "eastward")].map(|(axis, stem)| {
            function.bind(stem, Expr::choose(Test::All(is_near.to_vec()), 0.0, &fractions[axis]))
        });
    }
    let weights = fractions.map(|t| weights(&mut function, range.interpolation, &t));
    let corner = function.bind("corner", &firsts[0] * range.count[1] as f64 + &firsts[1]);

    let mut sums = Vec::new();
    for (band, label) in bands.iter().enumerate() {
        sums.push((format!("{label}_sum"), tables.len()));
        tables.push(Table {
            name: format!("{}_{label}", function.name),
            about: format!("{}: {label}, in rows of {} from the south-west.", cut.grid.name, range.count[1]),
            width: range.count[1],
            values: cut.values.iter().copied().skip(band).step_by(range.bands).collect(),
            most_missing: if range.interpolation == Interpolation::Bilinear { 1.0 - 1e-6 } else { 0.0 },
        });
    }
    let results = sums.iter().map(|(sum, _)| Expr::Name(sum.clone()) * range.step).collect();
    function.body.push(Statement::Weigh { corner, weights, sums });
    function.returning(results)
}

/// The passes that undo a shift. Each multiplies the error by the shift's slope, at most.
pub fn passes(cut: &GridCut) -> usize {
    let range = &cut.range;
    let largest = cut.values.iter().flatten().map(|value| value.unsigned_abs()).max().unwrap_or(0);
    let slope = |distance: usize, density: f64| {
        let pairs = cut.values.iter().zip(&cut.values[distance..]).enumerate();
        let in_one_row = pairs.filter(|(index, _)| index / 2 % range.count[1] + 1 < range.count[1]);
        let steps = in_one_row.filter_map(|(_, (a, b))| Some((*a)?.abs_diff((*b)?)));
        f64::from(steps.max().unwrap_or(0)) * range.step * density
    };
    let steepest = slope(2 * range.count[1], range.density[0]) + slope(2, range.density[1]);
    let errors = std::iter::successors(Some(f64::from(largest) * range.step), |error| Some(error * steepest));
    // A third pass settles the points that the second left across a step of the surface.
    errors
        .take(stateplane_defs::interpolation::PASSES)
        .take_while(|error| *error > CLOSE_ENOUGH)
        .count()
        .max(3)
}
