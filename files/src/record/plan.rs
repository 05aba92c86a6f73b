//! A calibration's residuals as arrows on a plan of the site.

use std::fmt::Write;

use crate::calibrate::Calibration;
use crate::text::style::escaped;

/// The drawing's side, the margin within it, and the longest arrow, in its own units.
const SIDE: f64 = 400.0;
const MARGIN: f64 = 65.0;
const LONGEST: f64 = 50.0;

impl Calibration {
    /// The points and their residuals as an SVG drawing, with the site's north up.
    pub fn plan_svg(&self) -> String {
        let range = |axis: usize| {
            let values = self.points.iter().map(|point| point.site[axis]);
            [values.clone().fold(f64::INFINITY, f64::min), values.fold(f64::NEG_INFINITY, f64::max)]
        };
        let [[west, east], [south, north]] = [0, 1].map(range);
        let scale = (SIDE - 2.0 * MARGIN) / (east - west).max(north - south);
        // Residuals of rounding alone are not blown up to look like faults.
        let largest =
            self.points.iter().map(|point| point.residual[0].hypot(point.residual[1])).fold(0.01, f64::max);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {SIDE} {SIDE}\" role=\"img\" aria-label=\"The residuals as arrows on a plan\" \
             font-family=\"sans-serif\" font-size=\"13\"><rect width=\"{SIDE}\" height=\"{SIDE}\" fill=\"#fff\" stroke=\"#999\"/>\
             <marker id=\"head\" viewBox=\"0 0 6 6\" refX=\"6\" refY=\"3\" markerWidth=\"5\" markerHeight=\"5\" orient=\"auto\">\
             <path d=\"M0 0L6 3L0 6z\" fill=\"#b3261e\"/></marker>"
        );
        let arrow = |x: f64, y: f64, across: f64, down: f64| {
            format!(
                "<path d=\"M{x:.1} {y:.1}l{across:.1} {down:.1}\" stroke=\"#b3261e\" stroke-width=\"1.6\" marker-end=\"url(#head)\"/>"
            )
        };
        for point in &self.points {
            let x = SIDE / 2.0 + (point.site[0] - west.midpoint(east)) * scale;
            let y = SIDE / 2.0 - (point.site[1] - south.midpoint(north)) * scale;
            let [across, up] = point.residual.map(|residual| residual / largest * LONGEST);
            if across.hypot(up) > 1.0 {
                svg += &arrow(x, y, across, -up);
            }
            let fill = if point.is_check { "#fff" } else { "#111" };
            // The name goes on the side away from the arrow.
            let label_y = if up > 0.0 { y + 18.0 } else { y - 9.0 };
            let _ = write!(
                svg,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{fill}\" stroke=\"#111\"/><text x=\"{x:.1}\" y=\"{label_y:.1}\" text-anchor=\"middle\">{}</text>",
                escaped(&point.name)
            );
        }
        let key = arrow(12.0, SIDE - 12.0, LONGEST, 0.0);
        let unit = self.unit.symbol();
        let _ = write!(
            svg,
            "{key}<text x=\"68\" y=\"392\">{largest:.3} {unit}. North is up; checks are hollow.</text></svg>"
        );
        svg
    }
}
