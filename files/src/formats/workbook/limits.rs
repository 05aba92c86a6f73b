//! Refusing a workbook that is past a limit, before any memory is spent on it.

use std::io::{self, BufReader};

use quick_xml::events::Event;

use super::kind::Kind;
use super::read::damaged;
use super::xml::attribute;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::io::archive;
use crate::io::input::{Seekable, length};

/// Sheets are streamed, and the rest of a workbook is held in memory.
const MAX_SHEETS: u64 = 2 << 30;
const MAX_HELD: u64 = 256 << 20;
/// An `.ods` is held as a rectangle, in which one cell of its text may stand for millions.
const MAX_ODS_CELLS: u64 = 10_000_000;

fn refuse(what: &str) -> Outcome {
    RefusalKind::Limit
        .refuse(format!("the workbook {what}, the limit; save the one sheet as CSV, which has none"))
}

fn check_memory(bytes: u64) -> Outcome {
    let probe = Vec::<u8>::new().try_reserve_exact(usize::try_from(bytes).unwrap_or(usize::MAX));
    probe.map_err(|_| {
        RefusalKind::Limit.because(
            "the workbook needs more memory than there is; save the one sheet as CSV, which needs little",
        )
    })
}

/// The cells of the rectangles that hold each sheet's values, and the bytes of their text.
fn ods_size(content: impl io::Read) -> Outcome<[u64; 2]> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    let [mut total, mut row, mut rows, mut column, mut height, mut width, mut copies, mut text] = [0_u64; 8];
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => {
                let repeats = |name| {
                    attribute(&tag, name).and_then(|count| count.parse::<u32>().ok()).map_or(1, u64::from)
                };
                match tag.local_name().into_inner() {
                    "table" => {
                        (total, row, height, width) =
                            (total.saturating_add(height.saturating_mul(width)), 0, 0, 0);
                    }
                    "table-row" => {
                        (row, rows, column) =
                            (row + repeats("number-rows-repeated"), repeats("number-rows-repeated"), 0);
                    }
                    "table-cell" | "covered-table-cell" => {
                        column += repeats("number-columns-repeated");
                        copies = rows.saturating_mul(repeats("number-columns-repeated"));
                        if attribute(&tag, "value-type").or(attribute(&tag, "formula")).is_some() {
                            (height, width) = (row, width.max(column));
                        }
                    }
                    _ => {}
                }
            }
            Event::Text(content) => {
                text = text.saturating_add(copies.saturating_mul(content.trim().len() as u64));
            }
            Event::Eof => return Ok([total.saturating_add(height.saturating_mul(width)), text]),
            _ => {}
        }
    }
}

/// Leaves the file at its start.
pub fn check(file: &mut dyn Seekable, kind: Kind) -> Outcome {
    if kind == Kind::Xls {
        let size = length(file)?;
        return if size > MAX_HELD { refuse("is over 256 MiB") } else { check_memory(12 * size) };
    }
    let mut archive = archive::open(&mut *file)?;
    let entries = archive::entries(&archive)?;
    let is_sheet = |name: &str| name.starts_with("xl/worksheets/") || name == "content.xml";
    let is_read = |name: &str| matches!(name.rsplit('.').next(), Some("xml" | "rels"));
    let size = |wanted: bool| {
        entries
            .iter()
            .filter(|(name, _)| is_read(name) && is_sheet(name) == wanted)
            .fold(0_u64, |sum, (_, size)| sum.saturating_add(*size))
    };
    if size(true) > MAX_SHEETS || size(false) > MAX_HELD {
        return refuse("unpacks to over 2 GiB of sheets or 256 MiB of strings and styles");
    }
    check_memory(size(true) + 4 * size(false))?;
    // Those sizes are only claims until each part has been unpacked.
    for index in (0..entries.len()).filter(|index| is_read(&entries[*index].0)) {
        archive::extract(&mut archive, index, &mut io::sink())?;
    }
    if kind == Kind::Ods {
        let [cells, text] = ods_size(archive.by_name("content.xml").map_err(archive::damaged)?)?;
        if cells > MAX_ODS_CELLS || text > MAX_HELD {
            return refuse("has over 10 million cells or 256 MiB of text");
        }
        check_memory(160 * cells + 2 * text)?;
    }
    drop(archive);
    Ok(file.rewind()?)
}
