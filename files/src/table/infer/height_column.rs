//! Which column of a table has the heights, and in what unit.

use stateplane::runtime::SetupErrorKind;
use stateplane::{HeightReference, Unit};

use super::columns::Columns;
use super::headerless::HIGHEST_ELEVATION;
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::heights;
use crate::engine::job::Job;
use crate::engine::loss::Content;
use crate::table::claims;
use crate::table::placement::{Form, Placement};
use crate::table::row::Row;
use crate::table::sample::{Sample, mostly};
use crate::text::column_names::{is_height, length_unit, letters};

pub const NO_HEIGHTS: &str = "no column of heights was found, so none is converted; ";

/// Names that mean the height whatever stands under them.
const PLAIN_NAMES: [&str; 7] = ["z", "h", "height", "elev", "elevation", "alt", "altitude"];

#[derive(Clone, Copy)]
pub struct HeightColumn {
    pub index: usize,
    pub unit: Unit,
    /// Whether its header names the unit.
    pub states_unit: bool,
}

/// What is known of a table when its heights are looked for.
pub struct Search<'a> {
    pub job: &'a Job,
    pub sample: &'a Sample<'a>,
    pub placement: &'a Placement,
    /// The first rows that have coordinates.
    pub data: &'a [Row<'a>],
    pub names: &'a [String],
    pub columns: Option<&'a Columns>,
    /// Whether another column gives each row's unit.
    pub has_unit_column: bool,
}

