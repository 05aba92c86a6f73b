//! A transform on many points. They go a block at a time, and only a point that its block did not settle is
//! taken up on its own.

use super::Transform;
use super::route::BLOCK;
use crate::Error;
use crate::shift::chain::Reach;
use crate::zone::slices::{Batch, Columns, Direction, Failures, Pairs};
use crate::zone::vector::best_level;

/// Each zone's share of a run of points must be enough to fill vectors.
const AUTO_RUN: usize = 1 << 15;

/// All that is known of converted columns. Use one again, and it allocates nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Results {
    /// Latitudes and longitudes, or x and y, in the target system. Those of a failed point are NaN.
    pub output: [Vec<f64>; 2],
    /// Latitudes and longitudes on the datum of the zone that gives the factors.
    pub positions: [Vec<f64>; 2],
    /// The convergences and the scales, if they were asked for.
    pub factors: [Vec<f64>; 2],
    /// The NGS code of each point's own zone, where the target has one for each.
    pub zones: Vec<Option<&'static str>>,
    /// The index of each point that failed, in order, and why it did.
    pub failures: Vec<(usize, Error)>,
    /// The index of each point that lay outside a zone's domain, in order.
    pub outside: Vec<usize>,
    /// Where the points lay, for [`Transform::remarks`].
    pub reach: Reach,
}

#[repr(align(64))]
struct Scratch([[f64; BLOCK]; 6]);

/// What became of the points that their blocks did not settle.
#[derive(Default)]
struct Unsettled {
    failures: Failures,
    outside: usize,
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
        let Results { output, positions, factors, zones, failures, outside, reach } = results;
        let (length, level) = (input[0].len(), best_level());
        output.iter_mut().chain(&mut *positions).for_each(|column| column.resize(length, 0.0));
        let ([a, b], [lat, lon]) = (output, positions);
        Columns { input, output: [a, b] }.checked_len()?;
        failures.clear();
        outside.clear();
        zones.clear();
        *reach = Reach::default();
        let mut is_clean = true;
        for start in (0..length).step_by(BLOCK) {
            let span = start..length.min(start + BLOCK);
            let columns = [[&mut *a, b], [lat, lon]].map(|pair| pair.map(|column| &mut column[span.clone()]));
            is_clean &= self.route.block(level, input.map(|column| &column[span.clone()]), columns, reach);
        }
        if let Some(auto) = &self.auto {
            zones.resize(length, None);
            auto.columns(level, [[a, b], [lat, lon]], zones, reach);
            is_clean = false;
        }
        for index in 0..if is_clean { 0 } else { length } {
            if !a[index].is_nan() {
                continue;
            }
            let converted = self.convert([input[0][index], input[1][index]]);
            failures.extend(converted.err().map(|error| (index, error)));
            [[a[index], b[index]], [lat[index], lon[index]]] =
                converted.map_or([[f64::NAN; 2]; 2], |point| [point.output, point.position]);
            outside.extend(converted.is_ok_and(|point| point.is_outside).then_some(index));
            *reach |= converted.map_or(Reach::default(), |point| point.reach);
            if let Some(zone) = zones.get_mut(index) {
                *zone = converted.ok().and_then(|point| point.zone);
            }
        }
        for column in &mut *factors {
            column.resize(if with_factors { length } else { 0 }, 0.0);
        }
        if with_factors {
            self.add_factors(results);
        }
        Ok(())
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
        match self.route.factor_zone().ok().filter(|_| self.auto.is_none()) {
            Some(zone) if zone.factors_slice(lat, lon, convergence, scale).is_ok() => return,
            Some(_) => {}
            None => scale.fill(f64::NAN),
        }
        for index in 0..a.len() {
            if scale[index].is_nan() && !a[index].is_nan() {
                match self.route_of(zones.get(index).copied().flatten()).factors([lat[index], lon[index]]) {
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
        match self.route.only_projection().filter(|_| self.auto.is_none()) {
            Some((zone, Direction::Forward)) => zone.forward_pairs(input, output).map(|()| 0),
            Some((zone, Direction::Inverse)) => zone.inverse_pairs(input, output).map(|()| 0),
            None => self.batch(Pairs { input, output }, &mut Reach::default()),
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
        match self.route.only_projection().filter(|_| self.auto.is_none()) {
            Some((zone, Direction::Forward)) => zone.forward_slice(a, b, c, d).map(|()| 0),
            Some((zone, Direction::Inverse)) => zone.inverse_slice(a, b, c, d).map(|()| 0),
            None => self.batch(Columns { input, output: [c, d] }, reach),
        }
    }

    fn batch(&self, batch: impl Batch, reach: &mut Reach) -> Result<usize, Error> {
        batch.checked_len()?;
        let Unsettled { failures, outside } = self.share(batch, 0, reach);
        failures.into_result().map(|()| outside)
    }

    /// `first` is the index of the batch's first point.
    #[allow(clippy::large_stack_arrays, reason = "a block is sized for the first-level cache")]
    fn share(&self, mut batch: impl Batch, first: usize, reach: &mut Reach) -> Unsettled {
        #[cfg(feature = "rayon")]
        if batch.len() >= 2 * crate::zone::vector::SHARE {
            let (middle, mut other) = (batch.len() / 2, Reach::default());
            let (left, right) = batch.split(middle);
            let (left, right) = rayon::join(
                || self.share(left, first, reach),
                || self.share(right, first + middle, &mut other),
            );
            *reach |= other;
            return Unsettled {
                failures: left.failures.then(&right.failures),
                outside: left.outside + right.outside,
            };
        }
        if self.auto.is_some() {
            return self.each_in_its_zone(batch, first, reach);
        }
        let (level, mut unsettled, mut scratch) =
            (best_level(), Unsettled::default(), Scratch([[0.0; BLOCK]; 6]));
        let mut done = first;
        while batch.len() > 0 {
            let (length, mut block);
            length = batch.len().min(BLOCK);
            (block, batch) = batch.split(length);
            let [a, b, c, d, lat, lon] = scratch.0.each_mut().map(|column| &mut column[..length]);
            let is_clean = block.as_columns(level, [[a, b], [c, d]], |input, output| {
                self.route.block(level, input, [output, [lat, lon]], reach)
            });
            for index in 0..if is_clean { 0 } else { length } {
                if block.output(index)[0].is_nan() {
                    let converted = self.convert(block.input(index)).map(|point| {
                        unsettled.outside += usize::from(point.is_outside);
                        *reach |= point.reach;
                        point.output
                    });
                    block.set(index, unsettled.failures.or_nan(done + index, converted));
                }
            }
            done += length;
        }
        unsettled
    }

    fn each_in_its_zone(&self, mut batch: impl Batch, first: usize, reach: &mut Reach) -> Unsettled {
        let (mut unsettled, mut results) = (Unsettled::default(), Results::default());
        for start in (0..batch.len()).step_by(AUTO_RUN) {
            let span = start..batch.len().min(start + AUTO_RUN);
            let (a, b): (Vec<f64>, Vec<f64>) =
                span.clone().map(|index| <(f64, f64)>::from(batch.input(index))).unzip();
            let _ = self.convert_columns([&a, &b], false, &mut results);
            span.for_each(|index| batch.set(index, [0, 1].map(|axis| results.output[axis][index - start])));
            for (index, error) in &results.failures {
                unsettled.failures.add(first + start + index, *error);
            }
            unsettled.outside += results.outside.len();
            *reach |= results.reach;
        }
        unsettled
    }
}
