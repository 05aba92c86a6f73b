//! Accounting for every record.

use stateplane::runtime::{RegionsVisited, Step, System};

use super::batch::{Batch, DESCRIBED, Kind, Note};
use super::job::Job;
use super::loss::{Content, Found};
use super::stages::{Parser, RecordNoun};
use crate::diagnostics::message::{Level, Message, Outcome, counted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::wording;
use crate::options::Format;

/// The fewest positions that are kept of a file that has as many.
const POSITIONS: usize = 512;

/// What became of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The system that it was read in.
    pub from: System,
    /// The system that the output is labelled with.
    pub to: System,
    /// The format that was written.
    pub format: Format,
    /// How its coordinates were read, in words.
    pub reading: String,
    /// Its rows or features, whatever became of them.
    pub rows: u64,
    /// Those that failed.
    pub failed: u64,
    /// Those that have a warning.
    pub warned: u64,
    /// Those without coordinates.
    pub blank: u64,
    /// Whether the output has all that the input had, and so may take its place.
    pub is_whole: bool,
    /// The first rows, as many as [`Options::preview`](crate::Options::preview) asks for.
    pub preview: Vec<Preview>,
    /// Up to about a thousand of the points as `[lat, lon]`, spread through the file.
    pub positions: Vec<[f64; 2]>,
    /// The names of a table's columns that hold the coordinates.
    pub coordinate_columns: Vec<String>,
    /// The steps that the points took.
    pub steps: Vec<Step>,
    /// The horizontal accuracy in metres, where a datum, a frame or an epoch changes.
    pub accuracy: Option<f64>,
    /// The failures and the warnings of single rows, as many as [`Options::row_messages`](crate::Options::row_messages)
    /// asks for. The observer is told of only the first few.
    pub row_messages: Vec<Message>,
}

impl Report {
    /// Adds the counts of a further layer of the same file.
    pub(crate) fn include(&mut self, layer: Self) {
        self.rows += layer.rows;
        self.failed += layer.failed;
        self.warned += layer.warned;
        self.blank += layer.blank;
        self.is_whole &= layer.is_whole;
        self.row_messages.extend(layer.row_messages);
        self.accuracy = self.accuracy.into_iter().chain(layer.accuracy).reduce(f64::max);
        for step in layer.steps {
            if !self.steps.contains(&step) {
                self.steps.push(step);
            }
        }
        self.positions.extend(layer.positions);
        self.positions = self
            .positions
            .iter()
            .step_by(self.positions.len().div_ceil(2 * POSITIONS).max(1))
            .copied()
            .collect();
    }
}

/// One of the first rows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preview {
    /// Its line, row or record, from 1.
    pub line: u64,
    /// Its values by name.
    pub values: Vec<(String, String)>,
    /// Its coordinates as they were read, by name, with any height. Those of a shape are its first vertex's.
    pub coordinates: Vec<(String, String)>,
    /// Its height as it is written, if it has one.
    pub height: Option<String>,
    /// The results by name. Those of a shape are its first vertex's.
    pub results: Vec<(String, String)>,
    /// Why it failed, or its warning.
    pub message: Option<Message>,
}

pub struct RowCounts {
    pub report: Report,
    record_noun: RecordNoun,
    lines: u64,
    points: usize,
    /// One point in this many is kept.
    stride: usize,
    outside: u64,
    comments: u64,
    /// The failures and the warnings that have been described.
    described: [usize; 2],
    reach: RegionsVisited,
    pub has_heights: bool,
    has_measures: bool,
}

impl RecordNoun {
    fn line(self) -> &'static str {
        match self {
            Self::Lines | Self::Features => "line",
            Self::NumberedFeatures => "feature",
            Self::Records => "record",
            Self::Rows => "row",
            Self::Points => "point",
            Self::Placemarks => "placemark",
        }
    }
}

