//! Finding a file's delimiter, its header, and the columns that may be its coordinates.

use super::columns::Columns;
use super::header::{self, Pair, letters};
use super::headerless::by_position;
use super::record::{Delimiter, Record};
use super::sample::{Placement, Sample};
use crate::status::{Outcome, quoted};

/// The rows that the layout is found from.
const LAYOUT_ROWS: usize = 1000;
/// No header is looked for below this many rows of numbers.
const ROWS_ABOVE_HEADER: usize = 30;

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
        if sample.rows.iter().all(|row| row.cells.len() < 2) {
            continue;
        }
        let mut placements = match columns {
            Some(columns) => columns.placements(&sample),
            None => by_header(&sample).unwrap_or_else(|| by_position(&sample)),
        };
        for placement in placements.iter_mut().filter(|_| is_geographic) {
            sample.take_in_hemispheres(placement);
        }
        let Some(first) = placements.first() else { continue };
        let support = placements.iter().map(|placement| sample.support(placement)).max().unwrap_or(0);
        let mut body = sample.rows[first.body..].iter().filter(|row| !row.is_blank(text)).peekable();
        // Any sentence splits at its spaces, so there only numbers bear a header out.
        let is_borne_out = support > 0
            || body.peek().is_none()
            || delimiter != Delimiter::SPACES && body.any(|row| row.cells.len() >= first.reach());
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
        // A row of units, or of data with an N and an E in it, does not take a header's place.
        let support =
            |placements: &[Placement]| placements.iter().map(|placement| sample.support(placement)).max();
        let is_as_good = |found: &Vec<Placement>| {
            let is_comment = sample.rows[found[0].header.unwrap_or(0)].has_comment_mark(sample.text);
            index >= found[0].body && support(&placements) >= support(found).max(Some((!is_comment).into()))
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
