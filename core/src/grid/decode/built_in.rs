//! Opening a built-in grid. `cargo xtask grids` encodes them from the official files.

use stateplane_defs::plan::catalog::Grid;
use stateplane_grid_format::{Header, Layout, PREFIX_BYTES, TILE};

use crate::Area;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::bytes::ReadAt;
use crate::grid::raster::{Content, Extent, Raster, Tiles};

struct BuiltInTiles {
    header: Header,
    bytes: Box<dyn ReadAt>,
}

impl Tiles for BuiltInTiles {
    fn tile_size(&self) -> [usize; 2] {
        [TILE; 2]
    }

    fn decode(&self, index: usize) -> Option<Vec<f32>> {
        let range = self.header.tile_bytes(index);
        self.header.decode(index, &self.bytes.read_range(range.start as u64, range.len())?)
    }
}

/// The name and the bytes of each built-in file that this build has.
pub fn files() -> impl Iterator<Item = (&'static str, &'static [u8])> {
    #[cfg(feature = "builtin-grids")]
    let crates = [
        stateplane_grids_horizontal::FILES,
        stateplane_grids_vertical::FILES,
        stateplane_grids_geoids::FILES,
    ];
    #[cfg(not(feature = "builtin-grids"))]
    let crates: [&[(&str, &[u8])]; 0] = [];
    crates.into_iter().flatten().copied()
}

pub fn compiled_in(name: &str) -> Option<&'static [u8]> {
    files().find(|(file, _)| *file == name).map(|(_, bytes)| bytes)
}

/// Opens the built-in file of this name.
///
/// # Errors
///
/// When the bytes are damaged, or are another file's.
pub fn open(
    name: &str,
    grid: &'static Grid,
    content: Content,
    bytes: Box<dyn ReadAt>,
) -> Result<Raster, SetupError> {
    let read_header = || {
        let length = Header::length(&bytes.read_range(0, PREFIX_BYTES)?)?;
        let header = Header::read(&bytes.read_range(0, length)?)?;
        (header.layout.name == name && header.layout.bands == content.bands()).then_some(header)
    };
    let Some(header) = read_header() else {
        return Err(SetupErrorKind::DamagedGrid
            .error(format!("the built-in copy of the grid {} is damaged, or could not be read", grid.name)));
    };
    let Layout { bounds: [south, north, west, east], density, size, is_trimmed, .. } = header.layout;
    let extent = Extent { grid, area: Area::new(south, north, west, east), size, density };
    let mut raster = Raster::new(extent, content, Box::new(BuiltInTiles { header, bytes }));
    raster.is_trimmed = is_trimmed;
    Ok(raster)
}
