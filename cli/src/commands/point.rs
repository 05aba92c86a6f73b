//! `stateplane point`.

use serde_json::Value;
use stateplane::Cause;
use stateplane::angle::AngleKind;
use stateplane::runtime::{Method, Transform};

use super::{TextOrJson, layout, read_point, worksheet};
use crate::output::print;
use crate::status::{Outcome, Status, notice};
use crate::style::{Longitudes, Spelling, read_angle};
use crate::systems::{Systems, is_bounded, report_outside};

const EXAMPLES: &str = "\
Examples:
  stateplane point --from nad83 --to 1983:3104:us-ft 40.641305906 -74.017205480
  stateplane point --from 1927:connecticut --to nad27 606832.13 163540.21 --output-angles dms
  stateplane point --from nad27 --to 1927:connecticut \"41 16 55.847\" \"72 43 30.515 W\" --worksheet";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The latitude, or x (the easting)
    #[arg(allow_hyphen_values = true)]
    a: String,
    /// The longitude, or y (the northing)
    #[arg(allow_hyphen_values = true)]
    b: String,
    #[command(flatten)]
    systems: Systems,
    /// Work the point on the book's form, by the method `tables`, and print every figure
    #[arg(long, conflicts_with = "format")]
    worksheet: bool,
    /// The results on one line, or as a JSON object
    #[arg(long, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    spelling: Spelling,
}

fn read_input(arguments: &Arguments, transform: &Transform) -> Outcome<[f64; 2]> {
    let Arguments { a, b, spelling, .. } = arguments;
    if transform.source().is_some() {
        return read_point(a, b);
    }
    let lat = read_angle(a, AngleKind::Latitude, spelling.angles).map_err(|why| {
        let is_swapped = read_angle(b, AngleKind::Latitude, spelling.angles).is_ok()
            && read_angle(a, AngleKind::Longitude, spelling.angles).is_ok();
        if is_swapped { format!("{why}; the axes look swapped: latitude comes first") } else { why }
    })?;
    let lon = read_angle(b, AngleKind::Longitude, spelling.angles)?;
    let on = |side| [lat.degrees, Longitudes::apply(side, lon.degrees, lon.signed)];
    if spelling.longitudes.is_some() || lon.signed {
        return Ok(on(spelling.longitudes));
    }
    let (east, west) = (on(Some(Longitudes::East)), on(Some(Longitudes::West)));
    let refusal = transform.convert(east).err();
    let west_fits = is_bounded(transform) && transform.convert(west).is_ok();
    if refusal.is_some_and(|error| west_fits || error.likely_cause() == Some(Cause::LongitudeSign)) {
        notice(format_args!("the longitude {b} has no sign, and fits only as west; reading it as west"));
        return Ok(west);
    }
    if west_fits {
        notice(format_args!("the longitude {b} is read as east, but fits as west too; --longitudes decides"));
    }
    Ok(east)
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let mut systems = arguments.systems.clone();
    if arguments.worksheet && *systems.method.get_or_insert(Method::Tables) != Method::Tables {
        return Err("--worksheet shows the method `tables`; leave --method out".into());
    }
    let route = systems.route()?;
    let transform = &route.transform;
    let input = read_input(arguments, transform)?;
    let converted = transform.convert(input)?;
    route.announce();
    report_outside(converted.is_outside.into());

    let mut values = converted.output.to_vec();
    if systems.factors {
        let factors = transform.factors(&converted)?;
        values.extend([factors.convergence, factors.scale]);
    }
    let results = arguments.spelling.results(transform).into_iter().zip(values);
    if arguments.format == TextOrJson::Json {
        let members = results.map(|((name, format), value)| {
            let text = format.text(value);
            let number = text.parse::<f64>().ok().filter(|_| format.is_number());
            (name, number.map_or(Value::from(text), Value::from))
        });
        return print(&layout::json(&members.collect::<Vec<_>>()));
    }
    let texts: Vec<String> = results.map(|((_, format), value)| format.text(value)).collect();
    let sheets =
        if arguments.worksheet { worksheet::sheets(&systems, &route, input)? } else { String::new() };
    print(&format!("{sheets}{}\n", texts.join(" ")))
}
