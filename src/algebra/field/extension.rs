//! Extension fields `F_p[t]/(modulus)`: the value of an element is its Kronecker substitution,
//! with slots wide enough for the sums that [`Representation::reduce`] takes.

use rug::{Integer, ops::Pow};

use super::{Field, Polynomial, Representation};
use crate::algebra::{Quotient, kronecker};

const MAX_TERMS: usize = 1 << 20;

pub(super) struct ExtensionField {
    quotient: Quotient,
    order: Integer,
    slot: usize,
    /// `p` in every slot.
    unreduced_zero: Integer,
    /// The values of `tᵏ, tᵏ⁺¹, …, t²ᵏ⁻²`.
    high_powers: Vec<Integer>,
}

impl ExtensionField {
    /// The modulus is monic and irreducible.
    pub fn new(modulus: &Polynomial) -> Self {
        let (base, quotient) = (modulus.field(), Quotient::new(modulus));
        let slot = base.0.sum_bits((MAX_TERMS + 1) * quotient.degree());
        let times_t = |power: &Polynomial| Some(quotient.reduce(power.shifted_up(1)));
        let powers = std::iter::successors(Some(-modulus.truncated(quotient.degree())), times_t);
        let high_powers = powers
            .take(quotient.degree() - 1)
            .map(|power| kronecker::pack(&power.values, slot))
            .collect();
        Self {
            order: base.order().clone().pow(quotient.degree() as u32),
            unreduced_zero: kronecker::pack(&vec![base.order().clone(); quotient.degree()], slot),
            high_powers,
            quotient,
            slot,
        }
    }

    fn polynomial(&self, sum: &Integer) -> Polynomial {
        let slots = (sum.significant_bits() as usize).div_ceil(self.slot);
        let base = self.quotient.modulus().field();
        Polynomial::from_sums(base, kronecker::unpack(sum, self.slot, 0..slots))
    }
}

impl Representation for ExtensionField {
    fn characteristic(&self) -> &Integer {
        self.quotient.modulus().field().order()
    }

    fn order(&self) -> &Integer {
        &self.order
    }

    fn modulus(&self) -> Option<&Polynomial> {
        Some(self.quotient.modulus())
    }

    fn reduce(&self, sum: &mut Integer) {
        let low_bits = (self.quotient.degree() * self.slot) as u32;
        if sum.significant_bits() > low_bits {
            let high = self.polynomial(&Integer::from(&*sum >> low_bits));
            sum.keep_bits_mut(low_bits);
            high.values.iter().zip(&self.high_powers).for_each(|(c, power)| *sum += c * power);
        }
        *sum = self.value(&self.polynomial(sum).values);
    }

    fn sum_bits(&self, _terms: usize) -> usize {
        (2 * self.quotient.degree() - 1) * self.slot
    }

    fn unreduced_zero(&self) -> &Integer {
        &self.unreduced_zero
    }

    fn invert(&self, value: &Integer) -> Option<Integer> {
        Some(self.value(&self.quotient.invert(&self.polynomial(value))?.values))
    }

    fn coordinates(&self, value: &Integer) -> Vec<Integer> {
        kronecker::unpack(value, self.slot, 0..self.quotient.degree())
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
