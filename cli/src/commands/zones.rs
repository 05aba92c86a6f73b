//! `stateplane zones`.

use serde_json::Value;
use stateplane::Unit;
use stateplane::counties::{self, CountyZone, Place};
use stateplane::runtime::{System, ZoneInfo};
use stateplane_files::print::{self as layout, Align};

use super::read_position;
use crate::output::{json, print};
use crate::status::{Failure, Outcome, Status, notice};

const EXAMPLES: &str = "\
Examples:
  stateplane zones texas 1983
  stateplane zones \"Harris County\" TX
  stateplane zones --at 40.26 -76.88
  stateplane zones --all oregon
  stateplane zones 1983:3702:us-ft --format wkt > parcels.prj";

const SYSTEMS: [u16; 2] = [1927, 1983];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A table, or one zone in full
    Text,
    /// An object with the zones, and with --at the county
    Json,
    /// One system, as a .prj file has it
    Wkt,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Parts of a name, a state, a county, 1927 or 1983, or an NGS or EPSG code; or one zone to show in full
    words: Vec<String>,
    /// Give the county and the zones of this position
    #[arg(long, num_args = 2, value_names = ["LAT", "LON"], allow_hyphen_values = true)]
    at: Option<Vec<String>>,
    /// List UTM and the county, low-distortion and statewide projections too
    #[arg(long)]
    all: bool,
    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,
}

fn infos(zones: impl IntoIterator<Item = CountyZone>) -> Outcome<Vec<ZoneInfo>> {
    Ok(zones.into_iter().map(|zone| zone.to_string().parse()).collect::<Result<_, _>>()?)
}

/// The zones that words name, and whether they are a county's.
fn search(words: &str, with_others: bool) -> Outcome<(Vec<ZoneInfo>, bool)> {
    let found = ZoneInfo::find(words, with_others)?;
    for (county, zones) in &found.counties {
        let names: Vec<String> = zones.iter().map(ToString::to_string).collect();
        let names = if names.is_empty() { "no zone".to_owned() } else { names.join(" and ") };
        notice(format_args!("{county} ({}) is in {names}", county.fips()));
    }
    Ok((found.zones, !found.counties.is_empty()))
}

fn locate(position @ [lat, lon]: [f64; 2]) -> Outcome<Place> {
    let place = counties::locate(position).ok_or_else(|| {
        let remedy = if counties::locate([lat, -lon]).is_some() {
            "west longitudes are negative"
        } else {
            "give the latitude first"
        };
        Failure::Refused(format!("no county is at or near latitude {lat}, longitude {lon}; {remedy}"))
    })?;
    let county = format!("{} ({})", place.county(), place.county().fips());
    if place.is_off_shore() {
        notice(format_args!(
            "the position is off shore or abroad; the nearest county, {:.1} km away, is {county}",
            place.distance() / 1000.0
        ));
    } else {
        notice(format_args!("the position is in {county}"));
    }
    if place.is_near_line() {
        notice(
            "it is near a zone line, within 500 m, so the zones of both sides are listed; the outlines are not legal boundaries",
        );
    }
    Ok(place)
}

