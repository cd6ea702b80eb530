//! Prime fields: the value of an element is its least non-negative residue.

use rug::Integer;

use super::{Polynomial, Representation};

pub(super) struct PrimeField(pub Integer);

impl Representation for PrimeField {
    fn characteristic(&self) -> &Integer {
        &self.0
    }

    fn order(&self) -> &Integer {
        &self.0
    }

    fn modulus(&self) -> Option<&Polynomial> {
        None
    }

    fn reduce(&self, sum: &mut Integer) {
        // A sum of two values needs no division.
        if sum.as_limbs().len() <= self.0.as_limbs().len() && *sum >= self.0 {
            *sum -= &self.0;
        }
        if *sum >= self.0 {
            *sum %= &self.0;
        }
    }

    fn sum_bits(&self, terms: usize) -> usize {
        2 * self.0.significant_bits() as usize + terms.next_power_of_two().ilog2() as usize
    }

    fn unreduced_zero(&self) -> &Integer {
        &self.0
    }

    fn invert(&self, value: &Integer) -> Option<Integer> {
        value.invert_ref(&self.0).map(Integer::from)
    }

    fn coordinates(&self, value: &Integer) -> Vec<Integer> {
        vec![value.clone()]
    }

    fn value(&self, coordinates: &[Integer]) -> Integer {
        coordinates.first().cloned().unwrap_or_default()
    }
}