impl Search<'_> {
    fn label(&self, column: usize) -> &str {
        let label = self.placement.label(column);
        if label.is_empty() { self.names.get(column).map_or("", String::as_str) } else { label }
    }

    fn has_small_numbers(&self, column: usize) -> bool {
        let filled = self.data.iter().filter(|row| !row.value(column).is_empty());
        mostly(filled.map(|row| {
            self.sample.number(*row, column).is_some_and(|height| height.abs() < HIGHEST_ELEVATION)
        }))
    }

    /// Whether a column's name contradicts the source's height system.
    fn is_of_other_system(&self, column: usize) -> bool {
        claims::of_heights(self.label(column)).is_some_and(|claim| !claim.holds_for(self.job.from()))
    }

    /// The columns that may have the heights, the likeliest first: the one that the user names, those named for
    /// heights, or else one of small numbers just after the coordinates.
    fn candidates(&self) -> Outcome<Vec<usize>> {
        if let Some(wanted) = self.columns.and_then(|columns| columns.height.as_ref()) {
            let found = super::header::column_of(wanted, self.names)
                .or_else(|| Some(super::columns::position(wanted)?[0]));
            let missing = || {
                wording![
                    format!("the column {} is not in the input; check ", quoted(wanted)),
                    option("columns")
                ]
            };
            return found.map(|column| vec![column]).ok_or_else(|| RefusalKind::Options.because(missing()));
        }
        let named = || (0..self.names.len()).filter(|column| is_height(&self.names[*column]));
        let mut found: Vec<usize> = named().filter(|column| self.has_small_numbers(*column)).collect();
        if found.is_empty() && self.job.is_asked_for_heights() {
            // Each bad height must fail its row, and not hide the column.
            let is_plain = |column: &usize| PLAIN_NAMES.contains(&letters(&self.names[*column]).as_str());
            let has_number =
                |column: &usize| self.data.iter().any(|row| self.sample.number(*row, *column).is_some());
            let is_blank = |column: &usize| self.data.iter().all(|row| row.value(*column).is_empty());
            found.extend(named().find(|column| is_plain(column) || has_number(column) || is_blank(column)));
        }
        let wants_ellipsoid =
            self.job.from().heights().is_some_and(|heights| heights.reference == HeightReference::Ellipsoid);
        found.sort_by_key(|column| {
            (
                self.is_of_other_system(*column),
                wants_ellipsoid && claims::of_heights(self.label(*column)).is_none(),
            )
        });
        let after = self.placement.cells_needed();
        // Elevations may start only after the sample, so a column that is blank throughout it counts too.
        let is_blank = |row: &Row<'_>| row.cells.len() > after && row.value(after).is_empty();
        let may_fill_later = self.job.is_asked_for_heights()
            && mostly(self.data.iter().map(is_blank))
            && self.has_no_words(after);
        if found.is_empty()
            && self.names.get(after).is_none_or(String::is_empty)
            && (self.has_small_numbers(after) || may_fill_later)
        {
            found.push(after);
        }
        Ok(found)
    }

    fn has_no_words(&self, column: usize) -> bool {
        self.data.iter().all(|row| row.value(column).is_empty() || self.sample.number(*row, column).is_some())
    }

    /// Whether the heights are left out for want of a grid, as they can be where a table only gains columns.
    /// No row has a say in it, so that the order of the rows has none.
    fn lacks_grid(&self, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        let only_gains_columns = !self.job.options.replace && !self.job.format.has_shapes();
        match &self.job.heights_error {
            Some(error) if error.kind() == SetupErrorKind::MissingGrid && only_gains_columns => {
                reporter.warn(wording!["no heights are added, since ", error]).map(|()| true)
            }
            _ => Ok(false),
        }
    }

    /// Says what becomes of heights that are left in their column.
    fn report_unconverted(&self, stated: Option<Unit>, reporter: &mut Reporter<'_>) -> Outcome {
        let job = self.job;
        let [usual, _] = self.job.height_units();
        let is_in_usual_unit = stated.map_or(!job.from_degrees, |unit| unit == usual);
        if !job.to_degrees && !job.converts_heights && is_in_usual_unit {
            heights::report_heights(job, reporter);
        }
        // Beside new columns the old heights are not mistaken for new ones, unless the target asks for some.
        match job.transform.pipeline().unchanged_heights_remark() {
            Some(remark) if job.options.replace || remark.is_warning => reporter.report((&remark).into()),
            _ => Ok(()),
        }
    }

    /// The column of heights, if they are to be converted.
    pub fn find(&self, reporter: &mut Reporter<'_>) -> Outcome<Option<HeightColumn>> {
        let job = self.job;
        if self.placement.form == Form::Shape || job.is_identifying && !job.options.convert_heights {
            return Ok(None);
        }
        let candidates = self.candidates()?;
        let Some(&index) = candidates.first() else {
            let remedy =
                wording!["head it `elevation`, or name it with ", option("columns"), ", as in x=1,y=2,z=3"];
            let text = wording![NO_HEIGHTS, remedy];
            if job.options.convert_heights {
                reporter.warn(text)?;
            } else if job.is_asked_for_heights()
                && self.data.iter().any(|row| row.cells.len() > self.placement.cells_needed())
            {
                reporter.notice(text);
            }
            return Ok(None);
        };
        let [usual, _] = job.height_units();
        let name = quoted(self.label(index));
        let stated = length_unit(self.label(index), Some(usual));
        if !job.is_asked_for_heights() {
            // They become the geometry's Z where the output names their system, or has no other place for them.
            let are_named = job.to().heights().is_some() && job.from().heights().is_some();
            if job.format.has_shapes() && (are_named || !job.format.holds().contains(&Content::Attributes)) {
                return Ok(Some(HeightColumn {
                    index,
                    unit: stated.unwrap_or(usual),
                    states_unit: stated.is_some(),
                }));
            }
            return self.report_unconverted(stated, reporter).map(|()| None);
        }
        if stated.is_none() && job.from_degrees && job.from().height_unit().is_none() && !self.has_unit_column
        {
            let name = if self.label(index).is_empty() { format!("column {}", index + 1) } else { name };
            return RefusalKind::Options.refuse(format!(
                "beside degrees, the heights in {name} have no known unit; end the name in `_m` or `_ft`"
            ));
        }
        if self.lacks_grid(reporter)? {
            return Ok(None);
        }
        if let Some(unit) =
            stated.filter(|unit| job.from().height_unit().is_some_and(|stated| stated != *unit))
        {
            reporter.warn(wording![
                format!("the header {name} says {unit}, but "),
                option("from"),
                format!(" is {}; the header's unit is used", job.from())
            ])?;
        }
        if self.is_of_other_system(index)
            && let Some(claim) = claims::of_heights(self.label(index))
        {
            reporter.warn(wording![
                format!("the header {name} says {claim}, but "),
                option("from"),
                format!(" is {}", job.from())
            ])?;
        }
        if let Some(&other) = candidates.get(1) {
            let text = format!(
                "only the heights in {name} are converted, not those in {}",
                quoted(self.label(other))
            );
            let is_settled = self.is_of_other_system(other)
                || claims::of_heights(self.label(index)).is_some() && job.from().heights().is_some();
            if is_settled { reporter.notice(text) } else { reporter.warn(text)? }
        }
        Ok(Some(HeightColumn { index, unit: stated.unwrap_or(usual), states_unit: stated.is_some() }))
    }
}
