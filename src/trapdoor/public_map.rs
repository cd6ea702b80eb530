//! The map `x → r(x)/h(x)² mod N`, whose timing does not depend on `x`.

use rand::CryptoRng;
use rug::Integer;
use zeroize::Zeroizing;

use super::system_random::system_stream;
use crate::fixed::polynomial::evaluate_monic;
use crate::fixed::wipe::Guard;
use crate::fixed::{Natural, Residue, Ring};
use crate::isogeny::Isogeny;
use crate::{Error, KeyDefect, Result};

pub(crate) struct PublicMap {
    ring: Ring,
    r: Vec<Residue>,
    h: Vec<Residue>,
    /// The length of `N` in bytes.
    size: usize,
}

impl PublicMap {
    pub(super) fn new(isogeny: &Isogeny) -> Self {
        let n = isogeny.field().order();
        let ring = Ring::new(&[n]);
        let [r, h] = [isogeny.numerator(), isogeny.kernel()]
            .map(|f| f.residues().iter().map(|c| ring.integers(&[c])).collect());
        Self { ring, r, h, size: n.significant_digits::<u8>() }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// So many random bytes are within 2⁻¹²⁸ of uniform when reduced modulo `N`.
    pub fn wide_size(&self) -> usize {
        self.size + 16
    }

    pub(super) fn limbs(&self) -> usize {
        self.ring.limbs()
    }

    /// Reads a big-endian value in `0..N` that is exactly as long as `N`.
    pub fn read(&self, bytes: &[u8]) -> Result<Natural> {
        if bytes.len() != self.size {
            return Err(Error::WrongLength { expected: self.size, found: bytes.len() });
        }
        self.in_range(Natural::from_be_bytes(bytes))
    }

    pub(super) fn read_integer(&self, value: &Integer) -> Result<Natural> {
        if *value < 0 || value.as_limbs().len() > self.limbs() {
            return Err(Error::OutOfRange);
        }
        self.in_range(Natural::from_integer(value, self.limbs()))
    }

    pub(super) fn in_range(&self, value: Natural) -> Result<Natural> {
        value.is_below(self.ring.modulus(0)).declassify(1).then_some(value).ok_or(Error::OutOfRange)
    }

    /// Big-endian, exactly as long as `N`.
    pub fn write(&self, value: &Natural) -> Vec<u8> {
        let mut bytes = vec![0; self.size];
        value.write_be_bytes(&mut bytes);
        bytes
    }

    /// A secret value in `0..N`.
    pub fn random<R: CryptoRng + ?Sized>(&self, rng: &mut R, _: &Guard) -> Residue {
        let mut bytes = Zeroizing::new(vec![0; self.wide_size()]);
        rng.fill_bytes(&mut bytes);
        self.ring.reduce(&Natural::from_be_bytes(&bytes).classified())
    }

    /// A secret value in `0..N`, from [`wide_size`](Self::wide_size) secret bytes.
    pub fn reduce_bytes(&self, bytes: &[u8], _: &Guard) -> Natural {
        self.ring.reduce(&Natural::from_be_bytes(bytes).classified()).to_natural(0)
    }

    pub fn evaluate(&self, x: &Natural, guard: &Guard) -> Result<Natural> {
        let [r, s] = self.fraction_at(x);
        let inverse = self.blinded_inverse(&s, guard).or_else(|| checked_inverse(&s));
        // Only a forged key has a pole.
        Ok((r * &inverse.ok_or(KeyDefect::Pole)?).to_natural(0))
    }

    /// `ρ/(s·ρ)` for a fresh random `ρ`. Both `N` and the uniform `s·ρ` may be public, so GMP can
    /// invert it, in half the time of the constant-time steps. Those take over if this fails.
    fn blinded_inverse(&self, s: &Residue, guard: &Guard) -> Option<Residue> {
        #[cfg(test)]
        if super::tests::is_blinding_off() {
            return None;
        }
        let rho = self.random(&mut system_stream(guard).ok()?, guard);
        let blinded = (s * &rho).to_natural(0).declassified().to_integer();
        let inverse = blinded.invert(&self.ring.modulus(0).to_integer()).ok()?;
        Some(self.ring.integers(&[&inverse]) * &rho)
    }

    /// Whether `r(x) ≡ y·s(x)`, which needs no inversion. `y` need not be reduced.
    pub fn sends(&self, x: &Natural, y: &Natural) -> bool {
        let [r, s] = self.fraction_at(x);
        r.equals(&(s * &self.ring.reduce(y))).declassify(1)
    }

    fn fraction_at(&self, x: &Natural) -> [Residue; 2] {
        let x = self.ring.reduce(x);
        [evaluate_monic(&self.r, &x), evaluate_monic(&self.h, &x).square()]
    }
}

/// The inverse by constant-time steps, if there is one.
fn checked_inverse(s: &Residue) -> Option<Residue> {
    let inverse = s.inverse();
    (s * &inverse).equals(&s.ring().one()).declassify(1).then_some(inverse)
}
