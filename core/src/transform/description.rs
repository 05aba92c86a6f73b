//! A route's steps, for people to read.

use std::fmt;

use stateplane_defs::plan::describe::{Description, Kind};

use crate::grid::file::GridFile;

/// The kinds of [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// Into or out of a zone, Web Mercator or Albers.
    Projection,
    /// To another unit, within one zone.
    Unit,
    /// Between datums or realisations, by a NADCON 5 grid.
    DatumShift,
    /// Each point into the zone of its county.
    CountyZone,
    /// Between frames, by a Helmert transformation.
    Frame,
    /// To another epoch, by a velocity or with the plate.
    Epoch,
    /// Between height systems, or the shift in ellipsoid height of a step of NADCON 5.
    Height,
}

/// One step of a route. It prints as a line for people to read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What it does.
    pub kind: StepKind,
    /// What it starts from.
    pub from: String,
    /// What it ends on.
    pub to: String,
    /// The method or the model, such as `NADCON 5`.
    pub method: Option<String>,
    /// Its grid. There are several where it depends on the point which one is used.
    pub grids: Vec<&'static GridFile>,
    /// How good it is, in metres, unless it is exact.
    pub accuracy: Option<f64>,
}

impl Step {
    pub(super) fn new(description: Description) -> Self {
        let Description { kind, from, to, method, grids, accuracy } = description;
        let kind = match kind {
            Kind::Projection => StepKind::Projection,
            Kind::Unit => StepKind::Unit,
            Kind::DatumShift => StepKind::DatumShift,
            Kind::CountyZone => StepKind::CountyZone,
            Kind::Frame => StepKind::Frame,
            Kind::Epoch => StepKind::Epoch,
            Kind::Height => StepKind::Height,
        };
        Self { kind, from, to, method, grids: grids.into_iter().map(GridFile::of).collect(), accuracy }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            StepKind::CountyZone => write!(f, "each point to its county's zone ({})", self.to)?,
            _ => write!(f, "{} to {}", self.from, self.to)?,
        }
        if let Some(method) = &self.method {
            write!(f, " by {method}")?;
        }
        let names: Vec<&str> = self.grids.iter().map(|file| file.name()).collect();
        if names.is_empty() { Ok(()) } else { write!(f, " with {}", names.join(" or ")) }
    }
}
