//! `stateplane line`.

use serde_json::Value;
use stateplane::angle::{Angle, AngleKind, Bearing, Dms};
use stateplane::runtime::{Azimuth, Distance, Method, Options, RegionsVisited, System, Transform, Zone};
use stateplane::{GroundLine, Line};
use stateplane_files::print::{Align, list};
use stateplane_files::{AngleStyle, read_height, read_length, read_pair};

use super::TextOrJson;
use crate::output::{json, print};
use crate::status::{Outcome, Status, notice};
use crate::systems::choice;

const EXAMPLES: &str = "\
Examples:
  stateplane line --zone 1927:connecticut 606832.13 163540.21 525446.21 142415.89 --from-south
  stateplane line --zone 1983:3702:us-ft 2200000 330000 --azimuth \"N 45 30 E\" --distance 5280 --height 300
  stateplane line --zone 1927:3702 2241757.35 340504.12 --grid-azimuth \"N 30 E\" --grid-distance 2000";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Arguments {
    /// The start's easting
    x1: String,
    /// The start's northing
    y1: String,
    /// The end's easting
    #[arg(required_unless_present = "direction", conflicts_with = "direction", requires = "y2")]
    x2: Option<String>,
    /// The end's northing
    y2: Option<String>,
    /// The zone, with its unit, such as 1927:3702 or 1983:3702:us-ft
    #[arg(long, value_name = "SYSTEM")]
    zone: String,
    /// How a 1927 zone is computed. `tables` uses the books' second term and corrections [default: published]
    #[arg(long, value_parser = choice::<Method>())]
    method: Option<Method>,
    /// The line's mean height: in the height system of --zone, or else above the ellipsoid in the zone's unit
    #[arg(long)]
    height: Option<String>,
    /// Look for the geoid's grid in this folder only
    #[arg(long, value_name = "DIR")]
    grids: Option<std::path::PathBuf>,
    /// In place of the end: the geodetic azimuth or quadrant bearing to it
    #[arg(long, group = "direction", requires = "length")]
    azimuth: Option<String>,
    /// In place of --azimuth: the azimuth or bearing on the grid, as plans give it
    #[arg(long, value_name = "AZIMUTH", group = "direction", requires = "length")]
    grid_azimuth: Option<String>,
    /// With an azimuth: the ground distance to the end, in the zone's unit
    #[arg(long, group = "length", requires = "direction")]
    distance: Option<String>,
    /// In place of --distance: the distance on the grid
    #[arg(long, value_name = "DISTANCE", group = "length", requires = "direction")]
    grid_distance: Option<String>,
    /// How the azimuth is written. Only the two packed forms need naming
    #[arg(long, value_name = "STYLE", requires = "direction", value_parser = choice::<AngleStyle>())]
    angles: Option<AngleStyle>,
    /// Reckon azimuths from south, as 1927 records do. JSON adds these to the ones from north
    #[arg(long)]
    from_south: bool,
    /// Aligned text, or a JSON object
    #[arg(long, default_value = "text")]
    format: TextOrJson,
}

/// The azimuth from north. A bare decimal may be degrees or DD.MMSS, so its reading is told.
fn read_azimuth(text: &str, arguments: &Arguments) -> Outcome<f64> {
    let notation = arguments.angles.unwrap_or(AngleStyle::Decimal).notation();
    let angle = Angle::parse(text, AngleKind::Azimuth, notation)
        .map_err(|why| format!("`{text}` is not an azimuth or a bearing; {why}"))?;
    // A quadrant bearing says for itself which way it points.
    let is_bearing = text.trim_start().starts_with(char::is_alphabetic);
    let number = text.trim_matches(|c: char| c.is_alphabetic() || c == ' ');
    if arguments.angles.is_none() && number.contains('.') && number.parse::<f64>().is_ok() {
        let read = if is_bearing {
            format!("{:.2}", Bearing::new(angle.degrees))
        } else {
            format!("{:.2}", Dms::new(angle.degrees, AngleKind::Azimuth))
        };
        notice(format_args!(
            "reading {text} as decimal degrees, which is {read}; for DD.MMSS give --angles calculator"
        ));
    }
    Ok(if arguments.from_south && !is_bearing { reversed(angle.degrees) } else { angle.degrees })
}

