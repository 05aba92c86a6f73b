//! Naming a coordinate system in text.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use stateplane_defs::registry::codes::{self, Code};
use stateplane_defs::registry::crs::{Crs, Space};
use stateplane_defs::registry::heights::Heights;
use stateplane_defs::registry::lookup::{self, SystemAndUnit};
use stateplane_defs::registry::{epoch, heights, other_zones, proj_string, suffixes, wkt};
use stateplane_defs::{Frame, HeightSystem, LookupError};

use super::info::ZoneInfo;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::{Datum, Realisation, Unit};

/// Latitude and longitude on a datum, or a zone in a unit, with any epoch and heights: `SYSTEM[@EPOCH][+HEIGHT:UNIT]`.
///
/// | Text | Meaning |
/// |---|---|
/// | `nad27`, `nad83`, `old-hawaiian`, `st-paul-1952` and so on | Latitude and longitude |
/// | `nad83-2011`, `NAD83(HARN)` | The same on a [`Realisation`] |
/// | `wgs84` | Taken as `nad83` |
/// | `wgs84@2026.5`, `itrf2020@2026-07-02`, `itrf2014:utm18n@2024.3` | A true GNSS position, at its epoch |
/// | `nad83-2011+ellipsoid:m`, `1983:3702:us-ft+navd88:us-ft`, `EPSG:6565+geoid12b:us-ft` | With a [`HeightSystem`] |
/// | `1927:pennsylvania_south`, `1927:3702`, `1927:3702:m` | A 1927 zone, in its own unit unless one is given |
/// | `1983:3702:m`, `1983:3702:us-ft`, `1983:3601:intl-ft` | A 1983 zone, which needs its unit |
/// | `nad83-2011:3702:us-ft`, `nad83:utm18n`, `nad83:oregon_portland:m` | A zone on that datum |
/// | `2022:421003:m`, `2022:pennsylvania_central:intl-ft`, `2022:PA_C:m` | A zone of 2022, on its own frame |
/// | `1983:auto:m`, `1927:auto` | As a target, each point in its county's zone. It needs the feature `counties` |
/// | `EPSG:4455`, `ESRI:102729`, `EPSG:2260+6360`, a URN, a registered name, WKT | As a GIS names it |
/// | `+proj=utm +zone=18 +datum=NAD83` | A PROJ string |
/// | `EPSG:5070`, `nad83:alaska_albers:m`, `web-mercator` | Albers equal-area, and Web Mercator |
/// | `path/to/zone.toml`, `path/to/zone.toml:m`, `path/to/file.prj` | Your own definition |
///
/// ```
/// use stateplane::{Realisation, Unit, runtime::System};
///
/// assert_eq!("EPSG:2272".parse::<System>()?.unit(), Some(Unit::UsSurveyFoot));
/// assert_eq!("EPSG:6565".parse::<System>()?.realisation(), Some(Realisation::Of2011));
/// assert!("1983:3601:ft".parse::<System>().unwrap_err().to_string().contains("intl-ft"));
/// # Ok::<(), stateplane::runtime::SetupError>(())
/// ```
#[derive(Clone, Debug)]
pub struct System {
    pub(crate) crs: Crs,
    zone: Option<ZoneInfo>,
    /// The text that defines a user's own zone.
    definition: Option<String>,
}

/// Two names for one system are equal.
impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        let is_same_space = match (&self.crs.space, &other.crs.space) {
            (Space::Zone(a), Space::Zone(b)) => {
                (&a.name, a.frame, a.area) == (&b.name, b.frame, b.area) && a.is_same_grid(b)
            }
            (space, other) => space == other,
        };
        is_same_space
            && (self.unit(), self.epoch(), self.heights()) == (other.unit(), other.epoch(), other.heights())
    }
}

impl System {
    pub(crate) fn new(crs: Crs) -> Self {
        let zone = if let Space::Zone(zone) = &crs.space { Some(ZoneInfo((**zone).clone())) } else { None };
        Self { crs, zone, definition: None }
    }

