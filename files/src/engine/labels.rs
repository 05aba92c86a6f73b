//! Which of a record's values labels it on a map or in a drawing.

use crate::text::column_names::{has_word, letters, words};

/// What a point's name is called, the likeliest first.
pub const NAMES: &str = "name pointname point pointno pointid pointnumber pt ptno station label title id";

/// The index of the value whose name comes earliest among some words.
pub fn first_named(values: &[(String, String)], words: &str) -> Option<usize> {
    let rank = |index: usize| {
        let name = letters(&values[index].0);
        words.split(' ').position(|word| word == name).map(|rank| (rank, index))
    };
    (0..values.len()).filter_map(rank).min().map(|(_, index)| index)
}

/// The index of the record's name. Without a usual one it is the first value.
pub fn name(values: &[(String, String)]) -> Option<usize> {
    first_named(values, NAMES).or((!values.is_empty()).then_some(0))
}

/// Whether a column's header says that it names things. The first column of a file with no header does.
pub fn holds_names(header: &str) -> bool {
    const IDENTIFIERS: &str = "name id no number point pt lot block parcel station label code section tract";
    header == "column_1"
        || header.eq_ignore_ascii_case("p")
        || NAMES.split(' ').any(|name| name == letters(header))
        || has_word(&words(header), IDENTIFIERS)
}
