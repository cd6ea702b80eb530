//! The portable back end: radix 2⁶⁴ on GMP's functions, one lane after another.

use std::ops::Range;

use super::{Factors, Montgomery, negated_inverse};
use crate::fixed::{Mask, Natural, gmp, words::Words};

pub(super) struct Portable {
    limbs: usize,
    moduli: Vec<Natural>,
    /// `−1/m mod 2⁶⁴` for each modulus `m`.
    negated_inverses: Words,
}

impl Portable {
    pub fn new(moduli: &[Natural]) -> Self {
        let mut negated_inverses = Words::zeroed(moduli.len());
        for (inverse, modulus) in negated_inverses.iter_mut().zip(moduli) {
            *inverse = negated_inverse(modulus.limb(0));
        }
        Self { limbs: moduli[0].0.len(), moduli: moduli.to_vec(), negated_inverses }
    }

    fn lanes(&self) -> Range<usize> {
        0..self.moduli.len()
    }

    fn span(&self, lane: usize) -> Range<usize> {
        lane * self.limbs..(lane + 1) * self.limbs
    }

    /// Reduces `a + carry·R`, which is below `2m`.
    fn reduce_once(&self, lane: usize, a: &mut [u64], carry: u64) {
        let modulus = &self.moduli[lane].0;
        let borrow = gmp::sub(a, modulus);
        #[cfg(test)]
        if crate::fixed::testing::is_leak_planted() {
            // The classic leak of Montgomery's reduction, which memcheck must catch.
            if borrow & !carry == 1 {
                gmp::add(a, modulus);
            }
            return;
        }
        gmp::add_if(borrow & !carry, a, modulus);
    }

    fn add_lane(&self, lane: usize, a: &mut [u64], b: &[u64]) {
        let carry = gmp::add(a, b);
        self.reduce_once(lane, a, carry);
    }

    /// `out = wide/R mod m`, for `wide < m·R`.
    fn reduce_wide(&self, lane: usize, out: &mut [u64], wide: &mut [u64]) {
        let (n, modulus) = (self.limbs, &*self.moduli[lane].0);
        let inverse = self.negated_inverses[lane];
        for (i, carry) in out.iter_mut().enumerate() {
            let quotient = wide[i].wrapping_mul(inverse);
            *carry = gmp::add_multiple(&mut wide[i..i + n], modulus, quotient);
        }
        self.add_lane(lane, out, &wide[n..]);
    }
}

impl Montgomery for Portable {
    #[cfg(test)]
    fn engine(&self) -> super::Engine {
        super::Engine::Native(super::Backend::Portable)
    }

    fn width(&self) -> usize {
        self.limbs * self.moduli.len()
    }

    fn radix_bits(&self) -> usize {
        64 * self.limbs
    }

    fn pack(&self, out: &mut [u64], lane: usize, limbs: &[u64]) {
        out[self.span(lane)][..limbs.len()].copy_from_slice(limbs);
    }

    fn unpack(&self, limbs: &mut [u64], lane: usize, a: &[u64]) {
        limbs.copy_from_slice(&a[self.span(lane)]);
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        for lane in self.lanes() {
            self.add_lane(lane, &mut a[self.span(lane)], &b[self.span(lane)]);
        }
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        for lane in self.lanes() {
            let a = &mut a[self.span(lane)];
            let borrow = gmp::sub(a, &b[self.span(lane)]);
            gmp::add_if(borrow, a, &self.moduli[lane].0);
        }
    }

    fn dot(&self, out: &mut [u64], factors: &[Factors<'_>]) {
        let n = self.limbs;
        let mut scratch = Words::zeroed(4 * n);
        let (sum, product) = scratch.split_at_mut(2 * n);
        for lane in self.lanes() {
            let pairs =
                factors.iter().flat_map(|(a, b)| a.chunks(out.len()).zip(b.chunks(out.len())));
            for (i, (a, b)) in pairs.enumerate() {
                let (a, b) = (&a[self.span(lane)], &b[self.span(lane)]);
                if i == 0 {
                    gmp::multiply(sum, a, b);
                } else {
                    // The sum and each product are below m·R.
                    gmp::multiply(product, a, b);
                    let carry = gmp::add(sum, product);
                    self.reduce_once(lane, &mut sum[n..], carry);
                }
            }
            self.reduce_wide(lane, &mut out[self.span(lane)], sum);
        }
    }

    fn assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        for lane in self.lanes() {
            let chosen = mask.lane(lane);
            for i in self.span(lane) {
                a[i] ^= (a[i] ^ b[i]) & chosen;
            }
        }
    }

    fn is_zero(&self, a: &[u64]) -> Mask {
        let union = |lane: &[u64]| lane.iter().fold(0, |union, limb| union | limb);
        Mask::where_zero(a.chunks(self.limbs).map(union))
    }

    fn ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        let n = self.limbs;
        let mut wide = Words::zeroed(2 * n);
        let (xs, ys) = state.split_at_mut(2 * n);
        for (lane, (x, y)) in xs.chunks_mut(n).zip(ys.chunks_mut(n)).enumerate() {
            for swap in swaps {
                gmp::swap_if(swap.lane(lane), x, y);
                gmp::multiply(&mut wide, x, y);
                self.reduce_wide(lane, y, &mut wide);
                self.add_lane(lane, y, &addend[self.span(lane + 2)]);
                gmp::multiply(&mut wide, x, x);
                self.reduce_wide(lane, x, &mut wide);
                self.add_lane(lane, x, &addend[self.span(lane)]);
            }
        }
    }
}
