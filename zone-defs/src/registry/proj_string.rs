//! Systems as PROJ strings, such as `+proj=utm +zone=18 +datum=NAD83`.
//!
//! Each parameter is taken as it is used. Any that is left over may change the result, so it is refused by name.

use std::fmt::Write;

use super::by_code::by_code;
use super::crs::{Caveat, Crs, Space};
use super::equal_area::EqualArea;
use super::heights::{self, Heights};
use super::matching::{self, Label};
use super::other_zones;
use super::unit_choice::with_unit;
use crate::LookupError;
use crate::definition::projection::{Projection, Shape};
use crate::geodesy::albers::Albers;
use crate::{Datum, Ellipsoid, Frame, HeightReference, HeightSystem, Unit, wrap_degrees};

const MAX_BYTES: usize = 4096;

/// Parameters that change no number.
const HARMLESS: [&str; 4] = ["no_defs", "wktext", "type", "title"];

/// Whether a text starts as a PROJ string does.
pub fn is_proj_string(text: &str) -> bool {
    text.contains('=') && (text.starts_with('+') || text.starts_with("proj=") || text.starts_with("init="))
}

/// The parameters that have not been taken yet.
struct Parameters<'a>(Vec<(&'a str, &'a str)>);

fn refused(key: &str, value: &str, remedy: &str) -> LookupError {
    let written: String =
        if value.is_empty() { key.to_owned() } else { format!("{key}={value}") }.chars().take(80).collect();
    LookupError::ProjString(format!(
        "the PROJ string's `+{}` cannot be honoured; {remedy}",
        written.escape_debug()
    ))
}

/// Programs differ in which of two such parameters they follow.
fn contradictory(first: &str, second: &str) -> LookupError {
    LookupError::ProjString(format!(
        "the PROJ string's `+{first}` and `+{second}` contradict each other; remove one of the two"
    ))
}

impl<'a> Parameters<'a> {
    fn parse(text: &'a str) -> Result<Self, LookupError> {
        if text.len() > MAX_BYTES {
            return Err(LookupError::ProjString(format!(
                "the PROJ string is over {MAX_BYTES} bytes, the limit; check that it is one system"
            )));
        }
        let mut parameters: Vec<(&str, &str)> = Vec::new();
        for word in
            text.split_whitespace().map(|word| word.trim_start_matches('+')).filter(|word| !word.is_empty())
        {
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            match parameters.iter().find(|(earlier, _)| *earlier == key) {
                Some((_, earlier)) if *earlier != value => {
                    return Err(refused(key, value, "it is given twice, so remove one"));
                }
                None if !HARMLESS.contains(&key) => parameters.push((key, value)),
                _ => {}
            }
        }
        Ok(Self(parameters))
    }

