//! Where formats meet: records, and their coordinates as two columns.

use std::any::Any;
use std::ops::Range;

use stateplane::runtime::Results;

use super::geometry::{Bounds, Geometry, Run};
use crate::diagnostics::message::{Level, Refusal};
use crate::diagnostics::wording::Wording;

/// The bytes of input that a batch should have. With its columns and its output, it stays in a core's cache.
pub const BATCH_BYTES: usize = 128 << 10;
/// The most failures, and the most warnings, that are described one by one.
pub const DESCRIBED: usize = 20;

/// A part of one of a batch's vectors. The limits on records keep those under 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Every record is one of these, so that each is accounted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Converted,
    Failed,
    /// A row or a feature without coordinates.
    Blank,
    Header,
    /// A title or a comment, which only its own format has a place for.
    Comment,
    /// An empty line, or a format's own punctuation.
    Filler,
}

impl Kind {
    pub fn is_row(self) -> bool {
        matches!(self, Self::Converted | Self::Failed | Self::Blank)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub kind: Kind,
    pub is_warned: bool,

    /// The lines between the batch's start and its own.
    pub line: u32,
    /// Its bytes, its cells if it is a row of a table, and its points: each as a part of the batch's.
    pub text: Span,
    pub cells: Span,
    pub points: Span,
}

/// Why a record failed, or a warning about it.
pub struct Note {
    /// The record's index in its batch.
    pub record: usize,
    pub level: Level,
    pub reason: Wording,
}

/// What a format passes from its reader to its own writer, with each batch.
pub trait FormatState: Any + Send {
    /// Empties it, and keeps its memory.
    fn clear(&mut self);
}

#[derive(Default)]
pub struct Batch {
    /// The input's bytes.
    pub text: Vec<u8>,
    /// The lines that they take up.
    pub lines: u64,
    pub records: Vec<Record>,
    /// Where the cells of a table's rows are in `text`.
    pub cells: Vec<Span>,
    format_state: Option<Box<dyn FormatState>>,
    /// Latitudes and longitudes, or x and y.
    pub points: [Vec<f64>; 2],
    /// The points' heights and measures. They end early or are NaN where there are none.
    pub heights: Vec<f64>,
    pub measures: Vec<f64>,
    /// The heights as they were read, once `heights` has been converted.
    pub source_heights: Vec<f64>,
    /// Each record's shape, by its index and in order, unless that is a plain point with no height.
    pub shapes: Vec<(usize, Geometry)>,
    pub results: Results,
    /// The elevation factors and the combined factors.
    pub ground: [Vec<f64>; 2],
    /// The first failures and warnings, in the order of their records.
    pub notes: Vec<Note>,
    /// How many of each level to keep beyond the usual.
    pub more_notes: usize,
    /// How many records failed, and how many have a warning.
    pub failed: usize,
    pub warned: usize,
    /// Why the work must stop, and the lines between the batch's start and there.
    pub stop: Option<(u32, Refusal)>,
    /// The rendered records, and their box if the writer wants it.
    pub out: Vec<u8>,
    pub bounds: Bounds,
}

impl Batch {
    /// Empties it, and keeps its memory.
    pub fn clear(&mut self) {
        let [a, b] = &mut self.points;
        [a, b, &mut self.heights, &mut self.measures, &mut self.source_heights]
            .into_iter()
            .for_each(Vec::clear);
        self.text.clear();
        self.out.clear();
        self.format_state.iter_mut().for_each(|state| state.clear());
        self.records.clear();
        self.cells.clear();
        self.shapes.clear();
        self.notes.clear();
        (self.lines, self.failed, self.warned, self.stop, self.bounds) = (0, 0, 0, None, Bounds::default());
    }

    /// The state that a format keeps with this batch, if it has kept any.
    pub fn state<T: FormatState>(&self) -> Option<&T> {
        (self.format_state.as_deref()? as &dyn Any).downcast_ref()
    }

