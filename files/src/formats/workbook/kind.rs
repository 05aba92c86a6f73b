//! The kinds of workbook.

use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::io::archive;
use crate::io::input::{Seekable, unreadable};

/// How a compound file of Microsoft Office starts.
const OFFICE: [u8; 4] = *b"\xd0\xcf\x11\xe0";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Xlsx,
    Xls,
    Ods,
}

pub fn is_workbook(start: &[u8], entries: &[String]) -> bool {
    let has = |name| entries.iter().any(|entry| entry.replace('\\', "/") == name);
    start.starts_with(&OFFICE)
        || has("xl/workbook.xml")
        || has("xl/workbook.bin")
        || has("content.xml") && has("mimetype")
}

impl Kind {
    /// The kind of a file that is known to be a workbook. It leaves the file at its start.
    pub fn of(file: &mut dyn Seekable) -> Outcome<Self> {
        let mut start = [0; 4];
        file.read_exact(&mut start).and_then(|()| file.rewind()).map_err(|error| unreadable(&error))?;
        if start == OFFICE {
            return Ok(Self::Xls);
        }
        let archive = archive::open(&mut *file)?;
        let has = |name| archive.index_for_name(name).is_some();
        if has("xl/workbook.bin") {
            return RefusalKind::Format
                .refuse("the input is a binary Excel workbook (.xlsb), which is not read; save it as .xlsx");
        }
        let kind = if has("xl/workbook.xml") { Self::Xlsx } else { Self::Ods };
        drop(archive);
        file.rewind().map_err(|error| unreadable(&error))?;
        Ok(kind)
    }
}
