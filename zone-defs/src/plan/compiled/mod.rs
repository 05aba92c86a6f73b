//! A plan compiled for one area: its projections fitted, and its grids cut to their nodes there.
//!
//! `route!` emits it as constants, and `emit` prints it as code.

mod area;
mod error;
mod instructions;
mod nodes;

pub use self::area::Extent;
pub use self::error::CompileError;
use self::instructions::Models;
pub use self::nodes::{GridCut, ReadGrid};
use super::describe::Description;
use super::diagnostic::Diagnostic;
use super::ends::{Output, Projection};
use super::geography::far_from_1986;
use super::geography::mask::VERTCONS_DIFFER;
use super::geography::region::Region;
use super::visited::{Mark, Visited};
use super::{Options, Plan};
use crate::compile::fit::Fit;
use crate::compile::formula::not_conformal::WebMercator;
use crate::compile::reference::Reference;
use crate::geodesy::albers::Cone;
use crate::registry::crs::{Crs, Space};
use crate::route::{HeightPlane, HeightUnits, Instruction};
use crate::{Area, Ellipsoid, Method, Unit};

/// One end's projection, as polynomials.
pub struct FittedProjection {
    /// Its name, for errors.
    pub name: String,
    /// The unit of its points.
    pub unit: Unit,
    /// The ellipsoid of its positions.
    pub ellipsoid: Ellipsoid,
    /// Its polynomials.
    pub fit: Fit,
}

/// One direction of a route.
pub struct Leg {
    /// What is done between the two projections.
    pub instructions: Vec<Instruction>,
    /// Where both ends are one zone, the exact ratio of their units. The result is then the input times this.
    pub rescale: Option<f64>,
    /// The factors into and out of the metres in which the instructions have heights.
    pub height_units: HeightUnits,
    /// What the source's heights and the target's exceed their datums' by.
    pub site_planes: [Option<HeightPlane>; 2],
}

/// All that is needed to convert between two systems within an area.
pub struct CompiledRoute {
    /// Where it gives answers.
    pub area: Area,
    /// The boxes within that in which it gives none, since they need other steps.
    pub excluded: Vec<Area>,
    /// The source's projection and the target's. Latitude and longitude have none.
    pub projections: [Option<FittedProjection>; 2],
    /// The nodes that the instructions refer to.
    pub grids: Vec<GridCut>,
    /// From the source to the target.
    pub forward: Leg,
    /// From the target to the source.
    pub inverse: Leg,
    /// Whether a point has a height, as it does where both systems state theirs.
    pub has_heights: bool,
    /// The steps from the source to the target, for people to read.
    pub steps: Vec<Description>,
    /// The horizontal accuracy in metres, where a datum, a frame or an epoch changes.
    pub accuracy: Option<f64>,
    /// What its user should know.
    pub diagnostics: Vec<Diagnostic>,
}

fn fit(projection: &Projection, area: Area) -> Result<FittedProjection, CompileError> {
    let ellipsoid = projection.frame().ellipsoid();
    // A datum shift takes a point a little past the area.
    let domain = area.widened(0.05);
    let name = projection.to_string();
    let of_formula = |formula, unit| {
        let fit = Fit::of_map(&name, "the area", &Reference::of_formula(formula, domain, ellipsoid, unit));
        let fit = fit.map_err(|_| CompileError::TooLargeToFit { projection: name.clone(), area })?;
        Ok(FittedProjection { name: name.clone(), unit, ellipsoid, fit })
    };
    match projection {
        Projection::Zone(zone) if zone.method == Method::Tables => Err(CompileError::ByTables),
        Projection::Zone(zone) => {
            let fit = Fit::new(&zone.definition, &Reference::new(&zone.definition, zone.method, zone.unit))?;
            Ok(FittedProjection { name: zone.definition.name.clone(), unit: zone.unit, ellipsoid, fit })
        }
        Projection::WebMercator(_) => of_formula(Box::new(WebMercator), Unit::Metre),
        Projection::Albers(albers, unit) => {
            of_formula(Box::new(Cone::new(albers.parameters, ellipsoid)), *unit)
        }
    }
}

/// What is true of the points of an area that take one of these regions' routes.
fn visited(area: &Area, regions: &[Region], has_heights: bool) -> Visited {
    let mut visited = Visited::default();
    visited.mark(Mark::Converted);
    for region in regions {
        visited.mark(Mark::In(*region));
        if has_heights {
            visited.mark(Mark::WithHeight);
            visited.mark(Mark::WithHeightIn(*region));
        }
    }
    if area::lattice(area).any(far_from_1986::is_far) {
        visited.mark(Mark::FarFrom1986);
    }
    visited
}

impl Leg {
    fn new(plan: &Plan, instructions: Vec<Instruction>) -> Self {
        let rescale = match (&plan.input, &plan.output) {
            (Some(Projection::Zone(source)), Output::SameZone(target)) => {
                Some(source.unit.convert(1.0, target.unit))
            }
            _ => None,
        };
        Self { instructions, rescale, height_units: plan.height_units, site_planes: plan.site_planes }
    }
}

impl CompiledRoute {
    /// Compiles the route between two systems. `read` gives the bytes of the built-in grids.
    pub fn new(
        from: &Crs,
        to: &Crs,
        options: Options,
        extent: &Extent,
        read: ReadGrid<'_>,
    ) -> Result<Self, CompileError> {
        if let Some(by_county) = [from, to].into_iter().find(|system| matches!(system.space, Space::Auto(..)))
        {
            return Err(CompileError::ManyZones(by_county.to_string()));
        }
        let plan = Plan::new(from, to, options)?;
        let reverse = Plan::new(to, from, options)?;
        let has_site_heights = plan.site_planes.iter().any(Option::is_some);
        let has_heights = from.known_heights().is_some() && to.known_heights().is_some() || has_site_heights;

        let mut area = area::choose([from, to], extent, !plan.grids().is_empty())?;
        let regions = instructions::regions(&plan, &mut area)?;
        let mut models = Models::new(area);
        let forward = Leg::new(&plan, models.lower(plan.route(regions.served[0]))?);
        let inverse = Leg::new(&reverse, models.lower(reverse.route(regions.served[0]))?);

        let mut visited = visited(&area, &regions.served, has_heights);
        if models.compares_vertcons && VERTCONS_DIFFER.covers(&area) != Some(false) {
            visited.mark(Mark::VertconsDiffer);
        }
        let mut diagnostics = plan.diagnostics(visited);
        if !has_heights {
            // A site's heights are optional, and those that a target names are not.
            let are_named = to.definition().is_none_or(|zone| zone.site_heights.is_none());
            diagnostics.extend(
                plan.heights_unchanged.clone().filter(|unchanged| are_named && unchanged.is_warning()),
            );
        }
        if let Some(left_out) = diagnostics.iter().find(|diagnostic| diagnostic.is_step_left_out()) {
            return Err(CompileError::StepLeftOut(left_out.clone()));
        }
        let projections =
            [&plan, &reverse].map(|plan| plan.input.as_ref().map(|input| fit(input, area)).transpose());
        let [source, target] = projections;
        Ok(Self {
            area,
            excluded: regions.excluded,
            projections: [source?, target?],
            grids: models.cut(read)?,
            forward,
            inverse,
            has_heights,
            steps: plan.describe(visited),
            accuracy: plan.accuracy(visited),
            diagnostics,
        })
    }
}