    /// Runs `work` on the batch and on the format's state, which starts empty.
    pub fn with_state<T: FormatState + Default, R>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut T) -> R,
    ) -> R {
        let kept = self.format_state.take().and_then(|state| (state as Box<dyn Any>).downcast().ok());
        let mut state: Box<T> = kept.unwrap_or_default();
        let result = work(self, &mut state);
        self.format_state = Some(state);
        result
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.points[0].len()
    }

    #[inline]
    pub fn push(&mut self, [a, b]: [f64; 2]) {
        self.points[0].push(a);
        self.points[1].push(b);
    }

    /// Gives the last point a height and a measure, either of which may be NaN.
    pub fn add_height(&mut self, height: f64, measure: f64) {
        let before = self.len() - 1;
        for (column, value) in [(&mut self.heights, height), (&mut self.measures, measure)] {
            if !value.is_nan() {
                column.resize(before, f64::NAN);
                column.push(value);
            }
        }
    }

    /// Forgets the points of a record that could not be read to its end.
    pub fn truncate(&mut self, points: usize) {
        let [a, b] = &mut self.points;
        for column in [a, b, &mut self.heights, &mut self.measures] {
            column.truncate(points);
        }
    }

    #[inline]
    pub fn height(&self, point: usize) -> f64 {
        self.heights.get(point).copied().unwrap_or(f64::NAN)
    }

    /// Whether any point came with a height.
    pub fn has_heights(&self) -> bool {
        self.heights.iter().chain(&self.source_heights).any(|height| !height.is_nan())
    }

    pub fn source_height(&self, point: usize) -> f64 {
        self.source_heights.get(point).copied().unwrap_or_else(|| self.height(point))
    }

    pub fn measure(&self, point: usize) -> f64 {
        self.measures.get(point).copied().unwrap_or(f64::NAN)
    }

    /// The index of the record that has a point.
    pub fn owner(&self, point: usize) -> usize {
        self.records.partition_point(|record| record.points.end as usize <= point)
    }

    /// A record's own shape, if it has one.
    pub fn shape(&self, record: usize) -> Option<&Geometry> {
        self.shapes.binary_search_by_key(&record, |(index, _)| *index).ok().map(|at| &self.shapes[at].1)
    }

    /// Its shape or its plain point, and whether that has heights.
    pub fn geometry(&self, record: usize) -> Option<(Geometry, bool)> {
        let points: Run = self.records[record].points.range();
        let has_heights = points.clone().any(|point| !self.source_height(point).is_nan());
        let shape = self.shape(record).cloned().or((points.len() == 1).then_some(Geometry::Point(points)));
        shape.map(|shape| (shape, has_heights))
    }

    /// Fails a record. Its first reason is the one that is told.
    pub fn fail<W: Into<Wording>>(&mut self, record: usize, reason: impl FnOnce() -> W) {
        if std::mem::replace(&mut self.records[record].kind, Kind::Failed) != Kind::Failed {
            self.failed += 1;
            self.note(record, Level::Failure, reason);
        }
    }

    /// Warns of a record, or fails it if the work is strict.
    pub fn warn<W: Into<Wording>>(&mut self, record: usize, is_strict: bool, reason: impl FnOnce() -> W) {
        if is_strict {
            self.fail(record, reason);
        } else {
            self.warned += usize::from(!std::mem::replace(&mut self.records[record].is_warned, true));
            self.note(record, Level::Warning, reason);
        }
    }

    /// Keeps the notes of the earliest records, in order, whichever stage made them.
    fn note<W: Into<Wording>>(&mut self, record: usize, level: Level, reason: impl FnOnce() -> W) {
        let at = self.notes.partition_point(|note| note.record <= record);
        let mut earlier: Vec<usize> = self.notes[..at]
            .iter()
            .filter(|note| note.level == level && note.record != record)
            .map(|note| note.record)
            .collect();
        earlier.dedup();
        if earlier.len() < DESCRIBED + self.more_notes {
            self.notes.insert(at, Note { record, level, reason: reason().into() });
        }
    }
}
