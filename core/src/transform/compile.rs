//! Compiling a route at run time, for `emit`.

use stateplane_defs::plan::compiled::{CompileError, CompiledRoute, Extent};

use super::options::Options;
use crate::system::crs::System;

/// The route between two systems, with its nodes cut from the built-in grids.
///
/// # Errors
///
/// As `route!` has them.
pub fn compile_route(
    from: &System,
    to: &System,
    options: &Options,
    extent: &Extent,
) -> Result<CompiledRoute, CompileError> {
    // Each file is opened once, since opening one may fetch it.
    let files = std::cell::RefCell::new(std::collections::BTreeMap::new());
    let read = |name: &str, range: std::ops::Range<usize>| {
        let mut files = files.borrow_mut();
        let file = files.entry(name.to_owned()).or_insert_with(|| options.grid_bytes.built_in_file(name));
        file.read_range(range.start as u64, range.len())
    };
    CompiledRoute::new(&from.crs, &to.crs, options.for_planner(), extent, &read)
}