    pub(crate) fn on(frame: Frame) -> Self {
        Self::new(Crs::new(Space::Degrees(frame), None))
    }

    /// Latitude and longitude on a datum.
    pub fn geographic(datum: Datum) -> Self {
        Self::on(Frame::Plain(datum))
    }

    /// A zone in a unit.
    pub fn grid(zone: ZoneInfo, unit: Unit) -> Self {
        // EPSG rounds a local projection's false origin in each unit.
        let in_unit = zone
            .0
            .is_other_bundled
            .then(|| other_zones::find(&zone.0.name, zone.0.frame, Some(unit)))
            .flatten();
        Self::new(Crs::zone(in_unit.unwrap_or(zone.0), Some(unit)))
    }

    /// The system that a name, a code or WKT stands for. Unlike `parse` it never reads a file, so it suits
    /// text from elsewhere.
    ///
    /// # Errors
    ///
    /// When the text names no system, or one that needs a unit.
    pub fn from_name(text: &str) -> Result<Self, SetupError> {
        let text = text.trim();
        Self::finish(lookup::by_name(text).map_err(|why| not_found(text, why))?, text, wkt_in(text))
    }

    /// The system that the content of a `.prj` or a `.toml` file defines, in `unit` or else its own. Errors
    /// call the file `name`.
    ///
    /// # Errors
    ///
    /// When the content is not valid, or has no unit and none is given.
    pub fn from_definition(content: &[u8], name: &str, unit: Option<Unit>) -> Result<Self, SetupError> {
        let text = lookup::decode(content, name).map_err(invalid)?;
        let crs = lookup::defined(&text, name).map_err(invalid)?;
        Self::finish((crs, unit.map(Unit::symbol)), name, Some(text))
    }

    fn finish(
        resolve: SystemAndUnit<'_>,
        text: &str,
        definition: Option<String>,
    ) -> Result<Self, SetupError> {
        let crs = lookup::with_unit_of_name(resolve, text);
        Ok(Self { definition, ..Self::new(crs.map_err(|why| SetupErrorKind::Unit.error(why))?) })
    }

    /// The text of the file or the WKT that it was read from, for [`System::from_definition`].
    pub fn definition(&self) -> Option<&str> {
        self.definition.as_deref()
    }

    /// The datum.
    pub fn datum(&self) -> Datum {
        self.crs.frame().datum()
    }

    /// The realisation of NAD83, if the system states one.
    pub fn realisation(&self) -> Option<Realisation> {
        self.crs.frame().realisation()
    }

    /// Latitude and longitude on this system's datum and realisation.
    #[must_use]
    pub fn base(&self) -> Self {
        Self::on(self.crs.frame())
    }

    /// Latitude and longitude on its frame, at its epoch.
    pub(crate) fn in_degrees(&self) -> Self {
        Self::new(Crs {
            epoch: self.crs.epoch,
            wgs84_realisation: self.crs.wgs84_realisation,
            ..self.base().crs
        })
    }

    /// Its heights, if it states ones that can be converted.
    pub fn heights(&self) -> Option<HeightSystem> {
        self.crs.heights.as_ref()?.known()
    }

    /// The name or the code of heights that it states, and that cannot be converted.
    pub fn unknown_heights(&self) -> Option<&str> {
        if let Some(Heights::Unknown { name, .. }) = &self.crs.heights { Some(name) } else { None }
    }

    /// This system with these heights, or with none.
    #[must_use]
    pub fn with_heights(mut self, heights: Option<HeightSystem>) -> Self {
        // A three-dimensional code says what its heights are.
        let new = heights.map(Heights::Known);
        self.crs.code = self
            .crs
            .code
            .filter(|code| heights::of_geographic_code(code.code).is_none_or(|of_code| Some(of_code) == new));
        self.crs.heights = new;
        self
    }

