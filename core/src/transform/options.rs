//! How to make a transform.

use std::path::PathBuf;

use stateplane_defs::{Method, plan};

use crate::grid::bytes::GridBytes;

/// How to make a [`Transform`](crate::runtime::Transform).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method of the zones that have a choice.
    pub method: Option<Method>,
    /// Whether to evaluate the reference formulas up to 20° outside a zone's domain, instead of refusing.
    pub allow_outside: bool,
    /// The one folder to look for datum grids in, instead of the built-in grids and the usual folders.
    pub grids: Option<PathBuf>,
    /// Grids that are taken before any in a folder.
    pub grid_bytes: GridBytes,
    /// How a datum shift is undone.
    pub reverse: Reverse,
    /// The version of VERTCON between NGVD29 and NAVD88. With none, version 2 is used, with a warning where
    /// the two differ by over 0.1 m.
    pub vertcon: Option<Vertcon>,
    /// The points' velocity on NAD83, in millimetres a year north, east and up, for a change of epoch.
    pub velocity: Option<[f64; 3]>,
    /// Whether each point brings its own epoch. It is the source's, unless only the target is an ITRF or a
    /// realisation of WGS 84, and has none.
    pub epoch_per_point: bool,
    /// Whether a step that would be left out is an error, and not a warning: one whose grid is missing, one that
    /// NADCON 5 does not have, an epoch that cannot be used, or heights that the source does not state.
    pub require_all_steps: bool,
}

impl Options {
    pub(crate) fn for_planner(&self) -> plan::Options {
        plan::Options {
            method: self.method,
            allow_outside: self.allow_outside,
            reverses_in_one_pass: self.reverse == Reverse::Ncat,
            vertcon: self.vertcon.map(|version| if version == Vertcon::Version3 { 3 } else { 2 }),
            velocity: self.velocity,
            epoch_per_point: self.epoch_per_point,
        }
    }
}

/// How a shift is undone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reverse {
    /// By iteration, as the true inverse.
    #[default]
    Exact,
    /// In the one pass of NCAT and PROJ, which subtract the shift found at the newer position.
    Ncat,
}

/// A version of NGS's shift between NGVD29 and NAVD88.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vertcon {
    /// That of 1994, which PROJ and Corpscon use. Its grids can be downloaded with PROJ's.
    Version2,
    /// That of 2019, which NCAT uses. Its grid is NGS's `.b` file, in a grid folder.
    Version3,
}

impl Vertcon {
    /// The version with this number, if there is one.
    pub fn from_number(number: u8) -> Option<Self> {
        match number {
            2 => Some(Self::Version2),
            3 => Some(Self::Version3),
            _ => None,
        }
    }
}
