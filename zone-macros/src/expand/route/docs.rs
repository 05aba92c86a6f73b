//! The documentation of a route's module.

use proc_macro2::TokenStream;

use super::super::docs::{attributes, plain_text};
use super::resolve::Route;

/// `grid_bytes` is the size of its nodes.
pub fn module(route: &Route, grid_bytes: usize) -> TokenStream {
    let compiled = &route.compiled;
    let [from, to] = &route.systems;
    let mut paragraphs = vec![format!("The route from `{from}` to `{to}`.")];
    for diagnostic in &compiled.diagnostics {
        let heading = if diagnostic.is_warning() { "**Warning:**" } else { "Note:" };
        paragraphs.push(format!("{heading} {}.", plain_text(&diagnostic.to_string())));
    }
    paragraphs.extend(
        compiled
            .steps
            .iter()
            .zip(1..)
            .map(|(step, number)| format!("{number}. {}", plain_text(&step.to_string()))),
    );
    paragraphs.push(match compiled.accuracy {
        Some(metres) => format!("Positions are accurate to about {metres:.2} m."),
        None => "No datum, frame or epoch changes, so positions are exact.".to_owned(),
    });
    if route.has_epoch_per_point {
        paragraphs.push(
            "Each point is given with its epoch, as a decimal year. That accuracy is for epochs 17 years from the frame's own."
                .to_owned(),
        );
    }
    paragraphs.push(format!("The area is {}. Outside it every function gives an error.", compiled.area));
    paragraphs.push(match grid_bytes {
        0 => "It needs no grid.".to_owned(),
        bytes => format!(
            "The nodes of its grids take {:.1} kB. They are NOAA's and NGA's figures.",
            bytes as f64 / 1000.0
        ),
    });
    attributes(&paragraphs)
}
