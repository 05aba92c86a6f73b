//! Bounding boxes of converted positions.

use crate::style::Format;

/// The least and greatest of x, y, the height, and x with west longitudes counted on past 180°.
#[derive(Clone, Copy)]
pub struct Bounds([[f64; 2]; 4]);

impl Bounds {
    pub const EMPTY: Self = Self([[f64::INFINITY, f64::NEG_INFINITY]; 4]);

    pub fn of_position([x, y]: [f64; 2], height: Option<f64>) -> Self {
        let heights = height.map_or(Self::EMPTY.0[2], |height| [height; 2]);
        Self([[x; 2], [y; 2], heights, [if x < 0.0 { x + 360.0 } else { x }; 2]])
    }

    pub fn include(&mut self, other: Self) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            *own = [own[0].min(other[0]), own[1].max(other[1])];
        }
    }

    /// The member `bbox`, with heights if the old one had them, or nothing if there are no positions.
    pub fn member(self, had_heights: bool, is_geographic: bool, format: Format) -> Option<String> {
        let [mut x, y, heights, eastward] = self.0;
        // Across 180° a box starts at its greater longitude.
        if is_geographic && x[1] - x[0] > 180.0 && eastward[1] - eastward[0] < 180.0 {
            x = [eastward[0], eastward[1] - 360.0];
        }
        let corner = |side: usize| {
            let height = (had_heights && heights[0] <= heights[1]).then(|| format!(",{}", heights[side]));
            format!("{},{}{}", format.text(x[side]), format.text(y[side]), height.unwrap_or_default())
        };
        (y[0] <= y[1]).then(|| format!("\"bbox\":[{},{}]", corner(0), corner(1)))
    }
}
