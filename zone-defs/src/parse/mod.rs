//! Reading definition files.

mod projection;
mod published;
mod section;
mod source;
mod zone;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::catalog::Entry;
use crate::definition::{Definition, DefinitionError};

/// The largest definition file that is read, in bytes.
const MAX_FILE_BYTES: usize = 1 << 20;

impl Definition {
    /// Parses and validates a definition. `file` names it in errors.
    pub fn parse(text: &str, file: &str) -> Result<Self, DefinitionError> {
        if text.len() > MAX_FILE_BYTES {
            return Err(DefinitionError::too_large(file));
        }
        zone::definition(source::Source { text: text.trim_start_matches('\u{feff}'), file })
    }

    /// Reads a user's file, which errors call `file`.
    pub fn read(path: &Path, file: &str) -> Result<Self, DefinitionError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|handle| handle.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| DefinitionError::new(format!("cannot read {file}: {error}; check the path")))?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(DefinitionError::too_large(file));
        }
        let text = std::str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')).ok_or_else(|| {
            DefinitionError::new(format!("{file} is not UTF-8 text, as TOML must be; save it as UTF-8"))
        })?;
        Self::parse(text, file)
    }
}

impl Entry {
    /// Parses the zone's file.
    pub fn definition(&'static self) -> Result<Definition, DefinitionError> {
        let file = format!("zones/{}/{}.toml", self.system, self.name);
        Ok(Definition { entry: Some(self), ..Definition::parse(self.text, &file)? })
    }
}
