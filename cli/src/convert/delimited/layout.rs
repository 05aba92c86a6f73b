//! Finding a file's delimiter, its header, and the columns that may be its coordinates.

use std::ops::Range;

use super::columns::Columns;
use super::header::{self, Pair, letters};
use super::record::{Delimiter, Record};
use super::sample::{Placement, Sample};
use crate::status::{Outcome, quoted};

/// The rows that the layout is found from.
const LAYOUT_ROWS: usize = 1000;
/// The columns that are searched for numbers in a file without a header.
const LAYOUT_COLUMNS: usize = 24;
/// No header is looked for below this many rows of numbers.
const ROWS_ABOVE_HEADER: usize = 30;
/// No elevation in the United States is greater, even in feet.
const HIGHEST_ELEVATION: f64 = 21_000.0;

/// The delimiter that a first line such as `sep=;` declares.
fn declared(text: &[u8]) -> Option<Delimiter> {
    let line = text.split(|byte| matches!(byte, b'\n' | b'\r')).next()?;
    std::str::from_utf8(line).ok()?.trim_matches('"').strip_prefix("sep=")?.parse().ok()
}

pub fn find(
    text: &[u8],
    given: Option<Delimiter>,
    columns: Option<&Columns>,
    is_geographic: bool,
) -> Outcome<(Delimiter, Vec<Placement>)> {
    let delimiters = given.or(declared(text)).map_or(Delimiter::USUAL.to_vec(), |delimiter| vec![delimiter]);
    let mut best: Option<(_, Delimiter, Vec<Placement>)> = None;
    for delimiter in delimiters {
        let sample = Sample::new(text, delimiter, LAYOUT_ROWS, is_geographic);
        let placements = match columns {
            Some(columns) => columns.placements(&sample),
            None => by_header(&sample).unwrap_or_else(|| by_position(&sample)),
        };
        let Some(first) = placements.first() else { continue };
        let support = placements.iter().map(|placement| sample.support(placement)).max().unwrap_or(0);
        let mut body = sample.rows[first.body..].iter().filter(|row| !row.is_blank(text)).peekable();
        // Any sentence splits at its spaces, so there only numbers bear a header out.
        let is_borne_out = support > 0
            || body.peek().is_none()
            || delimiter != Delimiter::SPACES && body.any(|row| row.cells.len() >= first.reach());
        let is_one_cell = sample.rows.iter().all(|row| row.cells.len() < 2);
        if is_one_cell {
            continue;
        }
        let merit = (first.header.is_some() && !first.is_guess && is_borne_out, support, is_borne_out);
        if best.as_ref().is_none_or(|(most, ..)| merit > *most) {
            best = Some((merit, delimiter, placements));
        }
    }
    best.map(|(_, delimiter, placements)| (delimiter, placements))
        .ok_or_else(|| not_found(text, columns, is_geographic).into())
}

pub fn not_found(text: &[u8], columns: Option<&Columns>, is_geographic: bool) -> String {
    let line = text.trim_ascii_start().split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
    let line = quoted(&String::from_utf8_lossy(line));
    let wanted = if is_geographic { "lat,lon" } else { "x,y" };
    match columns {
        Some(columns) => format!(
            "the columns {} are not in the input, which starts {line}; check --columns",
            quoted(&columns.text)
        ),
        None => format!(
            "no columns {wanted} are in the input, which starts {line}; check --from, or name them with --columns"
        ),
    }
}

/// The placement of two columns that a header names, with the minutes and seconds that follow them.
pub fn under_header(sample: &Sample<'_>, header: usize, names: &[String], pair: Pair) -> Placement {
    let parts = pair.columns.map(|first| header::angle_columns(names, first));
    let is_whole = |row: &Record| {
        pair.columns
            .iter()
            .all(|column| sample.number(row, *column).is_none_or(|degrees| degrees.fract() == 0.0))
    };
    let is_split =
        sample.is_geographic && parts[0] == parts[1] && sample.rows[header + 1..].iter().all(is_whole);
    let columns = pair.columns.map(|first| first..first + if is_split { parts[0] } else { 1 });
    let names_units =
        |row: &Record| pair.columns.iter().all(|column| header::is_unit(&sample.value(row, *column)));
    let body = header + 1 + usize::from(sample.rows.get(header + 1).is_some_and(names_units));
    Placement { columns, header: Some(header), body, rank: pair.rank, is_guess: false }
}