    /// This system in another unit. Latitude and longitude, and Web Mercator, have no other.
    #[must_use]
    pub fn with_unit(&self, unit: Unit) -> Self {
        match &self.crs.space {
            Space::Degrees(_) | Space::WebMercator(_) => self.clone(),
            _ if self.unit() == Some(unit) => self.clone(),
            other => {
                let space = self
                    .zone
                    .as_ref()
                    .map_or_else(|| other.clone(), |zone| Self::grid(zone.clone(), unit).crs.space);
                Self {
                    definition: self.definition.clone(),
                    ..Self::new(Crs { space, unit: Some(unit), code: None, ..self.crs.clone() })
                }
            }
        }
    }

    /// The name of its datum, with any realisation: `NAD27`, `NAD83(2011)`, `ITRF2020`.
    pub fn frame_name(&self) -> String {
        self.crs.frame().to_string()
    }

    /// The date of its coordinates, as a decimal year, if it states one.
    pub fn epoch(&self) -> Option<f64> {
        self.crs.epoch()
    }

    /// This system at an epoch. Plain WGS 84 becomes the realisation that was in force then.
    ///
    /// # Errors
    ///
    /// When the epoch is not from 1980 to 2100, or the datum has no epochs.
    pub fn with_epoch(self, epoch: f64) -> Result<Self, SetupError> {
        let crs = epoch::parse(&epoch.to_string()).and_then(|epoch| self.crs.at_epoch(epoch));
        Ok(Self {
            definition: self.definition,
            ..Self::new(crs.map_err(|why| SetupErrorKind::Name.error(why))?)
        })
    }

    /// This system with what only another states of the same coordinates: a realisation, an epoch or heights.
    #[must_use]
    pub fn refined_by(&self, other: &Self) -> Self {
        let is_vaguer = self.crs.frame() == Frame::NAD83 && other.realisation().is_some()
            || self.is_wgs84() && other.epoch().is_some();
        let mut refined = if is_vaguer { other.clone() } else { self.clone() };
        refined.crs.epoch =
            self.crs.epoch.or(other.crs.epoch.filter(|_| epoch::applies_to(refined.crs.frame())));
        let stated = [self, other].into_iter().filter_map(|system| system.crs.heights.clone());
        refined.crs.heights = stated.reduce(|first, second| match (first.known(), second.known()) {
            (Some(datum), Some(model)) if model.reference.is_ngs_geoid() && datum.agrees_with(model) => {
                second
            }
            _ => first,
        });
        refined
    }

    /// This projection on the frame of another system.
    #[doc(hidden)]
    #[must_use]
    pub fn on_frame_of(&self, other: &Self) -> Self {
        let mut crs = Crs { code: None, ..self.crs.clone() };
        crs.set_frame(other.crs.frame());
        Self::new(crs)
    }

    /// This system with the heights of another, whether or not they can be converted.
    #[doc(hidden)]
    #[must_use]
    pub fn with_heights_of(self, other: &Self) -> Self {
        let mut system = self.with_heights(other.heights());
        system.crs.heights.clone_from(&other.crs.heights);
        system
    }

    /// Whether it is on WGS 84 or an ITRF, which serve the whole earth.
    pub(crate) fn is_worldwide(&self) -> bool {
        matches!(self.crs.frame(), Frame::Wgs84 | Frame::Global(_))
    }

    /// The zone, if the system is one.
    pub fn zone(&self) -> Option<&ZoneInfo> {
        self.zone.as_ref()
    }

    /// The unit, unless this is latitude and longitude.
    pub fn unit(&self) -> Option<Unit> {
        self.crs.unit
    }

    /// The unit of heights, if the system was named with them.
    pub fn height_unit(&self) -> Option<Unit> {
        self.crs.heights.as_ref()?.unit()
    }

    /// Whether its coordinates are latitude and longitude.
    pub fn is_geographic(&self) -> bool {
        self.crs.unit.is_none()
    }

