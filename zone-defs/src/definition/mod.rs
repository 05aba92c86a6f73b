//! Zone definitions: what a file says, once it is parsed and found valid.

pub mod entry;
mod ground;
pub mod projection;
pub mod published;
pub(crate) mod source;

use std::ops::RangeInclusive;

use self::entry::Entry;
pub use self::ground::{Ground, SiteHeights};
use self::projection::Projection;
use self::published::Published;
use crate::LookupError;
pub use crate::error::DefinitionError;
use crate::{Area, Frame, Method, Spcs, Unit, same_name};

/// The largest definition file that is read, in bytes.
pub(crate) const MAX_FILE_BYTES: usize = 1 << 20;

/// How far the domain reaches past the area of use and the book's tables, in degrees.
const DOMAIN_MARGIN: f64 = 1.0;

/// A zone.
#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    /// Its name: lower-case letters, digits and underscores.
    pub name: String,
    /// Its place in the catalog, if it is bundled.
    pub entry: Option<&'static Entry>,
    /// Whether it is UTM or a local projection that comes with the project.
    pub is_other_bundled: bool,
    /// What its latitudes and longitudes are on.
    pub frame: Frame,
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
    /// The scaling, and any rotation, that makes ground or site coordinates of the grid's.
    pub ground: Option<Ground>,
    /// The heights of a calibrated site, if it has its own.
    pub site_heights: Option<SiteHeights>,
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

/// The [`Definition::grid_id`] of a grid that has these parameters and no NGS code.
pub fn digest_id(parameters: &impl std::fmt::Debug) -> (u16, u64) {
    // FNV-1a, which is the same on every host.
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100000001b3);
    (0, format!("{parameters:?}").bytes().fold(0xcbf29ce484222325, mix))
}

/// Refuses the US survey foot in the system of 2022.
pub(crate) fn check_unit_of_system(system: Spcs, unit: Unit) -> Result<(), LookupError> {
    if system == Spcs::Of2022 && unit == Unit::UsSurveyFoot {
        return Err(LookupError::Unit(
            "the zones of 2022 are never in US survey feet, since NGS and NIST retired that foot at the end of 2022; \
             use metres (m) or international feet (intl-ft)"
                .to_owned(),
        ));
    }
    Ok(())
}

impl Definition {
    /// A projection over an area, and nothing more.
    pub(crate) fn new(name: &str, frame: Frame, projection: Projection, area: Area) -> Self {
        Self {
            name: name.to_owned(),
            entry: None,
            is_other_bundled: false,
            frame,
            unit: None,
            state_foot: None,
            projection,
            published: None,
            tables: None,
            ground: None,
            site_heights: None,
            area,
            source: None,
            note: None,
            area_location: name.to_owned(),
        }
    }

    /// Whether both give the same point for a latitude and longitude, whatever their names and realisations.
    pub fn is_same_grid(&self, other: &Self) -> bool {
        // WGS 84's ellipsoid is within 0.1 mm of NAD83's.
        let grid =
            |zone: &Self| (zone.projection, zone.published, zone.ground, zone.frame.datum().ellipsoid());
        grid(self) == grid(other)
    }

    /// This grid as other programs can define it. Ground coordinates, and an enlarged ellipsoid, are the same
    /// projection at another scale and from another false origin.
    /// Nothing if it is rotated, which no projection's own parameters can say.
    pub fn plain_projection(&self) -> Option<Projection> {
        let Projection { scale, ellipsoid_scale, false_origin, .. } = self.projection;
        let ground = self.ground.unwrap_or(Ground::NONE);
        (!ground.is_rotated()).then(|| Projection {
            scale: scale * ellipsoid_scale * ground.scale(),
            ellipsoid_scale: 1.0,
            false_origin: ground.apply(false_origin),
            ..self.projection
        })
    }

    /// Two numbers that tell this grid from every other: its system and its NGS code, or else 0 and a digest.
    pub fn grid_id(&self) -> (u16, u64) {
        if let Some(entry) = self.entry {
            return (entry.system.year(), entry.ngs_code.parse().unwrap_or(0));
        }
        digest_id(&(self.projection, self.published, self.ground))
    }

    /// The name with spaces and capitals: `Pennsylvania South`.
    pub fn title(&self) -> String {
        if let Some(title) = self.entry.and_then(Entry::title) {
            return title.to_owned();
        }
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
    pub fn choose_method(&self, asked: Option<Method>) -> Result<Method, LookupError> {
        let methods = self.methods();
        match asked {
            None => Ok(methods[0]),
            Some(method) if methods.contains(&method) => Ok(method),
            Some(method) => {
                let owners =
                    if method == Method::Tables { "the 1927 Lambert zones" } else { "the 1927 zones" };
                let names: Vec<&str> = methods.iter().map(|method| method.name()).collect();
                Err(LookupError::Method(format!(
                    "{} has no method `{method}`, which only {owners} have; use {}",
                    self.label(),
                    names.join(" or ")
                )))
            }
        }
    }

    /// The name with its system, as a user would type it: `1927:pennsylvania_south`.
    pub fn label(&self) -> String {
        match self.entry {
            Some(entry) if self.frame == Frame::Plain(entry.datum) => {
                format!("{}:{}", entry.system, self.name)
            }
            None if !self.is_other_bundled => self.name.clone(),
            _ => format!("{}:{}", self.frame.symbol(), self.name),
        }
    }

    /// The unit asked for by name, or else the zone's own. `spell` writes a unit as the caller takes it.
    pub fn choose_unit(
        &self,
        asked: Option<&str>,
        spell: impl Fn(Unit) -> String,
    ) -> Result<Unit, LookupError> {
        let is_vague = |name: &str| ["", "ft", "foot", "feet"].iter().any(|foot| same_name(foot, name));
        let unit = asked.map_or(self.unit, Unit::from_name).ok_or_else(|| {
            LookupError::Unit(match asked {
                Some(name) if !is_vague(name) => {
                    let [metre, us_foot, foot] = [0, 1, 2].map(|index| spell(Unit::ALL[index]));
                    format!("unknown unit `{}`; use `{metre}`, `{us_foot}` or `{foot}`", name.escape_debug())
                }
                _ => self.unit_needed(spell),
            })
        })?;
        self.check_unit(unit).map(|()| unit)
    }

    /// Refuses a unit that the zone's system does not have.
    pub fn check_unit(&self, unit: Unit) -> Result<(), LookupError> {
        self.entry.map_or(Ok(()), |entry| check_unit_of_system(entry.system, unit))
    }

    /// Says that a unit is needed, and which foot the state uses.
    fn unit_needed(&self, spell: impl Fn(Unit) -> String) -> String {
        let label = self.label();
        let metres = spell(Unit::Metre);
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
