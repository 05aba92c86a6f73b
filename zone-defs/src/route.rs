//! The vocabulary of a compiled route: what `route!` emits as constants, and `emit` prints as code.

use crate::interpolation::Interpolation;
use crate::{Area, Ellipsoid};

/// In degrees. Where a model's files overlap, a point takes one whose edge is at least this far away, so that
/// it has all of its nodes.
pub const EDGE: f64 = 0.1;

/// In metres: the length that a [`Displacement`] counts its rotations and its scale at.
pub const RADIUS: f64 = Ellipsoid::GRS_1980.semi_major;

/// The epoch from which the rates of frames count.
pub const REFERENCE_EPOCH: f64 = 2010.0;

/// The first and the last epoch that are accepted. Any other is more likely a slip than a date.
pub const EPOCHS: [f64; 2] = [1980.0, 2100.0];

/// In metres. A height beyond this is a placeholder, and its point moves as one on the ellipsoid does.
pub const LARGEST_HEIGHT: f64 = 1e7;

/// Taylor's series for sin(x) / x in x², from the highest power. It is good to 1e-9 within a right angle.
pub const SINE_SERIES: [f64; 7] = [
    1.0 / 6_227_020_800.0,
    -1.0 / 39_916_800.0,
    1.0 / 362_880.0,
    -1.0 / 5040.0,
    1.0 / 120.0,
    -1.0 / 6.0,
    1.0,
];

/// Taylor's series for cos(x) in x², from the highest power. It is good to 1e-8 within a right angle.
pub const COSINE_SERIES: [f64; 7] =
    [1.0 / 479_001_600.0, -1.0 / 3_628_800.0, 1.0 / 40_320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0];

/// A Helmert transformation and a mark's own motion, all in metres: three translations; three rotations and the
/// scale, times [`RADIUS`]; and north, east and up.
pub type Displacement = [f64; 10];

/// The factors between the systems' heights and the metres upward that the steps work in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeightUnits {
    /// From the source's heights to metres upward.
    pub source_to_metres: f64,
    /// From the source's heights to the target's. It is 1 unless both systems state theirs.
    pub source_to_target: f64,
    /// From metres upward to the target's heights. It is 0 unless both systems state theirs.
    pub metres_to_target: f64,
}

impl HeightUnits {
    /// The target's height, from the source's and the metres that the steps ended with. A height that no step
    /// changed keeps every digit.
    #[inline]
    pub const fn finish(self, given: f64, metres: f64) -> f64 {
        given * self.source_to_target + (metres - given * self.source_to_metres) * self.metres_to_target
    }
}

/// What a site's heights exceed its datum's by, at its x and y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeightPlane {
    /// The difference at the site's 0, 0.
    pub constant: f64,
    /// Its growth with x, and with y.
    pub slopes: [f64; 2],
}

impl HeightPlane {
    /// The difference at a site's `[x, y]`.
    #[inline]
    pub const fn at(self, [x, y]: [f64; 2]) -> f64 {
        self.constant + self.slopes[0] * x + self.slopes[1] * y
    }
}

/// Which nodes of an official grid a route holds. Pairs are rows from the south, and columns from the west.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NodeRange {
    /// The box of the whole grid's nodes.
    pub area: Area,
    /// The number of nodes in a degree.
    pub density: [f64; 2],
    /// The whole grid's last node. Where the columns go round the earth, that is the first again.
    pub last: [usize; 2],
    /// The first node that is held.
    pub first: [usize; 2],
    /// How many are held.
    pub count: [usize; 2],
    /// The number of values at each node: two for a shift north and east, and one for a height.
    pub bands: usize,
    /// What a value counts: this many degrees, or metres.
    pub step: f64,
    /// How the value between nodes is found.
    pub interpolation: Interpolation,
}

/// One step of a compiled route. A grid is given by its index among the route's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    /// Adds a grid's shift to the position.
    Shift(usize),
    /// Finds the position that a grid's shift would have brought here.
    Unshift(usize),
    /// Subtracts a grid's shift, as NCAT undoes one.
    UnshiftInOnePass(usize),
    /// Moves to another frame or epoch.
    Helmert {
        /// The whole motion. Where each point has its own epoch, that of a point at [`REFERENCE_EPOCH`].
        motion: Displacement,
        /// How it changes with each year of a point's own epoch, if points have them.
        per_year: Option<Displacement>,
        /// Whether the height moves too.
        moves_heights: bool,
    },
    /// Adds a model's value to the height, times a sign.
    AddHeight {
        /// The first of the model's grids.
        first: usize,
        /// Their number. A point takes the first that holds it.
        count: usize,
        /// 1 or -1.
        sign: f64,
    },
    /// Takes a point that has a height through this many of the instructions that follow, and keeps only the height.
    ForHeight(usize),
}

/// How the nodes of a route are packed for `route!`.
///
/// They are in square tiles, row after row from the south-west, with a tile for each band side by side. A tile's
/// header has a plane through its values, and what each value exceeds that plane by takes a fixed number of bits.
/// So one node is read with no decoding of the others. Tiles overlap, so that one has all the nodes of a point.
pub mod packing {
    use crate::interpolation::Interpolation;

    /// The most nodes along the side of a tile, and the nodes from one tile's start to the next one's.
    pub const fn side_and_pitch(interpolation: Interpolation) -> [usize; 2] {
        if matches!(interpolation, Interpolation::Spline) { [32, 27] } else { [16, 14] }
    }

    /// The number of tiles along an axis with this many nodes.
    pub const fn tile_count(nodes: usize, pitch: usize) -> usize {
        (nodes - 1).div_ceil(pitch)
    }

    /// A header is three little-endian words: the fields below, the plane at the tile's first node, and its
    /// slopes north and east as two halves.
    pub const HEADER_BYTES: usize = 12;
    /// The mask of the first word's lowest bits, which have the number of bits for each value.
    pub const WIDTH_MASK: u32 = 0x1f;
    /// The bit that says that a value of all ones is a missing node.
    pub const HAS_MISSING: u32 = 0x20;
    /// The shift of the offset of the tile's values, in bytes.
    pub const OFFSET_SHIFT: u32 = 6;
}
