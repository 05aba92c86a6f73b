//! Where results go. A file is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::interrupt;
use crate::status::{Failure, Outcome, Status};

pub enum Sink {
    Stream(Box<dyn Write>),
    /// Standard output, held back until the work is known to have succeeded.
    Spool(File),
    Replacement(NamedTempFile, PathBuf),
}

fn failure(error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => format!("cannot write the output: {error}").into(),
    }
}

/// Prints a command's whole result.
pub fn print(text: &str) -> Outcome<Status> {
    Sink::standard().write_whole(text.as_bytes()).map(|()| Status::Complete)
}

impl Sink {
    pub fn standard() -> Self {
        Self::Stream(Box::new(io::stdout().lock()))
    }

    pub fn spool() -> Outcome<Self> {
        tempfile::tempfile().map(Self::Spool).map_err(|error| failure(&error))
    }

    pub fn file(path: &Path) -> Outcome<Self> {
        Self::open(path).map_err(|error| {
            format!("cannot write {}: {error}; check the folder and its permissions", path.display()).into()
        })
    }

    fn open(path: &Path) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        match &old {
            // A device or a pipe cannot be renamed over, and a folder gives its own error.
            Some(old) if !old.is_file() => return Ok(Self::Stream(Box::new(File::create(path)?))),
            Some(old) if old.permissions().readonly() => return Err(io::ErrorKind::PermissionDenied.into()),
            _ => {}
        }
        // Write through a link, not over it.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let temporary =
            interrupt::temporary_file(builder.prefix(".stateplane-"), path.parent().unwrap_or(&path))?;
        if let Some(old) = old {
            temporary.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self::Replacement(temporary, path))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Outcome {
        let written = match self {
            Self::Stream(stream) => stream.write_all(bytes),
            Self::Spool(file) => file.write_all(bytes),
            Self::Replacement(temporary, _) => temporary.write_all(bytes),
        };
        written.map_err(|error| failure(&error))
    }

    pub fn write_whole(mut self, bytes: &[u8]) -> Outcome {
        self.write(bytes)?;
        self.finish()
    }

    /// Makes the output final. A sink that is dropped instead leaves any old file as it was.
    pub fn finish(self) -> Outcome {
        let finished = match self {
            Self::Stream(mut stream) => stream.flush(),
            Self::Spool(mut file) => file
                .rewind()
                .and_then(|()| io::copy(&mut file, &mut io::stdout()))
                .and_then(|_| io::stdout().flush()),
            Self::Replacement(temporary, path) => {
                // A power cut just after the rename must not leave an empty file in place of the old one.
                let synced = if path.exists() { temporary.as_file().sync_data() } else { Ok(()) };
                synced.and_then(|()| Ok(temporary.persist(path).map(drop)?))
            }
        };
        finished.map_err(|error| failure(&error))
    }
}

/// A progress bar on standard error, which draws nothing unless that is a terminal.
pub fn progress_bar(bytes: Option<u64>) -> indicatif::ProgressBar {
    let template =
        if bytes.is_some() { "{wide_bar} {bytes}/{total_bytes} {eta}" } else { "{spinner} {bytes}" };
    let style = indicatif::ProgressStyle::with_template(template);
    indicatif::ProgressBar::with_draw_target(bytes, indicatif::ProgressDrawTarget::stderr())
        .with_style(style.unwrap_or_else(|_| indicatif::ProgressStyle::default_bar()))
        .with_finish(indicatif::ProgressFinish::AndClear)
}
