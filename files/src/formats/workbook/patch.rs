//! A workbook from a workbook: the same archive, with new cells in one sheet.

use std::collections::VecDeque;
use std::io::{BufWriter, Read, Write};
use std::sync::Arc;

use super::read::{Cells, typed};
use super::rewrite::{self, Edit, Sheet};
use super::sheet_layout::{Archive, CellRange, SheetLayout};
use super::xml::MAX_COLUMNS;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::job::{Field, ResultColumn};
use crate::engine::loss::Content;
use crate::engine::stages::{Target, Value, Writer};
use crate::engine::wkt;
use crate::io::archive;
use crate::io::output::Output;
use crate::table::{ResultColumns, Row, Table, rewritten_title};

const WITH_MACROS: &str = "application/vnd.ms-excel.sheet.macroEnabled.main+xml";
const WITHOUT_MACROS: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml";

struct Patch<'a> {
    archive: Archive<'a>,
    /// The names in it of the sheet's XML, and of the Excel table that takes in the results.
    sheet_part: String,
    table_part: Option<String>,
    sheet: Sheet,
    table: Arc<Table>,
    layout: ResultColumns,
}

/// The content of a cell that is to be written.
struct NewCell {
    is_number: bool,
    text: String,
}

impl NewCell {
    fn text(text: String) -> Self {
        Self { is_number: false, text }
    }
}

fn check_replacing(
    table: &Table,
    layout: &ResultColumns,
    cells: &Cells,
    around: &SheetLayout,
    reporter: &mut Reporter<'_>,
) -> Outcome {
    let is_replaced = |column: &usize| layout.replacement(*column).is_some();
    // Excel would find its own records of those cells false, and offer to repair the file.
    let renames_table =
        around.tables.iter().any(|table| table.range.columns.clone().any(|column| is_replaced(&column)));
    if renames_table || cells.formula_columns.iter().any(is_replaced) {
        let text = " would overwrite formulas or the names of an Excel table; leave it out, and the results are appended";
        return RefusalKind::Options.refuse(wording![option("replace"), text]);
    }
    if !cells.formula_columns.is_empty() || around.has_dependants {
        reporter.warn(
            "formulas that use the replaced cells keep their old values until a spreadsheet opens the file",
        )?;
    }
    for title in table.titles() {
        let words = String::from_utf8_lossy(title).replace('"', "");
        rewritten_title(words.trim_matches(','), &table.job, false, reporter)?;
    }
    Ok(())
}

pub fn target<'a>(
    mut archive: Archive<'a>,
    name: &str,
    table: &Arc<Table>,
    cells: &Cells,
    reporter: &mut Reporter<'_>,
) -> Outcome<Target<'a>> {
    let around = SheetLayout::read(&mut archive, name)?;
    let layout = ResultColumns::new(table, reporter)?;
    if archive.index_for_name("xl/vbaProject.bin").is_some() {
        return RefusalKind::Format.refuse(
            "the workbook has macros, which an .xlsx cannot hold; save it without them, or write CSV",
        );
    }
    if !layout.replaced.is_empty() {
        check_replacing(table, &layout, cells, &around, reporter)?;
    }
    let placement = &table.reading.placement;
    let header_row = placement.heading.as_ref().map(|heading| cells.line_of(heading.row));
    let first_row = header_row.unwrap_or_else(|| cells.line_of(placement.body));
    let beside_rows = around.merged.iter().filter(|merged| *merged.rows.end() >= first_row);
    let first_free = beside_rows.map(|merged| merged.columns.end() + 1).fold(cells.width, usize::max);
    if first_free + layout.appended.len() + layout.replaced.len() > MAX_COLUMNS {
        return RefusalKind::Format.refuse("the sheet has no columns left for the results; write CSV");
    }

    // Sorting moves only the cells within a table or a filter, so the results must join it.
    let has_coordinates =
        |range: &CellRange| !layout.appended.is_empty() && range.columns.contains(&placement.starts()[0]);
    let adjoins = |range: &CellRange| range.columns.end() + 1 == first_free;
    let excel_table = around.tables.iter().find(|table| has_coordinates(&table.range));
    let joined_table =
        excel_table.filter(|table| adjoins(&table.range) && Some(*table.range.rows.start()) == header_row);
    let filter = around.filter.as_ref().filter(|range| has_coordinates(range));
    if excel_table.is_some() && joined_table.is_none() || filter.is_some_and(|range| !adjoins(range)) {
        reporter.warn("the results stand outside the sheet's table or filter, so sorting it would separate them from their rows; widen it first")?;
    }
    let results = first_free..first_free + layout.appended.len();
    let sheet = Sheet { edits: VecDeque::new(), results, widens_filter: filter.is_some_and(adjoins) };
    let sheet_part = around.part.clone();
    let table_part = joined_table.map(|table| table.part.clone());
    Ok(Target {
        renderer: None,
        writer: Box::new(Patch { archive, sheet_part, table_part, sheet, table: Arc::clone(table), layout }),
    })
}

