//! `stateplane zones`.

use serde_json::Value;
use stateplane::Unit;
use stateplane::counties::{self, County, CountyZone, Place};
use stateplane::runtime::{System, ZoneInfo};
use stateplane_files::print::{self as layout, Align};

use super::read_position;
use crate::output::{json, print};
use crate::status::{Failure, Outcome, Status, notice, warning};

const EXAMPLES: &str = "\
Examples:
  stateplane zones texas 1983
  stateplane zones \"Harris County\" TX
  stateplane zones --at 40.26 -76.88
  stateplane zones 2022 --at 40.26 -76.88 --height 100
  stateplane zones --all oregon
  stateplane zones 1983:3702:us-ft --format wkt > parcels.prj";

const SYSTEMS: [u16; 3] = [1927, 1983, 2022];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A table, or one zone in full
    Text,
    /// An object with the zones, and with --at the county
    Json,
    /// One system, as a .prj file has it
    Wkt,
    /// One system, as a PROJ string
    Proj,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Parts of a name, a state, a county, 1927, 1983 or 2022, or an NGS or EPSG code; or one zone to show in full.
    /// The zones of 2022 are listed only with that word
    words: Vec<String>,
    /// Give the county and the zones of this position
    #[arg(long, num_args = 2, value_names = ["LAT", "LON"], allow_hyphen_values = true)]
    at: Option<Vec<String>>,
    /// The height above the ellipsoid at which to give each zone's distortion, in metres or with `ft` after it [default: 0]
    #[arg(long, allow_negative_numbers = true, value_parser = read_height)]
    height: Option<f64>,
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

fn read_height(text: &str) -> Result<f64, String> {
    let (number, unit) = match text.trim().strip_suffix("ft") {
        Some(feet) => (feet, Unit::InternationalFoot),
        None => (text.trim().trim_end_matches('m'), Unit::Metre),
    };
    let metres = number.trim().parse().ok().map(|height| unit.convert(height, Unit::Metre));
    metres
        .filter(|metres| metres.abs() <= 10_000.0)
        .ok_or("give a height within 10 km, such as 300 or 984ft".to_owned())
}

/// The zones that words name, and the counties that they name, if they do.
fn search(words: &str, with_others: bool) -> Outcome<(Vec<ZoneInfo>, Vec<County>)> {
    let found = ZoneInfo::find(words, with_others)?;
    for (county, zones) in &found.counties {
        let names: Vec<String> = zones.iter().map(ToString::to_string).collect();
        let (local, certain): (Vec<String>, Vec<String>) = names.into_iter().partition(|name| {
            name.parse::<ZoneInfo>().is_ok_and(|zone| zone.layer().is_some_and(|layer| layer != "statewide"))
        });
        let certain = if certain.is_empty() { "no zone".to_owned() } else { certain.join(" and ") };
        let local =
            if local.is_empty() { String::new() } else { format!(", and may be in {}", local.join(" or ")) };
        notice(format_args!("{county} ({}) is in {certain}{local}", county.fips()));
    }
    Ok((found.zones, found.counties.into_iter().map(|(county, _)| county).collect()))
}

/// Where distortions are given: `[lat, lon]`, and metres above the ellipsoid.
#[derive(Clone, Copy)]
struct Site {
    position: [f64; 2],
    height: f64,
}

