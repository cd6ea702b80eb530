//! The inverse of a radical key, from the identity `D_ℓ(Z/h, m(u)) = w(u)`.

use rug::Integer;

use super::in_lanes;
use super::lucas_root::LucasRoot;
use crate::fixed::polynomial::evaluate;
use crate::fixed::{Residue, Ring};
use crate::isogeny::Isogeny;
use crate::isogeny::radical::DicksonIdentity;

pub(in crate::trapdoor) struct ClosedForm {
    m: Vec<Residue>,
    pub w: Vec<Residue>,
    z: Vec<Residue>,
    h: Vec<Residue>,
    root: LucasRoot,
}

impl ClosedForm {
    pub(super) fn new(
        ring: &Ring,
        primes: [&Integer; 2],
        isogeny: &Isogeny,
        [mod_p, mod_q]: &[DicksonIdentity; 2],
    ) -> Self {
        let len = isogeny.kernel().len();
        Self {
            m: in_lanes(ring, [&mod_p.m, &mod_q.m], 2),
            w: in_lanes(ring, [&mod_p.w, &mod_q.w], len),
            z: in_lanes(ring, [&mod_p.z, &mod_q.z], len),
            h: in_lanes(ring, [isogeny.kernel(); 2], len),
            root: LucasRoot::new(primes, isogeny.degree()),
        }
    }

    /// A multiple of `Z − z·h`, whose one common root with `r − v·s` is the preimage of `v`.
    ///
    /// `None` if `v = t` modulo a prime. That much is made public: no one meets such a `v` by
    /// chance, and it takes the secret key to find one.
    pub(super) fn second_equation(&self, v: &Residue) -> Option<Vec<Residue>> {
        let (ring, n) = (v.ring(), self.h.len() - 1);
        let one = ring.one();

        // 1. m = κ(t − v), W = w(v), τ = W²/m^ℓ − 2.
        let (m, w) = (evaluate(&self.m, v), evaluate(&self.w, v));
        if !(!m.is_zero()).declassify(2) {
            return None;
        }
        let m_to_the_n = m.pow_public(n as u32);
        let tau = w.square() * &(m_to_the_n.square() * &m).inverse() - &(&one + &one);

        // 2. V_ℓ(V) = τ.
        let root = self.root.of(&tau);

        // 3. z² = m(V + 2), so z = W/D with D = D_ℓ(z, m)/z = mⁿ·Pₙ,
        //    where P₀ = 1, P₁ = V − 1 and Pₖ₊₁ = V·Pₖ − Pₖ₋₁.
        let next = |[previous, current]: [Residue; 2], _| {
            let following = &root * &current - &previous;
            [current, following]
        };
        let [_, p_n] = (1..n).fold([one.clone(), &root - &one], next);
        let (d, minus_w) = (m_to_the_n * &p_n, -&w);

        // 4. D·Z − W·h, which spares the division.
        Some(self.z.iter().zip(&self.h).map(|(z, h)| ring.dot([(&d, z), (&minus_w, h)])).collect())
    }
}
