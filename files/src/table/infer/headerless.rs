//! The columns that may be the coordinates when no header names them, and where such a table's rows start.

use std::ops::Range;
use std::sync::Arc;

use super::split::hemisphere_axis;
use crate::engine::wkt;
use crate::table::placement::{Form, Heading, Placement};
use crate::table::row::{Row, is_no_value};
use crate::table::sample::{Sample, commonest, mostly};
use crate::text::column_names::{self, letters};

/// The columns that are searched for numbers.
const SEARCHED: usize = 24;
/// No elevation in the United States is greater, even in feet.
pub const HIGHEST_ELEVATION: f64 = 21_000.0;

/// What a column holds.
#[derive(Clone, Copy, Default)]
struct Profile {
    is_numeric: bool,
    /// Whole numbers may be the points' names.
    is_whole: bool,
    /// Small ones may be elevations.
    is_small: bool,
}

fn profile(sample: &Sample<'_>, data: &[Row<'_>], column: usize) -> Profile {
    let numbers: Vec<(&Row<'_>, f64)> =
        data.iter().filter_map(|row| Some((row, sample.number(*row, column)?))).collect();
    // Placeholders say nothing of a column.
    let meant =
        || numbers.iter().filter(|(_, number)| *number > 0.0 || sample.is_geographic || *number < -99_999.0);
    let is_whole = |row: &Row<'_>, number: f64| {
        if sample.is_geographic {
            number.fract() == 0.0
        } else {
            !row.raw(column).contains(&b'.') && number.fract() == 0.0
        }
    };
    Profile {
        is_numeric: !numbers.is_empty() && 2 * numbers.len() >= data.len(),
        is_whole: mostly(meant().map(|(row, number)| is_whole(row, *number))),
        is_small: !mostly(meant().map(|(_, number)| number.abs() >= HIGHEST_ELEVATION)),
    }
}

/// Whether a line is a header of unknown words. What may be a damaged row is not.
fn is_header(sample: &Sample<'_>, row: Row<'_>, placement: &Placement) -> bool {
    let [north, east] = placement.starts().map(|column| row.value(column));
    let is_word = |cell: &str| {
        cell.contains(char::is_alphabetic)
            && !is_no_value(cell)
            && cell.matches(|c: char| c.is_ascii_digit()).count() <= 4
    };
    is_word(&north)
        && is_word(&east)
        && (north != east || placement.form != Form::Separate)
        && !row.has_comment_mark()
        && (0..row.cells.len()).all(|column| sample.number(row, column).is_none())
}

/// The placement of known columns. The body starts at the first line that looks like the rows below it.
pub fn place(sample: &Sample<'_>, columns: [Vec<usize>; 2], form: Form, is_guess: bool) -> Placement {
    let mut placement = Placement { columns, form, heading: None, body: 0, rank: 0, is_guess };
    let met: Vec<Row<'_>> = sample
        .rows_from(0)
        .take(1000)
        .filter(|row| placement.has_coordinates_in(sample, *row))
        .take(50)
        .collect();
    let width = commonest(met.iter().map(|row| row.cells.len())).unwrap_or(placement.cells_needed());
    let known: Vec<f64> = met
        .iter()
        .flat_map(|row| placement.starts().map(|column| sample.number(*row, column)))
        .flatten()
        .collect();
    let is_row = |row: Row<'_>| {
        let starts_as_number =
            |column| row.value(column).starts_with(|c: char| c.is_ascii_digit() || c == '-');
        let is_filled = !sample.is_spaced
            && row.cells.len() >= placement.cells_needed()
            && (1..row.cells.len()).any(|column| !row.value(column).is_empty());
        let is_damaged = || {
            placement.starts().into_iter().all(starts_as_number) && row.bytes().iter().any(u8::is_ascii_digit)
                || placement
                    .starts()
                    .iter()
                    .any(|column| is_no_value(&row.value(*column)) && !row.value(*column).starts_with("--"))
                || row.resembles(&known, sample.is_geographic)
                || is_filled
                    && (row.cells.len() == width
                        || (0..row.cells.len()).any(|column| sample.number(row, column).is_some()))
        };
        placement.has_coordinates_in(sample, row)
            || !row.has_comment_mark() && !is_header(sample, row, &placement) && is_damaged()
    };
    // Whatever stands above a header is a title, however much it resembles a row.
    let has_header_above = |first: &usize| {
        first
            .checked_sub(1)
            .map(|above| sample.row(above))
            .is_some_and(|above| above.cells.len() == width && is_header(sample, above, &placement))
    };
    let first_valid = sample.rows_from(0).position(|row| placement.has_coordinates_in(sample, row));
    let body =
        first_valid.filter(has_header_above).or_else(|| sample.rows_from(0).position(is_row)).unwrap_or(0);
    let above = (0..body).rfind(|index| !sample.row(*index).is_blank()).filter(|index| {
        let row = sample.row(*index);
        is_header(sample, row, &placement) && (!sample.is_spaced || row.cells.len() == width)
    });
    placement.body = above.map_or(body, |header| header + 1);
    placement.heading = above.map(|row| {
        let cells = sample.row(row).cells.to_vec();
        let names = sample.row(row).values();
        Arc::new(Heading { row, cells, labels: names.clone(), names })
    });
    placement
}