impl Site {
    fn distortion(self, zone: &ZoneInfo) -> Option<f64> {
        zone.distortion(self.position, self.height)
    }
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

fn as_json(zones: &[ZoneInfo], place: Option<Place>, site: Option<Site>) -> String {
    let is_one_system = zones.len() == 1 && place.is_none();
    let zone = |zone: &ZoneInfo| {
        let label = zone.label();
        let mut members = vec![
            ("system", zone.system_year().into()),
            ("ngs_code", zone.ngs_code().into()),
            ("name", label.rsplit(':').next().into()),
        ];
        if let Some(layer) = zone.layer() {
            members.extend([("abbreviation", zone.abbreviation().into()), ("layer", layer.into())]);
        }
        members.extend(site.map(|site| ("distortion_ppm", site.distortion(zone).into())));
        if is_one_system {
            let area = zone.area();
            let parameters =
                zone.figures().into_iter().map(|(name, value)| (name.to_owned(), Value::from(value)));
            members.extend([
                ("datum", datum_name(zone).into()),
                ("projection", zone.projection().into()),
                ("parameters", Value::Object(parameters.collect())),
                ("bbox", vec![area.west, area.south, area.east, area.north].into()),
            ]);
        }
        json(&members)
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
    if matches!(arguments.format, Format::Wkt | Format::Proj) {
        return print(&(definition(&words.parse()?, arguments.format)? + "\n"));
    }
    let (mut zones, counties) = search(&words, arguments.all)?;
    let mut position =
        if let [county] = counties[..] { county.bounds().map(|area| area.centre()) } else { None };
    let mut place = None;
    if let Some(at) = &arguments.at {
        let [lat, lon] = *position.insert(read_position(at)?);
        let found = *place.insert(locate([lat, lon])?);
        let is_listed = |system: &&u16| zones.iter().any(|zone| zone.system_year() == Some(**system));
        // Each system's likeliest zone comes before the others of either.
        let mut ranked: Vec<(usize, CountyZone)> = SYSTEMS
            .iter()
            .filter(is_listed)
            .flat_map(|system| found.zones(*system).into_iter().enumerate())
            .collect();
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
    let has_2022 = zones.iter().any(|zone| zone.layer().is_some());
    let site = match position {
        Some([lat, lon]) if has_2022 || arguments.height.is_some() => {
            let height = arguments.height.unwrap_or(0.0);
            let middle = if place.is_none() { " in the middle of the county," } else { "" };
            notice(format_args!(
                "distortion is grid less ground,{middle} at {height:.0} m above the ellipsoid; --height gives another"
            ));
            Some(Site { position: [lat, if lon < -180.0 { lon + 360.0 } else { lon }], height })
        }
        None if arguments.height.is_some() => {
            return Err("--height needs a place; give --at, or one county".into());
        }
        _ => None,
    };
    if has_2022 && position.is_some() {
        notice(
            "only the boxes of the local zones of 2022 are known, so each may hold the place; they are NGS's beta values",
        );
    } else if position.is_some() {
        notice("add the word 2022 for the zones of that system");
    }
    match &zones[..] {
        _ if arguments.format == Format::Json => print(&as_json(&zones, place, site)),
        [zone] if place.is_none() && counties.is_empty() => print(&details(zone)),
        _ => print(&table(&zones, site)),
    }
}

/// A system as WKT or as a PROJ string.
fn definition(system: &System, format: Format) -> Outcome<String> {
    let wkt = system.to_wkt().ok_or(format!("{system} is many systems; name one"))?;
    if format == Format::Wkt {
        return Ok(wkt);
    }
    let text =
        system.to_proj_string().ok_or(format!("no PROJ string can describe {system}; use --format wkt"))?;
    if system.realisation().is_some() || system.epoch().is_some() || system.heights().is_some() {
        warning(
            "a PROJ string has no place for the realisation, the epoch or the heights; --format wkt keeps them",
        );
    }
    Ok(text)
}

/// A realisation of NAD83 is listed as NAD83. An ITRF or WGS 84 shares its zones, and is not that datum.
fn datum_name(zone: &ZoneInfo) -> String {
    let system = System::grid(zone.clone(), zone.customary_unit());
    if system.realisation().is_some() { zone.datum().to_string() } else { system.frame_name() }
}

fn table(zones: &[ZoneInfo], site: Option<Site>) -> String {
    let mut header = ["Zone", "NGS", "Projection", "Datum", "Usual unit", "EPSG"].map(String::from).to_vec();
    let has_layers = zones.iter().any(|zone| zone.layer().is_some());
    header.extend(has_layers.then(|| "Layer".to_owned()));
    header.extend(site.map(|_| "Distortion".to_owned()));
    let rows = zones.iter().map(|zone| {
        let usual_code = zone
            .epsg_codes()
            .find(|(_, unit)| *unit == zone.customary_unit())
            .map(|(code, _)| code.to_string());
        let other = || {
            Some(System::grid(zone.clone(), zone.customary_unit()).code()?.strip_prefix("EPSG:")?.to_owned())
        };
        let mut cells = vec![
            zone.label(),
            zone.ngs_code().unwrap_or_default().to_owned(),
            zone.projection().to_owned(),
            datum_name(zone),
            zone.customary_unit().symbol().to_owned(),
            usual_code.or_else(other).unwrap_or_default(),
        ];
        cells.extend(has_layers.then(|| zone.layer().unwrap_or_default().to_owned()));
        cells.extend(
            site.map(|site| site.distortion(zone).map(|ppm| format!("{ppm:+.1} ppm")).unwrap_or_default()),
        );
        cells
    });
    layout::columns(&[header].into_iter().chain(rows).collect::<Vec<_>>(), &[Align::Left])
}

fn details(zone: &ZoneInfo) -> String {
    let mut lines = vec![("Zone", format!("{} ({})", zone.title(), zone.label()))];
    lines.extend(zone.ngs_code().map(|code| ("NGS code", code.to_owned())));
    lines.extend(zone.abbreviation().map(|abbreviation| ("Abbreviation", abbreviation.to_owned())));
    lines.extend(zone.layer().map(|layer| ("Layer", layer.to_owned())));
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
