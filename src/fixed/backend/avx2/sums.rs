//! Sums, differences and selection, and the carries that end every operation.

use super::Avx2;
use super::register::*;
use crate::fixed::Mask;

impl<const L: usize> Avx2<L> {
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_add(&self, a: &mut [u64], b: &[u64]) {
        for (a, b) in registers_mut(a).iter_mut().zip(registers(b)) {
            *a = add(*a, *b);
        }
        self.reduce_once(a);
    }

    /// `a − b = a + m + (R − 1 − b) + 1 mod R`, which has no negative word.
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_sub(&self, a: &mut [u64], b: &[u64]) {
        let largest = self.radix.largest_digit();
        let (a_digits, b, m) = (&mut a[self.span()], &b[self.span()], &self.modulus[self.span()]);
        for ((a, b), m) in a_digits.iter_mut().zip(b).zip(m) {
            *a = a.wrapping_add(*m).wrapping_add(largest ^ b);
        }
        a_digits[..L].iter_mut().for_each(|lowest| *lowest = lowest.wrapping_add(1));
        self.reduce_once(a);
    }

    /// Carries `a` into digits modulo `R`, and subtracts `m` if that leaves it at least `m`.
    #[target_feature(enable = "avx2")]
    pub(super) fn reduce_once(&self, a: &mut [u64]) {
        // a + (R − m) carries out of the top exactly when a ≥ m. Both digits are kept in one word.
        let (radix, mut carry, mut carry_of_difference) = (self.radix, zero(), zero());
        for (lanes, complement) in
            self.digits_in_mut(a).iter_mut().zip(self.digits_in(&self.complement))
        {
            let column = add(load(lanes), carry);
            let difference =
                add(add(radix.digit_of(column), load(complement)), carry_of_difference);
            (carry, carry_of_difference) = (radix.carry_of(column), radix.carry_of(difference));
            *lanes = first(side_by_side(radix.digit_of(column), difference));
        }
        let is_too_large = sub(zero(), carry_of_difference);
        for both in registers_mut(a) {
            *both = radix.digit_of(select(is_too_large, upper_half(*both), *both));
        }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn vector_assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        let chosen = load::<L>(&std::array::from_fn(|lane| mask.lane(lane)));
        for (a, b) in registers_mut(a).iter_mut().zip(registers(b)) {
            *a = select(chosen, *b, *a);
        }
    }
}

/// `low + 2³²·high mod 2⁶⁴` in each word.
#[inline]
#[target_feature(enable = "avx2")]
fn side_by_side(low: Register, high: Register) -> Register {
    add(low, std::arch::x86_64::_mm256_slli_epi64::<32>(high))
}

#[inline]
#[target_feature(enable = "avx2")]
fn upper_half(words: Register) -> Register {
    std::arch::x86_64::_mm256_srli_epi64::<32>(words)
}
