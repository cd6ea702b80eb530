//! The map `x → r(x)/h(x)² mod N`, whose timing does not depend on `x`.

use rand::{CryptoRng, Rng};
use rug::Integer;
use zeroize::Zeroizing;

use super::system_random::system_stream;
use crate::algebra::Polynomial;
use crate::algebra::random::Stream;
use crate::fixed::polynomial::{evaluate, evaluate_monic};
use crate::fixed::wipe::Guard;
use crate::fixed::{Natural, Residue, Ring};
use crate::isogeny::Isogeny;
use crate::{Error, KeyDefect, Result};

pub(crate) struct PublicMap {
    ring: Ring,
    h: Vec<Residue>,
    /// `r = (x·h + r₁)·h + r₀`, where `r₀` and `r₁` have `n` coefficients. As `h(x)` is needed
    /// anyway, that takes fewer products than `r` itself.
    r: [Vec<Residue>; 2],
    /// The length of `N` in bytes, and in bits.
    size: usize,
    bits: usize,
}

impl PublicMap {
    pub(super) fn new(isogeny: &Isogeny) -> Self {
        let n = isogeny.field().order();
        let ring = Ring::new(&[n]);
        let h = isogeny.kernel();
        let (r_1, r_0) =
            (isogeny.numerator() - isogeny.denominator() * isogeny.field().x()).divide(h);
        let r = [r_0, r_1].map(|f| in_lanes(&ring, &f, h.len() - 1));
        let h = in_lanes(&ring, h, h.len());
        Self {
            ring,
            h,
            r,
            size: n.significant_digits::<u8>(),
            bits: n.significant_digits::<bool>(),
        }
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
    pub fn random<R: CryptoRng + ?Sized>(&self, rng: &mut R, guard: &Guard) -> Natural {
        let mut bytes = Zeroizing::new(vec![0; self.wide_size()]);
        rng.fill_bytes(&mut bytes);
        self.reduce_bytes(&bytes, guard)
    }

    /// A secret value in `0..N`, from [`wide_size`](Self::wide_size) secret bytes.
    pub fn reduce_bytes(&self, bytes: &[u8], _: &Guard) -> Natural {
        self.ring.reduce(&Natural::from_be_bytes(bytes).classified()).to_natural(0)
    }

    pub fn evaluate(&self, x: &Natural, guard: &Guard) -> Result<Natural> {
        let (r, h) = self.r_minus_y_s(x, &self.ring.zero());
        let s = h.square();
        let quotient = self.blinded_quotient(&r, &s, guard).or_else(|| checked_quotient(&r, &s));
        // Only a forged key has a pole.
        Ok(quotient.ok_or(KeyDefect::Pole)?)
    }

    /// `(r·ρ)/(s·ρ)` for a fresh random `ρ`. Both `N` and the uniform `s·ρ` may be public, so GMP
    /// can invert it, in half the time of the constant-time steps. Those take over if this fails.
    fn blinded_quotient(&self, r: &Residue, s: &Residue, guard: &Guard) -> Option<Natural> {
        #[cfg(test)]
        if super::tests::is_blinding_off() {
            return None;
        }
        let rho = self.blinding_factor(&mut system_stream(guard).ok()?);
        let blinded = (s * &rho).to_natural(0).declassified().to_integer();
        let inverse = blinded.invert(&self.ring.modulus(0).to_integer()).ok()?;
        Some((r * &rho).times_natural(&Natural::from_integer(&inverse, 0)))
    }

    /// A uniform residue, drawn directly in Montgomery form. Each draw succeeds more than half of
    /// the time, and those that fail tell nothing of the one that is kept.
    fn blinding_factor(&self, rng: &mut Stream) -> Residue {
        let mut bytes = Zeroizing::new(vec![0; self.size]);
        loop {
            rng.fill_bytes(&mut bytes);
            bytes[0] &= 0xff >> (8 * self.size - self.bits);
            if let Ok(value) = self.in_range(Natural::from_be_bytes(&bytes).classified()) {
                return self.ring.in_montgomery_form(&value);
            }
        }
    }

    /// Whether `r(x) ≡ y·s(x)`, which needs no inversion. `y` need not be reduced.
    pub fn sends(&self, x: &Natural, y: &Natural) -> bool {
        self.r_minus_y_s(x, &self.ring.reduce(y)).0.is_zero().declassify(1)
    }

    /// `r(x) − y·s(x) = ((x − y)·h + r₁)·h + r₀`, and `h(x)`.
    fn r_minus_y_s(&self, x: &Natural, y: &Residue) -> (Residue, Residue) {
        let x = self.ring.reduce(x);
        let h = evaluate_monic(&self.h, &x);
        // The last step of Horner's rule for rᵢ shares its reduction with the product by h.
        let step = |value: Residue, r: &Vec<Residue>| {
            self.ring.dot([(&value, &h), (&evaluate(&r[1..], &x), &x)]) + &r[0]
        };
        (self.r.iter().rev().fold(&x - y, step), h)
    }
}

/// `len` coefficients of a polynomial over `Z/N`, modulo each modulus of the ring.
pub(super) fn in_lanes(ring: &Ring, f: &Polynomial, len: usize) -> Vec<Residue> {
    (0..len).map(|i| ring.integers(&[f.coefficient(i).residue()])).collect()
}

/// `r/s` by constant-time steps, if `s` has an inverse.
fn checked_quotient(r: &Residue, s: &Residue) -> Option<Natural> {
    let inverse = s.inverse();
    (s * &inverse).equals(&s.ring().one()).declassify(1).then(|| (r * &inverse).to_natural(0))
}
