//! The zones that a few words may mean.

use super::info::ZoneInfo;
use crate::counties::{self, County, CountyZone};
use crate::error::setup::SetupError;

/// What [`ZoneInfo::find`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// The zones.
    pub zones: Vec<ZoneInfo>,
    /// The counties that the words named, if they did, each with its zones.
    pub counties: Vec<(County, Vec<CountyZone>)>,
}

fn plain(zones: Vec<ZoneInfo>) -> Found {
    Found { zones, counties: Vec::new() }
}

fn of_counties(counties: Vec<County>, systems: &[u16]) -> Result<Found, SetupError> {
    let mut found = plain(Vec::new());
    for county in counties {
        let county_zones: Vec<CountyZone> = systems.iter().flat_map(|system| county.zones(*system)).collect();
        for zone in &county_zones {
            let zone = zone.to_string().parse()?;
            if !found.zones.contains(&zone) {
                found.zones.push(zone);
            }
        }
        found.counties.push((county, county_zones));
    }
    Ok(found)
}

impl ZoneInfo {
    /// The one zone that the words name; or else as [`ZoneInfo::search`]; or else a county's zones. With
    /// `with_others`, or where nothing else matches, it has those of [`ZoneInfo::search_others`].
    ///
    /// # Errors
    ///
    /// When nothing matches, with the nearest spelling.
    pub fn find(words: &str, with_others: bool) -> Result<Found, SetupError> {
        let error = match words.parse() {
            Ok(zone) => return Ok(plain(vec![zone])),
            Err(error) => error,
        };
        let mut zones = Self::search(words)?;
        if with_others {
            zones.extend(Self::search_others(words));
        }
        if !zones.is_empty() {
            return Ok(plain(zones));
        }
        let (years, rest): (Vec<&str>, Vec<&str>) =
            words.split(' ').partition(|word| matches!(*word, "1927" | "1983" | "2022"));
        let mut systems: Vec<u16> = years.iter().filter_map(|year| year.parse().ok()).collect();
        if systems.is_empty() {
            systems = vec![1927, 1983];
        }
        systems.sort_unstable();
        let name = rest.join(" ");
        match (counties::search(&name), Self::search_others(words)) {
            (counties, _) if !counties.is_empty() => of_counties(counties, &systems),
            (_, others) if !others.is_empty() => Ok(plain(others)),
            _ if words.contains(':') || words.contains('.') && !words.contains(' ') => Err(error),
            _ if words.contains(',') || words.to_lowercase().contains("county") => {
                of_counties(vec![counties::find(&name)?], &systems)
            }
            // Looking the words up as a name either finds it, or suggests the nearest.
            _ if systems == [2022] => Ok(plain(vec![format!("2022:{name}").parse()?])),
            _ => Ok(plain(vec![format!("1983:{words}").parse()?])),
        }
    }
}
