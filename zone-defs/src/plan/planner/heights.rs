//! Choosing the steps between two height systems.
//!
//! An elevation becomes an ellipsoid height on its geoid's own frame. That is carried to the frame of the target's
//! geoid, which makes an elevation of it again. Parts that would cancel are left out.

use super::dated_frame::{DatedFrame, HeightEnd, is_global, is_of_2022, is_unstated};
use super::route::RoutePlanner;
use crate::HeightReference::{self, Ellipsoid, Geoid12a, Geoid12b, Geoid18, Navd88, Ngvd29};
use crate::plan::catalog::{Grid, HeightModel};
use crate::plan::diagnostic::Diagnostic;
use crate::plan::error::PlanError;
use crate::plan::geography::coverage::{CONTIGUOUS, Coverage, PUERTO_RICO};
use crate::plan::options::Options;
use crate::plan::step::HeightKind::{self, Above, EllipsoidOn};
use crate::plan::step::{HeightGrid, Nadcon, Route, ShiftDirection, Step};
use crate::registry::crs::Crs;
use crate::{Frame, Realisation};

/// What the source's and the target's heights are measured from, if both say and more than a unit may change.
pub fn references(
    from: &Crs,
    to: &Crs,
    ends: [DatedFrame; 2],
    options: Options,
) -> Option<[HeightReference; 2]> {
    let source = from.known_heights()?.reference;
    let target = to.known_heights()?.reference;
    let is_unchanged = if source == Ellipsoid { ends[0] == ends[1] } else { options.velocity.is_none() };
    (source != target || !is_unchanged).then_some([source, target])
}

fn check_has_ellipsoid_heights(frame: Frame) -> Result<(), PlanError> {
    if frame.datum().is_old() || frame == Frame::Realised(Realisation::Of1986) {
        return Err(PlanError::NoEllipsoidHeights(frame));
    }
    Ok(())
}

/// Whether heights are elevations on one of NGS's datums, or by one of its geoids.
fn is_of_ngs(reference: HeightReference) -> bool {
    reference != Ellipsoid && !reference.is_global_geoid()
}

/// The frame on which one side's heights are ellipsoid heights, or become them.
fn ellipsoid_frame(side: HeightEnd, other: HeightEnd, geoid: &[&Grid]) -> DatedFrame {
    let Some(grid) = geoid.first() else { return side.position };
    if !side.reference.is_global_geoid() {
        return DatedFrame { frame: grid.from, ..side.position };
    }
    // A global geoid is on any frame that is centred on the earth's mass. Plain WGS 84 is the last resort, since
    // it is taken as NAD83.
    let is_geocentric = |end: &DatedFrame| is_global(end.frame) || is_of_2022(end.frame);
    let geocentric = [side.position, other.position].into_iter().find(is_geocentric);
    geocentric.unwrap_or(DatedFrame { frame: Frame::Wgs84, epoch: None })
}

impl RoutePlanner {
    /// The steps that convert heights. They start from positions on the source's frame, and may move them.
    pub fn heights(self, from: HeightEnd, to: HeightEnd) -> Result<Route, PlanError> {
        for side in [from, to].into_iter().filter(|side| side.reference == Ellipsoid) {
            check_has_ellipsoid_heights(side.position.frame)?;
        }
        if from.reference == to.reference && from.reference != Ellipsoid {
            return self.uplift(from.position, to.position);
        }
        let mut route = Route::default();
        // NGVD29 has no geoid, and is reached from NAVD88.
        if from.reference == Ngvd29 {
            route.steps.push(self.vertcon(Ngvd29, Navd88));
        }
        route.extend(self.by_geoids(from, to)?);
        if to.reference == Ngvd29 {
            route.steps.push(self.vertcon(Navd88, Ngvd29));
        }
        Ok(route)
    }

