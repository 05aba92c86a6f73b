//! A system as GeoTIFF keys, which is how LAS held it before version 1.4.

use std::collections::HashMap;
use std::fmt::Write;

use stateplane::runtime::{SetupError, System};
use stateplane::{Datum, HeightReference, HeightSystem, Unit};

use super::bytes::{f64_at, u16_at};
use crate::engine::job::UNSTATED_DATUM;
use crate::engine::statements::NotUnderstood;

// The ids of the keys, which are also those of the records that hold them.
pub const DIRECTORY: u16 = 34735;
pub const DOUBLES: u16 = 34736;
pub const TEXTS: u16 = 34737;
const MODEL_TYPE: u16 = 1024;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CODE: u16 = 2048;
const DATUM_CODE: u16 = 2050;
const PRIME_MERIDIAN: u16 = 2051;
const ANGULAR_UNIT: u16 = 2054;
const PRIME_MERIDIAN_LONGITUDE: u16 = 2061;
const PROJECTED_CODE: u16 = 3072;
const PROJECTION_CODE: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_CODE: u16 = 4096;
const VERTICAL_CITATION: u16 = 4097;
const VERTICAL_DATUM: u16 = 4098;
const VERTICAL_UNIT: u16 = 4099;

// Codes that keys may hold.
const USER_DEFINED: u16 = 32767;
const PROJECTED_MODEL: u16 = 1;
const GEOGRAPHIC_MODEL: u16 = 2;
const GREENWICH: u16 = 8901;
const DEGREES: [u16; 2] = [9102, 9122];

const UNITS: [(u16, Unit); 3] =
    [(9001, Unit::Metre), (9002, Unit::InternationalFoot), (9003, Unit::UsSurveyFoot)];

/// Each method's code, and its name in WKT and in PROJ.
const METHODS: [(u16, &str, &str); 4] = [
    (1, "Transverse_Mercator", "tmerc"),
    (8, "Lambert_Conformal_Conic", "lcc"),
    (9, "Lambert_Conformal_Conic_1SP", ""),
    (11, "Albers", "aea"),
];

/// Each parameter's name in WKT and in PROJ, and the keys that may have it.
const PARAMETERS: [(&str, &str, &[u16]); 7] = [
    ("Standard_Parallel_1", "lat_1", &[3078]),
    ("Standard_Parallel_2", "lat_2", &[3079]),
    ("Central_Meridian", "lon_0", &[3080, 3084, 3088]),
    ("Latitude_Of_Origin", "lat_0", &[3081, 3085, 3089]),
    ("False_Easting", "x_0", &[3082, 3086, 3090]),
    ("False_Northing", "y_0", &[3083, 3087, 3091]),
    ("Scale_Factor", "k_0", &[3092, 3093]),
];

/// The datums whose codes are not 2000 more than their geographic systems', each with that system.
const NEWER_DATUMS: [(u16, u16); 4] = [(1116, 6318), (1117, 6322), (1118, 6325), (1133, 6783)];

/// Each line has EPSG's code of a zone's conversion in feet, and of a projected system that uses it.
const CONVERSIONS: &str = include_str!("conversions.txt");

/// GeoTIFF 1.0 numbered vertical systems as EPSG numbers their datums.
const VERTICAL_DATUMS: [(u16, HeightReference); 6] = [
    (5102, HeightReference::Ngvd29),
    (5103, HeightReference::Navd88),
    (5171, HeightReference::Egm96),
    (1027, HeightReference::Egm2008),
    (5019, HeightReference::Ellipsoid),
    (5030, HeightReference::Ellipsoid),
];

#[derive(Clone)]
enum Key {
    Code(u16),
    Number(f64),
    Text(String),
}

#[derive(Default)]
pub struct Keys(std::collections::BTreeMap<u16, Key>);

fn by_code(code: u16) -> Result<System, SetupError> {
    System::from_name(&format!("EPSG:{code}"))
}

fn epsg_number(code: &str) -> Option<u16> {
    code.strip_prefix("EPSG:")?.parse().ok().filter(|number| *number < USER_DEFINED)
}

impl Keys {
    pub fn read(directory: &[u8], doubles: &[u8], texts: &[u8]) -> Self {
        let mut keys = Self::default();
        for entry in directory.as_chunks::<8>().0.iter().skip(1).take(u16_at(directory, 6).into()) {
            let [id, place, count, value] = [0, 2, 4, 6].map(|at| u16_at(entry, at));
            let text = || {
                String::from_utf8_lossy(
                    texts.get(value.into()..usize::from(value) + usize::from(count)).unwrap_or_default(),
                )
            };
            match place {
                0 => keys.0.insert(id, Key::Code(value)),
                DOUBLES => keys.0.insert(id, Key::Number(f64_at(doubles, 8 * usize::from(value)))),
                TEXTS if id == VERTICAL_CITATION => keys.0.insert(id, Key::Text(text().into_owned())),
                _ => None,
            };
        }
        keys
    }

