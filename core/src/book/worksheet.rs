//! The figures of the books' two computation forms.

/// Where the two rows of Table I that a result was interpolated between came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum RowSource {
    /// Both radii are the book's own.
    Printed,
    /// One is the book's and one is computed.
    Mixed,
    /// Both are computed from the zone's constants, and may differ from the book's in the last digits.
    Computed,
}

/// "Plane Coordinates on Lambert Projection": from a position to x and y.
///
/// Lengths are US survey feet. Angles are seconds of arc, and longitudes are west positive, as on the form.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ForwardWorksheet {
    /// φ.
    pub latitude: f64,
    /// λ.
    pub longitude_west: f64,
    /// The row of Table I that was used, in minutes.
    pub table_i_minutes: i32,
    /// That row's R.
    pub table_radius: f64,
    /// That row's tabular difference.
    pub difference: f64,
    /// R.
    pub radius: f64,
    /// The row of Table II that was used, in minutes.
    pub table_ii_minutes_west: i32,
    /// That row's θ.
    pub table_mapping_angle: f64,
    /// θ.
    pub mapping_angle: f64,
    /// sin θ.
    pub sine: f64,
    /// cos θ.
    pub cosine: f64,
    /// x = R sin θ + C.
    pub x: f64,
    /// y = Rb − R cos θ.
    pub y: f64,
    /// Whether the rows of Table I were printed or computed.
    pub rows: RowSource,
}

/// "Geodetic Positions from Lambert Coordinates": from x and y to a position.
///
/// Lengths are US survey feet. Angles are seconds of arc, and longitudes are west positive, as on the form.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct InverseWorksheet {
    /// x.
    pub x: f64,
    /// y.
    pub y: f64,
    /// x' = x − C.
    pub x_prime: f64,
    /// Rb − y.
    pub below_apex: f64,
    /// tan θ = x' / (Rb − y).
    pub tangent: f64,
    /// θ.
    pub mapping_angle: f64,
    /// cos θ.
    pub cosine: f64,
    /// R = (Rb − y) / cos θ.
    pub radius: f64,
    /// The row of Table I that was used, in minutes.
    pub table_i_minutes: i32,
    /// That row's R.
    pub table_radius: f64,
    /// That row's tabular difference.
    pub difference: f64,
    /// φ.
    pub latitude: f64,
    /// Δλ = θ / l.
    pub longitude_difference: f64,
    /// λ = central meridian − Δλ.
    pub longitude_west: f64,
    /// Whether the rows of Table I were printed or computed.
    pub rows: RowSource,
}