    /// Whether it puts each point in its county's zone.
    pub fn is_auto(&self) -> bool {
        matches!(self.crs.space, Space::Auto(..))
    }

    /// Whether WGS 84 was asked for with no epoch. It is taken as NAD83, from which it differs by 1 to 4 m.
    pub fn is_wgs84(&self) -> bool {
        self.crs.frame() == Frame::Wgs84
    }

    /// Whether both have the same projection, unit and datum, and do not state different realisations, epochs or heights.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let realisations = self.realisation().zip(other.realisation());
        let is_same_space = match (&self.zone, &other.zone) {
            (Some(zone), Some(other)) => zone.0.is_same_grid(&other.0),
            (None, None) => match (&self.crs.space, &other.crs.space) {
                (Space::EqualArea(albers), Space::EqualArea(other)) => albers.parameters == other.parameters,
                (space, other) => std::mem::discriminant(space) == std::mem::discriminant(other),
            },
            _ => false,
        };
        let global =
            |system: &Self| if let Frame::Global(frame) = system.crs.frame() { Some(frame) } else { None };
        let is_same_frame = match (global(self), global(other)) {
            // Files say WGS 84 of any GNSS position, so a dated ITRF only says more.
            (Some(frame), None) => other.is_wgs84() && (frame.is_wgs84() || self.epoch().is_some()),
            (None, Some(frame)) => self.is_wgs84() && (frame.is_wgs84() || other.epoch().is_some()),
            (frame, other) => frame == other,
        };
        is_same_space
            && is_same_frame
            && self.epoch().zip(other.epoch()).is_none_or(|(epoch, other)| (epoch - other).abs() < 0.005)
            && self.heights().zip(other.heights()).is_none_or(|(heights, other)| heights.agrees_with(other))
            && (self.unit(), self.datum()) == (other.unit(), other.datum())
            && realisations
                .is_none_or(|(realisation, other)| realisation.as_registered() == other.as_registered())
    }

    /// The code that it was named by, or else one that is exactly this system: `EPSG:2272`, `ESRI:102629`.
    pub fn code(&self) -> Option<&'static str> {
        self.crs.code().map(|code| code.code)
    }

    /// The code that stands for all of it, heights included, such as `EPSG:6565+6360`. A system at an epoch has none.
    pub fn full_code(&self) -> Option<String> {
        let code = if self.crs.epoch.is_none() { self.crs.code()? } else { return None };
        let Some(heights) = self.heights() else { return Some(code.code.to_owned()) };
        if let Some((vertical, _)) = heights::registered(heights) {
            let horizontal = Crs { code: None, ..self.crs.clone() }.code().unwrap_or(code);
            return Some(format!("{}+{vertical}", horizontal.code));
        }
        let is_three_dimensional = |other: &Code| {
            other.zone == code.zone
                && other.frame() == code.frame()
                && heights::of_geographic_code(other.code) == self.crs.heights
        };
        [code].into_iter().chain(codes::all()).find(is_three_dimensional).map(|code| code.code.to_owned())
    }

    /// The name that goes with that code: `NAD83 / Pennsylvania South (ftUS)`.
    pub fn registered_name(&self) -> Option<&'static str> {
        self.crs.code().map(|code| code.name)
    }

    /// The system as a `.prj` file has it, unless it has a zone for each point. Other programs compute a
    /// 1927 zone by the method `rigorous`.
    pub fn to_wkt(&self) -> Option<String> {
        wkt::write(&self.crs)
    }

    /// The system's WKT as one compound node with EPSG's codes, as LAS and GeoPackage hold it.
    #[doc(hidden)]
    pub fn to_compound_wkt(&self) -> Option<String> {
        wkt::write_compound(&self.crs)
    }

    /// This system with heights of which only a name, and perhaps the unit, is known.
    #[doc(hidden)]
    #[must_use]
    pub fn with_unknown_heights(self, name: &str, unit: Option<Unit>) -> Self {
        let mut system = self.with_heights(None);
        system.crs.heights = Some(Heights::Unknown { name: name.to_owned(), unit });
        system
    }

    /// The horizontal part as a PROJ string, where one can say it. Such a string has no realisation and no epoch.
    pub fn to_proj_string(&self) -> Option<String> {
        proj_string::write(&self.crs)
    }

    /// Whether its name, as it is displayed, reads back as the same system.
    pub(crate) fn is_bundled(&self) -> bool {
        if let Space::EqualArea(albers) = &self.crs.space {
            return albers.name.is_some();
        }
        self.zone.as_ref().is_none_or(|zone| zone.0.entry.is_some() || zone.0.is_other_bundled)
    }
}

