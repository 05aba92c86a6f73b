//! Temporary files that have names, and so must be removed if the program is interrupted.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use tempfile::{Builder, NamedTempFile};

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While the result is held, no file is started or removed.
pub fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn create(builder: &mut Builder<'_, '_>, folder: &Path) -> io::Result<NamedTempFile> {
    let mut paths = lock();
    let file = builder.prefix(".stateplane-").tempfile_in(folder)?;
    paths.retain(|path| path.exists());
    paths.push(file.path().to_owned());
    Ok(file)
}

/// Removes every unfinished file, for a program that is about to end. While the result is held, no file is
/// started or put in place.
pub fn abandon() -> impl Sized {
    let paths = lock();
    paths.iter().for_each(|path| drop(fs::remove_file(path)));
    paths
}
