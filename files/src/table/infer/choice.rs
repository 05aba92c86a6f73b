//! Weighing the evidence, in this order: what the user said, what the file says of itself, and where most rows
//! fall. A contradiction or a tie is a refusal that names both sides.

use stateplane::Cause;
use stateplane::runtime::Fit;

use super::header::Located;
use super::score::{ScoredReading, Scorer};
use crate::diagnostics::message::{Level, Outcome, RefusalKind, quoted};
use crate::diagnostics::wording::{Wording, option, option_value, wording};
use crate::table::claims;
use crate::table::placement::{Form, Placement};
use crate::table::reading::Reading;
use crate::table::sample::{Sample, mostly};

use crate::engine::job::Job;
use crate::engine::statements::Statement;
use crate::options::{AngleStyle, Longitudes};

/// The reading for a whole table.
pub struct Chosen {
    pub reading: Reading,
    /// The points of the sample that fit it.
    pub points: Vec<[f64; 2]>,
    /// What it takes for granted, and what speaks against it.
    pub remarks: Vec<(Level, Wording)>,
    /// What the titles say of it.
    pub statements: Vec<Statement>,
}

impl Reading {
    pub fn describe(&self) -> String {
        self.placement.describe(self.syntax.axis_names())
    }

    fn remedy(&self) -> Wording {
        option_value("columns", self.placement.option(self.syntax.angles.is_some()))
    }
}

fn describe_ambiguity(a: &Reading, b: &Reading) -> Wording {
    if a.placement != b.placement {
        let choice = |reading: &Reading| wording![reading.remedy(), " to read ", reading.describe()];
        wording!["two readings fit; give ", choice(a), ", or ", choice(b)]
    } else if a.syntax != b.syntax {
        wording![
            "the numbers fit with a decimal point and with a decimal comma; give ",
            option_value("decimal-mark", "point"),
            " or ",
            option_value("decimal-mark", "comma")
        ]
    } else {
        wording![
            "the longitudes have no sign, and fit both west and east; give ",
            option_value("longitudes", "west"),
            " or ",
            option_value("longitudes", "east")
        ]
    }
}

pub fn choose(sample: &Sample<'_>, placements: &[Placement], job: &Job) -> Outcome<Chosen> {
    let scorer = Scorer { sample, job };
    let candidates = scorer.score_all(placements, job.options.angles);
    let Some((best, others)) = candidates.split_first() else {
        return Err(Located::nothing(sample.text, None, sample.is_geographic));
    };
    let reading = &best.reading;
    let placement = &best.reading.placement;
    let mut remarks = if job.is_identifying { Vec::new() } else { scorer.check_against_header(best)? };
    // A route that takes any position cannot say which side is meant, so there a longitude is what it says.
    let is_unused = |other: &ScoredReading| {
        !job.transform.pipeline().is_bounded()
            && other.reading.placement == *placement
            && best.count(Fit::Beside) == 0
    };
    let is_rival = |other: &&ScoredReading| {
        other.is_plausible()
            && other.header_rank() == best.header_rank()
            && !best.agrees_with(other)
            && !best.rules_out(other)
            && !is_unused(other)
    };
    if !job.is_identifying
        && let Some(rival) = others.iter().find(is_rival)
    {
        return RefusalKind::Ambiguous.refuse(describe_ambiguity(reading, &rival.reading));
    }
    if !best.is_plausible() {
        remarks.extend(scorer.explain_misfit(&candidates, placements)?);
    }
    remarks.extend(remark_on_columns(best, others, sample, job));
    remarks.extend(remark_on_longitudes(reading, job));
    let points =
        best.votes.iter().flatten().filter(|vote| vote.fit > Fit::Refused).map(|vote| vote.point).collect();
    // Where the header has pairs in several systems, a title may be about any of them.
    let has_one_system = !job.is_identifying && others.iter().all(|other| other.verdict.conflict.is_none());
    let statements =
        if has_one_system { super::titles::statements(sample, placement, job) } else { Vec::new() };
    Ok(Chosen { reading: reading.clone(), points, remarks, statements })
}