    /// A key's code, unless it is undefined or user-defined.
    fn code(&self, id: u16) -> Option<u16> {
        if let Some(Key::Code(code @ 1..USER_DEFINED)) = self.0.get(&id) { Some(*code) } else { None }
    }

    fn number(&self, id: u16) -> Option<f64> {
        if let Some(Key::Number(number)) = self.0.get(&id) { Some(*number) } else { None }
    }

    fn unit(&self, id: u16) -> Option<Unit> {
        let by_size = |size: f64| {
            Unit::ALL.iter().copied().find(|unit| (unit.convert(1.0, Unit::Metre) / size - 1.0).abs() < 1e-8)
        };
        let listed = UNITS.iter().find(|(code, _)| Some(*code) == self.code(id)).map(|(_, unit)| *unit);
        listed.or_else(|| self.number(LINEAR_UNIT_SIZE).filter(|_| id == LINEAR_UNIT).and_then(by_size))
    }

    /// The unit of a projected system, if the keys give one.
    fn linear_unit(&self) -> Result<Option<Unit>, NotUnderstood> {
        let other = match (self.unit(LINEAR_UNIT), self.code(LINEAR_UNIT), self.number(LINEAR_UNIT_SIZE)) {
            (None, Some(code), _) => format!("EPSG:{code}"),
            (None, None, Some(metres)) => format!("{metres} m long"),
            (unit, ..) => return Ok(unit),
        };
        Err(NotUnderstood::because(format!("its unit is {other}, which is neither the metre nor a foot")))
    }

    /// The geographic system, on which any projection that the keys spell out is built.
    fn geographic(&self) -> Result<System, NotUnderstood> {
        let is_off_greenwich = self.code(PRIME_MERIDIAN).is_some_and(|code| code != GREENWICH)
            || self.number(PRIME_MERIDIAN_LONGITUDE).is_some_and(|longitude| longitude != 0.0);
        if is_off_greenwich {
            return Err(NotUnderstood::because("its prime meridian is not Greenwich"));
        }
        if let Some(code) = self.code(ANGULAR_UNIT).filter(|code| !DEGREES.contains(code)) {
            return Err(NotUnderstood::because(format!("its angles are in EPSG:{code}, not in degrees")));
        }
        let of_datum = |datum: u16| {
            let newer = NEWER_DATUMS.iter().find(|(code, _)| *code == datum);
            newer.map(|(_, system)| *system).or(datum.checked_sub(2000))
        };
        let code = self.code(GEOGRAPHIC_CODE).or(self.code(DATUM_CODE).and_then(of_datum));
        Ok(by_code(code.ok_or(NotUnderstood::because("it names no datum"))?)?)
    }

    /// A projection that the keys name by the code of its conversion, or else spell out.
    fn user_defined(&self) -> Result<System, NotUnderstood> {
        let base = self.geographic()?.base();
        let unit = self.linear_unit()?.ok_or(NotUnderstood::because("it names no unit"))?;
        let symbol = unit.symbol();
        if let (Some(code), None) = (self.code(PROJECTION_CODE), self.code(METHOD)) {
            if let Some(projected) =
                CONVERSIONS.lines().find_map(|line| line.strip_prefix(&format!("{code} ")))
            {
                let system = System::from_name(&format!("EPSG:{projected}"))?;
                if system.datum() != base.datum() {
                    return Err(NotUnderstood::because(format!(
                        "its projection, EPSG:{code}, is not for {base}"
                    )));
                }
                return Ok(system.on_frame_of(&base).with_unit(unit));
            }
            let zone = match code {
                16001..=16060 => format!("utm{}n", code - 16000),
                16101..=16160 => format!("utm{}s", code - 16100),
                // These are 10000 and NGS's code of the zone, and 30 more for NAD83.
                10101..=15299 => format!("{:04}", code - 10000 - if code % 100 >= 30 { 30 } else { 0 }),
                _ => {
                    return Err(NotUnderstood::because(format!("its projection, EPSG:{code}, is not known")));
                }
            };
            return Ok(System::from_name(&format!("{base}:{zone}:{symbol}"))?);
        }
        let code = self.code(METHOD).ok_or(NotUnderstood::because("it names no projection"))?;
        let Some((_, method, _)) = METHODS.iter().find(|(listed, ..)| *listed == code) else {
            return Err(NotUnderstood::because(format!(
                "its projection is of GeoTIFF's method {code}, which is not transverse Mercator, Lambert conformal conic or Albers"
            )));
        };
        let mut wkt =
            format!("PROJCS[\"GeoTIFF keys\",{},PROJECTION[\"{method}\"]", base.to_wkt().unwrap_or_default());
        for (name, _, ids) in PARAMETERS {
            // Some programs fill in a second key with zero.
            let value =
                ids.iter().filter_map(|id| self.number(*id)).max_by(|a, b| a.abs().total_cmp(&b.abs()));
            let _ = value.map(|value| write!(wkt, ",PARAMETER[\"{name}\",{value:?}]"));
        }
        let _ = write!(wkt, ",UNIT[\"{symbol}\",{:?}]]", unit.convert(1.0, Unit::Metre));
        Ok(System::from_definition(wkt.as_bytes(), "the GeoTIFF keys", None)?)
    }

