//! The option `columns`.

use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::wording::{option, wording};
use crate::text::column_names::{self, Pair, letters};

/// The most cells that one angle has: degrees, minutes, seconds and hemisphere.
const ANGLE_CELLS: usize = 4;

#[derive(Debug)]
pub struct Columns {
    pub text: String,
    /// The northward coordinate and the eastward one, each a name or a position, if the text gives just those.
    pub pair: Option<[String; 2]>,
    /// The one column that has both, and the axis that comes first in it, if the text says.
    pub single: Option<(String, Option<usize>)>,
    /// Whether the text said outright which is which, as `x=3,y=2` does.
    pub is_explicit: bool,
    /// Every column's name, if the text can be read as the header that the file lacks.
    pub names: Vec<String>,
    /// The coordinates among those names.
    pub listed: Option<Pair>,
    /// Whether those names were typed out, so that a header may have the same ones in another order.
    pub are_names_typed: bool,
    /// The heights' column, by name or position, if the text gives it as `z=`.
    pub height: Option<String>,
}

/// `3`; or `2-4` or `2+4+6` for an angle in several cells.
pub fn position(item: &str) -> Option<Vec<usize>> {
    let index = |text: &str| Some(usize::from(text.parse::<u16>().ok()?.checked_sub(1)?));
    let columns: Vec<usize> = match item.split_once('-') {
        Some((first, last)) => (index(first)?..=index(last)?).collect(),
        None => item.split('+').map(index).collect::<Option<_>>()?,
    };
    (1..=ANGLE_CELLS).contains(&columns.len()).then_some(columns)
}

fn code_name(letter: char) -> Option<&'static str> {
    let names =
        [("P", "point"), ("NY", "northing"), ("EX", "easting"), ("ZH", "elevation"), ("DC", "description")];
    names.iter().find(|(letters, _)| letters.contains(letter.to_ascii_uppercase())).map(|(_, name)| *name)
}

impl Columns {
    pub fn parse(text: &str, is_geographic: bool) -> Outcome<Self> {
        let mut items: Vec<&str> = text.split(',').map(str::trim).collect();
        let height_item =
            items.iter().position(|item| item.get(..2).is_some_and(|key| key.eq_ignore_ascii_case("z=")));
        let height = height_item.map(|index| items.remove(index)[2..].trim().to_owned());
        let code: Option<Vec<&str>> = text.chars().map(code_name).collect();
        let names: Vec<String> = code.as_ref().unwrap_or(&items).iter().map(ToString::to_string).collect();
        let reduced: Vec<String> = names.iter().map(|name| letters(name)).collect();
        let listed = column_names::pairs(&reduced, is_geographic).into_iter().min_by_key(|pair| pair.rank);

        let keys = || {
            items
                .iter()
                .filter_map(|item| item.split_once('='))
                .map(|(key, value)| (column_names::axis(key), value.trim()))
        };
        let keyed =
            |axis: usize| keys().find(|(key, _)| *key == Some(axis)).map(|(_, value)| value.to_owned());
        let explicit = keyed(0).zip(keyed(1)).map(<[String; 2]>::from);
        let (pair, single) = match (&items[..], explicit.clone()) {
            ([_, _], Some([north, east])) if north == east => {
                (None, Some((north, keys().next().and_then(|(axis, _)| axis))))
            }
            ([_, _], Some(pair)) => (Some(pair), None),
            ([lat, lon], _) if is_geographic => (Some([lat, lon].map(ToString::to_string)), None),
            ([x, y], _) => (Some([y, x].map(ToString::to_string)), None),
            ([one], _) if code.is_none() || listed.is_some() => (None, Some(((*one).to_owned(), None))),
            _ => (None, None),
        };
        let is_valid = pair.as_ref().map_or(listed.is_some() || single.is_some(), |[a, b]| {
            match (position(a), position(b)) {
                (Some(a), Some(b)) => a.iter().all(|column| !b.contains(column)),
                _ => a != b,
            }
        });
        if !is_valid {
            return RefusalKind::Options.refuse(wording![option("columns"), format!(" {} does not name two coordinates; write two header names, two positions from 1 such as 3,2, a code such as PNEZD, or the one column that has both", quoted(text))]);
        }
        let listed = if explicit.is_none() { listed } else { None };
        let names = if listed.is_some() { names } else { Vec::new() };
        let are_names_typed = code.is_none() && items.len() > 2;
        let height = height
            .or_else(|| names.iter().find(|name| are_names_typed && column_names::is_height(name)).cloned());
        Ok(Self {
            text: text.to_owned(),
            pair,
            single,
            is_explicit: explicit.is_some(),
            names,
            listed,
            are_names_typed,
            height,
        })
    }
}
