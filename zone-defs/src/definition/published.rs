//! A 1927 zone's constants, as Coast and Geodetic Survey Publication 62-4 gives them.

/// One of the publication's five sets of formulas, with a zone's constants for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Published {
    /// L1 to L11.
    Lambert(LambertSeries),
    /// T1 to T6.
    TransverseMercator(MercatorSeries),
    /// Alaska zone 1, whose constants are part of its formulas.
    Alaska1,
    /// Alaska zones 2 to 9.
    Alaska2To9(AlaskaSeries),
    /// Guam, whose constants are part of its formulas.
    Guam,
}

/// A Lambert zone's constants. Lengths are in US survey feet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LambertSeries {
    /// L1.
    pub false_easting: f64,
    /// L2, in degrees east.
    pub central_meridian: f64,
    /// L3.
    pub central_radius: f64,
    /// L4.
    pub base_radius: f64,
    /// L5.
    pub central_scale: f64,
    /// L6.
    pub cone_constant: f64,
    /// 60 L7 + L8.
    pub central_rectifying: f64,
    /// L9, L10 and L11.
    pub radius_terms: [f64; 3],
}

/// A transverse Mercator zone's constants.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MercatorSeries {
    /// T1, in US survey feet.
    pub false_easting: f64,
    /// T2, in degrees east.
    pub central_meridian: f64,
    /// 60 T3 + T4.
    pub origin_rectifying: f64,
    /// T5.
    pub central_scale: f64,
    /// T6.
    pub cubic_term: f64,
}

/// The constants of one of zones 2 to 9.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlaskaSeries {
    /// C, in US survey feet.
    pub false_easting: f64,
    /// CM, in degrees east.
    pub central_meridian: f64,
}
