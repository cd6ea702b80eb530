//! Extension fields `F_p[t]/(modulus)`: the value of an element is its Kronecker substitution,
//! with slots wide enough for the sums that [`Arithmetic::reduce`] takes.

use rug::{Integer, ops::Pow};

use super::{Arithmetic, Field, Polynomial};
use crate::algebra::{Quotient, kronecker};

const MAX_TERMS: usize = 1 << 20;

pub(super) struct ExtensionField {
    ring: Quotient,
    order: Integer,
    slot: usize,
    /// `p` in every slot.
    unreduced_zero: Integer,
}

impl ExtensionField {
    /// The modulus is monic and irreducible.
    pub fn new(modulus: &Polynomial) -> Self {
        let (base, ring) = (modulus.field(), Quotient::new(modulus));
        let slot = base.0.sum_bits(MAX_TERMS * ring.degree());
        Self {
            order: base.order().clone().pow(ring.degree() as u32),
            unreduced_zero: kronecker::pack(&vec![base.order().clone(); ring.degree()], slot),
            ring,
            slot,
        }
    }

    fn polynomial(&self, sum: &Integer) -> Polynomial {
        let slots = (sum.significant_bits() as usize).div_ceil(self.slot);
        let base = self.ring.modulus().field();
        Polynomial::from_sums(base, kronecker::unpack(sum, self.slot, 0..slots))
    }
}

impl Arithmetic for ExtensionField {
    fn characteristic(&self) -> &Integer {
        self.ring.modulus().field().order()
    }

    fn order(&self) -> &Integer {
        &self.order
    }

    fn modulus(&self) -> Option<&Polynomial> {
        Some(self.ring.modulus())
    }

    fn reduce(&self, sum: &mut Integer) {
        *sum = self.value(&self.ring.reduce(self.polynomial(sum)).values);
    }

    fn sum_bits(&self, _terms: usize) -> usize {
        (2 * self.ring.degree() - 1) * self.slot
    }

    fn unreduced_zero(&self) -> &Integer {
        &self.unreduced_zero
    }

    fn invert(&self, value: &Integer) -> Option<Integer> {
        Some(self.value(&self.ring.invert(&self.polynomial(value))?.values))
    }

    fn coordinates(&self, value: &Integer) -> Vec<Integer> {
        kronecker::unpack(value, self.slot, 0..self.ring.degree())
    }

    fn value(&self, coordinates: &[Integer]) -> Integer {
        kronecker::pack(coordinates, self.slot)
    }
}

/// The first irreducible `tᵏ + c(t)`, where the coefficients of `c` are the digits of a counter.
/// The radix is small even if `p` is not, since some fields have no irreducible `tᵏ + c₀`.
pub(super) fn find_modulus(base: &Field, degree: usize) -> Polynomial {
    let radix = base.order().to_u64().map_or(16, |p| p.min(16));
    let mut counter = 0;
    loop {
        counter += 1;
        let (mut coefficients, mut rest) = (Vec::new(), counter);
        for _ in 1..degree {
            coefficients.push(rest % radix);
            rest /= radix;
        }
        let candidate = base.polynomial(coefficients.into_iter().chain([rest, 1]));
        if candidate.is_irreducible() {
            return candidate;
        }
    }
}
