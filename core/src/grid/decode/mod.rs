//! Opening a grid, from an official file or from the built-in data.

pub mod built_in;
mod flaw;
mod geotiff_tags;
mod geotiff_tiles;
mod ngs_binary;
pub mod official;
