//! Applying a chain of NADCON 5 grids, to one point or to a block of them.

use std::fmt;
use std::sync::Arc;

use fearless_simd::Level;

use super::far_from_1986;
#[cfg(feature = "runtime")]
use super::fused::FusedSteps;
use super::plan::Plan;
use super::reach::Reach;
use crate::error::setup::SetupError;
use crate::error::{Error, Fault};
use crate::grid::catalog::{GridFile, REGIONS};
use crate::grid::horizontal::{Grid, LARGEST_SHIFT, Miss, Reverse, holds};
use crate::grid::simd;
use crate::grid::store::Store;
use crate::zone::kernel::misreading;

/// A region's plan, with the grids that were found for it.
pub struct Leg {
    pub plan: Plan,
    pub grids: Vec<Arc<Grid>>,
    /// The steps whose grids were not found. Only those between realisations can be left out.
    pub missing: Vec<&'static GridFile>,
    /// The same grids compiled for blocks of points. Without these, a block takes each grid in turn.
    #[cfg(feature = "runtime")]
    fused: Vec<FusedSteps>,
}

impl Leg {
    pub fn new(plan: Plan, grids: Vec<Arc<Grid>>, missing: Vec<&'static GridFile>) -> Self {
        Self {
            plan,
            grids,
            missing,
            #[cfg(feature = "runtime")]
            fused: Vec::new(),
        }
    }

    fn shift_block(&self, level: Level, reverse: Option<Reverse>, [lats, lons]: [&mut [f64]; 2]) {
        #[cfg(feature = "runtime")]
        if !self.fused.is_empty() {
            return self.fused.iter().for_each(|steps| steps.apply(level, [lats, lons]));
        }
        self.grids.iter().for_each(|grid| simd::apply(level, grid, reverse, [lats, lons]));
    }

    /// The missing grid without which no point converts.
    pub fn essential_missing_grid(&self) -> Option<&'static GridFile> {
        self.missing.iter().copied().find(|file| file.datum().is_old())
    }

    pub fn is_usable(&self) -> bool {
        self.plan.steps.is_ok() && self.essential_missing_grid().is_none()
    }

    /// Whether the region has places where 1986 is far from the rest.
    fn may_be_far(&self) -> bool {
        self.plan.region.area.south >= 50.0 || self.plan.region.old == crate::Datum::OldHawaiian
    }
}

pub struct Chain {
    /// In the order of the regions.
    pub legs: Vec<Leg>,
    pub reverse: Reverse,
    /// Whether to note the points at which 1986 is far from the rest.
    pub checks_far_from_1986: bool,
}

impl Chain {
    /// Opens the plans' grids. At least one region must have what it needs.
    pub fn open(plans: Vec<Plan>, store: &Store, reverse: Reverse) -> Result<Self, SetupError> {
        let mut legs = Vec::new();
        // The contiguous states come before Alaska in this order, and so in lists of grids.
        for plan in plans.into_iter().rev() {
            let (mut grids, mut missing) = (Vec::new(), Vec::new());
            for file in plan.steps.iter().flatten() {
                match store.open(file)? {
                    Some(grid) => grids.push(grid),
                    None => missing.push(*file),
                }
            }
            legs.push(Leg {
                #[cfg(feature = "runtime")]
                fused: FusedSteps::of_chain(&grids, plan.is_reverse.then_some(reverse)),
                plan,
                grids,
                missing,
            });
        }
        if !legs.iter().any(Leg::is_usable) && !store.is_dry_run() {
            return Err(
                store.not_found(&legs.iter().filter_map(Leg::essential_missing_grid).collect::<Vec<_>>())
            );
        }
        legs.reverse();
        Ok(Self { legs, reverse, checks_far_from_1986: false })
    }

    fn reversal(&self, leg: &Leg, is_undone: bool) -> Option<Reverse> {
        (leg.plan.is_reverse != is_undone).then_some(self.reverse)
    }

    fn leg(&self, position: [f64; 2]) -> Option<&Leg> {
        let within =
            |margin: f64| self.legs.iter().find(|leg| holds(&leg.plan.region.area.widened(margin), position));
        // The true inverse may start just outside its region. Any other step refuses that for itself.
        within(0.0).or_else(|| within(LARGEST_SHIFT / 3600.0))
    }