/// The last row that names coordinates before their numbers start: comments above it may name them too.
pub fn search_header(
    sample: &Sample<'_>,
    name: impl Fn(usize, &[String]) -> Vec<Placement>,
) -> Option<Vec<Placement>> {
    let mut found: Option<Vec<Placement>> = None;
    let mut numeric_rows = 0;
    for (index, row) in sample.rows.iter().enumerate() {
        let has_pair = |row: &Record, placement: &Placement| sample.has_pair(row, &placement.columns);
        if numeric_rows > ROWS_ABOVE_HEADER
            || found.iter().flatten().any(|placement| has_pair(row, placement))
        {
            break;
        }
        let is_numeric = sample.count_numbers(row) >= 2;
        numeric_rows += usize::from(is_numeric);
        let mut placements = name(index, &sample.names(row));
        placements.retain(|placement| {
            !sample.rows[..index]
                .iter()
                .any(|above| has_pair(above, placement) && !above.has_comment_mark(sample.text))
                && (!is_numeric || sample.support(placement) > 0)
        });
        // A row of units or of data below a header does not take its place.
        let is_as_good = |found: &Vec<Placement>| {
            let above = &sample.rows[found[0].header.unwrap_or(0)];
            above.has_comment_mark(sample.text)
                || above.cells.len() < row.cells.len()
                || sample.delimiter == Delimiter::SPACES
        };
        if !placements.is_empty() && found.as_ref().is_none_or(is_as_good) {
            found = Some(placements);
        }
    }
    found
}

fn by_header(sample: &Sample<'_>) -> Option<Vec<Placement>> {
    let mut placements = search_header(sample, |index, names| {
        let names: Vec<String> = names.iter().map(|name| letters(name)).collect();
        let pairs = header::pairs(&names, sample.is_geographic).into_iter();
        pairs.map(|pair| under_header(sample, index, &names, pair)).collect()
    })?;
    // The minutes of an angle are not an angle.
    let later_parts: Vec<usize> = placements
        .iter()
        .flat_map(|placement| placement.columns.clone())
        .flat_map(|span| span.skip(1))
        .collect();
    placements.retain(|placement| placement.columns.iter().all(|span| !later_parts.contains(&span.start)));
    placements.sort_by_key(|placement| placement.rank);

    // Names of several words put a spaced header out of step with its columns.
    let first = placements.first()?;
    let names = sample.names(&sample.rows[first.header?]).len();
    let mut data = sample.rows[first.body..].iter().filter(|row| sample.count_numbers(row) >= 2).peekable();
    let is_out_of_step = sample.delimiter == Delimiter::SPACES
        && data.peek().is_some()
        && data.all(|row| row.cells.len() < names);
    (!is_out_of_step).then_some(placements)
}

/// What a column of a file without a header holds.
#[derive(Clone, Copy, Default)]
struct Profile {
    is_numeric: bool,
    /// Whole numbers may be the points' names.
    is_whole: bool,
    /// Small ones may be elevations.
    is_small: bool,
}

fn profiles(sample: &Sample<'_>) -> Vec<Profile> {
    let data: Vec<&Record> = sample.rows.iter().filter(|row| sample.count_numbers(row) >= 2).collect();
    let profile = |column: usize| {
        let numbers: Vec<(&&Record, f64)> =
            data.iter().filter_map(|row| Some((row, sample.number(row, column)?))).collect();
        let mostly = |count: usize| 2 * count > numbers.len();
        Profile {
            is_numeric: !numbers.is_empty() && 2 * numbers.len() >= data.len(),
            is_whole: mostly(
                numbers
                    .iter()
                    .filter(|(row, _)| sample.value(row, column).bytes().all(|byte| byte.is_ascii_digit()))
                    .count(),
            ),
            is_small: mostly(numbers.iter().filter(|(_, number)| number.abs() < HIGHEST_ELEVATION).count()),
        }
    };
    (0..LAYOUT_COLUMNS + 8).map(profile).collect()
}

/// Neighbouring columns of numbers, in both orders.
fn by_position(sample: &Sample<'_>) -> Vec<Placement> {
    let profiles = profiles(sample);
    let are_numbers = |span: Range<usize>| profiles[span].iter().all(|profile| profile.is_numeric);
    let mut starts: Vec<usize> = (0..LAYOUT_COLUMNS).filter(|first| are_numbers(*first..first + 2)).collect();
    let mut found: Vec<[Range<usize>; 2]> = Vec::new();
    if sample.is_geographic {
        // Degrees, minutes and seconds in cells of their own, with or without a hemisphere's.
        let is_angle = |at: usize| are_numbers(at..at + 3) && profiles[at + 1].is_whole;
        for first in (0..LAYOUT_COLUMNS).filter(|first| is_angle(*first)) {
            let parts = if profiles[first + 3].is_numeric { 3 } else { 4 };
            if is_angle(first + parts) {
                found.push([first..first + parts, first + parts..first + 2 * parts]);
            }
        }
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
    found.extend(starts.into_iter().map(|first| [first..first + 1, first + 1..first + 2]));
    let placements = found.into_iter().map(|columns| sample.place(columns, true));
    placements.flat_map(|placement| [placement.swapped(), placement]).collect()
}
