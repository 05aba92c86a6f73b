//! A zone's defining parameters.

/// The defining parameters. Angles are in degrees, north and east positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    /// The kind of projection, with the parameters that only it has.
    pub shape: Shape,
    /// The origin's latitude, or the centre's for an oblique Mercator.
    pub origin_latitude: f64,
    /// The central meridian, or the centre's longitude for an oblique Mercator.
    pub origin_longitude: f64,
    /// The scale on the central line. It is 1 for the kinds that have none.
    pub scale: f64,
    /// How much the ellipsoid is enlarged, as in Michigan.
    pub ellipsoid_scale: f64,
    /// The false northing and easting, in metres.
    pub false_origin: [f64; 2],
}

/// A kind of projection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Lambert conformal conic. With one standard parallel, both are the origin's latitude.
    Lambert {
        /// The standard parallels.
        parallels: [f64; 2],
    },
    /// Transverse Mercator.
    TransverseMercator,
    /// Hotine oblique Mercator.
    ObliqueMercator {
        /// The central line's azimuth at the centre.
        azimuth: f64,
        /// The angle from the rectified grid to the skew one.
        rectification: f64,
        /// Whether the false origin is at the centre (variant B) or at the natural origin (variant A).
        from_centre: bool,
    },
    /// Guam's approximate azimuthal equidistant.
    Guam,
}

impl Shape {
    /// The projection's name in prose.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lambert { .. } => "Lambert conformal conic",
            Self::TransverseMercator => "transverse Mercator",
            Self::ObliqueMercator { .. } => "Hotine oblique Mercator",
            Self::Guam => "Guam azimuthal equidistant",
        }
    }
}