    fn registered(&self, code: u16) -> Result<System, NotUnderstood> {
        let mut system = by_code(code)?;
        // A zone's older code may stand beside the code of a realisation.
        if let Ok(base) = self.geographic()
            && base.realisation().is_some()
            && system.realisation().is_none()
            && system.base().code() == Some("EPSG:4269")
        {
            system = system.on_frame_of(&base);
        }
        // Many files give the code in metres, and their own unit beside it.
        Ok(match self.linear_unit()? {
            Some(unit) => system.with_unit(unit),
            None => system,
        })
    }

    fn horizontal(&self) -> Option<Result<System, NotUnderstood>> {
        if let Some(code) = self.code(PROJECTED_CODE) {
            return Some(self.registered(code));
        }
        if self.code(METHOD).or(self.code(PROJECTION_CODE)).is_some() {
            return Some(self.user_defined());
        }
        (self.code(MODEL_TYPE) == Some(GEOGRAPHIC_MODEL)).then(|| self.geographic())
    }

    fn add_heights(&self, system: System) -> System {
        let code = self.code(VERTICAL_CODE);
        let unit = self.unit(VERTICAL_UNIT);
        let registered =
            code.and_then(|code| System::from_name(&format!("EPSG:4269+{code}")).ok()?.heights());
        let of_datum = |id: u16| {
            VERTICAL_DATUMS.iter().find(|(code, _)| Some(*code) == self.code(id)).map(|(_, datum)| *datum)
        };
        let citation = if let Some(Key::Text(text)) = self.0.get(&VERTICAL_CITATION) {
            text.replace(['"', '|', '\0'], "")
        } else {
            String::new()
        };
        let as_wkt = format!(
            "{},VERTCS[\"{citation}\",UNIT[\"Meter\",1.0]]",
            system.base().to_wkt().unwrap_or_default()
        );
        let cited = System::from_name(&as_wkt)
            .ok()
            .and_then(|cited| cited.heights())
            .map(|heights| heights.reference);
        let coded = registered
            .map(|heights| heights.reference)
            .or(of_datum(VERTICAL_CODE))
            .or(of_datum(VERTICAL_DATUM));
        // The citation may name the geoid model too.
        let agrees = |cited: &HeightReference| {
            coded.is_none_or(|coded| {
                HeightSystem::new(coded, Unit::Metre).agrees_with(HeightSystem::new(*cited, Unit::Metre))
            })
        };
        let reference = cited.filter(agrees).or(coded);
        match (reference, unit.or(registered.map(|heights| heights.unit))) {
            (Some(reference), Some(unit)) => {
                let mut heights = registered.unwrap_or(HeightSystem::new(reference, unit));
                (heights.reference, heights.unit) = (reference, unit);
                system.with_heights(Some(heights))
            }
            (Some(reference), None) => {
                system.with_unknown_heights(&format!("{reference} in an unstated unit"), None)
            }
            (None, _) if code.is_some() => {
                system.with_unknown_heights(&format!("EPSG:{}", code.unwrap_or(0)), unit)
            }
            (None, Some(_)) if unit != system.unit() => system.with_unknown_heights(UNSTATED_DATUM, unit),
            (None, _) => system,
        }
    }

    /// The system that the keys give. Nothing if they give none.
    pub fn system(&self) -> Option<Result<System, NotUnderstood>> {
        Some(self.horizontal()?.map(|system| self.add_heights(system)))
    }

    /// Some system with the heights that the keys state, if they state any.
    pub fn heights(&self) -> Option<System> {
        let system = self.add_heights(System::geographic(Datum::Nad83));
        (system.heights().is_some() || system.unknown_heights().is_some()).then_some(system)
    }

