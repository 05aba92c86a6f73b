//! The polygons that a shape's rings make.

use std::cell::OnceCell;

use crate::engine::geometry::{Bounds, Geometry, Run, signed_area};

/// Things that each span a range of y, sorted into horizontal bands so that those at one y are found quickly.
struct Bands {
    south: f64,
    /// The number of bands in a unit of y.
    density: f64,
    members: Vec<Vec<usize>>,
}

impl Bands {
    fn new(spans: &[[f64; 2]]) -> Self {
        let south = spans.iter().map(|span| span[0]).fold(f64::INFINITY, f64::min);
        let north = spans.iter().map(|span| span[1]).fold(f64::NEG_INFINITY, f64::max);
        // With this many bands a thing is in about three, however tall the things are.
        let mean_height = spans.iter().map(|span| span[1] - span[0]).sum::<f64>() / spans.len() as f64;
        let count = ((2.0 * (north - south) / mean_height) as usize).clamp(1, spans.len().max(1));
        let mut bands =
            Self { south, density: count as f64 / (north - south), members: vec![Vec::new(); count] };
        for (index, [low, high]) in spans.iter().enumerate() {
            for band in bands.band(*low)..=bands.band(*high) {
                bands.members[band].push(index);
            }
        }
        bands
    }

    fn band(&self, y: f64) -> usize {
        (((y - self.south) * self.density) as usize).min(self.members.len() - 1)
    }

    /// The indices of the things that may reach this y.
    fn at(&self, y: f64) -> impl Iterator<Item = usize> {
        self.members[self.band(y)].iter().copied()
    }
}

/// A ring that runs clockwise.
struct Outer {
    ring: Run,
    area: f64,
    bounds: Bounds,
    edges: OnceCell<Bands>,
}

impl Outer {
    fn holds(&self, [x, y]: [f64; 2], x_y: &impl Fn(usize) -> [f64; 2]) -> bool {
        let edge =
            |index: usize| [index, (index + 1) % self.ring.len()].map(|end| x_y(self.ring.start + end));
        let edges = self.edges.get_or_init(|| {
            let spans = (0..self.ring.len()).map(edge).map(|[a, b]| [a[1].min(b[1]), a[1].max(b[1])]);
            Bands::new(&spans.collect::<Vec<_>>())
        });
        let crosses = |[a, b]: &[[f64; 2]; 2]| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
        };
        edges.at(y).map(edge).filter(crosses).count() % 2 == 1
    }

    fn box_holds(&self, point: [f64; 2]) -> bool {
        (0..2).all(|axis| (self.bounds.0[axis][0]..=self.bounds.0[axis][1]).contains(&point[axis]))
    }
}

/// Gives each hole, which runs anticlockwise, to the smallest outer ring around it. One that is in none was
/// wound the wrong way, and is an outer ring itself.
pub fn polygons(rings: Vec<Run>, is_geographic: bool, x_y: impl Fn(usize) -> [f64; 2]) -> Geometry {
    if rings.len() < 2 {
        return Geometry::Polygon(rings);
    }
    let mut holes = Vec::new();
    let mut outers = Vec::new();
    for ring in rings.into_iter().filter(|ring| !ring.is_empty()) {
        let area = signed_area(&ring, is_geographic, &x_y);
        if area > 0.0 {
            holes.push((area, ring));
        } else {
            let mut bounds = Bounds::default();
            ring.clone().for_each(|point| bounds.add(x_y(point), f64::NAN));
            outers.push(Outer { ring, area: -area, bounds, edges: OnceCell::new() });
        }
    }
    let by_band = Bands::new(&outers.iter().map(|outer| outer.bounds.0[1]).collect::<Vec<_>>());
    let mut polygons: Vec<Vec<Run>> = outers.iter().map(|outer| vec![outer.ring.clone()]).collect();
    for (area, hole) in holes {
        // A hole may touch its outer ring, so several of its points are tried.
        let tried = || hole.clone().step_by(hole.len().div_ceil(4)).map(&x_y);
        let is_around = |index: &usize| {
            let outer = &outers[*index];
            outer.area >= area
                && tried().all(|point| outer.box_holds(point))
                && tried().any(|point| outer.holds(point, &x_y))
        };
        let around = by_band.at(x_y(hole.start)[1]).filter(is_around);
        match around.min_by(|a, b| outers[*a].area.total_cmp(&outers[*b].area)) {
            Some(outer) => polygons[outer].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    if polygons.len() == 1 { Geometry::Polygon(polygons.concat()) } else { Geometry::MultiPolygon(polygons) }
}
