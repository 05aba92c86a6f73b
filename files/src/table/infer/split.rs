//! Finding the other cells of an angle: its minutes, its seconds and its hemisphere.

use crate::table::placement::{Form, Placement};
use crate::table::row::Row;
use crate::table::sample::{Sample, mostly};
use crate::text::column_names::{angle_part, is_about, letters};

/// Why a column is taken for part of an angle, the weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// Its numbers would do, but it has a name of another kind.
    Numbers,
    Unnamed,
    Named,
}

struct Cells<'a> {
    sample: &'a Sample<'a>,
    rows: Vec<Row<'a>>,
    labels: Vec<String>,
}

/// 0 if a column holds N and S in most rows, and 1 if it holds E and W.
pub fn hemisphere_axis(rows: &[Row<'_>], column: usize) -> Option<usize> {
    let cells = || rows.iter().map(|row| row.value(column)).filter(|cell| !cell.is_empty());
    ["n s north south", "e w east west"].iter().position(|words| {
        mostly(cells().map(|cell| words.split(' ').any(|word| cell.eq_ignore_ascii_case(word))))
    })
}

impl Cells<'_> {
    fn label(&self, column: usize) -> &str {
        self.labels.get(column).map_or("", String::as_str)
    }

    /// For each row that has both columns, whether the first is whole and the second counts sixtieths.
    fn votes(&self, whole: usize, part: usize) -> impl Iterator<Item = bool> {
        let pairs = self
            .rows
            .iter()
            .filter_map(move |row| self.sample.number(*row, whole).zip(self.sample.number(*row, part)));
        pairs.map(|(whole, part)| whole.fract() == 0.0 && part.abs() <= 60.0)
    }

    fn continues(&self, whole: usize, part: usize) -> bool {
        mostly(self.votes(whole, part))
    }

    /// The minutes and the seconds that may follow a column of degrees.
    fn parts(&self, degrees: usize, axis: usize, other: usize) -> Vec<(usize, Evidence)> {
        let mut parts = Vec::new();
        let mut last = degrees;
        for part in 1..=2 {
            let is_part = |column: &usize| {
                angle_part(self.label(*column)) == Some(part) && !is_about(self.label(*column), 1 - axis)
            };
            let elsewhere = || {
                (last + 2..self.labels.len())
                    .filter(is_part)
                    .find(|column| is_about(self.label(*column), axis))
            };
            let next = letters(self.label(last + 1));
            let mut found = match Some(last + 1).filter(is_part).or_else(elsewhere) {
                Some(column) => (column, Evidence::Named),
                None if next.is_empty()
                    || next.starts_with("unnamed")
                    || next.starts_with(&letters(self.label(degrees))) =>
                {
                    (last + 1, Evidence::Unnamed)
                }
                None => (last + 1, Evidence::Numbers),
            };
            if found.0 == other || !self.votes(last, found.0).any(|vote| vote) {
                break;
            }
            // Damaged rows must not cut the sound ones down to whole degrees, so one row leaves the matter open.
            if !self.continues(last, found.0) && !is_about(self.label(found.0), axis) {
                found.1 = Evidence::Numbers;
            }
            parts.push(found);
            last = found.0;
        }
        parts
    }
}

/// A placement with each angle whole. Where only the numbers suggest more cells, both ways are given, unless
/// the user named the columns. `listed` are the names that the user gave in a header's place.
pub fn widen(sample: &Sample<'_>, placement: Placement, listed: Option<&[String]>) -> Vec<Placement> {
    if !sample.is_geographic || placement.form != Form::Separate {
        return vec![placement];
    }
    let labels =
        placement.heading.as_ref().map_or(listed.unwrap_or_default(), |heading| &heading.labels).to_vec();
    let cells = Cells { sample, rows: sample.data(placement.body), labels };
    let mut variants = vec![placement.clone()];
    if placement.columns.iter().all(|columns| columns.len() == 1) && !placement.is_guess {
        let mut starts = placement.starts();
        // A name may stand over the middle or the end of its angle.
        let is_late = |start: &usize| {
            *start > 0
                && placement.names().get(start - 1).is_some_and(String::is_empty)
                && cells.continues(start - 1, *start)
        };
        for _ in 0..2 {
            let is_cramped = |start: &usize| {
                !cells.continues(*start, start + 1)
                    || cells.continues(start - 1, *start) && !cells.continues(start + 1, start + 2)
            };
            if starts.iter().all(is_late) && starts.iter().any(is_cramped) {
                starts = starts.map(|start| start - 1);
            }
        }
        let parts = [0, 1].map(|axis| cells.parts(starts[axis], axis, starts[1 - axis]));
        let shared = parts[0].len().min(parts[1].len());
        let with = |least: Evidence| {
            let columns = [0, 1].map(|axis| {
                let is_kept = |(place, (_, evidence)): &(usize, &(usize, Evidence))| {
                    *evidence == Evidence::Named || *place < shared && *evidence >= least
                };
                let kept = parts[axis].iter().enumerate().take_while(is_kept).map(|(_, (column, _))| *column);
                [starts[axis]].into_iter().chain(kept).collect()
            });
            Placement { columns, ..placement.clone() }
        };
        variants = vec![with(Evidence::Unnamed), with(Evidence::Numbers)];
        variants.truncate(if listed.is_some() || variants[0] == variants[1] { 1 } else { 2 });
    }
    for variant in &mut variants {
        take_in_hemispheres(&cells, variant);
    }
    variants
}

/// Letters after both angles are theirs, and so are letters before both, whichever axis they name.
fn take_in_hemispheres(cells: &Cells<'_>, placement: &mut Placement) {
    let used = placement.columns.concat();
    let axis_of =
        |column: &usize| if used.contains(column) { None } else { hemisphere_axis(&cells.rows, *column) };
    let after = placement.columns.each_ref().map(|columns| columns.last().map(|last| last + 1));
    let before = placement.columns.each_ref().map(|columns| columns[0].checked_sub(1));
    let both = [after, before]
        .into_iter()
        .find(|sides| sides.iter().all(|side| side.as_ref().and_then(axis_of).is_some()));
    for axis in 0..2 {
        let named = (0..cells.labels.len()).filter(|column| is_about(cells.label(*column), axis));
        let mut beside = [after[axis], before[axis]].into_iter().flatten().chain(named);
        let alone = beside
            .find(|column| axis_of(column) == Some(axis) && (axis == 1 || is_about(cells.label(*column), 0)));
        // A lone E or W may be a note, so it counts only where the longitudes have no sign.
        let is_signed = || {
            cells.rows.iter().any(|row| {
                cells.sample.number(*row, placement.columns[axis][0]).is_some_and(|number| number < 0.0)
            })
        };
        let column = both.map_or(alone.filter(|_| !is_signed()), |sides| sides[axis]);
        placement.columns[axis].extend(column);
    }
}