impl RowCounts {
    pub fn new(job: &Job, record_noun: RecordNoun, reading: String) -> Self {
        let report = Report {
            from: job.from().clone(),
            to: job.output_system(),
            format: job.format,
            reading,
            rows: 0,
            failed: 0,
            warned: 0,
            blank: 0,
            is_whole: true,
            preview: Vec::new(),
            positions: Vec::new(),
            coordinate_columns: Vec::new(),
            steps: Vec::new(),
            accuracy: None,
            row_messages: Vec::new(),
        };
        let reach = RegionsVisited::default();
        Self {
            report,
            record_noun,
            lines: 0,
            points: 0,
            stride: 1,
            outside: 0,
            comments: 0,
            described: [0; 2],
            reach,
            has_heights: false,
            has_measures: false,
        }
    }

    fn message(&self, batch: &Batch, Note { record, level, reason }: &Note) -> Message {
        let line = self.lines + u64::from(batch.records[*record].line) + 1;
        let rows = || batch.records[..=*record].iter().filter(|record| record.kind.is_row()).count() as u64;
        let feature = if self.record_noun == RecordNoun::Features {
            format!("feature {}: ", self.report.rows + rows())
        } else {
            String::new()
        };
        Message::new(
            *level,
            Some(line),
            wording![format!("{} {line}: {feature}", self.record_noun.line()), reason.clone()],
        )
    }

    /// Counts the next batch, and tells of its first faults.
    pub fn add(
        &mut self,
        job: &Job,
        batch: &mut Batch,
        parser: &dyn Parser,
        reporter: &mut Reporter<'_>,
    ) -> Outcome {
        if let Some((line, refusal)) = batch.stop.take() {
            return Err(refusal.at(self.record_noun.line(), self.lines + u64::from(line) + 1));
        }
        self.reach |= batch.results.reach;
        if self.points == 0 && batch.len() > batch.results.failures.len() && !job.to().is_auto() {
            remark(job, self.reach, reporter)?;
        }
        let mut last_described = [None; 2];
        for note in &batch.notes {
            let level = usize::from(note.level == Level::Warning);
            let is_same_row = last_described[level] == Some(note.record);
            if is_same_row || self.described[level] < DESCRIBED {
                self.described[level] += usize::from(!is_same_row);
                last_described[level] = Some(note.record);
                reporter.observer.message(self.message(batch, note));
            }
        }
        let room = job.options.row_messages.saturating_sub(self.report.row_messages.len());
        let kept: Vec<Message> =
            batch.notes.iter().take(room).map(|note| self.message(batch, note)).collect();
        self.report.row_messages.extend(kept);
        self.add_preview(job, batch, parser);
        self.add_positions(batch);
        let count = |kind: Kind| batch.records.iter().filter(|record| record.kind == kind).count() as u64;
        let converted = count(Kind::Converted);
        let [blank, comments] = if converted == batch.records.len() as u64 {
            [0; 2]
        } else {
            [Kind::Blank, Kind::Comment].map(count)
        };
        self.report.rows += converted + blank + batch.failed as u64;
        self.report.blank += blank;
        self.report.failed += batch.failed as u64;
        self.report.warned += batch.warned as u64;
        self.comments += comments;
        self.outside += batch.results.outside.len() as u64;
        self.has_heights |= batch.has_heights();
        self.has_measures |= !batch.measures.is_empty();
        self.lines += batch.lines;
        Ok(())
    }

    fn add_preview(&mut self, job: &Job, batch: &Batch, parser: &dyn Parser) {
        let rows = batch.records.iter().enumerate().filter(|(_, record)| record.kind.is_row());
        for (index, record) in rows.take(job.options.preview - self.report.preview.len()) {
            let mut values = Vec::new();
            parser.values(batch, record, &mut |name, value| {
                values.push((name.to_owned(), value.text().to_owned()));
            });
            let point = if record.kind == Kind::Converted { record.points.range().next() } else { None };
            let results = job
                .fields
                .iter()
                .map(|field| (field.name.clone(), point.map(|at| field.text(batch, at)).unwrap_or_default()));
            let message =
                batch.notes.iter().rfind(|note| note.record == index).map(|note| self.message(batch, note));
            let line = self.lines + u64::from(record.line) + 1;
            let read = record.points.range().next();
            let coordinates = read.map(|point| coordinates_as_read(job, batch, point)).unwrap_or_default();
            let height = point
                .map(|point| batch.height(point))
                .filter(|height| !height.is_nan())
                .map(|height| job.height_text(height));
            self.report.preview.push(Preview {
                line,
                values,
                coordinates,
                height,
                results: results.collect(),
                message,
            });
        }
    }