fn reversed(azimuth: f64) -> f64 {
    (azimuth + 180.0) % 360.0
}

/// A reduced line, ready to be shown.
struct Report<'a> {
    zone: &'a Zone,
    end: [f64; 2],
    line: Line,
    ground: Option<GroundLine>,
    from_south: bool,
    /// What the end was found from, unless it was given.
    course: Option<(Azimuth, Distance)>,
}

fn read_course(arguments: &Arguments, system: &System) -> Outcome<Option<(Azimuth, Distance)>> {
    let azimuth = match (&arguments.azimuth, &arguments.grid_azimuth) {
        (Some(text), _) => Azimuth::Geodetic(read_azimuth(text, arguments)?),
        (None, Some(text)) => Azimuth::Grid(read_azimuth(text, arguments)?),
        (None, None) => return Ok(None),
    };
    let distance = match (&arguments.distance, &arguments.grid_distance) {
        (Some(text), _) => Distance::Ground(read_length(text, system)?),
        (None, Some(text)) => Distance::Grid(read_length(text, system)?),
        (None, None) => return Ok(None),
    };
    Ok(Some((azimuth, distance)))
}

pub fn run(arguments: &Arguments) -> Outcome<Status> {
    let system: System = arguments.zone.parse()?;
    let zone = Zone::new(&system, arguments.method)?;
    let from_south = arguments.from_south;
    let mut options = Options::default();
    options.grids.clone_from(&arguments.grids);
    let to_degrees = Transform::new(&system, &system.base(), &options)?;
    let warnings = to_degrees.pipeline().remarks(RegionsVisited::default());
    warnings.iter().filter(|remark| remark.is_warning).for_each(notice);
    let start = read_pair(&[&arguments.x1, &arguments.y1], Some(&system))?;
    let given = arguments.height.as_ref().map(|text| read_height(text, &system)).transpose()?;
    let height_at =
        |point| given.map(|height| to_degrees.reduction_height(zone.inverse(point)?, height)).transpose();
    let height = height_at(start)?;
    let course = read_course(arguments, &system)?;
    let end = match (arguments.x2.as_ref().zip(arguments.y2.as_ref()), course) {
        (Some((x, y)), _) => read_pair(&[x, y], Some(&system))?,
        (None, Some((azimuth, distance))) => {
            if height.is_none() && matches!(distance, Distance::Ground(_)) {
                notice("without --height the distance is taken to be on the ellipsoid");
            }
            zone.traverse_by(start, azimuth, distance, height.unwrap_or(0.0))?
        }
        (None, None) => return Err("give the end as X2 Y2, or by an azimuth and a distance".into()),
    };
    let line = zone.line(start, end)?;
    // A traverse keeps the height that it was run at. Otherwise the geoid is read at the line's middle.
    let height = if course.is_some() {
        height
    } else {
        height_at([0, 1].map(|axis| start[axis].midpoint(end[axis])))?
    };
    let ground = height.map(|height| line.at_height(height)).transpose()?;
    let report = Report { zone: &zone, end, line, ground, from_south, course };
    print(&if arguments.format == TextOrJson::Json { report.json() } else { report.text() })
}

