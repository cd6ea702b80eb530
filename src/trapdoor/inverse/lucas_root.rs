//! The one radical: solving `V_ℓ(V) = τ`.
//!
//! Write `τ = α + 1/α`. Then `α^(p−χ) = 1`, where `χ = ±1` is the Legendre symbol of `τ² − 4`, and
//! the root is `V_e(τ)` for `e = ±1/ℓ mod (p − χ)`. `χ` is secret, so both candidates are computed.
//! They share one ladder, on `k = ⌊p/ℓ⌋`.

use rug::Integer;
use zeroize::Zeroizing;

use crate::fixed::{LucasLadder, Mask, Residue, memcheck};

pub(super) struct LucasRoot {
    ladder: LucasLadder,
    /// For `χ = 1` and `χ = −1`.
    descents: [Descent; 2],
}

impl LucasRoot {
    /// `p > q > ℓ`, and neither is `±1` modulo `ℓ`.
    pub fn new(primes: [&Integer; 2], l: u32) -> Self {
        let quotients = primes.map(|p| Integer::from(p / l));
        let bits = primes[0].significant_bits() - l.ilog2();
        let remainders = primes.map(|p| p.mod_u(l));
        Self {
            ladder: LucasLadder::new(primes, quotients.each_ref(), bits),
            descents: [remainders.map(|j| j - 1), remainders.map(|j| j + 1)]
                .map(|j| Descent::new(l, j)),
        }
    }

    pub fn of(&self, tau: &Residue) -> Residue {
        let (start, one) = (self.ladder.run(tau), tau.ring().one());
        let [[split_root, at_order], [inert_root, _]] =
            self.descents.each_ref().map(|d| d.run(&start, tau));
        // V_(p−1) = 2 exactly when α^(p−1) = 1.
        Residue::select(at_order.equals(&(&one + &one)), &split_root, &inert_root)
    }
}

/// From `(V_k, V_k+1)` to `V_e`, down the Stern–Brocot tree.
///
/// It keeps `p − χ = a·A + b·B`, starting from `A = k`, `B = k + 1` and `a + b = ℓ`. Each step
/// subtracts the smaller weight from the larger, and replaces one index by `A + B`. At `a = b = 1`
/// the indices are `e` and `p − χ − e`. The path is secret, so it is padded to the longest.
struct Descent(Zeroizing<Vec<[Mask; 2]>>);

impl Descent {
    /// `p − χ = ℓk + j`, with a `j` for each prime.
    fn new(l: u32, j: [u32; 2]) -> Self {
        let mut weights = j.map(|j| (l - j, j));
        let step = |_| {
            let replace_first = Mask::from_low_bits(weights.map(|(a, b)| (a < b).into()));
            let replace_second = Mask::from_low_bits(weights.map(|(a, b)| (a > b).into()));
            weights = weights
                .map(|(a, b)| (if a > b { a - b } else { a }, if a < b { b - a } else { b }));
            [replace_first, replace_second]
        };
        let mut steps = Zeroizing::new((2..l).map(step).collect::<Vec<_>>());
        memcheck::mark_secret(&mut steps);
        Self(steps)
    }

    /// `[V_e, V_(p−χ)]`, by `V_(A+B) = V_A·V_B − V_(A−B)`.
    fn run(&self, start: &[Residue; 2], tau: &Residue) -> [Residue; 2] {
        let (mut pair, mut difference) = (start.clone(), tau.clone());
        for step in self.0.iter() {
            let sum = &pair[0] * &pair[1] - &difference;
            for (value, &replace) in pair.iter_mut().zip(step) {
                difference.assign_where(replace, value);
                value.assign_where(replace, &sum);
            }
        }
        let [first, second] = pair;
        let sum = &first * &second - &difference;
        [first, sum]
    }
}
