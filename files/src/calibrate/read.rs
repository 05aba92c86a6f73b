//! The named points of the two files.

use std::collections::BTreeSet;

use stateplane::runtime::{RegionsVisited, Step, System};
use stateplane::{HeightReference, HeightSystem, Unit};

use super::request::Request;
use crate::convert::transform;
use crate::diagnostics::message::{Level, Message, Outcome, Refusal, RefusalKind, quoted};
use crate::diagnostics::observer::Reporter;
use crate::diagnostics::wording::{Wording, option, wording};
use crate::engine::batch::{Batch, Kind};
use crate::engine::stages::Source;
use crate::engine::{labels, report};
use crate::formats;
use crate::io::input::Input;
use crate::options::{Format, Options};

/// The most points that a file may have.
const MOST_POINTS: usize = 100_000;

pub type Open<'a, 'b> = &'b dyn Fn() -> Result<Input<'a>, Refusal>;

pub struct NamedPoint {
    pub name: String,
    /// Its x and y; or why they cannot be had, which matters only if the other file has the point too.
    pub place: Result<[f64; 2], Wording>,
    pub height: Option<f64>,
}

pub struct Control {
    /// On the zone's grid, with heights in the zone's unit.
    pub points: Vec<NamedPoint>,
    /// The zone, with the height system of the points if that is known.
    pub zone: System,
    pub system: System,
    pub steps: Vec<Step>,
    pub accuracy: Option<f64>,
    /// Whether it is a table of lengths with its eastings first.
    pub is_east_first: bool,
}

/// Two names are of one point if this is the same for both.
pub fn key(name: &str) -> String {
    // A spreadsheet may write the point 101 as 101.0.
    let name = name.trim();
    name.strip_suffix(".0").filter(|number| number.parse::<u64>().is_ok()).unwrap_or(name).to_lowercase()
}

/// `label` is what messages call the file.
fn named_points(
    source: &mut Source<'_>,
    label: &str,
    reporter: &mut Reporter<'_>,
) -> Outcome<(Vec<NamedPoint>, RegionsVisited)> {
    let job = &source.job;
    let mut points = Vec::new();
    let mut batch = Batch::default();
    let mut reach = RegionsVisited::default();
    let mut has_more = true;
    while has_more {
        batch.clear();
        batch.more_notes = 1000;
        has_more = source.reader.read(&mut batch, reporter)?;
        source.parser.parse(&mut batch);
        if !job.is_identifying {
            transform(job, &mut batch, None, Some(&*source.parser), None);
            reach |= batch.results.reach;
        }
        if let Some((_, refusal)) = batch.stop.take() {
            return Err(refusal);
        }
        for (index, record) in batch
            .records
            .iter()
            .enumerate()
            .filter(|(_, record)| matches!(record.kind, Kind::Converted | Kind::Failed))
        {
            let mut values = Vec::new();
            source.parser.values(&batch, record, &mut |name, value| {
                // A GIS numbers its features itself, and those numbers are no points' names.
                let is_row_number = ["fid", "objectid", "ogc_fid"].contains(&name.to_lowercase().as_str());
                if !is_row_number && !source.coordinate_names.iter().any(|coordinate| coordinate == name) {
                    values.push((name.to_owned(), value.text().trim().to_owned()));
                }
            });
            let Some(column) = labels::name(&values) else {
                return RefusalKind::NoFit
                    .refuse(format!("{label} has no names of points; add a column headed `name`"));
            };
            let name = values.swap_remove(column).1;
            let note = batch.notes.iter().rfind(|note| note.record == index);
            let point = record.points.range().next();
            let place = match point {
                Some(point) if record.kind == Kind::Converted && record.points.range().len() == 1 => {
                    Ok(if job.is_identifying {
                        [batch.points[0][point], batch.points[1][point]]
                    } else {
                        job.x_y(&batch, point)
                    })
                }
                _ => Err(note.map_or("it is not one point".into(), |note| note.reason.clone())),
            };
            if let Some(note) = note.filter(|note| note.level == Level::Warning) {
                reporter.warn(wording![format!("{} in {label}: ", quoted(&name)), note.reason.clone()])?;
            }
            let height = point.map(|point| batch.height(point)).filter(|height| height.is_finite());
            points.extend((!name.is_empty()).then_some(NamedPoint { name, place, height }));
        }
        if points.len() > MOST_POINTS {
            return RefusalKind::Limit
                .refuse(format!("{label} has over {MOST_POINTS} points; keep only the control points"));
        }
    }
    if !job.is_identifying {
        report::conclude(job, reach, &[], 0, reporter)?;
    }
    let mut seen = BTreeSet::new();
    match points.iter().find(|point| !seen.insert(key(&point.name))) {
        Some(repeated) => RefusalKind::Ambiguous.refuse(format!(
            "{label} has more than one point named {}; rename or remove all but one",
            quoted(&repeated.name)
        )),
        None => Ok((points, reach)),
    }
}

