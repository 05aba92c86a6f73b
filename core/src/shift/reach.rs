//! A summary of where converted points lay.

use std::ops::{BitOr, BitOrAssign};

/// Where converted points lay, as far as that decides which steps and warnings apply. Join two with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reach(u64);

impl Reach {
    pub(crate) const NOWHERE: Self = Self(0);
    /// Some lay where NAD83(1986) is far from the later realisations.
    pub(crate) const FAR_FROM_1986: Self = Self(1);
    /// Some lay in no county.
    pub(crate) const OFF_SHORE: Self = Self(1 << 1);

    /// Some lay in the NADCON 5 region with this index.
    pub(crate) const fn nadcon_region(index: usize) -> Self {
        Self(1 << (8 + index))
    }

    pub(crate) const fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Reach {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Reach {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
