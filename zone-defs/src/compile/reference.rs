//! A zone's reference formulas in its own unit: what the polynomials are fitted to and checked against.

use super::formula::{Formula, choice};
use crate::definition::projection::Shape;
use crate::definition::{Definition, Ground};
use crate::{Area, Ellipsoid, Factors, Method, Unit};

/// One zone, by one method, in one unit. Positions are `[lat, lon]` and points `[y, x]`.
pub struct Reference {
    formula: Box<dyn Formula>,
    /// The zone's domain. The formulas hold beyond it.
    pub domain: Area,
    /// The ellipsoid that scale is measured against.
    pub ellipsoid: Ellipsoid,
    /// The unit of points.
    pub unit: Unit,
    /// The longitude about which the map is symmetric, counted as the domain counts it.
    pub central_meridian: Option<f64>,
    /// What makes ground coordinates of the grid's.
    ground: Ground,
}

impl Reference {
    /// The tables stand on the published constants, so [`Method::Tables`] gives the published formulas.
    pub fn new(definition: &Definition, method: Method, unit: Unit) -> Self {
        let projection = &definition.projection;
        let ellipsoid = definition.frame.ellipsoid();
        let formula = match definition.published {
            Some(constants) if method != Method::Rigorous => choice::published(constants),
            _ => choice::rigorous(projection, ellipsoid),
        };
        let ground = definition.ground.unwrap_or(Ground::NONE);
        let domain = definition.domain();
        let is_symmetric = !matches!(projection.shape, Shape::ObliqueMercator { .. }) && !ground.is_rotated();
        let central_meridian = is_symmetric.then(|| domain.unwrap(projection.origin_longitude));
        Self { formula, domain, ellipsoid, unit, central_meridian, ground }
    }

    /// A map that is no zone, over a domain.
    #[cfg(feature = "route-compiler")]
    pub(crate) fn of_formula(
        formula: Box<dyn Formula>,
        domain: Area,
        ellipsoid: Ellipsoid,
        unit: Unit,
    ) -> Self {
        Self { formula, domain, ellipsoid, unit, central_meridian: None, ground: Ground::NONE }
    }

    fn in_unit(&self, on_grid: [f64; 2]) -> [f64; 2] {
        self.ground.apply(on_grid).map(|metres| Unit::Metre.convert(metres, self.unit))
    }

    /// The point of a position.
    pub fn forward(&self, position: [f64; 2]) -> [f64; 2] {
        self.in_unit(self.formula.forward(position))
    }

    /// Convergence and scale, unless the projection is not conformal.
    pub fn factors(&self, position: [f64; 2]) -> Option<Factors> {
        let of_grid = self.formula.factors(position)?;
        Some(Factors::new(of_grid.convergence - self.ground.rotation, of_grid.scale * self.ground.scale()))
    }

    /// The y of the cone's apex, for a Lambert zone that is not rotated.
    pub fn apex(&self) -> Option<f64> {
        self.formula.apex().map(|y| self.in_unit([y, 0.0])[0])
    }

    /// The ψ, in degrees, that makes y + ix an analytic function of ψ + iλ, if there is one.
    pub fn isometric_latitude(&self, lat: f64) -> Option<f64> {
        self.formula.isometric_latitude(lat).map(f64::to_degrees)
    }

    /// The position of a point, by Newton's method. Its longitude is counted as the domain counts it.
    pub fn inverse(&self, point: [f64; 2]) -> Option<[f64; 2]> {
        const PROBE: f64 = 1e-6;
        const LONGEST_STEP: f64 = 10.0;
        let [mut lat, mut lon] = self.domain.centre();
        for _ in 0..30 {
            let here = self.forward([lat, lon]);
            let slope = |there: [f64; 2]| [(there[0] - here[0]) / PROBE, (there[1] - here[1]) / PROBE];
            let north = slope(self.forward([lat + PROBE, lon]));
            let east = slope(self.forward([lat, lon + PROBE]));
            let miss = [point[0] - here[0], point[1] - here[1]];
            let determinant = north[0] * east[1] - north[1] * east[0];
            let step_lat = (miss[0] * east[1] - miss[1] * east[0]) / determinant;
            let step_lon = (miss[1] * north[0] - miss[0] * north[1]) / determinant;
            let length = step_lat.abs() + step_lon.abs();
            // A series that has folded over has a second, false, solution.
            if !length.is_finite() || determinant <= 0.0 {
                return None;
            }
            let damping = (LONGEST_STEP / length).min(1.0);
            lat = (lat + damping * step_lat).clamp(-89.9, 89.9);
            lon += damping * step_lon;
            // The slopes are good to a part in a million, so after such a step only rounding is left.
            if length < 1e-8 {
                return Some([lat, lon]);
            }
        }
        None
    }

    /// Metres on the ground in a degree of latitude and of longitude.
    pub fn metres_per_degree(&self, lat: f64) -> [f64; 2] {
        let latitude = lat.to_radians();
        [self.ellipsoid.meridian_radius(latitude), self.ellipsoid.parallel_radius(latitude)]
            .map(f64::to_radians)
    }
}
