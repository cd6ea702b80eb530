//! Polynomials as power series, known below `x^precision`.

use rug::Integer;

use super::Polynomial;
use crate::algebra::power;

impl Polynomial {
    pub(crate) fn truncated(&self, precision: usize) -> Self {
        Self::from_values(&self.field, self.values[..precision.min(self.len())].to_vec())
    }

    /// `self·xᵏ`.
    pub(crate) fn shifted_up(&self, k: usize) -> Self {
        let zeros = std::iter::repeat_n(Integer::new(), k);
        Self::from_values(&self.field, zeros.chain(self.values.iter().cloned()).collect())
    }

    /// The first `len` coefficients, in the opposite order.
    pub(crate) fn reversed(&self, len: usize) -> Self {
        self.field.polynomial_of((0..len).rev().map(|i| self.coefficient(i)))
    }

    pub(crate) fn series_product(&self, other: &Self, precision: usize) -> Self {
        self.product_part(other, 0..precision)
    }

    pub(crate) fn series_power(&self, exponent: usize, precision: usize) -> Self {
        let one = self.field.polynomial([1]);
        power(one, self, &exponent.into(), |a, b| a.series_product(b, precision))
            .truncated(precision)
    }

    /// `1/self` for a constant term of 1, by Newton's iteration `g → g − g·(self·g − 1)`.
    pub(crate) fn series_inverse(&self, precision: usize) -> Self {
        if precision <= 1 {
            return self.truncated(precision);
        }
        let known = precision.div_ceil(2);
        let g = self.series_inverse(known);
        let error = self.product_part(&g, known..precision);
        &g - g.series_product(&error, precision - known).shifted_up(known)
    }

    /// `self(inner)`, by Horner's rule.
    pub(crate) fn series_composition(&self, inner: &Self, precision: usize) -> Self {
        let step = |value: Self, c| value.series_product(inner, precision) + c;
        self.coefficients().iter().rev().fold(self.field.polynomial([0]), step)
    }
}
