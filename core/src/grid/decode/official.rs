//! Opening an official grid file, and checking that it is the one that was expected.

use std::fmt::Write;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};
use stateplane_defs::plan::catalog::{Grid, HeightModel};

use super::flaw::{Flaw, require};
use super::geotiff_tags::{self, Bands};
use super::geotiff_tiles::GeoTiffTiles;
use super::ngs_binary;
use crate::error::advice::Advice;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::grid::bytes::ReadAt;
use crate::grid::file::GridFile;
use crate::grid::raster::{Content, Raster};

/// A file up to this size is checked whole before it is used, which takes a few milliseconds.
const QUICKLY_CHECKED: u64 = 4 << 20;
const NOT_PUBLISHED: &str = "is damaged, or is another file: it does not have the published SHA-256";

/// How much of a file is checked at once.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// All of a small one. A large one's tiles are checked as they are read.
    Quick,
    Whole,
    /// It must also be the published file, byte for byte.
    Published,
}

/// A grid file's bytes, and what errors call it.
pub struct OfficialFile {
    bytes: Box<dyn ReadAt>,
    length: u64,
    name: String,
    is_on_disk: bool,
}

/// Reads a file in order, from a position of its own.
struct Cursor<'a> {
    file: &'a OfficialFile,
    position: u64,
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.bytes.read_at(self.position, buffer)?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Cursor<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.file.length.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl OfficialFile {
    pub fn from_path(path: &Path) -> Result<Self, SetupError> {
        let name = path.display().to_string();
        let unreadable = |error: io::Error| {
            SetupErrorKind::MissingGrid
                .error(format!("cannot read {name}: {error}"))
                .with_advice(Advice::fetch(Vec::new()))
        };
        let file = std::fs::File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        Ok(Self { bytes: Box::new(file), length, name, is_on_disk: true })
    }

    pub fn from_bytes(bytes: Arc<[u8]>, name: &str) -> Self {
        Self { length: bytes.len() as u64, bytes: Box::new(bytes), name: name.to_owned(), is_on_disk: false }
    }

    pub fn from_slice(bytes: &[u8], name: &str) -> Self {
        // One byte more than the limit is enough to be refused for it.
        Self::from_bytes(bytes[..bytes.len().min(GridFile::MAX_BYTES as usize + 1)].into(), name)
    }

    /// Opens a file that must be one of `expected`, which are all of one model.
    pub fn open(
        self,
        expected: &[&'static Grid],
        content: Content,
        check: Check,
    ) -> Result<Raster, SetupError> {
        let name = self.name.clone();
        let is_on_disk = self.is_on_disk;
        self.read(expected, content, check).map_err(|Flaw(flaw)| {
            if is_on_disk {
                SetupErrorKind::DamagedGrid.error(format!("{name} {flaw}")).with_advice(Advice::ReplaceGrid)
            } else {
                SetupErrorKind::DamagedGrid.error(format!("{name} {flaw}; use the whole of NOAA's file"))
            }
        })
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor { file: self, position: 0 }
    }

    fn sha256(&self) -> io::Result<String> {
        let mut cursor = self.cursor();
        let mut hash = Sha256::new();
        let mut buffer = vec![0; 1 << 16];
        while let length @ 1.. = cursor.read(&mut buffer)? {
            hash.update(&buffer[..length]);
        }
        Ok(hash.finalize().iter().fold(String::new(), |mut text, byte| {
            let _ = write!(text, "{byte:02x}");
            text
        }))
    }

    fn read(self, expected: &[&'static Grid], content: Content, check: Check) -> Result<Raster, Flaw> {
        require(self.length <= GridFile::MAX_BYTES, || "is over 128 MiB, too large for a datum grid".into())?;
        if check == Check::Published {
            let hash = self.sha256()?;
            require(expected.iter().any(|grid| grid.sha256 == hash), || NOT_PUBLISHED.into())?;
        }
        let bands = match (content, expected[0].model) {
            (_, Some(HeightModel::Vertcon3)) => {
                let mut bytes = Vec::new();
                self.cursor().take(self.length).read_to_end(&mut bytes)?;
                let (extent, rows) = ngs_binary::read(&bytes, expected[0])?;
                return Ok(Raster::new(extent, content, Box::new(rows)));
            }
            (Content::HorizontalShifts, _) => Bands::HorizontalShifts,
            (Content::Heights, None) => Bands::HeightShifts,
            (Content::Heights, Some(_)) => Bands::Heights,
        };
        let (extent, layout) = geotiff_tags::read_header(&mut self.cursor(), expected, bands)?;
        let is_whole =
            layout.places.iter().all(|(offset, bytes)| offset.saturating_add(*bytes) <= self.length);
        require(is_whole, || "is truncated or damaged".into())?;

        // A file of a published size is that file, or a damaged copy of it. No tile's checksum covers its tags.
        let is_thorough = check != Check::Quick || self.length <= QUICKLY_CHECKED;
        let has_published_size = Grid::all().any(|grid| grid.bytes == self.length);
        if has_published_size {
            let published = extent.grid;
            let edges = [
                extent.area.south - published.area.south,
                extent.area.north - published.area.north,
                extent.area.west - published.area.west,
                extent.area.east - published.area.east,
            ];
            let is_same = self.length == published.bytes
                && edges.iter().all(|degrees| degrees.abs() < 1e-6)
                && (!is_thorough || self.sha256()? == published.sha256);
            require(is_same, || NOT_PUBLISHED.into())?;
        }
        let tiles = GeoTiffTiles { layout, bytes: self.bytes };
        require(has_published_size || !is_thorough || tiles.are_valid(), || {
            format!("is damaged, or holds values that are not {}", bands.values())
        })?;
        Ok(Raster::new(extent, content, Box::new(tiles)))
    }
}
