//! The driver for many points. They go through the route a block at a time. Only a point that its block could
//! not convert is tried on its own, which finds the reason.

use fearless_simd::{Level, dispatch};

use super::Transform;
use super::checks::Doubt;
use super::route::BLOCK;
use super::steps::Block;
use crate::Error;
use crate::error::Fault;
use crate::shift::reach::Reach;
use crate::zone::slices::{Batch, Columns, Direction, Pairs};
use crate::zone::vector::best_level;

/// The size of a block where each point has its own zone. Each zone's share must be enough to fill vectors.
const COUNTY_BLOCK: usize = 1 << 15;
/// The number of working columns that a block needs.
const SCRATCH_COLUMNS: usize = 9;

/// Columns of points to convert.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Points<'a> {
    /// Latitudes and longitudes, or x and y.
    pub coordinates: [&'a [f64]; 2],
    /// Their heights, or an empty slice. NaN is no height.
    pub heights: &'a [f64],
    /// Their epochs as decimal years, for a transform made with `Options::epoch_per_point`, or an empty slice.
    pub epochs: &'a [f64],
    /// Whether to compute the convergence and the scale.
    pub with_factors: bool,
    /// Whether to look for placeholders, and for points beside a zone. They are listed in [`Results::doubts`].
    pub with_checks: bool,
}

impl<'a> Points<'a> {
    /// Coordinates alone.
    pub fn new(coordinates: [&'a [f64]; 2]) -> Self {
        Self { coordinates, heights: &[], epochs: &[], with_factors: false, with_checks: false }
    }
}

/// All that is known of converted columns. Use one again, and it allocates nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Results {
    /// Latitudes and longitudes, or x and y, in the target system. Those of a failed point are NaN.
    pub output: [Vec<f64>; 2],
    /// The heights, if any were given. Those of a failed point are NaN.
    pub heights: Vec<f64>,
    /// Latitudes and longitudes on the datum of the zone that gives the factors.
    pub positions: [Vec<f64>; 2],
    /// The convergences and the scales, if they were asked for.
    pub factors: [Vec<f64>; 2],
    /// The NGS code of each point's own zone, where the target has one for each.
    pub zones: Vec<Option<&'static str>>,
    /// The index of each point that failed, in order, and why it did.
    pub failures: Vec<(usize, Error)>,
    /// The index of each point that should be distrusted, in order, if the checks were asked for.
    pub doubts: Vec<(usize, Doubt)>,
    /// The index of each point that lay outside a zone's domain, in order.
    pub outside: Vec<usize>,
    /// Where the points lay, for [`Transform::remarks`].
    pub reach: Reach,
    scratch: Vec<f64>,
    /// The failures that were counted and not listed.
    unlisted_failures: usize,
}

impl Results {
    fn clear(&mut self) {
        self.failures.clear();
        self.doubts.clear();
        self.outside.clear();
        self.zones.clear();
        (self.reach, self.unlisted_failures) = (Reach::default(), 0);
    }

    /// The count of points outside a domain, or else an error that counts the failures.
    fn summary(&self) -> Result<usize, Error> {
        let count = self.failures.len() + self.unlisted_failures;
        self.failures
            .first()
            .map_or(Ok(self.outside.len()), |(index, error)| Err(error.in_slice(count, *index)))
    }
}

/// What the driver is asked for besides the coordinates. Its columns cover all of the points, or are empty.
#[derive(Clone, Copy, Default)]
struct Request<'a> {
    heights: &'a [f64],
    epochs: &'a [f64],
    with_checks: bool,
    /// Whether to list every failure, and not only the first.
    lists_failures: bool,
}

/// A part of a column, unless the column is empty.
fn part<T>(column: &mut [T], start: usize, length: usize) -> &mut [T] {
    column.get_mut(start..start + length).unwrap_or_default()
}

