//! Choosing the operations between two height systems, within one region.
//!
//! An elevation becomes an ellipsoid height on its geoid's own frame. That is carried to the frame of the target's
//! geoid, which makes an elevation of it again. Parts that would cancel are left out.

use std::sync::Arc;

use stateplane_defs::HeightReference::{self, Ellipsoid, Geoid12a, Geoid12b, Geoid18, Navd88, Ngvd29};
use stateplane_defs::{Family, Frame, Realisation};

use super::datums::{DatumPlanner, is_unstated};
use super::frames::End;
use crate::error::setup::{SetupError, SetupErrorKind};
use crate::geography::region::Region;
use crate::grid::catalog::{CONTIGUOUS, GridFile, PUERTO_RICO};
use crate::grid::height_catalog::HeightModel;
use crate::shift::plan;
use crate::transform::options::Vertcon;
use crate::transform::remarks::Finding;
use crate::transform::route::Route;
use crate::transform::steps::height_grid::{HeightGrid, ModelFile};
use crate::transform::steps::{Step, StepKind};

/// A system's heights, and the frame and the epoch of its positions.
#[derive(Clone, Copy)]
pub struct HeightEnd {
    pub reference: HeightReference,
    pub end: End,
}

fn refuse<T>(why: String) -> Result<T, SetupError> {
    Err(SetupErrorKind::NoShift.error(why))
}

fn geoid_files(model: HeightReference, region: Region) -> Vec<&'static GridFile> {
    let nadcon = region.facts().nadcon;
    let model = if model == Geoid12a && nadcon != Some(&PUERTO_RICO) { Geoid12b } else { model };
    HeightModel::Geoid(model).files(nadcon)
}

/// The files of the geoid that gives these heights in a region. There are none for ellipsoid heights.
fn geoid(reference: HeightReference, region: Region) -> Result<Vec<&'static GridFile>, SetupError> {
    let facts = region.facts();
    let current = if geoid_files(Geoid18, region).is_empty() { Geoid12b } else { Geoid18 };
    let is_its_datum =
        Some(reference) == facts.vertical_datum || reference == Ngvd29 && facts.nadcon == Some(&CONTIGUOUS);
    let files = geoid_files(if is_its_datum { current } else { reference }, region);
    if reference == Ellipsoid || !files.is_empty() {
        return Ok(files);
    }
    let instead = match facts.vertical_datum {
        Some(datum) => {
            format!("the vertical datum there is {datum}, by {current}; write `+{}:UNIT`", datum.symbol())
        }
        None if region == Region::Hawaii => {
            "it has no vertical datum, but it has a geoid; write `+geoid12b:UNIT`".to_owned()
        }
        None => "check the coordinates, or use a global geoid such as `+egm2008:UNIT`".to_owned(),
    };
    refuse(format!("{reference} does not serve {}: {instead}", facts.name))
}

fn check_has_ellipsoid_heights(frame: Frame) -> Result<(), SetupError> {
    if frame.datum().is_old() || frame == Frame::Realised(Realisation::Of1986) {
        return refuse(format!(
            "{frame} has no ellipsoid heights, since it was adjusted in two dimensions; name the heights' vertical \
             datum, such as `+navd88:UNIT`, or a later realisation such as nad83-2011"
        ));
    }
    Ok(())
}

/// The frame on which one side's heights are ellipsoid heights, or become them.
fn ellipsoid_end(side: HeightEnd, other: HeightEnd, geoid: &[&GridFile]) -> End {
    let is_worldwide = |end: &End| {
        matches!(end.frame, Frame::Global(_) | Frame::Wgs84)
            || end.frame.datum().family() == Family::Frames2022
    };
    match geoid.first() {
        None => side.end,
        Some(_) if side.reference.is_global_geoid() => [side.end, other.end]
            .into_iter()
            .find(is_worldwide)
            .unwrap_or(End { frame: Frame::Wgs84, epoch: None }),
        Some(file) => End { frame: file.from, ..side.end },
    }
}

fn height_step(from: HeightReference, to: HeightReference, model: &str) -> Step {
    let name = |reference| {
        if reference == Ellipsoid { "ellipsoid heights".to_owned() } else { format!("{reference} heights") }
    };
    Step::new(StepKind::Height, name(from), name(to)).by(model)
}

