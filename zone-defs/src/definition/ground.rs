//! From a zone's grid to ground coordinates, or to a site's own grid and heights.

use crate::HeightReference;
use crate::route::HeightPlane;

/// Ground = origin + (grid − origin) / combined factor + offset, with that difference also rotated. Pairs are
/// `[y, x]` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// A distance on the grid, divided by that on the ground.
    pub combined_factor: f64,
    /// In degrees: what an azimuth on the site's grid exceeds the same line's on the zone's by.
    pub rotation: f64,
    /// The grid point that the scaling and the rotation leave in place.
    pub origin: [f64; 2],
    /// What is added afterwards.
    pub offset: [f64; 2],
}

impl Ground {
    /// The grid itself.
    pub const NONE: Self = Self { combined_factor: 1.0, rotation: 0.0, origin: [0.0; 2], offset: [0.0; 2] };

    /// A distance on the ground, divided by that on the grid.
    pub fn scale(&self) -> f64 {
        1.0 / self.combined_factor
    }

    /// Whether its north is not the grid's.
    pub fn is_rotated(&self) -> bool {
        self.rotation != 0.0
    }

    /// The ground's `[y, x]` of the grid's.
    pub fn apply(&self, grid: [f64; 2]) -> [f64; 2] {
        let scale = self.scale();
        if !self.is_rotated() {
            return [0, 1]
                .map(|axis| grid[axis] * scale + (self.origin[axis] * (1.0 - scale) + self.offset[axis]));
        }
        let (sine, cosine) = libm::sincos(self.rotation.to_radians());
        let [north, east] = [0, 1].map(|axis| (grid[axis] - self.origin[axis]) * scale);
        let turned = [north * cosine - east * sine, east * cosine + north * sine];
        [0, 1].map(|axis| turned[axis] + (self.origin[axis] + self.offset[axis]))
    }
}

/// A site's own heights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SiteHeights {
    /// What they exceed those of the control by, in metres, at the site's x and y in metres.
    pub plane: HeightPlane,
    /// What the control's heights are measured from, if that is known.
    pub reference: Option<HeightReference>,
}
