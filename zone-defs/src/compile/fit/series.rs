//! Least squares in one real or complex variable, at the lowest degree that keeps an error budget.

use std::f64::consts::PI;

use crate::compile::formula::{Complex, times};

/// The samples along a line, or along one side of a rectangle.
const NODES: usize = 32;
const HIGHEST_DEGREE: usize = 18;

/// Chebyshev nodes between two ends, on which least squares comes close to the least largest error.
pub fn nodes(from: f64, to: f64) -> impl Iterator<Item = f64> {
    (0..NODES)
        .map(move |k| from.midpoint(to) + (to - from) / 2.0 * libm::cos(PI * (k as f64 + 0.5) / NODES as f64))
}

/// A share of the tolerance, from which the parts of one map each spend in turn.
pub struct Budget(pub f64);

impl Budget {
    /// As [`Self::complex`], for a real function.
    pub fn real(
        &mut self,
        share: f64,
        weight: f64,
        samples: impl Iterator<Item = [f64; 2]>,
    ) -> Option<Vec<f64>> {
        self.complex(share, weight, samples.map(|[at, value]| [[at, 0.0], [value, 0.0]]))
    }

    /// Real coefficients, from the highest power down, for samples of `[input, output]`. The fit may spend
    /// `share` of what is left, and `weight` turns its error into a share of the tolerance.
    pub fn complex(
        &mut self,
        share: f64,
        weight: f64,
        samples: impl Iterator<Item = [Complex; 2]>,
    ) -> Option<Vec<f64>> {
        let (inputs, outputs): (Vec<Complex>, Vec<Complex>) = samples.map(|[at, value]| (at, value)).unzip();
        // The fit less the function. Arnoldi's orthogonal polynomials let one degree be added at a time.
        let mut miss = Sampled { terms: Vec::new(), values: outputs.iter().map(|[a, b]| [-a, -b]).collect() };
        let mut next = Sampled { terms: vec![1.0], values: vec![[1.0, 0.0]; inputs.len()] };
        let mut basis = Vec::new();
        for _ in 0..=HIGHEST_DEGREE {
            miss.remove(&next);
            let sizes = miss.values.iter().map(|[a, b]| libm::hypot(*a, *b) * weight.abs());
            let error = sizes.max_by(f64::total_cmp)?;
            if error <= share * self.0 {
                self.0 -= error;
                return Some(miss.terms.into_iter().rev().collect());
            }
            let raised = Sampled {
                terms: [&[0.0], &next.terms[..]].concat(),
                values: next.values.iter().zip(&inputs).map(|(value, at)| times(*value, *at)).collect(),
            };
            basis.push(std::mem::replace(&mut next, raised));
            for earlier in &basis {
                next.remove(earlier);
            }
        }
        None
    }
}

/// A polynomial's coefficients from the lowest power up, and its values at the samples.
struct Sampled {
    terms: Vec<f64>,
    values: Vec<Complex>,
}

impl Sampled {
    fn dot(&self, other: &Self) -> f64 {
        self.values.iter().zip(&other.values).map(|(a, b)| a[0] * b[0] + a[1] * b[1]).sum()
    }

    /// Takes away the part that lies along `other`.
    fn remove(&mut self, other: &Self) {
        let part = self.dot(other) / other.dot(other);
        self.terms.resize(self.terms.len().max(other.terms.len()), 0.0);
        for (term, along) in self.terms.iter_mut().zip(&other.terms) {
            *term -= part * along;
        }
        for (value, along) in self.values.iter_mut().zip(&other.values) {
            *value = [value[0] - part * along[0], value[1] - part * along[1]];
        }
    }
}
