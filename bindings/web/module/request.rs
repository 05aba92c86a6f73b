//! A request, as the library's systems and options.

use std::cell::RefCell;
use std::io::Read;
use std::sync::Arc;

use serde::Deserialize;
use serde::de::value::{Error, StrDeserializer};
use serde_json::Value;
use stateplane::runtime::{GridBytes, GridFile, System};
use stateplane_files::Options;

use crate::diagnostic::{Diagnostic, Outcome};
use crate::host::{Host, HostFile, ServedGrid};

thread_local! {
    static GRIDS: RefCell<GridBytes> = RefCell::default();
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    /// What was typed; or for a conversion the output's name; or for a download its origin.
    pub text: String,
    pub from: String,
    pub to: String,
    pub settings: Vec<(String, String)>,
    /// The name and size of each, the main one first.
    pub files: Vec<(String, u64)>,
    /// For a search, the system that is being replaced.
    pub current: String,
    /// For a search, the point that has been typed.
    #[cfg(feature = "full")]
    pub point: String,
    /// The seconds since 1970, for a record.
    #[cfg(feature = "full")]
    pub time: u64,
    /// In metres above the ellipsoid, for a zone's distortion.
    #[cfg(feature = "full")]
    pub height: f64,
    #[cfg(feature = "full")]
    pub position: Option<[f64; 2]>,
    /// A state or a county.
    #[cfg(feature = "full")]
    pub place: String,
}

/// A name, or a user's own zone as `systems::spelled` writes it.
pub fn system(text: &str) -> Outcome<System> {
    System::deserialize(StrDeserializer::<Error>::new(text))
        .map_err(|error| Diagnostic::failure(&error.to_string()))
}

/// The grids that have been added, and the built-in ones in the page's folder.
pub fn grids() -> GridBytes {
    let mut grids = GRIDS.with_borrow(Clone::clone);
    grids.read_built_in_with(Arc::new(|name| Box::new(ServedGrid(name.to_owned()))));
    grids
}

impl Request {
    pub fn options(&self) -> Outcome<Options> {
        let mut options = Options::new(None, system(&self.to)?);
        if Options::is_only_suffixes(&self.from) {
            options.set("from", &self.from)?;
        } else if !self.from.is_empty() {
            options.from = Some(system(&self.from)?);
        }
        self.settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
        options.threads = Some(1);
        options.commas_in_csv = true;
        options.transform.grid_bytes = grids();
        Ok(options)
    }

    /// The first file's name, and enough of its content for the library to refuse it if it is too long.
    pub fn whole_file(&self, host: &Host, limit: u64) -> Outcome<(&str, Vec<u8>)> {
        let (name, size) =
            self.files.first().ok_or_else(|| Diagnostic::failure("there is no file; choose one"))?;
        let mut bytes = vec![0; (limit + 1).min(*size) as usize];
        let read = HostFile::new(host, 0, *size).read_exact(&mut bytes);
        read.map_err(|error| Diagnostic::failure(&format!("cannot read {name}: {error}")))?;
        Ok((name, bytes))
    }
}

/// Checks a grid, and keeps it for later questions.
pub fn add_grid(request: &Request, host: &Host) -> Outcome<Value> {
    let (name, bytes) = request.whole_file(host, 128 << 20)?;
    let file = GridFile::find(name).ok_or_else(|| {
        Diagnostic::failure(&format!(
            "{name} is not the name of a datum shift or a geoid; keep the name that PROJ or NGS gives it"
        ))
    })?;
    match request.text.as_str() {
        "" => file.check_bytes(&bytes, name)?,
        origin => file.check_download(&bytes, origin)?,
    }
    GRIDS.with_borrow_mut(|grids| grids.insert(file, bytes));
    Ok(file.coverage().into())
}
