//! A plan's steps in words.

use std::fmt;

use super::catalog::Grid;
use super::ends::Output;
use super::step::{HeightGrid, HeightKind, Helmert, Nadcon, ShiftDirection, Step};
use super::value::Plan;
use super::visited::{Mark, Visited};
use crate::HeightReference;

/// What a described step does. `stateplane::runtime::StepKind` documents each for users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the public enum has the documentation")]
pub enum Kind {
    Projection,
    Unit,
    DatumShift,
    CountyZone,
    Frame,
    Epoch,
    Height,
}

/// One step, for people to read.
#[derive(Clone, Debug, PartialEq)]
pub struct Description {
    /// What it does.
    pub kind: Kind,
    /// What it starts from.
    pub from: String,
    /// What it ends on.
    pub to: String,
    /// The method or the model, such as `NADCON 5`.
    pub method: Option<String>,
    /// Its grid. There are several where it depends on the point which one is used.
    pub grids: Vec<&'static Grid>,
    /// How good it is, in metres, unless it is exact.
    pub accuracy: Option<f64>,
}

impl Description {
    fn new(kind: Kind, from: impl fmt::Display, to: impl fmt::Display) -> Self {
        Self {
            kind,
            from: from.to_string(),
            to: to.to_string(),
            method: None,
            grids: Vec::new(),
            accuracy: None,
        }
    }

    fn by(self, method: impl fmt::Display) -> Self {
        Self { method: Some(method.to_string()), ..self }
    }

    fn with_grids(self, grids: Vec<&'static Grid>) -> Self {
        Self { accuracy: grids.iter().map(|grid| grid.accuracy).reduce(f64::max), grids, ..self }
    }
}

/// The step without the names of its grids.
impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.from, self.to)?;
        self.method.as_ref().map_or(Ok(()), |method| write!(f, " by {method}"))
    }
}

impl fmt::Display for HeightKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Above(HeightReference::Ellipsoid) => f.write_str("ellipsoid heights"),
            Self::Above(reference) => write!(f, "{reference} heights"),
            Self::EllipsoidOn(frame) => write!(f, "ellipsoid heights on {frame}"),
        }
    }
}

fn of_nadcon(nadcon: &Nadcon) -> Vec<Description> {
    let describe = |grid: &&'static Grid| {
        let description = match nadcon.direction {
            ShiftDirection::Forward => Description::new(Kind::DatumShift, grid.from, grid.to).by("NADCON 5"),
            ShiftDirection::Inverse => Description::new(Kind::DatumShift, grid.to, grid.from).by("NADCON 5"),
            ShiftDirection::InverseInOnePass => {
                Description::new(Kind::DatumShift, grid.to, grid.from).by("NADCON 5 in one pass")
            }
        };
        description.with_grids(vec![grid])
    };
    nadcon.grids.iter().map(describe).collect()
}

fn of_helmert(helmert: &Helmert, visited: Visited) -> Vec<Description> {
    let Helmert { from, to, start, end, velocity, .. } = *helmert;
    let mut descriptions = Vec::new();
    if from != to {
        descriptions
            .push(Description::new(Kind::Frame, from, to).by(format!("a Helmert transformation at {start}")));
    }
    if start != end {
        let method = match velocity {
            Some([north, east, up]) => {
                format!("a velocity of {north} mm north, {east} mm east and {up} mm up a year")
            }
            None => "the rotation of the rigid plate".to_owned(),
        };
        descriptions.push(Description::new(Kind::Epoch, start, end).by(method));
    }
    if let Some(last) = descriptions.last_mut() {
        last.accuracy = Some(helmert.accuracy(visited));
    }
    descriptions
}

/// Adds a step, or joins it to one with the same ends and method, as another region's may have.
fn merge_into(descriptions: &mut Vec<Description>, new: Description) {
    let is_same =
        |old: &&mut Description| old.from == new.from && old.to == new.to && old.method == new.method;
    let Some(same) = descriptions.iter_mut().find(is_same) else { return descriptions.push(new) };
    same.accuracy = same.accuracy.into_iter().chain(new.accuracy).reduce(f64::max);
    for grid in new.grids {
        if !same.grids.contains(&grid) {
            same.grids.push(grid);
        }
    }
}

impl Plan {
    /// The steps that these points took. Before any point, they are those that one is likely to take.
    pub fn describe(&self, visited: Visited) -> Vec<Description> {
        let mut descriptions = Vec::new();
        if let Some(input) = &self.input
            && !matches!(self.output, Output::SameZone(_))
        {
            descriptions.push(Description::new(Kind::Projection, input, input.frame()));
        }
        for (region, route) in self.routes_taken(visited) {
            for step in &route.steps {
                let steps = match step {
                    Step::Heights(_) => {
                        self.heights_taken(region, visited).map_or(&[][..], |branch| &branch.steps)
                    }
                    other => std::slice::from_ref(other),
                };
                // A branch shifts its copy of the position only to read a grid there.
                let is_branch = matches!(step, Step::Heights(_));
                for step in steps.iter().filter(|step| !(is_branch && matches!(step, Step::Nadcon(_)))) {
                    for description in self.describe_step(step, visited) {
                        merge_into(&mut descriptions, description);
                    }
                }
            }
        }
        descriptions.extend(self.describe_output());
        if visited.has(Mark::WithHeight) || !visited.has(Mark::Converted) {
            let [site, control] = ["the site's heights", "its control's heights"];
            let step = |from, to| Description::new(Kind::Height, from, to).by("its calibration");
            if self.site_planes[0].is_some() {
                descriptions.insert(0, step(site, control));
            }
            if self.site_planes[1].is_some() {
                descriptions.push(step(control, site));
            }
        }
        descriptions
    }

    fn describe_step(&self, step: &Step, visited: Visited) -> Vec<Description> {
        match step {
            Step::Nadcon(nadcon) => of_nadcon(nadcon),
            Step::Helmert(helmert) => of_helmert(helmert, visited),
            Step::HeightGrid(model) => vec![self.describe_model(model, visited)],
            Step::Heights(_) => Vec::new(),
        }
    }

    fn describe_model(&self, model: &HeightGrid, visited: Visited) -> Description {
        let read: Vec<_> = model.grids.iter().copied().filter(|grid| visited.has_read(grid)).collect();
        let grids = if read.is_empty() { self.grids_of_model(model) } else { read };
        Description::new(Kind::Height, model.from, model.to).by(model.grids[0].model_name()).with_grids(grids)
    }

    fn describe_output(&self) -> Option<Description> {
        match &self.output {
            Output::Degrees => None,
            Output::Projection(projection) => {
                Some(Description::new(Kind::Projection, projection.frame(), projection))
            }
            Output::SameZone(target) => {
                let source = self.input.as_ref()?.zone()?;
                let from = format!("{} from {}", source.definition.label(), source.unit);
                (source.unit != target.unit).then(|| Description::new(Kind::Unit, from, target.unit))
            }
            Output::CountyZones(zones) => {
                Some(Description::new(Kind::CountyZone, "latitude and longitude", &zones.name))
            }
        }
    }
}
