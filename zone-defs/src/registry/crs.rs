//! A system, as some text names it.

use std::fmt;

use super::codes::{self, Code};
use super::equal_area::EqualArea;
use super::heights::{self, Heights};
use super::{catalog, epoch, other_zones};
use crate::LookupError;
use crate::compile::reference::Reference;
use crate::definition::Definition;
use crate::{Frame, GlobalFrame, HeightSystem, Spcs, Unit};

/// What a system's coordinates are.
#[derive(Clone, Debug, PartialEq)]
pub enum Space {
    /// Latitude and longitude.
    Degrees(Frame),
    /// A zone, whose unit may still be open.
    Zone(Box<Definition>),
    /// Web Mercator, which is on WGS 84 unless another frame is named.
    WebMercator(Frame),
    /// An Albers equal-area projection.
    EqualArea(EqualArea),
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
    /// Its heights, if the name gave them.
    pub heights: Option<Heights>,
    /// The date of its coordinates, as a decimal year.
    pub epoch: Option<f64>,
    /// The realisation of WGS 84 that its code or its WKT named. It counts only once there is an epoch.
    pub wgs84_realisation: Option<GlobalFrame>,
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
        Self {
            space,
            unit,
            heights: None,
            epoch: None,
            wgs84_realisation: None,
            code: None,
            caveats: Vec::new(),
        }
    }

    /// A zone, with a warning if its ground factor is impossible.
    pub fn zone(definition: Definition, unit: Option<Unit>) -> Self {
        let mut caveats: Vec<Caveat> =
            ground_factor_warning(&definition).map(Caveat::Warning).into_iter().collect();
        if definition.entry.is_some_and(|entry| entry.system == Spcs::Of2022) {
            caveats.push(Caveat::Notice(catalog::BETA_NOTICE.to_owned()));
        }
        let reference = definition.site_heights.and_then(|heights| heights.reference);
        let heights = reference
            .zip(definition.unit)
            .map(|(reference, unit)| Heights::Known(HeightSystem::new(reference, unit)));
        Self { heights, caveats, ..Self::new(Space::Zone(Box::new(definition)), unit) }
    }

    /// A bundled zone on its own datum, whose unit is still open.
    pub fn of_entry(entry: &'static catalog::Entry) -> Result<Self, LookupError> {
        Ok(Self::zone(entry.definition()?, None))
    }

    pub(crate) fn of_code(code: Code) -> Result<Self, LookupError> {
        let frame = code.frame();
        let unit = code.unit();
        let space = match code.zone.split_once(':') {
            None if code.zone.is_empty() => Space::Degrees(frame),
            None if code.zone == "web-mercator" => Space::WebMercator(frame),
            None => match EqualArea::find(code.zone, frame) {
                Some(system) => Space::EqualArea(system),
                None => {
                    Space::Zone(Box::new(other_zones::find(code.zone, frame, unit).ok_or_else(|| {
                        LookupError::Name(format!("no projection is called {}", code.zone))
                    })?))
                }
            },
            Some((_, zone)) => {
                let entry = catalog::find(frame.datum().spcs(), zone)?;
                let definition = entry.definition()?;
                Space::Zone(Box::new(Definition { frame, ..definition }))
            }
        };
        Ok(Self {
            code: Some(code),
            heights: heights::of_geographic_code(code.code),
            wgs84_realisation: GlobalFrame::wgs84_named_in(code.name),
            ..Self::new(space, unit)
        })
    }

    /// This system at an epoch. Plain WGS 84 becomes the realisation that was in force then.
    pub fn at_epoch(mut self, epoch: f64) -> Result<Self, LookupError> {
        let frame = self.frame();
        if !epoch::applies_to(frame) {
            return Err(LookupError::Epoch(format!(
                "{frame} has no epochs, since no rates tie it to the ITRF; remove `@{epoch}`, or name nad83-2011"
            )));
        }
        if frame == Frame::Wgs84 {
            let realisation = self.wgs84_realisation.or(GlobalFrame::wgs84_at(epoch)).ok_or_else(|| LookupError::Epoch(
                format!("the realisations of WGS 84 before 2002 are not known here; the nearest is itrf2000@{epoch}")
            ))?;
            self.code = self.code.filter(|_| self.wgs84_realisation.is_some());
            self.set_frame(Frame::Global(realisation));
        }
        Ok(Self { epoch: Some(epoch), wgs84_realisation: None, ..self })
    }

    /// Puts the same projection on another frame.
    pub fn set_frame(&mut self, new: Frame) {
        match &mut self.space {
            Space::Degrees(frame) | Space::Auto(_, frame) | Space::WebMercator(frame) => *frame = new,
            Space::Zone(zone) => zone.frame = new,
            Space::EqualArea(system) => system.frame = new,
        }
    }

    /// The epoch and the heights, as they are written after a name: `@2010+navd88:m`.
    pub fn suffixes(&self) -> String {
        let epoch = self.epoch.map(|epoch| format!("@{epoch}"));
        let heights = self.known_heights().map(|heights| format!("+{heights}"));
        epoch.into_iter().chain(heights).collect()
    }

    /// What its latitudes and longitudes are on.
    pub fn frame(&self) -> Frame {
        match &self.space {
            Space::Degrees(frame) | Space::Auto(_, frame) | Space::WebMercator(frame) => *frame,
            Space::Zone(zone) => zone.frame,
            Space::EqualArea(system) => system.frame,
        }
    }

    /// The date of its coordinates: the one that was stated, or that its frame's name implies.
    pub fn epoch(&self) -> Option<f64> {
        self.epoch.or(self.frame().implied_epoch())
    }

    /// Its heights, if it states ones that can be converted.
    pub fn known_heights(&self) -> Option<HeightSystem> {
        self.heights.as_ref()?.known()
    }

    /// The heights that another program may be told of. A site's own are on no datum that it knows.
    pub(crate) fn datum_heights(&self) -> Option<&Heights> {
        let is_site = self.definition().is_some_and(|zone| zone.site_heights.is_some());
        if is_site { None } else { self.heights.as_ref() }
    }

    /// Its zone, if it is one.
    pub fn definition(&self) -> Option<&Definition> {
        if let Space::Zone(zone) = &self.space { Some(zone) } else { None }
    }

    /// The code that it was named by, or else the one that is exactly this system.
    pub fn code(&self) -> Option<Code> {
        self.code.or_else(|| {
            let zone = match &self.space {
                Space::Degrees(_) => String::new(),
                Space::WebMercator(_) => "web-mercator".to_owned(),
                Space::Zone(zone) => match zone.entry {
                    Some(entry) => format!("{}:{}", entry.system, entry.ngs_code),
                    None => zone.is_other_bundled.then(|| zone.name.clone())?,
                },
                Space::EqualArea(system) => system.name?.to_owned(),
                Space::Auto(..) => return None,
            };
            codes::of_system(self.frame(), &zone, self.unit)
        })
    }
}

