//! Many points at once: the layouts that callers hold them in, and the rule for bad points.

#![allow(clippy::inline_always, reason = "vector code must be inlined into the function that enables it")]
#![allow(missing_docs, clippy::missing_errors_doc, reason = "public only for generated code")]

use fearless_simd::prelude::*;

use crate::Error;
use crate::error::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From `[lat, lon]` to `[x, y]`.
    Forward,
    /// From `[x, y]` to `[lat, lon]`.
    Inverse,
}

/// A slice for each coordinate.
pub struct Columns<'a> {
    pub input: [&'a [f64]; 2],
    pub output: [&'a mut [f64]; 2],
}

/// The two coordinates side by side.
pub struct Pairs<'a> {
    pub input: &'a [[f64; 2]],
    pub output: &'a mut [[f64; 2]],
}

/// Inputs, and the room for their outputs.
pub(crate) trait Batch: Sized + Send {
    /// The number of points, once the slices are known to agree.
    fn checked_len(&self) -> Result<usize, Error>;
    fn len(&self) -> usize;
    fn split(self, at: usize) -> (Self, Self);
    fn input(&self, index: usize) -> [f64; 2];
    fn output(&self, index: usize) -> [f64; 2];
    fn set(&mut self, index: usize, output: [f64; 2]);
    /// The index of the first output that starts a cache line.
    fn first_aligned(&self) -> usize;
    /// `K` vectors of points, starting at `index`.
    fn load<S: Simd, const K: usize>(&self, simd: S, index: usize) -> [[S::f64s; 2]; K];
    fn store<S: Simd, const K: usize>(&mut self, index: usize, outputs: [[S::f64s; 2]; K]);
    /// Hands the inputs and the room for the outputs to `work` as columns, by way of `spare` if need be.
    #[cfg(feature = "runtime")]
    fn as_columns<T>(
        &mut self,
        level: fearless_simd::Level,
        spare: [[&mut [f64]; 2]; 2],
        work: impl FnOnce([&[f64]; 2], [&mut [f64]; 2]) -> T,
    ) -> T;
}

const CACHE_LINE: usize = 64;

fn common_length(first: usize, others: &[usize]) -> Result<usize, Error> {
    others
        .iter()
        .find(|other| **other != first)
        .map_or(Ok(first), |other| Err(Error::new(Fault::UnequalLengths(first, *other))))
}

impl Batch for Columns<'_> {
    #[cfg(feature = "runtime")]
    fn as_columns<T>(
        &mut self,
        _: fearless_simd::Level,
        _: [[&mut [f64]; 2]; 2],
        work: impl FnOnce([&[f64]; 2], [&mut [f64]; 2]) -> T,
    ) -> T {
        work(self.input, self.output.each_mut().map(|column| &mut **column))
    }

    fn checked_len(&self) -> Result<usize, Error> {
        common_length(self.len(), &[self.input[1].len(), self.output[0].len(), self.output[1].len()])
    }

    #[inline]
    fn len(&self) -> usize {
        self.input[0].len()
    }

    fn split(self, at: usize) -> (Self, Self) {
        let [(a, rest_a), (b, rest_b)] = self.input.map(|column| column.split_at(at));
        let [(c, rest_c), (d, rest_d)] = self.output.map(|column| column.split_at_mut(at));
        (Self { input: [a, b], output: [c, d] }, Self { input: [rest_a, rest_b], output: [rest_c, rest_d] })
    }

    #[inline]
    fn input(&self, index: usize) -> [f64; 2] {
        [self.input[0][index], self.input[1][index]]
    }

    #[inline]
    fn output(&self, index: usize) -> [f64; 2] {
        [self.output[0][index], self.output[1][index]]
    }

    #[inline]
    fn set(&mut self, index: usize, output: [f64; 2]) {
        [self.output[0][index], self.output[1][index]] = output;
    }

    fn first_aligned(&self) -> usize {
        self.output[0].as_ptr().align_offset(CACHE_LINE)
    }

    #[inline(always)]
    fn load<S: Simd, const K: usize>(&self, simd: S, index: usize) -> [[S::f64s; 2]; K] {
        let lanes = S::f64s::LEN;
        let mut vectors = [[S::f64s::splat(simd, 0.0); 2]; K];
        for (axis, column) in self.input.iter().enumerate() {
            let column = &column[index..index + K * lanes];
            for (k, vector) in vectors.iter_mut().enumerate() {
                vector[axis] = S::f64s::from_slice(simd, &column[k * lanes..][..lanes]);
            }
        }
        vectors
    }

    #[inline(always)]
    fn store<S: Simd, const K: usize>(&mut self, index: usize, outputs: [[S::f64s; 2]; K]) {
        let lanes = S::f64s::LEN;
        for (axis, column) in self.output.iter_mut().enumerate() {
            let column = &mut column[index..index + K * lanes];
            for (k, vector) in outputs.iter().enumerate() {
                vector[axis].store_slice(&mut column[k * lanes..][..lanes]);
            }
        }
    }
}

