//! `stateplane point`.

use serde_json::Value;
use stateplane::runtime::Method;
use stateplane_files::convert_point;
use stateplane_files::print::worksheets;

use super::TextOrJson;
use crate::output::{json, print};
use crate::status::{Outcome, Status, print_message};
use crate::systems::Systems;

const EXAMPLES: &str = "\
Examples:
  stateplane point --from nad83 --to 1983:3104:us-ft 40.641305906 -74.017205480
  stateplane point --from 1927:connecticut --to nad27 606832.13 163540.21 --output-angles dms
  stateplane point --from itrf2020@2026.5+ellipsoid:m --to EPSG:6565+6360 40.2645 -76.8837 100
  stateplane point --from EPSG:2276 --to nad83 \"N 6955000\" \"E 2325000\" --factors --height 500
  stateplane point --from nad27 --to 1927:connecticut \"41 16 55.847\" \"72 43 30.515 W\" --worksheet";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("from", |from| from.required(true).help("The system that the point is in")))]
pub struct Arguments {
    /// The latitude, or x (the easting); or both coordinates
    #[arg(allow_hyphen_values = true)]
    a: String,
    /// The longitude, or y (the northing). Letters such as N and E may give the other order
    #[arg(allow_hyphen_values = true)]
    b: Option<String>,
    /// The height, in the source's height system
    #[arg(allow_negative_numbers = true)]
    c: Option<String>,
    /// Work the point on the book's form, by the method `tables`, and print every figure
    #[arg(long, conflicts_with = "format")]
    worksheet: bool,
    /// The results on one line, or as a JSON object
    #[arg(long, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    systems: Systems,
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let mut options = arguments.systems.options()?;
    if arguments.worksheet && *options.transform.method.get_or_insert(Method::Tables) != Method::Tables {
        return Err("--worksheet shows the method `tables`; leave --method out".into());
    }
    let texts: Vec<&str> = [arguments.a.as_str()]
        .into_iter()
        .chain(arguments.b.as_deref())
        .chain(arguments.c.as_deref())
        .collect();
    let mut messages = Vec::new();
    let point = convert_point(&texts, &options, &mut messages);
    for message in messages {
        print_message(&if arguments.systems.verbose { message } else { message.brief() });
    }
    let point = point?;
    if arguments.format == TextOrJson::Json {
        let members = point.results.iter().map(|result| {
            let number = if result.is_number { result.text.parse::<f64>().ok() } else { None };
            (result.name.as_str(), number.map_or(Value::from(result.text.as_str()), Value::from))
        });
        // A bound is rounded up, to the millimetre.
        let accuracy =
            point.accuracy.map(|metres| ("accuracy", Value::from((metres * 1000.0).ceil() / 1000.0)));
        return print(&(json(&members.chain(accuracy).collect::<Vec<_>>()) + "\n"));
    }
    let sheets = if arguments.worksheet { worksheets(&options, point.input)? } else { String::new() };
    print(&format!(
        "{sheets}{}\n",
        point.results.iter().map(|result| result.text.as_str()).collect::<Vec<_>>().join(" ")
    ))
}
