//! Reading definition files.

mod projection;
mod published;
mod section;
mod site;
mod zone;

use super::zones_2022;
use crate::Spcs;
use crate::definition::entry::Entry;
use crate::definition::source::Source;
use crate::definition::{Definition, DefinitionError, MAX_FILE_BYTES};

impl Definition {
    /// Parses and validates a definition. `file` names it in errors.
    pub fn parse(text: &str, file: &str) -> Result<Self, DefinitionError> {
        if text.len() > MAX_FILE_BYTES {
            return Err(DefinitionError::too_large(file));
        }
        zone::definition(Source { text: text.trim_start_matches('\u{feff}'), file })
    }
}

impl Entry {
    /// Parses the zone's file, or its row.
    pub fn definition(&'static self) -> Result<Definition, DefinitionError> {
        if self.system == Spcs::Of2022 {
            return zones_2022::definition(self);
        }
        let file = format!("zones/{}/{}.toml", self.system, self.name);
        Ok(Definition { entry: Some(self), ..Definition::parse(self.text, &file)? })
    }
}