    fn add_positions(&mut self, batch: &Batch) {
        let [lat, lon] = &batch.results.positions;
        let positions = &mut self.report.positions;
        let mut point = self.points.next_multiple_of(self.stride) - self.points;
        while point < batch.len() {
            if batch.records[batch.owner(point)].kind == Kind::Converted {
                positions.push([lat[point], lon[point]]);
            }
            if positions.len() == 2 * POSITIONS {
                *positions = positions.iter().step_by(2).copied().collect();
                self.stride *= 2;
            }
            point += self.stride;
        }
        self.points += batch.len();
    }

    /// What the records held that another format may have no place for.
    pub fn found(&self) -> Vec<Found> {
        let noun = self.record_noun.line();
        let comments = if noun == "record" { "marked as deleted" } else { "of titles or comments" };
        let all = [
            (self.has_heights, Content::Heights, "the heights".to_owned()),
            (self.has_measures, Content::Measures, "the measures (M values)".to_owned()),
            (self.comments > 0, Content::Comments, format!("{} {comments}", counted(self.comments, noun))),
        ];
        all.into_iter()
            .filter(|(is_found, ..)| *is_found)
            .map(|(_, content, words)| Found::new(content, words))
            .collect()
    }

    /// Says what is known only at the end.
    pub fn finish(&mut self, job: &Job, reporter: &mut Reporter<'_>) -> Outcome {
        self.report.steps = job.transform.describe(self.reach);
        self.report.accuracy = job.transform.accuracy(self.reach);
        let Report { rows, failed, warned, blank, positions, .. } = &self.report;
        conclude(job, self.reach, positions, self.outside, reporter)?;
        if *blank > 0
            && self.record_noun != RecordNoun::Features
            && job.format.holds().contains(&Content::Attributes)
        {
            reporter.notice(format!("passed through {} without coordinates", counted(*blank, "row")));
        }
        let rest = |count: u64, listed: usize| match count - listed as u64 {
            0 => String::new(),
            more => format!(", {more} more than are listed above"),
        };
        if *warned > self.described[1] as u64 {
            let text = format!(
                "{warned} of {} have a warning{}",
                counted(*rows, "row"),
                rest(*warned, self.described[1])
            );
            reporter.send(Message::new(Level::Warning, None, text));
        }
        if *failed > 0 {
            let text = format!(
                "{failed} of {} did not convert{}",
                counted(*rows, "row"),
                rest(*failed, self.described[0])
            );
            reporter.send(Message::new(Level::Failure, None, text));
        }
        Ok(())
    }
}

fn coordinates_as_read(job: &Job, batch: &Batch, point: usize) -> Vec<(String, String)> {
    let names = if job.from_degrees { ["lat", "lon", "z"] } else { ["x", "y", "z"] };
    let values = [batch.points[0][point], batch.points[1][point], batch.source_height(point)];
    let known = names.into_iter().zip(values).filter(|(_, value)| !value.is_nan());
    // Degrees from minutes and seconds have endless digits.
    known.map(|(name, value)| (name.to_owned(), ((value * 1e9).round() / 1e9).to_string())).collect()
}

fn remark(job: &Job, reach: RegionsVisited, reporter: &mut Reporter<'_>) -> Outcome {
    job.transform.pipeline().remarks(reach).iter().try_for_each(|remark| reporter.report(remark.into()))
}

/// Says what there is to say of the route, for points that lay here.
#[cfg_attr(
    not(feature = "counties"),
    allow(unused_variables, reason = "only the counties need the positions")
)]
pub fn conclude(
    job: &Job,
    reach: RegionsVisited,
    positions: &[[f64; 2]],
    outside: u64,
    reporter: &mut Reporter<'_>,
) -> Outcome {
    remark(job, reach, reporter)?;
    #[cfg(feature = "counties")]
    for notice in crate::engine::counties::other_zones(&job.transform, positions) {
        reporter.send(notice);
    }
    if outside > 0 {
        reporter.notice(format!(
            "{} outside the zone's domain, converted by the reference formulas",
            counted(outside, "point")
        ));
    }
    Ok(())
}
