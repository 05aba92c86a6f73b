//! An interrupt removes the unfinished file. Any old file stays whole with or without this.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, PoisonError};

use tempfile::{Builder, NamedTempFile};

static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);
const INTERRUPTED: i32 = 130;

/// Makes a file that an interrupt removes.
pub fn temporary_file(builder: &Builder<'_, '_>, folder: &Path) -> io::Result<NamedTempFile> {
    static LISTENER: Once = Once::new();
    LISTENER.call_once(listen);
    let mut unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    builder.tempfile_in(folder).inspect(|file| *unfinished = Some(file.path().to_owned()))
}

fn listen() {
    // `ctrlc` takes all three signals or none. `nohup` and a script's `&` ignore one of the other two, which
    // must stay ignored.
    if ctrlc::try_set_handler(stop).is_err() {
        #[cfg(unix)]
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
            std::thread::spawn(move || signals.forever().for_each(|_| stop()));
        }
    }
}

fn stop() {
    let unfinished = UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(path) = &*unfinished {
        let _ = std::fs::remove_file(path);
    }
    std::process::exit(INTERRUPTED);
}
