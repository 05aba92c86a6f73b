//! `stateplane zones`.

use stateplane::Unit;
use stateplane::runtime::ZoneInfo;

use super::layout::{self, Align};
use super::read_position;
use crate::output::print;
use crate::status::{Failure, Outcome, Status, notice};

const EXAMPLES: &str = "\
Examples:
  stateplane zones texas 1983
  stateplane zones 1927:3702
  stateplane zones --at 40.26 -76.88";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Parts of a name, a state, 1927 or 1983, or an NGS or EPSG code; or one zone to show in full
    words: Vec<String>,
    /// List the zones whose area may hold this position
    #[arg(long, num_args = 2, value_names = ["LAT", "LON"], allow_hyphen_values = true)]
    at: Option<Vec<String>>,
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let words = arguments.words.join(" ");
    let named = words.parse::<ZoneInfo>();
    let mut zones = match &named {
        Ok(zone) => vec![zone.clone()],
        Err(_) => ZoneInfo::search(&words)?,
    };
    match (named, &zones[..]) {
        (Err(error), []) if words.contains([':', '.']) => return Err(error.into()),
        // Looking the words up as a name either finds it, or suggests the nearest.
        (_, []) => zones.push(format!("1983:{words}").parse()?),
        _ => {}
    }
    if let ([zone], None) = (&zones[..], &arguments.at) {
        return print(&details(zone));
    }
    if let Some(at) = &arguments.at {
        let [lat, lon] = read_position(at)?;
        let fits_mirrored = zones.iter().any(|zone| zone.area().contains(lat, -lon));
        zones.retain(|zone| zone.area().contains(lat, lon));
        if zones.is_empty() {
            let mend = if fits_mirrored { "west longitudes are negative" } else { "give the latitude first" };
            return Err(Failure::Refused(format!(
                "no zone's area holds latitude {lat}, longitude {lon}; {mend}"
            )));
        }
        notice("these zones' areas are boxes that hold the position; county lines decide which zone applies");
    }
    print(&table(&zones))
}

fn table(zones: &[ZoneInfo]) -> String {
    let header = ["Zone", "NGS", "Projection", "Datum", "Usual unit", "EPSG"].map(String::from).to_vec();
    let rows = zones.iter().map(|zone| {
        let code = zone.epsg_codes().find(|(_, unit)| *unit == zone.customary_unit());
        vec![
            zone.label(),
            zone.ngs_code().unwrap_or_default().to_owned(),
            zone.projection().to_owned(),
            zone.datum().to_string(),
            zone.customary_unit().symbol().to_owned(),
            code.map(|(code, _)| code.to_string()).unwrap_or_default(),
        ]
    });
    layout::columns(&[header].into_iter().chain(rows).collect::<Vec<_>>(), &[Align::Left])
}

fn details(zone: &ZoneInfo) -> String {
    let mut lines = vec![("Zone", format!("{} ({})", zone.title(), zone.label()))];
    lines.extend(zone.ngs_code().map(|code| ("NGS code", code.to_owned())));
    for unit in Unit::ALL {
        let codes = zone.epsg_codes().filter(|(_, own)| own == unit);
        let codes: Vec<String> = codes.map(|(code, _)| code.to_string()).collect();
        if !codes.is_empty() {
            lines.push(("EPSG", format!("{} ({})", codes.join(", "), unit.symbol())));
        }
    }
    lines.extend([
        ("Datum", zone.datum().to_string()),
        ("Usual unit", zone.customary_unit().to_string()),
        ("Methods", zone.methods().iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")),
        ("Area of use", zone.area().to_string()),
        ("Domain", zone.domain().to_string()),
        ("Projection", zone.projection().to_owned()),
    ]);
    lines.extend(zone.parameters());
    layout::list(lines, Align::Left)
}
