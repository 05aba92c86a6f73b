//! Opening a grid file, and checking that it is the one that was expected.

use std::fmt::Write;
use std::io::{self, Cursor, Read, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::catalog::GridFile;
use super::geotiff::{self, Content, Flaw, Header, require};
use super::height_catalog::HeightModel;
use super::horizontal::Grid;
use super::ngs_binary;
use super::tiles::{Source, Tiles};
use super::vertical::{Nodes, Surface};
use crate::error::advice::Advice;
use crate::error::setup::{SetupError, SetupErrorKind};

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
pub struct GridSource {
    source: Box<dyn Source>,
    name: String,
    is_on_disk: bool,
}

fn sha256(source: &mut dyn Source) -> io::Result<String> {
    source.rewind()?;
    let (mut hash, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
    while let length @ 1.. = source.read(&mut buffer)? {
        hash.update(&buffer[..length]);
    }
    Ok(hash.finalize().iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    }))
}

impl GridSource {
    pub fn from_path(path: &Path) -> Result<Self, SetupError> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|error| {
            SetupError::new(SetupErrorKind::MissingGrid, format!("cannot read {name}: {error}"))
                .with_advice(Advice::fetch(Vec::new()))
        })?;
        Ok(Self { source: Box::new(file), name, is_on_disk: true })
    }

    pub fn from_bytes(bytes: Arc<[u8]>, name: &str) -> Self {
        Self { source: Box::new(Cursor::new(bytes)), name: name.to_owned(), is_on_disk: false }
    }

    pub fn from_slice(bytes: &[u8], name: &str) -> Self {
        // One byte more than the limit is enough to be refused for it.
        Self::from_bytes(bytes[..bytes.len().min(GridFile::MAX_BYTES as usize + 1)].into(), name)
    }

    /// Runs a reader, and makes an error of any flaw that it finds.
    fn read<T>(self, reader: impl FnOnce(Box<dyn Source>) -> Result<T, Flaw>) -> Result<T, SetupError> {
        let Self { source, name, is_on_disk } = self;
        reader(source).map_err(|Flaw(flaw)| {
            if is_on_disk {
                SetupError::new(SetupErrorKind::DamagedGrid, format!("{name} {flaw}"))
                    .with_advice(Advice::ReplaceGrid)
            } else {
                SetupError::new(
                    SetupErrorKind::DamagedGrid,
                    format!("{name} {flaw}; use the whole of NOAA's file"),
                )
            }
        })
    }

    /// The shifts in latitude and longitude of a file that must be one of `expected`.
    pub fn shifts(self, expected: &[&'static GridFile], check: Check) -> Result<Grid, SetupError> {
        self.read(|source| {
            let (header, tiles) = open_geotiff(source, expected, check, Content::HorizontalShifts)?;
            Ok(Grid::new(header.file, header.area, header.size, header.density, Box::new(tiles)))
        })
    }

    /// The heights of a geoid, or the shifts in height of VERTCON or of a step of NADCON 5.
    pub fn heights(self, file: &'static GridFile, check: Check) -> Result<Surface, SetupError> {
        self.read(|source| {
            let (header, nodes): (_, Box<dyn Nodes>) = if file.model == Some(HeightModel::Vertcon3) {
                let mut bytes = Vec::new();
                source.take(GridFile::MAX_BYTES).read_to_end(&mut bytes)?;
                let (header, rows) = ngs_binary::read(&bytes, file)?;
                (header, Box::new(rows))
            } else {
                let content = if file.model.is_some() { Content::Heights } else { Content::HeightShifts };
                let (header, tiles) = open_geotiff(source, &[file], check, content)?;
                (header, Box::new(tiles))
            };
            Ok(Surface::new(file, header.area, header.size, header.density, nodes))
        })
    }
}

fn open_geotiff(
    mut source: Box<dyn Source>,
    expected: &[&'static GridFile],
    check: Check,
    content: Content,
) -> Result<(Header, Tiles), Flaw> {
    let length = source.seek(SeekFrom::End(0))?;
    require(length <= GridFile::MAX_BYTES, || "is over 128 MiB, too large for a datum grid".into())?;
    if check == Check::Published {
        let hash = sha256(&mut *source)?;
        require(expected.iter().any(|file| file.sha256 == hash), || NOT_PUBLISHED.into())?;
    }
    let (header, layout) = geotiff::read_header(&mut *source, expected, content)?;
    let is_whole = layout.places.iter().all(|(offset, bytes)| offset.saturating_add(*bytes) <= length);
    require(is_whole, || "is truncated or damaged".into())?;

    // A file of a published size is that file, or a damaged copy of it. No tile's checksum covers its tags.
    let is_thorough = check != Check::Quick || length <= QUICKLY_CHECKED;
    let has_published_size = GridFile::every().any(|file| file.published_bytes() == length);
    if has_published_size {
        let (found, published) = (header.area, header.file.area);
        let edges = [
            found.south - published.south,
            found.north - published.north,
            found.west - published.west,
            found.east - published.east,
        ];
        let is_same = length == header.file.published_bytes()
            && edges.iter().all(|degrees| degrees.abs() < 1e-6)
            && (!is_thorough || sha256(&mut *source)? == header.file.sha256);
        require(is_same, || NOT_PUBLISHED.into())?;
    }
    let tiles = Tiles::new(layout, source);
    require(has_published_size || !is_thorough || tiles.are_valid(), || {
        format!("is damaged, or holds values that are not {}", content.values())
    })?;
    Ok((header, tiles))
}
