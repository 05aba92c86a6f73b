//! A calibration as a definition file.

use std::fmt::Write;

use stateplane::{Area, Unit};
use stateplane_defs::definition::Definition;
use stateplane_defs::definition::projection::Shape;
use stateplane_defs::wrap_degrees;

use super::result::Calibration;

/// Text in quotes. JSON's escapes are also TOML's, which forbids one more character.
fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

fn projection(zone: &Definition) -> String {
    let projection = zone.projection;
    let scale = format!("scale = {:?}\n", projection.scale);
    let (kind, own_keys, ellipsoid_scale) = match projection.shape {
        // A cone with two parallels has no scale of its own, and scaling its ellipsoid is the same.
        Shape::Lambert { parallels: [first, second] } => (
            "lambert",
            format!("standard_parallels = [\"{first:+}\", \"{second:+}\"]\n"),
            projection.scale * projection.ellipsoid_scale,
        ),
        Shape::TransverseMercator => ("transverse_mercator", scale, projection.ellipsoid_scale),
        Shape::ObliqueMercator { azimuth, rectification, from_centre } => (
            if from_centre { "oblique_mercator_center" } else { "oblique_mercator" },
            format!("{scale}azimuth = \"{azimuth:+}\"\nrectification = \"{rectification:+}\"\n"),
            projection.ellipsoid_scale,
        ),
        Shape::Guam => ("guam", String::new(), projection.ellipsoid_scale),
    };
    let [northing, easting] = projection.false_origin;
    let mut text = format!(
        "[projection]\nkind = \"{kind}\"\norigin_latitude = \"{:+}\"\norigin_longitude = \"{:+}\"\n{own_keys}\
         false_easting = \"{easting} m\"\nfalse_northing = \"{northing} m\"\n",
        projection.origin_latitude,
        wrap_degrees(projection.origin_longitude),
    );
    if (ellipsoid_scale - 1.0).abs() > 0.0 {
        let _ = writeln!(text, "ellipsoid_scale = {ellipsoid_scale:?}");
    }
    text
}

/// The file holds the zone's whole projection, so it does not change if a zone of 2022 does.
pub fn text(name: &str, calibration: &Calibration, zone: &Definition, area: Area) -> String {
    let unit = calibration.unit.symbol().replace('-', "_");
    let length = |value: f64| format!("\"{value:.7} {unit}\"");
    let [[grid_x, grid_y], [site_x, site_y]] = calibration.centres.map(|centre| centre.map(length));
    let note = format!(
        "A site calibration to {}, with a horizontal RMS of {:.4} {}.",
        zone.label(),
        calibration.rms,
        calibration.unit.symbol()
    );
    let mut text = format!(
        "format = 1\nname = {}\nnote = {}\nunit = \"{unit}\"\ndatum = {}\n\n{}\n\
         [area]\nsouth = \"{:+.3}\"\nnorth = \"{:+.3}\"\nwest = \"{:+.3}\"\neast = \"{:+.3}\"\n\n\
         # The grid's point goes to the site's. The rotation, in degrees, is added to a grid azimuth.\n\
         [site]\ngrid_x = {grid_x}\ngrid_y = {grid_y}\nsite_x = {site_x}\nsite_y = {site_y}\nrotation = \"{:+.13}\"\nscale = {:?}\n",
        string(name),
        string(&note),
        string(&zone.frame.to_string()),
        projection(zone),
        area.south,
        area.north,
        wrap_degrees(area.west),
        wrap_degrees(area.east),
        calibration.rotation,
        calibration.scale,
    );
    if let Some(heights) = calibration.heights {
        text += "\n# What the site's heights exceed the control's by, at that point.\n[site.heights]\n";
        if let Some(stated) = calibration.zone.heights() {
            let _ = writeln!(text, "datum = \"{}\"", stated.reference.symbol());
        }
        let _ = writeln!(text, "offset = {}", length(heights.offset));
        if heights.is_inclined() {
            let _ = writeln!(text, "slope_x = {:?}\nslope_y = {:?}", heights.slopes[0], heights.slopes[1]);
        }
    }
    let _ = write!(
        text,
        "\n# A record of the fit, in {}. It changes no coordinate.",
        Unit::symbol(calibration.unit)
    );
    for point in &calibration.points {
        let _ = writeln!(text, "\n[[control]]\nname = {}\nrole = \"{}\"", string(&point.name), point.role());
        let [grid_z, site_z] = [0, 1].map(|side| point.heights.map(|heights| heights[side]));
        for (kind, [x, y], z) in [
            ("grid", point.grid, grid_z),
            ("site", point.site, site_z),
            ("residual", point.residual, point.height_residual),
        ] {
            let _ = writeln!(text, "{kind}_x = {x:.4}\n{kind}_y = {y:.4}");
            text.extend(z.map(|z| format!("{kind}_z = {z:.4}\n")));
        }
    }
    text
}
