//! Finding a table's header, and the columns that it or the user names.

use std::sync::Arc;

use super::columns::{Columns, position};
use super::headerless::{by_position, in_one_column, place};
use super::{spaced, split};
use crate::diagnostics::message::{Refusal, RefusalKind, quoted};
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::Span;
use crate::table::placement::{Form, Heading, Placement};
use crate::table::row::Row;
use crate::table::sample::Sample;
use crate::text::column_names::{self, angle_part, letters};

/// No header is looked for below this many rows of numbers.
const ROWS_ABOVE_HEADER: usize = 30;
/// Lines of names that are tried although no numbers follow them closely. It keeps the search linear.
const MOST_UNLIKELY_HEADERS: usize = 8;

/// Where the coordinates may be, if the table is split into cells in one way.
pub struct Located {
    pub placements: Vec<Placement>,
    pub quality: Quality,
}

/// How well a way of splitting a table shows its coordinates. The greater is the better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Quality {
    /// Whether a header names the coordinates, and the rows fit it.
    pub is_named: bool,
    pub rows_with_coordinates: usize,
    fits_header: bool,
    has_several_cells: bool,
}

/// Whether a row gives each column's width and type, as `16s` does in the USGS's RDB files.
fn is_widths(row: Row<'_>) -> bool {
    let is_width =
        |cell: &String| cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u8>().is_ok());
    row.cells.len() > 2 && row.values().iter().all(is_width)
}

/// Whether a line gives one point by name, as `North 246200 East 2355700` does, and so is a title.
fn names_one_point(sample: &Sample<'_>, row: Row<'_>, starts: [usize; 2]) -> bool {
    starts.iter().all(|name| {
        sample.number(row, name + 1).is_some_and(|value| value.abs() > 3000.0 || value.fract() != 0.0)
    })
}

/// Whether a row belongs to the header above it: units, or `Deg`, `Min` and `Sec`.
fn is_subheader(sample: &Sample<'_>, row: Row<'_>, starts: [usize; 2]) -> bool {
    let is_rule = row.bytes().len() > 4
        && row.bytes().iter().all(|byte| b"-=_ \t,;|+".contains(byte))
        && row.bytes().windows(2).any(|pair| matches!(pair, b"--" | b"=="));
    let are_units = if sample.is_spaced {
        row.cells.len() >= 2 && row.values().iter().all(|cell| column_names::is_unit(cell))
    } else {
        starts.iter().all(|column| column_names::is_unit(&row.value(*column))) && !sample.is_numeric(row)
    };
    is_rule || are_units || is_widths(row)
}

/// The placement of two columns under a header, with the rows of that header.
fn under(sample: &Sample<'_>, row: usize, cells: &[Span], starts: [usize; 2], rank: u8) -> Placement {
    let names = Row { cells, ..sample.row(row) }.values();
    let below: Vec<Row<'_>> =
        sample.rows_from(row + 1).take(3).take_while(|lower| is_subheader(sample, *lower, starts)).collect();
    let above = row.checked_sub(1).map(|index| sample.row(index)).filter(|above| {
        let filled = (1..above.cells.len()).filter(|column| !above.value(*column).is_empty()).count();
        !sample.is_spaced
            && !above.has_comment_mark()
            && filled > 0
            && above.cells.len() > starts[0].min(starts[1])
    });
    let mut group = String::new();
    let label = |(column, name): (usize, &String)| {
        // A merged cell has its text in its first column.
        above
            .map(|above| above.value(column))
            .filter(|cell| !cell.is_empty())
            .into_iter()
            .for_each(|cell| group = cell.into_owned());
        let under = below.iter().filter(|lower| !is_widths(**lower)).map(|lower| {
            lower
                .value(if sample.is_spaced && lower.cells.len() != names.len() { 0 } else { column })
                .into_owned()
        });
        let parts: Vec<String> =
            [group.clone(), name.clone()].into_iter().chain(under).filter(|part| !part.is_empty()).collect();
        parts.join(" ")
    };
    let labels = names.iter().enumerate().map(label).collect();
    let heading = Some(Arc::new(Heading { row, cells: cells.to_vec(), names, labels }));
    Placement {
        columns: starts.map(|start| vec![start]),
        form: Form::Separate,
        heading,
        body: row + 1 + below.len(),
        rank,
        is_guess: false,
    }
}

