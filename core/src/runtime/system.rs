//! Naming a coordinate system in text.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use stateplane_defs::definition::Definition;
use stateplane_defs::{catalog, same_name};

use super::{SetupError, ZoneInfo};
use crate::{Datum, Unit};

const EPSG_WGS84: u32 = 4326;

/// Latitude and longitude on a datum, or a zone in a unit.
///
/// | Text | Meaning |
/// |---|---|
/// | `nad27`, `nad83`, `old-hawaiian`, `puerto-rico-1940`, `samoa-1962`, `guam-1963` | Latitude and longitude |
/// | `wgs84` | Taken as `nad83` |
/// | `1927:pennsylvania_south`, `1927:3702`, `1927:3702:m` | A 1927 zone, in its own unit unless one is given |
/// | `1983:3702:m`, `1983:3702:us-ft`, `1983:3601:intl-ft` | A 1983 zone, which needs its unit |
/// | `EPSG:4455` | A zone and its unit, or a datum |
/// | `path/to/zone.toml`, `path/to/zone.toml:m` | Your own definition |
///
/// ```
/// use stateplane::{Unit, runtime::System};
///
/// assert_eq!("EPSG:2272".parse::<System>()?.unit(), Some(Unit::UsSurveyFoot));
/// assert!("1983:3601:ft".parse::<System>().unwrap_err().to_string().contains("intl-ft"));
/// # Ok::<(), stateplane::runtime::SetupError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct System(Kind);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Geographic(Datum),
    Wgs84,
    Grid(Box<ZoneInfo>, Unit),
}

impl System {
    /// Latitude and longitude on a datum.
    pub fn geographic(datum: Datum) -> Self {
        Self(Kind::Geographic(datum))
    }

    /// A zone in a unit.
    pub fn grid(zone: ZoneInfo, unit: Unit) -> Self {
        Self(Kind::Grid(Box::new(zone), unit))
    }

    /// The datum.
    pub fn datum(&self) -> Datum {
        match &self.0 {
            Kind::Geographic(datum) => *datum,
            Kind::Wgs84 => Datum::Nad83,
            Kind::Grid(zone, _) => zone.datum(),
        }
    }

    /// The zone, unless this is latitude and longitude.
    pub fn zone(&self) -> Option<&ZoneInfo> {
        if let Kind::Grid(zone, _) = &self.0 { Some(zone) } else { None }
    }

    /// The zone's unit, unless this is latitude and longitude.
    pub fn unit(&self) -> Option<Unit> {
        if let Kind::Grid(_, unit) = &self.0 { Some(*unit) } else { None }
    }

    /// Whether WGS 84 was asked for. It is taken as NAD83, from which it differs by a metre or two.
    pub fn is_wgs84(&self) -> bool {
        self.0 == Kind::Wgs84
    }

    fn from_epsg(code: &str) -> Result<Self, String> {
        let code: u32 = code.trim().parse().map_err(|_| {
            format!("`{}` is not an EPSG code; write a number alone, as in EPSG:2272", code.escape_debug())
        })?;
        if code == EPSG_WGS84 {
            return Ok(Self(Kind::Wgs84));
        }
        if let Some(datum) = Datum::ALL.iter().find(|datum| datum.epsg() == Some(code)) {
            return Ok(Self::geographic(*datum));
        }
        let (entry, unit) = catalog::find_epsg(code)?;
        Ok(Self::grid(ZoneInfo(entry.definition().map_err(|error| error.to_string())?), unit))
    }
}

/// What a text names, before a missing unit is held against it.
enum Named<'a> {
    Whole(System),
    Zone(Box<Definition>, Option<&'a str>),
}

fn name(text: &str) -> Result<Named<'_>, String> {
    let is_path =
        |text: &str| Path::new(text).extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"));
    let file = |path: &str, unit| match Definition::read(Path::new(path), path) {
        Ok(definition) => Ok(Named::Zone(Box::new(definition), unit)),
        Err(error) => Err(error.to_string()),
    };
    if is_path(text) {
        return file(text, None);
    }
    if let Some((path, unit)) = text.rsplit_once(':').filter(|(path, _)| is_path(path)) {
        return file(path, Some(unit));
    }
    if same_name(text, "wgs84") {
        return Ok(Named::Whole(System(Kind::Wgs84)));
    }
    if let Some(datum) = Datum::from_name(text) {
        return Ok(Named::Whole(System::geographic(datum)));
    }
    match text.split_once(':').map(|(head, rest)| (head.trim().parse::<u16>(), head, rest)) {
        Some((_, head, code)) if same_name(head, "epsg") => System::from_epsg(code).map(Named::Whole),
        Some((Ok(system), _, rest)) => {
            let (zone, unit) = rest.split_once(':').map_or((rest, None), |(zone, unit)| (zone, Some(unit)));
            let definition = catalog::find(system, zone)?.definition().map_err(|error| error.to_string())?;
            Ok(Named::Zone(Box::new(definition), unit))
        }
        _ if Path::new(text).is_file() => file(text, None),
        _ => Err(unknown(text)),
    }
}

fn unknown(text: &str) -> String {
    let zone = text.rsplit(':').next().unwrap_or(text);
    let mut meanings: Vec<String> = [(1927, ""), (1983, ":UNIT")]
        .into_iter()
        .filter_map(|(system, unit)| {
            Some(format!("{system}:{}{unit}", catalog::find(system, zone).ok()?.name))
        })
        .collect();
    if System::from_epsg(zone).is_ok() {
        meanings.push(format!("EPSG:{zone}"));
    }
    let mend = if meanings.is_empty() {
        "write nad27, nad83, 1927:ZONE, 1983:ZONE:UNIT, EPSG:CODE or the path of a .toml file".to_owned()
    } else {
        format!("did you mean {}?", meanings.join(" or "))
    };
    format!("`{}` is not a system; {mend}", text.escape_debug())
}

impl FromStr for System {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        let text = text.trim();
        match name(text).map_err(SetupError::new)? {
            Named::Whole(system) => Ok(system),
            Named::Zone(definition, asked) => {
                let stem = asked.map_or(text, |unit| &text[..text.len() - unit.len() - 1]);
                let unit = definition.choose_unit(asked, |unit| format!("{stem}:{}", unit.symbol()));
                Ok(Self::grid(ZoneInfo(*definition), unit.map_err(SetupError::new)?))
            }
        }
    }
}

/// A zone is named as a [`System`] is, but needs no unit.
impl FromStr for ZoneInfo {
    type Err = SetupError;

    fn from_str(text: &str) -> Result<Self, SetupError> {
        match name(text.trim()).map_err(SetupError::new)? {
            Named::Zone(definition, _) => Ok(Self(*definition)),
            Named::Whole(system) => system.zone().cloned().ok_or_else(|| not_a_zone(&system)),
        }
    }
}

pub(super) fn not_a_zone(system: &System) -> SetupError {
    SetupError::new(format!("{system} is latitude and longitude; name a zone, such as 1927:3702"))
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match &self.0 {
            Kind::Geographic(datum) => datum.symbol().to_owned(),
            Kind::Wgs84 => "wgs84".to_owned(),
            Kind::Grid(zone, unit) => format!("{}:{}", zone.label(), unit.symbol()),
        })
    }
}
