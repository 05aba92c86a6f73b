//! `cargo xtask identify`: how often the true system comes first, on a seeded file from every zone.

use rayon::prelude::*;
use stateplane::Unit;
use stateplane::counties::{self, Place};
use stateplane::runtime::{Clue, System, Zone, ZoneInfo, identify_all};

use crate::project::Result;

const ROWS: usize = 40;
const CLUES: [&str; 5] =
    ["The file's own degrees", "`--near`, up to 15 km off", "`--county`", "`--state`", "None"];

/// For each clue: whether the system is first, whether its zone is, and whether it is in the first five.
type Hits = [[bool; 3]; CLUES.len()];

/// A site two kilometres square, on land in the zone's own counties. A zone with no land has none.
fn trial(info: &ZoneInfo, random: &mut fastrand::Rng) -> Option<Hits> {
    let area = info.area();
    let code = info.ngs_code()?;
    let year = info.system_year()?;
    let is_own = |place: &Place| !place.is_off_shore() && place.is_in(year, code);
    let (site, place) = (0..100_000).find_map(|_| {
        let lon = area.west + random.f64() * (area.east - area.west);
        let at = [area.south + random.f64() * (area.north - area.south), (lon + 540.0) % 360.0 - 180.0];
        Some((at, counties::locate(at).filter(is_own)?))
    })?;
    let unit = if year == 1927 || random.bool() { info.customary_unit() } else { Unit::Metre };
    let system = System::grid(info.clone(), unit);
    let is_northing_first = random.bool();
    let mut around = |degrees: f64| site.map(|centre| centre + degrees * (2.0 * random.f64() - 1.0));
    let near = around(0.1);
    let positions = (0..ROWS).map(|_| around(0.01)).collect::<Vec<_>>();
    let zone = Zone::new(&system, None).ok()?;
    let pairs = positions.iter().flat_map(|at| zone.forward(*at));
    let pairs: Vec<[f64; 2]> = pairs.map(|[x, y]| if is_northing_first { [y, x] } else { [x, y] }).collect();
    let county = place.county();
    let clues = [
        Clue::Positions(&positions),
        Clue::Near(near),
        Clue::County(county),
        Clue::State(county.state()),
        Clue::Nothing,
    ];
    Some(clues.map(|clue| {
        let candidates = identify_all(&pairs, clue).unwrap_or_default();
        let rank = candidates.iter().position(|candidate| {
            candidate.system == system && candidate.is_northing_first == is_northing_first
        });
        let has_zone = candidates.first().is_some_and(|candidate| candidate.system.zone() == Some(info));
        [rank == Some(0), has_zone, rank.is_some_and(|rank| rank < 5)]
    }))
}

pub fn run() -> Result {
    let zones = ZoneInfo::search("")?;
    let seeded = |(seed, info): (usize, &ZoneInfo)| trial(info, &mut fastrand::Rng::with_seed(seed as u64));
    let trials: Vec<Hits> = zones.par_iter().enumerate().filter_map(seeded).collect();
    println!("Of {} zones, {} have land.\n", zones.len(), trials.len());
    println!(
        "| Clue | The true system is first | Its zone is first | It is in the first five |\n|---|---|---|---|"
    );
    for (clue, name) in CLUES.iter().enumerate() {
        let share = |test: usize| {
            100.0 * trials.iter().filter(|hits| hits[clue][test]).count() as f64 / trials.len() as f64
        };
        println!("| {name} | {:.0}% | {:.0}% | {:.0}% |", share(0), share(1), share(2));
    }
    Ok(())
}
