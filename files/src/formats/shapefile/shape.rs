//! Where things are in a shape's bytes, and what its rings make.

use crate::engine::geometry::{Bounds, Geometry, Run, signed_area};

pub const POINT: i32 = 1;
pub const LINE: i32 = 3;
pub const POLYGON: i32 = 5;
pub const MULTIPOINT: i32 = 8;
/// Added to one of those for a type with heights, and for one with measures alone.
pub const WITH_HEIGHTS: i32 = 10;
pub const WITH_MEASURES: i32 = 20;
/// A measure below this is none.
pub const NO_MEASURE: f64 = -1e38;

pub fn integer(bytes: &[u8], at: usize) -> Option<i32> {
    Some(i32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

#[inline]
pub fn float(bytes: &[u8], at: usize) -> f64 {
    bytes[at..].first_chunk().map_or(f64::NAN, |bytes| f64::from_le_bytes(*bytes))
}

#[inline]
pub fn put_floats(bytes: &mut [u8], at: usize, values: &[f64]) {
    for (place, value) in bytes[at..].as_chunks_mut().0.iter_mut().zip(values) {
        *place = value.to_le_bytes();
    }
}

pub fn is_known(kind: i32) -> bool {
    kind == 0 || (1..30).contains(&kind) && matches!(kind % 10, POINT | LINE | POLYGON | MULTIPOINT)
}

/// A box as the format has it, which is zeros where there is nothing.
pub fn corners(bounds: Bounds) -> [f64; 6] {
    let [x, y, heights] = [0, 1, 2].map(|axis| if bounds.has(axis) { bounds.0[axis] } else { [0.0; 2] });
    [x[0], y[0], x[1], y[1], heights[0], heights[1]]
}

/// The offsets in one shape.
pub struct Plan {
    /// Its type, without heights or measures. A null shape's is 0.
    pub family: i32,
    pub parts: usize,
    pub count: usize,
    pub points: usize,
    pub heights: Option<usize>,
    pub measures: Option<usize>,
}

impl Plan {
    /// Nothing if the bytes are too few for what they claim.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let kind = integer(bytes, 0).filter(|kind| is_known(*kind))?;
        let count_at =
            |at| usize::try_from(integer(bytes, at)?).ok().filter(|count| *count <= bytes.len() / 4);
        let (parts, count, points) = match kind % 10 {
            0 => (0, 0, 4),
            POINT => (0, 1, 4),
            MULTIPOINT => (0, count_at(36)?, 40),
            _ => (count_at(36)?, count_at(40)?, 44 + 4 * count_at(36)?),
        };
        // But for a point's, heights and measures follow their range.
        let (range, mut end) = (if kind % 10 == POINT { 0 } else { 16 }, points + 16 * count);
        let heights = (kind / 10 == 1).then_some(end + range).inspect(|start| end = start + 8 * count);
        let measures = Some(end + range).filter(|start| kind > 10 && start + 8 * count <= bytes.len());
        (end <= bytes.len()).then_some(Self { family: kind % 10, parts, count, points, heights, measures })
    }

    /// The parts, as runs of points of which the first has this index. Nothing if they are out of order.
    pub fn runs(&self, bytes: &[u8], first: usize) -> Option<Vec<Run>> {
        let start = |part: usize| {
            if part == self.parts {
                Some(self.count)
            } else {
                usize::try_from(integer(bytes, 44 + 4 * part)?).ok()
            }
        };
        let run = |part: usize| {
            Some(first + start(part)?..first + start(part + 1)?).filter(|run| run.start <= run.end)
        };
        (self.family == MULTIPOINT || self.family == POINT || start(0)? == 0)
            .then(|| (0..self.parts).map(run).collect())?
    }
}

fn holds(ring: &Run, [x, y]: [f64; 2], x_y: &impl Fn(usize) -> [f64; 2]) -> bool {
    let crosses = |point: &usize| {
        let [a, b] = [*point, if point + 1 == ring.end { ring.start } else { point + 1 }].map(x_y);
        (a[1] > y) != (b[1] > y) && x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
    };
    ring.clone().filter(crosses).count() % 2 == 1
}

/// Gives each hole, which runs anticlockwise, to the smallest outer ring around it. One that is in none was
/// wound the wrong way, and is an outer ring itself.
pub fn polygons(rings: Vec<Run>, is_geographic: bool, x_y: impl Fn(usize) -> [f64; 2]) -> Geometry {
    if rings.len() < 2 {
        return Geometry::Polygon(rings);
    }
    let measured = rings
        .into_iter()
        .filter(|ring| !ring.is_empty())
        .map(|ring| (signed_area(&ring, is_geographic, &x_y), ring));
    let (holes, outers): (Vec<_>, Vec<_>) = measured.partition(|(area, _)| *area > 0.0);
    let mut boxes = vec![Bounds::default(); outers.len()];
    outers
        .iter()
        .zip(&mut boxes)
        .for_each(|((_, ring), bounds)| ring.clone().for_each(|point| bounds.add(x_y(point), f64::NAN)));
    let mut polygons: Vec<Vec<Run>> = outers.iter().map(|(_, ring)| vec![ring.clone()]).collect();
    for (area, hole) in holes {
        // A hole may touch its outer ring, so several of its points are tried.
        let tried = || hole.clone().step_by(hole.len().div_ceil(4)).map(&x_y);
        let is_in_box = |bounds: &Bounds| {
            tried().all(|at| (0..2).all(|axis| (bounds.0[axis][0]..=bounds.0[axis][1]).contains(&at[axis])))
        };
        let around = (0..outers.len()).filter(|outer| {
            -outers[*outer].0 >= area
                && is_in_box(&boxes[*outer])
                && tried().any(|at| holds(&outers[*outer].1, at, &x_y))
        });
        match around.max_by(|a, b| outers[*a].0.total_cmp(&outers[*b].0)) {
            Some(outer) => polygons[outer].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    if polygons.len() == 1 { Geometry::Polygon(polygons.concat()) } else { Geometry::MultiPolygon(polygons) }
}
