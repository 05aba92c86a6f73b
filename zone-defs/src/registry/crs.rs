//! A system, as some text names it.

use super::codes::{self, Code};
use super::{catalog, other_zones};
use crate::compile::reference::Reference;
use crate::definition::Definition;
use crate::{Frame, Spcs, Unit};

/// What a system's coordinates are.
#[derive(Clone, Debug, PartialEq)]
pub enum Space {
    /// Latitude and longitude.
    Degrees(Frame),
    /// A zone, whose unit may still be open.
    Zone(Box<Definition>),
    /// Web Mercator, on WGS 84.
    WebMercator,
    /// The zone of each point's county, in the system of 1927 or 1983.
    Auto(Spcs, Frame),
}

/// Something that whoever uses a system should know of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// What was taken for granted.
    Notice(String),
    /// Why results may be wrong.
    Warning(String),
}

/// A system, with what else its name said.
#[derive(Clone, Debug)]
pub struct Crs {
    /// Its coordinates.
    pub space: Space,
    /// Their unit, if the name gave one.
    pub unit: Option<Unit>,
    /// The unit of its heights, if the name gave one.
    pub height_unit: Option<Unit>,
    /// The code that it was named by.
    pub code: Option<Code>,
    /// What to tell its user.
    pub caveats: Vec<Caveat>,
}

/// In metres above the ellipsoid: well under Death Valley, and over Denali.
const GROUND: std::ops::RangeInclusive<f64> = -300.0..=6300.0;

impl Crs {
    /// A system of which nothing more is said.
    pub fn new(space: Space, unit: Option<Unit>) -> Self {
        Self { space, unit, height_unit: None, code: None, caveats: Vec::new() }
    }

    /// A zone, with a warning if its ground factor is impossible.
    pub fn zone(definition: Definition, unit: Option<Unit>) -> Self {
        let caveats = doubt_of_ground(&definition).map(Caveat::Warning).into_iter().collect();
        Self { caveats, ..Self::new(Space::Zone(Box::new(definition)), unit) }
    }

    pub(crate) fn of_code(code: Code) -> Result<Self, String> {
        let (frame, unit) = (code.frame(), code.unit());
        let space = match code.zone.split_once(':') {
            None if code.zone.is_empty() => Space::Degrees(frame),
            None if code.zone == "web-mercator" => Space::WebMercator,
            None => Space::Zone(Box::new(other_zones::find(code.zone, frame, unit).ok_or(code.zone)?)),
            Some((_, zone)) => {
                let entry = catalog::find(frame.datum().spcs(), zone)?;
                let definition = entry.definition().map_err(|error| error.to_string())?;
                Space::Zone(Box::new(Definition { frame, ..definition }))
            }
        };
        Ok(Self { code: Some(code), ..Self::new(space, unit) })
    }

    /// What its latitudes and longitudes are on.
    pub fn frame(&self) -> Frame {
        match &self.space {
            Space::Degrees(frame) | Space::Auto(_, frame) => *frame,
            Space::Zone(zone) => zone.frame,
            Space::WebMercator => Frame::Wgs84,
        }
    }

    /// The code that it was named by, or else the one that is exactly this system.
    pub fn code(&self) -> Option<Code> {
        self.code.or_else(|| {
            let zone = match &self.space {
                Space::Degrees(_) => String::new(),
                Space::WebMercator => "web-mercator".to_owned(),
                Space::Zone(zone) => match zone.entry {
                    Some(entry) => format!("{}:{}", entry.system, entry.ngs_code),
                    None => zone.is_other_bundled.then(|| zone.name.clone())?,
                },
                Space::Auto(..) => return None,
            };
            codes::of_system(self.frame(), &zone, self.unit)
        })
    }
}

/// A factor that is the wrong way up implies ground far below the sea, or above any peak.
fn doubt_of_ground(zone: &Definition) -> Option<String> {
    let factor = zone.ground?.combined_factor;
    let reference = Reference::new(zone, zone.methods()[0], Unit::Metre);
    let (area, mut heights) = (zone.area, Vec::new());
    for step in 0..121 {
        let [north, east] = [step / 11, step % 11].map(|tenths| f64::from(tenths) / 10.0);
        let at = [area.south + north * (area.north - area.south), area.west + east * (area.east - area.west)];
        // The reference's scale is the grid's over the factor, and so the elevation factor's reciprocal.
        heights
            .push(reference.ellipsoid.mean_radius(at[0].to_radians()) * (reference.factors(at)?.scale - 1.0));
    }
    heights.sort_by(f64::total_cmp);
    // A zone's box reaches past its counties, to where the scale is greater than anywhere in them.
    let (lowest, highest) = (heights[0], heights[heights.len() * 7 / 10]);
    let place = if highest < *GROUND.start() {
        format!("{:.0} m or more below the sea in most of the zone", -highest)
    } else if lowest > *GROUND.end() {
        format!("at least {lowest:.0} m high")
    } else {
        return None;
    };
    Some(format!(
        "the combined factor of {}, {factor:.9}, implies ground {place}; a plan's factor of ground over grid \
         goes in `surface_factor`, and one of grid over ground in `combined_factor`",
        zone.name
    ))
}
