//! Where a table's coordinates may be.

use std::sync::Arc;

use super::row::Row;
use super::sample::Sample;
use crate::diagnostics::message::quoted;
use crate::engine::batch::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Separate,
    /// Both in one cell, with this axis first.
    Combined(usize),
    /// A shape in one cell, as WKT.
    Shape,
}

/// A header, as it lies over the columns.
#[derive(Debug, PartialEq, Eq)]
pub struct Heading {
    pub row: usize,
    pub cells: Vec<Span>,
    pub names: Vec<String>,
    /// Each name with what stands over and under it: a merged cell, a unit.
    pub labels: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The columns of the northward coordinate and of the eastward one. An angle may have several.
    pub columns: [Vec<usize>; 2],
    pub form: Form,
    pub heading: Option<Arc<Heading>>,
    /// The first row after the titles and the header.
    pub body: usize,
    /// Of two that fit, the lower is taken without asking.
    pub rank: u8,
    /// Whether it is a guess, which neither the header nor the user named.
    pub is_guess: bool,
}

impl Placement {
    pub fn swapped(&self) -> Self {
        let [north, east] = self.columns.clone();
        let form = if let Form::Combined(first) = self.form { Form::Combined(1 - first) } else { self.form };
        Self { columns: [east, north], form, ..self.clone() }
    }

    pub fn starts(&self) -> [usize; 2] {
        [self.columns[0][0], self.columns[1][0]]
    }

    pub fn is_north_first(&self) -> bool {
        self.form == Form::Combined(0) || self.columns[0][0] < self.columns[1][0]
    }

    /// The number of cells that a row needs to have both coordinates.
    pub fn cells_needed(&self) -> usize {
        self.columns.iter().flatten().max().map_or(0, |last| last + 1)
    }

    pub fn names(&self) -> &[String] {
        self.heading.as_ref().map_or(&[], |heading| &heading.names)
    }

    pub fn label(&self, column: usize) -> &str {
        self.heading.as_ref().and_then(|heading| heading.labels.get(column)).map_or("", String::as_str)
    }

    /// Whether a row has numbers in their place.
    pub fn has_coordinates_in(&self, sample: &Sample<'_>, row: Row<'_>) -> bool {
        match self.form {
            Form::Separate => self.starts().iter().all(|column| sample.number(row, *column).is_some()),
            _ => sample.has_both(row, self.columns[0][0]),
        }
    }

    /// How many of the first rows do.
    pub fn rows_with_coordinates(&self, sample: &Sample<'_>) -> usize {
        sample.rows_from(self.body).take(1000).filter(|row| self.has_coordinates_in(sample, *row)).count()
    }

    fn position(&self, axis: usize) -> String {
        match self.columns[axis][..] {
            [first, .., last] if self.columns[axis].iter().copied().eq(first..=last) => {
                format!("{}-{}", first + 1, last + 1)
            }
            _ => {
                self.columns[axis].iter().map(|column| (column + 1).to_string()).collect::<Vec<_>>().join("+")
            }
        }
    }

    pub fn describe(&self, axis_names: [&str; 2]) -> String {
        let column = |axis: usize| {
            let name = self.names().get(self.columns[axis][0]).filter(|name| !name.is_empty());
            format!(
                "column {}{}",
                self.position(axis),
                name.map(|name| format!(" ({})", quoted(name))).unwrap_or_default()
            )
        };
        let [first, second] = if self.is_north_first() { [0, 1] } else { [1, 0] };
        match self.form {
            Form::Separate => format!(
                "{} as the {} and {} as the {}",
                column(first),
                axis_names[first],
                column(second),
                axis_names[second]
            ),
            Form::Combined(_) => {
                format!("{} as the {} and then the {}", column(0), axis_names[first], axis_names[second])
            }
            Form::Shape => format!("{} as WKT", column(0)),
        }
    }

    /// The value of the option `columns` that asks for it.
    pub fn option(&self, is_geographic: bool) -> String {
        let [north, east] = [0, 1].map(|axis| self.position(axis));
        let [y, x] = if is_geographic { ["lat", "lon"] } else { ["y", "x"] };
        match (self.form, self.starts(), self.heading.is_none() && !is_geographic) {
            (Form::Shape, ..) => north,
            (Form::Combined(0), ..) => format!("{y}={north},{x}={north}"),
            (Form::Combined(_), ..) => format!("{x}={north},{y}={north}"),
            (_, [0, 1], true) => "NE".to_owned(),
            (_, [1, 0], true) => "EN".to_owned(),
            (_, [1, 2], true) => "PNEZD".to_owned(),
            (_, [2, 1], true) => "PENZD".to_owned(),
            _ if is_geographic => format!("lat={north},lon={east}"),
            _ => format!("x={east},y={north}"),
        }
    }
}
