//! Saying which reading was taken, which option decides between two, and what would fit when none does.

use std::ops::Range;

use stateplane::Cause;

use super::layout;
use super::reading::Reading;
use super::record::count_lines;
use super::sample::Placement;
use super::trial::{Judge, Trial};
use crate::status::{Outcome, quoted};
use crate::style::AngleStyle;

impl Judge<'_> {
    pub fn describe(&self, reading: &Reading) -> String {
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

    pub fn two_fit(&self, a: &Reading, b: &Reading) -> String {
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
    pub fn explain_none(&self, trials: &[Trial], placements: &[Placement]) -> Outcome {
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
            if !is_guess && best.readable == 0 {
                mends.push(format!(
                    "there are no coordinates when reading {}; check --columns",
                    self.describe(&best.reading)
                ));
            } else if header.is_some() || best.readable == 0 {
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
