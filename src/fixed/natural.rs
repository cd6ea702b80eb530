//! Natural numbers of a fixed, public width.

use rug::{Integer, integer::Order};

use super::{Mask, gmp, memcheck, words::Words};

/// A number in little-endian limbs. Their count does not depend on the value.
#[derive(Clone)]
pub(crate) struct Natural(pub(super) Words);

impl Natural {
    /// `value` in at least `limbs` limbs.
    pub fn from_integer(value: &Integer, limbs: usize) -> Self {
        let digits = value.as_limbs();
        let mut words = Words::zeroed(limbs.max(digits.len()));
        words[..digits.len()].copy_from_slice(digits);
        Self(words)
    }

    pub fn to_integer(&self) -> Integer {
        Integer::from_digits(&self.0, Order::Lsf)
    }

    pub fn from_be_bytes(bytes: &[u8]) -> Self {
        let mut words = Words::zeroed(bytes.len().div_ceil(8));
        for (word, chunk) in words.iter_mut().zip(bytes.rchunks(8)) {
            *word = chunk.iter().fold(0, |word, &b| word << 8 | u64::from(b));
        }
        Self(words)
    }

    /// Writes the low `bytes.len()` bytes.
    pub fn write_be_bytes(&self, bytes: &mut [u8]) {
        for (i, chunk) in bytes.rchunks_mut(8).enumerate() {
            chunk.copy_from_slice(&self.limb(i).to_be_bytes()[8 - chunk.len()..]);
        }
    }

    /// Tells memcheck that this number is a secret.
    pub fn classified(mut self) -> Self {
        memcheck::mark_secret(&mut self.0);
        self
    }

    /// Tells memcheck that this number may be public.
    pub fn declassified(mut self) -> Self {
        memcheck::mark_public(&mut self.0);
        self
    }

    pub fn limb(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(0)
    }

    /// Bit `index` of each number, one to a lane.
    pub fn bits_at(numbers: &[Self], index: u32) -> Mask {
        let bit = |number: &Self| number.limb(index as usize / 64) >> (index % 64);
        Mask::from_low_bits(numbers.iter().map(bit))
    }

    /// Whether `self < bound`, in lane 0. The two are equally wide.
    pub fn is_below(&self, bound: &Self) -> Mask {
        Mask::from_low_bits([gmp::sub(&mut self.0.clone(), &bound.0)])
    }

    /// `self·factor + addend`. The three are equally wide, and the result is twice as wide.
    pub fn mul_add(&self, factor: &Self, addend: &Self) -> Self {
        let limbs = self.0.len();
        let (mut sum, mut wide_addend) = (Words::zeroed(2 * limbs), Words::zeroed(2 * limbs));
        wide_addend[..limbs].copy_from_slice(&addend.0);
        gmp::multiply(&mut sum, &self.0, &factor.0);
        gmp::add(&mut sum, &wide_addend);
        Self(sum)
    }

    /// The low `limbs` limbs.
    pub fn truncated(&self, limbs: usize) -> Self {
        Self(Words::copy_of(&self.0[..limbs]))
    }
}
