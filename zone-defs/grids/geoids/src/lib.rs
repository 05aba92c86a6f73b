//! GEOID18, GEOID12B and EGM96. The figures are NOAA's and NGA's, and are in the
//! public domain. `cargo xtask grids` writes this crate.

#![no_std]

/// Each file's name and its bytes, which the crate `stateplane-grid-format` decodes.
#[rustfmt::skip]
pub static FILES: &[(&str, &[u8])] = &[
    ("g2018u0.grid", include_bytes!("../data/g2018u0.grid")),
    ("g2018p0.grid", include_bytes!("../data/g2018p0.grid")),
    ("g2012ba0.grid", include_bytes!("../data/g2012ba0.grid")),
    ("g2012bh0.grid", include_bytes!("../data/g2012bh0.grid")),
    ("g2012bg0.grid", include_bytes!("../data/g2012bg0.grid")),
    ("g2012bs0.grid", include_bytes!("../data/g2012bs0.grid")),
    ("egm96_15.grid", include_bytes!("../data/egm96_15.grid")),
];
