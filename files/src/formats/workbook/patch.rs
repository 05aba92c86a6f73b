//! A workbook from a workbook: the same archive, with new cells in one sheet.

use std::collections::VecDeque;
use std::io::{BufReader, BufWriter, Read, Write};
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::read::{Cells, damaged, typed};
use super::xml::{self, MAX_COLUMNS, attribute};
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::job::{Field, ResultColumn};
use crate::engine::stages::{Target, Value, Writer};
use crate::engine::wkt;
use crate::io::archive;
use crate::io::input::Seekable;
use crate::io::output::Output;
use crate::table::{Layout, Row, Table};

type Archive<'a> = ZipArchive<Box<dyn Seekable + 'a>>;

/// A new cell. One without text clears the old.
struct Edit {
    row: u32,
    column: u16,
    is_number: bool,
    text: Box<str>,
}

struct Patch<'a> {
    archive: Archive<'a>,
    /// The index of the sheet's XML in it.
    sheet: usize,
    table: Arc<Table>,
    layout: Layout,
    width: usize,
    edits: VecDeque<Edit>,
}

/// An attribute of the first tag in a part that has another attribute with this value.
fn look_up(archive: &mut Archive<'_>, part: &str, [key, value]: [&str; 2], wanted: &str) -> Option<String> {
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part).ok()?)), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Start(tag) | Event::Empty(tag)
                if attribute(&tag, key).as_deref() == Some(value) && attribute(&tag, wanted).is_some() =>
            {
                return attribute(&tag, wanted);
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub fn target<'a>(
    mut archive: Archive<'a>,
    name: &str,
    table: &Arc<Table>,
    cells: &Cells,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'a>> {
    let id = look_up(&mut archive, "xl/workbook.xml", ["name", name], "id");
    let path = id
        .and_then(|id| look_up(&mut archive, "xl/_rels/workbook.xml.rels", ["Id", &id], "Target"))
        .unwrap_or_default();
    let path = path.strip_prefix('/').map_or(format!("xl/{path}"), str::to_owned);
    let (entries, layout) = (archive::entries(&archive)?, Layout::new(table, reporter)?);
    let sheet = entries
        .iter()
        .position(|(entry, _)| entry.eq_ignore_ascii_case(&path))
        .ok_or_else(|| damaged("the sheet is not where it says"))?;
    if entries.iter().any(|(entry, _)| entry == "xl/vbaProject.bin") {
        return RefusalKind::Format.refuse(
            "the workbook has macros, which an .xlsx cannot hold; save it without them, or write CSV",
        );
    }
    if !layout.replaced.is_empty() {
        // Excel would find its own records of those cells false, and offer to repair the file.
        let has_tables = entries.iter().any(|(entry, _)| entry.starts_with("xl/tables/"));
        if has_tables || layout.replaced.iter().any(|(column, _)| cells.formula_columns.contains(column)) {
            return RefusalKind::Options.refuse(wording![option("replace"), " would overwrite formulas or the names of an Excel table; leave it out, and the results are appended"]);
        }
        if !cells.formula_columns.is_empty() {
            reporter.warn(
                "formulas that use the replaced cells show their old values until they are calculated again",
            )?;
        }
    }
    if cells.width + layout.appended.len() + layout.replaced.len() > MAX_COLUMNS {
        return RefusalKind::Format.refuse("the sheet has no columns left for the results; write CSV");
    }
    Ok(Target {
        renderer: None,
        writer: Box::new(Patch {
            archive,
            sheet,
            table: Arc::clone(table),
            layout,
            width: cells.width,
            edits: VecDeque::new(),
        }),
    })
}

impl Patch<'_> {
    /// What a field's cell becomes, unless it stays as it is.
    fn result(&self, batch: &Batch, index: usize, field: &Field) -> Option<(bool, String)> {
        let points = batch.records[index].points.range();
        match batch.records[index].kind {
            Kind::Header => (!field.name.is_empty()).then(|| (false, field.name.clone())),
            Kind::Converted if field.column == ResultColumn::Shape => {
                let mut text = Vec::new();
                wkt::write(&mut text, &self.table.job, batch, index, true);
                Some((false, String::from_utf8_lossy(&text).into_owned()))
            }
            Kind::Converted
                if points.len() == 1 || field.column == ResultColumn::Zone && !points.is_empty() =>
            {
                Some((field.is_number(), field.text(batch, points.start)))
            }
            Kind::Failed if field.column != ResultColumn::Height => Some((false, String::new())),
            _ => None,
        }
    }
}

