//! One way to read a row's coordinates.

use super::placement::{Form, Placement};
use super::row::Row;
use crate::diagnostics::message::quoted;
use crate::engine::batch::{Record, Span};
use crate::options::{DecimalMark, Longitudes};
use crate::text::coordinates::{Coordinate, CoordinateSyntax};
use crate::text::number;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub placement: Placement,
    pub syntax: CoordinateSyntax,
    pub longitudes: Option<Longitudes>,
}

impl Reading {
    /// The two columns, if a number as programs write it means there what it says.
    pub fn plain_columns(&self) -> Option<[usize; 2]> {
        let is_decimal =
            self.syntax.angles.map_or(self.syntax.mark == DecimalMark::Point, |style| !style.is_packed());
        let is_single = self.placement.form == Form::Separate
            && self.placement.columns.iter().all(|columns| columns.len() == 1);
        (is_decimal && is_single).then(|| self.placement.starts())
    }

    /// The usual case, for those columns: `[lat, lon]` or `[x, y]`.
    #[inline]
    pub fn plain(&self, row: Row<'_>, [north, east]: [usize; 2]) -> Option<[f64; 2]> {
        let [north, east] = [row.cells.get(north)?, row.cells.get(east)?];
        if let Some(north) = number::short(row.text, north.range())
            && let Some(east) = number::short(row.text, east.range())
        {
            return Some(self.ordered(north, (east, east.is_sign_negative())));
        }
        self.padded([north, east].map(|cell| &row.text[cell.range()]))
    }

    /// Adds the coordinates of many rows, with NaN for a cell that is not a short decimal.
    pub fn add_short(
        &self,
        text: &[u8],
        cells: &[Span],
        records: &[Record],
        [north, east]: [usize; 2],
        points: &mut [Vec<f64>; 2],
    ) {
        let first = points[0].len();
        let order = if self.syntax.angles.is_some() { [north, east] } else { [east, north] };
        for (values, column) in points.iter_mut().zip(order) {
            values.resize(first + records.len(), f64::NAN);
            for (value, record) in values[first..].iter_mut().zip(records) {
                let Some(number) = cells[record.cells.range()]
                    .get(column)
                    .and_then(|cell| number::short(text, cell.range()))
                else {
                    break;
                };
                *value = number;
            }
        }
        if self.longitudes.is_some() && self.syntax.angles.is_some() {
            points[1][first..]
                .iter_mut()
                .for_each(|lon| *lon = Longitudes::apply(self.longitudes, *lon, lon.is_sign_negative()));
        }
    }

    /// One row's numbers that are whole, long, quoted or padded.
    #[inline(never)]
    fn padded(&self, [north, east]: [&[u8]; 2]) -> Option<[f64; 2]> {
        let read = |cell: &[u8]| {
            let ([b'"', cell @ .., b'"'] | cell) = cell.trim_ascii();
            Some((number::plain(cell)?, matches!(cell, [b'-' | b'+', ..])))
        };
        Some(self.ordered(read(north)?.0, read(east)?))
    }

    #[inline]
    fn ordered(&self, north: f64, (east, is_signed): (f64, bool)) -> [f64; 2] {
        if self.syntax.angles.is_some() {
            [north, Longitudes::apply(self.longitudes, east, is_signed)]
        } else {
            [east, north]
        }
    }

    /// `[lat, lon]` or `[x, y]`, or nothing if both are blank. The cells are taken `shift` columns along.
    pub fn read(&self, row: Row<'_>, shift: isize) -> Result<Option<[f64; 2]>, String> {
        let plain = self
            .plain_columns()
            .and_then(|columns| self.plain(row, columns.map(|column| column.wrapping_add_signed(shift))));
        if plain.is_some() {
            return Ok(plain);
        }
        Ok(self
            .coordinates(row, shift)?
            .map(|([north, east], _)| self.ordered(north.value, (east.value, east.is_signed))))
    }

    /// The northward figure and the eastward one, and whether their letters put them in each other's places.
    pub fn coordinates(&self, row: Row<'_>, shift: isize) -> Result<Option<([Coordinate; 2], bool)>, String> {
        let [north, east] = match self.placement.form {
            Form::Separate => [self.joined(row, 0, shift)?, self.joined(row, 1, shift)?],
            form => {
                let cell = row.value(self.placement.columns[0][0].wrapping_add_signed(shift));
                let halves = if cell.is_empty() { Some(["", ""]) } else { self.syntax.halves(&cell) };
                let [a, b] = halves.ok_or_else(|| {
                    format!("{} is not two coordinates; write them as (40.5, -77.25)", quoted(&cell))
                })?;
                if form == Form::Combined(0) { [a, b] } else { [b, a] }.map(str::to_owned)
            }
        };
        match [north.is_empty(), east.is_empty()] {
            [true, true] => Ok(None),
            [false, false] => {
                let is_swapped = self.syntax.figure(&north, 0)?.axis == Some(1);
                Ok(Some((self.syntax.coordinates([&north, &east])?, is_swapped)))
            }
            [_, is_east] => Err(format!(
                "the {} is blank; give both coordinates or neither",
                self.syntax.axis_names()[usize::from(is_east)]
            )),
        }
    }

    /// A coordinate's cells as one text.
    fn joined(&self, row: Row<'_>, axis: usize, shift: isize) -> Result<String, String> {
        let cells: Vec<_> = self.placement.columns[axis]
            .iter()
            .map(|column| row.figure(column.wrapping_add_signed(shift)))
            .collect();
        if let [cell] = &cells[..] {
            return Ok(cell.to_string());
        }
        let is_letter = |cell: &str| !cell.is_empty() && cell.chars().all(char::is_alphabetic);
        let (letters, mut parts): (Vec<&str>, Vec<&str>) =
            cells.iter().map(AsRef::as_ref).partition(|cell| is_letter(cell));
        let count = parts.len().min(3);
        while parts.pop_if(|part| part.is_empty()).is_some() {}
        let Some((last, wholes)) = parts.split_last() else { return Ok(String::new()) };
        // A number with a fraction says for itself that nothing follows it.
        let has_fraction = last
            .split_once(['.', ','])
            .is_some_and(|(_, fraction)| fraction.contains(|c: char| matches!(c, '1'..='9')));
        if wholes.iter().any(|part| part.is_empty()) || parts.len() < count && !has_fraction {
            return Err(format!(
                "part of the {} is blank; write 0 where that is meant",
                self.syntax.axis_names()[axis]
            ));
        }
        // Whole numbers that were saved as floats end in `.0`.
        let whole =
            |part: &&str| part.trim_end_matches('0').strip_suffix(['.', ',']).unwrap_or(part).to_owned();
        Ok(wholes
            .iter()
            .map(whole)
            .chain([last].into_iter().chain(&letters).map(ToString::to_string))
            .collect::<Vec<_>>()
            .join(" "))
    }
}
