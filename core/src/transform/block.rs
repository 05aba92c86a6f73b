//! The points that go through each step together, and the record of what became of them.

use fearless_simd::Level;
use stateplane_defs::plan::visited::Visited;

use crate::grid::groups::Positions;
use crate::{Area, Error};

/// The number of points in a block. Their columns stay in the first-level cache.
pub const BLOCK: usize = 512;

/// What became of a block's points. The indices count from the block's first point, and are in no order.
#[derive(Default)]
pub struct Log {
    pub failures: Vec<(usize, Error)>,
    /// The points that lay outside a zone's domain, and converted all the same.
    pub outside: Vec<usize>,
    pub visited: Visited,
}

impl Log {
    /// Runs `work` on points that were gathered from these indices, and records them under those.
    pub fn gathered(&mut self, indices: &[usize], work: impl FnOnce(&mut Self)) {
        let mut own = Self::default();
        work(&mut own);
        self.failures.extend(own.failures.into_iter().map(|(index, error)| (indices[index], error)));
        self.outside.extend(own.outside.into_iter().map(|index| indices[index]));
        self.visited |= own.visited;
    }
}

/// Some of a column's values. An empty column stays empty.
pub fn gather(column: &[f64], indices: &[usize]) -> Vec<f64> {
    indices.iter().filter_map(|index| column.get(*index).copied()).collect()
}

/// Puts back what [`gather`] took.
pub fn scatter(values: &[f64], indices: &[usize], column: &mut [f64]) {
    for (index, value) in indices.iter().zip(values) {
        column[*index] = *value;
    }
}

/// Latitudes, longitudes and heights on their way through a route. Each step changes them in place.
pub struct Block<'a> {
    pub level: Level,
    pub points: Positions<'a>,
    /// A box that holds the points on every datum that they pass through.
    pub bounds: Area,
    /// Whether every point that has not failed is known to have a height.
    pub has_every_height: bool,
    /// Whether only the points' whereabouts are wanted, so that small shifts may be left out.
    pub is_rough: bool,
    /// Room for two more columns.
    pub spare: &'a mut [f64],
    pub log: &'a mut Log,
}

impl Block<'_> {
    pub fn len(&self) -> usize {
        self.points.lats.len()
    }

    /// A point's `[lat, lon]`, unless it has failed.
    #[inline]
    pub fn position(&self, index: usize) -> Option<[f64; 2]> {
        let lat = self.points.lats[index];
        (!lat.is_nan()).then(|| [lat, self.points.lons[index]])
    }

    /// The positions of the points that have not failed.
    pub fn positions(&self) -> impl Iterator<Item = [f64; 2]> {
        (0..self.len()).filter_map(|index| self.position(index))
    }

    /// Takes a point out of the route.
    #[cold]
    pub fn fail(&mut self, index: usize, error: Error) {
        self.points.lats[index] = f64::NAN;
        self.log.failures.push((index, error));
    }

    /// Fails each point for which `refusal` has an error.
    pub fn fail_where(&mut self, refusal: impl Fn([f64; 2]) -> Option<Error>) {
        for index in 0..self.len() {
            if let Some(error) = self.position(index).and_then(&refusal) {
                self.fail(index, error);
            }
        }
    }

    pub fn fail_all(&mut self, error: impl Fn([f64; 2]) -> Error) {
        self.fail_where(|position| Some(error(position)));
    }

    /// Runs `work` on the points at these indices, as a block of their own.
    pub fn on_some(&mut self, indices: &[usize], work: impl FnOnce(&mut Block<'_>)) {
        let Self { level, points, bounds, has_every_height, is_rough, spare, log } = self;
        let [mut lats, mut lons, mut heights, epochs] =
            [&*points.lats, points.lons, points.heights, points.epochs].map(|column| gather(column, indices));
        log.gathered(indices, |log| {
            work(&mut Block {
                level: *level,
                points: Positions {
                    lats: &mut lats,
                    lons: &mut lons,
                    heights: &mut heights,
                    epochs: &epochs,
                },
                bounds: *bounds,
                has_every_height: *has_every_height,
                is_rough: *is_rough,
                spare,
                log,
            });
        });
        scatter(&lats, indices, points.lats);
        scatter(&lons, indices, points.lons);
        scatter(&heights, indices, points.heights);
    }

    /// Runs `work` on the points that have a height, with copies of their positions. Only the heights and the
    /// failures are kept.
    pub fn on_copies_with_heights(&mut self, work: impl FnOnce(&mut Block<'_>)) {
        let length = self.len();
        let (lats, lons) = self.spare[..2 * length].split_at_mut(length);
        for ((copy, lat), height) in lats.iter_mut().zip(&*self.points.lats).zip(&*self.points.heights) {
            *copy = if height.is_nan() { f64::NAN } else { *lat };
        }
        lons.copy_from_slice(self.points.lons);
        let earlier_failures = self.log.failures.len();
        work(&mut Block {
            level: self.level,
            points: Positions { lats, lons, heights: self.points.heights, epochs: self.points.epochs },
            bounds: self.bounds,
            has_every_height: true,
            is_rough: self.is_rough,
            spare: &mut [],
            log: self.log,
        });
        for (index, _) in &self.log.failures[earlier_failures..] {
            self.points.lats[*index] = f64::NAN;
        }
    }
}