/// The last row that names coordinates before their numbers start: comments above it may name them too.
/// `find` gives the columns among a row's names, each pair with its rank.
fn search(sample: &Sample<'_>, find: impl Fn(&[String]) -> Vec<([usize; 2], u8)>) -> Option<Vec<Placement>> {
    let mut found = None::<(Vec<Placement>, usize)>;
    let mut numeric = Vec::new();
    let mut tries = 0;
    for (index, row) in sample.rows_from(0).enumerate() {
        let placements = || found.iter().flat_map(|(placements, _)| placements);
        if numeric.len() > ROWS_ABOVE_HEADER
            || placements().any(|placement| placement.has_coordinates_in(sample, row))
        {
            break;
        }
        let is_numeric = sample.is_numeric(row);
        numeric.extend(is_numeric.then_some(row));
        let is_followed = || sample.rows_from(index + 1).take(4).any(|below| sample.is_numeric(below));
        let is_named =
            || !find(&row.values()).is_empty() || sample.is_spaced && (row.cells.len() < 60 || is_followed());
        if placements().any(|placement| index < placement.body)
            || !(tries < MOST_UNLIKELY_HEADERS || is_followed())
            || !is_named()
        {
            continue;
        }
        tries += 1;
        let mut in_row = Vec::new();
        for cells in spaced::overlays(sample, index) {
            for (starts, rank) in find(&Row { cells: &cells, ..row }.values()) {
                if in_row.iter().all(|other: &Placement| other.starts() != starts) {
                    in_row.push(under(sample, index, &cells, starts, rank));
                }
            }
        }
        in_row.retain(|placement| {
            let is_late = numeric
                .iter()
                .any(|above| placement.has_coordinates_in(sample, *above) && !above.has_comment_mark());
            !is_late
                && (!is_numeric
                    || placement.rows_with_coordinates(sample) > 0
                        && !names_one_point(sample, row, placement.starts()))
        });
        // A row of data with an N and an E in it does not take a header's place.
        let Some(rows_with_coordinates) =
            in_row.iter().map(|placement| placement.rows_with_coordinates(sample)).max()
        else {
            continue;
        };
        let is_as_good = |(old, most): &(Vec<Placement>, usize)| {
            let is_comment =
                old[0].heading.as_ref().is_some_and(|heading| sample.row(heading.row).has_comment_mark());
            rows_with_coordinates >= (*most).max((!is_comment).into())
        };
        if found.as_ref().is_none_or(is_as_good) {
            found = Some((in_row, rows_with_coordinates));
        }
    }
    found.map(|(placements, _)| placements)
}

/// The pairs that a header's names make.
pub fn named_pairs(names: &[String], is_geographic: bool) -> Vec<([usize; 2], u8)> {
    let reduced: Vec<String> = names.iter().map(|name| letters(name)).collect();
    let mut pairs = column_names::pairs(&reduced, is_geographic);
    // The minutes of an angle are not an angle, nor is the second of three cells with one name.
    let is_later = |column: &usize| {
        angle_part(&names[*column]).is_some() || *column > 0 && reduced[*column] == reduced[column - 1]
    };
    if is_geographic && pairs.iter().any(|pair| !pair.columns.iter().any(is_later)) {
        pairs.retain(|pair| !pair.columns.iter().any(is_later));
    }
    pairs.sort_by_key(|pair| pair.rank);
    pairs.into_iter().map(|pair| (pair.columns, pair.rank)).collect()
}

pub fn column_of(item: &str, names: &[String]) -> Option<usize> {
    let wanted = letters(item);
    (names.iter().position(|name| name == item))
        .or_else(|| names.iter().position(|name| !wanted.is_empty() && letters(name) == wanted))
}

