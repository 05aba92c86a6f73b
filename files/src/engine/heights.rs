//! Heights: taking them to the target's unit, and the factors between the ground and the grid.

use stateplane::Unit;
use stateplane::runtime::GroundHeight;

use super::batch::{Batch, Kind};
use super::job::Job;
use super::stages::Parser;
use crate::diagnostics::message::{Outcome, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{option, option_value, wording};
use crate::text::column_names::{length_unit, letters};
use crate::text::coordinates::CoordinateSyntax;

enum Height {
    Fixed(f64),
    Named(String),
}

/// Where the heights for the factors come from.
pub struct Ground {
    height: Height,
    /// Without one, they are in the unit of each point's zone.
    unit: Option<Unit>,
}

impl Ground {
    /// `names` are those of the input's values, if they are known.
    pub fn new(job: &Job, names: Option<&[String]>, reporter: &mut Reporter<'_>) -> Outcome<Option<Self>> {
        let Some(text) = &job.options.height else { return Ok(None) };
        let mut unit = job.from().height_unit().or(job.from().unit()).or(job.to().unit());
        let named = |names: &[String]| {
            let found = names
                .iter()
                .find(|name| *name == text)
                .or(names.iter().find(|name| letters(name) == letters(text)));
            found.cloned().ok_or_else(|| {
                let known: Vec<String> = names.iter().take(12).map(|name| quoted(name)).collect();
                let columns = if known.is_empty() {
                    String::new()
                } else {
                    format!(", or one of {}", known.join(", "))
                };
                RefusalKind::Options.because(wording![
                    option("height"),
                    format!(" is {}; give a number{columns}", quoted(text))
                ])
            })
        };
        let height = match CoordinateSyntax::lengths(unit).length(text) {
            Ok(figure) => Height::Fixed(figure.value),
            Err(why)
                if text.starts_with(|c: char| c.is_ascii_digit())
                    && !names.is_some_and(|names| names.contains(text)) =>
            {
                return RefusalKind::Options.refuse(wording!["for ", option("height"), format!(", {why}")]);
            }
            Err(_) => {
                let name = names.map_or(Ok(text.clone()), named)?;
                unit = length_unit(&name, unit).or(unit);
                Height::Named(name)
            }
        };
        let of = unit.map_or("each zone's unit".to_owned(), |unit| unit.to_string());
        reporter.notice(match job.options.geoid_height {
            Some(geoid) => {
                format!("using elevations in {of}, and a geoid height of {geoid} in the same unit").into()
            }
            None => wording![
                format!("heights are in {of} above the ellipsoid; for elevations give "),
                option("geoid-height"),
                " in that unit, which in the contiguous states is from -8 to -53 m"
            ],
        });
        Ok(Some(Self { height, unit }))
    }

    fn height(&self, batch: &Batch, record: usize, parser: Option<&dyn Parser>) -> Result<f64, String> {
        let name = match &self.height {
            Height::Fixed(height) => return Ok(*height),
            Height::Named(name) => name,
        };
        let mut height = Err(format!("the height {} is blank; give one", quoted(name)));
        parser.inspect(|parser| {
            parser.values(batch, &batch.records[record], &mut |column, value| {
                if column == name && !value.text().trim().is_empty() {
                    let usual = CoordinateSyntax::lengths(self.unit);
                    let by_comma = CoordinateSyntax { mark: crate::options::DecimalMark::Comma, ..usual };
                    let figure = usual
                        .length(value.text())
                        .or_else(|why| by_comma.length(value.text()).map_err(|_| why));
                    height = figure.map(|figure| figure.value).map_err(|why| format!("the height {why}"));
                }
            });
        });
        height
    }

    /// Adds the elevation factor and the combined factor of each record that is one point.
    pub fn apply(&self, job: &Job, batch: &mut Batch, parser: Option<&dyn Parser>) {
        let count = batch.len();
        batch.ground.iter_mut().for_each(|column| column.resize(count, f64::NAN));
        for record in 0..batch.records.len() {
            let (kind, points) = (batch.records[record].kind, batch.records[record].points.range());
            if kind != Kind::Converted || points.len() != 1 {
                continue;
            }
            let point = points.start;
            let factors = self.height(batch, record, parser).and_then(|height| {
                let height =
                    GroundHeight::Ellipsoidal(height + job.options.geoid_height.unwrap_or(0.0), self.unit);
                job.transform.ground_factors(&batch.results, point, height).map_err(|error| error.to_string())
            });
            match factors {
                Ok(factors) => {
                    [batch.ground[0][point], batch.ground[1][point]] =
                        [factors.elevation_factor, factors.combined_factor];
                }
                Err(reason) => batch.fail(record, || reason),
            }
        }
    }
}

pub fn convert_heights(job: &Job, batch: &mut Batch) {
    let [from, to] = job.height_units();
    batch.heights.iter_mut().for_each(|height| *height = from.convert(*height, to));
}

/// Says what became of an input's heights, where their unit is not the target's.
pub fn tell_of_heights(job: &Job, reporter: &mut Reporter<'_>) {
    let [from, to] = job.height_units();
    if job.options.convert_heights {
        reporter.notice(format!("heights are converted to {to}; their vertical datum stays as it is"));
    } else if from != to {
        let unit = if job.from_degrees { "their own unit".to_owned() } else { from.to_string() };
        reporter.notice(wording![
            format!("heights pass through in {unit}; "),
            option_value("convert-heights", "true"),
            format!(" gives them in {to}")
        ]);
    }
}
