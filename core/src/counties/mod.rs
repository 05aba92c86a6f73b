//! Which county a position is in, and so which zone. Zones follow county lines.
//!
//! ```
//! use stateplane::counties;
//!
//! let place = counties::locate([40.79, -77.86]).unwrap();
//! assert_eq!(place.county().to_string(), "Centre County, PA");
//! assert_eq!(place.zone(1983).unwrap().name, "pennsylvania_north");
//! assert_eq!(counties::find("Travis, TX")?.zones(1927)[0].ngs_code, "4203");
//! # Ok::<(), stateplane::runtime::SetupError>(())
//! ```
//!
//! The outlines are the Census Bureau's of 2016, simplified, on NAD83. They are not legal boundaries: 99% of
//! their zone lines are within 89 m of the Census Bureau's full detail, and the worst is 716 m out. Nothing is
//! read until the first position is looked up.

mod atlas;
mod splits;

use std::collections::HashMap;
use std::fmt;
use std::sync::{LazyLock, OnceLock};

use stateplane_defs::Spcs;
use stateplane_defs::registry::catalog::{self, Entry, index_of};
use stateplane_defs::registry::{counties as table, outlines, zones_2022};

use self::atlas::Atlas;
use crate::Area;
use crate::error::setup::{SetupError, SetupErrorKind};

/// Within this many metres of a zone line, the outlines cannot say which side a position is on.
const NEAR_LINE: f64 = 500.0;

/// A county, parish, borough or independent city.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct County(table::County);

/// A state plane zone, by its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct CountyZone {
    /// 1927 or 1983.
    pub system: u16,
    /// Its four-digit code.
    pub ngs_code: &'static str,
    /// Its name, such as `pennsylvania_north`.
    pub name: &'static str,
}

/// Where a position lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    position: [f64; 2],
    outline: usize,
    is_inside: bool,
}

/// What is known of an outline: its county, and for 1927 and 1983 its zone's place in their table.
struct OutlineInfo {
    county: County,
    zones: [Option<usize>; 2],
    is_split: [bool; 2],
}

static ATLAS: LazyLock<Atlas> = LazyLock::new(Atlas::new);
static COUNTIES: LazyLock<Vec<table::County>> = LazyLock::new(|| table::all().collect());
static OUTLINE_INFO: LazyLock<Vec<OnceLock<OutlineInfo>>> =
    LazyLock::new(|| ATLAS.outlines.iter().map(|_| OnceLock::new()).collect());

#[inline]
fn outline_info(outline: usize) -> &'static OutlineInfo {
    OUTLINE_INFO[outline].get_or_init(|| {
        let fips = ATLAS.outlines[outline].fips;
        let county = COUNTIES[COUNTIES.partition_point(|county| county.fips.parse().unwrap_or(0) < fips)];
        let zones = Spcs::BY_COUNTY.map(|system| index_of(system, county.codes(system).next()?));
        OutlineInfo {
            county: County(county),
            zones,
            is_split: Spcs::BY_COUNTY.map(|system| county.is_split(system)),
        }
    })
}

/// Each state's postal code, and the place of its statewide zone in the table of 2022.
static STATEWIDE: LazyLock<HashMap<&str, usize>> = LazyLock::new(|| {
    let statewide = zones_2022::ZONES
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.layer() == Some(catalog::Layer::Statewide));
    statewide.flat_map(|(index, entry)| entry.states.iter().map(move |state| (*state, index))).collect()
});

/// The county at `[lat, lon]`, or else the nearest within about 200 km.
#[inline]
pub fn locate(position: [f64; 2]) -> Option<Place> {
    ATLAS.find(position).map(|(outline, is_inside)| Place { position, outline, is_inside })
}

/// [`locate`] for many positions, with a slice for each coordinate.
pub fn locate_slice<'a>(lat: &'a [f64], lon: &'a [f64]) -> impl Iterator<Item = Option<Place>> + 'a {
    (0..lat.len().max(lon.len())).map(|index| locate([*lat.get(index)?, *lon.get(index)?]))
}

/// The counties with a FIPS code, or with a name such as `Harris`, `Harris County TX` or `Harris, Texas`.
pub fn search(text: &str) -> Vec<County> {
    table::search(text).into_iter().map(County).collect()
}

/// The one county that a name or a code stands for.
///
/// # Errors
///
/// When there is none, with the nearest spelling, or there are several.
pub fn find(text: &str) -> Result<County, SetupError> {
    table::find(text).map(County).map_err(|why| SetupErrorKind::Name.error(why))
}

/// Each county that has an outline, with its rings of `[lat, lon]`. Fill them by the even-odd rule.
pub fn outlines() -> impl Iterator<Item = (County, Vec<Vec<[f64; 2]>>)> {
    let ring = |arcs: &Vec<(usize, bool)>| {
        let mut ring = Vec::new();
        for (index, is_reversed) in arcs {
            let start = ring.len();
            ring.extend(
                ATLAS.arcs[*index]
                    .vertices()
                    .map(|[lon, lat]| [lat, lon].map(|scaled| f64::from(scaled) / outlines::SCALE)),
            );
            if *is_reversed {
                ring[start..].reverse();
            }
        }
        ring.dedup();
        ring
    };
    ATLAS
        .outlines
        .iter()
        .enumerate()
        .map(move |(index, outline)| (outline_info(index).county, outline.rings.iter().map(ring).collect()))
}

impl CountyZone {
    fn new(entry: &Entry) -> Self {
        Self { system: entry.system.year(), ngs_code: entry.ngs_code, name: entry.name }
    }
}

/// As a system is named: `1983:pennsylvania_north`.
impl fmt::Display for CountyZone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.system, self.name)
    }
}

