//! The one driver. It takes a block of points out of their projection, along their regions' routes, and into the
//! target's projection. A single point is a block of one, so it gets the same bits as it does among others.

#![allow(clippy::needless_bitwise_bool, reason = "a lazy operator is a branch")]

use fearless_simd::{Level, dispatch};
use stateplane_defs::plan::Shift;
use stateplane_defs::plan::error::PlanError;
use stateplane_defs::plan::geography::coverage::Coverage;
use stateplane_defs::plan::geography::region::Region;
use stateplane_defs::plan::visited::Mark;
use stateplane_defs::registry::epoch;

use super::block::{Block, Log};
use super::pipeline::{Output, Pipeline};
use super::steps;
use crate::error::setup::SetupError;
use crate::error::{Fault, intern};
use crate::grid::groups::{Positions, bounds};
use crate::grid::horizontal::LARGEST_SHIFT;
use crate::zone::kernel::misreading;
use crate::zone::slices::{Columns, Direction, has_nan};
use crate::{Area, Error, ErrorKind};

/// The number of working columns that a block needs.
pub const WORKING_COLUMNS: usize = 4;

/// A block of points to convert. A column that is not needed is empty.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub coordinates: [&'a [f64]; 2],
    pub heights: &'a [f64],
    pub epochs: &'a [f64],
    /// Whether only the points' whereabouts are wanted, so that small shifts may be left out.
    pub is_rough: bool,
}

/// The room for a block's results. A column that is not wanted is empty.
pub struct Target<'a> {
    pub coordinates: [&'a mut [f64]; 2],
    pub heights: &'a mut [f64],
    /// Latitudes and longitudes on the datum of the zone that gives the factors.
    pub positions: [&'a mut [f64]; 2],
    pub zones: &'a mut [Option<&'static str>],
}

/// The regions of a block's points.
enum Regions {
    /// They make no difference.
    Any,
    One(Region),
    /// The indices of the points in each.
    Several(Vec<Vec<usize>>),
}

fn copy(from: [&[f64]; 2], to: &mut [&mut [f64]; 2]) {
    for (column, values) in to.iter_mut().zip(from) {
        if !column.is_empty() {
            column.copy_from_slice(values);
        }
    }
}

impl Pipeline {
    /// Converts a block. A point that fails is in the log, in order, and its results are NaN.
    pub(super) fn convert_block(
        &self,
        level: Level,
        source: Source<'_>,
        mut target: Target<'_>,
        working: &mut [f64],
        log: &mut Log,
    ) {
        let length = source.coordinates[0].len();
        let [source_plane, target_plane] = self.plan.site_planes;
        let datum_heights: Vec<f64>;
        let mut source = source;
        if let Some(plane) = source_plane {
            let [x, y] = source.coordinates;
            datum_heights = source
                .heights
                .iter()
                .zip(x.iter().zip(y))
                .map(|(height, (x, y))| height - plane.at([*x, *y]))
                .collect();
            source.heights = &datum_heights;
        }
        let are_heights_finite = self.heights_to_metres(level, source.heights, target.heights);
        let mut regions = Regions::Any;
        match (&self.input, &self.output) {
            (None, Output::Projection(projection)) if !self.depends_on_region => {
                copy(source.coordinates, &mut target.positions);
                let output = target.coordinates.each_mut().map(|column| &mut **column);
                projection.run(Direction::Forward, Columns { input: source.coordinates, output }, log);
            }
            _ => {
                regions = self.convert_positions(
                    level,
                    source,
                    &mut target,
                    are_heights_finite,
                    &mut working[..WORKING_COLUMNS * length],
                    log,
                );
            }
        }
        self.heights_from_metres(level, source.heights, target.heights);
        if let Some(plane) = target_plane {
            for (index, height) in target.heights.iter_mut().enumerate() {
                *height += plane.at([target.coordinates[0][index], target.coordinates[1][index]]);
            }
        }
        if !are_heights_finite {
            self.settle_infinite_heights(source.heights, &mut target, log);
        }
        if has_nan(level, target.coordinates[0]) {
            blank_failures(source, &mut target, log);
        }
        log.outside.sort_unstable();
        log.outside.dedup();
        self.mark_visited(source, &regions, target.coordinates[0], log);
    }

