//! Trying each reading of a table on its sample.

use stateplane::Cause;
use stateplane::runtime::Fit;

use crate::diagnostics::wording::Wording;
use crate::engine::checks;
use crate::engine::job::Job;
use crate::engine::wkt;
use crate::options::{AngleStyle, DecimalMark, Longitudes};
use crate::table::claims::{self, Verdict};
use crate::table::placement::{Form, Placement};
use crate::table::reading::Reading;
use crate::table::row::Row;
use crate::table::sample::{Sample, mostly};
use crate::text::coordinates::CoordinateSyntax;

/// The most rows that vote. They are spread through the sample.
const VOTERS: usize = 1000;

/// One row under one reading.
#[derive(Clone, Copy)]
pub struct Vote {
    pub point: [f64; 2],
    pub fit: Fit,
}

/// How well a reading does on the sample.
pub struct ScoredReading {
    pub reading: Reading,
    /// For each row that may vote, its vote, unless it is blank, unreadable or a placeholder.
    pub votes: Vec<Option<Vote>>,
    /// What the header says of these columns.
    pub verdict: Verdict,
    /// The rows that would fit in the other unit.
    pub in_other_unit: usize,
    /// The rows whose letters put the coordinates in the other order.
    against_letters: usize,
    /// The first row that would fit in the other unit, or else the first that was refused.
    pub example: Option<RefusedRow>,
}

pub struct RefusedRow {
    pub row: usize,
    pub reason: Wording,
    pub cause: Option<Cause>,
}

impl ScoredReading {
    pub fn count(&self, least: Fit) -> usize {
        self.votes.iter().flatten().filter(|vote| vote.fit >= least).count()
    }

    pub fn is_plausible(&self) -> bool {
        self.count(Fit::Far) > 0 && 2 * self.count(Fit::Far) >= self.count(Fit::Refused)
    }

    /// Sort key from the header: readings that agree with it come first.
    pub fn header_rank(&self) -> (bool, std::cmp::Reverse<usize>, u8) {
        (self.verdict.conflict.is_some(), std::cmp::Reverse(self.verdict.agreed), self.reading.placement.rank)
    }

    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = [Option<Vote>; 2]> + 'a {
        let fitting = |vote: &Option<Vote>| vote.filter(|vote| vote.fit > Fit::Refused);
        self.votes.iter().zip(&other.votes).map(move |(ours, other)| [fitting(ours), fitting(other)])
    }

    /// Whether the two give the same points, as a pair in degrees and one in minutes and seconds may.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let tolerance = if self.reading.syntax.angles.is_some() { 1e-5 } else { 0.011 };
        let mut shared = self.pairs(other).filter_map(|[a, b]| Some([a?.point, b?.point])).peekable();
        (shared.peek().is_some() || self.reading.placement == other.reading.placement)
            && shared.all(|[a, b]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= tolerance)
    }

    /// Whether most rows suit this reading better than the other.
    pub fn rules_out(&self, other: &Self) -> bool {
        let ours = &self.reading.placement;
        let theirs = &other.reading.placement;
        let is_same_cells = ours.columns == theirs.columns || ours.swapped().columns == theirs.columns;
        // Two pairs that one header names are both meant, even if one is often blank.
        let is_other_pair = !is_same_cells && !ours.is_guess && ours.heading == theirs.heading;
        // People do extend a zone, so its margin does not settle which axis is which.
        let level = |vote: Option<Vote>| {
            vote.map(|vote| if is_same_cells { vote.fit.min(Fit::Beside) } else { vote.fit })
        };
        !is_other_pair
            && mostly(
                self.pairs(other)
                    .filter(|pair| pair.iter().any(Option::is_some))
                    .map(|[a, b]| level(a) > level(b)),
            )
    }
}

pub struct Scorer<'a> {
    pub sample: &'a Sample<'a>,
    pub job: &'a Job,
}

