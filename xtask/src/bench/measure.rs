//! Timing, and checking that a peer did the same job.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use stateplane::Area;

use crate::project::Result;

/// A peer that agrees on every point has done the same job.
pub fn agree(peer: &str, theirs: &[[f64; 2]], ours: &[[f64; 2]], tolerance: f64) -> Result {
    let is_near = |(a, b): &(&[f64; 2], &[f64; 2])| (a[0] - b[0]).hypot(a[1] - b[1]) < tolerance;
    match theirs.iter().zip(ours).find(|pair| !is_near(pair)) {
        Some((theirs, ours)) => Err(format!("{peer} gave {theirs:?} for our {ours:?}").into()),
        None if theirs.len() == ours.len() && !ours.is_empty() => Ok(()),
        None => Err(format!("{peer} gave {} points for our {}", theirs.len(), ours.len()).into()),
    }
}

/// The nanoseconds a point of the best of many runs, since other work can only add time. Runs last about
/// a millisecond for us and for the peers, so that neither is the likelier to find the machine quiet.
pub fn nanoseconds(points: usize, mut work: impl FnMut()) -> f64 {
    let mut run = |repeats: u32| {
        let start = Instant::now();
        (0..repeats).for_each(|_| work());
        start.elapsed().as_secs_f64() / f64::from(repeats)
    };
    let start = Instant::now();
    let mut best = run(1);
    let mut runs = 0;
    while runs < 10 || start.elapsed() < Duration::from_millis(100) {
        best = best.min(run((1e-3 / best).ceil() as u32));
        runs += 1;
    }
    1e9 * best / points as f64
}

/// The wall time of a command, in seconds.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let output = command.stderr(Stdio::piped()).spawn()?.wait_with_output()?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(start.elapsed().as_secs_f64())
}

pub fn best_of(runs: usize, mut run: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..runs).try_fold(f64::INFINITY, |best, _| Ok(best.min(run()?)))
}

/// Positions spread evenly over an area, in no order that a cache could gain from.
pub fn positions(area: Area, count: usize) -> impl Iterator<Item = [f64; 2]> {
    (0..count).map(move |index| {
        let [north, east] =
            [0.754877666246693, 0.569840290998053].map(|stride| (index as f64 * stride).fract());
        let lon = area.west + east * (area.east - area.west);
        [area.south + north * (area.north - area.south), if lon < -180.0 { lon + 360.0 } else { lon }]
    })
}