    fn convert_positions(
        &self,
        level: Level,
        source: Source<'_>,
        target: &mut Target<'_>,
        has_every_height: bool,
        working: &mut [f64],
        log: &mut Log,
    ) -> Regions {
        let Target { coordinates: [x, y], heights, positions, zones } = target;
        let (own_columns, spare) = working.split_at_mut(2 * x.len());
        // Where the results are degrees, they are worked on in their final place.
        let (lats, lons, output) = if matches!(self.output, Output::Degrees) {
            (&mut **x, &mut **y, [&mut [][..], &mut []])
        } else {
            let (lats, lons) = own_columns.split_at_mut(x.len());
            (lats, lons, [&mut **x, &mut **y])
        };
        match &self.input {
            Some(input) => input.run(
                Direction::Inverse,
                Columns { input: source.coordinates, output: [lats, lons] },
                log,
            ),
            None => copy(source.coordinates, &mut [lats, lons]),
        }
        let by_zone = if let Output::CountyZone(counties) = &self.output {
            counties.sort(lats, lons, log)
        } else {
            Vec::new()
        };
        let are_factors_of_target = self.target_zone().is_some() || !by_zone.is_empty();
        if !are_factors_of_target {
            copy([lats, lons], positions);
        }

        let mut regions = Regions::Any;
        if self.depends_on_region
            && let Some(area) = bounds(level, [lats, lons])
        {
            let mut block = Block {
                level,
                points: Positions { lats, lons, heights, epochs: source.epochs },
                bounds: area.widened(LARGEST_SHIFT / 3600.0),
                has_every_height,
                is_rough: source.is_rough,
                spare,
                log,
            };
            regions = self.follow_routes(&area, &mut block);
        }
        if are_factors_of_target {
            copy([lats, lons], positions);
        }

        match &self.output {
            Output::Degrees if self.input.is_none() || self.depends_on_region => {
                refuse_off_the_earth(level, lats, lons, log);
            }
            Output::Degrees => {}
            Output::Projection(projection) => {
                projection.run(Direction::Forward, Columns { input: [lats, lons], output }, log);
            }
            Output::CountyZone(counties) => {
                counties.run(&by_zone, Columns { input: [lats, lons], output }, zones, log);
            }
            Output::SameZone(zone) => {
                let unit = self.from.unit().unwrap_or(zone.unit());
                for (column, lengths) in output.into_iter().zip(source.coordinates) {
                    for ((new, length), lat) in column.iter_mut().zip(lengths).zip(&*lats) {
                        *new = if lat.is_nan() { f64::NAN } else { unit.convert(*length, zone.unit()) };
                    }
                }
            }
        }
        regions
    }

    /// Takes each point along the route of its region. `area` is the box around them.
    fn follow_routes(&self, area: &Area, block: &mut Block<'_>) -> Regions {
        if let Some(region) = Region::around(area) {
            self.follow_route(region, block);
            return Regions::One(region);
        }
        let mut by_region = vec![Vec::new(); Region::ALL.len()];
        for index in 0..block.len() {
            if let Some(position) = block.position(index) {
                by_region[Region::at(position) as usize].push(index);
            }
        }
        for (region, indices) in
            Region::ALL.into_iter().zip(&by_region).filter(|(_, indices)| !indices.is_empty())
        {
            block.on_some(indices, |some| self.follow_route(region, some));
        }
        Regions::Several(by_region)
    }

    fn follow_route(&self, region: Region, block: &mut Block<'_>) {
        match self.route(region) {
            Ok(operations) => steps::run(operations, block),
            Err(error) => block.fail_all(|position| self.no_route(region, error, position)),
        }
    }

    /// The error of a point in a region that has no route.
    #[cold]
    fn no_route(&self, region: Region, error: &SetupError, lat_lon @ [lat, lon]: [f64; 2]) -> Error {
        let is_served =
            |region: &Region| matches!(self.plan.route(*region), Ok(_) | Err(PlanError::MissingGrid(_)));
        match self.plan.route(region) {
            Err(PlanError::OutsideNadcon { .. }) if self.plan.shift == Shift::Nadcon => {
                let served: Vec<&Coverage> =
                    Region::ALL.into_iter().filter(is_served).filter_map(Region::coverage).collect();
                let coverage = match served.split_first() {
                    Some((first, rest)) if rest.iter().all(|other| other == first) => first.name,
                    _ => "the United States",
                };
                let cause = served.iter().find_map(|coverage| misreading(&coverage.area, lat, lon));
                Error::at(lat_lon, Fault::OutsideGrid { lat_lon, coverage, cause })
            }
            Err(off_chain @ PlanError::OffChain { .. }) if self.plan.shift == Shift::Nadcon => {
                let why = intern(&off_chain.to_string());
                Error::at(lat_lon, Fault::NoRoute { lat_lon, kind: ErrorKind::OutsideGrid, why })
            }
            _ => error.at(lat_lon),
        }
    }

    /// Says whether every point has a finite height.
    fn heights_to_metres(&self, level: Level, heights: &[f64], metres: &mut [f64]) -> bool {
        let factor = self.plan.height_units.source_to_metres;
        !heights.is_empty()
            && dispatch!(level, _simd => {
                let mut are_finite = true;
                for (metres, height) in metres.iter_mut().zip(heights) {
                    *metres = height * factor;
                    are_finite &= height.abs() < f64::INFINITY;
                }
                are_finite
            })
    }

