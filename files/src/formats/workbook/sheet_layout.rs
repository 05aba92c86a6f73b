//! What stands beside a sheet's cells, and bears on where results can go: merged cells, tables and filters.

use std::io::{BufReader, Read};
use std::ops::RangeInclusive;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::read::damaged;
use super::xml::{self, attribute};
use crate::diagnostics::message::Outcome;
use crate::io::archive;
use crate::io::input::Seekable;

pub type Archive<'a> = ZipArchive<Box<dyn Seekable + 'a>>;

/// A rectangle of cells, counted from 0.
#[derive(Clone)]
pub struct CellRange {
    pub rows: RangeInclusive<u32>,
    pub columns: RangeInclusive<usize>,
}

impl CellRange {
    /// The range in a tag's `ref`, such as `A1:C20`.
    pub fn of(tag: &BytesStart<'_>) -> Option<Self> {
        let text = attribute(tag, "ref")?;
        let (first, last) = text.split_once(':').unwrap_or((&text, &text));
        let row = |cell: &str| {
            cell.trim_start_matches(|c: char| c.is_ascii_uppercase()).parse::<u32>().ok()?.checked_sub(1)
        };
        Some(Self { rows: row(first)?..=row(last)?, columns: xml::column_of(first)?..=xml::column_of(last)? })
    }

    /// Its reference once it reaches to another last column.
    pub fn widened_to(&self, column: usize) -> String {
        format!(
            "{}:{}",
            xml::reference(*self.rows.start(), *self.columns.start()),
            xml::reference(*self.rows.end(), column)
        )
    }
}

/// An Excel table on the sheet.
pub struct ExcelTable {
    pub part: String,
    pub range: CellRange,
}

pub struct SheetLayout {
    /// The name of the sheet's XML in the archive.
    pub part: String,
    pub merged: Vec<CellRange>,
    pub filter: Option<CellRange>,
    pub tables: Vec<ExcelTable>,
    /// Whether a formula on another sheet refers to this one.
    pub has_dependants: bool,
}

/// Gives each opening tag of a part. A part that is missing has none.
fn each_tag(archive: &mut Archive<'_>, part: &str, mut each: impl FnMut(&str, &BytesStart<'_>)) -> Outcome {
    let Ok(content) = archive.by_name(part) else { return Ok(()) };
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => each(tag.local_name().into_inner(), &tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// An attribute of the first tag in a part that has another attribute with this value.
fn look_up(archive: &mut Archive<'_>, part: &str, [key, value]: [&str; 2], wanted: &str) -> Outcome<String> {
    let mut found = None;
    each_tag(archive, part, |_, tag| {
        found = found
            .take()
            .or_else(|| attribute(tag, wanted).filter(|_| attribute(tag, key).as_deref() == Some(value)));
    })?;
    Ok(found.unwrap_or_default())
}

/// The name in the archive of a link's target, which is absolute or else relative to a folder under `xl`.
fn linked_part(target: &str) -> String {
    target.strip_prefix('/').map_or_else(|| format!("xl/{}", target.trim_start_matches("../")), str::to_owned)
}

/// Whether a part holds some text anywhere. It is read in blocks, since a sheet may be very large.
fn mentions(mut content: impl Read, texts: &[String]) -> bool {
    let mut block = Vec::new();
    while content.by_ref().take(1 << 16).read_to_end(&mut block).is_ok_and(|length| length > 0) {
        if texts.iter().any(|text| memchr::memmem::find(&block, text.as_bytes()).is_some()) {
            return true;
        }
        block.drain(..block.len().saturating_sub(256));
    }
    false
}

impl SheetLayout {
    pub fn read(archive: &mut Archive<'_>, name: &str) -> Outcome<Self> {
        let id = look_up(archive, "xl/workbook.xml", ["name", name], "id")?;
        let path = linked_part(&look_up(archive, "xl/_rels/workbook.xml.rels", ["Id", &id], "Target")?);
        let parts: Vec<String> = archive::entries(archive)?.into_iter().map(|(part, _)| part).collect();
        let part = parts
            .iter()
            .find(|part| part.eq_ignore_ascii_case(&path))
            .ok_or_else(|| damaged("the sheet is not where it says"))?;
        let mut layout = Self {
            part: part.clone(),
            merged: Vec::new(),
            filter: None,
            tables: Vec::new(),
            has_dependants: false,
        };
        each_tag(archive, part, |name, tag| match name {
            "mergeCell" => layout.merged.extend(CellRange::of(tag)),
            "autoFilter" => layout.filter = layout.filter.take().or(CellRange::of(tag)),
            _ => {}
        })?;

        let (folder, file) = part.rsplit_once('/').unwrap_or_default();
        let mut table_parts = Vec::new();
        each_tag(archive, &format!("{folder}/_rels/{file}.rels"), |_, tag| {
            let is_table = attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/table"));
            table_parts
                .extend(attribute(tag, "Target").filter(|_| is_table).map(|target| linked_part(&target)));
        })?;
        for part in table_parts {
            each_tag(archive, &part, |name, tag| {
                let range = if name == "table" { CellRange::of(tag) } else { None };
                layout.tables.extend(range.map(|range| ExcelTable { part: part.clone(), range }));
            })?;
        }

        let name = crate::text::style::escaped(name).replace('\'', "''");
        let references = ["!", "'!", "&apos;!"].map(|end| format!("{name}{end}"));
        let mut other_sheets =
            parts.iter().filter(|other| other.starts_with("xl/worksheets/") && *other != part);
        layout.has_dependants = other_sheets
            .any(|other| archive.by_name(other).is_ok_and(|content| mentions(content, &references)));
        Ok(layout)
    }
}