impl Writer for Patch<'_> {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        for (index, record) in batch.records.iter().enumerate() {
            let row = Row::new(&batch.text, &batch.cells, record);
            let fields = self
                .layout
                .replaced
                .iter()
                .map(|(column, field)| (*column, field))
                .chain((self.width..).zip(&self.layout.appended));
            let mut cells: Vec<_> = fields
                .filter_map(|(column, field)| Some((column, self.result(batch, index, field)?)))
                .collect();
            // Coordinates that could not be replaced must be neither lost nor left to pass for new ones.
            let old = self
                .layout
                .replaced
                .iter()
                .filter(|(_, field)| record.kind == Kind::Failed && field.column != ResultColumn::Height);
            let old = old.map(|(column, _)| {
                (matches!(typed(row, *column, "0"), Value::Number(_)), row.text(*column).into_owned())
            });
            cells.extend((self.width + self.layout.appended.len()..).zip(old));
            cells.sort_by_key(|(column, _)| *column);
            self.edits.try_reserve(cells.len()).map_err(|_| crate::io::input::no_memory())?;
            self.edits.extend(cells.into_iter().map(|(column, (is_number, text))| Edit {
                row: record.line,
                column: column as u16,
                is_number,
                text: text.into(),
            }));
        }
        Ok(())
    }

    fn finish(&mut self, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        let entries = archive::entries(&self.archive)?;
        archive::write(output, |new| {
            for (index, (name, _)) in entries.iter().enumerate() {
                if index == self.sheet {
                    archive::start(new, name)?;
                    let mut sheet = BufWriter::with_capacity(1 << 16, &mut *new);
                    rewrite(
                        self.archive.by_index(index).map_err(archive::damaged)?,
                        &mut sheet,
                        &mut self.edits,
                    )?;
                    sheet.flush()?;
                } else {
                    new.raw_copy_file(self.archive.by_index_raw(index).map_err(archive::damaged)?)
                        .map_err(std::io::Error::from)?;
                }
            }
            Ok(())
        })
    }
}

/// Copies a sheet's XML, and puts each edit in its place.
fn rewrite(old: impl Read, new: impl Write, edits: &mut VecDeque<Edit>) -> Outcome {
    let (mut reader, mut writer) =
        (quick_xml::Reader::from_reader(BufReader::new(old)), quick_xml::Writer::new(new));
    let (mut buffer, mut prefix, mut row, mut column) = (Vec::new(), String::new(), None::<u32>, 0);
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        // Writes the row's edits up to this column, and says whether one was of that column.
        let mut catch_up = |last: usize, out: &mut dyn Write| {
            let (mut cells, mut is_replaced) = (String::new(), false);
            while let Some(edit) =
                edits.front().filter(|edit| Some(edit.row) == row && usize::from(edit.column) <= last)
            {
                let value = if edit.is_number && !edit.text.is_empty() {
                    Value::Number(&edit.text)
                } else {
                    Value::Text(&edit.text)
                };
                xml::cell(&mut cells, &prefix, &xml::reference(edit.row, edit.column.into()), value, None)?;
                is_replaced = usize::from(edit.column) == last;
                edits.pop_front();
            }
            Outcome::Ok(out.write_all(cells.as_bytes()).map(|()| is_replaced)?)
        };
        match &event {
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == "c" => {
                column =
                    attribute(tag, "r").and_then(|reference| xml::column_of(&reference)).unwrap_or(column)
                        + 1;
                if catch_up(column - 1, writer.get_mut())? {
                    if matches!(event, Event::Start(_)) {
                        reader.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
                    }
                    continue;
                }
            }
            Event::End(tag) if tag.local_name().into_inner() == "row" => {
                catch_up(usize::MAX, writer.get_mut())?;
            }
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == "row" => {
                let number = attribute(tag, "r").and_then(|text| text.parse::<u32>().ok()?.checked_sub(1));
                (row, column) = (number.or(Some(row.map_or(0, |last| last.saturating_add(1)))), 0);
                tag.name().0.trim_end_matches("row").clone_into(&mut prefix);
                // Its `spans`, and the sheet's `dimension`, would now be too narrow. Both are only hints.
                let bare = BytesStart::new(tag.name().0).with_attributes(
                    tag.attributes().flatten().filter(|attribute| attribute.key.0 != "spans"),
                );
                writer.write_event(if matches!(event, Event::Start(_)) {
                    Event::Start(bare)
                } else {
                    Event::Empty(bare)
                })?;
                continue;
            }
            Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == "dimension" => continue,
            Event::End(tag) if tag.local_name().into_inner() == "dimension" => continue,
            Event::Eof if edits.is_empty() => return Ok(()),
            Event::Eof => return Err(damaged("its rows are not numbered as their cells are")),
            _ => {}
        }
        writer.write_event(event)?;
    }
}
