//! Cutting columns of any length into blocks for the driver, and collecting what became of their points.

use super::block::{BLOCK, Log};
use super::driver::{Source, Target, WORKING_COLUMNS};
use super::pipeline::{Output, Pipeline};
use super::results::{Converted, Points, RegionsVisited, Results};
use crate::Error;
use crate::error::Fault;
use crate::zone::slices::{Batch, Columns, Direction};
use crate::zone::vector::best_level;

/// The size of a block where each point has its own zone. Each zone's share must be enough to fill vectors.
const COUNTY_BLOCK: usize = 1 << 15;
/// The driver's working columns, four for pairs to be taken apart in, and two for the positions that are checked.
const SCRATCH_COLUMNS: usize = WORKING_COLUMNS + 6;

/// What is asked for besides the coordinates. Its columns cover all of the points, or are empty.
#[derive(Clone, Copy, Default)]
struct Request<'a> {
    heights: &'a [f64],
    epochs: &'a [f64],
    with_checks: bool,
    /// Whether to list every failure, and not only the first.
    lists_failures: bool,
}

impl<'a> Request<'a> {
    fn new(points: Points<'a>) -> Result<Self, Error> {
        let Points { coordinates: [first, second], heights, epochs, with_checks, .. } = points;
        let optional = [heights, epochs].into_iter().filter(|column| !column.is_empty());
        match optional.chain([second]).find(|column| column.len() != first.len()) {
            Some(other) => Err(Error::new(Fault::UnequalLengths(first.len(), other.len()))),
            None => Ok(Self { heights, epochs, with_checks, lists_failures: true }),
        }
    }
}

/// A part of a column, unless the column is empty.
fn part<T>(column: &mut [T], start: usize, length: usize) -> &mut [T] {
    column.get_mut(start..start + length).unwrap_or_default()
}

#[allow(
    missing_docs,
    clippy::missing_errors_doc,
    reason = "public only for the other crates of this project"
)]
impl Pipeline {
    /// Converts two coordinates, a height and an epoch. A height or an epoch of NaN is none.
    #[inline]
    pub fn convert(&self, point: [f64; 4]) -> Result<Converted, Error> {
        self.convert_one(point, false)
    }

    pub(super) fn convert_one(
        &self,
        [a, b, height, epoch]: [f64; 4],
        is_rough: bool,
    ) -> Result<Converted, Error> {
        let [mut x, mut y, mut new_height, mut lat, mut lon] = [[f64::NAN]; 5];
        let mut zone = [None];
        let mut log = Log::default();
        let count = usize::from(!height.is_nan());
        let source =
            Source { coordinates: [&[a], &[b]], heights: &[height][..count], epochs: &[epoch], is_rough };
        let target = Target {
            coordinates: [&mut x, &mut y],
            heights: &mut new_height[..count],
            positions: [&mut lat, &mut lon],
            zones: &mut zone,
        };
        self.convert_block(best_level(), source, target, &mut [0.0; WORKING_COLUMNS], &mut log);
        if let Some((_, error)) = log.failures.first() {
            return Err(*error);
        }
        Ok(Converted {
            output: [x[0], y[0]],
            height: new_height[..count].first().copied(),
            is_outside: !log.outside.is_empty(),
            position: [lat[0], lon[0]],
            zone: zone[0],
            reach: RegionsVisited(log.visited),
        })
    }

    pub(super) fn convert_points(&self, points: Points<'_>, results: &mut Results) -> Result<(), Error> {
        let length = points.coordinates[0].len();
        let request = Request::new(points)?;
        results.clear();
        for column in results.output.iter_mut().chain(&mut results.positions) {
            column.resize(length, 0.0);
        }
        if self.to.is_auto() {
            results.zones.resize(length, None);
        }
        let mut output = std::mem::take(&mut results.output);
        let mut heights = std::mem::take(&mut results.heights);
        heights.resize(points.heights.len(), 0.0);
        let columns = Columns { input: points.coordinates, output: output.each_mut().map(Vec::as_mut_slice) };
        self.convert_blocks(columns, &mut heights, 0, request, results);
        results.output = output;
        results.heights = heights;
        for column in &mut results.factors {
            column.resize(if points.with_factors { length } else { 0 }, 0.0);
        }
        if points.with_factors {
            self.add_factors(results);
        }
        Ok(())
    }

    pub(super) fn convert_into(
        &self,
        points: Points<'_>,
        [a, b, heights]: [&mut [f64]; 3],
    ) -> Result<Results, Error> {
        let columns = Columns { input: points.coordinates, output: [a, b] };
        columns.checked_len()?;
        if heights.len() != points.heights.len() {
            return Err(Error::new(Fault::UnequalLengths(points.heights.len(), heights.len())));
        }
        Ok(self.convert_in_parallel(columns, heights, 0, Request::new(points)?))
    }