    fn heights_from_metres(&self, level: Level, heights: &[f64], metres: &mut [f64]) {
        let units = self.plan.height_units;
        if !heights.is_empty() {
            dispatch!(level, _simd => {
                for (metres, given) in metres.iter_mut().zip(heights) {
                    *metres = units.finish(*given, *metres);
                }
            });
        }
    }

    /// An infinite height fails its point if heights convert, and otherwise goes through as it is.
    fn settle_infinite_heights(&self, heights: &[f64], target: &mut Target<'_>, log: &mut Log) {
        for (index, height) in heights.iter().enumerate().filter(|(_, height)| height.is_infinite()) {
            target.heights[index] = *height;
            if self.plan.converts_heights && !target.coordinates[0][index].is_nan() {
                target.coordinates[0][index] = f64::NAN;
                log.failures.push((index, Error::new(Fault::HeightNotFinite(*height))));
            }
        }
    }

    /// Records what is true of the points that converted. `results` is NaN for the others.
    fn mark_visited(&self, source: Source<'_>, regions: &Regions, results: &[f64], log: &mut Log) {
        match regions {
            Regions::Any => mark_points(None, 0..results.len(), source.heights, results, log),
            Regions::One(region) => {
                mark_points(Some(*region), 0..results.len(), source.heights, results, log);
            }
            Regions::Several(by_region) => {
                for (region, indices) in Region::ALL.into_iter().zip(by_region) {
                    mark_points(Some(region), indices.iter().copied(), source.heights, results, log);
                }
            }
        }
        if self.options.epoch_per_point {
            let mut range = [f64::INFINITY, f64::NEG_INFINITY];
            for (epoch, result) in source.epochs.iter().zip(results) {
                if (*epoch < range[0] || *epoch > range[1])
                    && epoch::RANGE.contains(epoch)
                    && !result.is_nan()
                {
                    range = [range[0].min(*epoch), range[1].max(*epoch)];
                }
            }
            if range[0] <= range[1] {
                log.visited.add_epochs(range[0], range[1]);
            }
        }
    }
}

/// Records whether any of a region's points converted, and whether any of those had a height.
fn mark_points(
    region: Option<Region>,
    indices: impl Iterator<Item = usize>,
    heights: &[f64],
    results: &[f64],
    log: &mut Log,
) {
    let mut converted = indices.filter(|index| !results[*index].is_nan()).peekable();
    if converted.peek().is_none() {
        return;
    }
    let has_height = !heights.is_empty() && converted.any(|index| !heights[index].is_nan());
    log.visited.mark(Mark::Converted);
    if has_height {
        log.visited.mark(Mark::WithHeight);
    }
    let Some(region) = region else { return };
    log.visited.mark(Mark::In(region));
    if has_height {
        log.visited.mark(Mark::WithHeightIn(region));
    }
}

/// Refuses numbers that are not a latitude and a longitude.
fn refuse_off_the_earth(level: Level, lats: &mut [f64], lons: &[f64], log: &mut Log) {
    let is_on_earth = |lat: f64, lon: f64| (lat.abs() <= 90.0) & (lon.abs() <= 180.0);
    // There is no early exit, so that this runs on vectors.
    if dispatch!(level, _simd => lats.iter().zip(lons).fold(true, |all, (lat, lon)| all & is_on_earth(*lat, *lon)))
    {
        return;
    }
    for (index, (lat, lon)) in lats.iter_mut().zip(lons).enumerate() {
        if !lat.is_nan() && !is_on_earth(*lat, *lon) {
            log.failures.push((index, Error::at([*lat, *lon], Fault::OffTheEarth([*lat, *lon]))));
            *lat = f64::NAN;
        }
    }
}

/// Gives each point that has no result one error, in order, and NaN in all of its columns.
#[cold]
fn blank_failures(source: Source<'_>, target: &mut Target<'_>, log: &mut Log) {
    let [x, y] = &mut target.coordinates;
    let mut errors = vec![None; x.len()];
    for (index, error) in log.failures.drain(..) {
        errors[index].get_or_insert(error);
    }
    for (index, error) in errors.into_iter().enumerate().filter(|(index, _)| x[*index].is_nan()) {
        // No step reports a point that is not a pair of numbers.
        let input = source.coordinates.map(|column| column[index]);
        let not_finite = Error::new(Fault::NotFinite(input));
        let are_numbers = input.iter().all(|value| value.is_finite());
        log.failures.push((index, if are_numbers { error.unwrap_or(not_finite) } else { not_finite }));
        let [lats, lons] = &mut target.positions;
        for column in [&mut **y, target.heights, lats, lons] {
            if let Some(value) = column.get_mut(index) {
                *value = f64::NAN;
            }
        }
        if let Some(zone) = target.zones.get_mut(index) {
            *zone = None;
        }
    }
    log.outside.retain(|index| !x[*index].is_nan());
}
