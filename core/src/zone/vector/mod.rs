//! Slices on vector instructions. Every zone shares these kernels, whether the macro or the run-time path
//! fitted it: its coefficients are data.

mod block;
mod evaluate;
mod shapes;

use core::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::{Level, dispatch};
use stateplane_defs::polynomial::Fitted;
use stateplane_defs::wrap_degrees;

use super::kernel::Kernel;
use super::slices::{Batch, Columns, Direction, Pairs};
use crate::Error;

/// The kernels only note that a run of points has a bad one. A run is short enough to be in the cache still
/// when it is searched for that point.
const RUN: usize = 4096;
/// Under twice this many points, waking other threads costs more than it saves.
#[cfg(feature = "rayon")]
pub(crate) const SHARE: usize = 1 << 17;

static AVOIDS_AVX512: AtomicBool = AtomicBool::new(false);

/// Makes all vector code stop at AVX2, so that the benchmark can time both levels on one machine.
pub fn avoid_avx512(is_avoided: bool) {
    AVOIDS_AVX512.store(is_avoided, Ordering::Relaxed);
}

pub(crate) fn best_level() -> Level {
    let best = Level::try_detect().unwrap_or(Level::baseline());
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if AVOIDS_AVX512.load(Ordering::Relaxed) {
        return best.as_avx2().map_or(best, Level::Avx2);
    }
    best
}

/// Each level that this machine has, with its name, the best first.
pub fn levels() -> impl Iterator<Item = (&'static str, Level)> {
    let best = best_level();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let wider = [
        best.as_avx512().map(|simd| ("AVX-512", Level::Avx512(simd))),
        best.as_avx2().map(|simd| ("AVX2", Level::Avx2(simd))),
        best.as_sse4_2().map(|simd| ("SSE4.2", Level::Sse4_2(simd))),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let wider = [Some(("best", best))];
    wider.into_iter().flatten().chain([("baseline", Level::baseline())])
}

/// The bad points of a batch: their count, and the first one's index and input.
type Failures = Option<(usize, usize, [f64; 2])>;

fn merge(earlier: Failures, later: Failures, offset: usize) -> Failures {
    match (earlier, later) {
        (Some((count, index, input)), Some((more, ..))) => Some((count + more, index, input)),
        (None, Some((count, index, input))) => Some((count, offset + index, input)),
        (earlier, None) => earlier,
    }
}

#[allow(clippy::missing_errors_doc, reason = "public only for generated code, tests and the benchmark")]
impl Kernel<'_> {
    /// Converts columns on a chosen level of instructions.
    pub fn columns_at(&self, level: Level, direction: Direction, columns: Columns<'_>) -> Result<(), Error> {
        self.batch(level, direction, columns)
    }

    /// Converts pairs on a chosen level of instructions.
    pub fn pairs_at(&self, level: Level, direction: Direction, pairs: Pairs<'_>) -> Result<(), Error> {
        self.batch(level, direction, pairs)
    }

    pub(crate) fn batch(&self, level: Level, direction: Direction, batch: impl Batch) -> Result<(), Error> {
        batch.checked_len()?;
        let Some((count, index, [a, b])) = runs(&self.fitted, level, direction, batch) else { return Ok(()) };
        let error = if direction == Direction::Forward {
            self.refuse_position(a, b)
        } else {
            self.refuse_point(a, b)
        };
        Err(error.in_slice(count, index))
    }
}

fn runs(fitted: &Fitted<'_>, level: Level, direction: Direction, mut rest: impl Batch) -> Failures {
    #[cfg(feature = "rayon")]
    if rest.len() >= 2 * SHARE {
        let middle = rest.len() / 2;
        let (left, right) = rest.split(middle);
        let (left, right) =
            rayon::join(|| runs(fitted, level, direction, left), || runs(fitted, level, direction, right));
        return merge(left, right, middle);
    }
    let mut failures = None;
    let mut done = 0;
    while rest.len() > 0 {
        let length = if rest.len() < 2 * RUN { rest.len() } else { RUN };
        let run;
        (run, rest) = rest.split(length);
        let (mut run, is_clean) = if length < block::SHORTEST_RUN {
            short_run(fitted, level, direction, run)
        } else {
            whole_run(fitted, level, direction, run)
        };
        if !is_clean {
            failures = merge(failures, blank_bad_points(fitted, direction, &mut run), done);
        }
        if direction == Direction::Inverse && fitted.domain.crosses_180() {
            for index in 0..length {
                let [lat, lon] = run.output(index);
                run.set(index, [lat, wrap_degrees(lon)]);
            }
        }
        done += length;
    }
    failures
}

fn whole_run<B: Batch>(fitted: &Fitted<'_>, level: Level, direction: Direction, run: B) -> (B, bool) {
    match direction {
        Direction::Forward => dispatch!(level, simd => block::run::<_, _, false>(simd, fitted, run)),
        Direction::Inverse => dispatch!(level, simd => block::run::<_, _, true>(simd, fitted, run)),
    }
}

/// Fills a run with copies of the points, so that a point's digits do not depend on the slice's length.
fn short_run<B: Batch>(fitted: &Fitted<'_>, level: Level, direction: Direction, mut run: B) -> (B, bool) {
    if run.len() == 1 {
        let (output, is_clean) =
            dispatch!(level, simd => block::one_point(simd, fitted, direction, run.input(0)));
        run.set(0, output);
        return (run, is_clean);
    }
    let [mut a, mut b, mut c, mut d] = [[0.0; block::SHORTEST_RUN]; 4];
    for index in 0..block::SHORTEST_RUN {
        [a[index], b[index]] = run.input(index.min(run.len() - 1));
    }
    let (_, is_clean) =
        whole_run(fitted, level, direction, Columns { input: [&a, &b], output: [&mut c, &mut d] });
    for index in 0..run.len() {
        run.set(index, [c[index], d[index]]);
    }
    (run, is_clean)
}

#[cold]
fn blank_bad_points(fitted: &Fitted<'_>, direction: Direction, run: &mut impl Batch) -> Failures {
    let mut failures = None;
    for index in 0..run.len() {
        let input @ [a, b] = run.input(index);
        let place = match direction {
            Direction::Forward => fitted.place(input),
            Direction::Inverse => fitted.points.place([b, a]).and(fitted.positions.place(run.output(index))),
        };
        if place.is_none() {
            run.set(index, [f64::NAN; 2]);
            failures = merge(failures, Some((1, index, input)), 0);
        }
    }
    failures
}
