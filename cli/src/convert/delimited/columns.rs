//! The option `--columns`.

use std::ops::Range;

use super::header::{self, Pair, letters};
use super::layout::{search_header, under_header};
use super::sample::{Placement, Sample};
use crate::status::quoted;

/// The most cells that one angle has: degrees, minutes, seconds and hemisphere.
const ANGLE_CELLS: usize = 4;

#[derive(Debug)]
pub struct Columns {
    pub text: String,
    /// The northward coordinate and the eastward one, each a name or a position, if the text gives just those.
    pair: Option<[String; 2]>,
    /// Whether the text said outright which is which, as `x=3,y=2` does.
    is_explicit: bool,
    /// Every column's name, if the text can be read as the header that the file lacks.
    pub names: Vec<String>,
    /// The coordinates among those names.
    listed: Option<Pair>,
}

/// `3`, or `2-4` for an angle in several cells.
fn position(item: &str) -> Option<Range<usize>> {
    let (first, last) = item.split_once('-').unwrap_or((item, item));
    let (first, last) = (first.parse::<u16>().ok()?.checked_sub(1)?.into(), last.parse::<u16>().ok()?.into());
    (first < last && last - first <= ANGLE_CELLS).then_some(first..last)
}

fn code_name(letter: char) -> Option<&'static str> {
    let names =
        [("P", "point"), ("NY", "northing"), ("EX", "easting"), ("ZH", "elevation"), ("DC", "description")];
    names.iter().find(|(letters, _)| letters.contains(letter.to_ascii_uppercase())).map(|(_, name)| *name)
}

impl Columns {
    pub fn parse(text: &str, is_geographic: bool) -> Result<Self, String> {
        let items: Vec<&str> = text.split(',').map(str::trim).collect();
        let code: Option<Vec<&str>> = text.chars().map(code_name).collect();
        let names: Vec<String> = code.as_ref().unwrap_or(&items).iter().map(ToString::to_string).collect();
        let reduced: Vec<String> = names.iter().map(|name| letters(name)).collect();
        let listed = header::pairs(&reduced, is_geographic).into_iter().min_by_key(|pair| pair.rank);

        let keyed = |axis: usize| {
            let mut pairs = items.iter().filter_map(|item| item.split_once('='));
            pairs.find(|(key, _)| header::axis(key) == Some(axis)).map(|(_, value)| value.trim().to_owned())
        };
        let explicit = keyed(0).zip(keyed(1)).map(<[String; 2]>::from);
        let pair = match items[..] {
            [_, _] if explicit.is_some() => explicit.clone(),
            [lat, lon] if is_geographic => Some([lat.to_owned(), lon.to_owned()]),
            [x, y] => Some([y.to_owned(), x.to_owned()]),
            _ => None,
        };
        let is_sound = pair.as_ref().map_or(listed.is_some(), |[a, b]| match (position(a), position(b)) {
            (Some(a), Some(b)) => a.end <= b.start || b.end <= a.start,
            _ => a != b,
        });
        if !is_sound {
            return Err(format!(
                "--columns {} does not name two coordinates; write two header names, two positions from 1 \
                 such as 3,2, or a code such as PNEZD",
                quoted(text)
            ));
        }
        let listed = listed.filter(|_| explicit.is_none());
        let names = if listed.is_some() { names } else { Vec::new() };
        Ok(Self { text: text.to_owned(), pair, is_explicit: explicit.is_some(), names, listed })
    }

    pub fn placements(&self, sample: &Sample<'_>) -> Vec<Placement> {
        if let Some([Some(north), Some(east)]) =
            self.pair.as_ref().map(|pair| pair.each_ref().map(|item| position(item)))
        {
            return vec![sample.place([north, east], false)];
        }
        let in_header = self
            .pair
            .as_ref()
            .and_then(|pair| search_header(sample, |row, names| self.in_header(sample, pair, row, names)));
        in_header.unwrap_or_else(|| {
            let reduced: Vec<String> = self.names.iter().map(|name| letters(name)).collect();
            let span = |first: usize| {
                first..first + if sample.is_geographic { header::angle_columns(&reduced, first) } else { 1 }
            };
            let placement = self.listed.map(|pair| sample.place(pair.columns.map(span), false));
            // Two names that a header lacks are a slip, not an order.
            placement
                .filter(|placement| self.pair.is_none() || placement.header.is_none())
                .into_iter()
                .collect()
        })
    }

    fn in_header(
        &self,
        sample: &Sample<'_>,
        pair: &[String; 2],
        row: usize,
        names: &[String],
    ) -> Vec<Placement> {
        let reduced: Vec<String> = names.iter().map(|name| letters(name)).collect();
        let column = |item: &String| {
            (names.iter().position(|name| name == item))
                .or_else(|| reduced.iter().position(|name| !name.is_empty() && *name == letters(item)))
                .or_else(|| Some(position(item)?.start))
        };
        let Some((north, east)) =
            column(&pair[0]).zip(column(&pair[1])).filter(|(north, east)| north != east)
        else {
            return Vec::new();
        };
        let as_given = under_header(sample, row, &reduced, Pair { columns: [north, east], rank: 1 });
        // `Northing,Easting` says the opposite of x,y. In the file's own order it describes the file, and
        // otherwise it may mean either.
        let system_order = if sample.is_geographic { [0, 1] } else { [1, 0] };
        if self.is_explicit || self.listed.is_none_or(|listed| listed.columns == system_order) {
            return vec![as_given];
        }
        let is_file_order = as_given.is_north_first() == sample.is_geographic;
        vec![Placement { rank: u8::from(!is_file_order), ..as_given.swapped() }, as_given]
    }
}
