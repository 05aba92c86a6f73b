//! One point, typed or pasted. It has the checks and the results of a row.

use stateplane::Cause;
use stateplane::runtime::{Fit, System};

use crate::diagnostics::message::{Level, Message, Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::{Observer, Reporter};
use crate::diagnostics::wording::{option, wording};
use crate::engine::batch::{Batch, Kind, Record, Span};
use crate::engine::checks;
use crate::engine::ground::Ground;
use crate::engine::heights;
use crate::engine::job::Job;
use crate::options::{AngleStyle, Format, Longitudes, Options};
use crate::text::coordinates::{Coordinate, CoordinateSyntax};

/// A converted point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Point {
    /// What was read: `[lat, lon]` or `[x, y]`.
    pub input: [f64; 2],
    /// Its `[lat, lon]`, on the datum of the target's zone or else the source's.
    pub position: [f64; 2],
    /// The two coordinates, the height if one was given, and then whatever else was asked for.
    pub results: Vec<PointResult>,
    /// Each step in words.
    pub steps: Vec<String>,
    /// Each step as data.
    pub route: Vec<stateplane::runtime::Step>,
    /// The horizontal accuracy in metres, where the route changes the datum, the frame or the epoch.
    pub accuracy: Option<f64>,
}

/// One result of a [`Point`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PointResult {
    /// Its name, as a column would have it.
    pub name: String,
    /// Its value, as a cell would have it.
    pub text: String,
    /// Whether that is a plain number.
    pub is_number: bool,
}

/// The northward figure and the eastward one, from two texts or from one that has both.
fn coordinates(texts: &[&str], syntax: CoordinateSyntax) -> Outcome<[Coordinate; 2]> {
    let halves = match texts {
        [a, b] => Some([a.trim().trim_start_matches(['(', '[']).trim_end_matches([',', ';']), b.trim()].map(
            |text| {
                if text.contains(['(', '[']) { text } else { text.trim_end_matches([')', ']']) }
            },
        )),
        // Two numbers with a space or a comma between them can be nothing else here.
        [both] => {
            let words: Vec<&str> = both.split_whitespace().collect();
            let words = if let [word] = words[..] { word.split(',').collect() } else { words };
            syntax.halves(both).or_else(|| words.try_into().ok())
        }
        _ => None,
    };
    let [a, b] = halves.ok_or_else(|| {
        let example = if syntax.angles.is_some() { "40.5, -77.25" } else { "2210255.33, 340396.83" };
        RefusalKind::Options
            .because(format!("{} is not two coordinates; write them as {example}", quoted(&texts.join(" "))))
    })?;
    let [north, east] = if syntax.angles.is_some() { [a, b] } else { [b, a] };
    syntax.coordinates([north, east]).map_err(|why| {
        let is_swapped = syntax.angles.is_some() && syntax.coordinates([east, north]).is_ok();
        RefusalKind::Options.because(if is_swapped {
            format!("{why}; the axes look swapped: latitude comes first")
        } else {
            why
        })
    })
}

/// Reads `[lat, lon]` or `[x, y]` as a system has them, in any usual spelling, from two texts or from one.
/// Without a system they are lengths in any unit.
///
/// # Errors
///
/// When they are not two coordinates.
pub fn read_pair(texts: &[&str], system: Option<&System>) -> Result<[f64; 2], Refusal> {
    let angles = system.is_some_and(System::is_geographic).then_some(AngleStyle::Decimal);
    let [north, east] = coordinates(
        texts,
        CoordinateSyntax { angles, ..CoordinateSyntax::lengths(system.and_then(System::unit)) },
    )?
    .map(|coordinate| coordinate.value);
    Ok(if angles.is_some() { [north, east] } else { [east, north] })
}

/// Reads a length, which may be marked with a system's unit.
///
/// # Errors
///
/// When it is no number, or is in another unit.
pub fn read_length(text: &str, system: &System) -> Result<f64, Refusal> {
    let figure = CoordinateSyntax::lengths(system.unit()).length(text);
    figure.map(|figure| figure.value).map_err(|why| RefusalKind::Options.because(why))
}

/// Reads a height, which may be marked with the unit of a system's heights.
///
/// # Errors
///
/// When it is no number, or is in another unit.
pub fn read_height(text: &str, system: &System) -> Result<f64, Refusal> {
    let figure = CoordinateSyntax::lengths(system.height_unit().or(system.unit())).length(text);
    figure.map(|figure| figure.value).map_err(|why| RefusalKind::Options.because(format!("the height {why}")))
}

fn read(texts: &[&str], job: &Job, reporter: &mut Reporter<'_>) -> Outcome<[f64; 2]> {
    let angles = job.from_degrees.then_some(job.options.angles.unwrap_or(AngleStyle::Decimal));
    let [north, east] =
        coordinates(texts, CoordinateSyntax { angles, ..CoordinateSyntax::lengths(job.from().unit()) })?;
    if angles.is_none() {
        return Ok([east.value, north.value]);
    }
    let on = |side| [north.value, Longitudes::apply(side, east.value, east.is_signed)];
    if job.options.longitudes.is_some() || east.is_signed {
        return Ok(on(job.options.longitudes));
    }
    let sides = [Longitudes::East, Longitudes::West].map(|side| on(Some(side)));
    let [(eastern, refusal), (western, _)] = sides.map(|point| checks::fit(job, point));
    let lon = east.value;
    if western.min(Fit::Beside) > eastern
        || refusal.is_some_and(|error| error.likely_cause() == Some(Cause::LongitudeSign))
    {
        reporter
            .notice(format!("the longitude {lon} has no sign, and fits only as west; reading it as west"));
        return Ok(sides[1]);
    }
    if western >= Fit::Beside && lon != 0.0 {
        reporter.warn(wording![
            format!("the longitude {lon} is read as east, but fits as west too; "),
            option("longitudes"),
            " decides"
        ])?;
    }
    Ok(sides[0])
}

