//! The bound on the memory of decoded grids. It is a program of its own, so that no other test's memory counts.

#![cfg(target_os = "linux")]
#![allow(deprecated, reason = "deprecated methods must keep working")]

use stateplane::runtime::{Options, Transform};

/// As `docs/performance.md` states it, for all five steps of the contiguous states: 310 tiles of 0.53 MB,
/// 36 MB of compiled cells, and room to decode.
const BOUND_IN_MEGABYTES: u64 = 210;

fn peak_megabytes() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim().trim_end_matches(" kB").parse::<u64>().unwrap() * 1024 / 1_000_000
}

#[test]
#[ignore = "slow without optimisation"]
fn a_sweep_of_the_whole_country_stays_within_the_bound() {
    let options = Options::default();
    let transform =
        Transform::new(&"nad27".parse().unwrap(), &"nad83-2011".parse().unwrap(), &options).unwrap();
    let before = peak_megabytes();
    // Each square degree in turn, so that every tile is decoded and the compiled cells reach their limit.
    for (lat, lon) in (24..50).flat_map(|lat| (-125..-66).map(move |lon| (lat, lon))) {
        let spread = |start: i32, step: i32| f64::from(start) + 0.05 + 0.12 * f64::from(step);
        let square: Vec<[f64; 2]> = (0..64).map(|at| [spread(lat, at / 8), spread(lon, at % 8)]).collect();
        transform.convert_pairs(&square, &mut [[0.0; 2]; 64]).unwrap();
    }
    let used = peak_megabytes() - before;
    assert!((100..=BOUND_IN_MEGABYTES).contains(&used), "{used} MB");
}
