//! A grid's nodes, in tiles that are each decoded when a point first needs them.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::OnceLock;

use stateplane_defs::plan::catalog::Grid;

use crate::Area;

/// Which of a file's values are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// Two bands, in seconds north and east.
    HorizontalShifts,
    /// One band in metres: a geoid, VERTCON, or NADCON 5's shift in ellipsoid height.
    Heights,
}

impl Content {
    /// The number of values at each node.
    pub const fn bands(self) -> usize {
        match self {
            Self::HorizontalShifts => 2,
            Self::Heights => 1,
        }
    }
}

/// Which grid a file is, and where its nodes lie.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Its row in the catalogue.
    pub grid: &'static Grid,
    /// The box of the nodes.
    pub area: Area,
    /// The number of rows and of columns. There are at least three of each.
    pub size: [usize; 2],
    /// The number of rows and of columns in a degree.
    pub density: [f64; 2],
}

/// A file's tiles, which run row after row from the north-west.
pub trait Tiles: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// The number of rows and of columns in a tile.
    fn tile_size(&self) -> [usize; 2];

    /// A tile's whole rows from the north, with a node's bands side by side. A node with no value is NaN. Nothing
    /// if the tile is damaged.
    fn decode(&self, index: usize) -> Option<Vec<f32>>;
}

/// An opened grid.
pub struct Raster {
    /// Where its nodes lie.
    pub extent: Extent,
    /// Whether it lacks nodes that the official file has.
    pub is_trimmed: bool,
    bands: usize,
    tile_size: [u32; 2],
    tiles_across: usize,
    decoded: Vec<OnceLock<Option<Vec<f32>>>>,
    tiles: Box<dyn Tiles>,
}

impl Raster {
    pub(super) fn new(extent: Extent, content: Content, tiles: Box<dyn Tiles>) -> Self {
        let tile_size = tiles.tile_size();
        let [tiles_down, tiles_across] = [0, 1].map(|axis| extent.size[axis].div_ceil(tile_size[axis]));
        Self {
            extent,
            is_trimmed: false,
            bands: content.bands(),
            tile_size: tile_size.map(|count| count as u32),
            tiles_across,
            decoded: (0..tiles_down * tiles_across).map(|_| OnceLock::new()).collect(),
            tiles,
        }
    }

    /// The values from one node eastward to the edge of its tile, which may lie beyond the grid's. Rows count from
    /// the south. Nothing if the tile is damaged.
    #[inline]
    pub fn eastward_from(&self, row: usize, column: usize) -> Option<&[f32]> {
        let [height, width] = self.tile_size;
        let row = (self.extent.size[0] - 1 - row) as u32;
        let column = column as u32;
        let index = (row / height) as usize * self.tiles_across + (column / width) as usize;
        let values = self.decoded[index].get_or_init(|| self.tiles.decode(index)).as_ref()?;
        let row_start = (row % height * width) as usize;
        values.get(
            (row_start + (column % width) as usize) * self.bands..(row_start + width as usize) * self.bands,
        )
    }

    /// Copies the values of one row, from a column eastward. The first column follows the last.
    #[inline]
    pub fn read_row(&self, row: usize, mut column: usize, mut values: &mut [f32]) -> Option<()> {
        let columns = self.extent.size[1];
        while !values.is_empty() {
            if column >= columns {
                column -= columns;
            }
            let stored = self.eastward_from(row, column)?;
            let count = stored.len().min(values.len()).min((columns - column) * self.bands);
            values.split_off_mut(..count)?.copy_from_slice(&stored[..count]);
            column += count / self.bands;
        }
        Some(())
    }
}
