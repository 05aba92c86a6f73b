//! NADCON 5's shifts in ellipsoid height, and VERTCON 2. The figures are NOAA's, and are in the
//! public domain. `cargo xtask grids` writes this crate.

#![no_std]

/// Each file's name and its bytes, which the crate `stateplane-grid-format` decodes.
#[rustfmt::skip]
pub static FILES: &[(&str, &[u8])] = &[
    ("nadcon5_nad83_harn_nad83_fbn_conus_heights.grid", include_bytes!("../data/nadcon5_nad83_harn_nad83_fbn_conus_heights.grid")),
    ("nadcon5_nad83_fbn_nad83_2007_conus_heights.grid", include_bytes!("../data/nadcon5_nad83_fbn_nad83_2007_conus_heights.grid")),
    ("nadcon5_nad83_2007_nad83_2011_conus_heights.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_conus_heights.grid")),
    ("nadcon5_nad83_1992_nad83_2007_alaska_heights.grid", include_bytes!("../data/nadcon5_nad83_1992_nad83_2007_alaska_heights.grid")),
    ("nadcon5_nad83_2007_nad83_2011_alaska_heights.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_alaska_heights.grid")),
    ("nadcon5_nad83_1993_nad83_pa11_hawaii_heights.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_pa11_hawaii_heights.grid")),
    ("nadcon5_nad83_1993_nad83_1997_prvi_heights.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_1997_prvi_heights.grid")),
    ("nadcon5_nad83_1997_nad83_2002_prvi_heights.grid", include_bytes!("../data/nadcon5_nad83_1997_nad83_2002_prvi_heights.grid")),
    ("nadcon5_nad83_2002_nad83_2007_prvi_heights.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_2007_prvi_heights.grid")),
    ("nadcon5_nad83_2007_nad83_2011_prvi_heights.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_prvi_heights.grid")),
    ("nadcon5_nad83_1993_nad83_2002_as_heights.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_2002_as_heights.grid")),
    ("nadcon5_nad83_2002_nad83_pa11_as_heights.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_pa11_as_heights.grid")),
    ("nadcon5_nad83_1993_nad83_2002_guamcnmi_heights.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_2002_guamcnmi_heights.grid")),
    ("nadcon5_nad83_2002_nad83_ma11_guamcnmi_heights.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_ma11_guamcnmi_heights.grid")),
    ("vertcone.grid", include_bytes!("../data/vertcone.grid")),
    ("vertconc.grid", include_bytes!("../data/vertconc.grid")),
    ("vertconw.grid", include_bytes!("../data/vertconw.grid")),
];
