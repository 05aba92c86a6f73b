//! Where a table's results go.

use super::table::Table;
use crate::diagnostics::message::{Outcome, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::engine::job::{Field, ResultColumn, make_names_unique};
use crate::table::claims;
use crate::table::infer::height_column::HeightColumn;
use crate::table::placement::Form;
use crate::text::column_names::length_unit;

pub struct ResultColumns {
    /// The results that take the place of a column, by that column. One without a name keeps the old one.
    pub replaced: Vec<(usize, Field)>,
    pub appended: Vec<Field>,
    /// The columns that name the old system, each with what it says in a row whose coordinates were replaced.
    pub restated: Vec<(usize, String)>,
}

impl ResultColumns {
    pub fn new(table: &Table, reporter: &mut Reporter<'_>) -> Outcome<Self> {
        let job = &table.job;
        let placement = &table.reading.placement;
        let mut fields = job.fields.clone();
        let mut columns = placement.starts().to_vec();
        columns.sort_unstable();
        if placement.form == Form::Shape {
            let name = if job.options.replace { "" } else { "wkt" }.to_owned();
            fields.splice(..2, [Field { column: ResultColumn::Shape, name, style: job.vertex_style() }]);
            columns.pop();
        } else if (placement.heading.is_none() || job.options.replace)
            && placement.is_north_first() != job.to_degrees
        {
            fields.swap(0, 1);
        }
        if let Some(HeightColumn { index: column, unit, .. }) = table.height {
            // A name that states the old unit or datum would be false.
            let label = placement.label(column);
            let is_true = length_unit(label, Some(unit)).is_none()
                && claims::of_heights(label).is_none_or(|claim| claim.holds_for(job.to()));
            let is_kept = job.options.replace && is_true;
            fields.insert(2, Field { name: if is_kept { "" } else { "z" }.to_owned(), ..job.height_field() });
            columns.push(column);
        }
        if !job.options.replace {
            columns.clear();
        } else if matches!(placement.form, Form::Combined(_))
            || placement.columns.iter().any(|cells| cells.len() > 1)
        {
            return RefusalKind::Options.refuse(wording![
                option("replace"),
                " needs each coordinate in one column of its own; leave it out, and the results are appended"
            ]);
        } else if placement.heading.as_ref().is_some_and(|heading| heading.labels != heading.names) {
            reporter.notice(
                "only the header's row of names is rewritten; check the units and datums in its other rows",
            );
        }
        let kept = placement.names().iter().enumerate().filter(|(column, _)| !columns.contains(column));
        make_names_unique(
            &mut fields,
            &kept.map(|(_, name)| name.clone()).filter(|name| !name.is_empty()).collect::<Vec<_>>(),
        );
        let appended = fields.split_off(columns.len());
        if placement.heading.is_none() && !appended.is_empty() {
            let names: Vec<&str> = appended.iter().map(|field| field.name.as_str()).collect();
            reporter.notice(format!("the file has no header; the appended columns are {}", names.join(", ")));
        }
        let stating = if job.options.replace { table.stating_columns.as_ref() } else { None };
        let restated =
            stating.map(|columns| columns.rewritten(job.to(), table.height.is_some())).unwrap_or_default();
        Ok(Self { replaced: columns.into_iter().zip(fields).collect(), appended, restated })
    }

    pub fn restatement(&self, column: usize) -> Option<&str> {
        self.restated.iter().find(|(restated, _)| *restated == column).map(|(_, text)| text.as_str())
    }

    pub fn replacement(&self, column: usize) -> Option<&Field> {
        self.replaced.iter().find(|(replaced, _)| *replaced == column).map(|(_, field)| field)
    }
}
