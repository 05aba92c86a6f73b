//! The choices that bear on a plan.

use crate::Method;

/// The choices that bear on a plan. `stateplane::runtime::Options` documents them for users.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The method of the zones that have a choice.
    pub method: Option<Method>,
    /// Whether points outside a zone's domain, or far from land, convert.
    pub allow_outside: bool,
    /// Whether a datum shift is undone in NCAT's one pass, and not by the true inverse.
    pub reverses_in_one_pass: bool,
    /// The number of the version of VERTCON, if one was chosen.
    pub vertcon: Option<u8>,
    /// The points' velocity on NAD83, in millimetres a year north, east and up.
    pub velocity: Option<[f64; 3]>,
    /// Whether each point brings its own epoch.
    pub epoch_per_point: bool,
}
