//! NADCON 5's shifts in latitude and longitude. The figures are NOAA's, and are in the
//! public domain. `cargo xtask grids` writes this crate.

#![no_std]

/// Each file's name and its bytes, which the crate `stateplane-grid-format` decodes.
#[rustfmt::skip]
pub static FILES: &[(&str, &[u8])] = &[
    ("nadcon5_nad27_nad83_1986_conus.grid", include_bytes!("../data/nadcon5_nad27_nad83_1986_conus.grid")),
    ("nadcon5_nad27_nad83_1986_alaska.grid", include_bytes!("../data/nadcon5_nad27_nad83_1986_alaska.grid")),
    ("nadcon5_ohd_nad83_1986_hawaii.grid", include_bytes!("../data/nadcon5_ohd_nad83_1986_hawaii.grid")),
    ("nadcon5_pr40_nad83_1986_prvi.grid", include_bytes!("../data/nadcon5_pr40_nad83_1986_prvi.grid")),
    ("nadcon5_as62_nad83_1993_as.grid", include_bytes!("../data/nadcon5_as62_nad83_1993_as.grid")),
    ("nadcon5_gu63_nad83_1993_guamcnmi.grid", include_bytes!("../data/nadcon5_gu63_nad83_1993_guamcnmi.grid")),
    ("nadcon5_sp1952_nad83_1986_stpaul.grid", include_bytes!("../data/nadcon5_sp1952_nad83_1986_stpaul.grid")),
    ("nadcon5_sg1952_nad83_1986_stgeorge.grid", include_bytes!("../data/nadcon5_sg1952_nad83_1986_stgeorge.grid")),
    ("nadcon5_sl1952_nad83_1986_stlawrence.grid", include_bytes!("../data/nadcon5_sl1952_nad83_1986_stlawrence.grid")),
    ("nadcon5_nad83_1986_nad83_harn_conus.grid", include_bytes!("../data/nadcon5_nad83_1986_nad83_harn_conus.grid")),
    ("nadcon5_nad83_harn_nad83_fbn_conus.grid", include_bytes!("../data/nadcon5_nad83_harn_nad83_fbn_conus.grid")),
    ("nadcon5_nad83_fbn_nad83_2007_conus.grid", include_bytes!("../data/nadcon5_nad83_fbn_nad83_2007_conus.grid")),
    ("nadcon5_nad83_2007_nad83_2011_conus.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_conus.grid")),
    ("nadcon5_nad83_1986_nad83_1992_alaska.grid", include_bytes!("../data/nadcon5_nad83_1986_nad83_1992_alaska.grid")),
    ("nadcon5_nad83_1992_nad83_2007_alaska.grid", include_bytes!("../data/nadcon5_nad83_1992_nad83_2007_alaska.grid")),
    ("nadcon5_nad83_2007_nad83_2011_alaska.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_alaska.grid")),
    ("nadcon5_nad83_1986_nad83_1993_hawaii.grid", include_bytes!("../data/nadcon5_nad83_1986_nad83_1993_hawaii.grid")),
    ("nadcon5_nad83_1993_nad83_pa11_hawaii.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_pa11_hawaii.grid")),
    ("nadcon5_nad83_1986_nad83_1993_prvi.grid", include_bytes!("../data/nadcon5_nad83_1986_nad83_1993_prvi.grid")),
    ("nadcon5_nad83_1993_nad83_1997_prvi.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_1997_prvi.grid")),
    ("nadcon5_nad83_1997_nad83_2002_prvi.grid", include_bytes!("../data/nadcon5_nad83_1997_nad83_2002_prvi.grid")),
    ("nadcon5_nad83_2002_nad83_2007_prvi.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_2007_prvi.grid")),
    ("nadcon5_nad83_2007_nad83_2011_prvi.grid", include_bytes!("../data/nadcon5_nad83_2007_nad83_2011_prvi.grid")),
    ("nadcon5_nad83_1993_nad83_2002_as.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_2002_as.grid")),
    ("nadcon5_nad83_2002_nad83_pa11_as.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_pa11_as.grid")),
    ("nadcon5_nad83_1993_nad83_2002_guamcnmi.grid", include_bytes!("../data/nadcon5_nad83_1993_nad83_2002_guamcnmi.grid")),
    ("nadcon5_nad83_2002_nad83_ma11_guamcnmi.grid", include_bytes!("../data/nadcon5_nad83_2002_nad83_ma11_guamcnmi.grid")),
];
