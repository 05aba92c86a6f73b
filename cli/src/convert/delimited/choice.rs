//! Choosing the one reading of a file that falls in the zone, or saying why there is none.

use std::ops::Range;

use stateplane::runtime::Transform;
use stateplane::{Cause, Error, ErrorKind};

use super::layout;
use super::reading::Reading;
use super::record::count_lines;
use super::sample::{Placement, Sample};
use crate::convert::Arguments;
use crate::number::DecimalMark;
use crate::status::{Outcome, notice, quoted};
use crate::style::{AngleStyle, Longitudes};

/// How well a reading does on the sample.
struct Trial {
    reading: Reading,
    /// For each row, the coordinates if they fit.
    fits: Vec<Option<[f64; 2]>>,
    fitting: usize,
    /// The rows with readable coordinates, whether they fit or not.
    readable: usize,
    /// Those that would fit in the other unit.
    in_other_unit: usize,
    /// The first refusal and its row; or the first of those for a wrong unit, if there is one.
    refusal: Option<(usize, Error)>,
}

impl Trial {
    fn is_plausible(&self) -> bool {
        self.fitting > 0 && 2 * self.fitting >= self.readable
    }

    /// Whether the two give the same points, as a pair in degrees and one in minutes and seconds may.
    fn agrees_with(&self, other: &Self) -> bool {
        let tolerance = if self.reading.angles.is_some() { 1e-5 } else { 0.011 };
        let mut shared = self.fits.iter().zip(&other.fits).filter_map(|(a, b)| a.zip(*b)).peekable();
        (shared.peek().is_some() || self.reading.placement == other.reading.placement)
            && shared.all(|(a, b)| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= tolerance)
    }

