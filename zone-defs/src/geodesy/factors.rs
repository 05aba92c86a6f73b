//! A projection's distortion at a point.

/// How the grid is turned and stretched at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Factors {
    /// The mapping angle θ in degrees: grid north's direction, clockwise from true north.
    pub convergence: f64,
    /// The point scale k: a short distance on the grid, divided by that on the ellipsoid.
    pub scale: f64,
}

impl Factors {
    #[doc(hidden)]
    pub const fn new(convergence: f64, scale: f64) -> Self {
        Self { convergence, scale }
    }
}

impl core::fmt::Display for Factors {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("convergence ")?;
        self.convergence.fmt(f)?;
        f.write_str("°, scale ")?;
        self.scale.fmt(f)
    }
}