    /// The shifted position. `is_undone` runs a chain of one step the other way.
    pub fn apply(&self, lat_lon: [f64; 2], is_undone: bool, reach: &mut Reach) -> Result<[f64; 2], Error> {
        self.apply_steps(lat_lon, is_undone, |_| true, reach)
    }

    /// The same by the step from an old datum alone. The later grids are large, and move a point by metres at most.
    pub fn apply_roughly(&self, lat_lon: [f64; 2], reach: &mut Reach) -> Result<[f64; 2], Error> {
        self.apply_steps(lat_lon, false, |grid| grid.file.datum().is_old(), reach)
    }

    fn apply_steps(
        &self,
        lat_lon: [f64; 2],
        is_undone: bool,
        is_taken: fn(&Grid) -> bool,
        reach: &mut Reach,
    ) -> Result<[f64; 2], Error> {
        let Some(leg) = self.leg(lat_lon) else {
            // With every step left out, and a zone to bound it, there is no grid to be outside of.
            let has_no_steps =
                self.legs.len() < REGIONS.len() && self.legs.iter().all(|leg| leg.grids.is_empty());
            return if has_no_steps { Ok(lat_lon) } else { Err(self.outside(lat_lon)) };
        };
        if let Err(why) = leg.plan.steps {
            return Err(Error::new(Fault::OffChain { lat_lon, why }));
        }
        if let Some(file) = leg.essential_missing_grid() {
            return Err(Error::new(Fault::MissingGrid { lat_lon, file: file.name() }));
        }
        let mut position = lat_lon;
        for grid in leg.grids.iter().filter(|grid| is_taken(grid)) {
            position = grid.apply(position, self.reversal(leg, is_undone)).map_err(|miss| match miss {
                Miss::Outside => self.outside(lat_lon),
                Miss::Damaged => Error::new(Fault::DamagedGrid { lat_lon, file: grid.file.name() }),
            })?;
        }
        *reach |= Reach::nadcon_region(leg.plan.region.index);
        if self.checks_far_from_1986 && leg.may_be_far() && far_from_1986::is_far(lat_lon) {
            *reach |= Reach::FAR_FROM_1986;
        }
        Ok(position)
    }

    /// Shifts in place the points that share the first one's region. Any other becomes NaN, for `apply`.
    pub fn apply_block(
        &self,
        level: Level,
        [lats, lons]: [&mut [f64]; 2],
        is_undone: bool,
        reach: &mut Reach,
    ) {
        let usable_leg = |(lat, lon): (&f64, &f64)| self.leg([*lat, *lon]).filter(|leg| leg.is_usable());
        let Some(leg) = lats.iter().zip(&*lons).find_map(usable_leg) else { return lats.fill(f64::NAN) };
        // Elsewhere the grids' own edges are the region's.
        if leg.may_be_far() || leg.grids.is_empty() {
            let earlier = self.legs.iter().take_while(|other| !std::ptr::eq(*other, leg));
            let islands: Vec<_> =
                earlier.map(|other| other.plan.region).filter(|region| region.is_bering_island()).collect();
            for (lat, lon) in lats.iter_mut().zip(&*lons) {
                let at = [*lat, *lon];
                if !holds(&leg.plan.region.area, at) || islands.iter().any(|island| holds(&island.area, at)) {
                    *lat = f64::NAN;
                } else if self.checks_far_from_1986
                    && !reach.has(Reach::FAR_FROM_1986)
                    && far_from_1986::is_far(at)
                {
                    *reach |= Reach::FAR_FROM_1986;
                }
            }
        }
        leg.shift_block(level, self.reversal(leg, is_undone), [lats, lons]);
        if lats.iter().any(|lat| !lat.is_nan()) {
            *reach |= Reach::nadcon_region(leg.plan.region.index);
        }
    }

    #[cold]
    fn outside(&self, lat_lon @ [lat, lon]: [f64; 2]) -> Error {
        let regions = || self.legs.iter().filter(|leg| leg.plan.steps.is_ok()).map(|leg| leg.plan.region);
        let coverage = match (regions().next_back(), regions().count()) {
            (Some(only), 1) => only.name,
            _ => "the United States",
        };
        let cause = regions().find_map(|region| misreading(&region.area, lat, lon));
        Error::at(lat_lon, Fault::OutsideGrid { lat_lon, coverage, cause })
    }
}

impl fmt::Debug for Chain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.legs.iter().flat_map(|leg| &leg.grids).map(|grid| grid.file.name()))
            .finish()
    }
}