    /// Whether the rows rule out another reading of the same cells.
    fn rules_out(&self, other: &Self) -> bool {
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
        let is_bounded = self.transform.target().is_some() || self.transform.realisation().is_some();
        let mut sides = vec![usual.longitudes];
        if usual.longitudes.is_none() && is_bounded && 2 * unsigned > longitudes.len() {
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

    fn trials(&self, placements: &[Placement], style: AngleStyle) -> Vec<Trial> {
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

    /// The reading for the whole file. Anything that it takes for granted is said on standard error.
    pub fn choose(&self, placements: &[Placement]) -> Outcome<Reading> {
        let trials = self.trials(placements, self.arguments.spelling.angles);
        let Some((best, others)) = trials.split_first() else {
            return Err("no columns of coordinates were found".into());
        };
        let Reading { placement, .. } = &best.reading;
        let is_rival = |other: &&Trial| {
            other.is_plausible()
                && other.reading.placement.rank == placement.rank
                && !best.agrees_with(other)
                && !best.rules_out(other)
        };
        if let Some(rival) = others.iter().find(is_rival) {
            return Err(self.two_fit(&best.reading, &rival.reading).into());
        }
        if best.fitting == 0 || placement.is_guess && !best.is_plausible() {
            self.explain_none(&trials, placements)?;
        }
        if placement.is_guess {
            notice(format_args!("reading {}, since only that fits", self.describe(&best.reading)));
        } else if others.iter().any(|other| {
            other.reading.placement != *placement
                && other.readable > 0
                && (other.fitting > 0 || other.reading.placement.rank <= placement.rank)
        }) {
            notice(format_args!("reading {}; --columns names others", self.describe(&best.reading)));
        }
        if let (Some(side), None) = (best.reading.longitudes, self.arguments.spelling.longitudes) {
            let side = if side == Longitudes::West { "west" } else { "east, from 0° to 360°" };
            notice(format_args!("the longitudes have no sign; reading them as {side}, since only that fits"));
        }
        self.warn_of_margin(best);
        Ok(best.reading.clone())
    }

    /// An assumed grid such as 10000, 20000 often falls in the margin around a zone.
    fn warn_of_margin(&self, best: &Trial) {
        let Some(zone) = self.transform.source().filter(|_| best.fitting > 0) else { return };
        let near = zone.info().area().widened(0.1);
        let is_in_margin =
            |point: &[f64; 2]| zone.inverse(*point).is_ok_and(|[lat, lon]| !near.contains(lat, lon));
        if best.fits.iter().flatten().all(is_in_margin) {
            notice(format_args!(
                "the points lie beside the area that {} serves, not in it; check the zone, and that they are \
                 not of an assumed local grid",
                zone.info().label()
            ));
        }
    }

    fn describe(&self, reading: &Reading) -> String {
        let Placement { columns, header, .. } = &reading.placement;
        let names = header.map(|header| self.sample.names(&self.sample.rows[header])).unwrap_or_default();
        let mut parts = [0, 1].map(|axis| {
            let name =
                names.get(columns[axis].start).map(|name| format!(" ({})", quoted(name))).unwrap_or_default();
            format!("column {}{name} as the {}", position(&columns[axis]), reading.axis_names()[axis])
        });
        parts.rotate_left(usize::from(!reading.placement.is_north_first()));
        parts.join(" and ")
    }

    fn option(&self, placement: &Placement) -> String {
        let [north, east] = placement.columns.each_ref().map(position);
        let list = if self.sample.is_geographic {
            format!("lat={north},lon={east}")
        } else {
            format!("x={east},y={north}")
        };
        let code = match (
            placement.columns.each_ref().map(|span| span.start),
            placement.header,
            self.sample.is_geographic,
        ) {
            ([0, 1], None, false) => "NE",
            ([1, 0], None, false) => "EN",
            ([1, 2], None, false) => "PNEZD",
            ([2, 1], None, false) => "PENZD",
            _ => &list,
        };
        format!("--columns {code}")
    }

    fn two_fit(&self, a: &Reading, b: &Reading) -> String {
        if a.placement != b.placement {
            let [a, b] = [a, b].map(|reading| {
                format!("{} to read {}", self.option(&reading.placement), self.describe(reading))
            });
            format!("two readings fit; give {a}, or {b}")
        } else if a.mark != b.mark {
            "the numbers fit with a decimal point and with a decimal comma; give --decimal-mark point or comma".to_owned()
        } else {
            "the longitudes have no sign, and fit both west and east; give --longitudes west or east"
                .to_owned()
        }
    }

    /// Stops if another reading would fit, or if the columns are in doubt. Otherwise the rows are simply bad.
    fn explain_none(&self, trials: &[Trial], placements: &[Placement]) -> Outcome {
        let fitting = |placements: &[Placement], style| {
            self.trials(placements, style).into_iter().find(Trial::is_plausible)
        };
        let (best, style) = (&trials[0], self.arguments.spelling.angles);
        let mut mends = Vec::new();
        let swapped: Vec<Placement> = placements.iter().map(Placement::swapped).collect();
        if let Some(trial) = fitting(&swapped, style) {
            mends.push(format!(
                "the file would fit with the axes swapped, by {}",
                self.option(&trial.reading.placement)
            ));
        }
        if self.sample.is_geographic && fitting(placements, AngleStyle::Packed).is_some() {
            mends.push("the file would fit as DDMMSS.ss, by --angles packed".to_owned());
        }
        let is_wrong_unit = |trial: &&Trial| 2 * trial.in_other_unit > trial.readable;
        let in_other_unit = trials.iter().filter(is_wrong_unit).min_by_key(|trial| {
            trial.refusal.is_none_or(|(_, error)| error.likely_cause() != Some(Cause::WrongUnit))
        });
        let Placement { header, is_guess, .. } = &best.reading.placement;
        if mends.is_empty() && in_other_unit.is_none() {
            if header.is_some() && !is_guess {
                return Ok(());
            }
            if header.is_some() || best.readable == 0 {
                mends.push(layout::not_found(self.sample.text, None, self.sample.is_geographic));
            }
        }
        let example = in_other_unit.unwrap_or(best).refusal.map(|(row, error)| {
            format!(
                "on line {}, {error}",
                1 + count_lines(&self.sample.text[..self.sample.rows[row].span.start])
            )
        });
        let reasons: Vec<String> = example.into_iter().chain(mends).collect();
        Err(format!("no reading of the file fits: {}", reasons.join("; ")).into())
    }
}

fn position(span: &Range<usize>) -> String {
    if span.len() == 1 { span.end.to_string() } else { format!("{}-{}", span.start + 1, span.end) }
}
