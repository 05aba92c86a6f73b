//! Bytes in and out: files, streams, archives and text encodings.

#[cfg(any(feature = "shapefile", feature = "workbook"))]
pub mod archive;
pub mod decode;
pub mod input;
pub mod output;
