//! Laying a header over its columns, where that can be done in more than one way: names with spaces in
//! aligned text, or a first column that has no name.

use crate::engine::batch::Span;
use crate::table::row::Row;
use crate::table::sample::{Sample, commonest};
use crate::text::column_names::is_about;

/// Words that go on a name and do not start one.
const TAILS: &str = "no no. # id name num number code type coord coord. coordinate deg min sec";

/// Joins each word to the one before it, where `is_joined` says so.
fn joined(cells: &[Span], is_joined: impl Fn(Span, Span) -> bool) -> Vec<Span> {
    let mut names: Vec<Span> = Vec::new();
    for cell in cells {
        match names.last_mut() {
            Some(last) if is_joined(*last, *cell) => last.end = cell.end,
            _ => names.push(*cell),
        }
    }
    names
}

/// Where each of some cells of a row stands on a screen, with a tab stop every eight characters.
fn extents(row: Row<'_>, cells: &[Span]) -> Vec<[usize; 2]> {
    let mut at = row.span.start;
    let mut place = 0;
    let mut advance = |to: u32| {
        for byte in &row.text[std::mem::replace(&mut at, to) as usize..to as usize] {
            place =
                if *byte == b'\t' { (place / 8 + 1) * 8 } else { place + usize::from(*byte & 0xc0 != 0x80) };
        }
        place
    };
    cells.iter().map(|cell| [advance(cell.start), advance(cell.end)]).collect()
}

/// Puts each name over the first cell that it overlaps, or else the nearest.
fn aligned(header: Row<'_>, names: &[Span], data: Row<'_>) -> Vec<Span> {
    let cells = extents(data, data.cells);
    let mut over = Vec::<Span>::new();
    for (name, [start, end]) in names.iter().zip(extents(header, names)) {
        let gap = |column: &usize| {
            (cells[*column][0] + 1).saturating_sub(end) + (start + 1).saturating_sub(cells[*column][1])
        };
        let next = cells.partition_point(|cell| cell[1] <= start);
        let column = (next.saturating_sub(1)..cells.len().min(next + 1)).min_by_key(gap).unwrap_or(0);
        if column < over.len() {
            over.last_mut().into_iter().for_each(|last| last.end = name.end);
        } else {
            over.resize(column, Span { start: name.start, end: name.start });
            over.push(*name);
        }
    }
    over
}

/// Gives the name of a latitude or a longitude all the cells of its angle, as in `40 15 52.2 N`.
fn over_angles(sample: &Sample<'_>, header: Row<'_>, data: Row<'_>) -> Vec<Span> {
    let mut over = Vec::new();
    for (index, name) in header.cells.iter().enumerate() {
        let first = over.len();
        let unnamed = Span { start: name.end, end: name.end };
        over.push(*name);
        if (0..2).any(|axis| is_about(&header.value(index), axis)) {
            let continues = |column: &usize| {
                let pair = sample.number(data, column - 1).zip(sample.number(data, *column));
                pair.is_some_and(|(whole, part)| whole.fract() == 0.0 && (0.0..=60.0).contains(&part))
            };
            let end = first + 1 + (first + 1..first + 3).take_while(continues).count();
            over.resize(end + usize::from(matches!(&*data.value(end), "N" | "S" | "E" | "W")), unnamed);
        }
    }
    over
}

/// Each way in which a header's names may lie over the columns, the likeliest first.
pub fn overlays(sample: &Sample<'_>, index: usize) -> Vec<Vec<Span>> {
    let header = sample.row(index);
    let data = sample.data(index + 1);
    let width = commonest(data.iter().map(|row| row.cells.len()));
    let typical = data.iter().find(|row| Some(row.cells.len()) == width);
    if !sample.is_spaced {
        // R leaves the column of row names without a name.
        let is_short = typical.is_some_and(|row| {
            row.cells.len() == header.cells.len() + 1 && !row.value(header.cells.len()).is_empty()
        });
        let unnamed = Span { start: header.span.start, end: header.span.start };
        return [header.cells.to_vec()]
            .into_iter()
            .chain(is_short.then(|| [&[unnamed], header.cells].concat()))
            .collect();
    }
    // A comment mark that spaces set apart is no column.
    let words = &header.cells
        [usize::from(header.has_comment_mark() && !header.value(0).contains(char::is_alphanumeric))..];
    let is_close = |last: Span, cell: Span| sample.text[last.end as usize..cell.start as usize] == *b" ";
    let is_bracketed = |_, cell: Span| matches!(sample.text[cell.start as usize], b'(' | b'[');
    let is_tail = |last: Span, cell: Span| {
        let word = &sample.text[cell.range()];
        is_bracketed(last, cell)
            || is_close(last, cell) && TAILS.split(' ').any(|tail| word.eq_ignore_ascii_case(tail.as_bytes()))
    };
    let groups = joined(words, is_close);
    let mut variants = Vec::new();
    if groups.len() > 1
        && let Some(row) = typical
    {
        variants.extend([aligned(header, &groups, *row), aligned(header, words, *row), groups]);
    }
    // Where the names stand apart and over their cells, counting single words would only add a wrong way.
    let is_settled = variants.len() == 3
        && variants[0] == variants[1]
        && variants[0].iter().filter(|name| name.start < name.end).eq(&variants[2]);
    if !is_settled || variants[2].len() == words.len() {
        variants.extend([joined(words, is_bracketed), joined(words, is_tail)]);
    }
    if let Some(row) = typical.filter(|row| sample.is_geographic && row.cells.len() > words.len()) {
        let names = joined(words, is_tail);
        variants.extend(
            Some(over_angles(sample, Row { cells: &names, ..header }, *row))
                .filter(|variant| variant.len() <= row.cells.len()),
        );
    }
    let mut distinct = Vec::new();
    for variant in variants {
        if !distinct.contains(&variant) {
            distinct.push(variant);
        }
    }
    distinct
}
