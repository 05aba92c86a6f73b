//! The arithmetic of a fitted projection. Pairs are north and east, as in the fit.

use stateplane_defs::polynomial::{Polynomial, Window};

use crate::emit::expression::{Expr, Test};
use crate::emit::program::Function;

fn centre(window: Window, axis: usize) -> f64 {
    -window.offset[axis] / window.scale[axis]
}

/// That a pair is in a window.
pub fn is_inside(window: Window, pair: [&Expr; 2]) -> Test {
    let bounds = |axis: usize| [-2.0, 2.0].map(|edge| centre(window, axis) + edge / window.scale[axis]);
    Test::within([(pair[0], bounds(0)), (pair[1], bounds(1))])
}

/// Real coefficients at `p + iq`, by Goertzel's recurrence.
fn complex(function: &mut Function, terms: &[f64], p: &Expr, q: &Expr) -> [Expr; 2] {
    let twice = function.bind("twice_p", p + p);
    let norm = function.bind("squared_norm", p * p + q * q);
    // The recurrence's last two values, the latest first.
    let mut latest = Expr::Number(0.0);
    let mut earlier = Expr::Number(0.0);
    let [higher @ .., constant] = terms else { return [latest, earlier] };
    for term in higher {
        let next = function.bind("partial_sum", Expr::Number(*term) + &twice * &latest - &norm * &earlier);
        earlier = std::mem::replace(&mut latest, next);
    }
    [Expr::Number(*constant) + p * &latest - norm * earlier, q * latest]
}

pub fn evaluate(
    function: &mut Function,
    window: Window,
    polynomial: Polynomial<'_>,
    pair: [&Expr; 2],
) -> [Expr; 2] {
    let mirror = match polynomial {
        Polynomial::Surface { mirror, .. } => mirror,
        Polynomial::Cone { mirror, .. }
        | Polynomial::Conformal { mirror, .. }
        | Polynomial::ConformalInverse { mirror, .. } => Some(mirror),
    };
    let east_origin = centre(window, 1) + mirror.map_or(0.0, |mirror| mirror.place / window.scale[1]);
    let east_constant = mirror.map_or(0.0, |mirror| mirror.value);
    let u = function.bind("u", (pair[0] - centre(window, 0)) * window.scale[0]);
    let v = function.bind("v", (pair[1] - east_origin) * window.scale[1]);
    let [north, east] = match polynomial {
        Polynomial::Surface { rows, mut terms, .. } => {
            let mut north_terms = Vec::new();
            let mut east_terms = Vec::new();
            for length in rows {
                let row = terms.split_off(..usize::from(*length)).unwrap_or_default();
                north_terms.push(function.bind("north_term", u.polynomial(row.iter().map(|term| term[0]))));
                east_terms.push(function.bind("east_term", u.polynomial(row.iter().map(|term| term[1]))));
            }
            if mirror.is_some() {
                let w = function.bind("v_squared", &v * &v);
                [w.polynomial(north_terms), v * w.polynomial(east_terms)]
            } else {
                [v.polynomial(north_terms), v.polynomial(east_terms)]
            }
        }
        Polynomial::Cone { apex, radius, cosine, sine, .. } => {
            let w = function.bind("v_squared", &v * &v);
            let radius = function.bind("map_radius", u.polynomial(radius.iter().copied()));
            [
                &radius * w.polynomial(cosine.iter().copied()) + apex,
                radius * v * w.polynomial(sine.iter().copied()),
            ]
        }
        Polynomial::Conformal { isometric, terms, .. } => {
            let p = function.bind("isometric_lat", u.polynomial(isometric.iter().copied()));
            complex(function, terms, &p, &v)
        }
        Polynomial::ConformalInverse { aspect, terms, latitude, .. } => {
            let q = function.bind("q", v * aspect);
            let [isometric, east] = complex(function, terms, &u, &q);
            [function.bind("isometric_lat", isometric).polynomial(latitude.iter().copied()), east]
        }
    };
    [north, east + east_constant]
}
