//! The places for which NGS publishes a set of grids.

use crate::{Area, Datum};

/// A place with one chain of datums.
#[derive(Debug, PartialEq)]
pub struct Coverage {
    /// The place, in words.
    pub name: &'static str,
    /// The datum that its chain starts from.
    pub old_datum: Datum,
    /// The box of its NADCON 5 grids.
    pub area: Area,
}

impl Coverage {
    const fn new(name: &'static str, old_datum: Datum, [south, north, west, east]: [f64; 4]) -> Self {
        Self { name, old_datum, area: Area::new(south, north, west, east) }
    }

    /// Whether it is one of the three islands that had a datum of their own within Alaska.
    pub fn is_bering_island(&self) -> bool {
        matches!(self.old_datum, Datum::StGeorge1952 | Datum::StPaul1952 | Datum::StLawrence1952)
    }

    /// The place whose geoids and later steps serve this one: Alaska for a Bering island, and else itself.
    pub fn mainland(&'static self) -> &'static Self {
        if self.is_bering_island() { &ALASKA } else { self }
    }
}

#[rustfmt::skip]
mod table {
    #![allow(missing_docs, reason = "each row has its name")]

    use super::Coverage;
    use crate::Datum::{Guam1963, Nad27, OldHawaiian, PuertoRico1940, Samoa1962, StGeorge1952, StLawrence1952, StPaul1952};

    pub const CONTIGUOUS: Coverage = Coverage::new("the contiguous states", Nad27, [24.0, 50.0, -125.0, -66.0]);
    pub const ALASKA: Coverage = Coverage::new("Alaska", Nad27, [50.0, 73.0, 172.0, -128.0]);
    pub const ST_GEORGE: Coverage = Coverage::new("St. George Island", StGeorge1952, [56.3, 56.8, -170.0, -169.2]);
    pub const ST_PAUL: Coverage = Coverage::new("St. Paul Island", StPaul1952, [56.9, 57.4, -170.7, -169.6]);
    pub const ST_LAWRENCE: Coverage = Coverage::new("St. Lawrence Island", StLawrence1952, [62.7, 64.0, -172.5, -168.0]);
    pub const HAWAII: Coverage = Coverage::new("Hawaii", OldHawaiian, [18.0, 23.0, -161.0, -154.0]);
    pub const PUERTO_RICO: Coverage = Coverage::new("Puerto Rico and the Virgin Islands", PuertoRico1940, [17.0, 19.0, -69.0, -64.0]);
    pub const SAMOA: Coverage = Coverage::new("American Samoa", Samoa1962, [-16.0, -13.0, -172.0, -167.0]);
    pub const GUAM: Coverage = Coverage::new("Guam and the Northern Marianas", Guam1963, [12.0, 22.0, 143.0, 147.0]);
    /// That of the global geoids. It has no chain.
    pub const WORLD: Coverage = Coverage::new("the world", Nad27, [-90.0, 90.0, -180.0, 180.0]);
}

pub use table::*;
