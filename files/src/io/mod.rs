//! Bytes in and out: files, streams, archives and text encodings.

#[cfg(feature = "zip")]
pub mod archive;
pub mod decode;
pub mod input;
pub mod output;
#[cfg(feature = "disk")]
pub mod unfinished;