impl Report<'_> {
    /// The names of the azimuth and of the distance that were given.
    fn given(&self) -> Option<[&'static str; 2]> {
        let (azimuth, distance) = self.course?;
        Some([
            if matches!(azimuth, Azimuth::Grid(_)) { "grid azimuth" } else { "geodetic azimuth" },
            match (distance, self.ground) {
                (Distance::Grid(_), _) => "grid distance",
                (Distance::Ground(_), Some(_)) => "ground distance",
                (Distance::Ground(_), None) => "ellipsoid distance",
            },
        ])
    }

    /// Whether the line was run by a geodetic azimuth and a ground distance, whose output is fixed.
    fn is_plain_traverse(&self) -> bool {
        matches!(self.course, Some((Azimuth::Geodetic(_), Distance::Ground(_))))
    }

    fn json(&self) -> String {
        let line = &self.line;
        let mut members: Vec<(&str, Value)> = vec![
            ("grid_azimuth", line.grid_azimuth.into()),
            ("geodetic_azimuth", line.geodetic_azimuth.into()),
            ("grid_bearing", format!("{:.2}", Bearing::new(line.grid_azimuth)).into()),
            ("geodetic_bearing", format!("{:.2}", Bearing::new(line.geodetic_azimuth)).into()),
            ("mapping_angle", line.mapping_angle.into()),
            ("second_term", line.second_term.into()),
            ("grid_distance", line.grid_distance.into()),
            ("line_scale", line.line_scale.into()),
            ("ellipsoid_distance", line.ellipsoid_distance.into()),
        ];
        if let Some(ground) = self.ground {
            members.push(("elevation_factor", ground.elevation_factor.into()));
            members.push(("combined_factor", ground.combined_factor.into()));
            members.push(("ground_distance", ground.ground_distance.into()));
        }
        if self.from_south {
            members.push(("grid_azimuth_from_south", reversed(line.grid_azimuth).into()));
            members.push(("geodetic_azimuth_from_south", reversed(line.geodetic_azimuth).into()));
        }
        members.extend([("x2", self.end[0].into()), ("y2", self.end[1].into())]);
        members.push(("unit", self.zone.unit().symbol().into()));
        if let Some(given) = self.given()
            && !self.is_plain_traverse()
        {
            members.push(("given", given.map(|name| name.replace(' ', "_")).to_vec().into()));
        }
        json(&members) + "\n"
    }

    fn text(&self) -> String {
        let line = &self.line;
        let length = |value: f64| format!("{value:.4} {}", self.zone.unit().symbol());
        let azimuth = |from_north: f64| {
            let (origin, degrees) =
                if self.from_south { ("south", reversed(from_north)) } else { ("north", from_north) };
            format!(
                "{:.2} from {origin}, {:.2}",
                Dms::new(degrees, AngleKind::Azimuth),
                Bearing::new(from_north)
            )
        };
        let mut lines = vec![
            ("Zone", self.zone.to_string()),
            ("Grid azimuth", azimuth(line.grid_azimuth)),
            ("Mapping angle θ", format!("{:.2}", Dms::new(line.mapping_angle, AngleKind::Signed))),
            ("Second term", format!("{:+.2}\"", line.second_term)),
            ("Geodetic azimuth", azimuth(line.geodetic_azimuth)),
            ("Grid distance", length(line.grid_distance)),
            ("Line scale", format!("{:.9}", line.line_scale)),
            ("Ellipsoid distance", length(line.ellipsoid_distance)),
        ];
        if let Some(ground) = self.ground {
            lines.push(("Elevation factor", format!("{:.9}", ground.elevation_factor)));
            lines.push(("Combined factor", format!("{:.9}", ground.combined_factor)));
            lines.push(("Ground distance", length(ground.ground_distance)));
        }
        if let Some([azimuth, distance]) = self.given() {
            lines.extend([("End x", length(self.end[0])), ("End y", length(self.end[1]))]);
            if self.is_plain_traverse() {
                notice(format_args!(
                    "the line was run by its {azimuth} and its {distance}; for a plan's bearing, give --grid-azimuth"
                ));
            } else {
                lines.push(("Given", format!("the {azimuth} and the {distance}")));
            }
        }
        list(lines, Align::Left)
    }
}
