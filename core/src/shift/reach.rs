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

    /// Some were converted.
    pub(crate) const SOMEWHERE: Self = Self(1 << 2);
    /// Some had a height.
    pub(crate) const WITH_HEIGHT: Self = Self(1 << 3);
    /// Some lay where the two versions of VERTCON differ.
    pub(crate) const VERTCONS_DIFFER: Self = Self(1 << 4);
    /// Some had an epoch of their own so distant that the ground has moved since.
    pub(crate) const DISTANT_EPOCH: Self = Self(1 << 5);

    /// Some lay in the region with this index.
    pub(crate) const fn region(index: usize) -> Self {
        Self(1 << (20 + index))
    }

    /// Some that had a height lay in the region with this index.
    pub(crate) const fn height_region(index: usize) -> Self {
        Self(1 << (40 + index))
    }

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
