//! The zone lines that run through counties.

use crate::Area;

/// Boxes round the land whose zone is not that of its longitude, from Alaska Statutes 38.20.020 as of 2019.
#[rustfmt::skip]
const ALASKAN_EXCEPTIONS: [(u16, Area); 15] = [
    (5003, Area::new(60.686, 60.73, -148.022, -148.0)), // Perry Island
    (5004, Area::new(59.945, 60.08, -148.0, -147.815)), // Latouche Island
    (5004, Area::new(60.045, 60.161, -148.0, -147.889)), // Evans Island
    (5005, Area::new(58.165, 58.269, -151.897, -151.789)), // Marmot Island
    (5005, Area::new(58.205, 58.354, -152.0, -151.963)), // Afognak Island
    (5005, Area::new(60.356, 60.516, -152.0, -151.834)), // Kalgin Island
    (5006, Area::new(55.306, 55.344, -160.113, -160.027)), // Andronica Island
    (5006, Area::new(54.863, 55.205, -160.258, -160.0)), // Nagai Island
    (5007, Area::new(54.389, 54.981, -164.945, -164.0)), // Unimak Island
    (5008, Area::new(64.96, 64.983, -168.098, -168.047)), // King Island
    (5008, Area::new(65.739, 65.77, -168.954, -168.894)), // Little Diomede Island
    (5003, Area::new(60.782, 60.92, -148.152, -148.0)), // Esther Island
    (5005, Area::new(58.91, 58.926, -152.0, -151.954)), // Barren Islands
    (5004, Area::new(60.408, 60.535, -148.0, -147.936)), // Kenai Peninsula
    (5008, Area::new(65.561, 65.72, -168.122, -168.0)), // Cape Prince of Wales
];

/// Degrees west at which Alaska's zones 1 to 9 part.
const ALASKAN_MERIDIANS: [f64; 8] = [141.0, 144.0, 148.0, 152.0, 156.0, 160.0, 164.0, 168.0];

/// The NGS code of the zone at a position in a split county of this state.
pub fn zone(state: &str, [lat, lon]: [f64; 2]) -> u16 {
    match state {
        // Grant County, in 1983.
        "WA" if lat >= 47.5 => 4601,
        "WA" => 4602,
        // Kauai and Niihau.
        "HI" if lon >= -159.92 => 5104,
        "HI" => 5105,
        _ if lon > 0.0 || lat < 54.35 && lon < -164.0 => 5010,
        _ => ALASKAN_EXCEPTIONS.iter().find(|(_, area)| area.contains(lat, lon)).map_or_else(
            || 5001 + ALASKAN_MERIDIANS.iter().filter(|west| -lon > **west).count() as u16,
            |(zone, _)| *zone,
        ),
    }
}
