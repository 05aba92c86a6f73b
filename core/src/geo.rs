//! Whole geometries of the `geo-types` crate. There x is the longitude and y the latitude.
//!
//! A `geo-types` geometry carries no datum, zone or unit, so the compiler cannot check those here.
//!
//! Each vertex is converted. An edge that is straight in one system is slightly curved in the other, so add
//! vertices to long edges first.
//!
//! ```
//! use geo_types::line_string;
//! use stateplane::{geo::Convert, zone};
//!
//! zone!(connecticut);
//!
//! let path = line_string![(x: -72.7251430556, y: 41.2821797222), (x: -73.0210025, y: 41.2238847222)];
//! let on_grid = path.forward::<connecticut::Zone>()?;
//! assert!((on_grid[0].x - 606_832.13).abs() < 0.02);
//! # Ok::<(), stateplane::Error>(())
//! ```

use geo_types::{
    Coord, Geometry, GeometryCollection, Line, LineString, MultiLineString, MultiPoint, MultiPolygon, Point,
    Polygon, Rect, Triangle,
};

use crate::{Error, Projection};

mod sealed {
    pub trait Sealed {}
}

/// A geometry that can be converted. One bad vertex is an error, and nothing is left half converted.
#[allow(clippy::missing_errors_doc, reason = "the trait's documentation says it once")]
pub trait Convert: sealed::Sealed {
    /// The converted geometry's type. It is the input's, except that a rectangle becomes a polygon.
    type Output;

    #[doc(hidden)]
    fn map_vertices(&self, vertex: &mut impl FnMut(Coord) -> Coord) -> Self::Output;

    /// From longitude and latitude on the zone's datum to its grid.
    fn forward<Z: Projection>(&self) -> Result<Self::Output, Error> {
        all_at_once(
            self,
            AxisOrders { is_source_geographic: true, is_target_geographic: false },
            Z::forward_pairs,
        )
    }

    /// From the zone's grid to longitude and latitude on its datum.
    fn inverse<Z: Projection>(&self) -> Result<Self::Output, Error> {
        all_at_once(
            self,
            AxisOrders { is_source_geographic: false, is_target_geographic: true },
            Z::inverse_pairs,
        )
    }

    /// From one system to another, both chosen at run time.
    #[cfg(feature = "runtime")]
    fn transform(&self, transform: &crate::runtime::Transform) -> Result<Self::Output, Error> {
        let orders = AxisOrders {
            is_source_geographic: transform.source_system().is_geographic(),
            is_target_geographic: transform.target_system().is_geographic(),
        };
        all_at_once(self, orders, |input, output| {
            transform
                .pipeline()
                .convert_batch(
                    crate::zone::slices::Pairs { input, output },
                    &mut crate::runtime::RegionsVisited::default(),
                )
                .map(drop)
        })
    }
}

/// Which ends are in degrees. The library has those latitude first, and `geo-types` longitude first.
#[derive(Clone, Copy)]
struct AxisOrders {
    is_source_geographic: bool,
    is_target_geographic: bool,
}

/// Gathers the vertices, converts them together, and puts them back in the same order.
fn all_at_once<G: Convert + ?Sized>(
    geometry: &G,
    orders: AxisOrders,
    convert: impl FnOnce(&[[f64; 2]], &mut [[f64; 2]]) -> Result<(), Error>,
) -> Result<G::Output, Error> {
    let mut input = Vec::new();
    geometry.map_vertices(&mut |at| {
        input.push(if orders.is_source_geographic { [at.y, at.x] } else { [at.x, at.y] });
        at
    });
    let mut output = vec![[0.0; 2]; input.len()];
    convert(&input, &mut output)?;
    let mut output =
        output.into_iter().map(|[a, b]| if orders.is_target_geographic { (b, a) } else { (a, b) });
    Ok(geometry.map_vertices(&mut |at| output.next().map_or(at, Coord::from)))
}

fn each<G: Convert>(parts: &[G], vertex: &mut impl FnMut(Coord) -> Coord) -> Vec<G::Output> {
    parts.iter().map(|part| part.map_vertices(vertex)).collect()
}

macro_rules! geometries {
    ($($input:ty => $output:ty: |$this:ident, $vertex:ident| $body:expr;)*) => {$(
        impl sealed::Sealed for $input {}

        impl Convert for $input {
            type Output = $output;

            fn map_vertices(&self, $vertex: &mut impl FnMut(Coord) -> Coord) -> $output {
                let $this = self;
                $body
            }
        }
    )*};
}

geometries! {
    Coord => Self: |this, vertex| vertex(*this);
    Point => Self: |this, vertex| Self(vertex(this.0));
    Line => Self: |this, vertex| Self::new(vertex(this.start), vertex(this.end));
    LineString => Self: |this, vertex| Self(each(&this.0, vertex));
    Polygon => Self: |this, vertex| Self::new(this.exterior().map_vertices(vertex), each(this.interiors(), vertex));
    MultiPoint => Self: |this, vertex| Self(each(&this.0, vertex));
    MultiLineString => Self: |this, vertex| Self(each(&this.0, vertex));
    MultiPolygon => Self: |this, vertex| Self(each(&this.0, vertex));
    GeometryCollection => Self: |this, vertex| Self(each(&this.0, vertex));
    Rect => Polygon: |this, vertex| this.to_polygon().map_vertices(vertex);
    Triangle => Self: |this, vertex| {
        let [a, b, c] = this.to_array();
        Self::from([vertex(a), vertex(b), vertex(c)])
    };
    Geometry => Self: |this, vertex| match this {
        Self::Point(part) => part.map_vertices(vertex).into(),
        Self::Line(part) => part.map_vertices(vertex).into(),
        Self::LineString(part) => part.map_vertices(vertex).into(),
        Self::Polygon(part) => part.map_vertices(vertex).into(),
        Self::MultiPoint(part) => part.map_vertices(vertex).into(),
        Self::MultiLineString(part) => part.map_vertices(vertex).into(),
        Self::MultiPolygon(part) => part.map_vertices(vertex).into(),
        Self::GeometryCollection(part) => Self::GeometryCollection(part.map_vertices(vertex)),
        Self::Rect(part) => part.map_vertices(vertex).into(),
        Self::Triangle(part) => part.map_vertices(vertex).into(),
    };
}
