//! `stateplane identify`.

use stateplane::Unit;
use stateplane::runtime::{Candidate, Clue, identify};

use super::layout::{self, Align};
use super::{read_point, read_position};
use crate::output::print;
use crate::status::{Failure, Outcome, Status};

const EXAMPLES: &str = "\
Examples:
  stateplane identify 979475.05 172921.88 --near 40.64 -74.02
  stateplane identify 2241757 340504 --state PA";

/// The most readings that are listed for a position. The rest are further still.
const SHOWN: usize = 12;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(group = clap::ArgGroup::new("clue").required(true))]
pub struct Arguments {
    /// The first coordinate. Both orders are tried
    x: String,
    /// The second coordinate
    y: String,
    /// About where the point is
    #[arg(long, group = "clue", num_args = 2, value_names = ["LAT", "LON"], allow_hyphen_values = true)]
    near: Option<Vec<String>>,
    /// The state that it is in, by name or postal code
    #[arg(long, group = "clue")]
    state: Option<String>,
}

fn distance(metres: f64) -> String {
    if metres < 1000.0 { format!("{metres:.2} m") } else { format!("{:.1} km", metres / 1000.0) }
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let numbers = read_point(&arguments.x, &arguments.y)?;
    let clue = match &arguments.near {
        Some(near) => Clue::Near(read_position(near)?),
        None => Clue::State(arguments.state.as_deref().unwrap_or_default()),
    };
    let candidates = identify(numbers, clue)?;
    let Some(best) = candidates.first() else {
        return Err(Failure::Refused(format!(
            "no zone there holds {}, {} in any unit or order; check that a west longitude is negative, \
             or the numbers may be of a local grid or UTM",
            numbers[0], numbers[1]
        )));
    };
    let is_near = arguments.near.is_some();
    let header = [
        "System",
        "NGS",
        "Order",
        "Latitude",
        "Longitude",
        if is_near { "Distance" } else { "Outside its area" },
    ];
    let mut rows = vec![header.map(String::from).to_vec()];
    for candidate in candidates.iter().take(if is_near { SHOWN } else { usize::MAX }) {
        rows.push(vec![
            candidate.system.to_string(),
            candidate
                .system
                .zone()
                .and_then(stateplane::runtime::ZoneInfo::ngs_code)
                .unwrap_or_default()
                .to_owned(),
            if candidate.is_northing_first { "northing, easting" } else { "easting, northing" }.to_owned(),
            format!("{:.6}", candidate.position[0]),
            format!("{:.6}", candidate.position[1]),
            distance(candidate.distance),
        ]);
    }
    let mut text = layout::columns(&rows, &[Align::Left, Align::Left, Align::Left, Align::Right]);
    text +=
        "\nPositions are on each zone's own datum. An old datum is tens to hundreds of metres from NAD83.\n";
    let leaders = candidates.iter().take_while(|candidate| candidate.distance <= best.distance + 100.0);
    text.extend(leaders.filter_map(|leader| about_feet(leader, &candidates, numbers)).take(1));
    print(&text)
}

/// Says whether the clue decides between a reading's foot and the other.
fn about_feet(leader: &Candidate, candidates: &[Candidate], [x, y]: [f64; 2]) -> Option<String> {
    let foot = leader.system.unit().filter(|unit| *unit != Unit::Metre)?;
    let zone = leader.system.zone()?;
    candidates.iter().find(|other| {
        other.system.zone() == Some(zone)
            && other.is_northing_first == leader.is_northing_first
            && other.system.unit().is_some_and(|unit| unit != foot && unit != Unit::Metre)
    })?;
    let [long, short] =
        [Unit::UsSurveyFoot, Unit::InternationalFoot].map(|unit| unit.convert(x.hypot(y), Unit::Metre));
    let (gap, usual) = (long - short, zone.customary_unit());
    let is_decided = leader.distance > 0.0 && leader.distance < gap / 3.0;
    let verdict = if is_decided {
        format!(
            "The position favours {foot}, but unless it is on NAD83 and better than that, they cannot be told apart."
        )
    } else {
        "They cannot be told apart by what was given.".to_owned()
    };
    Some(format!(
        "The two feet are {} apart here. {verdict} {} is usually in {usual}.\n",
        distance(gap),
        zone.label()
    ))
}
