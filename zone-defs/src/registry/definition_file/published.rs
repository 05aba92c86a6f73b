//! The `[published]` section: a 1927 zone's constants from Publication 62-4.

use super::section::{Result, Section};
use crate::Unit;
use crate::definition::projection::{Projection, Shape};
use crate::definition::published::{AlaskaSeries, LambertSeries, MercatorSeries, Published};

pub(super) fn read(section: &Section<'_>, projection: &Projection) -> Result<Published> {
    let feet = |key| section.required(key, "\"2000000.00 us_ft\"")?.length(Unit::UsSurveyFoot);
    let number = |key, limit: f64| section.required(key, "0")?.number(-limit..=limit);
    let scale = |key| section.required(key, "0.9999")?.number(0.9..=1.1);
    let rectifying = |minutes, seconds| Ok(60.0 * number(minutes, 5400.0)? + number(seconds, 60.0)?);
    let meridian = |key| {
        let field = section.required(key, "\"77 45 W\"")?;
        let longitude = field.longitude()?;
        if (longitude - projection.origin_longitude).abs() > 1e-9 {
            return Err(field.error("is not the projection's `origin_longitude`", "make the two agree"));
        }
        Ok(longitude)
    };

    let series = section.required("series", "\"lambert\"")?;
    match (series.text()?, projection.shape) {
        ("lambert", Shape::Lambert { .. }) => {
            section.allow_only(&["series", "L1", "L2", "L3", "L4", "L5", "L6", "L7", "L8", "L9", "L10", "L11"])?;
            Ok(Published::Lambert(LambertSeries {
                false_easting: feet("L1")?,
                central_meridian: meridian("L2")?,
                central_radius: feet("L3")?,
                base_radius: feet("L4")?,
                central_scale: scale("L5")?,
                cone_constant: number("L6", 1.0)?,
                central_rectifying: rectifying("L7", "L8")?,
                radius_terms: [number("L9", 1e3)?, number("L10", 1e3)?, number("L11", 1e3)?],
            }))
        }
        ("transverse_mercator", Shape::TransverseMercator) => {
            section.allow_only(&["series", "T1", "T2", "T3", "T4", "T5", "T6"])?;
            Ok(Published::TransverseMercator(MercatorSeries {
                false_easting: feet("T1")?,
                central_meridian: meridian("T2")?,
                origin_rectifying: rectifying("T3", "T4")?,
                central_scale: scale("T5")?,
                cubic_term: number("T6", 1.0)?,
            }))
        }
        ("alaska_2_to_9", Shape::TransverseMercator) => {
            section.allow_only(&["series", "C", "CM"])?;
            Ok(Published::Alaska2To9(AlaskaSeries { false_easting: feet("C")?, central_meridian: meridian("CM")? }))
        }
        ("alaska_1", Shape::ObliqueMercator { .. }) => section.allow_only(&["series"]).map(|()| Published::Alaska1),
        ("guam", Shape::Guam) => section.allow_only(&["series"]).map(|()| Published::Guam),
        _ => Err(series.error(
            "is not a series for this projection",
            "use the one of lambert, transverse_mercator, alaska_1, alaska_2_to_9 and guam that matches `kind`",
        )),
    }
}
