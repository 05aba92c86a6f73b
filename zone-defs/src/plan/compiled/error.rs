//! Why a route cannot be compiled.

use std::fmt;

use crate::Area;
use crate::definition::DefinitionError;
use crate::plan::catalog::Grid;
use crate::plan::diagnostic::Diagnostic;
use crate::plan::error::PlanError;

/// The most values that a route's grids may have. It is some ten times what the largest zone needs.
pub(super) const MOST_VALUES: usize = 16_000_000;

/// Why a route cannot be compiled.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the message of each says what it is")]
pub enum CompileError {
    Plan(PlanError),
    Fit(DefinitionError),
    ManyZones(String),
    ByTables,
    NoArea,
    BadBox([f64; 4]),
    /// The area, and a system that does not reach it.
    Apart(Area, String),
    TooLargeToFit {
        projection: String,
        area: Area,
    },
    TooManyNodes(Area),
    StepLeftOut(Diagnostic),
    NotBuiltIn(&'static Grid),
    DamagedGrid(&'static Grid),
}

impl CompileError {
    /// Whether another area would mend it.
    pub fn is_about_area(&self) -> bool {
        matches!(
            self,
            Self::NoArea
                | Self::BadBox(_)
                | Self::Apart(..)
                | Self::TooLargeToFit { .. }
                | Self::TooManyNodes(_)
        )
    }
}

impl From<PlanError> for CompileError {
    fn from(error: PlanError) -> Self {
        Self::Plan(error)
    }
}

impl From<DefinitionError> for CompileError {
    fn from(error: DefinitionError) -> Self {
        Self::Fit(error)
    }
}

impl fmt::Display for CompileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plan(error) => error.fmt(f),
            Self::Fit(error) => error.fmt(f),
            Self::ManyZones(name) => {
                write!(f, "{name} is many zones, and a compiled route has one; name the zone")
            }
            Self::ByTables => {
                f.write_str("the method `tables` cannot be compiled into a route; use `published`")
            }
            Self::NoArea => {
                f.write_str("neither system is a zone, so the route has no area; give a county or a box")
            }
            Self::BadBox([west, south, east, north]) => write!(
                f,
                "{west}, {south}, {east}, {north} is not a box; give its west, south, east and north in degrees, within 88° of the equator"
            ),
            Self::Apart(area, system) => {
                write!(f, "{system} does not reach the area {area}; check the systems and the area")
            }
            Self::TooLargeToFit { projection, area } => {
                write!(
                    f,
                    "{projection} cannot be fitted to a micrometre over {area}; give a county or a smaller box"
                )
            }
            Self::TooManyNodes(area) => {
                write!(
                    f,
                    "the grids have over {MOST_VALUES} values in {area}, the limit; give a county or a smaller box"
                )
            }
            Self::StepLeftOut(diagnostic) => write!(f, "a step would be left out: {diagnostic}"),
            Self::NotBuiltIn(grid) => write!(
                f,
                "the route needs {} ({}), which is not built in; name a vertical datum such as navd88, which takes the \
                 current geoid, or convert at run time with that file",
                grid.model_name(),
                grid.name
            ),
            Self::DamagedGrid(grid) => {
                write!(f, "the built-in copy of the grid {} is damaged, or could not be read", grid.name)
            }
        }
    }
}

impl std::error::Error for CompileError {}