/// Opens a file, and tells only of its layout: a file with no heights is no fault here.
fn open_source<'a>(
    open: Open<'a, '_>,
    options: &Options,
    is_site: bool,
) -> Outcome<(Source<'a>, Vec<Message>)> {
    let mut messages = Vec::new();
    let source = formats::open(open()?, None, options, is_site, &mut Reporter::new(&mut messages, false))?;
    messages.retain(|message| !message.to_string().starts_with(crate::table::NO_HEIGHTS));
    Ok((source, messages))
}

pub fn control(open: Open<'_, '_>, request: &Request, reporter: &mut Reporter<'_>) -> Outcome<Control> {
    const LABEL: &str = "the control";
    let mut options = request.control.clone();
    options.format = Some(Format::Html);
    let system = match open_source(open, &options, false) {
        Ok((source, _)) => source.job.from().clone(),
        Err(refusal) if refusal.kind == RefusalKind::NoSystem => {
            options.from = Some(options.to.clone());
            open_source(open, &options, false).map_err(|refusal| refusal.about(LABEL))?.0.job.from().clone()
        }
        Err(refusal) => return Err(refusal.about(LABEL)),
    };
    if options.to.heights().is_none() {
        let unit = options.to.unit().unwrap_or(Unit::Metre);
        // The control's heights keep their datum.
        let reference: Option<HeightReference> = system.heights().map(|heights| heights.reference);
        options.to = options.to.with_heights(reference.map(|reference| HeightSystem::new(reference, unit)));
    } else if system.heights().is_none() && system.unknown_heights().is_none() && system.unit().is_some() {
        // The zone's heights are then a statement about the control.
        options.source_heights = options.to.heights();
    }
    // Beside degrees, heights have no unit until it is stated.
    options.convert_heights = !system.is_geographic() || system.height_unit().is_some();
    if !options.convert_heights {
        reporter.notice(wording![
            "no heights are fitted, since the control does not state its own; add them to ",
            option("from"),
            ", as in nad83-2011+ellipsoid:m"
        ]);
    }
    let (mut source, messages) =
        open_source(open, &options, false).map_err(|refusal| refusal.about(LABEL))?;
    messages.into_iter().try_for_each(|message| reporter.report(message.about(LABEL)))?;
    let (mut points, reach) = named_points(&mut source, LABEL, reporter)?;
    let [height_unit, unit] = [source.job.output_height_unit(), options.to.unit().unwrap_or(Unit::Metre)];
    for point in &mut points {
        point.height =
            point.height.filter(|_| options.convert_heights).map(|height| height_unit.convert(height, unit));
    }
    let is_east_first =
        source.reading.orders.is_some() && !system.is_geographic() && !source.reading.is_north_first;
    let route = &source.job.transform;
    Ok(Control {
        points,
        zone: options.to,
        system,
        steps: route.describe(reach),
        accuracy: route.accuracy(reach),
        is_east_first,
    })
}

/// The site's points. `zone` has the site's unit.
pub fn site(
    open: Open<'_, '_>,
    request: &Request,
    zone: &System,
    is_east_first: bool,
    reporter: &mut Reporter<'_>,
) -> Outcome<Vec<NamedPoint>> {
    const LABEL: &str = "the site's file";
    let mut options = Options::new(Some(zone.clone()), zone.clone());
    options.format = Some(Format::Html);
    options.convert_heights = true;
    options.transform.allow_outside = true;
    options.columns.clone_from(&request.site_columns);
    let mut opened = open_source(open, &options, true);
    // A site's numbers cannot say which is the northing, so without a header they are in the control's order.
    let is_unlabelled = opened
        .as_ref()
        .map_or(true, |(source, _)| source.reading.orders.is_some() && !source.reading.has_header);
    if is_unlabelled && options.columns.is_none() {
        options.columns = Some(if is_east_first { "PENZD" } else { "PNEZD" }.to_owned());
        if let Ok(retried) = open_source(open, &options, true) {
            reporter.notice(wording![
                format!("{LABEL}: reading {}; ", retried.0.reading.words),
                option("site-columns"),
                " names others"
            ]);
            opened = Ok(retried);
        }
    }
    let (mut source, _) = opened.map_err(|refusal| refusal.about(LABEL))?;
    Ok(named_points(&mut source, LABEL, reporter)?.0)
}
