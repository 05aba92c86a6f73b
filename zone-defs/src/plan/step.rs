//! The steps between latitude and longitude on one frame and on another.

use std::fmt;

use super::catalog::Grid;
use super::diagnostic::Diagnostic;
use super::error::PlanError;
use super::frames::Parameters;
use super::geography::region::Spread;
use crate::route::{Displacement, RADIUS};
use crate::{Frame, HeightReference};

/// The steps for one region, in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// What is done to each point.
    pub steps: Vec<Step>,
    /// What the user should know of any point that takes the route, besides what follows from its steps.
    pub diagnostics: Vec<Diagnostic>,
}

impl Route {
    pub(super) fn of(step: Step) -> Self {
        Self { steps: vec![step], diagnostics: Vec::new() }
    }

    pub(super) fn extend(&mut self, later: Self) {
        self.steps.extend(later.steps);
        self.diagnostics.extend(later.diagnostics);
    }

    /// The branch that converts heights, if the route has one.
    pub fn heights(&self) -> Option<&Result<Self, PlanError>> {
        self.steps.iter().find_map(|step| if let Step::Heights(branch) = step { Some(branch) } else { None })
    }
}

/// One operation on a latitude, a longitude and a height in metres.
#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "a route has a few steps")]
pub enum Step {
    /// Moves the position by grids of NADCON 5.
    Nadcon(Nadcon),
    /// Moves the position, and perhaps the height, to another frame or epoch.
    Helmert(Helmert),
    /// Adds a grid's value to the height, or subtracts it.
    HeightGrid(HeightGrid),
    /// A branch of which only the height is kept. It may move its own copy of the position, to the frame that a
    /// geoid is on. A point with no height skips it, so only a point with one is refused for its error.
    Heights(Result<Route, PlanError>),
}

/// The way in which NADCON 5's grids are applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShiftDirection {
    /// From the older frame to the newer.
    Forward,
    /// Back by iteration, as the true inverse.
    Inverse,
    /// Back in the one pass of NCAT and PROJ, which subtract the shift found at the newer position.
    InverseInOnePass,
}

/// Consecutive steps of one of NADCON 5's chains.
#[derive(Clone, Debug, PartialEq)]
pub struct Nadcon {
    /// The grids, in the order in which they are applied.
    pub grids: Vec<&'static Grid>,
    /// The grids between realisations that are not at hand.
    pub left_out: Vec<&'static Grid>,
    /// Whether they are applied or undone.
    pub direction: ShiftDirection,
    /// Whether the shift has NAD83(1986) at one end by default, in a region where that may be far from the later
    /// realisations.
    pub warns_far_from_1986: bool,
}

/// The date of a system's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Epoch {
    /// A decimal year.
    Stated(f64),
    /// Each point brings its own.
    PerPoint,
}

impl fmt::Display for Epoch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stated(epoch) => write!(f, "epoch {:?}", (epoch * 1e4).round() / 1e4),
            Self::PerPoint => f.write_str("each point's epoch"),
        }
    }
}

/// A displacement that varies smoothly over the earth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    /// The part that is a Helmert transformation.
    pub parameters: Parameters,
    /// The part from the mark's own velocity, in metres north, east and up.
    pub local: [f64; 3],
}

impl Motion {
    /// Its parts, each as the length by which it moves a point.
    pub fn in_metres(self) -> Displacement {
        let Parameters([x, y, z, about_x, about_y, about_z, scale]) = self.parameters;
        let [north, east, up] = self.local;
        let [about_x, about_y, about_z] =
            [about_x, about_y, about_z].map(|mas| (mas / 3.6e6).to_radians() * RADIUS);
        [x, y, z, about_x, about_y, about_z, scale * 1e-9 * RADIUS, north, east, up]
    }
}

/// The ground's motion between two epochs, so far as a step does not model it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drift {
    /// In metres a year.
    pub rate: Spread,
    /// The two epochs.
    pub between: [Epoch; 2],
    /// Whether the step moves points with their rigid plate. Otherwise it does not move them.
    pub is_with_plate: bool,
}

/// A change of frame, of epoch, or of both.
#[derive(Clone, Debug, PartialEq)]
pub struct Helmert {
    /// The frame that it starts from.
    pub from: Frame,
    /// The frame that it ends on.
    pub to: Frame,
    /// The epoch that it starts from.
    pub start: Epoch,
    /// The epoch that it ends on.
    pub end: Epoch,
    /// The user's velocity, in millimetres a year north, east and up.
    pub velocity: Option<[f64; 3]>,
    /// The whole motion. Where each point has its own epoch, that of a point at the frames' reference epoch.
    pub motion: Motion,
    /// How the motion changes with each year of a point's own epoch, if points have them.
    pub per_year: Option<Motion>,
    /// Whether the height moves too.
    pub moves_heights: bool,
    /// The step's main error, where no velocity is given.
    pub drift: Option<Drift>,
}

/// What a height is, before or after a step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HeightKind {
    /// Above a vertical datum, a geoid or the ellipsoid.
    Above(HeightReference),
    /// Above the ellipsoid of this realisation.
    EllipsoidOn(Frame),
}

/// A geoid, VERTCON, or the shift in ellipsoid height of one step of NADCON 5.
#[derive(Clone, Debug, PartialEq)]
pub struct HeightGrid {
    /// The model's grids. A point takes the first that holds it. There is at least one.
    pub grids: Vec<&'static Grid>,
    /// 1 to add the grid's value, and -1 to subtract it.
    pub sign: f64,
    /// The height that it starts from.
    pub from: HeightKind,
    /// The height that it ends on.
    pub to: HeightKind,
    /// Whether to refuse points far from land, where the model has values but no survey behind them.
    pub needs_land: bool,
    /// Whether to warn of points at which the two versions of VERTCON differ.
    pub compares_vertcons: bool,
}
