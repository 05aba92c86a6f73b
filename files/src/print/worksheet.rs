//! The books' two forms, filled in.

use stateplane::angle::{AngleKind, Dms};
use stateplane::book::RowSource;
use stateplane::runtime::{Method, Transform, Zone};

use super::layout::{Align, grouped, list, row_name};
use crate::diagnostics::message::{Outcome, Refusal, RefusalKind};
use crate::diagnostics::wording::{option, wording};
use crate::options::Options;

fn angle(seconds: f64, decimals: usize) -> String {
    format!("{:.decimals$}", Dms::new(seconds / 3600.0, AngleKind::Signed))
}

fn sheet(title: &str, zone: &Zone, lines: Vec<(String, String)>, rows: RowSource) -> String {
    let rows = match rows {
        RowSource::Printed => "both as printed in the book",
        RowSource::Mixed => "one as printed in the book, one computed",
        _ => "both computed from the zone's constants",
    };
    let heading = format!("{title}\n{}, in US survey feet; longitude is west positive", zone.info().title());
    format!("{heading}\n\n{}\nRows of Table I: {rows}\n\n", list(lines, Align::Right))
}

fn forward(zone: &Zone, position: [f64; 2]) -> Outcome<String> {
    let form = zone.forward_worksheet(position)?;
    let constants = zone.constants()?;
    let lines = vec![
        ("Latitude φ".into(), angle(form.latitude, 3)),
        ("Longitude λ".into(), angle(form.longitude_west, 3)),
        (format!("R for {} (Table I)", row_name(form.table_i_minutes)), grouped(form.table_radius, 2)),
        ("Tabular difference for 1\"".into(), grouped(form.difference, 5)),
        ("R".into(), grouped(form.radius, 2)),
        (
            format!("θ for {} (Table II)", row_name(form.table_ii_minutes_west)),
            angle(form.table_mapping_angle, 4),
        ),
        ("θ".into(), angle(form.mapping_angle, 4)),
        ("θ in seconds".into(), format!("{:.4}", form.mapping_angle)),
        ("sin θ".into(), grouped(form.sine, 10)),
        ("cos θ".into(), grouped(form.cosine, 10)),
        ("C".into(), grouped(constants.false_easting, 2)),
        ("Rb".into(), grouped(constants.base_radius, 2)),
        ("x = R sin θ + C".into(), grouped(form.x, 2)),
        ("y = Rb − R cos θ".into(), grouped(form.y, 2)),
    ];
    Ok(sheet("Plane Coordinates on Lambert Projection", zone, lines, form.rows))
}

fn inverse(zone: &Zone, point: [f64; 2]) -> Outcome<String> {
    let form = zone.inverse_worksheet(point)?;
    let constants = zone.constants()?;
    let lines = vec![
        ("x".into(), grouped(form.x, 2)),
        ("C".into(), grouped(constants.false_easting, 2)),
        ("x' = x − C".into(), grouped(form.x_prime, 2)),
        ("Rb".into(), grouped(constants.base_radius, 2)),
        ("y".into(), grouped(form.y, 2)),
        ("Rb − y".into(), grouped(form.below_apex, 2)),
        ("tan θ = x' / (Rb − y)".into(), grouped(form.tangent, 10)),
        ("θ".into(), angle(form.mapping_angle, 4)),
        ("θ in seconds".into(), format!("{:.4}", form.mapping_angle)),
        ("Δλ = θ / l".into(), angle(form.longitude_difference, 3)),
        ("Central meridian".into(), angle(form.longitude_west + form.longitude_difference, 3)),
        ("Longitude λ = central meridian − Δλ".into(), angle(form.longitude_west, 3)),
        ("cos θ".into(), grouped(form.cosine, 10)),
        ("R = (Rb − y) / cos θ".into(), grouped(form.radius, 2)),
        (format!("R for {} (Table I)", row_name(form.table_i_minutes)), grouped(form.table_radius, 2)),
        ("Tabular difference for 1\"".into(), grouped(form.difference, 5)),
        ("Latitude φ".into(), angle(form.latitude, 3)),
    ];
    Ok(sheet("Geodetic Positions from Lambert Coordinates", zone, lines, form.rows))
}

/// The book's form, filled in, for each end of a conversion that has one. `input` is [`Point::input`](crate::Point::input).
///
/// # Errors
///
/// When neither end is a 1927 Lambert zone, or the point is beyond its tables.
pub fn worksheets(options: &Options, input: [f64; 2]) -> Result<String, Refusal> {
    let from = options
        .from
        .as_ref()
        .ok_or_else(|| RefusalKind::Options.because(wording!["a worksheet needs ", option("from")]))?;
    let mut settings = options.transform.clone();
    settings.method = Some(Method::Tables);
    let transform = Transform::new(from, &options.to, &settings)?;
    let [source, target] = [transform.pipeline().source_zone(), transform.pipeline().target_zone()]
        .map(|zone| zone.filter(|zone| zone.method() == Method::Tables));
    let mut text = source.map(|zone| inverse(zone, input)).transpose()?.unwrap_or_default();
    if let Some(zone) = target {
        text += &forward(zone, transform.convert(input)?.position)?;
    }
    Ok(text)
}
