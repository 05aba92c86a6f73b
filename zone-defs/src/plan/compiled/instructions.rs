//! From a plan's steps to a route's instructions.

use super::area::lattice;
use super::error::{CompileError, MOST_VALUES};
use super::nodes::{GridCut, ReadGrid};
use crate::Area;
use crate::plan::catalog::Grid;
use crate::plan::error::PlanError;
use crate::plan::geography::region::Region;
use crate::plan::step::{Motion, Route, ShiftDirection, Step};
use crate::plan::value::Plan;
use crate::route::Instruction;

/// The grids that instructions have referred to so far, each with whether its heights are meant.
#[derive(PartialEq)]
pub(super) struct Models {
    area: Area,
    grids: Vec<(&'static Grid, bool)>,
    /// Whether VERTCON 2 is among them by default.
    pub compares_vertcons: bool,
}

impl Models {
    pub fn new(area: Area) -> Self {
        Self { area, grids: Vec::new(), compares_vertcons: false }
    }

    /// The index of the first of some grids, which then follow one another.
    fn index(&mut self, grids: &[&'static Grid], of_heights: bool) -> usize {
        let wanted: Vec<_> = grids.iter().map(|grid| (*grid, of_heights)).collect();
        self.grids.windows(wanted.len()).position(|held| held == wanted).unwrap_or_else(|| {
            self.grids.extend(&wanted);
            self.grids.len() - wanted.len()
        })
    }

    pub fn lower(&mut self, route: &Result<Route, PlanError>) -> Result<Vec<Instruction>, CompileError> {
        let mut instructions = Vec::new();
        for step in &route.as_ref().map_err(Clone::clone)?.steps {
            match step {
                Step::Nadcon(nadcon) => {
                    let instruction = match nadcon.direction {
                        ShiftDirection::Forward => Instruction::Shift,
                        ShiftDirection::Inverse => Instruction::Unshift,
                        ShiftDirection::InverseInOnePass => Instruction::UnshiftInOnePass,
                    };
                    instructions
                        .extend(nadcon.grids.iter().map(|grid| instruction(self.index(&[grid], false))));
                }
                Step::Helmert(helmert) => instructions.push(Instruction::Helmert {
                    motion: helmert.motion.in_metres(),
                    per_year: helmert.per_year.map(Motion::in_metres),
                    moves_heights: helmert.moves_heights,
                }),
                Step::HeightGrid(model) => {
                    let grids: Vec<_> =
                        model.grids.iter().copied().filter(|grid| grid.area.overlaps(&self.area)).collect();
                    if grids.is_empty() {
                        return Err(CompileError::Apart(self.area, model.grids[0].model_name().to_owned()));
                    }
                    self.compares_vertcons |= model.compares_vertcons;
                    let first = self.index(&grids, true);
                    instructions.push(Instruction::AddHeight { first, count: grids.len(), sign: model.sign });
                }
                Step::Heights(branch) => {
                    let branch = self.lower(branch)?;
                    instructions.push(Instruction::ForHeight(branch.len()));
                    instructions.extend(branch);
                }
            }
        }
        Ok(instructions)
    }

    /// Cuts each grid to the area.
    pub fn cut(&self, read: ReadGrid<'_>) -> Result<Vec<GridCut>, CompileError> {
        if let Some((grid, _)) = self.grids.iter().find(|(grid, _)| !grid.is_current()) {
            return Err(CompileError::NotBuiltIn(grid));
        }
        let mut cuts: Vec<GridCut> = Vec::new();
        for (grid, of_heights) in &self.grids {
            cuts.push(GridCut::new(grid, *of_heights, &self.area, read)?);
            if cuts.iter().map(|cut| cut.values.len()).sum::<usize>() > MOST_VALUES {
                return Err(CompileError::TooManyNodes(self.area));
            }
        }
        Ok(cuts)
    }
}

/// The regions of an area.
pub(super) struct Regions {
    /// Those whose instructions are the route's. There is at least one.
    pub served: Vec<Region>,
    /// The boxes of the others.
    pub excluded: Vec<Area>,
}

/// Finds the one list of instructions that serves most of an area. Where that is an island's, the area shrinks to it.
pub(super) fn regions(plan: &Plan, area: &mut Area) -> Result<Regions, CompileError> {
    const SMALL_ISLANDS: [Region; 3] = [Region::StGeorge, Region::StPaul, Region::StLawrence];
    let found: Vec<Region> = lattice(area).map(Region::at).collect();
    let is_present =
        |region: &Region| found.contains(region) || SMALL_ISLANDS.contains(region) && region.reaches(area);
    let mut regions: Vec<Region> = Region::ALL.into_iter().filter(is_present).collect();
    let share = |region: &Region| found.iter().filter(|other| *other == region).count();
    regions.sort_by_key(|region| (*region == Region::Elsewhere, std::cmp::Reverse(share(region))));

    let lower = |region: Region| {
        let mut models = Models::new(*area);
        models.lower(plan.route(region)).map(|instructions| (instructions, models))
    };
    let main = regions.iter().copied().find(|region| lower(*region).is_ok()).unwrap_or(regions[0]);
    let wanted = lower(main)?;
    let is_served = |region: &Region| lower(*region).is_ok_and(|own| own == wanted);
    let mut served: Vec<Region> = regions.iter().copied().filter(is_served).collect();
    if served.len() > 1 {
        // Corners of a box that reach over the border say nothing of the points that are meant.
        served.retain(|region| *region != Region::Elsewhere);
    }
    let others = Region::ALL.into_iter().filter(|region| region.reaches(area) && !is_served(region));
    let mut excluded: Vec<Area> = others.filter_map(Region::bounds).collect();
    if SMALL_ISLANDS.contains(&main) && !served.contains(&Region::Alaska) {
        *area = main.bounds().and_then(|island| area.intersection(&island)).unwrap_or(*area);
        excluded.clear();
    }
    Ok(Regions { served, excluded })
}
