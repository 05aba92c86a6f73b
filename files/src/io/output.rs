//! Where bytes go.

use std::io::{self, Read, Seek, Write};

/// Where a conversion is written.
pub trait Output: Write {
    /// The file's name, whose ending says what to write. A stream has none.
    fn name(&self) -> Option<&str> {
        None
    }

    /// Whether what is written is thrown away after a refusal. If not, and one may come late, the output is
    /// held back until the end.
    fn is_provisional(&self) -> bool {
        false
    }

    /// This file, if it started empty and can go back to its start. A format whose header is known only at the
    /// end then needs no temporary copy.
    fn as_seekable(&mut self) -> Option<&mut dyn Seek> {
        None
    }

    /// From now on writes the file beside the first that has this ending, such as `dbf`.
    ///
    /// # Errors
    ///
    /// When it cannot be made, or there can be only one file.
    fn next_part(&mut self, _ending: &str) -> io::Result<()> {
        Err(io::Error::new(
            io::ErrorKind::Unsupported,
            "a shapefile is several files; name one, or write a zip",
        ))
    }
}

impl Output for Vec<u8> {}

/// A file has no name here, so [`Options::format`](crate::Options::format) says what to write.
impl Output for std::fs::File {}

impl<W: Write> Output for io::BufWriter<W> {}

pub trait Scratch: Read + Write + Seek {}
impl<T: Read + Write + Seek> Scratch for T {}

/// Room for what must wait, which leaves nothing behind.
#[cfg_attr(not(feature = "disk"), allow(clippy::unnecessary_wraps, reason = "a file may fail"))]
pub fn scratch() -> io::Result<Box<dyn Scratch>> {
    #[cfg(feature = "disk")]
    return Ok(Box::new(tempfile::tempfile()?));
    #[cfg(not(feature = "disk"))]
    Ok(Box::new(io::Cursor::new(Vec::new())))
}

/// Bytes that wait until what goes before them is known.
pub struct Buffered(io::BufWriter<Box<dyn Scratch>>);

impl Buffered {
    pub fn new() -> io::Result<Self> {
        Ok(Self(io::BufWriter::with_capacity(1 << 16, scratch()?)))
    }

    /// All that has been written.
    pub fn read_back(&mut self) -> io::Result<impl Read> {
        self.0.rewind()?;
        Ok(io::BufReader::with_capacity(1 << 17, self.0.get_mut()))
    }

    pub fn copy_to(&mut self, output: &mut dyn Write) -> io::Result<()> {
        io::copy(&mut self.read_back()?, output).map(drop)
    }
}

impl Write for Buffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Output for Buffered {}
