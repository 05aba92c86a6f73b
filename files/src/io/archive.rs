//! Zip archives, within limits.

use std::fmt::Display;
use std::io::{self, Read, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};

#[cfg(feature = "workbook")]
use crate::io::input::Seekable;

const MAX_ENTRIES: usize = 10_000;

pub fn damaged(why: impl Display) -> Refusal {
    RefusalKind::Damaged
        .because(format!("the archive is cut short, damaged or locked ({why}); get it again, or unzip it"))
}

pub fn open<R: Read + Seek>(file: R) -> Outcome<ZipArchive<R>> {
    let archive = ZipArchive::new(file).map_err(damaged)?;
    if archive.len() > MAX_ENTRIES {
        return RefusalKind::Limit.refuse(format!(
            "the archive has {} files, and the limit is {MAX_ENTRIES}; unzip the one that is wanted",
            archive.len()
        ));
    }
    Ok(archive)
}

/// Each entry's name, and the size that it claims.
pub fn entries<R: Read + Seek>(archive: &ZipArchive<R>) -> Outcome<Vec<(String, u64)>> {
    let entry = |index| {
        archive
            .by_index_data(index)
            .map(|entry| (String::from_utf8_lossy(entry.name_raw()).into_owned(), entry.size()))
    };
    (0..archive.len()).map(entry).collect::<Result<_, _>>().map_err(damaged)
}

/// Copies an entry out, and refuses one that is longer than it claims.
pub fn extract<R: Read + Seek>(archive: &mut ZipArchive<R>, index: usize, to: &mut dyn Write) -> Outcome {
    let entry = archive.by_index(index).map_err(damaged)?;
    let size = entry.size();
    let copied = io::copy(&mut entry.take(size + 1), to).map_err(damaged)?;
    if copied == size { Ok(()) } else { Err(damaged("a file in it is not of the size that it claims")) }
}

/// A copy of an archive with slashes in its names, where some programs for Windows write backslashes.
#[cfg(feature = "workbook")]
pub fn with_slashes<'a>(mut file: Box<dyn Seekable + 'a>) -> Outcome<Box<dyn Seekable + 'a>> {
    let mut repacked = None;
    if let Ok(mut archive) = open(&mut file) {
        let names = entries(&archive)?;
        if names.iter().any(|(name, _)| name.contains('\\')) {
            let mut new = ZipWriter::new(crate::io::output::scratch()?);
            for (index, (name, _)) in names.iter().enumerate() {
                new.raw_copy_file_rename(
                    archive.by_index_raw(index).map_err(damaged)?,
                    name.replace('\\', "/"),
                )
                .map_err(damaged)?;
            }
            repacked = Some(Box::new(new.finish().map_err(damaged)?) as Box<dyn Seekable>);
        }
    }
    let mut file = repacked.unwrap_or(file);
    file.rewind()?;
    Ok(file)
}

/// Starts the next entry of a new archive.
pub fn start<W: Write + Seek>(archive: &mut ZipWriter<W>, name: &str) -> io::Result<()> {
    Ok(archive.start_file(
        name,
        SimpleFileOptions::DEFAULT
            .compression_level(Some(3))
            .compression_method(zip::CompressionMethod::Deflated),
    )?)
}

/// Writes a new archive. It is made aside, since old programs need each entry's size before its content.
pub fn write(
    output: &mut dyn Write,
    fill: impl FnOnce(&mut ZipWriter<&mut dyn crate::io::output::Scratch>) -> Outcome,
) -> Outcome {
    let mut scratch = crate::io::output::scratch()?;
    let mut archive = ZipWriter::new(&mut *scratch as &mut dyn crate::io::output::Scratch);
    fill(&mut archive)?;
    archive.finish().map_err(io::Error::from)?;
    scratch.rewind()?;
    Ok(io::copy(&mut io::BufReader::with_capacity(1 << 17, scratch), output).map(drop)?)
}
