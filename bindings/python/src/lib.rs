//! The native half of `pystateplane`. Arrays cross as contiguous doubles, and anything that is not hot as JSON.

#![allow(clippy::needless_pass_by_value, reason = "PyO3 hands arguments over by value")]

mod errors;
mod files;
mod generate;
mod grids;
mod queries;
mod system;
mod transform;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::files::{convert_file, identify};
    #[pymodule_export]
    use crate::generate::{calibrate, emit};
    #[pymodule_export]
    use crate::grids::{check_download, grids, user_folder};
    #[pymodule_export]
    use crate::queries::{line, locate, locate_many, tables, zones, zones_2022};
    #[pymodule_export]
    use crate::system::System;
    #[pymodule_export]
    use crate::transform::Transform;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