    fn take(&mut self, key: &str) -> Option<&'a str> {
        let at = self.0.iter().position(|(listed, _)| *listed == key)?;
        Some(self.0.remove(at).1)
    }

    /// PROJ sets some flags whatever their value, so only a bare one or `true` is certain.
    fn flag(&mut self, key: &str) -> Result<bool, LookupError> {
        match self.take(key) {
            Some(value) if !value.is_empty() && !value.eq_ignore_ascii_case("true") => {
                Err(refused(key, value, "write it without a value, or remove it"))
            }
            given => Ok(given.is_some()),
        }
    }

    /// A number whose size is at most `limit`.
    fn number(&mut self, key: &str, limit: f64) -> Result<Option<f64>, LookupError> {
        let read = |value: &str| {
            let number = value.parse::<f64>().ok().filter(|number| number.abs() <= limit);
            number.ok_or_else(|| {
                refused(key, value, &format!("give a decimal number from -{limit} to {limit}"))
            })
        };
        self.take(key).map(read).transpose()
    }

    /// Takes a parameter that must have one of some values, if it is there.
    fn require(
        &mut self,
        key: &str,
        is_allowed: impl Fn(&str) -> bool,
        remedy: &str,
    ) -> Result<(), LookupError> {
        self.take(key)
            .filter(|value| !is_allowed(value))
            .map_or(Ok(()), |value| Err(refused(key, value, remedy)))
    }

    fn unit(&mut self, name_key: &str, factor_key: &str) -> Result<Option<Unit>, LookupError> {
        const UNITS: &str = "use m, us-ft or ft";
        let named = self.take(name_key).map(|name| match name {
            "ft" => Ok(Unit::InternationalFoot),
            _ => Unit::from_name(name).ok_or_else(|| refused(name_key, name, UNITS)),
        });
        let by_factor = self.take(factor_key).map(|text| {
            let is_that = |unit: &Unit| {
                text.parse::<f64>().is_ok_and(|metres| (unit.convert(1.0, Unit::Metre) - metres).abs() < 5e-8)
            };
            Unit::ALL.iter().copied().find(is_that).ok_or_else(|| refused(factor_key, text, UNITS))
        });
        match (named.transpose()?, by_factor.transpose()?) {
            (Some(named), Some(by_factor)) if named != by_factor => Err(contradictory(name_key, factor_key)),
            (named, by_factor) => Ok(named.or(by_factor)),
        }
    }

    /// How much GRS 80 is enlarged, as it is for Minnesota's counties. The axis is then put back, so that the
    /// ellipsoid is known for what it is.
    fn take_enlargement(&mut self) -> f64 {
        let usual = Ellipsoid::GRS_1980.semi_major;
        let has_flattening = self.0.iter().any(|(key, _)| matches!(*key, "rf" | "f"));
        let Some((_, axis)) = self.0.iter_mut().find(|(key, _)| *key == "a") else { return 1.0 };
        match axis.parse::<f64>() {
            Ok(metres) if has_flattening && (usual + 100.0..usual * 1.001).contains(&metres) => {
                *axis = "6378137";
                metres / usual
            }
            _ => 1.0,
        }
    }

    fn ellipsoid(&mut self) -> Result<Option<Ellipsoid>, LookupError> {
        const KNOWN: [(&str, Ellipsoid); 3] = [
            ("GRS80", Ellipsoid::GRS_1980),
            ("WGS84", Ellipsoid::WGS_84),
            ("clrk66", Ellipsoid::CLARKE_1866),
        ];
        const REMEDY: &str = "only GRS80, WGS84 and clrk66 are known by name; for a raised ellipsoid give +a and +rf, or the system's .prj";
        let named = self.take("ellps").map(|name| {
            KNOWN
                .iter()
                .find(|(listed, _)| listed.eq_ignore_ascii_case(name))
                .map(|(_, found)| *found)
                .ok_or_else(|| refused("ellps", name, REMEDY))
        });
        let named = named.transpose()?;
        let Some(semi_major) = self.number("a", 1e7)? else { return Ok(named) };
        let flattenings = [
            self.number("b", 1e7)?.map(|semi_minor| 1.0 - semi_minor / semi_major),
            self.number("rf", 1e3)?.map(f64::recip),
            self.number("f", 1.0)?,
        ];
        let is_that = |known: &Ellipsoid| {
            let mut given = flattenings.iter().flatten().peekable();
            (known.semi_major - semi_major).abs() < 0.005
                && given.peek().is_some()
                && given.all(|flattening| (known.flattening - flattening).abs() < 1e-8)
        };
        match (named, KNOWN.iter().map(|(_, known)| *known).find(is_that)) {
            (Some(named), Some(_)) if !is_that(&named) => Err(contradictory("ellps", "a")),
            (_, None) => Err(refused("a", &semi_major.to_string(), REMEDY)),
            (named, by_axes) => Ok(named.or(by_axes)),
        }
    }

    /// The frame, and what was taken for granted to find it.
    fn frame(&mut self) -> Result<(Frame, Option<Caveat>), LookupError> {
        const NAD27: Frame = Frame::Plain(Datum::Nad27);
        const SHIFTS: &str =
            "datum shifts here are NGS's, so name the datum with +datum=NAD27, NAD83 or WGS84";
        let is_zero = |shift: &str| shift.split(',').all(|number| number.parse() == Ok(0.0));
        self.require("towgs84", is_zero, SHIFTS)?;
        let has_nad27_grids = self.0.iter().any(|(key, value)| *key == "nadgrids" && value.contains("conus"));
        self.require("nadgrids", |_| has_nad27_grids, SHIFTS)?;
        let datum = self.take("datum").map(|name| match Frame::from_name(name) {
            Some(frame @ (Frame::NAD83 | NAD27 | Frame::Wgs84)) => Ok(frame),
            _ => Err(refused("datum", name, "use NAD83, NAD27 or WGS84")),
        });
        let datum = datum.transpose()?.or(has_nad27_grids.then_some(NAD27));
        let ellipsoid = self.ellipsoid()?;
        let is_clarke = ellipsoid == Some(Ellipsoid::CLARKE_1866);
        Ok(match datum {
            Some(frame) if ellipsoid.is_some() && is_clarke != (frame == NAD27) => {
                return Err(LookupError::ProjString(format!(
                    "the PROJ string's ellipsoid is not that of {frame}; remove one of the two"
                )));
            }
            Some(frame) => (frame, None),
            None if is_clarke => {
                let text = "the PROJ string names no datum; since its ellipsoid is Clarke 1866 it is taken as NAD27, where PROJ would shift nothing";
                (NAD27, Some(Caveat::Warning(text.to_owned())))
            }
            None if ellipsoid == Some(Ellipsoid::WGS_84) => (Frame::Wgs84, None),
            None => (
                Frame::NAD83,
                Some(Caveat::Notice("the PROJ string names no datum, and is taken as NAD83".to_owned())),
            ),
        })
    }

    fn heights(&mut self) -> Result<Option<Heights>, LookupError> {
        let unit = self.unit("vunits", "vto_meter")?;
        let Some(grids) = self.take("geoidgrids") else {
            return Ok(unit.map(|unit| Heights::Unknown {
                name: "heights of no stated datum".to_owned(),
                unit: Some(unit),
            }));
        };
        self.take("geoid_crs");
        let by_year = [
            ("g2018", HeightReference::Geoid18),
            ("g2012b", HeightReference::Geoid12b),
            ("g2012a", HeightReference::Geoid12a),
        ];
        let model = by_year.into_iter().find(|(start, _)| grids.contains(start)).map(|(_, model)| model);
        let model = model.or(heights::geoid_named_in(grids)).or(heights::datum_named_in(grids));
        let model = model.ok_or_else(|| {
            refused("geoidgrids", grids, "name the heights after the string instead, as in +geoid18:m")
        })?;
        Ok(Some(Heights::Known(HeightSystem::new(model, unit.unwrap_or(Unit::Metre)))))
    }

    /// `[x, y]`, which PROJ always has in metres.
    fn false_origin(&mut self) -> Result<[f64; 2], LookupError> {
        Ok([self.number("x_0", 1e8)?.unwrap_or(0.0), self.number("y_0", 1e8)?.unwrap_or(0.0)])
    }

    fn conformal(&mut self, name: &str) -> Result<Projection, LookupError> {
        let [x, y] = self.false_origin()?;
        let latitude = self.number("lat_0", 88.0)?;
        let scale = match (self.number("k_0", 1.1)?, self.number("k", 1.1)?) {
            (Some(first), Some(second)) if (first - second).abs() > 0.0 => {
                return Err(contradictory("k_0", "k"));
            }
            (first, second) => first.or(second).unwrap_or(1.0),
        };
        if scale < 0.9 {
            return Err(refused("k_0", &scale.to_string(), "give a scale from 0.9 to 1.1"));
        }
        let mut meridian_key = "lon_0";
        let shape = match name {
            "lcc" => {
                let first = self.number("lat_1", 88.0)?.unwrap_or(0.0);
                let second = self.number("lat_2", 88.0)?;
                // PROJ's own programs then take both as `lat_1`, and pyproj takes both as 0.
                if latitude.or(second).is_none() {
                    return Err(refused("lat_1", &first.to_string(), "give +lat_0 or +lat_2 with it"));
                }
                let second = second.unwrap_or(first);
                if first.midpoint(second).abs() < 1.0 {
                    return Err(refused(
                        "lat_1",
                        &first.to_string(),
                        "give standard parallels away from the equator",
                    ));
                }
                Shape::Lambert { parallels: [first.min(second), first.max(second)] }
            }
            "omerc" => {
                let azimuth =
                    self.number("alpha", 360.0)?.map(wrap_degrees).filter(|azimuth| azimuth.abs() <= 90.0);
                let azimuth = azimuth
                    .ok_or_else(|| refused("proj", name, "give the line's northward azimuth as +alpha"))?;
                let rectification = self.number("gamma", 360.0)?.map_or(azimuth, wrap_degrees);
                let from_natural_origin = [self.flag("no_uoff")?, self.flag("no_off")?].contains(&true);
                meridian_key = "lonc";
                Shape::ObliqueMercator { azimuth, rectification, from_centre: !from_natural_origin }
            }
            _ => Shape::TransverseMercator,
        };
        let origin_longitude = wrap_degrees(self.number(meridian_key, 360.0)?.unwrap_or(0.0));
        Ok(Projection {
            shape,
            origin_latitude: latitude.unwrap_or(0.0),
            origin_longitude,
            scale,
            ellipsoid_scale: 1.0,
            false_origin: [y, x],
        })
    }

    fn albers(&mut self, frame: Frame) -> Result<Space, LookupError> {
        let [first, second, lat] =
            [self.number("lat_1", 88.0)?, self.number("lat_2", 88.0)?, self.number("lat_0", 88.0)?]
                .map(|angle| angle.unwrap_or(0.0));
        let origin = [lat, wrap_degrees(self.number("lon_0", 360.0)?.unwrap_or(0.0))];
        let parameters = Albers {
            origin,
            parallels: [first.min(second), first.max(second)],
            false_origin: self.false_origin()?,
        };
        EqualArea::new(parameters, frame)
            .map(Space::EqualArea)
            .map_err(|why| LookupError::ProjString(format!("the PROJ string {why}; check +lat_1 and +lat_2")))
    }

    fn web_mercator(&mut self, name: &str) -> Result<Crs, LookupError> {
        const REMEDY: &str = "of the Mercator projections only Web Mercator is here; write EPSG:3857";
        let has = |wanted: &str| self.0.iter().any(|(key, _)| *key == wanted);
        if name == "merc" && !(has("a") && has("b") || has("R")) {
            return Err(refused("proj", name, REMEDY));
        }
        for key in ["a", "b", "R"] {
            self.require(key, |metres| metres.parse() == Ok(Ellipsoid::WGS_84.semi_major), REMEDY)?;
        }
        for (key, usual) in
            [("lat_ts", 0.0), ("lat_0", 0.0), ("lon_0", 0.0), ("x_0", 0.0), ("y_0", 0.0), ("k", 1.0)]
        {
            self.require(key, |value| value.parse() == Ok(usual), REMEDY)?;
        }
        for (key, usual) in [("nadgrids", "@null"), ("units", "m"), ("datum", "WGS84"), ("ellps", "WGS84")] {
            self.require(key, |value| value == usual, REMEDY)?;
        }
        Ok(Crs::new(Space::WebMercator(Frame::Wgs84), Some(Unit::Metre)))
    }

    fn by_init(&mut self, init: &str) -> Result<Crs, LookupError> {
        let (authority, code) = init.split_once(':').unwrap_or((init, ""));
        if !["epsg", "esri", "ogc"].iter().any(|known| known.eq_ignore_ascii_case(authority)) {
            return Err(refused(
                "init",
                init,
                "name a zone as 1927:3702 or 1983:3702:m, or by its EPSG code",
            ));
        }
        let crs = by_code(authority, code)?;
        self.require("to_meter", |_| false, "PROJ ignores it after +init, so write +units")?;
        let stated = self.unit("units", "to_meter")?;
        let unit = if crs.unit.is_some() { stated } else { None };
        with_unit((crs, unit.map(Unit::symbol)), |unit| format!("+units={}", unit.symbol()))
    }

    fn by_projection(&mut self, name: &str) -> Result<Crs, LookupError> {
        if matches!(name, "merc" | "webmerc") {
            return self.web_mercator(name);
        }
        let may_be_raised = matches!(name, "lcc" | "tmerc" | "etmerc" | "omerc");
        let ellipsoid_scale = if may_be_raised { self.take_enlargement() } else { 1.0 };
        let (frame, caveat) = self.frame()?;
        let unit = self.unit("units", "to_meter")?.unwrap_or(Unit::Metre);
        let mut crs = match name {
            "longlat" | "latlong" | "lonlat" | "latlon" => Crs::new(Space::Degrees(frame), None),
            "aea" => Crs::new(self.albers(frame)?, Some(unit)),
            "utm" => {
                let zone = self.take("zone").unwrap_or_default();
                let side = if self.flag("south")? { 's' } else { 'n' };
                let found = if zone.parse::<u8>().is_ok() {
                    other_zones::find(&format!("utm{zone}{side}"), frame, None)
                } else {
                    None
                };
                Crs::zone(
                    found.ok_or_else(|| refused("zone", zone, "give a UTM zone from 1 to 60"))?,
                    Some(unit),
                )
            }
            "lcc" | "tmerc" | "etmerc" | "omerc" => {
                let label = Label {
                    name: &format!("proj_{name}"),
                    claimed: None,
                    area: None,
                    location: "the PROJ string".to_owned(),
                };
                matching::system(
                    &label,
                    frame,
                    Projection { ellipsoid_scale, ..self.conformal(name)? },
                    unit,
                )?
            }
            _ => {
                return Err(refused(
                    "proj",
                    name,
                    "the projections here are longlat, lcc, tmerc, utm, omerc, aea and Web Mercator",
                ));
            }
        };
        crs.caveats.extend(caveat);
        Ok(crs)
    }
}

