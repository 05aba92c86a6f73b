//! A finished calibration, and its text and JSON.

use serde_json::{Value, json};
use stateplane::Unit;
use stateplane::angle::{AngleKind, Dms};
use stateplane::runtime::{Step, System};

use super::request::Scale;
use crate::print::{Align, columns, list};

/// A point that both files have.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ControlPoint {
    /// Its name in the control.
    pub name: String,
    /// Whether it only checks the fit, and had no part in it.
    pub is_check: bool,
    /// Its x and y on the zone's grid, in the site's unit.
    pub grid: [f64; 2],
    /// Its x and y on the site.
    pub site: [f64; 2],
    /// Its height in the control and on the site, if heights are fitted and it has both.
    pub heights: Option<[f64; 2]>,
    /// The site's x and y, less the fit's.
    pub residual: [f64; 2],
    /// The site's height, less the fit's.
    pub height_residual: Option<f64>,
}

/// What a site's heights exceed the control's by.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct HeightFit {
    /// The difference at the centre of the control.
    pub offset: f64,
    /// Its growth with the site's x, and with its y. Both are 0 for a plain offset.
    pub slopes: [f64; 2],
    /// The root mean square of the residuals.
    pub rms: f64,
}

/// A site's grid, fitted to control. Lengths are in the site's unit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Calibration {
    /// The site's system.
    pub system: System,
    /// The text of its definition file.
    pub definition: String,
    /// The zone that it is tied to.
    pub zone: System,
    /// The system that the control was read in.
    pub control_system: System,
    /// The steps that took the control to the zone.
    pub steps: Vec<Step>,
    /// Their horizontal accuracy in metres, where a datum, a frame or an epoch changes.
    pub accuracy: Option<f64>,
    /// The site's unit.
    pub unit: Unit,
    /// The points, in the control's order.
    pub points: Vec<ControlPoint>,
    /// The centre of the control, as x and y on the grid and then on the site.
    pub centres: [[f64; 2]; 2],
    /// In degrees: what an azimuth on the site exceeds the same line's on the grid by.
    pub rotation: f64,
    /// A distance on the site, divided by that on the grid.
    pub scale: f64,
    /// How that was found.
    pub scale_choice: Scale,
    /// The scale of a site whose distances are those on the ground: 1 over the combined factor.
    pub predicted_scale: f64,
    /// The height above the ellipsoid that it is predicted for, if one is known.
    pub height: Option<f64>,
    /// The root mean square of the lengths of the residuals, without the checks.
    pub rms: f64,
    /// The fit of the heights.
    pub heights: Option<HeightFit>,
}

impl HeightFit {
    pub(super) fn is_inclined(self) -> bool {
        self.slopes.iter().any(|slope| slope.abs() > 0.0)
    }
}

fn parts_per_million(scale: f64) -> f64 {
    (scale - 1.0) * 1e6
}

impl Calibration {
    fn rotation_text(&self) -> String {
        format!("{:.2}", Dms::new(self.rotation, AngleKind::Signed))
    }

    /// The fit as names and values, for people to read.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let length = |value: f64| format!("{value:.4} {}", self.unit.symbol());
        let [grid, site] = self.centres.map(|[x, y]| format!("x {x:.4}, y {y:.4}"));
        let scale = |scale: f64| format!("{scale:.9} ({:+.1} ppm)", parts_per_million(scale));
        let how = if self.scale_choice == Scale::Free { "fitted" } else { "held" };
        let at = self.height.map_or("on the ellipsoid, since no height is known".to_owned(), |height| {
            format!("at {height:.1} {} above the ellipsoid", self.unit.symbol())
        });
        let mut lines = vec![
            ("Zone", self.zone.to_string()),
            ("Centre on the grid", grid),
            ("Centre on the site", site),
            ("Rotation", format!("{}, to add to a grid azimuth", self.rotation_text())),
            ("Scale", format!("{}, {how}", scale(self.scale))),
            ("Predicted scale", format!("{}, by the combined factor {at}", scale(self.predicted_scale))),
            ("Horizontal RMS", length(self.rms)),
        ];
        if let Some(heights) = self.heights {
            lines.push((
                "Vertical offset",
                format!("{}, to add to the control's heights", length(heights.offset)),
            ));
            if heights.is_inclined() {
                let [east, north] = heights.slopes.map(|slope| slope * 1e6);
                lines.push(("Slope", format!("{east:+.1} ppm east, {north:+.1} ppm north")));
            }
            lines.push(("Vertical RMS", length(heights.rms)));
        }
        lines
    }

    /// A header, and a row for each point.
    pub fn residual_rows(&self) -> Vec<Vec<String>> {
        let width = 5 + usize::from(self.heights.is_some());
        let header =
            ["Point", "Use", "Residual x", "Residual y", "Horizontal", "Vertical"].map(str::to_owned);
        let rows = self.points.iter().map(|point| {
            let [x, y] = point.residual;
            let vertical =
                point.height_residual.map(|residual| format!("{residual:+.4}")).unwrap_or_default();
            [
                point.name.clone(),
                point.role().to_owned(),
                format!("{x:+.4}"),
                format!("{y:+.4}"),
                format!("{:.4}", x.hypot(y)),
                vertical,
            ]
        });
        [header].into_iter().chain(rows).map(|row| row[..width].to_vec()).collect()
    }

    /// The fit and the residuals, in columns.
    pub fn text(&self) -> String {
        let residuals = columns(&self.residual_rows(), &[Align::Left, Align::Left, Align::Right]);
        format!(
            "{}\n{residuals}\nA residual is the site's coordinate less the fit's.\n",
            list(self.summary(), Align::Left)
        )
    }

    /// The same as a JSON object.
    pub fn json(&self) -> String {
        let point = |point: &ControlPoint| {
            json!({
                "name": point.name, "role": point.role(),
                "grid_x": point.grid[0], "grid_y": point.grid[1], "grid_z": point.heights.map(|heights| heights[0]),
                "site_x": point.site[0], "site_y": point.site[1], "site_z": point.heights.map(|heights| heights[1]),
                "residual_x": point.residual[0], "residual_y": point.residual[1], "residual_z": point.height_residual,
            })
        };
        let facts = json!({
            "zone": self.zone.to_string(), "unit": self.unit.symbol(),
            "rotation": self.rotation, "rotation_dms": self.rotation_text(),
            "scale": self.scale, "scale_ppm": parts_per_million(self.scale),
            "predicted_scale_ppm": parts_per_million(self.predicted_scale), "rms": self.rms,
            "vertical_offset": self.heights.map(|heights| heights.offset),
            "slopes": self.heights.map(|heights| heights.slopes),
            "vertical_rms": self.heights.map(|heights| heights.rms),
            "points": self.points.iter().map(point).collect::<Value>(),
        });
        format!("{facts:#}\n")
    }
}

impl ControlPoint {
    pub(super) fn role(&self) -> &'static str {
        if self.is_check { "check" } else { "control" }
    }
}