impl Patch<'_> {
    /// Whether a failed row's old value leaves this field's column. A height stays, unless its datum changes.
    fn is_cleared(&self, field: &Field) -> bool {
        field.column != ResultColumn::Height || self.table.job.transform.converts_heights()
    }

    /// A field's new cell. Nothing if the cell stays as it is.
    fn result(&self, batch: &Batch, index: usize, field: &Field) -> Option<NewCell> {
        let points = batch.records[index].points.range();
        match batch.records[index].kind {
            Kind::Header => (!field.name.is_empty()).then(|| NewCell::text(field.name.clone())),
            Kind::Converted if field.column == ResultColumn::Shape => {
                Some(NewCell::text(wkt::text(&self.table.job, batch, index, true)))
            }
            Kind::Converted
                if points.len() == 1 || field.column == ResultColumn::Zone && !points.is_empty() =>
            {
                Some(NewCell { is_number: field.is_number(), text: field.text(batch, points.start) })
            }
            Kind::Failed if self.is_cleared(field) => Some(NewCell::text(String::new())),
            _ => None,
        }
    }

    /// Writes a part that has changed, and says whether this was one.
    fn write_changed(
        &mut self,
        index: usize,
        name: &str,
        new: &mut zip::ZipWriter<impl Write + std::io::Seek>,
    ) -> Outcome<bool> {
        let is_recalculated = name == "xl/workbook.xml" && !self.layout.replaced.is_empty();
        let is_table = Some(name) == self.table_part.as_deref();
        if name != self.sheet_part && name != "[Content_Types].xml" && !is_recalculated && !is_table {
            return Ok(false);
        }
        archive::start(new, name)?;
        let mut old = self.archive.by_index(index).map_err(archive::damaged)?;
        let mut new = BufWriter::with_capacity(1 << 16, new);
        if name == self.sheet_part {
            self.sheet.rewrite(old, &mut new)?;
        } else if is_table {
            rewrite::table(
                old,
                &mut new,
                &self.layout.appended.iter().map(|field| field.name.clone()).collect::<Vec<_>>(),
            )?;
        } else if is_recalculated {
            rewrite::workbook(old, &mut new)?;
        } else {
            let mut types = String::new();
            old.read_to_string(&mut types).map_err(archive::damaged)?;
            new.write_all(types.replace(WITH_MACROS, WITHOUT_MACROS).as_bytes())?;
        }
        Ok(new.flush().map(|()| true)?)
    }
}

impl Writer for Patch<'_> {
    fn write(&mut self, batch: &Batch, _: &mut dyn Output) -> Outcome {
        for (index, record) in batch.records.iter().enumerate() {
            let row = Row::new(&batch.text, &batch.cells, record);
            let replaced = self.layout.replaced.iter().map(|(column, field)| (*column, field));
            let fields = replaced.clone().chain(self.sheet.results.clone().zip(&self.layout.appended));
            let mut cells: Vec<_> = fields
                .filter_map(|(column, field)| Some((column, self.result(batch, index, field)?)))
                .collect();
            if record.kind == Kind::Converted {
                cells.extend(
                    self.layout.restated.iter().map(|(column, text)| (*column, NewCell::text(text.clone()))),
                );
            }
            // Coordinates that could not be replaced must be neither lost nor left to pass for new ones.
            let cleared = replaced.filter(|(_, field)| record.kind == Kind::Failed && self.is_cleared(field));
            let old = cleared.map(|(column, _)| {
                let is_number = matches!(typed(row, column, "0"), Value::Number(_));
                NewCell { is_number, text: row.text(column).into_owned() }
            });
            cells.extend((self.sheet.results.end..).zip(old));
            cells.sort_by_key(|(column, _)| *column);
            self.sheet.edits.try_reserve(cells.len()).map_err(|_| crate::io::input::no_memory())?;
            self.sheet.edits.extend(cells.into_iter().map(|(column, NewCell { is_number, text })| Edit {
                row: record.line,
                column: column as u16,
                is_number,
                keeps_style: record.kind == Kind::Header || !row.raw(column).contains(&b':'),
                text: text.into(),
            }));
        }
        Ok(())
    }

    fn holds(&self) -> &'static [Content] {
        use Content::{Attributes, Comments, Formatting, Formulas, Heights, Measures, OtherLayers};
        &[Heights, Measures, Attributes, Comments, Formulas, Formatting, OtherLayers]
    }

    fn finish(&mut self, output: &mut dyn Output, _: &mut Reporter<'_>) -> Outcome {
        let entries = archive::entries(&self.archive)?;
        archive::write(output, |new| {
            for (index, (name, _)) in entries.iter().enumerate() {
                if !self.write_changed(index, name, new)? {
                    new.raw_copy_file(self.archive.by_index_raw(index).map_err(archive::damaged)?)
                        .map_err(std::io::Error::from)?;
                }
            }
            Ok(())
        })
    }
}