/// Says which columns are read, where that is a guess or others could have been meant.
fn remark_on_columns(
    best: &ScoredReading,
    others: &[ScoredReading],
    sample: &Sample<'_>,
    job: &Job,
) -> Option<(Level, Wording)> {
    let reading = &best.reading;
    let placement = &reading.placement;
    let is_other_pair = |other: &&ScoredReading| {
        other.reading.placement != *placement && other.reading.placement.heading == placement.heading
    };
    let is_alternative = |other: &ScoredReading| {
        other.count(Fit::Far) > 0
            || other.reading.placement.rank <= placement.rank
                && other.reading.placement.starts() != placement.starts()
    };
    let is_passed_over = |other: &&ScoredReading| {
        other.reading.placement.rank < placement.rank
            && other.reading.placement.rows_with_coordinates(sample) == 0
            && !placement.is_guess
    };
    let is_unnamed = |column: &usize| placement.label(*column).is_empty();
    if placement.is_guess {
        return Some((Level::Notice, wording!["reading ", reading.describe(), ", since only that fits"]));
    }
    if !job.is_identifying
        && let Some(blank) = others.iter().filter(is_other_pair).find(is_passed_over)
    {
        let [north, east] = blank.reading.placement.starts().map(|column| quoted(placement.label(column)));
        let text = format!(
            "the columns {east} and {north} have no coordinates, so reading {}; if that is meant, give ",
            reading.describe()
        );
        return Some((Level::Warning, wording![text, reading.remedy()]));
    }
    if others.iter().filter(is_other_pair).any(is_alternative)
        || job.options.columns.is_none() && placement.columns.iter().flatten().any(is_unnamed)
    {
        return Some((
            Level::Notice,
            wording![format!("reading {}; ", reading.describe()), option("columns"), " names others"],
        ));
    }
    None
}

/// Says which side longitudes without a sign are taken to be on, unless the user did.
fn remark_on_longitudes(reading: &Reading, job: &Job) -> Option<(Level, Wording)> {
    if job.options.longitudes.is_some() {
        return None;
    }
    let side = if reading.longitudes? == Longitudes::West { "west" } else { "east, from 0° to 360°" };
    let label = reading.placement.label(reading.placement.starts()[1]);
    let why = if claims::longitudes(label).is_some() { "the header says so" } else { "only that fits" };
    Some((Level::Notice, format!("reading longitudes that have no sign as {side}, since {why}").into()))
}