impl Transform {
    /// Converts columns of `lat` and `lon`, or of `x` and `y`, into `results`, with the reason for each
    /// point that fails.
    ///
    /// ```
    /// use stateplane::runtime::{Options, Results, Transform};
    ///
    /// let transform = Transform::new(&"nad83".parse()?, &"EPSG:2272".parse()?, &Options::default())?;
    /// let mut results = Results::default();
    /// transform.convert_columns([&[40.2645, 40.2645], &[-76.8837, 76.8837]], true, &mut results)?;
    /// assert!((results.output[0][0] - 2_210_253.781).abs() < 0.001 && results.factors[1][0] < 1.0);
    /// assert!(results.failures[0].1.to_string().contains("west is negative"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_columns(
        &self,
        input: [&[f64]; 2],
        with_factors: bool,
        results: &mut Results,
    ) -> Result<(), Error> {
        self.convert_points(Points { with_factors, ..Points::new(input) }, results)
    }

    /// The same, with all that [`Points`] can ask for.
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_points(&self, points: Points<'_>, results: &mut Results) -> Result<(), Error> {
        let length = points.coordinates[0].len();
        let request = Self::request(points)?;
        results.clear();
        results.output.iter_mut().chain(&mut results.positions).for_each(|column| column.resize(length, 0.0));
        results.zones.resize(if self.by_county.is_some() { length } else { 0 }, None);
        let (mut output, mut heights) =
            (std::mem::take(&mut results.output), std::mem::take(&mut results.heights));
        heights.resize(points.heights.len(), 0.0);
        let columns = Columns { input: points.coordinates, output: output.each_mut().map(Vec::as_mut_slice) };
        self.drive(columns, &mut heights, 0, request, results);
        (results.output, results.heights) = (output, heights);
        results
            .factors
            .iter_mut()
            .for_each(|column| column.resize(if points.with_factors { length } else { 0 }, 0.0));
        if points.with_factors {
            self.add_factors(results);
        }
        Ok(())
    }

    /// Converts into the caller's own columns, on all cores with the feature `rayon`. The results have only the
    /// failures, the doubts, the points outside a domain and the reach.
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_into(&self, points: Points<'_>, [a, b]: [&mut [f64]; 2]) -> Result<Results, Error> {
        self.convert_into_3d(Points { heights: &[], ..points }, [a, b, &mut []])
    }

    /// The same with heights. Their column is as long as [`Points::heights`].
    ///
    /// # Errors
    ///
    /// Only when the columns differ in length.
    pub fn convert_into_3d(
        &self,
        points: Points<'_>,
        [a, b, heights]: [&mut [f64]; 3],
    ) -> Result<Results, Error> {
        let columns = Columns { input: points.coordinates, output: [a, b] };
        columns.checked_len()?;
        if heights.len() != points.heights.len() {
            return Err(Error::new(Fault::UnequalLengths(points.heights.len(), heights.len())));
        }
        Ok(self.drive_in_parallel(columns, heights, 0, Self::request(points)?))
    }

    fn request(points: Points<'_>) -> Result<Request<'_>, Error> {
        let Points { coordinates: [first, second], heights, epochs, with_checks, .. } = points;
        let optional = [heights, epochs].into_iter().filter(|column| !column.is_empty());
        match optional.chain([second]).find(|column| column.len() != first.len()) {
            Some(other) => Err(Error::new(Fault::UnequalLengths(first.len(), other.len()))),
            None => Ok(Request { heights, epochs, with_checks, lists_failures: true }),
        }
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
        match self.route.factor_zone().ok().filter(|_| self.by_county.is_none()) {
            Some(zone) if zone.factors_slice(lat, lon, convergence, scale).is_ok() => return,
            Some(_) => {}
            None => scale.fill(f64::NAN),
        }
        for index in 0..a.len() {
            if scale[index].is_nan() && !a[index].is_nan() {
                match self.factors_at(zones.get(index).copied().flatten(), [lat[index], lon[index]]) {
                    Ok(factors) => (convergence[index], scale[index]) = (factors.convergence, factors.scale),
                    Err(error) => {
                        failures.push((index, error));
                        (a[index], b[index]) = (f64::NAN, f64::NAN);
                    }
                }
            }
        }
        failures.sort_by_key(|(index, _)| *index);
    }

    /// Converts many points, and says how many lay outside a domain.
    ///
    /// # Errors
    ///
    /// As for a zone's slices: bad points become NaN, and the error has their count and the first index.
    pub fn convert_pairs(&self, input: &[[f64; 2]], output: &mut [[f64; 2]]) -> Result<usize, Error> {
        match self.only_projection() {
            Some((zone, Direction::Forward)) => zone.forward_pairs(input, output).map(|()| 0),
            Some((zone, Direction::Inverse)) => zone.inverse_pairs(input, output).map(|()| 0),
            None => self.convert_batch(Pairs { input, output }, &mut Reach::default()),
        }
    }

    /// The same with a slice for each coordinate. It adds where the points lay to `reach`.
    ///
    /// # Errors
    ///
    /// As [`Transform::convert_pairs`].
    pub fn convert_slices(
        &self,
        input: [&[f64]; 2],
        output: [&mut [f64]; 2],
        reach: &mut Reach,
    ) -> Result<usize, Error> {
        let ([a, b], [c, d]) = (input, output);
        match self.only_projection() {
            Some((zone, Direction::Forward)) => zone.forward_slice(a, b, c, d).map(|()| 0),
            Some((zone, Direction::Inverse)) => zone.inverse_slice(a, b, c, d).map(|()| 0),
            None => self.convert_batch(Columns { input, output: [c, d] }, reach),
        }
    }

    fn convert_batch(&self, batch: impl Batch, reach: &mut Reach) -> Result<usize, Error> {
        batch.checked_len()?;
        let results = self.drive_in_parallel(batch, &mut [], 0, Request::default());
        *reach |= results.reach;
        results.summary()
    }

    /// Shares a long batch between the cores. `first` is the index of its first point.
    fn drive_in_parallel(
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
                || self.drive_in_parallel(left, left_heights, first, request),
                || self.drive_in_parallel(right, right_heights, first + middle, request),
            );
            results.failures.extend(later.failures);
            results.doubts.extend(later.doubts);
            results.outside.extend(later.outside);
            results.unlisted_failures += later.unlisted_failures;
            results.reach |= later.reach;
            return results;
        }
        let mut results = Results::default();
        self.drive(batch, heights, first, request, &mut results);
        results
    }

    /// Converts a batch, and its heights into `new_heights`. It fills the positions and the zones of `results`
    /// unless they are empty.
    fn drive(
        &self,
        mut rest: impl Batch,
        new_heights: &mut [f64],
        start: usize,
        request: Request<'_>,
        results: &mut Results,
    ) {
        let (level, route) = (best_level(), self.route_for(!request.heights.is_empty()));
        let block_size = if self.by_county.is_some() { COUNTY_BLOCK } else { BLOCK };
        // The working columns start on cache lines.
        let stride = rest.len().clamp(1, block_size).next_multiple_of(8);
        let mut scratch = std::mem::take(&mut results.scratch);
        scratch.resize(SCRATCH_COLUMNS * stride + 8, 0.0);
        let aligned = scratch.as_ptr().align_offset(64).min(8);
        let mut first = start;
        while rest.len() > 0 {
            let length = rest.len().min(block_size);
            let (mut batch, later) = rest.split(length);
            let mut columns = scratch[aligned..].chunks_exact_mut(stride);
            let [a, b, c, d, spare_a, spare_b, lats, lons, metres]: [_; SCRATCH_COLUMNS] =
                std::array::from_fn(|_| part(columns.next().unwrap_or_default(), 0, length));
            let mut positions = results.positions.each_mut().map(|column| part(column, first, length));
            if positions[0].is_empty() && request.with_checks {
                positions = [lats, lons];
            }
            let [lats, lons] = positions;
            let zones = part(&mut results.zones, first, length);
            let [heights, epochs] = [request.heights, request.epochs]
                .map(|column| column.get(first..first + length).unwrap_or_default());
            let (metres, new_heights) =
                (&mut metres[..heights.len()], part(new_heights, first - start, length));
            let are_heights_ordinary = self.heights_to_metres(level, heights, metres);
            results.reach |= Reach::SOMEWHERE;
            if heights.iter().any(|height| !height.is_nan()) {
                results.reach |= Reach::WITH_HEIGHT;
            }

            let mut is_surely_plausible = !request.with_checks;
            let is_complete = batch.as_columns(level, [[a, b], [c, d]], |source, output| {
                let mut block = Block {
                    level,
                    source,
                    heights: metres,
                    epochs,
                    positions: [lats, lons],
                    zones,
                    reach: &mut results.reach,
                    known_bounds: None,
                };
                let is_complete = route.convert_block(
                    source,
                    output.map(|column| &mut *column),
                    [spare_a, spare_b],
                    &mut block,
                );
                is_surely_plausible = is_surely_plausible
                    || is_complete && are_heights_ordinary && self.is_surely_plausible(source, [lats, lons]);
                is_complete
            });
            self.heights_from_metres(level, heights, metres, new_heights);

            let needs_second_look = !(is_complete && is_surely_plausible && are_heights_ordinary);
            for index in 0..if needs_second_look { length } else { 0 } {
                let (input @ [a, b], mut is_outside) = (batch.input(index), false);
                let [height, epoch] =
                    [heights, epochs].map(|column| column.get(index).copied().unwrap_or(f64::NAN));
                if batch.output(index)[0].is_nan() || height.is_infinite() {
                    let converted = self.convert_4d([a, b, height, epoch]);
                    match converted {
                        Ok(point) => {
                            (is_outside, results.reach) = (point.is_outside, results.reach | point.reach);
                        }
                        Err(error) if request.lists_failures || results.failures.is_empty() => {
                            results.failures.push((first + index, error));
                        }
                        Err(_) => results.unlisted_failures += 1,
                    }
                    let point = converted.unwrap_or(super::Converted::FAILED);
                    batch.set(index, point.output);
                    part(lats, index, 1).fill(point.position[0]);
                    part(lons, index, 1).fill(point.position[1]);
                    part(new_heights, index, 1).fill(point.height.unwrap_or(f64::NAN));
                    part(zones, index, 1).fill(point.zone);
                    results.outside.extend(is_outside.then_some(first + index));
                }
                if !is_surely_plausible {
                    // A point outside the domain is reported as that, and not also as one beside the zone.
                    let doubt = self
                        .doubt(input, [lats[index], lons[index]])
                        .filter(|doubt| doubt.is_failure() || !is_outside);
                    let doubt = doubt.filter(Doubt::is_failure).or(self.height_doubt(height)).or(doubt);
                    results.doubts.extend(doubt.map(|doubt| (first + index, doubt)));
                }
            }
            (rest, first) = (later, first + length);
        }
        results.scratch = scratch;
    }

    /// Says whether every height is surely no placeholder, and not infinite.
    #[allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]
    fn heights_to_metres(&self, level: Level, heights: &[f64], metres: &mut [f64]) -> bool {
        let factor = self.height_units.source_to_metres;
        dispatch!(level, _simd => {
            let mut has_extreme = false;
            for (metres, height) in metres.iter_mut().zip(heights) {
                *metres = height * factor;
                has_extreme |= (*height <= -999.0) | (*height > 1e6);
            }
            !has_extreme
        })
    }

    fn heights_from_metres(&self, level: Level, heights: &[f64], metres: &[f64], new_heights: &mut [f64]) {
        let units = self.height_units;
        dispatch!(level, _simd => {
            for ((new, given), metres) in new_heights.iter_mut().zip(heights).zip(metres) {
                *new = units.finish(*given, *metres);
            }
        });
    }
}
