//! Copying the XML of a workbook's parts, with the changes that new cells call for.

use std::collections::VecDeque;
use std::io::{BufReader, Read, Write};
use std::ops::Range;

use quick_xml::events::{BytesStart, Event};

use super::read::damaged;
use super::sheet_layout::CellRange;
use super::xml::{self, attribute};
use crate::diagnostics::message::Outcome;
use crate::engine::stages::Value;
use crate::text::style::escaped;

/// A new cell. One without text clears the old.
pub struct Edit {
    pub row: u32,
    pub column: u16,
    pub is_number: bool,
    /// Whether it takes the old cell's style. That of a time would show a coordinate as one.
    pub keeps_style: bool,
    pub text: Box<str>,
}

/// A copy of a tag with some attributes set, or removed where they have no value.
fn with_attributes(tag: &BytesStart<'_>, changes: &[(&str, Option<&str>)]) -> BytesStart<'static> {
    let kept = tag
        .attributes()
        .flatten()
        .filter(|attribute| changes.iter().all(|(name, _)| *name != attribute.key.0));
    let set = changes.iter().filter_map(|(name, value)| Some((*name, (*value)?)));
    BytesStart::new(tag.name().0.to_owned()).with_attributes(kept).with_attributes(set)
}

/// An event of the kind of `like`, for another tag.
fn same_kind<'a>(like: &Event<'_>, tag: BytesStart<'a>) -> Event<'a> {
    if matches!(like, Event::Start(_)) { Event::Start(tag) } else { Event::Empty(tag) }
}

/// Copies a part. `change` may write something in place of an event, and says whether it did.
fn copy<W: Write>(
    old: impl Read,
    new: W,
    mut change: impl FnMut(&Event<'_>, &mut quick_xml::Writer<W>) -> Outcome<bool>,
) -> Outcome {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(old));
    let mut writer = quick_xml::Writer::new(new);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event if !change(&event, &mut writer)? => writer.write_event(event)?,
            _ => {}
        }
    }
}

/// The tag that an event opens, if it has this name.
fn opened<'e, 'a>(event: &'e Event<'a>, name: &str) -> Option<&'e BytesStart<'a>> {
    match event {
        Event::Start(tag) | Event::Empty(tag) if tag.local_name().into_inner() == name => Some(tag),
        _ => None,
    }
}

fn closes(event: &Event<'_>, name: &str) -> bool {
    matches!(event, Event::End(tag) if tag.local_name().into_inner() == name)
}

/// Copies `workbook.xml`, so that a spreadsheet calculates every formula again when it opens the file.
pub fn workbook(old: impl Read, new: impl Write) -> Outcome {
    copy(old, new, |event, writer| {
        let Some(tag) = opened(event, "calcPr") else { return Ok(false) };
        writer.write_event(same_kind(event, with_attributes(tag, &[("fullCalcOnLoad", Some("1"))])))?;
        Ok(true)
    })
}

/// Copies an Excel table's definition, with more columns at its right.
pub fn table(old: impl Read, new: impl Write, names: &[String]) -> Outcome {
    let mut last_id = 0_usize;
    let mut prefix = String::new();
    copy(old, new, |event, writer| {
        let changed = if let Some(tag) =
            opened(event, "table").or(opened(event, "autoFilter")).or(opened(event, "sortState"))
        {
            CellRange::of(tag).map(|range| {
                with_attributes(tag, &[("ref", Some(&range.widened_to(range.columns.end() + names.len())))])
            })
        } else if let Some(tag) = opened(event, "tableColumns") {
            tag.name().0.trim_end_matches("tableColumns").clone_into(&mut prefix);
            let count = attribute(tag, "count").and_then(|count| count.parse::<u16>().ok());
            count.map(|count| {
                with_attributes(tag, &[("count", Some(&(usize::from(count) + names.len()).to_string()))])
            })
        } else {
            None
        };
        let id = opened(event, "tableColumn").and_then(|tag| attribute(tag, "id")?.parse::<u32>().ok());
        last_id = last_id.max(id.unwrap_or(0) as usize);
        if closes(event, "tableColumns") {
            for (name, id) in names.iter().zip(last_id + 1..) {
                write!(writer.get_mut(), "<{prefix}tableColumn id=\"{id}\" name=\"{}\"/>", escaped(name))?;
            }
        }
        changed.map_or(Ok(false), |tag| Ok(writer.write_event(same_kind(event, tag)).map(|()| true)?))
    })
}

