//! What a book of projection tables holds. Lengths are in US survey feet, whatever unit a zone is used in.

/// A Lambert zone's page of constants.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Constants {
    /// C: x on the central meridian.
    pub false_easting: f64,
    /// The central meridian in degrees, east positive.
    pub central_meridian: f64,
    /// Rb: the map radius of the line y = 0, and so the y of the cone's apex.
    pub base_radius: f64,
    /// y₀: y where the central parallel crosses the central meridian.
    pub central_northing: f64,
    /// l: the mapping angle for a unit of longitude.
    pub cone_constant: f64,
    /// 1 / (2 ρ₀² sin 1"), which gives the second term in seconds.
    pub second_term_factor: f64,
    /// log l, of the size of l. The books print it with 10 added.
    pub log_cone_constant: f64,
    /// log K, where K is the size of the equator's map radius.
    pub log_equator_radius: f64,
    /// M / N on the central parallel.
    curvature_ratio: f64,
}

impl Constants {
    #[doc(hidden)]
    pub const fn from_array(values: [f64; 9]) -> Self {
        Self {
            false_easting: values[0],
            central_meridian: values[1],
            base_radius: values[2],
            central_northing: values[3],
            cone_constant: values[4],
            second_term_factor: values[5],
            log_cone_constant: values[6],
            log_equator_radius: values[7],
            curvature_ratio: values[8],
        }
    }

    /// The correction to a line's scale, in units of the 7th decimal place, when its ends are this many
    /// minutes of latitude apart: Δφ² M / (24 N).
    pub const fn correction_for_minutes(&self, minutes: f64) -> f64 {
        let span = (minutes / 60.0).to_radians();
        1e7 * span * span * self.curvature_ratio / 24.0
    }

    /// The correction when the ends are this many feet of y apart: Δy² / (24 ρ₀²).
    pub const fn correction_for_feet(&self, feet: f64) -> f64 {
        1e7 * feet * feet * self.second_term_factor * (1.0_f64 / 3600.0).to_radians() / 12.0
    }
}

/// A row of Table I: one minute of latitude. The figures are computed, and not rounded as the books are.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LatitudeRow {
    /// The latitude in minutes, north positive.
    pub minutes: i32,
    /// R: the parallel's map radius.
    pub radius: f64,
    /// y': y on the central meridian.
    pub y_prime: f64,
    /// The tabular difference: how much R falls in one second of latitude, from this row to the next.
    pub difference: f64,
    /// The scale in units of the 7th place of logs.
    pub scale_log: f64,
    /// The scale as a ratio.
    pub scale_ratio: f64,
}

impl LatitudeRow {
    #[doc(hidden)]
    pub const fn new(minutes: i32, [radius, y_prime, difference, scale_log, scale_ratio]: [f64; 5]) -> Self {
        Self { minutes, radius, y_prime, difference, scale_log, scale_ratio }
    }
}

/// A row of Table II: one minute of longitude.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LongitudeRow {
    /// The longitude in minutes, west positive as in the books, and counted on past 180°.
    pub minutes_west: i32,
    /// θ: the mapping angle in seconds, positive east of the central meridian in the northern hemisphere.
    pub mapping_angle: f64,
}

impl LongitudeRow {
    #[doc(hidden)]
    pub const fn new(minutes_west: i32, mapping_angle: f64) -> Self {
        Self { minutes_west, mapping_angle }
    }
}
