//! Solving `r(X) = v·s(X)` modulo both primes at once, in constant time.

mod closed_form;
mod lucas_root;

use rug::Integer;

use super::prime_pair::{PrimePair, require};
use super::public_map::in_lanes;
use crate::fixed::polynomial::{common_root, translated};
use crate::fixed::wipe::{GmpGuard, Guard};
use crate::fixed::{Natural, PowersOfX, Residue, Ring};
use crate::isogeny::Isogeny;
use crate::{KeyDefect, Result};
use closed_form::ClosedForm;

pub(super) struct Inverter {
    /// The lanes `(p, q)`.
    ring: Ring,
    /// A public bound on the size of the primes.
    prime_bits: u32,
    pub r: Vec<Residue>,
    s: Vec<Residue>,
    /// `1/q mod p`, in lane 0.
    pub q_inverse: Residue,
    pub closed_form: Option<ClosedForm>,
}

impl Inverter {
    /// The isogeny is over `Z/N`, and a radical key has a `t`.
    pub fn new(
        pair: &PrimePair,
        isogeny: &Isogeny,
        t: Option<&Integer>,
        _: &GmpGuard,
    ) -> Result<Self> {
        let ring = pair.ring.clone();
        let closed_form =
            t.map(|t| ClosedForm::new(pair, isogeny, t).ok_or(KeyDefect::WrongRadical));
        let closed_form = closed_form.transpose()?;
        let q = ring.reduce(ring.modulus(1));
        let q_inverse = q.inverse();
        require((q * &q_inverse).equals(&ring.one()), KeyDefect::CommonFactor)?;
        let [r, s] =
            [isogeny.numerator(), isogeny.denominator()].map(|f| in_lanes(&ring, f, f.len()));
        Ok(Self { ring, prime_bits: pair.most_bits(), r, s, q_inverse, closed_form })
    }

    /// The preimage of `y mod N`. It must not be released before it is checked.
    pub fn unchecked_preimage(&self, y: &Natural, _: &Guard) -> Natural {
        let v = self.ring.reduce(y);
        let mut equation: Vec<_> = self.r.iter().zip(&self.s).map(|(r, s)| r - &(s * &v)).collect();
        equation.push(self.ring.one());

        let x = match self.closed_form.as_ref().and_then(|form| form.second_equation(&v)) {
            Some(second) => common_root(&equation, &second),
            None => self.only_root(&equation),
        };

        // Garner's formula: x = x_q + q·((x_p − x_q)/q mod p).
        let x_q = x.to_natural(1);
        let multiple = (x - &self.ring.reduce(&x_q)) * &self.q_inverse;
        multiple.to_natural(0).mul_add(self.ring.modulus(1), &x_q)
    }

    /// The general root-finder: `X^p − X` has every element of the field as a simple root, and
    /// the monic equation has just one there.
    fn only_root(&self, equation: &[Residue]) -> Residue {
        // Moving the mean of the roots to zero removes the term in X^(ℓ−1), which spares products.
        let (ring, l) = (&self.ring, equation.len() - 1);
        let mean = -&equation[l - 1] * &ring.integers(&[&l.into()]).inverse();
        let centred = translated(equation, &mean);

        let primes = [0, 1].map(|lane| ring.modulus(lane).clone());
        let mut power =
            PowersOfX::modulo(l, &centred[..l - 1]).pow_secret(&primes, self.prime_bits);
        power[1] = &power[1] - &ring.one();
        common_root(&centred, &power) + &mean
    }
}
