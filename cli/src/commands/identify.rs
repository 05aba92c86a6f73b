//! `stateplane identify`.

use std::path::Path;

use serde_json::{Value, json};
use stateplane::Unit;
use stateplane::runtime::{Candidate, Clue, ZoneInfo};
use stateplane_files::print::{Align, columns};
use stateplane_files::{Hints, Numbers, disk, read_numbers, read_pair};

use super::{TextOrJson, read_position};
use crate::output::print;
use crate::status::{Failure, Outcome, Status, notice, shell_word};
use crate::systems::{Reading, Settings};

const EXAMPLES: &str = "\
Examples:
  stateplane identify points.csv
  stateplane identify points.txt --state PA --county Dauphin
  stateplane identify 979475.05 172921.88 --near 40.64 -74.02";

/// The most readings that are listed, unless a state limits them.
const SHOWN: usize = 12;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// A file, or the first coordinate. Both orders are tried
    #[arg(value_name = "FILE|X")]
    x: String,
    /// The second coordinate
    y: Option<String>,
    /// About where the points are
    #[arg(long, conflicts_with_all = ["state", "county"], num_args = 2, value_names = ["LAT", "LON"], allow_hyphen_values = true)]
    near: Option<Vec<String>>,
    /// The state that they are in, by name or postal code
    #[arg(long)]
    state: Option<String>,
    /// The county that they are in, by name or FIPS code
    #[arg(long, value_name = "NAME")]
    county: Option<String>,
    /// Try the zones of 2022 too
    #[arg(long = "with-2022")]
    with_2022: bool,
    /// A table with advice, or every reading as JSON
    #[arg(long, default_value = "text")]
    format: TextOrJson,
    #[command(flatten)]
    reading: Settings<Reading>,
}

fn distance(metres: f64) -> String {
    match metres {
        0.00005..0.005 => format!("{:.1} mm", metres * 1000.0),
        ..1000.0 => format!("{metres:.2} m"),
        _ => format!("{:.1} km", metres / 1000.0),
    }
}

fn table(candidates: &[Candidate], clue: Clue<'_>, is_file: bool) -> String {
    let last = match clue {
        Clue::Near(_) => "Distance",
        Clue::Positions(_) => "From its degrees",
        _ => "Outside its area",
    };
    let header = ["System", "NGS", "Order", "Latitude", "Longitude", last]
        .into_iter()
        .chain(is_file.then_some("In its counties"));
    let row = |candidate: &Candidate| {
        let cells = [
            candidate.system.to_string(),
            candidate.system.zone().and_then(ZoneInfo::ngs_code).unwrap_or("-").to_owned(),
            if candidate.is_northing_first { "northing, easting" } else { "easting, northing" }.to_owned(),
            format!("{:.6}", candidate.position[0]),
            format!("{:.6}", candidate.position[1]),
            distance(candidate.distance),
        ];
        cells.into_iter().chain(is_file.then(|| format!("{:.0}%", 100.0 * candidate.share))).collect()
    };
    let rows: Vec<Vec<String>> =
        [header.map(String::from).collect()].into_iter().chain(candidates.iter().map(row)).collect();
    columns(&rows, &[Align::Left, Align::Left, Align::Left, Align::Right])
}

