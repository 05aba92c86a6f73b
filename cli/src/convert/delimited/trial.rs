//! Trying each reading of a file on its sample.

use stateplane::runtime::Transform;
use stateplane::{Cause, Error, ErrorKind};

use super::reading::Reading;
use super::sample::{Placement, Sample};
use crate::convert::Arguments;
use crate::number::DecimalMark;
use crate::style::{AngleStyle, Longitudes};
use crate::systems::is_bounded;

/// How well a reading does on the sample.
pub struct Trial {
    pub reading: Reading,
    /// For each row, the coordinates if they fit.
    pub fits: Vec<Option<[f64; 2]>>,
    pub fitting: usize,
    /// The rows with readable coordinates, whether they fit or not.
    pub readable: usize,
    /// Those that would fit in the other unit.
    pub in_other_unit: usize,
    /// The first refusal and its row; or the first of those for a wrong unit, if there is one.
    pub refusal: Option<(usize, Error)>,
}

impl Trial {
    pub fn is_plausible(&self) -> bool {
        self.fitting > 0 && 2 * self.fitting >= self.readable
    }

    /// Whether the two give the same points, as a pair in degrees and one in minutes and seconds may.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let tolerance = if self.reading.angles.is_some() { 1e-5 } else { 0.011 };
        let mut shared = self.fits.iter().zip(&other.fits).filter_map(|(a, b)| a.zip(*b)).peekable();
        (shared.peek().is_some() || self.reading.placement == other.reading.placement)
            && shared.all(|(a, b)| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= tolerance)
    }

    /// Whether the rows rule out another reading of the same cells.
    pub fn rules_out(&self, other: &Self) -> bool {
        let (own, theirs) = (&self.reading.placement, &other.reading.placement);
        (own.columns == theirs.columns || own.swapped().columns == theirs.columns || own.is_guess)
            && self.fitting > other.fitting
            && (self.fitting == self.readable || self.fitting >= 2 * other.fitting)
    }
}

pub struct Judge<'a> {
    pub sample: &'a Sample<'a>,
    pub arguments: &'a Arguments,
    pub transform: &'a Transform,
}

impl Judge<'_> {
    /// The readings of a placement that the options leave open and the cells give reason for.
    fn readings(&self, placement: &Placement, style: AngleStyle) -> Vec<Reading> {
        let (sample, spelling) = (self.sample, &self.arguments.spelling);
        let usual = Reading {
            placement: placement.clone(),
            angles: sample.is_geographic.then_some(style),
            longitudes: spelling.longitudes,
            mark: self.arguments.decimal_mark.unwrap_or(DecimalMark::Point),
        };
        let body = || sample.rows[placement.body..].iter();
        let count_with = |mark: u8| {
            let cells = body().flat_map(|row| {
                placement.columns.iter().filter_map(|span| row.cells.get(span.clone())).flatten()
            });
            cells.filter(|cell| sample.text[(*cell).clone()].contains(&mark)).count()
        };
        let commas = if self.arguments.decimal_mark.is_none() { count_with(b',') } else { 0 };
        if !sample.is_geographic {
            let by_comma = (commas > 0).then(|| Reading { mark: DecimalMark::Comma, ..usual.clone() });
            return [usual].into_iter().chain(by_comma).collect();
        }
        // An angle has no thousands, so either mark is read, and the commoner is written back.
        let usual = if commas > 0 && commas > count_with(b'.') {
            Reading { mark: DecimalMark::Comma, ..usual }
        } else {
            usual
        };
        let longitudes: Vec<(f64, bool)> =
            body().filter_map(|row| usual.value(sample.text, row, 1).ok()?).collect();
        let unsigned = longitudes.iter().filter(|(_, is_signed)| !is_signed).count();
        let mut sides = vec![usual.longitudes];
        if usual.longitudes.is_none() && is_bounded(self.transform) && 2 * unsigned > longitudes.len() {
            sides.push(Some(Longitudes::West));
            sides.extend(
                longitudes.iter().any(|(degrees, _)| *degrees > 180.0).then_some(Some(Longitudes::East)),
            );
        }
        sides.into_iter().map(|longitudes| Reading { longitudes, ..usual.clone() }).collect()
    }

    fn try_out(&self, reading: Reading) -> Trial {
        let (rows, body) = (&self.sample.rows, reading.placement.body);
        let mut trial = Trial {
            reading,
            fits: vec![None; rows.len()],
            fitting: 0,
            readable: 0,
            in_other_unit: 0,
            refusal: None,
        };
        for (index, row) in rows.iter().enumerate().skip(body) {
            let Ok(Some(input)) = trial.reading.read(self.sample.text, row) else { continue };
            trial.readable += 1;
            match self.transform.convert(input) {
                Err(error) if !matches!(error.kind(), ErrorKind::BeyondTables | ErrorKind::MissingGrid) => {
                    let is_unit = matches!(
                        error.likely_cause(),
                        Some(Cause::WrongUnit | Cause::AxesSwappedAndWrongUnit)
                    );
                    if trial.refusal.is_none() || is_unit && trial.in_other_unit == 0 {
                        trial.refusal = Some((index, error));
                    }
                    trial.in_other_unit += usize::from(is_unit);
                }
                _ => {
                    trial.fits[index] = Some(input);
                    trial.fitting += 1;
                }
            }
        }
        trial
    }

    /// Every reading of the placements, the best first.
    pub fn trials(&self, placements: &[Placement], style: AngleStyle) -> Vec<Trial> {
        let readings = placements.iter().flat_map(|placement| self.readings(placement, style));
        let mut trials: Vec<Trial> = readings.map(|reading| self.try_out(reading)).collect();
        trials.sort_by_key(|trial| {
            (
                !trial.is_plausible(),
                trial.readable == 0,
                trial.reading.placement.rank,
                std::cmp::Reverse(trial.fitting),
            )
        });
        trials
    }
}