/// Writes a run of hidden columns so that those that hold results are shown. Says whether it was such a run.
fn unhide(
    tag: &BytesStart<'_>,
    results: &Range<usize>,
    writer: &mut quick_xml::Writer<impl Write>,
) -> Outcome<bool> {
    let number = |name| attribute(tag, name)?.parse::<usize>().ok();
    let is_hidden = attribute(tag, "hidden").is_some_and(|value| value == "1" || value == "true");
    // These count from 1.
    let Some((first, last)) = number("min").zip(number("max")).filter(|(first, last)| {
        is_hidden && !results.is_empty() && *first <= results.end && *last > results.start
    }) else {
        return Ok(false);
    };
    let shown = (first.max(results.start + 1), last.min(results.end));
    for (first, last) in
        [(first, shown.0 - 1), shown, (shown.1 + 1, last)].into_iter().filter(|(first, last)| first <= last)
    {
        let mut run =
            with_attributes(tag, &[("min", Some(&first.to_string())), ("max", Some(&last.to_string()))]);
        if (first, last) == shown {
            run = with_attributes(&run, &[("hidden", None), ("width", Some("15"))]);
        }
        writer.write_event(Event::Empty(run))?;
    }
    Ok(true)
}

/// A sheet's XML on its way through.
pub struct Sheet {
    pub edits: VecDeque<Edit>,
    /// The columns of the appended results.
    pub results: Range<usize>,
    /// Whether its filter is to take them in.
    pub widens_filter: bool,
}

/// Where the copy has got to.
#[derive(Default)]
struct Place {
    prefix: String,
    row: Option<u32>,
    /// The columns that have been passed in that row.
    column: usize,
    is_in_replaced_cell: bool,
}

impl Sheet {
    /// Writes the row's edits up to a column, and says whether one was of that column. `style` is that cell's.
    fn write_edits_up_to(
        &mut self,
        place: &Place,
        last: usize,
        style: Option<&str>,
        out: &mut dyn Write,
    ) -> Outcome<bool> {
        let mut cells = String::new();
        let mut is_replaced = false;
        while let Some(edit) =
            self.edits.front().filter(|edit| Some(edit.row) == place.row && usize::from(edit.column) <= last)
        {
            let value = if edit.is_number && !edit.text.is_empty() {
                Value::Number(&edit.text)
            } else {
                Value::Text(&edit.text)
            };
            is_replaced = usize::from(edit.column) == last;
            let style =
                style.filter(|_| is_replaced && edit.keeps_style).and_then(|style| style.parse().ok());
            let cell = xml::Cell {
                prefix: &place.prefix,
                style,
                ..xml::Cell::new(edit.row, edit.column.into(), value)
            };
            cell.write(&mut cells)?;
            self.edits.pop_front();
        }
        out.write_all(cells.as_bytes())?;
        Ok(is_replaced)
    }

    fn change(
        &mut self,
        event: &Event<'_>,
        place: &mut Place,
        writer: &mut quick_xml::Writer<impl Write>,
    ) -> Outcome<bool> {
        if place.is_in_replaced_cell {
            place.is_in_replaced_cell = !closes(event, "c");
            return Ok(true);
        }
        if let Some(tag) = opened(event, "c") {
            let column =
                attribute(tag, "r").and_then(|reference| xml::column_of(&reference)).unwrap_or(place.column);
            place.column = column + 1;
            let is_edited = self.edits.front().is_some_and(|edit| usize::from(edit.column) <= column);
            let is_replaced = is_edited
                && self.write_edits_up_to(place, column, attribute(tag, "s").as_deref(), writer.get_mut())?;
            place.is_in_replaced_cell = is_replaced && matches!(event, Event::Start(_));
            return Ok(is_replaced);
        }
        let changed = if let Some(tag) = opened(event, "row") {
            let number = attribute(tag, "r").and_then(|text| text.parse::<u32>().ok()?.checked_sub(1));
            (place.row, place.column) =
                (number.or(Some(place.row.map_or(0, |last| last.saturating_add(1)))), 0);
            tag.name().0.trim_end_matches("row").clone_into(&mut place.prefix);
            // Its `spans`, and the sheet's `dimension`, would now be too narrow. Both are only hints.
            Some(with_attributes(tag, &[("spans", None)]))
        } else if let Some(tag) = opened(event, "autoFilter").filter(|_| self.widens_filter) {
            CellRange::of(tag)
                .map(|range| with_attributes(tag, &[("ref", Some(&range.widened_to(self.results.end - 1)))]))
        } else {
            None
        };
        if let Some(tag) = changed {
            writer.write_event(same_kind(event, tag))?;
            return Ok(true);
        }
        if closes(event, "row") {
            self.write_edits_up_to(place, usize::MAX, None, writer.get_mut())?;
        }
        match event {
            Event::Empty(tag) if opened(event, "col").is_some() => unhide(tag, &self.results, writer),
            _ => Ok(opened(event, "dimension").is_some() || closes(event, "dimension")),
        }
    }

    /// Copies the sheet, and puts each edit in its place.
    pub fn rewrite(&mut self, old: impl Read, new: impl Write) -> Outcome {
        let mut place = Place::default();
        copy(old, new, |event, writer| self.change(event, &mut place, writer))?;
        if self.edits.is_empty() {
            Ok(())
        } else {
            Err(damaged("its rows are not numbered as their cells are"))
        }
    }
}
