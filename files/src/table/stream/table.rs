//! Following a reading, row by row.

use std::collections::HashSet;
use std::sync::Arc;

use stateplane::runtime::System;

use super::stating_columns::StatingColumns;
use crate::diagnostics::message::{Level, Outcome, RefusalKind, counted, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::Wording;
use crate::engine::batch::{Batch, Kind, Record, Span};
use crate::engine::job::Job;
use crate::engine::stages::{Parser, Reader, ReadingSummary, RecordNoun, Source, Target};
use crate::engine::statements::{self, check_agreement};
use crate::engine::wkt;
use crate::options::DecimalMark;
use crate::table::infer::choice::Chosen;
use crate::table::infer::columns::Columns;
use crate::table::infer::header::named_pairs;
use crate::table::infer::height_column::{self, HeightColumn};
use crate::table::placement::Form;
use crate::table::reading::Reading;
use crate::table::row::Row;
use crate::table::sample::{Sample, commonest};
use crate::text::coordinates::CoordinateSyntax;
use crate::text::number;

/// All that is needed to read any row of a table.
pub struct Table {
    pub job: Arc<Job>,
    pub reading: Reading,
    plain_columns: Option<[usize; 2]>,
    /// Each column's name, different from every other.
    pub names: Vec<String>,
    /// The most cells that a row of the sample has.
    pub widest: usize,
    /// The number that most have.
    usual_width: usize,
    /// The middle of the sample's points, and a distance that holds nearly all of them.
    middle: Option<([f64; 2], f64)>,
    /// The column of heights, if they are converted.
    pub height: Option<HeightColumn>,
    pub(super) stating_columns: Option<StatingColumns>,
    /// The lines above the rows, which come again where files were joined.
    preamble: Vec<(Vec<u8>, Kind)>,
    is_spaced: bool,
}

#[inline]
fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

fn quantile(mut values: Vec<f64>, tenths: usize) -> Option<f64> {
    let at = values.len().checked_sub(1)? * tenths / 10;
    Some(*values.select_nth_unstable_by(at, f64::total_cmp).1)
}

fn distinct(names: &[String], count: usize) -> Vec<String> {
    let mut taken = HashSet::new();
    let name = |index: usize| {
        let mut name = names
            .get(index)
            .filter(|name| !name.is_empty())
            .cloned()
            .unwrap_or_else(|| format!("column_{}", index + 1));
        while !taken.insert(name.clone()) {
            name = format!("{name}_{}", index + 1);
        }
        name
    };
    (0..count.max(names.len())).map(name).collect()
}

impl Table {
    pub fn new(
        job: Arc<Job>,
        sample: &Sample<'_>,
        chosen: Chosen,
        columns: Option<&Columns>,
        reporter: &mut Reporter<'_>,
    ) -> Outcome<Self> {
        let Chosen { reading, points, remarks, statements } = chosen;
        statements::merge(Some(job.from()), &statements, reporter)?;
        for (level, text) in remarks {
            if level == Level::Warning { reporter.warn(text)? } else { reporter.notice(text) }
        }
        let placement = &reading.placement;
        let rows = || {
            sample
                .rows_from(placement.body)
                .filter(|row| !row.has_comment_mark() || placement.has_coordinates_in(sample, *row))
        };
        let widest = rows().map(|row| row.cells.len()).max().unwrap_or(0).max(placement.cells_needed());
        let data: Vec<Row<'_>> =
            rows().take(1000).filter(|row| placement.has_coordinates_in(sample, *row)).take(200).collect();
        // A header of two rows has some names only in the upper one.
        let name_or_label = |(column, name): (usize, &String)| {
            if name.is_empty() { placement.label(column).to_owned() } else { name.clone() }
        };
        let given: Vec<String> = match (&placement.heading, columns) {
            (Some(_), _) => placement.names().iter().enumerate().map(name_or_label).collect(),
            (None, listed) => listed.map(|listed| listed.names.clone()).unwrap_or_default(),
        };
        let stating_columns = if job.is_identifying {
            None
        } else {
            StatingColumns::find(&given, &data, job.from(), placement.cells_needed())
        };
        let has_unit_column = stating_columns.as_ref().is_some_and(StatingColumns::has_height_units);
        let search = height_column::Search {
            job: &job,
            sample,
            placement,
            data: &data,

            names: &given,
            columns,
            has_unit_column,
        };
        let height = search.find(reporter)?;
        if !job.is_identifying {
            crate::table::infer::own_degrees::check(&job, &reading, &given, &data, reporter)?;
        }
        let centre = [0, 1].map(|axis| quantile(points.iter().map(|point| point[axis]).collect(), 5));
        let middle = centre[0].zip(centre[1]).map(<[f64; 2]>::from).map(|centre| {
            let spread =
                quantile(points.iter().map(|point| distance(*point, centre)).collect(), 7).unwrap_or(0.0);
            (centre, (4.0 * spread).max(if sample.is_geographic { 0.05 } else { 10_000.0 }))
        });
        let kind = |index: usize| match &placement.heading {
            Some(heading) if heading.row == index => Kind::Header,
            _ if sample.row(index).is_blank() => Kind::Filler,
            _ => Kind::Comment,
        };
        Ok(Self {
            plain_columns: reading.plain_columns(),
            names: distinct(&given, widest),
            widest,
            usual_width: commonest(data.iter().map(|row| row.cells.len())).unwrap_or(given.len()),
            middle,
            height,
            stating_columns,
            preamble: (0..placement.body)
                .map(|index| (sample.row(index).bytes().to_vec(), kind(index)))
                .collect(),
            is_spaced: sample.is_spaced,
            reading: reading.clone(),
            job,
        })
    }

    /// The titles and the comments above the rows.
    pub fn titles(&self) -> impl Iterator<Item = &[u8]> {
        self.preamble.iter().filter(|(_, kind)| *kind == Kind::Comment).map(|(bytes, _)| &bytes[..])
    }

    /// The records above the rows, and the header's cells. The other records have none.
    pub fn preamble_of(&self, sample: &Sample<'_>) -> (Vec<Record>, Vec<Span>) {
        let cells =
            self.reading.placement.heading.as_ref().map(|heading| heading.cells.clone()).unwrap_or_default();
        let record = |(record, (_, kind)): (&Record, &(_, Kind))| Record {
            kind: *kind,
            cells: Span::new(0, if *kind == Kind::Header { cells.len() } else { 0 }),
            ..*record
        };
        (sample.records.iter().zip(&self.preamble).map(record).collect(), cells)
    }

    pub fn source<'a>(
        &self,
        reader: Box<dyn Reader + 'a>,
        parser: Arc<dyn Parser>,
        same_format: Option<Target<'a>>,
        record_noun: RecordNoun,
    ) -> Source<'a> {
        let placement = &self.reading.placement;
        let is_value = |(column, _): &(usize, &String)| Some(*column) != self.shape_column();
        let names =
            Some(self.names.iter().enumerate().filter(is_value).map(|(_, name)| name.clone()).collect());
        let orders = (placement.form != Form::Shape)
            .then(|| [placement.option(false), placement.swapped().option(false)]);
        let is_guess = placement.is_guess;
        let is_north_first = placement.is_north_first();
        let has_header = !placement.label(placement.starts()[0]).is_empty();
        let reading =
            ReadingSummary { words: self.reading.describe(), orders, is_guess, has_header, is_north_first };
        let coordinates =
            placement.columns.iter().flatten().copied().chain(self.height.map(|height| height.index));
        let coordinate_names = coordinates.filter_map(|column| self.names.get(column).cloned()).collect();
        Source {
            same_format,
            names,
            coordinate_names,
            states_height_unit: self.height.is_some_and(|height| height.states_unit),
            reading,
            ..Source::new(Arc::clone(&self.job), reader, parser, record_noun, "")
        }
    }

    /// The column that is the shape, and so no value.
    pub fn shape_column(&self) -> Option<usize> {
        (self.reading.placement.form == Form::Shape).then(|| self.reading.placement.columns[0][0])
    }

    /// Gives each column's name and index.
    pub fn columns(&self, row: Row<'_>, mut each: impl FnMut(&str, usize)) {
        for column in (0..row.cells.len()).filter(|column| Some(*column) != self.shape_column()) {
            match self.names.get(column) {
                Some(name) => each(name, column),
                None => each(&format!("surplus_column_{}", column + 1), column),
            }
        }
    }

    /// Adds rows whose cells are sound. The usual ones are read a column at a time, so that their sums overlap.
    pub fn add_all(&self, text: &[u8], cells: &[Span], records: &[Record], batch: &mut Batch) {
        let add_one = |record: &Record, batch: &mut Batch| {
            self.add(Row::new(text, cells, record), *record, None, batch);
        };
        let Some(columns) = self.plain_columns.filter(|_| self.stating_columns.is_none()) else {
            return records.iter().for_each(|record| add_one(record, batch));
        };
        let first = batch.len();
        let (centre, near) = self.middle.unwrap_or(([0.0; 2], f64::INFINITY));
        self.reading.add_short(text, cells, records, columns, &mut batch.points);
        // NaN is not near, so a cell that was not read ends the run too.
        let [a, b] = batch.points.each_ref().map(|column| &column[first..]);
        let mut count = a.iter().zip(b).take_while(|(a, b)| distance([**a, **b], centre) <= near).count();
        if let Some(column) = self.height {
            let is_plain = self.reading.syntax.mark == DecimalMark::Point || self.job.from_degrees;
            let read = |record: &Record| {
                if is_plain {
                    number::short(text, cells[record.cells.range()].get(column.index)?.range())
                } else {
                    None
                }
            };
            let unit = self.job.height_units()[0];
            batch.heights.resize(first, f64::NAN);
            batch.heights.extend(
                records[..count].iter().map_while(read).map(|height| column.unit.convert(height, unit)),
            );
            count = batch.heights.len() - first;
        }
        batch.truncate(first + count);
        batch.records.extend(
            records[..count]
                .iter()
                .zip(first..)
                .map(|(record, point)| Record { points: Span::new(point, point + 1), ..*record }),
        );
        records[count..].iter().for_each(|record| add_one(record, batch));
    }

    /// Adds a row to a batch, with its points. `fault` is why its cells cannot be trusted.
    #[inline]
    pub fn add(&self, row: Row<'_>, mut record: Record, fault: Option<String>, batch: &mut Batch) {
        let first = batch.len();
        match self.plain_columns.and_then(|columns| self.reading.plain(row, columns)) {
            Some(point) if fault.is_none() && self.height.is_none() && !self.is_shifted(row, Some(point)) => {
                batch.push(point);
                record.points = Span::new(first, first + 1);
                batch.records.push(record);
            }
            _ => self.add_slowly(row, record, fault, batch),
        }
        if batch.len() > first
            && let Some(columns) = self.stating_columns.as_ref()
        {
            for doubt in columns.doubts(row, self.job.from(), !batch.height(first).is_nan()) {
                batch.warn(batch.records.len() - 1, self.job.options.strict, || doubt);
            }
        }
    }

    /// Whether a row's coordinates make more sense a cell or two along.
    #[inline]
    fn is_shifted(&self, row: Row<'_>, point: Option<[f64; 2]>) -> bool {
        self.middle.is_some_and(|(centre, near)| {
            point.is_none_or(|point| distance(point, centre) > near)
                && self.fits_better_shifted(row, point, centre, near)
        })
    }

    #[cold]
    fn fits_better_shifted(
        &self,
        row: Row<'_>,
        point: Option<[f64; 2]>,
        centre: [f64; 2],
        near: f64,
    ) -> bool {
        let offset = point.map_or(f64::INFINITY, |point| distance(point, centre));
        let surplus = row.cells.len() as isize - self.usual_width as isize;
        // A far point may be just that, so only a cell too many or too few lets a nearer reading outweigh it.
        let is_better = |shift: isize| {
            let plain = self.plain_columns.map(|columns| {
                self.reading.plain(row, columns.map(|column| column.wrapping_add_signed(shift)))
            });
            let other = plain.unwrap_or_else(|| self.reading.read(row, shift).ok()?);
            let is_counted =
                shift.signum() == surplus.signum() && shift.abs() <= surplus.abs() && point.is_some();
            other.is_some_and(|other| distance(other, centre) < if is_counted { offset } else { near })
        };
        (surplus.clamp(-8, -1)..=surplus.clamp(1, 8)).any(|shift| shift != 0 && is_better(shift))
    }

    #[cold]
    fn add_slowly(&self, row: Row<'_>, record: Record, fault: Option<String>, batch: &mut Batch) {
        let index = batch.records.len();
        let first = batch.len();
        let read = match self.shape_column() {
            Some(column) => self.read_shape(&row.value(column), batch),
            None => self.read_point(row, batch).map_err(Wording::from),
        };
        let kind = match (read, fault) {
            (Ok(true), None) => Ok(Kind::Converted),
            (read, fault) => {
                batch.truncate(first);
                batch.shapes.pop_if(|(record_index, _)| *record_index == index);
                self.classify_line(row, record, read.err(), fault, batch)
            }
        };
        batch.records.push(Record {
            kind: *kind.as_ref().unwrap_or(&Kind::Converted),
            points: Span::new(first, batch.len()),
            ..record
        });
        if let Err(reason) = kind {
            batch.fail(index, || reason);
        }
    }

    /// Says whether there was a shape.
    fn read_shape(&self, cell: &str, batch: &mut Batch) -> Result<bool, Wording> {
        if cell.is_empty() {
            return Ok(false);
        }
        if let Some(code) = wkt::split_code(cell).0.filter(|code| {
            !self.job.is_identifying
                && self.job.from().code().and_then(|source_code| source_code.strip_prefix("EPSG:"))
                    != Some(code)
        }) {
            let stated = System::from_name(&format!("EPSG:{code}")).map_err(|error| error.to_string())?;
            check_agreement(self.job.from(), &stated, "the SRID")
                .map_err(|refusal| refusal.message.wording)?;
        }
        let shape = wkt::read(cell, batch.len(), &mut |[x, y, height, measure]| {
            batch.push(self.job.vertex([x, y]));
            batch.add_height(height, measure);
        })?;
        batch.shapes.push((batch.records.len(), shape));
        Ok(true)
    }

    fn read_point(&self, row: Row<'_>, batch: &mut Batch) -> Result<bool, String> {
        let read = self.reading.read(row, 0);
        if self.is_shifted(row, read.clone().ok().flatten()) {
            let cells = counted(row.cells.len() as u64, "cell");
            return Err(format!(
                "the row has {cells}, and its coordinates stand in other columns than the rest; look for a delimiter too many or too few"
            ));
        }
        let Some(point) = read? else { return Ok(false) };
        batch.push(point);
        if let Some(HeightColumn { index: column, unit, .. }) =
            self.height.filter(|column| !row.value(column.index).is_empty())
        {
            let has_unit = !self.job.from_degrees || self.job.from().height_unit().is_some();
            let unit = self
                .stating_columns
                .as_ref()
                .and_then(|columns| columns.height_unit(row, unit, has_unit))
                .unwrap_or(unit);
            let syntax = CoordinateSyntax { angles: None, unit: Some(unit), ..self.reading.syntax };
            let height = syntax.length(&row.figure(column)).map_err(|why| format!("the height {why}"))?;
            batch.add_height(unit.convert(height.value, self.job.height_units()[0]), f64::NAN);
        }
        Ok(true)
    }

    /// Whether a line starts with a comment's mark, and is not a row whose point is named like `#12`.
    fn is_comment(&self, row: Row<'_>) -> bool {
        if !row.has_comment_mark() {
            return false;
        }
        let placement = &self.reading.placement;
        let is_number = |column: &usize| self.reading.syntax.figure(&row.figure(*column), 1).is_ok();
        let is_name = row.value(0).chars().nth(1).is_some_and(|c| c.is_ascii_digit());
        let has_coordinate = !self.is_spaced && placement.starts().iter().any(is_number);
        row.cells.len() < placement.cells_needed() || !is_name && !has_coordinate
    }

    /// If a line is a header, as where files were joined, whether it means what the first one did.
    fn as_second_header(&self, row: Row<'_>) -> Option<bool> {
        let placement = &self.reading.placement;
        let has_number = || (0..row.cells.len()).any(|column| row.value(column).parse::<f64>().is_ok());
        if placement.form != Form::Separate || row.bytes().len() >= 4096 || has_number() {
            return None;
        }
        let pairs = named_pairs(&row.values(), self.job.from_degrees);
        // An N and an E alone may be a row's own letters.
        let is_header = pairs.iter().any(|(columns, _)| {
            placement.starts().iter().any(|start| columns.contains(start)) || row.value(columns[0]).len() > 1
        });
        let is_alike = |column: &usize| {
            let name = row.value(*column);
            crate::table::claims::weigh(&name, self.job.from()).conflict.is_none()
                && crate::table::claims::angle_style(&name).is_none()
        };
        let follows_header = self.job.options.columns.is_none() || placement.heading.is_none();
        is_header.then(|| {
            pairs[0].0 == placement.starts() && placement.starts().iter().all(is_alike) && follows_header
        })
    }

    /// What a line without coordinates is. One that looks like the rows around it is a row.
    fn classify_line(
        &self,
        row: Row<'_>,
        record: Record,
        unread: Option<Wording>,
        fault: Option<String>,
        batch: &mut Batch,
    ) -> Result<Kind, Wording> {
        let placement = &self.reading.placement;
        let is_geographic = self.job.from_degrees;
        if row.is_blank() {
            return Ok(Kind::Filler);
        }
        if let Some((_, kind)) = self.preamble.iter().rev().take(50).find(|(bytes, _)| bytes == row.bytes()) {
            return Ok(*kind);
        }
        if self.is_comment(row) {
            return Ok(Kind::Comment);
        }
        if unread.is_some()
            && let Some(is_like_first) = self.as_second_header(row)
        {
            if is_like_first {
                return Ok(Kind::Header);
            }
            let why = format!(
                "{} is a second header, unlike the first; convert the joined files apart",
                quoted(&String::from_utf8_lossy(row.bytes()))
            );
            batch.stop.get_or_insert((record.line, RefusalKind::Contradiction.because(why)));
            return Ok(Kind::Comment);
        }
        match fault.map(Wording::from).or(unread) {
            Some(reason) => Err(reason),
            // A row with another delimiter is one cell, and must not pass for a row without coordinates.
            None if row.cells.len() < placement.cells_needed()
                && (row.resembles(&[], is_geographic)
                    || self.middle.is_some_and(|(centre, _)| row.resembles(&centre, is_geographic))) =>
            {
                let [has, needs] =
                    [row.cells.len(), placement.cells_needed()].map(|count| counted(count as u64, "cell"));
                Err(format!("the row has {has}, and its coordinates need {needs}; check its delimiter")
                    .into())
            }
            None => Ok(Kind::Blank),
        }
    }
}