/// The system's name, as a user would type it.
impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = self.unit.map(|unit| format!(":{}", unit.symbol())).unwrap_or_default();
        let name = match &self.space {
            Space::Degrees(frame) => frame.symbol().to_owned(),
            Space::WebMercator(Frame::Wgs84) => "web-mercator".to_owned(),
            Space::WebMercator(frame) => format!("{}:web-mercator", frame.symbol()),
            Space::EqualArea(EqualArea { name: Some(name), frame, .. }) => {
                format!("{}:{name}{unit}", frame.symbol())
            }
            Space::EqualArea(_) => format!("albers{unit}"),
            Space::Zone(zone) => zone.label() + &unit,
            Space::Auto(system, Frame::Plain(_)) => format!("{system}:auto{unit}"),
            Space::Auto(_, frame) => format!("{}:auto{unit}", frame.symbol()),
        };
        f.pad(&(name + &self.suffixes()))
    }
}

/// A factor that is the wrong way up implies ground far below the sea, or above any peak.
fn ground_factor_warning(zone: &Definition) -> Option<String> {
    // A calibration's scale is what its control gave, and is judged when it is fitted.
    let factor =
        zone.ground.filter(|ground| !ground.is_rotated() && zone.site_heights.is_none())?.combined_factor;
    let reference = Reference::new(zone, zone.methods()[0], Unit::Metre);
    let area = zone.area;
    let mut heights = Vec::new();
    for step in 0..121 {
        let [north, east] = [step / 11, step % 11].map(|tenths| f64::from(tenths) / 10.0);
        let at = [area.south + north * (area.north - area.south), area.west + east * (area.east - area.west)];
        // The reference's scale is the grid's over the factor, and so the elevation factor's reciprocal.
        heights
            .push(reference.ellipsoid.mean_radius(at[0].to_radians()) * (reference.factors(at)?.scale - 1.0));
    }
    heights.sort_by(f64::total_cmp);
    // A zone's box reaches past its counties, to where the scale is greater than anywhere in them.
    let lowest = heights[0];
    let highest = heights[heights.len() * 7 / 10];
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
