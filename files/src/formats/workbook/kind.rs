//! The kinds of workbook.

use std::io::{Read, Seek};

use zip::ZipArchive;

use crate::diagnostics::message::{Outcome, RefusalKind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Xlsx,
    Xls,
    Ods,
}

impl Kind {
    /// The kind of workbook that an archive is, if it is one.
    pub fn of<R: Read + Seek>(archive: &ZipArchive<R>) -> Outcome<Option<Self>> {
        let has = |name| archive.index_for_name(name).is_some();
        if has("xl/workbook.bin") {
            return RefusalKind::Format
                .refuse("the input is a binary Excel workbook (.xlsb), which is not read; save it as .xlsx");
        }
        Ok([(has("xl/workbook.xml"), Self::Xlsx), (has("content.xml") && has("mimetype"), Self::Ods)]
            .iter()
            .find(|(is, _)| *is)
            .map(|(_, kind)| *kind))
    }
}
