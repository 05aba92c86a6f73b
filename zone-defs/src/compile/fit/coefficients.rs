//! Polynomials that own their coefficients.

use crate::polynomial::{Mirror, Polynomial};

/// The owner of a [`Polynomial`]'s coefficients. The fields are that type's.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Coefficients {
    Surface { mirror: Option<Mirror>, rows: Vec<u8>, terms: Vec<[f64; 2]> },
    Cone { mirror: Mirror, apex: f64, radius: Vec<f64>, cosine: Vec<f64>, sine: Vec<f64> },
    Conformal { mirror: Mirror, isometric: Vec<f64>, terms: Vec<f64> },
    ConformalInverse { mirror: Mirror, aspect: f64, terms: Vec<f64>, latitude: Vec<f64> },
}

impl Coefficients {
    #[inline]
    pub fn view(&self) -> Polynomial<'_> {
        match *self {
            Self::Surface { mirror, ref rows, ref terms } => Polynomial::Surface { mirror, rows, terms },
            Self::Cone { mirror, apex, ref radius, ref cosine, ref sine } => {
                Polynomial::Cone { mirror, apex, radius, cosine, sine }
            }
            Self::Conformal { mirror, ref isometric, ref terms } => {
                Polynomial::Conformal { mirror, isometric, terms }
            }
            Self::ConformalInverse { mirror, aspect, ref terms, ref latitude } => {
                Polynomial::ConformalInverse { mirror, aspect, terms, latitude }
            }
        }
    }
}
