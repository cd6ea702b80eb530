//! Solving `r(X) = v·s(X)` modulo both primes at once, in constant time.

mod closed_form;
mod lucas_root;

use rug::Integer;

use crate::algebra::Polynomial;
use crate::algebra::integer::Crt;
use crate::fixed::polynomial::common_root;
use crate::fixed::wipe::Guard;
use crate::fixed::{Natural, PowersOfX, Residue, Ring};
use crate::isogeny::Isogeny;
use crate::isogeny::radical::DicksonIdentity;
use crate::{KeyDefect, Result};
use closed_form::ClosedForm;

pub(super) struct Inverter {
    /// The lanes `(p, q)`.
    ring: Ring,
    /// The size of the larger prime, which is public.
    prime_bits: u32,
    pub r: Vec<Residue>,
    s: Vec<Residue>,
    /// `1/q mod p`, in lane 0.
    pub q_inverse: Residue,
    pub closed_form: Option<ClosedForm>,
}

impl Inverter {
    /// `p > q`, the isogeny is over `Z/N`, and a radical key has an identity for each prime.
    pub fn new(
        primes: [&Integer; 2],
        isogeny: &Isogeny,
        identities: Option<&[DicksonIdentity; 2]>,
    ) -> Result<Self> {
        let crt = Crt::new(primes).ok_or(KeyDefect::CommonFactor)?;
        let ring = Ring::secret(&primes);
        Ok(Self {
            prime_bits: primes[0].significant_bits(),
            r: in_lanes(&ring, [isogeny.numerator(); 2], isogeny.numerator().len()),
            s: in_lanes(&ring, [isogeny.denominator(); 2], isogeny.denominator().len()),
            q_inverse: ring.integers(&[&crt.q_inverse]),
            closed_form: identities
                .map(|identities| ClosedForm::new(&ring, primes, isogeny, identities)),
            ring,
        })
    }

    /// The preimage of `y mod N`. It must not be released before it is checked.
    pub fn unchecked_preimage(&self, y: &Natural, _: &Guard) -> Natural {
        let v = self.ring.reduce(y);
        let mut equation: Vec<_> = self.r.iter().zip(&self.s).map(|(r, s)| r - &(s * &v)).collect();
        equation.push(self.ring.one());

        let second = self.closed_form.as_ref().and_then(|form| form.second_equation(&v));
        let x =
            common_root(&equation, &second.unwrap_or_else(|| self.frobenius_minus_x(&equation)));

        // Garner's formula: x = x_q + q·((x_p − x_q)/q mod p).
        let x_q = x.to_natural(1);
        let multiple = (x - &self.ring.reduce(&x_q)) * &self.q_inverse;
        multiple.to_natural(0).mul_add(self.ring.modulus(1), &x_q)
    }

    /// The general root-finder: `X^p − X` has every element of the field as a simple root, and
    /// the equation has just one there.
    fn frobenius_minus_x(&self, equation: &[Residue]) -> Vec<Residue> {
        let primes = [0, 1].map(|lane| self.ring.modulus(lane).clone());
        let mut power = PowersOfX::modulo(equation).pow_secret(&primes, self.prime_bits);
        power[1] = &power[1] - &self.ring.one();
        power
    }
}

/// `len` coefficients of one polynomial for each prime.
fn in_lanes(ring: &Ring, [mod_p, mod_q]: [&Polynomial; 2], len: usize) -> Vec<Residue> {
    let coefficient =
        |i| ring.integers(&[mod_p.coefficient(i).residue(), mod_q.coefficient(i).residue()]);
    (0..len).map(coefficient).collect()
}
