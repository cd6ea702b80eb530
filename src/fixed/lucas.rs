//! The Lucas sequence `V_k(τ) = αᵏ + α⁻ᵏ`, where `τ = α + 1/α`, for a secret `k`.

use zeroize::Zeroizing;

use super::{Mask, Natural, Residue, Ring, STEPS_BETWEEN_CHECKPOINTS};
use crate::cancel::checkpoint;

/// Montgomery's ladder modulo two primes, with an exponent for each: two products a bit, by
/// `V_2k = V_k² − 2` and `V_2k+1 = V_k·V_k+1 − τ`.
pub(crate) struct LucasLadder {
    /// The lanes `(p, q, p, q)`, for the four products of a step.
    ring: Ring,
    /// Where each bit of the exponents differs from the bit above it, from the top.
    swaps: Zeroizing<Vec<Mask>>,
    lowest_bits: Zeroizing<Mask>,
}

impl LucasLadder {
    /// The exponents have at most `bits` bits, and that number is public.
    pub fn new([p, q]: [&Natural; 2], exponents: &[Natural; 2], bits: u32) -> Self {
        let ring = Ring::modulo(&[p, q, p, q]);
        let bit = |index| Natural::bits_at(exponents, index);
        Self {
            swaps: Zeroizing::new((0..bits).rev().map(|i| bit(i) ^ bit(i + 1)).collect()),
            lowest_bits: Zeroizing::new(bit(0)),
            ring,
        }
    }

    /// `[V_k, V_k+1]`, for `τ` in the ring of `(p, q)`.
    pub fn run(&self, tau: &Residue) -> [Residue; 2] {
        let (two, taus) = (Natural::from(2), tau.to_naturals());
        let mut state = self.ring.reduce_each(&[&two, &two, &taus[0], &taus[1]]);
        let addend = -&state;
        let backend = &self.ring.0.backend;
        for swaps in self.swaps.chunks(STEPS_BETWEEN_CHECKPOINTS) {
            checkpoint();
            backend.ladder(&mut state.words, &addend.words, swaps);
        }
        debug_assert!(state.is_reduced(), "the state stayed within the back end's bound");

        let lanes = state.to_naturals();
        let [square, product] = [0, 2].map(|i| tau.ring.reduce_each(&[&lanes[i], &lanes[i + 1]]));
        [
            Residue::select(*self.lowest_bits, &product, &square),
            Residue::select(*self.lowest_bits, &square, &product),
        ]
    }
}