fn as_json(candidates: &[Candidate], clue: Clue<'_>, numbers: &Numbers) -> Value {
    let distance_from = match clue {
        Clue::Near(_) => "near",
        Clue::Positions(_) => "file",
        _ => "area",
    };
    let reading = |candidate: &Candidate| {
        json!({
            "system": candidate.system.to_string(), "code": candidate.system.code(),
            "ngs_code": candidate.system.zone().and_then(ZoneInfo::ngs_code),
            "northing_first": candidate.is_northing_first, "lat": candidate.position[0], "lon": candidate.position[1],
            "distance": candidate.distance, "distance_from": distance_from, "share": candidate.share,
            "columns": numbers.columns.as_ref().map(|columns| &columns[usize::from(candidate.is_northing_first)]),
        })
    };
    candidates.iter().map(reading).collect()
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let path = Path::new(&arguments.x);
    let settings = arguments.reading.pairs();
    let texts: Vec<&str> = [arguments.x.as_str()].into_iter().chain(arguments.y.as_deref()).collect();
    let typed = read_pair(&texts, None);
    let file = (arguments.y.is_none() && (typed.is_err() || path.exists()))
        .then(|| read_numbers(|| disk::open(path), &settings))
        .transpose()?;
    let is_file = file.is_some();
    let numbers = file.map_or_else(|| typed.map(|pair| Numbers::new(vec![pair])), Ok)?;
    let mut hints = Hints::default();
    hints.near = arguments.near.as_deref().map(read_position).transpose()?;
    hints.state = arguments.state.as_deref();
    hints.county = arguments.county.as_deref();
    hints.with_2022 = arguments.with_2022;
    let (candidates, clue) = numbers.identify(hints)?;
    let pairs = &numbers.pairs;
    if !arguments.with_2022 && arguments.format == TextOrJson::Text {
        notice("--with-2022 tries the zones of 2022 too");
    }
    let Some(best) = candidates.first() else {
        return Err(Failure::Refused(format!(
            "no zone there holds {}, {} in any unit or order; check that a west longitude is negative, or the numbers may be of a local grid",
            pairs[0][0], pairs[0][1]
        )));
    };
    if arguments.format == TextOrJson::Json {
        return print(&format!("{:#}\n", as_json(&candidates, clue, &numbers)));
    }
    let shown = if matches!(clue, Clue::State(_) | Clue::County(_)) {
        candidates.len()
    } else {
        candidates.len().min(SHOWN)
    };
    let mut text = table(&candidates[..shown], clue, is_file);
    text +=
        "\nPositions are on each zone's own datum. An old datum is tens to hundreds of metres from NAD83.\n";
    let fitting = candidates.iter().filter(|candidate| candidate.share >= best.share - 0.05).count();
    match clue {
        Clue::Positions(_) if best.distance > 500.0 => {
            text += "Even the best is far from the file's own degrees, so none of these may be right.\n";
        }
        Clue::Positions(_) if best.distance > 5.0 => {
            text += "The distance that remains may be a datum shift: the file's degrees may be on another datum.\n";
        }
        Clue::Positions(_) | Clue::Near(_) => {}
        Clue::County(_) if fitting > 1 => {
            text +=
                "Several systems fit, and the commonest is first. Only --near or a known point can decide.\n";
        }
        _ if fitting > 1 => {
            text += "Several systems fit, and the commonest is first. Only --county, --near or a known point can decide.\n";
        }
        _ => {}
    }
    let leaders = candidates.iter().take_while(|candidate| candidate.distance <= best.distance + 100.0);
    text.extend(leaders.filter_map(|leader| about_feet(leader, &candidates, pairs[pairs.len() / 2])).take(1));
    let systems = format!("--from {} --to {}", best.system, best.system.base());
    let order = usize::from(best.is_northing_first);
    let command = match Some(&numbers).filter(|_| is_file) {
        Some(file) => {
            let others = settings.iter().copied().filter(|(name, _)| *name != "columns");
            let flags = file.columns.iter().map(|columns| ("columns", columns[order].as_str())).chain(others);
            let flags: Vec<String> =
                flags.map(|(name, value)| format!(" --{name} {}", shell_word(value))).collect();
            let old = if best.system.datum().is_old() && file.columns.is_none() {
                " --allow-old-datum"
            } else {
                ""
            };
            format!("convert {systems}{}{old} {}", flags.concat(), shell_word(&arguments.x))
        }
        None => format!("point {systems} {} {}", pairs[0][order], pairs[0][1 - order]),
    };
    print(&format!("{text}To convert by the first:\n  stateplane {command}\n"))
}

/// Says whether the clue decides between a reading's foot and the other.
fn about_feet(leader: &Candidate, candidates: &[Candidate], [x, y]: [f64; 2]) -> Option<String> {
    let foot = leader.system.unit().filter(|unit| *unit != Unit::Metre)?;
    let zone = leader.system.zone()?;
    let other = candidates.iter().find(|other| {
        other.system.zone() == Some(zone)
            && other.is_northing_first == leader.is_northing_first
            && other.system.unit().is_some_and(|unit| unit != foot && unit != Unit::Metre)
    })?;
    let [long, short] =
        [Unit::UsSurveyFoot, Unit::InternationalFoot].map(|unit| unit.convert(x.hypot(y), Unit::Metre));
    let gap = long - short;
    let usual = zone.customary_unit();
    let is_decided = leader.distance < gap / 3.0 && other.distance > gap / 2.0;
    let verdict = if is_decided {
        format!("The position favours {foot}, as long as it is on NAD83 and better than that.")
    } else {
        "They cannot be told apart by what was given.".to_owned()
    };
    Some(format!(
        "The two feet are {} apart here. {verdict} {} is usually in {usual}.\n",
        distance(gap),
        zone.label()
    ))
}
