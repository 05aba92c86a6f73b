//! Datums and units as types.

use core::fmt::Debug;

use crate::{Datum, Unit};

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A datum, as a type.
pub trait GeodeticDatum: sealed::Sealed + Copy + Debug + PartialEq + Send + Sync + 'static {
    /// This datum as a value.
    const DATUM: Datum;
}

/// A unit of length, as a type.
pub trait LengthUnit: sealed::Sealed + Copy + Debug + PartialEq + Send + Sync + 'static {
    /// This unit as a value.
    const UNIT: Unit;
}

/// A grid, as a type: a zone by its system's year and its NGS code, or any other by 0 and a digest of its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GridId<const SYSTEM: u16, const CODE: u64> {}

/// The `Zone` of a module that `zone!` made, which is a type of its own in each.
#[doc(hidden)]
pub trait HasGrid {
    /// Its [`GridId`].
    type Grid;
}

/// A marker's name without its path, for `Debug`.
pub(crate) struct TypeName(&'static str);

impl TypeName {
    pub fn of<T>() -> Self {
        Self(core::any::type_name::<T>())
    }
}

impl Debug for TypeName {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        // Each of a generic type's arguments has a path too.
        self.0.split_inclusive('<').try_for_each(|part| f.write_str(part.rsplit("::").next().unwrap_or(part)))
    }
}

macro_rules! markers {
    ($marker:ident::$constant:ident: $value:ident { $($name:ident $doc:literal,)* }) => {$(
        #[doc = $doc]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {}

        impl sealed::Sealed for $name {}

        impl $marker for $name {
            const $constant: $value = $value::$name;
        }
    )*};
}

pub(crate) use markers;

markers!(GeodeticDatum::DATUM: Datum {
    Nad27 "The North American Datum of 1927.",
    Nad83 "The North American Datum of 1983, in any realisation.",
    OldHawaiian "The Old Hawaiian datum.",
    PuertoRico1940 "The Puerto Rico datum of 1940.",
    Samoa1962 "The American Samoa datum of 1962.",
    Guam1963 "The Guam datum of 1963.",
    Natrf2022 "The North American frame of 2022.",
    Patrf2022 "The Pacific frame of 2022.",
    Catrf2022 "The Caribbean frame of 2022.",
    Matrf2022 "The Mariana frame of 2022.",
    StPaul1952 "The datum of 1952 on St. Paul Island.",
    StGeorge1952 "The datum of 1952 on St. George Island.",
    StLawrence1952 "The datum of 1952 on St. Lawrence Island.",
});

markers!(LengthUnit::UNIT: Unit {
    Metre "The metre.",
    UsSurveyFoot "The US survey foot, 1200/3937 m.",
    InternationalFoot "The international foot, 0.3048 m.",
});
