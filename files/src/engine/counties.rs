//! Noticing that points lie in another zone's counties.

use stateplane::counties::{self, CountyZone};
use stateplane::runtime::{Transform, ZoneInfo};

use crate::diagnostics::message::Message;

/// The system and the NGS code of a state plane zone.
pub fn state_plane(zone: &ZoneInfo) -> Option<(u16, &'static str)> {
    Some((zone.system_year()?, zone.ngs_code()?))
}

/// A notice for each end of a route whose zone is not that of most of the positions.
pub fn other_zones(transform: &Transform, positions: &[[f64; 2]]) -> Vec<Message> {
    let notice = |end: &'static str, zone: &ZoneInfo| {
        let (system, code) = state_plane(zone)?;
        let places = positions.iter().filter_map(|position| counties::locate(*position));
        let elsewhere: Vec<_> =
            places.filter(|place| !place.is_in(system, code) && !place.is_off_shore()).collect();
        let count = |candidate: Option<CountyZone>| {
            elsewhere.iter().filter(|place| place.zone(system) == candidate).count()
        };
        let place = elsewhere.iter().take(20).max_by_key(|place| count(place.zone(system)))?;
        if 2 * elsewhere.len() <= positions.len() {
            return None;
        }
        let other = place.zone(system)?;
        let lie = if positions.len() == 1 {
            "the point lies in"
        } else {
            "most points lie in other zones' counties, such as"
        };
        let text =
            format!("{lie} {}, whose zone is {other} ({}), not {zone}", place.county(), other.ngs_code);
        Some(Message::of_other_zone(text, end, other.to_string()))
    };
    let ends = [("from", transform.pipeline().source_zone()), ("to", transform.pipeline().target_zone())];
    ends.into_iter().filter_map(|(end, zone)| notice(end, zone?.info())).collect()
}