fn as_asked(sample: &Sample<'_>, columns: &Columns) -> Vec<Placement> {
    if let Some((item, first)) = &columns.single {
        let named =
            || sample.rows_from(0).take(ROWS_ABOVE_HEADER).find_map(|row| column_of(item, &row.values()));
        let column = position(item).map(|indices| indices[0]).or_else(named);
        let mut found = column
            .map(|column| in_one_column(sample, column, &sample.data(0), first.is_none()))
            .unwrap_or_default();
        found.retain(|placement| first.is_none_or(|first| placement.form != Form::Combined(1 - first)));
        if !found.is_empty() {
            return found;
        }
    }
    if let Some([Some(north), Some(east)]) =
        columns.pair.as_ref().map(|pair| pair.each_ref().map(|item| position(item)))
    {
        let mut placement = place(sample, [north, east], Form::Separate, false);
        // A header may have more rows than one, or names with spaces.
        let is_same = |other: &Placement| {
            other.starts() == placement.starts() || other.swapped().starts() == placement.starts()
        };
        if let Some(headed) = search(sample, |names| named_pairs(names, sample.is_geographic))
            .into_iter()
            .flatten()
            .find(is_same)
        {
            (placement.heading, placement.body) = (headed.heading, headed.body);
        }
        return vec![placement];
    }
    let in_header = columns.pair.as_ref().and_then(|pair| {
        search(sample, |names| {
            let [north, east] =
                pair.each_ref().map(|item| column_of(item, names).or_else(|| Some(position(item)?[0])));
            let Some((north, east)) = north.zip(east).filter(|(north, east)| north != east) else {
                return Vec::new();
            };
            // `Northing,Easting` says the opposite of x,y. In the file's own order it describes the file, and
            // otherwise it may mean either.
            let system_order = if sample.is_geographic { [0, 1] } else { [1, 0] };
            if columns.is_explicit || columns.listed.is_none_or(|listed| listed.columns == system_order) {
                return vec![([north, east], 1)];
            }
            vec![([east, north], u8::from((north < east) != sample.is_geographic)), ([north, east], 1)]
        })
    });
    // Names that the header has too mean its columns, wherever those stand.
    let by_header_names = || {
        if !columns.are_names_typed {
            return None;
        }
        let listed = columns.listed?;
        search(sample, |names| {
            let [north, east] = listed.columns.map(|item| column_of(&columns.names[item], names));
            north.zip(east).map(|(north, east)| ([north, east], 1)).into_iter().collect()
        })
    };
    in_header.or_else(by_header_names).unwrap_or_else(|| {
        let placement = columns
            .listed
            .map(|pair| place(sample, pair.columns.map(|start| vec![start]), Form::Separate, false));
        // Two names that a header lacks are a slip, not an order.
        placement
            .filter(|placement| columns.pair.is_none() || placement.heading.is_none())
            .into_iter()
            .collect()
    })
}

/// Where a sample's coordinates may be: as the user says, or else as its header does, or else by its numbers.
pub fn locate(sample: &Sample<'_>, columns: Option<&Columns>) -> Option<Located> {
    let placements = match columns {
        Some(columns) => as_asked(sample, columns),
        None => search(sample, |names| named_pairs(names, sample.is_geographic))
            .unwrap_or_else(|| by_position(sample)),
    };
    let listed = columns.map(|columns| &columns.names[..]);
    let placements: Vec<Placement> =
        placements.into_iter().flat_map(|placement| split::widen(sample, placement, listed)).collect();
    let first = placements.first()?;
    let rows_with_coordinates =
        placements.iter().map(|placement| placement.rows_with_coordinates(sample)).max().unwrap_or(0);
    let mut body = sample.rows_from(first.body).filter(|row| !row.is_blank()).peekable();
    // Any sentence splits at its spaces, so there only numbers bear a header out.
    let fits_header = rows_with_coordinates > 0
        || body.peek().is_none()
        || !sample.is_spaced && body.any(|row| row.cells.len() >= first.cells_needed());
    let is_named = (first.heading.is_some() || first.form == Form::Shape) && !first.is_guess;
    let mut with_coordinates =
        sample.rows_from(first.body).filter(|row| first.has_coordinates_in(sample, *row));
    let has_several_cells = with_coordinates.next().is_some_and(|row| row.cells.len() > 1);
    let quality =
        Quality { is_named: is_named && fits_header, rows_with_coordinates, fits_header, has_several_cells };
    Some(Located { placements, quality })
}

impl Located {
    /// The refusal of a table that has no coordinates, by the text that it starts with.
    pub fn nothing(text: &[u8], columns: Option<&Columns>, is_geographic: bool) -> Refusal {
        let line =
            text.trim_ascii_start().split(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
        let line = quoted(&String::from_utf8_lossy(line));
        let wanted = if is_geographic { "lat,lon" } else { "x,y" };
        RefusalKind::NoFit.because(match columns {
            Some(columns) => wording![
                format!(
                    "the columns {} are not in the input, which starts {line}; check ",
                    quoted(&columns.text)
                ),
                option("columns")
            ],
            None => wording![
                format!("no columns {wanted} are in the input, which starts {line}; check "),
                option("from"),
                ", or name them with ",
                option("columns")
            ],
        })
    }
}