impl Scorer<'_> {
    /// Holds a reading against the header.
    fn check_against_header(&self, best: &ScoredReading) -> Outcome<Vec<(Level, Wording)>> {
        let options = &self.job.options;
        let from = self.job.from();
        let placement = &best.reading.placement;
        let mut remarks = Vec::new();
        if let Some(conflict) = &best.verdict.conflict {
            let both =
                wording![format!("the header {conflict}, but "), option("from"), format!(" is {from}")];
            if options.columns.is_none() {
                return RefusalKind::Contradiction.refuse(wording![
                    both,
                    "; correct that, or give ",
                    best.reading.remedy(),
                    " to go on"
                ]);
            }
            remarks.push((Level::Warning, both));
        }
        let label = placement.label(placement.starts()[0]);
        let is_bare =
            |row: &crate::table::row::Row<'_>| row.value(placement.starts()[0]).parse::<f64>().is_ok();
        match (
            claims::angle_style(label)
                .filter(|_| self.sample.is_geographic && placement.columns[0].len() == 1),
            options.angles,
        ) {
            (Some(AngleStyle::Dms), None) if mostly(self.sample.data(placement.body).iter().map(is_bare)) => {
                return RefusalKind::Ambiguous.refuse(wording![format!("the header {} says degrees, minutes and seconds, but its numbers have no marks; give ", quoted(label)), option_value("angles", "calculator"), " for DD.MMSS, ", option_value("angles", "packed"), " for DDMMSS, or ", option_value("angles", "decimal")]);
            }
            (Some(stated), Some(given)) if stated.is_packed() && stated != given => {
                remarks.push((
                    Level::Warning,
                    wording![
                        format!("the header {} names another style than ", quoted(label)),
                        option("angles")
                    ],
                ));
            }
            (Some(stated), None) if stated.is_packed() && best.reading.syntax.angles == Some(stated) => {
                remarks.push((
                    Level::Notice,
                    format!("reading the angles as the header {} says", quoted(label)).into(),
                ));
            }
            _ => {}
        }
        Ok(remarks)
    }

    /// Refuses if another reading would fit, or if the columns are in doubt. Otherwise most rows are simply bad.
    fn explain_misfit(
        &self,
        candidates: &[ScoredReading],
        placements: &[Placement],
    ) -> Outcome<Option<(Level, Wording)>> {
        let fitting = |placements: &[Placement], style| {
            self.score_all(placements, style).into_iter().find(ScoredReading::is_plausible)
        };
        let best = &candidates[0];
        let mut remedies = Vec::new();
        let swapped: Vec<Placement> = placements
            .iter()
            .filter(|placement| placement.form != Form::Shape)
            .map(Placement::swapped)
            .collect();
        if let Some(candidate) = fitting(&swapped, self.job.options.angles) {
            remedies
                .push(wording!["the file would fit with the axes swapped, by ", candidate.reading.remedy()]);
        }
        if self.sample.is_geographic && fitting(placements, Some(AngleStyle::Packed)).is_some() {
            remedies.push(wording!["the file would fit as DDMMSS.ss, by ", option_value("angles", "packed")]);
        }
        let in_other_unit =
            candidates.iter().filter(|candidate| 2 * candidate.in_other_unit > candidate.count(Fit::Refused));
        let in_other_unit = in_other_unit.min_by_key(|candidate| {
            candidate
                .example
                .as_ref()
                .is_none_or(|example| example.cause == Some(Cause::AxesSwappedAndWrongUnit))
        });
        let Placement { heading, is_guess, form, .. } = &best.reading.placement;
        let is_unread = best.example.is_none();
        // The user's own columns are followed for as long as any row bears them out.
        let follows_user = self.job.options.columns.is_some() && best.count(Fit::Far) > 0;
        if follows_user
            || remedies.is_empty()
                && in_other_unit.is_none()
                && !is_guess
                && (heading.is_some() || *form == Form::Shape || best.count(Fit::Far) > 0)
        {
            let doubt = wording![
                "most rows do not fit, so those that do may be misread; check ",
                option("from"),
                " and ",
                option("columns")
            ];
            return Ok((best.count(Fit::Far) > 0).then_some((Level::Warning, doubt)));
        }
        if remedies.is_empty() && in_other_unit.is_none() {
            if !is_guess && is_unread {
                remedies.push(wording![
                    format!("there are no coordinates when reading {}; check ", best.reading.describe()),
                    option("columns")
                ]);
            } else if heading.is_some() || is_unread {
                let wanted = if self.sample.is_geographic { "lat,lon" } else { "x,y" };
                remedies.push(wording![
                    format!("no columns {wanted} are named; check "),
                    option("from"),
                    ", or name them with ",
                    option("columns")
                ]);
            }
        }
        let example = in_other_unit.unwrap_or(best).example.as_ref();
        let example = example.map(|example| {
            wording![
                format!("on line {}, ", self.sample.records[example.row].line + 1),
                example.reason.clone()
            ]
        });
        let reasons = Wording::join(example.into_iter().chain(remedies), "; ");
        RefusalKind::NoFit.refuse(wording!["no reading of the file fits: ", reasons])
    }
}
