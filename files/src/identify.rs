//! The numbers of a file whose system is not known.

use stateplane::counties;
use stateplane::runtime::{Candidate, Clue, System, identify_all, identify_with_2022};

use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::observer::Reporter;
use crate::engine::batch::{Batch, Kind};

use crate::engine::stages::ReadingSummary;
use crate::formats;
use crate::io::input::Input;
use crate::options::{Format, Options};

/// A file's pairs of lengths, in a system that is not known.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Numbers {
    /// Each row's pair in the file's own order, or each shape's first vertex. Placeholders are left out, and a
    /// long file is sampled.
    pub pairs: Vec<[f64; 2]>,
    /// Each one's own `[lat, lon]` or NaN, if the file names columns of those too.
    pub positions: Option<Vec<[f64; 2]>>,
    /// For a table, the option `columns` that reads the pairs as x and y, and the one that reads them as y and x.
    pub columns: Option<[String; 2]>,
    /// Whether the first number seems to be the northing, which settles a tie.
    seems_north_first: bool,
}

/// What the user knows of where the points lie.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Hints<'a> {
    /// About where they are, as `[lat, lon]`.
    pub near: Option<[f64; 2]>,
    /// Their state, by name or postal code.
    pub state: Option<&'a str>,
    /// Their county, by name or FIPS code.
    pub county: Option<&'a str>,
    /// Whether to try the zones of 2022 too.
    pub with_2022: bool,
}

impl Numbers {
    /// Pairs that came from no file.
    pub fn new(pairs: Vec<[f64; 2]>) -> Self {
        Self { pairs, positions: None, columns: None, seems_north_first: false }
    }

    /// The readings that fit, the likeliest first, and the clue that ranked them: the user's, or else the file's.
    ///
    /// # Errors
    ///
    /// When a hint is no place.
    pub fn identify<'a>(&'a self, hints: Hints<'a>) -> Result<(Vec<Candidate>, Clue<'a>), Refusal> {
        let clue = match (hints.near, hints.state, hints.county) {
            (Some(near), ..) => Clue::Near(near),
            (_, Some(state), Some(county)) if county.parse::<u32>().is_err() => {
                Clue::County(counties::find(&format!("{county}, {state}"))?)
            }
            (.., Some(county)) => Clue::County(counties::find(county)?),
            (_, Some(state), None) => Clue::State(state),
            (None, None, None) => self.positions.as_deref().map_or(Clue::Nothing, Clue::Positions),
        };
        let identify = if hints.with_2022 { identify_with_2022 } else { identify_all };
        let mut candidates = identify(&swapped_if(self.pairs.iter().copied(), self.seems_north_first), clue)?;
        for candidate in &mut candidates {
            candidate.is_northing_first ^= self.seems_north_first;
        }
        // A county or no clue at all says only that the points are on land.
        if matches!(clue, Clue::County(_) | Clue::Nothing) {
            candidates.retain(|candidate| candidate.share > 0.5);
        }
        Ok((candidates, clue))
    }
}

fn swapped_if(pairs: impl Iterator<Item = [f64; 2]>, is_swapped: bool) -> Vec<[f64; 2]> {
    pairs.map(|[a, b]| if is_swapped { [b, a] } else { [a, b] }).collect()
}

/// The most records that are kept. Beyond that they are sampled evenly, so that memory stays flat.
const MOST_KEPT: usize = 40_000;

/// The first point, or NaN, of each record that is kept.
fn collect(input: Input<'_>, options: &Options) -> Outcome<(Vec<[f64; 2]>, ReadingSummary)> {
    let mut messages = Vec::new();
    let reporter = &mut Reporter::new(&mut messages, false);
    let mut source = formats::open(input, None, options, true, reporter)?;
    let mut points = Vec::new();
    let mut batch = Batch::default();
    let mut has_more = true;
    let mut seen = 0_usize;
    let mut stride = 1;
    while has_more {
        batch.clear();
        has_more = source.reader.read(&mut batch, reporter)?;
        source.parser.parse(&mut batch);
        if let Some((_, refusal)) = batch.stop.take() {
            return Err(refusal);
        }
        for record in &batch.records {
            seen += 1;
            if !(seen - 1).is_multiple_of(stride) {
                continue;
            }
            if points.len() == MOST_KEPT {
                points = points.into_iter().step_by(2).collect();
                stride *= 2;
            }
            let point = if record.kind == Kind::Converted { record.points.range().next() } else { None };
            let point = point.map(|point| batch.points.each_ref().map(|column| column[point]));
            points.push(
                point
                    .filter(|point| source.job.transform.pipeline().suspicion(*point).is_none())
                    .unwrap_or([f64::NAN; 2]),
            );
        }
    }
    Ok((points, source.reading))
}

/// Reads a file's numbers. `open` gives the file, once for its lengths and once for its degrees, and `settings`
/// are for [`Options::set`].
///
/// # Errors
///
/// When the file cannot be read, or has no lengths.
pub fn read_numbers<'a>(
    open: impl Fn() -> Result<Input<'a>, Refusal>,
    settings: &[(&str, &str)],
) -> Result<Numbers, Refusal> {
    let degrees = System::from_name("nad83")?;
    let mut options = Options::new(Some(System::from_name("EPSG:3857")?), degrees.clone());
    settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
    options.format = Some(Format::Html);
    let (pairs, reading) = collect(open()?, &options)?;
    (options.from, options.columns) = (Some(degrees), None);
    let positions = reading.orders.as_ref().and_then(|_| collect(open().ok()?, &options).ok());
    let is_usable = |position: &[f64; 2]| position[0].abs() <= 90.0 && position[1].abs() <= 180.0;
    let positions = positions.filter(|(degrees, reading)| {
        !reading.is_guess && degrees.len() == pairs.len() && degrees.iter().any(is_usable)
    });
    let kept = || (0..pairs.len()).filter(|index| !pairs[*index][0].is_nan());
    if kept().next().is_none() {
        return RefusalKind::NoFit
            .refuse("the input has no pairs of lengths; if it is in degrees, it needs only its datum");
    }
    let positions = positions.map(|(degrees, _)| {
        kept().map(|index| Some(degrees[index]).filter(is_usable).unwrap_or([f64::NAN; 2])).collect()
    });
    let seems_north_first = reading.is_north_first;
    let columns =
        reading.orders.map(|[read, other]| if seems_north_first { [other, read] } else { [read, other] });
    let pairs = swapped_if(kept().map(|index| pairs[index]), seems_north_first);
    Ok(Numbers { pairs, positions, columns, seems_north_first })
}