fn as_json(zones: &[ZoneInfo], place: Option<Place>) -> String {
    let zone = |zone: &ZoneInfo| {
        let label = zone.label();
        let system = zone.system_year();
        json(&[
            ("system", system.into()),
            ("ngs_code", zone.ngs_code().into()),
            ("name", label.rsplit(':').next().into()),
        ])
    };
    let about = place.map(|place| {
        let county = place.county();
        let members: [(&str, Value); 5] = [
            ("state", county.state().into()),
            ("county", county.name().into()),
            ("county_fips", county.fips().into()),
            ("near_line", place.is_near_line().into()),
            ("off_shore", place.is_off_shore().into()),
        ];
        json(&members).replace('}', ",")
    });
    format!(
        "{}\"zones\":[{}]}}\n",
        about.unwrap_or("{".to_owned()),
        zones.iter().map(zone).collect::<Vec<_>>().join(",")
    )
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let words = arguments.words.join(" ");
    if arguments.format == Format::Wkt {
        let system: System = words.parse()?;
        return print(&(system.to_wkt().ok_or(format!("{system} is many systems; name one"))? + "\n"));
    }
    let (mut zones, is_county) = search(&words, arguments.all)?;
    let mut place = None;
    if let Some(at) = &arguments.at {
        let position @ [lat, lon] = read_position(at)?;
        let found = *place.insert(locate(position)?);
        // Each system's likeliest zone comes before the others of either.
        let mut ranked: Vec<(usize, CountyZone)> =
            SYSTEMS.iter().flat_map(|system| found.zones(*system).into_iter().enumerate()).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        let serving = infos(ranked.into_iter().map(|(_, zone)| zone))?
            .into_iter()
            .filter(|info| zones.iter().any(|zone| zone.label() == info.label()));
        zones = serving
            .chain(
                zones
                    .iter()
                    .filter(|zone| zone.ngs_code().is_none() && zone.area().contains(lat, lon))
                    .cloned(),
            )
            .collect();
        if zones.is_empty() {
            return Err(Failure::Refused(format!("no such zone serves {}", found.county())));
        }
    }
    match &zones[..] {
        _ if arguments.format == Format::Json => print(&as_json(&zones, place)),
        [zone] if place.is_none() && !is_county => print(&details(zone)),
        _ => print(&table(&zones)),
    }
}

/// A realisation of NAD83 is listed as NAD83. An ITRF or WGS 84 shares its zones, and is not that datum.
fn datum_name(zone: &ZoneInfo) -> String {
    let system = System::grid(zone.clone(), zone.customary_unit());
    if system.realisation().is_some() { zone.datum().to_string() } else { system.frame_name() }
}

fn table(zones: &[ZoneInfo]) -> String {
    let header = ["Zone", "NGS", "Projection", "Datum", "Usual unit", "EPSG"].map(String::from).to_vec();
    let rows = zones.iter().map(|zone| {
        let usual_code = zone
            .epsg_codes()
            .find(|(_, unit)| *unit == zone.customary_unit())
            .map(|(code, _)| code.to_string());
        let other = || {
            Some(System::grid(zone.clone(), zone.customary_unit()).code()?.strip_prefix("EPSG:")?.to_owned())
        };
        vec![
            zone.label(),
            zone.ngs_code().unwrap_or_default().to_owned(),
            zone.projection().to_owned(),
            datum_name(zone),
            zone.customary_unit().symbol().to_owned(),
            usual_code.or_else(other).unwrap_or_default(),
        ]
    });
    layout::columns(&[header].into_iter().chain(rows).collect::<Vec<_>>(), &[Align::Left])
}

fn details(zone: &ZoneInfo) -> String {
    let mut lines = vec![("Zone", format!("{} ({})", zone.title(), zone.label()))];
    lines.extend(zone.ngs_code().map(|code| ("NGS code", code.to_owned())));
    for unit in Unit::ALL {
        let codes = zone.epsg_codes().filter(|(_, code_unit)| code_unit == unit);
        let codes: Vec<String> = codes.map(|(code, _)| code.to_string()).collect();
        if !codes.is_empty() {
            lines.push(("EPSG", format!("{} ({})", codes.join(", "), unit.symbol())));
        }
    }
    lines.push(("Datum", datum_name(zone)));
    let realisation = System::grid(zone.clone(), zone.customary_unit()).realisation();
    lines.extend(realisation.map(|realisation| ("Realisation", realisation.to_string())));
    lines.extend([
        ("Usual unit", zone.customary_unit().to_string()),
        ("Methods", zone.methods().iter().map(|method| method.name()).collect::<Vec<_>>().join(", ")),
        ("Area of use", zone.area().to_string()),
        ("Domain", zone.domain().to_string()),
        ("Projection", zone.projection().to_owned()),
    ]);
    lines.extend(zone.parameters());
    layout::list(lines, Align::Left)
}