impl County {
    /// Its name, with its kind: `Centre County`.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Its state's postal code.
    pub fn state(&self) -> &'static str {
        self.0.state
    }

    /// Its five-digit FIPS code.
    pub fn fips(&self) -> &'static str {
        self.0.fips
    }

    /// The box around it, if it has an outline.
    pub fn bounds(&self) -> Option<Area> {
        outlines::bounds(self.fips())
    }

    /// Its zones in the system of 1927 or 1983: the ordinary one, or the largest part, first. In the system of
    /// 2022 they are the statewide zone, and then the local ones whose boxes reach the county's.
    pub fn zones(&self, system: u16) -> Vec<CountyZone> {
        if system == Spcs::Of2022.year()
            && let Some(area) = self.bounds()
        {
            return zones_2022::that_may_hold(self.state(), &area).into_iter().map(CountyZone::new).collect();
        }
        Spcs::from_year(system)
            .into_iter()
            .flat_map(|system| self.0.zones(system))
            .map(CountyZone::new)
            .collect()
    }
}

impl fmt::Display for County {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Place {
    /// The county that holds the position, or the nearest.
    #[inline]
    pub fn county(&self) -> County {
        outline_info(self.outline).county
    }

    /// Whether it lies in no county: off shore, or over a border.
    pub fn is_off_shore(&self) -> bool {
        !self.is_inside
    }

    /// The metres to the county, which are none on land.
    pub fn distance(&self) -> f64 {
        let within = |metres| ATLAS.near(self.position, metres).first().map(|(distance, _)| *distance);
        if self.is_inside {
            0.0
        } else {
            within(5000.0).or_else(|| within(1.5 * atlas::REACH)).unwrap_or(atlas::REACH)
        }
    }

    #[inline]
    pub(crate) fn zone_index(&self, system: Spcs) -> Option<usize> {
        let outline_info = outline_info(self.outline);
        if system == Spcs::Of2022 {
            return STATEWIDE.get(outline_info.county.state()).copied();
        }
        let which = system as usize;
        // Alaska's zones go by longitude even off a county that has but one.
        if outline_info.is_split[which] || !self.is_inside && outline_info.county.state() == "AK" {
            let code = splits::zone(outline_info.county.state(), self.position);
            let digits = [1000, 100, 10, 1].map(|place| b'0' + (code / place % 10) as u8);
            return index_of(system, std::str::from_utf8(&digits).ok()?);
        }
        outline_info.zones[which]
    }

    /// The position's ordinary zone in the system of 1927 or 1983, or its statewide zone in that of 2022.
    #[inline]
    pub fn zone(&self, system: u16) -> Option<CountyZone> {
        let system = Spcs::from_year(system)?;
        self.zone_index(system).map(|index| CountyZone::new(&catalog::table_of(system)[index]))
    }

    /// Whether a zone serves the position: its own, or one that overlaps it in Kentucky or Michigan. A local zone
    /// of 2022 is taken to serve the part of its state that is in its box.
    pub fn is_in(&self, system: u16, ngs_code: &str) -> bool {
        if system == Spcs::Of2022.year() {
            let [lat, lon] = self.position;
            return catalog::by_ngs_code(Spcs::Of2022, ngs_code).is_some_and(|entry| {
                zones_2022::may_hold(entry, self.county().state(), &Area::new(lat, lat, lon, lon))
            });
        }
        let county = self.county().0;
        let overlaps = |system| !county.is_split(system) && county.codes(system).any(|code| code == ngs_code);
        self.zone(system).is_some_and(|zone| zone.ngs_code == ngs_code)
            || Spcs::from_year(system).is_some_and(overlaps)
    }

    /// The places on every side within 500 m, the nearest counties first.
    fn around(&self) -> Vec<Self> {
        let [lat, lon] = self.position;
        let degrees = NEAR_LINE / 111_200.0;
        let steps = [[0.0, 0.0], [1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];
        let positions =
            steps.map(|[north, east]| [lat + north * degrees, lon + east * degrees / lat.to_radians().cos()]);
        let mut outlines: Vec<usize> =
            ATLAS.near(self.position, NEAR_LINE).into_iter().map(|(_, outline)| outline).collect();
        outlines.insert(0, self.outline);
        outlines
            .into_iter()
            .flat_map(|outline| positions.map(|position| Self { position, outline, ..*self }))
            .collect()
    }

    /// Whether it is within 500 m of a line between two zones, of either system.
    pub fn is_near_line(&self) -> bool {
        let differs = |other: &Self| {
            Spcs::BY_COUNTY.into_iter().any(|system| {
                other.zone_index(system).is_some_and(|zone| Some(zone) != self.zone_index(system))
            })
        };
        self.around().iter().any(differs)
    }

    /// Every zone of a system that may be the position's, the likeliest first: its own, any that overlaps
    /// that, and any across a line within 500 m. In the system of 2022 they are the statewide zone, and then the
    /// local ones whose boxes hold it.
    pub fn zones(&self, system: u16) -> Vec<CountyZone> {
        if system == Spcs::Of2022.year() {
            let [lat, lon] = self.position;
            let zones = zones_2022::that_may_hold(self.county().state(), &Area::new(lat, lat, lon, lon));
            return zones.into_iter().map(CountyZone::new).collect();
        }
        let overlapping =
            self.county().zones(system).into_iter().filter(|zone| self.is_in(system, zone.ngs_code));
        let across = self.around().into_iter().filter_map(|place| place.zone(system));
        let mut zones = Vec::new();
        for zone in self.zone(system).into_iter().chain(overlapping).chain(across) {
            if !zones.contains(&zone) {
                zones.push(zone);
            }
        }
        zones
    }
}