    fn set_code(&mut self, id: u16, code: u16) {
        self.0.insert(id, Key::Code(code));
    }

    fn set_unit(&mut self, id: u16, unit: Unit) {
        UNITS.iter().filter(|(_, listed)| *listed == unit).for_each(|(code, _)| self.set_code(id, *code));
    }

    /// Spells out a projection that has no code. Nothing if the keys cannot.
    fn spell_out(&mut self, system: &System, unit: Unit) -> Option<()> {
        let text = system.to_proj_string()?;
        let values: HashMap<&str, &str> =
            text.split(" +").filter_map(|part| part.trim_start_matches('+').split_once('=')).collect();
        let mut method = METHODS.iter().find(|(.., name)| Some(name) == values.get("proj"))?.0;
        if method == 8 && values.get("k_0") != Some(&"1") {
            (values.get("lat_1") == values.get("lat_2") && values.get("lat_1") == values.get("lat_0"))
                .then_some(())?;
            method = 9;
        }
        for (id, code) in [(PROJECTED_CODE, USER_DEFINED), (PROJECTION_CODE, USER_DEFINED), (METHOD, method)]
        {
            self.set_code(id, code);
        }
        self.set_code(GEOGRAPHIC_CODE, epsg_number(system.base().code()?)?);
        for (_, name, ids) in PARAMETERS {
            let is_unused = method == 8 && name == "k_0" || method == 9 && matches!(name, "lat_1" | "lat_2");
            if is_unused {
                continue;
            }
            let Some(value) = values.get(name).and_then(|value| value.parse().ok()) else {
                continue;
            };
            let value = if matches!(name, "x_0" | "y_0") { Unit::Metre.convert(value, unit) } else { value };
            // A conic with two parallels has keys of its own for the origin.
            self.0.insert(ids[usize::from(method == 8 && ids.len() > 1)], Key::Number(value));
        }
        Some(())
    }

    /// The keys of a system, as far as they can say it. Nothing if they cannot give its projection.
    pub fn of_system(system: &System) -> Option<Self> {
        let mut keys = Self::default();
        let flat = system.clone().with_heights(None);
        keys.set_code(MODEL_TYPE, if system.is_geographic() { GEOGRAPHIC_MODEL } else { PROJECTED_MODEL });
        keys.0.insert(
            CITATION,
            Key::Text(flat.registered_name().map_or_else(|| flat.to_string(), str::to_owned)),
        );
        match (system.unit(), flat.code().and_then(epsg_number)) {
            (None, code) => keys.set_code(GEOGRAPHIC_CODE, code?),
            (Some(_), Some(code)) => keys.set_code(PROJECTED_CODE, code),
            (Some(unit), None) => keys.spell_out(&flat, unit)?,
        }
        system.unit().inspect(|unit| keys.set_unit(LINEAR_UNIT, *unit));
        system.height_unit().inspect(|unit| keys.set_unit(VERTICAL_UNIT, *unit));
        if let Some(heights) = system.heights() {
            let compound = System::from_name("nad83").ok()?.with_heights(Some(heights)).full_code();
            let registered = compound.and_then(|code| code.split_once('+')?.1.parse().ok());
            let of_datum =
                VERTICAL_DATUMS.iter().find(|(_, datum)| *datum == heights.reference).map(|(code, _)| *code);
            keys.set_code(VERTICAL_CODE, registered.or(of_datum).unwrap_or(USER_DEFINED));
            keys.0.insert(VERTICAL_CITATION, Key::Text(heights.reference.to_string()));
        }
        Some(keys)
    }

    /// The content of the directory, of the doubles and of the texts.
    pub fn to_bytes(&self) -> [Vec<u8>; 3] {
        let mut directory = vec![1, 1, 0, self.0.len() as u16];
        let mut doubles = Vec::new();
        let mut texts = Vec::new();
        for (id, key) in &self.0 {
            match key {
                Key::Code(code) => directory.extend([*id, 0, 1, *code]),
                Key::Number(number) => {
                    directory.extend([*id, DOUBLES, 1, doubles.len() as u16 / 8]);
                    doubles.extend(number.to_le_bytes());
                }
                Key::Text(text) => {
                    let start = texts.len();
                    texts.extend(text.bytes().filter(u8::is_ascii).take(200).chain([b'|']));
                    directory.extend([*id, TEXTS, (texts.len() - start) as u16, start as u16]);
                }
            }
        }
        texts.push(0);
        [directory.into_iter().flat_map(u16::to_le_bytes).collect(), doubles, texts]
    }
}