/// Whether a comma in this text stands between the thousands of one number, as in `163,540.21`.
fn has_thousands_comma(text: &str) -> bool {
    text.match_indices(',').any(|(at, _)| {
        let whole_before = text[..at].bytes().rev().take_while(u8::is_ascii_digit).count();
        let is_fraction = text[..at - whole_before].ends_with('.');
        let digits_after = text[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        (1..=3).contains(&whole_before) && !is_fraction && digits_after == 3
    })
}

/// The texts of the two coordinates, and that of the height.
fn split_height<'a>(texts: &[&'a str], is_geographic: bool) -> (Vec<&'a str>, Option<&'a str>) {
    let all = match texts {
        [a, b, height] => return (vec![a, b], Some(height)),
        [all] => all.trim().trim_start_matches('(').trim_end_matches(')'),
        _ => return (texts.to_vec(), None),
    };
    let is_plain = |word: &str| word.parse::<f64>().is_ok();
    let separators: &[char] = if has_thousands_comma(all) { &[' ', '\t'] } else { &[' ', '\t', ','] };
    let words = all.split(separators).map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.collect();
    match words[..] {
        [a, b, height] if words.iter().all(|word| is_plain(&word.replace(',', ""))) && a.contains('.') => {
            (vec![a, b], Some(height))
        }
        // After a longitude's hemisphere or its mark for seconds, a plain number can only be a height.
        [_, .., last_of_angle, height]
            if is_geographic
                && is_plain(height)
                && last_of_angle.ends_with(['W', 'E', 'w', 'e', '"', '″']) =>
        {
            let pair = all[..all.len() - height.len()].trim_end_matches([' ', '\t', ',']);
            let syntax =
                CoordinateSyntax { angles: Some(AngleStyle::Decimal), ..CoordinateSyntax::lengths(None) };
            let is_whole_pair = last_of_angle.len() > 1 || !pair.starts_with(char::is_alphabetic);
            if is_whole_pair && syntax.halves(pair).is_some() {
                (vec![pair], Some(height))
            } else {
                (texts.to_vec(), None)
            }
        }
        _ => (texts.to_vec(), None),
    }
}

/// Converts a point from two texts, or from one that has both: latitude and longitude, or x and y, unless
/// their letters say otherwise. A third text is its height.
///
/// ```
/// use stateplane_files::{Options, convert_point};
///
/// let options = Options::new(Some("nad83".parse()?), "EPSG:2272".parse()?);
/// let point = convert_point(&["40 15 52.2 N", "76 53 01.32 W"], &options, &mut Vec::new())?;
/// assert_eq!(point.results[0].text, "2210253.7814");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// When the options cannot be used, or the point cannot be read or has no result.
pub fn convert_point(
    texts: &[&str],
    options: &Options,
    observer: &mut dyn Observer,
) -> Result<Point, Refusal> {
    let reporter = &mut Reporter::new(observer, options.strict);
    let from = options.from.as_ref().ok_or_else(|| {
        RefusalKind::Options.because(wording!["a point does not name its system; give ", option("from")])
    })?;
    let job = Job::new(options, from, Format::Delimited)?;
    let (pair, height) = split_height(texts, job.from_degrees);
    let input = read(&pair, &job, reporter)?;
    let mut batch = Batch::default();
    let ground = Ground::new(&job, Some(&[]), reporter)?;
    let mut fields = job.fields.clone();
    batch.push(input);
    if let Some(text) = height.filter(|text| !text.trim().is_empty()) {
        batch.add_height(read_height(text, from)?, f64::NAN);
        heights::check_at(&job, input)?;
        fields.insert(2, job.height_field());
        if !job.converts_heights && from.heights().or(options.to.heights()).is_none() {
            reporter.notice("the height is not converted, since neither system states heights; add them to both, as in `+ellipsoid:m` and `+navd88:us-ft`");
        } else if job.converts_heights {
            heights::report_heights(&job, reporter);
        }
    }
    batch.records.push(Record { points: Span::new(0, 1), ..Record::default() });
    crate::convert::transform(&job, &mut batch, ground.as_ref(), None, None);
    if let Some((_, refusal)) = batch.stop {
        return Err(refusal);
    }
    if let (Kind::Failed, Some(note)) = (batch.records[0].kind, batch.notes.last()) {
        return RefusalKind::Point.refuse(note.reason.clone());
    }
    let position = batch.results.positions.each_ref().map(|column| column[0]);
    crate::engine::report::conclude(
        &job,
        batch.results.reach,
        &[position],
        batch.results.outside.len() as u64,
        reporter,
    )?;
    for note in &batch.notes {
        reporter.send(Message::new(Level::Warning, None, note.reason.clone()));
    }
    let result = |field: &crate::engine::job::Field| PointResult {
        name: field.name.clone(),
        text: field.text(&batch, 0),
        is_number: field.is_number(),
    };
    Ok(Point {
        input,
        position,
        results: fields.iter().map(result).collect(),
        steps: job.transform.pipeline().step_lines(batch.results.reach),
        route: job.transform.describe(batch.results.reach),
        accuracy: job.transform.accuracy(batch.results.reach),
    })
}