impl Scorer<'_> {
    fn voters(&self) -> impl Iterator<Item = usize> {
        (0..self.sample.records.len()).step_by(self.sample.records.len().div_ceil(VOTERS).max(1))
    }

    fn body(&self, placement: &Placement) -> Vec<Row<'_>> {
        self.voters()
            .filter(|index| *index >= placement.body)
            .map(|index| self.sample.row(index))
            .take(200)
            .collect()
    }

    /// The readings of a placement that the options leave open and the cells give reason for.
    fn readings(&self, placement: &Placement, style: Option<AngleStyle>) -> Vec<Reading> {
        let options = &self.job.options;
        let body = self.body(placement);
        let [north, east] = placement.starts();
        let is_single = placement.columns[0].len() == 1
            || self
                .sample
                .number(*body.first().unwrap_or(&self.sample.row(0)), placement.columns[0][1])
                .is_none();
        // `DDMMSS` also heads angles that are written with marks.
        let is_bare = mostly(
            body.iter()
                .filter(|row| !row.value(north).is_empty())
                .map(|row| !row.value(north).contains([' ', '°', ':', '\''])),
        );
        let stated = if is_single && is_bare { claims::angle_style(placement.label(north)) } else { None };
        let syntax = CoordinateSyntax {
            angles: self.sample.is_geographic.then_some(style.or(stated).unwrap_or(AngleStyle::Decimal)),
            mark: options.decimal_mark.unwrap_or(DecimalMark::Point),
            unit: self.job.from().unit().filter(|_| !self.job.is_identifying),
        };
        let usual = Reading {
            placement: placement.clone(),
            syntax,
            longitudes: options.longitudes.or(claims::longitudes(placement.label(east))),
        };
        let count_with = |mark: u8| {
            body.iter()
                .flat_map(|row| placement.columns.iter().flatten().map(|column| row.raw(*column)))
                .filter(|cell| cell.contains(&mark))
                .count()
        };
        let commas = if options.decimal_mark.is_none() && placement.form == Form::Separate {
            count_with(b',')
        } else {
            0
        };
        let by_comma =
            Reading { syntax: CoordinateSyntax { mark: DecimalMark::Comma, ..syntax }, ..usual.clone() };
        if !self.sample.is_geographic {
            return [usual].into_iter().chain((commas > 0).then_some(by_comma)).collect();
        }
        // An angle has no thousands, so either mark is read, and the commoner is written back.
        let usual = if commas > 0 && commas > count_with(b'.') { by_comma } else { usual };
        let longitudes: Vec<_> = body
            .iter()
            .filter_map(|row| Some(usual.coordinates(*row, 0).ok()??.0[1]))
            .filter(|longitude| longitude.value != 0.0)
            .collect();
        let mut sides = vec![usual.longitudes];
        if usual.longitudes.is_none() && mostly(longitudes.iter().map(|longitude| !longitude.is_signed)) {
            sides.push(Some(Longitudes::West));
            sides.extend(
                longitudes.iter().any(|longitude| longitude.value > 180.0).then_some(Some(Longitudes::East)),
            );
        }
        sides.into_iter().map(|longitudes| Reading { longitudes, ..usual.clone() }).collect()
    }

    fn point(&self, reading: &Reading, row: Row<'_>) -> Option<[f64; 2]> {
        if reading.placement.form != Form::Shape {
            return reading.read(row, 0).ok()?;
        }
        let mut first = None;
        // A very long shape is abridged in the sample, so it need not be well formed.
        let _ = wkt::read(&row.value(reading.placement.columns[0][0]), 0, &mut |[x, y, ..]| {
            first = first.or(Some([x, y]));
        });
        first.map(|vertex| self.job.vertex(vertex))
    }

    fn score(&self, reading: Reading) -> ScoredReading {
        let placement = &reading.placement;
        let labels = placement
            .starts()
            .map(|column| if self.job.is_identifying { "" } else { placement.label(column) });
        let [north, east] = labels.map(|label| claims::weigh(label, self.job.from()));
        let verdict =
            Verdict { agreed: north.agreed.min(east.agreed), conflict: east.conflict.or(north.conflict) };
        let is_swapped = |row: &&Row<'_>| matches!(reading.coordinates(**row, 0), Ok(Some((_, true))));
        let against_letters = self.body(placement).iter().take(20).filter(is_swapped).count();
        let mut in_other_unit = 0;
        let mut example = None;
        let mut is_unit_example = false;
        let mut vote = |index: usize| {
            if index < placement.body {
                return None;
            }
            let point = self.point(&reading, self.sample.row(index))?;
            if let Some(doubt) = self.job.transform.pipeline().suspicion(point) {
                example.get_or_insert_with(|| RefusedRow {
                    row: index,
                    reason: checks::objection(doubt, true),
                    cause: None,
                });
                return None;
            }
            let (fit, error) = checks::fit(self.job, point);
            if let Some(error) = error {
                let is_unit =
                    matches!(error.likely_cause(), Some(Cause::WrongUnit | Cause::AxesSwappedAndWrongUnit));
                in_other_unit += usize::from(is_unit);
                if example.is_none() || is_unit && !std::mem::replace(&mut is_unit_example, true) {
                    example =
                        Some(RefusedRow { row: index, reason: error.into(), cause: error.likely_cause() });
                }
            }
            Some(Vote { point, fit })
        };
        let votes = self.voters().map(&mut vote).collect();
        ScoredReading { reading, votes, verdict, in_other_unit, against_letters, example }
    }

    /// Every reading of the placements, the best first.
    pub fn score_all(&self, placements: &[Placement], style: Option<AngleStyle>) -> Vec<ScoredReading> {
        let readings = placements.iter().flat_map(|placement| self.readings(placement, style));
        let mut candidates: Vec<ScoredReading> = readings.map(|reading| self.score(reading)).collect();
        candidates.sort_by_cached_key(|candidate| {
            let counts =
                std::cmp::Reverse([Fit::Beside, Fit::Served, Fit::Far].map(|least| candidate.count(least)));
            (
                !candidate.is_plausible(),
                candidate.count(Fit::Refused) == 0,
                candidate.header_rank(),
                counts,
                candidate.against_letters,
            )
        });
        candidates
    }
}
