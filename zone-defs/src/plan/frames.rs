//! The 14-parameter transformations that tie the frames to one another.
//!
//! The figures are EPSG's, HTDP 3.6.0's where EPSG has none, and NGS's beta values for the frames of 2022. All are
//! so small that one transformation after another is the sum of their parameters, to under a micrometre.

use std::ops::{Add, Mul, Sub};

pub use crate::route::REFERENCE_EPOCH;
use crate::{Datum, Frame, GlobalFrame, Realisation};

/// Three translations in metres, three rotations in milliarcseconds, and a scale in parts per billion. The
/// rotations follow the coordinate frame convention.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parameters(pub [f64; 7]);

impl Add for Parameters {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] + other.0[index]))
    }
}

impl Sub for Parameters {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Parameters {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

/// A transformation that changes with time.
#[derive(Clone, Copy, Debug, Default)]
pub struct FrameTransformation {
    /// At [`REFERENCE_EPOCH`].
    pub values: Parameters,
    /// The change in a year.
    pub rates: Parameters,
}

impl FrameTransformation {
    fn new(values: [f64; 7], rates: [f64; 7], epoch: f64) -> Self {
        let rates = Parameters(rates);
        Self { values: Parameters(values) + rates * (REFERENCE_EPOCH - epoch), rates }
    }

    fn then(self, other: Self) -> Self {
        Self { values: self.values + other.values, rates: self.rates + other.rates }
    }

    fn reversed(self) -> Self {
        Self { values: self.values * -1.0, rates: self.rates * -1.0 }
    }

    /// From one frame to another, if both are tied to the ITRF.
    pub fn between(from: Frame, to: Frame) -> Option<Self> {
        Some(from_itrf2020(from)?.reversed().then(from_itrf2020(to)?))
    }
}

#[rustfmt::skip]
fn to_nad83_2011(frame: GlobalFrame) -> FrameTransformation {
    use GlobalFrame::{G1150, G1674, G1762, G2139, G2296, Itrf2000, Itrf2005, Itrf2008, Itrf2014, Itrf2020};
    let rates = |[x, y, z]: [f64; 3], scale| [x, y, z, 0.06667, -0.75744, -0.05133, scale];
    match frame {
        // EPSG:10334
        Itrf2020 | G2296 => FrameTransformation::new([1.0039, -1.90961, -0.54117, 26.78138, -0.42027, 10.93206, -0.05109], rates([0.00079, -0.0007, -0.00124], -0.07201), 2010.0),
        // EPSG:8970
        Itrf2014 | G2139 => FrameTransformation::new([1.0053, -1.90921, -0.54157, 26.78138, -0.42027, 10.93206, 0.36891], rates([0.00079, -0.0006, -0.00144], -0.07201), 2010.0),
        // EPSG:7807
        Itrf2008 | G1762 => FrameTransformation::new([0.99343, -1.90331, -0.52655, 25.91467, 9.42645, 11.59935, 1.71504], rates([0.00079, -0.0006, -0.00134], -0.10201), 1997.0),
        Itrf2005 => FrameTransformation::new([1.0027, -1.91021, -0.53927, 26.78138, -0.42027, 10.93206, -0.55109], rates([0.00049, -0.0006, -0.00134], -0.10201), 2010.0),
        Itrf2000 => FrameTransformation::new([1.0046, -1.91041, -0.51547, 26.78138, -0.42027, 10.93206, -1.75109], rates([0.00069, -0.0007, 0.00046], -0.18201), 2010.0),
        G1674 => FrameTransformation::new([0.9997, -1.90811, -0.53997, 27.05138, -0.69027, 11.31206, -6.51109], rates([0.00079, -0.0006, -0.00134], -0.10201), 2010.0),
        G1150 => FrameTransformation::new([0.9968, -1.90701, -0.50777, 26.78138, -0.42027, 10.93206, -4.83109], rates([0.00069, -0.0007, 0.00046], -0.18201), 2010.0),
    }
}

#[rustfmt::skip]
fn from_itrf2020(frame: Frame) -> Option<FrameTransformation> {
    let pole = |[x, y, z]: [f64; 3]| FrameTransformation::new([0.0; 7], [0.0, 0.0, 0.0, x, y, z, 0.0], 2020.0);
    Some(match frame {
        Frame::Global(frame) => to_nad83_2011(GlobalFrame::Itrf2020).then(to_nad83_2011(frame).reversed()),
        Frame::Realised(Realisation::Of2011) => to_nad83_2011(GlobalFrame::Itrf2020),
        // EPSG:10336
        Frame::Realised(Realisation::Pa11) => FrameTransformation::new([0.9095, -2.0133, -0.5859, 22.749, 26.56, -25.706, 1.7], [0.0001, 0.0, -0.0017, -0.384, 1.007, -2.186, 0.11], 2010.0),
        // EPSG:10338
        Frame::Realised(Realisation::Ma11) => FrameTransformation::new([0.9095, -2.0133, -0.5859, 28.711, 11.785, 4.417, 1.7], [0.0001, 0.0, -0.0017, -0.02, 0.105, -0.347, 0.11], 2010.0),
        // EPSG:6866, from ITRF2000
        Frame::Realised(Realisation::Cors96) => from_itrf2020(Frame::Global(GlobalFrame::Itrf2000))?
            .then(FrameTransformation::new([0.9956, -1.9013, -0.5215, 25.915, 9.426, 11.599, 0.62], [0.0007, -0.0007, 0.0005, 0.067, -0.757, -0.051, -0.18], 1997.0)),
        Frame::Plain(Datum::Natrf2022) => pole([0.046, -0.704, -0.047]),
        Frame::Plain(Datum::Patrf2022) => pole([-0.409, 1.063, -2.188]),
        Frame::Plain(Datum::Catrf2022) => pole([-0.056, -0.957, 0.589]),
        Frame::Plain(Datum::Matrf2022) => pole([-8.089, 5.937, 2.159]),
        _ => return None,
    })
}
