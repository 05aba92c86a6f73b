//! The `[site]` section: a site's own grid and heights, as a calibration ties them to a projection.

use super::section::{Field, Result, Section};
use crate::definition::{Definition, Ground, SiteHeights};
use crate::route::HeightPlane;
use crate::{HeightReference, Unit};

/// The keys of each `[[control]]`. They are a record of the fit, and change no coordinate.
const CONTROL_KEYS: [&str; 11] = [
    "name",
    "role",
    "grid_x",
    "grid_y",
    "grid_z",
    "site_x",
    "site_y",
    "site_z",
    "residual_x",
    "residual_y",
    "residual_z",
];

/// The steepest that a site's level may be against its control's.
const STEEPEST: f64 = 0.1;

pub(super) fn read(root: &Section<'_>, base: Definition) -> Result<Definition> {
    root.required("unit", "\"us_ft\"")?;
    for point in root.read("control", Field::list)?.unwrap_or_default() {
        point.section()?.allow_only(&CONTROL_KEYS)?;
    }
    let section = root.section("site")?;
    section.allow_only(&["grid_x", "grid_y", "site_x", "site_y", "rotation", "scale", "heights"])?;
    let length = |key| section.required(key, "\"5000 us_ft\"")?.length(Unit::Metre);
    let on_grid = [length("grid_y")?, length("grid_x")?];
    let on_site = [length("site_y")?, length("site_x")?];
    let ground = Ground {
        combined_factor: 1.0 / section.required("scale", "1.00004")?.number(0.1..=10.0)?,
        rotation: section.required("rotation", "\"-1 23 45.6\"")?.azimuth()?,
        origin: on_grid,
        offset: [0, 1].map(|axis| on_site[axis] - on_grid[axis]),
    };
    let site_heights = section.read("heights", |field| heights(&field.section()?, on_site))?;
    Ok(Definition { ground: Some(ground), site_heights, ..base })
}

/// `[y, x]` is the site's point at which the offset holds.
fn heights(section: &Section<'_>, [y, x]: [f64; 2]) -> Result<SiteHeights> {
    section.allow_only(&["datum", "offset", "slope_x", "slope_y"])?;
    let slope = |key| Ok(section.read(key, |field| field.number(-STEEPEST..=STEEPEST))?.unwrap_or(0.0));
    let slopes = [slope("slope_x")?, slope("slope_y")?];
    let offset = section.required("offset", "\"-223.14 us_ft\"")?.length(Unit::Metre)?;
    let reference = section.read("datum", |field| {
        HeightReference::from_name(field.text()?).ok_or_else(|| {
            field.error("is not a height system", "use one such as \"navd88\" or \"ellipsoid\"")
        })
    })?;
    Ok(SiteHeights {
        plane: HeightPlane { constant: offset - slopes[0] * x - slopes[1] * y, slopes },
        reference,
    })
}
