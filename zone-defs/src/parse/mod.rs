//! Zone definitions: what a file says, once it is parsed and found valid.

mod error;
mod parse;
mod projection;
mod published;
mod section;

use std::fs::File;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

pub use error::DefinitionError;
pub use projection::{Projection, Shape};
pub use published::Published;

use crate::catalog::Entry;
use crate::{Area, Datum, Method, Unit, same_name};

/// The largest definition file that is read, in bytes.
pub const MAX_FILE_BYTES: usize = 1 << 20;

/// How far the domain reaches past the area of use and the book's tables, in degrees.
const DOMAIN_MARGIN: f64 = 1.0;

/// A zone.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// Its name: lower-case letters, digits and underscores.
    pub name: String,
    /// Its place in the catalog, if it is bundled.
    pub entry: Option<&'static Entry>,
    /// The datum of its latitudes and longitudes.
    pub datum: Datum,
    /// The unit that its coordinates are in unless another is asked for. A 1983 zone has none.
    pub unit: Option<Unit>,
    /// The foot that its state uses.
    pub state_foot: Option<Unit>,
    /// The defining parameters.
    pub projection: Projection,
    /// The constants of Publication 62-4.
    pub published: Option<Published>,
    /// The ranges of its book's tables.
    pub tables: Option<TableRanges>,
    /// The scaling that makes ground coordinates of the grid's.
    pub ground: Option<Ground>,
    /// Its area of use.
    pub area: Area,
    /// Where the figures come from.
    pub source: Option<String>,
    /// Anything else that a user should know.
    pub note: Option<String>,
    /// Where the file gives the area, for an error about its size.
    pub(crate) area_location: String,
}

/// The rows of Tables I and II, in whole minutes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableRanges {
    /// North positive.
    pub latitudes: RangeInclusive<i32>,
    /// West positive.
    pub longitudes_west: RangeInclusive<i32>,
}

/// Ground = origin + (grid − origin) / combined factor + offset. Pairs are `[y, x]` in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ground {
    /// A distance on the grid, divided by that on the ground.
    pub combined_factor: f64,
    /// The grid point that the scaling leaves in place.
    pub origin: [f64; 2],
    /// What is added after scaling.
    pub offset: [f64; 2],
}

impl Definition {
    /// Parses and validates a definition. `file` names it in errors.
    pub fn parse(text: &str, file: &str) -> Result<Self, DefinitionError> {
        if text.len() > MAX_FILE_BYTES {
            return Err(DefinitionError::too_large(file));
        }
        parse::definition(error::Source { text: text.trim_start_matches('\u{feff}'), file })
    }

    /// Reads a user's file, which errors call `file`.
    pub fn read(path: &Path, file: &str) -> Result<Self, DefinitionError> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|handle| handle.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| DefinitionError::new(format!("cannot read {file}: {error}; check the path")))?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(DefinitionError::too_large(file));
        }
        let text = std::str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')).ok_or_else(|| {
            DefinitionError::new(format!("{file} is not UTF-8 text, as TOML must be; save it as UTF-8"))
        })?;
        Self::parse(text, file)
    }

    /// The name with spaces and capitals: `Pennsylvania South`.
    pub fn title(&self) -> String {
        let capitalised = |word: &str| {
            word.char_indices()
                .map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
                .collect::<String>()
        };
        self.name.split('_').map(capitalised).collect::<Vec<_>>().join(" ")
    }

    /// Where the zone gives answers: its area of use and its book's tables, widened by a degree.
    pub fn domain(&self) -> Area {
        let mut area = self.area;
        if let Some(TableRanges { latitudes, longitudes_west }) = &self.tables {
            let degrees = |minutes: &i32| f64::from(*minutes) / 60.0;
            area.south = area.south.min(degrees(latitudes.start()));
            area.north = area.north.max(degrees(latitudes.end()));
            area.west = area.west.min(-degrees(longitudes_west.end()));
            area.east = area.east.max(-degrees(longitudes_west.start()));
        }
        area.widened(DOMAIN_MARGIN)
    }

    /// The methods that the zone has, the default first.
    pub fn methods(&self) -> &'static [Method] {
        match (&self.published, &self.ground) {
            (Some(Published::Lambert(_)), None) => Method::ALL,
            (Some(_), _) => &[Method::Published, Method::Rigorous],
            (None, _) => &[Method::Rigorous],
        }
    }

    /// The method asked for, if the zone has it, or else the default.
    pub fn choose_method(&self, asked: Option<Method>) -> Result<Method, String> {
        let methods = self.methods();
        match asked {
            None => Ok(methods[0]),
            Some(method) if methods.contains(&method) => Ok(method),
            Some(method) => {
                let owners =
                    if method == Method::Tables { "the 1927 Lambert zones" } else { "the 1927 zones" };
                let names: Vec<&str> = methods.iter().map(|method| method.name()).collect();
                Err(format!(
                    "{} has no method `{method}`, which only {owners} have; use {}",
                    self.label(),
                    names.join(" or ")
                ))
            }
        }
    }

    /// The name with its system, as a user would type it: `1927:pennsylvania_south`.
    pub fn label(&self) -> String {
        self.entry.map_or_else(|| self.name.clone(), |entry| format!("{}:{}", entry.system, self.name))
    }

    /// The unit asked for by name, or else the zone's own. `spell` writes a unit as the caller takes it.
    pub fn choose_unit(&self, asked: Option<&str>, spell: impl Fn(Unit) -> String) -> Result<Unit, String> {
        let is_vague = |name: &str| ["", "ft", "foot", "feet"].iter().any(|foot| same_name(foot, name));
        asked.map_or(self.unit, Unit::from_name).ok_or_else(|| match asked {
            Some(name) if !is_vague(name) => {
                let [metre, us_foot, foot] = [0, 1, 2].map(|index| spell(Unit::ALL[index]));
                format!("unknown unit `{}`; use `{metre}`, `{us_foot}` or `{foot}`", name.escape_debug())
            }
            _ => self.unit_needed(spell),
        })
    }

    /// Says that a unit is needed, and which foot the state uses.
    fn unit_needed(&self, spell: impl Fn(Unit) -> String) -> String {
        let (label, metres) = (self.label(), spell(Unit::Metre));
        match self.state_foot.or(self.unit.filter(|unit| *unit != Unit::Metre)) {
            Some(foot) => {
                format!(
                    "{label} needs an exact unit: `{}` for {foot}, its state's foot, or `{metres}`",
                    spell(foot)
                )
            }
            None => format!(
                "{label} needs an exact unit: `{metres}`, since no foot is on record for it, or else `{}` or `{}`",
                spell(Unit::UsSurveyFoot),
                spell(Unit::InternationalFoot)
            ),
        }
    }
}
