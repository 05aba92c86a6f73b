//! The columns that may be the coordinates, when no header names them.

use std::ops::Range;

use super::header::{self, letters};
use super::record::Record;
use super::sample::{Placement, Sample};

/// The columns that are searched for numbers in a file without a header.
const LAYOUT_COLUMNS: usize = 24;
/// No elevation in the United States is greater, even in feet.
const HIGHEST_ELEVATION: f64 = 21_000.0;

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
pub fn by_position(sample: &Sample<'_>) -> Vec<Placement> {
    let profiles = profiles(sample);
    let are_numbers = |span: Range<usize>| profiles[span].iter().all(|profile| profile.is_numeric);
    let mut starts: Vec<usize> = (0..LAYOUT_COLUMNS).filter(|first| are_numbers(*first..first + 2)).collect();
    let mut found: Vec<[Range<usize>; 2]> = Vec::new();
    if sample.is_geographic {
        let is_lettered =
            |first: &usize| are_numbers(*first..first + 1) && sample.hemisphere_axis(0, first + 1).is_some();
        let lettered = (0..LAYOUT_COLUMNS).filter(|first| is_lettered(first) && is_lettered(&(first + 2)));
        found.extend(lettered.map(|first| [first..first + 2, first + 2..first + 4]));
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
    // A header that calls the numbers degrees rules out their being lengths.
    let is_mislabelled = |placement: &Placement| {
        let names = placement.header.map(|header| sample.names(&sample.rows[header])).unwrap_or_default();
        let own: Vec<String> =
            placement.columns.iter().filter_map(|span| Some(letters(names.get(span.start)?))).collect();
        !sample.is_geographic
            && !header::pairs(&own, true).is_empty()
            && header::pairs(&own, false).is_empty()
    };
    placements
        .filter(|placement| !is_mislabelled(placement))
        .flat_map(|placement| [placement.swapped(), placement])
        .collect()
}