    fn add_factors(&self, results: &mut Results) {
        let Results {
            output: [a, b],
            positions: [lat, lon],
            factors: [convergence, scale],
            zones,
            failures,
            ..
        } = results;
        match self.factor_zone(None) {
            Ok(zone) if !self.to.is_auto() => {
                if zone.factors_slice(lat, lon, convergence, scale).is_ok() {
                    return;
                }
            }
            _ => scale.fill(f64::NAN),
        }
        for index in 0..a.len() {
            if !scale[index].is_nan() || a[index].is_nan() {
                continue;
            }
            match self.factors_at(zones.get(index).copied().flatten(), [lat[index], lon[index]]) {
                Ok(factors) => [convergence[index], scale[index]] = [factors.convergence, factors.scale],
                Err(error) => {
                    failures.push((index, error));
                    [a[index], b[index]] = [f64::NAN; 2];
                }
            }
        }
        failures.sort_by_key(|(index, _)| *index);
    }

    /// Converts coordinates alone, and says how many lay outside a domain. The error counts those that failed.
    pub(crate) fn convert_batch(
        &self,
        batch: impl Batch,
        visited: &mut RegionsVisited,
    ) -> Result<usize, Error> {
        batch.checked_len()?;
        let only_projection = match (&self.input, &self.output) {
            _ if self.depends_on_region || self.options.allow_outside => None,
            (None, Output::Projection(output)) => output.zone().map(|zone| (zone, Direction::Forward)),
            (Some(input), Output::Degrees) => input.zone().map(|zone| (zone, Direction::Inverse)),
            _ => None,
        };
        if let Some((zone, direction)) = only_projection {
            return zone.convert_batch(direction, batch).map(|()| 0);
        }
        let results = self.convert_in_parallel(batch, &mut [], 0, Request::default());
        *visited |= results.reach;
        results.summary()
    }

    /// Shares a long batch between the cores. `first` is the index of its first point.
    fn convert_in_parallel(
        &self,
        batch: impl Batch,
        heights: &mut [f64],
        first: usize,
        request: Request<'_>,
    ) -> Results {
        #[cfg(feature = "rayon")]
        if batch.len() >= 2 * crate::zone::vector::SHARE {
            let middle = batch.len() / 2;
            let (left, right) = batch.split(middle);
            let (left_heights, right_heights) = heights.split_at_mut(middle.min(heights.len()));
            let (mut results, later) = rayon::join(
                || self.convert_in_parallel(left, left_heights, first, request),
                || self.convert_in_parallel(right, right_heights, first + middle, request),
            );
            results.failures.extend(later.failures);
            results.doubts.extend(later.doubts);
            results.outside.extend(later.outside);
            results.unlisted_failures += later.unlisted_failures;
            results.reach |= later.reach;
            return results;
        }
        let mut results = Results::default();
        self.convert_blocks(batch, heights, first, request, &mut results);
        results
    }

    /// Converts a batch whose first point has the index `start`, and its heights into `new_heights`. It fills the
    /// positions and the zones of `results` unless they are empty.
    fn convert_blocks(
        &self,
        mut rest: impl Batch,
        new_heights: &mut [f64],
        start: usize,
        request: Request<'_>,
        results: &mut Results,
    ) {
        let level = best_level();
        let block_size = if self.to.is_auto() { COUNTY_BLOCK } else { BLOCK };
        // The working columns start on cache lines.
        let stride = rest.len().clamp(1, block_size).next_multiple_of(8);
        let mut scratch = std::mem::take(&mut results.scratch);
        scratch.resize(SCRATCH_COLUMNS * stride + 8, 0.0);
        let aligned = scratch.as_ptr().align_offset(64).min(8);
        let mut log = Log::default();
        let mut first = start;
        while rest.len() > 0 {
            let length = rest.len().min(block_size);
            let (mut batch, later) = rest.split(length);
            let (working, others) = scratch[aligned..].split_at_mut(WORKING_COLUMNS * stride);
            let mut columns = others.chunks_exact_mut(stride);
            let [a, b, c, d, own_lats, own_lons] =
                std::array::from_fn(|_| part(columns.next().unwrap_or_default(), 0, length));
            let [lats, lons] = if request.with_checks && results.positions[0].is_empty() {
                [own_lats, own_lons]
            } else {
                results.positions.each_mut().map(|column| part(column, first, length))
            };
            let [heights, epochs] = [request.heights, request.epochs]
                .map(|column| column.get(first..first + length).unwrap_or_default());
            batch.as_columns(level, [[a, b], [c, d]], |coordinates, output| {
                let source = Source { coordinates, heights, epochs, is_rough: false };
                let target = Target {
                    coordinates: output.map(|column| &mut *column),
                    heights: part(new_heights, first - start, length),
                    positions: [lats, lons],
                    zones: part(&mut results.zones, first, length),
                };
                self.convert_block(level, source, target, working, &mut log);
                if request.with_checks {
                    let doubts = self.doubts(level, source, [lats, lons], &log);
                    results.doubts.extend(doubts.into_iter().map(|(index, doubt)| (first + index, doubt)));
                }
            });
            record(&mut log, first, request, results);
            rest = later;
            first += length;
        }
        results.scratch = scratch;
    }
}

/// Moves a block's log into the results. `first` is the index of the block's first point.
fn record(log: &mut Log, first: usize, request: Request<'_>, results: &mut Results) {
    results.reach |= RegionsVisited(log.visited);
    results.outside.extend(log.outside.drain(..).map(|index| first + index));
    for (index, error) in log.failures.drain(..) {
        if request.lists_failures || results.failures.is_empty() {
            results.failures.push((first + index, error));
        } else {
            results.unlisted_failures += 1;
        }
    }
}
