//! Sums and products of polynomials.

use std::ops::Range;

use rug::Integer;

use super::Polynomial;
use crate::Result;
use crate::algebra::{Element, kronecker, power};
use crate::cancel::checkpoint;

impl Polynomial {
    /// `self²`.
    #[must_use]
    pub fn square(&self) -> Self {
        self * self
    }

    /// The power to this exponent.
    ///
    /// # Errors
    ///
    /// If the result would be past the [`limits`](crate::limits) on a polynomial.
    pub fn pow(&self, exponent: u64) -> Result<Self> {
        self.field.require_room_for(self.len().saturating_sub(1) as u128 * u128::from(exponent))?;
        Ok(power(self.field.polynomial([1]), self, &exponent.into(), |f, g| f * g))
    }

    /// `self(inner)`.
    ///
    /// # Errors
    ///
    /// If `inner` is over another field, or the result would be past the
    /// [`limits`](crate::limits) on a polynomial.
    pub fn compose(&self, inner: &Self) -> Result<Self> {
        self.field.require_same(&inner.field)?;
        let [m, n] = [self, inner].map(|f| f.len().saturating_sub(1) as u128);
        self.field.require_room_for(m * n)?;
        Ok(self.substituted(inner))
    }

    /// `self(inner)`: neighbouring blocks of `2ᵏ` coefficients are joined by `inner^(2ᵏ)`.
    pub(super) fn substituted(&self, inner: &Self) -> Self {
        let mut blocks = Vec::from_iter(self.coefficients().into_iter().map(Self::from));
        let mut weight = inner.clone();
        while blocks.len() > 1 {
            let join = |pair: &[Self]| match pair {
                [low, high] => low + high * &weight,
                _ => pair[0].clone(),
            };
            blocks = blocks.chunks(2).map(join).collect();
            if blocks.len() > 1 {
                weight = weight.square();
            }
        }
        blocks.pop().unwrap_or_else(|| self.clone())
    }

    fn constant(&self, integer: i64) -> Element {
        self.field.element(integer)
    }

    /// The coefficients of `self·other` whose degrees are in the range, moved down to degree 0.
    /// The others are never reduced.
    pub(crate) fn product_part(&self, other: &Self, degrees: Range<usize>) -> Self {
        Self::from_sums(&self.field, self.product_sums(other, degrees))
    }

    pub(super) fn product_sums(&self, other: &Self, degrees: Range<usize>) -> Vec<Integer> {
        checkpoint();
        let a = &self.values[..self.len().min(degrees.end)];
        let b = &other.values[..other.len().min(degrees.end)];
        let degrees = degrees.start..degrees.end.min((a.len() + b.len()).saturating_sub(1));
        let terms = a.len().min(b.len());
        let slot = self.field.0.sum_bits(terms);

        // Packing doubles the size of the operands, which wide coefficients take longer to repay.
        if terms.min(degrees.len()) <= (2 + slot / 128).min(16) {
            let coefficient = |k: usize| {
                let indices = (k + 1).saturating_sub(b.len())..a.len().min(k + 1);
                indices.fold(Integer::new(), |sum, i| sum + &a[i] * &b[k - i])
            };
            degrees.map(coefficient).collect()
        } else {
            let packed = kronecker::pack(a, slot);
            let product = match std::ptr::eq(a, b) {
                true => packed.square(),
                false => packed * kronecker::pack(b, slot),
            };
            kronecker::unpack(&product, slot, degrees)
        }
    }

    fn zip_with(&self, other: &Self, combine: impl Fn(&Integer, &Integer) -> Integer) -> Self {
        let zero = Integer::new();
        let value =
            |i| combine(self.values.get(i).unwrap_or(&zero), other.values.get(i).unwrap_or(&zero));
        Self::from_values(&self.field, (0..self.len().max(other.len())).map(value).collect())
    }
}

binary_operator!(Add add, |f: Polynomial, g: Polynomial| {
    f.zip_with(g, |a, b| f.field.reduced((a + b).into()))
});
binary_operator!(Sub sub, |f: Polynomial, g: Polynomial| {
    f.zip_with(g, |a, b| f.field.difference(a, b))
});
binary_operator!(Mul mul, |f: Polynomial, g: Polynomial| f.product_part(g, 0..usize::MAX));
binary_operator!(Add add, |f: Polynomial, c: Element| f + Polynomial::from(c.clone()));
binary_operator!(Sub sub, |f: Polynomial, c: Element| f - Polynomial::from(c.clone()));
binary_operator!(Mul mul, |f: Polynomial, c: Element| {
    Polynomial::from_sums(&f.field, f.values.iter().map(|a| (a * &c.value).into()).collect())
});
constant_on_the_left!(Element, Polynomial);
integer_operands!(Polynomial);
