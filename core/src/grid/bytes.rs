//! Reading a grid's bytes by their position. There is no shared file offset, so threads and forked processes
//! cannot disturb one another.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::{fmt, io};

use super::file::GridFile;

/// Bytes that can be read at any position.
pub trait ReadAt: Send + Sync + RefUnwindSafe + UnwindSafe {
    /// Reads into the start of a buffer, and says how many bytes came. At the end there are none.
    ///
    /// # Errors
    ///
    /// When the bytes cannot be had.
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize>;

    /// Exactly these many bytes, or nothing.
    fn read_range(&self, offset: u64, length: usize) -> Option<Vec<u8>> {
        let mut bytes = vec![0; length];
        let mut done = 0;
        while done < length {
            match self.read_at(offset + done as u64, &mut bytes[done..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => return None,
                Ok(count) => done += count,
            }
        }
        Some(bytes)
    }
}

impl ReadAt for &[u8] {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = usize::try_from(offset).ok().and_then(|offset| self.get(offset..));
        io::Read::read(&mut rest.unwrap_or_default(), buffer)
    }
}

impl ReadAt for Arc<[u8]> {
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        (&self[..]).read_at(offset, buffer)
    }
}

impl ReadAt for File {
    #[cfg(unix)]
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        std::os::unix::fs::FileExt::read_at(self, buffer, offset)
    }

    #[cfg(windows)]
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        std::os::windows::fs::FileExt::seek_read(self, buffer, offset)
    }

    #[cfg(not(any(unix, windows)))]
    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        static OFFSET: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _only_reader = OFFSET.lock();
        io::Seek::seek(&mut &*self, io::SeekFrom::Start(offset))?;
        io::Read::read(&mut &*self, buffer)
    }
}

/// Opens a built-in grid by the name of its file, where the program does not hold the bytes itself.
pub type OpenBuiltIn = dyn Fn(&str) -> Box<dyn ReadAt> + Send + Sync + RefUnwindSafe + UnwindSafe;

/// Grid files held in memory, for where there is no folder to read. Clones share the bytes.
#[derive(Clone, Default)]
pub struct GridBytes {
    pub(super) files: BTreeMap<&'static str, Arc<[u8]>>,
    pub(super) open_built_in: Option<Arc<OpenBuiltIn>>,
    /// The grids whose built-in copy is taken before any in a folder.
    pub(super) built_in: BTreeSet<&'static str>,
}

impl GridBytes {
    /// The built-in file of this name. It is empty if there is none.
    #[cfg(feature = "nadcon")]
    pub(crate) fn built_in_file(&self, name: &str) -> Box<dyn ReadAt> {
        match &self.open_built_in {
            Some(open) => open(name),
            None => Box::new(super::decode::built_in::compiled_in(name).unwrap_or_default()),
        }
    }

    /// Adds a grid. It is checked when a transform needs it.
    pub fn insert(&mut self, file: &GridFile, bytes: impl Into<Arc<[u8]>>) {
        self.files.insert(file.name(), bytes.into());
    }

    /// Reads the built-in grids through `open`, as the page does from its own folder.
    #[doc(hidden)]
    pub fn read_built_in_with(&mut self, open: Arc<OpenBuiltIn>) {
        self.open_built_in = Some(open);
    }

    /// Takes a grid's built-in copy before any in a folder, as a copy of a transform that used it must.
    #[doc(hidden)]
    pub fn insert_built_in(&mut self, file: &GridFile) {
        self.built_in.insert(file.name());
    }
}

impl fmt::Debug for GridBytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.files.keys()).finish()
    }
}