/// The ways to read one column that has shapes, or both coordinates.
pub fn in_one_column(sample: &Sample<'_>, column: usize, data: &[Row<'_>], is_guess: bool) -> Vec<Placement> {
    let filled = || data.iter().filter(|row| !row.value(column).is_empty()).take(20);
    let forms: &[Form] = if mostly(filled().map(|row| wkt::is_shape(&row.value(column)))) {
        &[Form::Shape]
    } else if mostly(filled().map(|row| sample.has_both(*row, column))) {
        &[Form::Combined(0), Form::Combined(1)]
    } else {
        &[]
    };
    forms
        .iter()
        .map(|form| place(sample, [vec![column], vec![column]], *form, is_guess && *form != Form::Shape))
        .collect()
}

/// Angles in several cells each, with or without a hemisphere's.
fn split_angles(data: &[Row<'_>], profiles: &[Profile]) -> Vec<[Range<usize>; 2]> {
    let mut found = Vec::new();
    for parts in [3, 2, 1] {
        let is_angle = |at: usize| {
            (at..at + parts).all(|column| {
                profiles[column].is_numeric && (column == at + parts - 1 || profiles[column].is_whole)
            })
        };
        for first in (0..SEARCHED).filter(|first| is_angle(*first)) {
            let second = first + parts + usize::from(hemisphere_axis(data, first + parts).is_some());
            if is_angle(second) && second - first > 1 {
                found.push([first..first + parts, second..second + parts]);
            }
        }
        if !found.is_empty() {
            break;
        }
    }
    found
}

/// Neighbouring columns of numbers in both orders, and columns that have both coordinates.
pub fn by_position(sample: &Sample<'_>) -> Vec<Placement> {
    let data = sample.data(0);
    let width = data.iter().map(|row| row.cells.len()).max().unwrap_or(0).min(256);
    let mut placements: Vec<Placement> =
        (0..width).flat_map(|column| in_one_column(sample, column, &data, true)).collect();
    if placements.iter().any(|placement| placement.form == Form::Shape) {
        placements.retain(|placement| placement.form == Form::Shape);
        return placements;
    }
    let profiles: Vec<Profile> = (0..SEARCHED + 8).map(|column| profile(sample, &data, column)).collect();
    let are_numbers = |span: Range<usize>| profiles[span].iter().all(|profile| profile.is_numeric);
    let mut starts: Vec<usize> = (0..SEARCHED).filter(|first| are_numbers(*first..first + 2)).collect();
    let mut found = Vec::new();
    if sample.is_geographic {
        found = split_angles(&data, &profiles);
    } else {
        // An easting beside an elevation would fall in many a zone, so fitting cannot rule it out.
        let is_large = |at: usize| !profiles[at].is_small && !profiles[at + 1].is_small;
        let follows_name =
            |at: usize| profiles[at].is_whole && !profiles[at + 1].is_whole && are_numbers(at + 1..at + 3);
        if starts.iter().any(|at| is_large(*at)) {
            starts.retain(|at| is_large(*at) && !(follows_name(*at) && is_large(at + 1)));
        } else {
            let is_name =
                |at: usize| profiles[at].is_whole && profiles[at].is_small && are_numbers(at + 1..at + 3);
            starts = starts.into_iter().find(|at| !is_name(*at)).into_iter().collect();
        }
    }
    let wholes = found.len();
    found.extend(starts.into_iter().map(|first| [first..first + 1, first + 1..first + 2]));
    for (index, spans) in found.iter().enumerate() {
        // Parts of an angle are tried as a pair only when the whole does not fit.
        let is_part = index >= wholes
            && found[..wholes]
                .iter()
                .any(|whole| whole[0].start < spans[1].end && spans[0].start < whole[1].end);
        let placement = Placement {
            rank: is_part.into(),
            ..place(sample, spans.clone().map(Iterator::collect), Form::Separate, true)
        };
        // A header that calls the numbers degrees rules out their being lengths.
        let labels: Vec<String> =
            placement.starts().iter().map(|column| letters(placement.label(*column))).collect();
        if sample.is_geographic
            || column_names::pairs(&labels, true).is_empty()
            || !column_names::pairs(&labels, false).is_empty()
        {
            placements.extend([placement.swapped(), placement]);
        }
    }
    placements
}
