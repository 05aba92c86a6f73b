//! Where bytes come from.

use std::io::{self, Read, Seek};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};

pub trait Seekable: Read + Seek {}
impl<T: Read + Seek> Seekable for T {}

pub enum Bytes<'a> {
    Stream(Box<dyn Read + 'a>),
    File(Box<dyn Seekable + 'a>),
}

/// A file to read, and any that go with it.
pub struct Input<'a> {
    pub(crate) bytes: Bytes<'a>,
    parts: Vec<(String, Box<dyn Seekable + 'a>)>,
}

pub fn unreadable(error: &io::Error) -> Refusal {
    Refusal::io("read the input", error)
}

impl<'a> Bytes<'a> {
    /// The whole as a file, of which `start` has been read. A stream is copied, up to the limit.
    pub fn into_file(self, start: &[u8]) -> Outcome<Box<dyn Seekable + 'a>> {
        const MAX_STREAM: u64 = 4 << 30;
        let mut file: Box<dyn Seekable + 'a> = match self {
            Self::File(file) => file,
            Self::Stream(stream) => {
                let mut copy = crate::io::output::scratch()?;
                if io::copy(&mut start.chain(stream).take(MAX_STREAM + 1), &mut copy)
                    .map_err(|error| unreadable(&error))?
                    > MAX_STREAM
                {
                    return RefusalKind::Limit
                        .refuse("the input is over 4 GiB, the limit for one that is not text; split it");
                }
                Box::new(copy)
            }
        };
        file.rewind().map_err(|error| unreadable(&error))?;
        Ok(file)
    }
}

impl Bytes<'_> {
    /// Adds up to `count` bytes to a vector, and says how many.
    pub fn append(&mut self, count: usize, to: &mut Vec<u8>) -> Outcome<usize> {
        to.try_reserve(count).map_err(|_| no_memory())?;
        // The readers themselves can fill memory that has not been zeroed.
        match self {
            Self::Stream(stream) => stream.take(count as u64).read_to_end(to),
            Self::File(file) => file.take(count as u64).read_to_end(to),
        }
        .map_err(|error| unreadable(&error))
    }
}

pub fn no_memory() -> Refusal {
    RefusalKind::Limit.because("one record needs more memory than there is; split it into smaller ones")
}

/// Refuses a very large record now, if the memory for its points and its output cannot be had.
pub fn check_memory(bytes: usize, points: usize) -> Outcome {
    Vec::<u8>::new()
        .try_reserve_exact(bytes.saturating_mul(4).saturating_add(points.saturating_mul(160)))
        .map_err(|_| no_memory())
}

/// Whether SQLite's `-wal` or `-journal` file has edits in it. One that is done with is empty, or starts with zeros.
pub fn has_pending_edits(mut log: impl Read) -> bool {
    let mut first = [0];
    log.read_exact(&mut first).is_ok() && first != [0]
}

pub fn length(file: &mut dyn Seekable) -> Outcome<u64> {
    let mut measure = || {
        let at = file.stream_position()?;
        let end = file.seek(io::SeekFrom::End(0))?;
        file.seek(io::SeekFrom::Start(at)).map(|_| end)
    };
    measure().map_err(|error| unreadable(&error))
}

impl<'a> Input<'a> {
    /// Bytes that can be read only once, such as a pipe's.
    pub fn stream(reader: impl Read + 'a) -> Self {
        Self { bytes: Bytes::Stream(Box::new(reader)), parts: Vec::new() }
    }

    /// A file, or its bytes in a `Cursor`, at its start.
    pub fn file(reader: impl Read + Seek + 'a) -> Self {
        Self { bytes: Bytes::File(Box::new(reader)), parts: Vec::new() }
    }

    /// Adds a file that goes with it, by its ending: `dbf`, `shx`, `prj` or `cpg`.
    #[must_use]
    pub fn with_part(mut self, ending: &str, reader: impl Read + Seek + 'a) -> Self {
        self.parts.push((ending.to_ascii_lowercase(), Box::new(reader)));
        self
    }

    pub(crate) fn part(&mut self, ending: &str) -> Option<Box<dyn Seekable + 'a>> {
        let at = self.parts.iter().position(|(extension, _)| extension == ending)?;
        Some(self.parts.swap_remove(at).1)
    }

    /// The content of a short part. One byte past a mebibyte is enough for it to be refused.
    pub(crate) fn short_part(&mut self, ending: &str) -> Outcome<Option<Vec<u8>>> {
        let Some(part) = self.part(ending) else { return Ok(None) };
        let mut content = Vec::new();
        Bytes::File(part).append((1 << 20) + 1, &mut content)?;
        Ok(Some(content).filter(|content| !content.trim_ascii().is_empty()))
    }
}
