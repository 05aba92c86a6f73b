//! Which column of a table has the heights, and in what unit.

use stateplane::runtime::SetupErrorKind;
use stateplane::{HeightReference, Unit};

use super::claims;
use super::columns::Columns;
use super::headerless::HIGHEST_ELEVATION;
use super::placement::{Form, Placement};
use super::row::Row;
use super::sample::{Sample, mostly};
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::heights;
use crate::engine::job::Job;
use crate::engine::loss::Content;
use crate::text::column_names::{is_height, length_unit, letters};

/// Names that mean the height whatever stands under them.
const PLAIN_NAMES: [&str; 7] = ["z", "h", "height", "elev", "elevation", "alt", "altitude"];

#[derive(Clone, Copy)]
pub struct HeightColumn {
    pub index: usize,
    pub unit: Unit,
}

/// What is known of a table when its heights are looked for.
pub struct Search<'a> {
    pub job: &'a Job,
    pub sample: &'a Sample<'a>,
    pub placement: &'a Placement,
    /// The first rows that have coordinates, and their points.
    pub data: &'a [Row<'a>],
    pub points: &'a [[f64; 2]],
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
        if found.is_empty() && self.job.converts_heights {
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
        if found.is_empty()
            && self.names.get(after).is_none_or(String::is_empty)
            && self.has_small_numbers(after)
        {
            found.push(after);
        }
        Ok(found)
    }

    /// Whether the grids for the heights are at hand. A table that only gains columns can go on without them.
    fn has_grids(&self, column: usize, reporter: &mut Reporter<'_>) -> Outcome<bool> {
        let check = |point: Option<&[f64; 2]>| heights::check_at(self.job, point.copied());
        let is_blank = self.data.iter().all(|row| row.value(column).is_empty());
        let Some(error) = check(self.points.first())
            .err()
            .filter(|_| self.points.iter().all(|point| check(Some(point)).is_err()))
        else {
            return Ok(true);
        };
        let only_gains_columns = !self.job.options.replace && !self.job.format.has_shapes();
        if error.kind() == SetupErrorKind::MissingGrid && only_gains_columns && !is_blank {
            return reporter.warn(wording!["no heights are added, since ", &error]).map(|()| false);
        }
        if is_blank { Ok(!only_gains_columns) } else { Err(error.into()) }
    }

    /// Says what becomes of heights that are left in their column.
    fn report_unconverted(&self, stated: Option<Unit>, reporter: &mut Reporter<'_>) -> Outcome {
        let (job, [usual, _]) = (self.job, self.job.height_units());
        if !job.to_degrees && stated.unwrap_or(usual) == usual && (stated.is_some() || !job.from_degrees) {
            heights::report_heights(job, reporter);
        }
        let remark = job.transform.pipeline().unchanged_heights_remark().filter(|_| job.options.replace);
        remark.map_or(Ok(()), |remark| reporter.report((&remark).into()))
    }

    /// The column of heights, if they are to be converted.
    pub fn find(&self, reporter: &mut Reporter<'_>) -> Outcome<Option<HeightColumn>> {
        let job = self.job;
        if self.placement.form == Form::Shape || job.is_identifying {
            return Ok(None);
        }
        let candidates = self.candidates()?;
        let Some(&index) = candidates.first() else {
            let remedy =
                wording!["head it `elevation`, or name it with ", option("columns"), ", as in x=1,y=2,z=3"];
            let text = wording!["no column of heights was found, so none is converted; ", remedy];
            if job.options.convert_heights {
                reporter.warn(text)?;
            } else if job.converts_heights
                && self.data.iter().any(|row| row.cells.len() > self.placement.cells_needed())
            {
                reporter.notice(text);
            }
            return Ok(None);
        };
        let ([usual, _], name) = (job.height_units(), quoted(self.label(index)));
        let stated = length_unit(self.label(index), Some(usual));
        if !job.converts_heights {
            // They become the geometry's Z where the output names their system, or has no other place for them.
            let are_named = job.to().heights().is_some() && job.from().heights().is_some();
            if job.format.has_shapes() && (are_named || !job.format.holds().contains(&Content::Attributes)) {
                return Ok(Some(HeightColumn { index, unit: stated.unwrap_or(usual) }));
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
        if !self.has_grids(index, reporter)? {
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
        if let Some(claim) = claims::of_heights(self.label(index)).filter(|_| self.is_of_other_system(index))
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
        Ok(Some(HeightColumn { index, unit: stated.unwrap_or(usual) }))
    }
}
