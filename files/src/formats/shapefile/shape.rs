//! Where things are in a shape's bytes.

use crate::engine::geometry::{Bounds, Run};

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
        let range = if kind % 10 == POINT { 0 } else { 16 };
        let mut end = points + 16 * count;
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
