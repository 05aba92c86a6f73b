//! Frames as types. A datum with no realisation stated is its own marker, such as [`Nad27`](crate::Nad27).

#![allow(non_camel_case_types, reason = "two numbers need a mark between them")]

use core::marker::PhantomData;

use crate::{GeodeticDatum, Nad83};

/// A frame whose positions the types of `zone!` can hold.
pub trait OnDatum {
    /// The datum that it is a realisation of.
    type Datum: GeodeticDatum;
}

impl<D: GeodeticDatum> OnDatum for D {
    type Datum = D;
}

macro_rules! frames {
    ($($name:ident $doc:literal $(on $datum:ty)?,)*) => {$(
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {}

        $(impl OnDatum for $name {
            type Datum = $datum;
        })?
    )*};
}

frames! {
    Nad83_1986 "NAD83(1986)." on Nad83,
    Nad83Harn "NAD83(HARN)." on Nad83,
    Nad83Fbn "NAD83(FBN)." on Nad83,
    Nad83_2007 "NAD83(NSRS2007)." on Nad83,
    Nad83_2011 "NAD83(2011)." on Nad83,
    Nad83_1992 "NAD83(1992)." on Nad83,
    Nad83_1993 "NAD83(1993)." on Nad83,
    Nad83_1997 "NAD83(1997)." on Nad83,
    Nad83_2002 "NAD83(2002)." on Nad83,
    Nad83Pa11 "NAD83(PA11)." on Nad83,
    Nad83Ma11 "NAD83(MA11)." on Nad83,
    Nad83Cors96 "NAD83(CORS96)." on Nad83,
    Nad83Pacp00 "NAD83(PACP00)." on Nad83,
    Nad83Marp00 "NAD83(MARP00)." on Nad83,
    Wgs84 "WGS 84 with no epoch, which is taken as NAD83." on Nad83,
    Itrf2020 "ITRF2020.",
    Itrf2014 "ITRF2014.",
    Itrf2008 "ITRF2008.",
    Itrf2005 "ITRF2005.",
    Itrf2000 "ITRF2000.",
    Wgs84G2296 "WGS 84 (G2296).",
    Wgs84G2139 "WGS 84 (G2139).",
    Wgs84G1762 "WGS 84 (G1762).",
    Wgs84G1674 "WGS 84 (G1674).",
    Wgs84G1150 "WGS 84 (G1150).",
}

/// The frame `F` at an epoch, in thousandths of a year: `At<Itrf2020, 2026500>` is ITRF2020 at 2026.5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct At<F, const EPOCH: u32>(PhantomData<F>);

impl<F: OnDatum, const EPOCH: u32> OnDatum for At<F, EPOCH> {
    type Datum = F::Datum;
}
