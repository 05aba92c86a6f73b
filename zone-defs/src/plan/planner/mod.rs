//! The planner. It accounts for every part of both systems: the projection, the frame, the epoch, the heights and
//! the units. A part that no step can honour becomes a diagnostic.

mod dated_frame;
mod heights;
mod helmert;
mod nadcon;
mod projections;
mod route;
mod statements;

use self::dated_frame::DatedFrame;
use self::route::RoutePlanner;
use super::ends::{Output, site_planes, uses_site_heights};
use super::error::{BadOptions, FASTEST_VELOCITY, PlanError};
use super::geography::region::Region;
use super::options::Options;
use super::step::Route;
use super::value::{Plan, Shift};
use crate::definition::Definition;
use crate::registry::crs::{Crs, Space};
use crate::route::HeightUnits;
use crate::{Frame, Method, Spcs, wrap_degrees};

/// In degrees. A zone no taller or wider than this is taken to lie in the region of its middle.
const SMALL_ZONE: f64 = 12.0;

impl Plan {
    /// Plans the conversion between two systems.
    pub fn new(from: &Crs, to: &Crs, options: Options) -> Result<Self, PlanError> {
        let ends @ [source, target] = DatedFrame::of_ends(from, to, options.epoch_per_point);
        check_options(from, to, ends, options)?;
        let shift = shift_between(source, target)?;
        let (input, output) = projections::choose(from, to, shift, options)?;

        let zone = from.definition().or(to.definition());
        let home_region = [from, to].into_iter().filter_map(Crs::definition).find_map(region_of_small_zone);
        let heights = heights::references(from, to, ends, options);
        let by_county = matches!(output, Output::CountyZones(_));
        let plan_region = |region: Region| {
            let target = if by_county { county_frame(to, target, region) } else { target };
            let planner = RoutePlanner { options, region };
            let positions = match zone {
                Some(zone) if shift == Shift::Nadcon && !reaches_grids(zone, region) => {
                    Err(PlanError::OutsideNadcon {
                        from: source.frame,
                        to: target.frame,
                        place: zone.label(),
                    })
                }
                _ => planner.shift(source, target, false),
            };
            let heights = heights.map(|[from, to]| planner.heights(source.with(from), target.with(to)));
            Ok(route::join(positions?, heights))
        };
        let routes: Vec<_> = Region::ALL.into_iter().map(plan_region).collect();
        let expected_regions = expected_regions(zone, home_region);
        // Each county's zone is on a datum of its own, so only a point can be refused.
        if !by_county {
            check_has_route(&routes, &expected_regions, ends)?;
        }

        let changes_height_system = from.known_heights().zip(to.known_heights()).is_some_and(|(a, b)| a != b);
        Ok(Self {
            input,
            output,
            shift,
            height_units: HeightUnits::new(from, to),
            site_planes: site_planes(from, to),
            converts_heights: heights.is_some() || changes_height_system || uses_site_heights(from, to),
            allows_outside: options.allow_outside,
            expected_regions,
            home_region,
            domain: zone.map(Definition::domain),
            routes,
            diagnostics: statements::diagnostics(from, to, ends, shift, options),
            takes_wgs84_as_nad83: (source.frame == Frame::Wgs84) != (target.frame == Frame::Wgs84),
            unused_epoch: statements::unused_epoch(ends, shift, options),
            heights_unchanged: statements::heights_unchanged(from, to),
        })
    }
}

/// Refuses options that do not go together, or with the systems.
fn check_options(
    from: &Crs,
    to: &Crs,
    [source, target]: [DatedFrame; 2],
    options: Options,
) -> Result<(), BadOptions> {
    if options.allow_outside && options.method == Some(Method::Tables) {
        return Err(BadOptions::TablesOutside);
    }
    let has_zone = [from, to].iter().any(|system| matches!(system.space, Space::Zone(_) | Space::Auto(..)));
    if let Some(method) = options.method
        && !has_zone
    {
        return Err(BadOptions::MethodWithoutZone(method));
    }
    if matches!(from.space, Space::Auto(..)) {
        return Err(BadOptions::SourceByCounty(from.to_string()));
    }
    match options.velocity {
        Some(velocity) if !velocity.iter().all(|speed| speed.abs() <= FASTEST_VELOCITY) => {
            Err(BadOptions::TooFast(velocity))
        }
        Some(_) if !source.differs_in_epoch(target) => Err(BadOptions::VelocityWithoutEpochs),
        _ => Ok(()),
    }
}

fn shift_between(source: DatedFrame, target: DatedFrame) -> Result<Shift, PlanError> {
    if helmert::is_needed(source, target) {
        helmert::check_epochs(source, target)?;
        return Ok(Shift::Helmert);
    }
    Ok(if nadcon::is_needed(source.frame, target.frame) { Shift::Nadcon } else { Shift::None })
}

fn region_of_small_zone(zone: &Definition) -> Option<Region> {
    let area = zone.area;
    let [lat, lon] = area.centre();
    let is_small = (area.north - area.south).max(area.east - area.west) <= SMALL_ZONE;
    is_small.then(|| Region::at([lat, wrap_degrees(lon)]))
}

/// Whether a zone's domain reaches the grids of a region.
fn reaches_grids(zone: &Definition, region: Region) -> bool {
    region.coverage().is_some_and(|coverage| coverage.area.overlaps(&zone.domain()))
}

/// The frame of the county zones in a region. Those of 1927 are on the region's own old datum, and those of 2022 on its plate's frame.
fn county_frame(to: &Crs, target: DatedFrame, region: Region) -> DatedFrame {
    match (&to.space, region.coverage()) {
        (Space::Auto(Spcs::Of1927, _), Some(coverage)) => {
            DatedFrame { frame: Frame::Plain(coverage.mainland().old_datum), ..target }
        }
        (Space::Auto(Spcs::Of2022, _), _) => {
            DatedFrame { frame: Frame::Plain(region.facts().frame_of_2022), ..target }
        }
        _ => target,
    }
}

fn expected_regions(zone: Option<&Definition>, home_region: Option<Region>) -> Vec<Region> {
    let is_expected = |region: &Region| match zone {
        Some(zone) => region.reaches(&zone.domain()),
        None => *region != Region::Elsewhere,
    };
    let others = Region::ALL.into_iter().filter(is_expected).filter(|region| Some(*region) != home_region);
    let regions: Vec<Region> = home_region.into_iter().chain(others).collect();
    if regions.is_empty() { vec![Region::Elsewhere] } else { regions }
}

/// Refuses a plan by which no expected point would convert.
fn check_has_route(
    routes: &[Result<Route, PlanError>],
    expected: &[Region],
    ends: [DatedFrame; 2],
) -> Result<(), PlanError> {
    if expected.iter().any(|region| routes[*region as usize].is_ok()) {
        return Ok(());
    }
    // The region of the old datum, if there is one, says best what is wrong.
    let is_of_old_datum = |region: &&Region| {
        region
            .coverage()
            .is_some_and(|coverage| ends.iter().any(|end| end.frame == Frame::Plain(coverage.old_datum)))
    };
    let region = expected.iter().find(is_of_old_datum).unwrap_or(&expected[0]);
    routes[*region as usize].clone().map(drop)
}