fn invalid(why: LookupError) -> SetupError {
    SetupErrorKind::Definition.error(why)
}

/// The error for a text that names no system.
fn not_found(text: &str, why: LookupError) -> SetupError {
    let is_of_file = match why {
        LookupError::File(_) => true,
        LookupError::Definition(_) => !proj_string::is_proj_string(text),
        _ => false,
    };
    if is_of_file || wkt::is_wkt(text) { invalid(why) } else { SetupErrorKind::Name.error(why) }
}

/// The WKT that a text is, without any epoch or heights after it.
fn wkt_in(text: &str) -> Option<String> {
    wkt::is_wkt(text).then(|| suffixes::split(text).map_or(text, |(wkt, _)| wkt).to_owned())
}

/// What a text names, and the content of its file, before a missing unit is held against it.
fn resolve(text: &str) -> Result<(SystemAndUnit<'_>, Option<String>), SetupError> {
    let (system, file) = lookup::by_name_or_path(text, Path::new("")).map_err(|why| not_found(text, why))?;
    Ok((system, file.map(|file| file.content).or_else(|| wkt_in(text))))
}

impl FromStr for System {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        let (crs, definition) = resolve(text.trim())?;
        Self::finish(crs, text.trim(), definition)
    }
}

/// A zone is named as a [`System`] is, but needs no unit.
impl FromStr for ZoneInfo {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        let system = System::new(resolve(text.trim())?.0.0);
        system.zone.clone().ok_or_else(|| not_a_zone(&system))
    }
}

pub(crate) fn not_a_zone(system: &System) -> SetupError {
    let what = match system.crs.space {
        Space::WebMercator(_) | Space::EqualArea(_) => {
            "is not conformal on the ellipsoid, so it has no factors or lines"
        }
        Space::Auto(..) => "is many zones",
        _ => "is latitude and longitude",
    };
    SetupErrorKind::Unavailable.error(format!("{system} {what}; name a zone, such as 1927:3702"))
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.crs.to_string())
    }
}

/// A bundled system is its name. Any other is its unit, epoch and heights and, from the next line, its definition.
#[cfg(feature = "serde")]
impl serde::Serialize for System {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let definition = if self.is_bundled() { None } else { self.definition.clone() };
        let text = definition.or_else(|| self.to_wkt().filter(|_| !self.is_bundled()));
        match (text, self.unit()) {
            (Some(text), Some(unit)) => {
                serializer.serialize_str(&format!("{}{}\n{text}", unit.symbol(), self.crs.suffixes()))
            }
            _ => serializer.serialize_str(&self.to_string()),
        }
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for System {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let user_zone = text.split_once('\n').and_then(|(first_line, definition)| {
            let (unit, suffixes) = suffixes::split(first_line).ok()?;
            Some((Unit::from_name(unit)?, suffixes, definition))
        });
        let system = match user_zone {
            Some((unit, suffixes, definition)) => {
                Self::from_definition(definition.as_bytes(), "the system", Some(unit)).and_then(|system| {
                    Ok(Self {
                        definition: system.definition,
                        ..Self::new(suffixes.apply(system.crs).map_err(invalid)?)
                    })
                })
            }
            None => Self::from_name(&text),
        };
        system.map_err(serde::de::Error::custom)
    }
}
