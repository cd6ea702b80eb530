//! The map `x → r(x)/h(x)² mod N`, in constant time.

use rug::Integer;

use crate::fixed::polynomial::evaluate_monic;
use crate::fixed::{Natural, Residue, Ring};
use crate::isogeny::Isogeny;
use crate::{Error, Result};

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

    /// A number that may be a little wider than `N`, modulo `N`.
    pub fn reduce(&self, wide: &Natural) -> Natural {
        self.ring.reduce(wide).to_natural(0)
    }

    pub fn evaluate(&self, x: &Natural) -> Result<Natural> {
        let [r, s] = self.fraction_at(x);
        let inverse = s.inverse();
        // Only a forged key has a pole.
        match (s * &inverse).equals(&self.ring.one()).declassify(1) {
            true => Ok((r * &inverse).to_natural(0)),
            false => Err(Error::InvalidKey("its denominator has a root")),
        }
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
