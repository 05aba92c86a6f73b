//! One point, and its worked form.

use serde_json::{Value, json};
use stateplane::runtime::{Method, Step, StepKind, System};
use stateplane_files::print::{self, Medium};
use stateplane_files::{Message, Options, convert_point};

use crate::diagnostic::{Diagnostic, Outcome};
use crate::request::Request;
use crate::systems::projection_name;

/// A step by the names that the page shows, and without its grid's file.
fn step_in_words(step: &Step, is_first: bool, options: &Options) -> String {
    let named = |system: &System| {
        let unit = system.unit().map(|unit| format!(", in {unit}")).unwrap_or_default();
        format!("{} ({}{unit})", projection_name(system), system.frame_name())
    };
    let projected_source = options.from.as_ref().filter(|from| is_first && !from.is_geographic());
    match (step.kind, projected_source) {
        (StepKind::Projection, Some(from)) => format!("{} to latitude and longitude", named(from)),
        (StepKind::Projection | StepKind::CountyZone, _) => {
            format!("Latitude and longitude to {}", named(&options.to))
        }
        (StepKind::Unit, _) => format!("The same zone in {}", step.to),
        _ => format!(
            "{} to {}{}",
            step.from,
            step.to,
            step.method.as_ref().map(|method| format!(" by {method}")).unwrap_or_default()
        ),
    }
}

fn accuracy(step: &Step, options: &Options) -> String {
    match step.accuracy {
        Some(metres) => format!("good to about {metres:.2} m"),
        None if options.transform.method == Some(Method::Tables) => "rounded as the book rounds".to_owned(),
        None => "computed to a micrometre".to_owned(),
    }
}

/// What the results are in: the coordinates' unit and datum, and the height's.
fn labels(options: &Options) -> Value {
    let to = &options.to;
    let unit = to.unit().map_or("degrees".to_owned(), |unit| unit.to_string());
    let epoch = to.epoch().map(|epoch| format!(" at {epoch}")).unwrap_or_default();
    let source = options.from.as_ref();
    let is_site =
        |system: &System| system.zone().is_some_and(|zone| zone.definition().site_heights.is_some());
    // A height goes through unchanged unless both ends say what theirs are.
    let heights = match (source.and_then(System::heights), to.heights()) {
        _ if is_site(to) => format!("{unit}, the site's"),
        (Some(_), Some(heights)) => format!("{}, {}", heights.unit, heights.reference),
        (_, Some(heights)) if source.is_some_and(is_site) => {
            format!("{}, {}", heights.unit, heights.reference)
        }
        _ if source.is_some_and(is_site) => format!("{unit}, on the control's datum"),
        (Some(heights), None) => format!("{}, {}, as typed", heights.unit, heights.reference),
        (None, _) => "as typed, not converted".to_owned(),
    };
    json!({ "unit": unit, "datum": format!("{}{epoch}", to.frame_name()), "height": heights })
}

/// Where a refused point would lie, so that the map can show what is wrong with it.
fn stray(text: &str, options: &Options) -> Option<[f64; 2]> {
    let from = options.from.clone()?;
    let mut loose = Options::new(Some(from.clone()), from.base());
    loose.transform.allow_outside = true;
    loose.angles = options.angles;
    loose.longitudes = options.longitudes;
    if from.is_geographic() {
        return stateplane_files::read_pair(&[text], Some(&from)).ok();
    }
    convert_point(&[text], &loose, &mut Vec::new()).ok().map(|point| point.position)
}

pub fn convert(request: &Request, diagnostics: &mut Vec<Diagnostic>) -> Outcome<Value> {
    let mut options = request.options()?;
    let mut messages = Vec::<Message>::new();
    let has_factors = |system: &System| system.zone().is_some() || system.is_auto();
    options.factors = options.from.iter().chain([&options.to]).any(has_factors);
    let point = convert_point(&[&request.text], &options, &mut messages);
    // The page lists the steps itself.
    diagnostics.extend(messages.iter().filter(|message| !message.lists_steps()).map(Diagnostic::of));
    Ok(match point {
        Ok(point) => json!({
            "results": point.results.iter().map(|result| [&result.name, &result.text]).collect::<Vec<_>>(),
            "steps": point.route.iter().enumerate()
                .map(|(index, step)| (step_in_words(step, index == 0, &options), accuracy(step, &options)))
                .collect::<Vec<_>>(),
            "position": point.position, "labels": labels(&options),
        }),
        Err(refusal) => {
            diagnostics.push(refusal.into());
            json!({ "results": [], "steps": [], "position": stray(&request.text, &options), "labels": labels(&options) })
        }
    })
}

/// The tables of each end that has a book, and the forms for the point if there is one.
pub fn book(request: &Request) -> Outcome<Value> {
    let mut options = request.options()?;
    let zones = options.from.iter().chain([&options.to]).filter_map(System::zone);
    let books = zones.filter(|zone| zone.methods().contains(&Method::Tables));
    let mut books =
        books.map(|zone| print::tables(zone, None, Medium::Html)).collect::<Result<Vec<_>, _>>()?;
    books.dedup();
    if books.is_empty() {
        return Err(Diagnostic::failure("only the 1927 Lambert zones have tables; choose one"));
    }
    let mut form = String::new();
    if !request.text.is_empty() {
        options.transform.method = Some(Method::Tables);
        options.transform.allow_outside = false;
        form =
            print::worksheets(&options, convert_point(&[&request.text], &options, &mut Vec::new())?.input)?;
    }
    Ok(json!({ "form": form, "books": books }))
}