impl DatumPlanner {
    /// Adds or subtracts a model. At least one of its files that points may need must be at hand.
    fn height_grid(
        &self,
        files: &[&'static GridFile],
        sign: f64,
        step: Step,
    ) -> Result<HeightGrid, SetupError> {
        let files_of_model: Vec<ModelFile> = files.iter().copied().map(ModelFile::new).collect();
        let in_zone = |index: &usize| {
            self.zone.as_ref().is_none_or(|(area, _)| plan::overlaps(area, &files[*index].area))
        };
        let needed: Vec<usize> = (0..files.len()).filter(in_zone).collect();
        for index in &needed {
            self.store.want(files[*index]);
        }
        if !self.store.is_dry_run()
            && !needed.iter().any(|index| files_of_model[*index].open(&self.store).is_ok())
        {
            files_of_model[needed.first().copied().unwrap_or(0)].open(&self.store).map_err(Clone::clone)?;
        }
        let model = files[0].model;
        let is_worldwide = matches!(model, Some(HeightModel::Geoid(geoid)) if geoid.is_global_geoid());
        Ok(HeightGrid {
            files_of_model,
            store: Arc::clone(&self.store),
            sign,
            needs_land: model.is_some() && !is_worldwide && !self.options.allow_outside,
            compares_vertcons: model == Some(HeightModel::Vertcon2) && self.options.vertcon.is_none(),
            step,
        })
    }

    /// From NGVD29 to NAVD88, or back.
    fn vertcon(&self, from: HeightReference, to: HeightReference) -> Result<HeightGrid, SetupError> {
        let model = if self.options.vertcon == Some(Vertcon::Version3) {
            HeightModel::Vertcon3
        } else {
            HeightModel::Vertcon2
        };
        let sign = if from == Ngvd29 { 1.0 } else { -1.0 };
        self.height_grid(&model.files(Some(&CONTIGUOUS)), sign, height_step(from, to, model.name()))
    }

    /// NADCON 5's steps between two realisations, each with its shift in ellipsoid height. None may be left out.
    pub fn nadcon_with_heights(&self, from: Frame, to: Frame, region: Region) -> Result<Route, SetupError> {
        let limits = self.limits(region);
        let plans = plan::between(from, to, Some(limits))?;
        if plans.is_empty() {
            return self.nadcon(from, to, Some(limits));
        }
        let Some(plan) = plans.into_iter().find(|plan| Some(plan.region) == region.facts().nadcon) else {
            return refuse(format!("NADCON 5 does not cover {}", region.name()));
        };
        let mut route = Route::default();
        for file in plan.steps.or_else(|why| refuse(why.to_string()))? {
            if !file.shifts_heights() {
                check_has_ellipsoid_heights(file.from)?;
            }
            let (start, end, sign) =
                if plan.is_reverse { (file.to, file.from, -1.0) } else { (file.from, file.to, 1.0) };
            let step =
                Step::new(StepKind::Height, format_args!("ellipsoid heights on {start}"), end).by("NADCON 5");
            route.push(self.height_grid(&[file], sign, step)?);
            route.extend(self.nadcon(
                start,
                end,
                Some((plan.region.area.widened(-0.5), plan.region.name)),
            )?);
        }
        Ok(route)
    }

    /// The operations that convert heights. They start from positions on the source's frame, and may move them.
    pub fn heights(&self, from: HeightEnd, to: HeightEnd, region: Region) -> Result<Route, SetupError> {
        for side in [from, to].into_iter().filter(|side| side.reference == Ellipsoid) {
            check_has_ellipsoid_heights(side.end.frame)?;
        }
        if from.reference == to.reference && from.reference != Ellipsoid {
            return self.uplift(from.end, to.end, region);
        }
        let (source_geoid, target_geoid) = (geoid(from.reference, region)?, geoid(to.reference, region)?);
        let [start, end] =
            [from, to].map(|side| if side.reference == Ngvd29 { Navd88 } else { side.reference });
        let is_of_ngs = |reference: HeightReference| reference != Ellipsoid && !reference.is_global_geoid();
        let is_one_family =
            is_of_ngs(start) && is_of_ngs(end) || start.is_global_geoid() && end.is_global_geoid();
        // A datum and any of its own models are the same heights.
        let has_datum = !start.is_ngs_geoid() || !end.is_ngs_geoid();
        let needs_geoids =
            !(is_of_ngs(start) && is_of_ngs(end) && (has_datum || source_geoid == target_geoid));
        let (first, last) = (ellipsoid_end(from, to, &source_geoid), ellipsoid_end(to, from, &target_geoid));

        let mut route = Route::default();
        if from.reference == Ngvd29 {
            route.push(self.vertcon(Ngvd29, Navd88)?);
        }
        if needs_geoids && !source_geoid.is_empty() {
            // The geoid is read at the position on its own frame, or on NAD83 where that is all that is asked for.
            let is_nad83_enough = is_one_family
                || start.is_global_geoid()
                || is_unstated(to.end.frame) && to.end.epoch.is_none();
            let is_old = from.end.frame.datum().is_old();
            if is_old && is_nad83_enough {
                route.extend(self.nadcon(from.end.frame, Frame::NAD83, Some(self.limits(region)))?);
            } else if !is_nad83_enough {
                route.extend(self.shift(from.end, first, region, false)?);
            }
            let model = source_geoid[0].height_model().unwrap_or_default();
            route.push(self.height_grid(&source_geoid, 1.0, height_step(start, Ellipsoid, model))?);
        }
        if is_one_family {
            route.extend(self.uplift(from.end, to.end, region)?);
        } else {
            route.extend(self.shift(first, last, region, true)?);
            if (first.frame == Frame::Wgs84) != (last.frame == Frame::Wgs84) {
                let metres =
                    region.facts().typical_errors.map(|typical_errors| typical_errors.unshifted_height);
                route.findings.push(Finding::Wgs84HeightAsNad83 { region: region.name(), metres });
            }
        }
        if needs_geoids && !target_geoid.is_empty() {
            let model = target_geoid[0].height_model().unwrap_or_default();
            route.push(self.height_grid(&target_geoid, -1.0, height_step(Ellipsoid, end, model))?);
        }
        if to.reference == Ngvd29 {
            route.push(self.vertcon(Navd88, Ngvd29)?);
        }
        Ok(route)
    }
}