    /// The steps between two height systems, with NAVD88 standing for NGVD29.
    fn by_geoids(self, from: HeightEnd, to: HeightEnd) -> Result<Route, PlanError> {
        let source_geoid = self.geoid(from.reference)?;
        let target_geoid = self.geoid(to.reference)?;
        let [start, end] =
            [from, to].map(|side| if side.reference == Ngvd29 { Navd88 } else { side.reference });
        let are_of_ngs = is_of_ngs(start) && is_of_ngs(end);
        // A datum and any of its own models are the same heights.
        let has_datum = !start.is_ngs_geoid() || !end.is_ngs_geoid();
        if are_of_ngs && (has_datum || source_geoid == target_geoid) {
            return self.uplift(from.position, to.position);
        }
        // Two geoids of one family are compared at one position, with no change of frame between them.
        let is_one_family = are_of_ngs || start.is_global_geoid() && end.is_global_geoid();
        let first = ellipsoid_frame(from, to, &source_geoid);
        let last = ellipsoid_frame(to, from, &target_geoid);

        let mut route = Route::default();
        if !source_geoid.is_empty() {
            // The geoid is read at the position on its own frame, or on NAD83 where that is all that is asked for.
            let is_target_vague = is_unstated(to.position.frame) && to.position.epoch.is_none();
            if !(is_one_family || start.is_global_geoid() || is_target_vague) {
                route.extend(self.shift(from.position, first, false)?);
            } else if from.position.frame.datum().is_old() {
                route.extend(self.nadcon(from.position.frame, Frame::NAD83)?);
            }
            route.steps.push(self.height_grid(source_geoid, 1.0, Above(start), Above(Ellipsoid)));
        }
        if is_one_family {
            route.extend(self.uplift(from.position, to.position)?);
        } else {
            route.extend(self.shift(first, last, true)?);
            if (first.frame == Frame::Wgs84) != (last.frame == Frame::Wgs84) {
                let difference = self.region.facts().motion.map(|motion| motion.unshifted_height);
                route
                    .diagnostics
                    .push(Diagnostic::Wgs84HeightAsNad83 { region: self.region.name(), difference });
            }
        }
        if !target_geoid.is_empty() {
            route.steps.push(self.height_grid(target_geoid, -1.0, Above(Ellipsoid), Above(end)));
        }
        Ok(route)
    }

    fn geoid_grids(self, model: HeightReference) -> Vec<&'static Grid> {
        let coverage = self.region.coverage().map(Coverage::mainland);
        let model = if model == Geoid12a && coverage != Some(&PUERTO_RICO) { Geoid12b } else { model };
        HeightModel::Geoid(model).grids(coverage)
    }

    /// The grids of the geoid that gives these heights. There are none for ellipsoid heights.
    fn geoid(self, reference: HeightReference) -> Result<Vec<&'static Grid>, PlanError> {
        let facts = self.region.facts();
        let current = if self.geoid_grids(Geoid18).is_empty() { Geoid12b } else { Geoid18 };
        let is_its_datum = Some(reference) == facts.vertical_datum
            || reference == Ngvd29 && facts.coverage == Some(&CONTIGUOUS);
        let grids = self.geoid_grids(if is_its_datum { current } else { reference });
        if grids.is_empty() && reference != Ellipsoid {
            return Err(PlanError::OtherVerticalDatum {
                asked: reference,
                region: self.region,
                geoid: current,
            });
        }
        Ok(grids)
    }

    fn height_grid(self, grids: Vec<&'static Grid>, sign: f64, from: HeightKind, to: HeightKind) -> Step {
        let model = grids[0].model;
        let is_worldwide = matches!(model, Some(HeightModel::Geoid(geoid)) if geoid.is_global_geoid());
        Step::HeightGrid(HeightGrid {
            grids,
            sign,
            from,
            to,
            needs_land: model.is_some() && !is_worldwide && !self.options.allow_outside,
            compares_vertcons: model == Some(HeightModel::Vertcon2) && self.options.vertcon.is_none(),
        })
    }

    /// From NGVD29 to NAVD88, or back.
    fn vertcon(self, from: HeightReference, to: HeightReference) -> Step {
        let model =
            if self.options.vertcon == Some(3) { HeightModel::Vertcon3 } else { HeightModel::Vertcon2 };
        let sign = if from == Ngvd29 { 1.0 } else { -1.0 };
        self.height_grid(model.grids(Some(&CONTIGUOUS)), sign, Above(from), Above(to))
    }

    /// NADCON 5's steps between two realisations, each with its shift in ellipsoid height.
    pub fn nadcon_with_heights(self, from: Frame, to: Frame) -> Result<Route, PlanError> {
        let mut route = self.nadcon(from, to)?;
        let Some(Step::Nadcon(whole)) = route.steps.pop() else { return Ok(route) };
        for grid in whole.grids.iter().copied() {
            if !grid.shifts_heights() {
                check_has_ellipsoid_heights(grid.from)?;
            }
            route.steps.push(match whole.direction {
                ShiftDirection::Forward => {
                    self.height_grid(vec![grid], 1.0, EllipsoidOn(grid.from), EllipsoidOn(grid.to))
                }
                _ => self.height_grid(vec![grid], -1.0, EllipsoidOn(grid.to), EllipsoidOn(grid.from)),
            });
            route.steps.push(Step::Nadcon(Nadcon { grids: vec![grid], ..whole.clone() }));
        }
        Ok(route)
    }
}
