//! An input's name and checksum.

use std::fmt::Write;
use std::io::{self, Read};

use sha2::{Digest, Sha256};

/// A file that was read.
#[derive(Clone, Debug)]
pub struct Checksum {
    pub(super) name: String,
    pub(super) bytes: u64,
    pub(super) sha256: String,
}

impl Checksum {
    /// Reads a file to its end.
    ///
    /// # Errors
    ///
    /// When it cannot be read.
    pub fn of(name: &str, mut file: impl Read) -> io::Result<Self> {
        let mut hasher = Sha256::new();
        let mut buffer = vec![0; 1 << 20];
        let mut bytes = 0;
        loop {
            match file.read(&mut buffer) {
                Ok(0) => break,
                Ok(count) => {
                    hasher.update(&buffer[..count]);
                    bytes += count as u64;
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let mut sha256 = String::new();
        for byte in hasher.finalize() {
            let _ = write!(sha256, "{byte:02x}");
        }
        Ok(Self { name: name.to_owned(), bytes, sha256 })
    }
}