impl Batch for Pairs<'_> {
    #[cfg(feature = "runtime")]
    fn as_columns<T>(
        &mut self,
        level: fearless_simd::Level,
        [[a, b], [c, d]]: [[&mut [f64]; 2]; 2],
        work: impl FnOnce([&[f64]; 2], [&mut [f64]; 2]) -> T,
    ) -> T {
        fearless_simd::dispatch!(level, simd => copy(simd, self, &mut Columns { input: [&[], &[]], output: [a, b] }, self.len()));
        let result = work([a, b], [c, d]);
        let columns = Columns { input: [c, d], output: [&mut [], &mut []] };
        let length = self.len();
        fearless_simd::dispatch!(level, simd => copy(simd, &columns, self, length));
        result
    }

    fn checked_len(&self) -> Result<usize, Error> {
        common_length(self.len(), &[self.output.len()])
    }

    #[inline]
    fn len(&self) -> usize {
        self.input.len()
    }

    fn split(self, at: usize) -> (Self, Self) {
        let (input, rest_input) = self.input.split_at(at);
        let (output, rest_output) = self.output.split_at_mut(at);
        (Self { input, output }, Self { input: rest_input, output: rest_output })
    }

    #[inline]
    fn input(&self, index: usize) -> [f64; 2] {
        self.input[index]
    }

    #[inline]
    fn output(&self, index: usize) -> [f64; 2] {
        self.output[index]
    }

    #[inline]
    fn set(&mut self, index: usize, output: [f64; 2]) {
        self.output[index] = output;
    }

    fn first_aligned(&self) -> usize {
        self.output.as_ptr().align_offset(CACHE_LINE)
    }

    #[inline(always)]
    fn load<S: Simd, const K: usize>(&self, simd: S, index: usize) -> [[S::f64s; 2]; K] {
        let lanes = S::f64s::LEN;
        let values = self.input[index..index + K * lanes].as_flattened();
        let mut vectors = [[S::f64s::splat(simd, 0.0); 2]; K];
        for (k, vector) in vectors.iter_mut().enumerate() {
            let (low, high) = values[2 * k * lanes..][..2 * lanes].split_at(lanes);
            *vector = S::f64s::from_slice(simd, low).deinterleave(S::f64s::from_slice(simd, high)).into();
        }
        vectors
    }

    #[inline(always)]
    fn store<S: Simd, const K: usize>(&mut self, index: usize, outputs: [[S::f64s; 2]; K]) {
        let lanes = S::f64s::LEN;
        let values = self.output[index..index + K * lanes].as_flattened_mut();
        for (k, [first, second]) in outputs.into_iter().enumerate() {
            let (low, high) = first.interleave(second);
            low.store_slice(&mut values[2 * k * lanes..][..lanes]);
            high.store_slice(&mut values[(2 * k + 1) * lanes..][..lanes]);
        }
    }
}

/// From one layout's inputs to the other's outputs.
#[cfg(feature = "runtime")]
#[inline(always)]
fn copy<S: Simd>(simd: S, from: &impl Batch, to: &mut impl Batch, length: usize) {
    let width = 4 * S::f64s::LEN;
    for index in (0..length / width).map(|step| step * width) {
        to.store::<S, 4>(index, from.load::<S, 4>(simd, index));
    }
    for index in length / width * width..length {
        to.set(index, from.input(index));
    }
}

/// The bad points of a batch so far: their count, and the first one's index and error.
#[derive(Default)]
pub(crate) struct Failures(Option<(usize, usize, Error)>);

impl Failures {
    pub fn add(&mut self, index: usize, error: Error) {
        self.0.get_or_insert((0, index, error)).0 += 1;
    }

    pub fn or_nan(&mut self, index: usize, result: Result<[f64; 2], Error>) -> [f64; 2] {
        result.unwrap_or_else(|error| {
            self.add(index, error);
            [f64::NAN; 2]
        })
    }

    pub fn into_result(self) -> Result<(), Error> {
        self.0.map_or(Ok(()), |(count, index, error)| Err(error.in_slice(count, index)))
    }
}

/// Without an early exit, so that it runs on vectors.
#[cfg(feature = "runtime")]
#[inline]
pub(crate) fn has_nan(level: fearless_simd::Level, values: &[f64]) -> bool {
    fearless_simd::dispatch!(level, _simd => values.iter().fold(false, |any, value| any | value.is_nan()))
}

/// Converts every good point, sets the others to NaN, and reports their count and the first.
pub(crate) fn one_by_one(
    mut batch: impl Batch,
    mut convert: impl FnMut([f64; 2]) -> Result<[f64; 2], Error>,
) -> Result<(), Error> {
    let mut failures = Failures::default();
    for index in 0..batch.checked_len()? {
        let output = failures.or_nan(index, convert(batch.input(index)));
        batch.set(index, output);
    }
    failures.into_result()
}
