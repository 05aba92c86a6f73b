//! What emitted code says of itself.

use stateplane::runtime::System;
use stateplane_defs::plan::compiled::CompiledRoute;
use stateplane_defs::wrap_degrees;

use super::evaluate;
use super::program::Program;

/// Text that cannot end a comment, continue it, or be substituted, in any of the languages.
fn inert(text: &str) -> String {
    let is_invisible = |c: char| {
        c.is_control()
            || matches!(c, '\u{200e}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let mut safe = String::new();
    for character in text.chars() {
        let character = if character == '\\' { '/' } else { character };
        let pair = (safe.chars().next_back().unwrap_or(' '), character);
        if matches!(pair, ('?', '?') | ('*' | '<', '/') | ('/', '*') | ('$', '(' | '$' | '{')) {
            safe.push(' ');
        }
        safe.push(if is_invisible(character) { ' ' } else { character });
    }
    safe
}

fn system(system: &System, has_heights: bool) -> String {
    let coordinates =
        system.unit().map_or("latitude and longitude in degrees, with west negative".to_owned(), |unit| {
            format!("x (east) and y (north) in {unit}")
        });
    let height_unit = system.heights().map(|heights| heights.unit).or(system.unit());
    let heights = height_unit.filter(|_| has_heights).map(|unit| format!("; heights in {unit}"));
    let site = system.zone().filter(|zone| zone.definition().site_heights.is_some());
    let name = site.map_or(system.to_string(), |site| format!("{site} (a calibrated site)"));
    format!("{name}: {coordinates}, on {}{}", system.frame_name(), heights.unwrap_or_default())
}

/// A point in round numbers near the middle of the area, and its result.
fn worked_point(route: &CompiledRoute, program: &Program) -> Option<String> {
    let area = route.area;
    let shares = [0.5, 0.3, 0.7, 0.1, 0.9];
    let mut places = shares.into_iter().flat_map(|north| shares.map(|east| [north, east]));
    places.find_map(|[north, east]| {
        let lat = area.south + north * (area.north - area.south);
        let lon = wrap_degrees(area.west + east * (area.east - area.west));
        let [a, b] = match &route.projections[0] {
            Some(source) => source.fit.fitted().forward([lat, lon]).map(|[y, x]| [x.round(), y.round()])?,
            None => [lat, lon].map(|degrees| (degrees * 1000.0).round() / 1000.0),
        };
        let arguments = &[a, b, 100.0][..program.outputs.len()];
        let results = evaluate::run(program, &program.main, arguments)?;
        let given =
            program.main.parameters.iter().zip(arguments).map(|(name, value)| format!("{name} {value}"));
        let found = program.outputs.iter().zip(results).map(|(name, value)| {
            format!("{name} {value:.*}", if matches!(*name, "lat" | "lon") { 9 } else { 4 })
        });
        Some(format!(
            "{} gives {}",
            given.collect::<Vec<_>>().join(", "),
            found.collect::<Vec<_>>().join(", ")
        ))
    })
}

/// The header's entries, each with its label. The command comes last.
pub fn entries(
    [from, to]: [&System; 2],
    route: &CompiledRoute,
    program: &Program,
    usage: String,
    command: &str,
) -> Vec<(&'static str, String)> {
    let has_heights = program.outputs.len() > 2;
    let mut entries =
        vec![("From", system(from, has_heights)), ("To", system(to, has_heights)), ("Use", usage)];
    entries.push(("Area", route.area.to_string()));
    let steps = route.steps.iter().zip(1..);
    entries.extend(
        steps.map(|(step, number)| (if number == 1 { "Steps" } else { "" }, format!("{number}. {step}"))),
    );
    let shift = route.accuracy.map_or("No datum, frame or epoch changes.".to_owned(), |metres| {
        format!("The change of datum, frame or epoch is good to about {metres:.2} m.")
    });
    entries.push(("Accuracy", format!("{shift} The arithmetic is within 0.01 mm of stateplane's own.")));
    let diagnostics = route.diagnostics.iter();
    entries.extend(diagnostics.map(|diagnostic| {
        (if diagnostic.is_warning() { "Warning" } else { "Note" }, diagnostic.to_string())
    }));
    entries.extend(worked_point(route, program).map(|point| ("Check", point)));
    if !program.tables.is_empty() {
        entries.push(("Grids", "The figures are NOAA's and NGA's, and are in the public domain.".to_owned()));
    }
    entries.push(("Made by", command.to_owned()));
    entries.into_iter().map(|(label, text)| (label, inert(&text))).collect()
}