/// The system that a PROJ string defines.
pub fn read(text: &str) -> Result<Crs, LookupError> {
    let mut parameters = Parameters::parse(text)?;
    parameters.require(
        "axis",
        |axis| axis == "enu",
        "give a system whose axes run east and north, in that order",
    )?;
    parameters.require(
        "pm",
        |meridian| meridian == "greenwich" || meridian.parse() == Ok(0.0),
        "reckon from Greenwich",
    )?;
    let heights = parameters.heights()?;
    let crs = match (parameters.take("init"), parameters.take("proj")) {
        (Some(init), None) => parameters.by_init(init)?,
        (None, Some(name)) => parameters.by_projection(name)?,
        _ => {
            return Err(LookupError::ProjString(
                "a PROJ string needs either +proj or +init; give one of the two".to_owned(),
            ));
        }
    };
    match parameters.0.first() {
        Some((key, value)) => Err(refused(key, value, "remove it if it does nothing")),
        None => Ok(Crs { heights: heights.or(crs.heights), ..crs }),
    }
}

/// A system's horizontal part as a PROJ string, if one can say it. No such string has a realisation or an epoch.
pub fn write(system: &Crs) -> Option<String> {
    let datum = match system.frame() {
        Frame::Wgs84 => "WGS84",
        Frame::Plain(Datum::Nad27) => "NAD27",
        Frame::NAD83 | Frame::Realised(_) => "NAD83",
        _ => return None,
    };
    let (name, figures, [x, y]) = match &system.space {
        Space::Degrees(_) => return Some(format!("+proj=longlat +datum={datum} +no_defs")),
        Space::WebMercator(_) => return Some("+proj=webmerc +datum=WGS84 +units=m +no_defs".to_owned()),
        Space::Auto(..) => return None,
        Space::EqualArea(EqualArea {
            parameters: Albers { origin: [lat, lon], parallels: [first, second], false_origin },
            ..
        }) => (
            "aea",
            vec![("lat_0", *lat), ("lon_0", *lon), ("lat_1", *first), ("lat_2", *second)],
            *false_origin,
        ),
        Space::Zone(zone) => {
            let Projection {
                shape,
                origin_latitude: lat,
                origin_longitude: lon,
                scale,
                false_origin: [y, x],
                ..
            } = zone.plain_projection()?;
            let (name, figures) = match shape {
                Shape::Lambert { parallels: [first, second] } => {
                    ("lcc", vec![("lon_0", lon), ("lat_1", first), ("lat_2", second)])
                }
                Shape::TransverseMercator => ("tmerc", vec![("lon_0", lon)]),
                Shape::ObliqueMercator { azimuth, rectification, from_centre } => (
                    if from_centre { "omerc" } else { "omerc +no_uoff" },
                    vec![("lonc", lon), ("alpha", azimuth), ("gamma", rectification)],
                ),
                Shape::Guam => return None,
            };
            (name, [vec![("lat_0", lat)], figures, vec![("k_0", scale)]].concat(), [x, y])
        }
    };
    let mut text = format!("+proj={name}");
    for (key, value) in figures.into_iter().chain([("x_0", x), ("y_0", y)]) {
        let _ = write!(text, " +{key}={value}");
    }
    let unit = system.unit.filter(|unit| *unit != Unit::InternationalFoot).map_or("ft", Unit::symbol);
    Some(format!("{text} +datum={datum} +units={unit} +no_defs"))
}
