//! The shape of a record, as runs of its batch's points.

use std::ops::Range;

pub type Run = Range<usize>;

/// A polygon's outer ring comes first, and its rings may wind either way.
#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// One point, or none.
    Point(Run),
    MultiPoint(Run),
    Line(Run),
    MultiLine(Vec<Run>),
    Polygon(Vec<Run>),
    MultiPolygon(Vec<Vec<Run>>),
    Collection(Vec<Geometry>),
}

impl Geometry {
    /// Its name in GeoJSON, and but for the letter case in WKT.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Point(_) => "Point",
            Self::MultiPoint(_) => "MultiPoint",
            Self::Line(_) => "LineString",
            Self::MultiLine(_) => "MultiLineString",
            Self::Polygon(_) => "Polygon",
            Self::MultiPolygon(_) => "MultiPolygon",
            Self::Collection(_) => "GeometryCollection",
        }
    }

    /// The members of a multi-geometry or a collection. A single geometry has none.
    #[cfg(any(feature = "kml", feature = "geopackage"))]
    pub fn members(&self) -> Vec<Self> {
        match self {
            Self::Point(_) | Self::Line(_) | Self::Polygon(_) => Vec::new(),
            Self::MultiPoint(run) => run.clone().map(|point| Self::Point(point..point + 1)).collect(),
            Self::MultiLine(runs) => runs.iter().cloned().map(Self::Line).collect(),
            Self::MultiPolygon(polygons) => polygons.iter().cloned().map(Self::Polygon).collect(),
            Self::Collection(shapes) => shapes.clone(),
        }
    }
}

/// Twice a ring's area, which is positive if it runs anticlockwise. Longitudes may cross 180°.
pub fn signed_area(ring: &Run, is_geographic: bool, x_y: impl Fn(usize) -> [f64; 2]) -> f64 {
    let Some([x0, y0]) = ring.clone().next().map(&x_y) else { return 0.0 };
    let around =
        |east: f64| if is_geographic && east.abs() > 180.0 { east - 360_f64.copysign(east) } else { east };
    let offsets = ring.clone().map(x_y).map(|[x, y]| [around(x - x0), y - y0]);
    offsets.fold((0.0, [0.0; 2]), |(sum, [a, b]), [x, y]| (sum + a * y - b * x, [x, y])).0
}

/// The least and the greatest of x, y, the height, and x with west longitudes counted on past 180°.
#[derive(Clone, Copy, Debug)]
pub struct Bounds(pub [[f64; 2]; 4]);

impl Default for Bounds {
    fn default() -> Self {
        Self([[f64::INFINITY, f64::NEG_INFINITY]; 4])
    }
}

impl Bounds {
    /// NaN counts for nothing.
    #[inline]
    pub fn add(&mut self, [x, y]: [f64; 2], height: f64) {
        for (range, value) in self.0.iter_mut().zip([x, y, height, if x < 0.0 { x + 360.0 } else { x }]) {
            *range = [
                if value < range[0] { value } else { range[0] },
                if value > range[1] { value } else { range[1] },
            ];
        }
    }

    pub fn include(&mut self, other: Self) {
        for (range, other) in self.0.iter_mut().zip(other.0) {
            *range = [range[0].min(other[0]), range[1].max(other[1])];
        }
    }

    pub fn has(&self, axis: usize) -> bool {
        self.0[axis][0] <= self.0[axis][1]
    }
}
