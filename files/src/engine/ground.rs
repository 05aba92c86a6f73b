//! The elevation factor and the combined factor of each point, at a height that the user names.

use stateplane::runtime::{GroundHeight, RegionsVisited, StepKind};
use stateplane::{ErrorKind, Unit};

use super::batch::{Batch, Kind};
use super::job::Job;
use super::stages::{Parser, Value};
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, wording};
use crate::options::DecimalMark;
use crate::text::column_names::{length_unit, letters};
use crate::text::coordinates::CoordinateSyntax;

enum Height {
    Fixed(f64),
    /// A column or a property. `z` also stands for a geometry's own height.
    Named(String),
}

/// Where the heights for the factors come from.
pub struct Ground {
    height: Height,
    /// Without one, they are in the unit of each point's zone.
    unit: Option<Unit>,
    /// Whether they are in the source's height system, so that the geoid is read from its grid.
    is_of_source: bool,
}

fn is_z(name: &str) -> bool {
    name.eq_ignore_ascii_case("z")
}

/// The input's own spelling of a column's name.
fn find_column(wanted: &str, names: &[String]) -> Outcome<String> {
    let found = names
        .iter()
        .find(|name| *name == wanted)
        .or(names.iter().find(|name| letters(name) == letters(wanted)));
    found.cloned().or(is_z(wanted).then(|| wanted.to_owned())).ok_or_else(|| {
        let known: Vec<String> = names.iter().take(12).map(|name| quoted(name)).collect();
        let columns =
            if known.is_empty() { String::new() } else { format!(", or one of {}", known.join(", ")) };
        RefusalKind::Options
            .because(wording![option("height"), format!(" is {}; give a number{columns}", quoted(wanted))])
    })
}

impl Ground {
    /// `names` are those of the input's values, if they are known.
    pub fn new(job: &Job, names: Option<&[String]>, reporter: &mut Reporter<'_>) -> Outcome<Option<Self>> {
        let Some(text) = &job.options.height else { return Ok(None) };
        let mut unit = job.from().height_unit().or(job.from().unit()).or(job.to().unit());
        let is_column = names.is_some_and(|names| names.contains(text));
        let height = match CoordinateSyntax::lengths(unit).length(text) {
            Ok(figure) => Height::Fixed(figure.value),
            Err(why) if text.starts_with(|c: char| c.is_ascii_digit()) && !is_column => {
                return RefusalKind::Options.refuse(wording!["for ", option("height"), format!(", {why}")]);
            }
            Err(_) => {
                let name = names.map_or(Ok(text.clone()), |names| find_column(text, names))?;
                unit = length_unit(&name, unit).or(unit);
                Height::Named(name)
            }
        };
        let ground = Self {
            height,
            unit,
            is_of_source: job.from().heights().is_some() && job.options.geoid_height.is_none(),
        };
        ground.describe(job, reporter).map(|()| Some(ground))
    }

    fn describe(&self, job: &Job, reporter: &mut Reporter<'_>) -> Outcome {
        let unit = self.unit.map_or("each zone's unit".to_owned(), |unit| unit.to_string());
        reporter.notice(match (job.options.geoid_height, job.from().heights()) {
            (Some(geoid), _) => {
                format!("using elevations in {unit}, and a geoid height of {geoid} in the same unit").into()
            }
            (None, Some(heights)) => {
                let reduction = job.transform.reduction()?;
                reduction.pipeline().check_heights(RegionsVisited::default())?;
                let has_geoid = reduction
                    .describe(RegionsVisited::default())
                    .iter()
                    .any(|step| step.kind == StepKind::Height);
                let geoid = if has_geoid { ", and the geoid's height at each point" } else { "" };
                format!("the factors use {} heights in {unit}{geoid}", heights.reference).into()
            }
            (None, None) => wording![
                format!("heights are in {unit} above the ellipsoid; for elevations add their datum to "),
                option("from"),
                ", as in `+navd88:us-ft`, or give ",
                option("geoid-height"),
                " in that unit, which in the contiguous states is from -8 to -53 m"
            ],
        });
        Ok(())
    }

    fn read(&self, value: Value<'_>, file_mark: DecimalMark) -> Result<f64, String> {
        let is_comma = file_mark == DecimalMark::Comma && !matches!(value, Value::Number(_));
        let marks = if is_comma {
            [DecimalMark::Comma, DecimalMark::Point]
        } else {
            [DecimalMark::Point, DecimalMark::Comma]
        };
        let [usual, other] =
            marks.map(|mark| CoordinateSyntax { mark, ..CoordinateSyntax::lengths(self.unit) });
        let figure = usual.length(value.text()).or_else(|why| other.length(value.text()).map_err(|_| why));
        figure.map(|figure| figure.value).map_err(|why| format!("the height {why}"))
    }

    fn height(&self, batch: &Batch, record: usize, parser: Option<&dyn Parser>) -> Result<f64, String> {
        let name = match &self.height {
            Height::Fixed(height) => return Ok(*height),
            Height::Named(name) => name,
        };
        let record = &batch.records[record];
        let of_geometry = Some(batch.source_height(record.points.start as usize))
            .filter(|height| is_z(name) && !height.is_nan());
        let mut height = of_geometry.ok_or_else(|| format!("the height {} is blank; give one", quoted(name)));
        if let Some(parser) = parser {
            parser.values(batch, record, &mut |column, value| {
                if column == name && !value.text().trim().is_empty() {
                    height = self.read(value, parser.decimal_mark());
                }
            });
        }
        height
    }

    fn in_transform_terms(&self, job: &Job, height: f64) -> GroundHeight {
        match job.from().heights().zip(self.unit).filter(|_| self.is_of_source) {
            Some((heights, unit)) => GroundHeight::OfSource(unit.convert(height, heights.unit)),
            None => GroundHeight::Ellipsoidal(height + job.options.geoid_height.unwrap_or(0.0), self.unit),
        }
    }

    /// Adds the factors of each record that is one point.
    pub fn apply(&self, job: &Job, batch: &mut Batch, parser: Option<&dyn Parser>) {
        let count = batch.len();
        batch.ground.iter_mut().for_each(|column| column.resize(count, f64::NAN));
        for index in 0..batch.records.len() {
            let record = batch.records[index];
            if record.kind != Kind::Converted || record.points.range().len() != 1 {
                continue;
            }
            let point = record.points.start as usize;
            let factors = (self.height(batch, index, parser)).map(|height| {
                job.transform.ground_factors(&batch.results, point, self.in_transform_terms(job, height))
            });
            match factors {
                Ok(Ok(factors)) => {
                    [batch.ground[0][point], batch.ground[1][point]] =
                        [factors.elevation_factor, factors.combined_factor];
                }
                Ok(Err(error)) if matches!(error.kind(), ErrorKind::MissingGrid | ErrorKind::DamagedGrid) => {
                    batch.stop.get_or_insert((record.line, error.into()));
                }
                Ok(Err(error)) => batch.fail(index, || error),
                Err(reason) => batch.fail(index, || reason),
            }
        }
    }
}
