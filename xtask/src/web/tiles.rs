//! The built-in grids, cut into files that any host can serve: no request needs a range of bytes.

use std::fs;
use std::path::Path;

use stateplane_grid_format::Header;

use crate::project::Result;

/// Writes each grid's header and tiles as `NAME/OFFSET.bin`.
pub fn write(folder: &Path) -> Result {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    for (name, bytes) in stateplane::__private::built_in_files() {
        let damaged = || format!("{name} is damaged; run `cargo xtask grids`");
        let length = Header::length(bytes).ok_or_else(damaged)?;
        let header = Header::read(&bytes[..length]).ok_or_else(damaged)?;
        let tiles = (0..header.layout.tile_count()).map(|index| header.tile_bytes(index));
        fs::create_dir_all(folder.join(name))?;
        for part in std::iter::once(0..length).chain(tiles).filter(|part| !part.is_empty()) {
            fs::write(folder.join(name).join(format!("{}.bin", part.start)), &bytes[part])?;
        }
    }
    Ok(())
}
