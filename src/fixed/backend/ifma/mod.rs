//! The AVX-512 IFMA back end: its layout, and the safe way in to the vector code.
//!
//! An element is `H` registers of eight 52-bit digits. With `L` lanes a register has `8/L` groups,
//! and digit `g·H + k` of lane `l` is word `g·L + l` of register `k`. So every register is full
//! whatever `L` is, and dividing by 2⁵² renames the registers and shuffles only one.

mod arithmetic;
mod four_lanes;

use super::{MAX_PRODUCTS, Montgomery, Term, negated_inverse};
use crate::fixed::words::{Words, digit, set_digit};
use crate::fixed::{Mask, Natural};

const DIGIT_BITS: usize = 52;

/// `R ≥ 2⁸·m`, so a sum of 2⁸ products reduces to less than `2m`.
const HEADROOM_BITS: usize = MAX_PRODUCTS.ilog2() as usize;

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma")
}

/// `None` without the instructions, or past 16384 bits in all lanes together.
pub(super) fn new(moduli: &[Natural]) -> Option<Box<dyn Montgomery>> {
    let digits = (64 * moduli[0].0.len() + HEADROOM_BITS).div_ceil(DIGIT_BITS);
    let registers = digits.div_ceil(8 / moduli.len());
    macro_rules! smallest_of {
        ($($size:literal)*) => {$(
            if registers <= $size {
                return Some(Box::new(Ifma::<$size>::new(moduli, digits)?));
            }
        )*};
    }
    smallest_of!(1 2 3 4 5 6 8 10 12 15 18 20 25 30 40);
    None
}

/// A value of this type proves that the processor has the instructions.
struct Ifma<const H: usize> {
    lanes: usize,
    /// `R = 2^(52·digits)`.
    digits: usize,
    modulus: Words,
    /// One register, with `−1/m mod 2⁵²` in its first group.
    negated_inverse: Words,
}

impl<const H: usize> Ifma<H> {
    fn new(moduli: &[Natural], digits: usize) -> Option<Self> {
        let mut this = is_supported().then(|| Self {
            lanes: moduli.len(),
            digits,
            modulus: Words::zeroed(0),
            negated_inverse: Words::zeroed(8),
        })?;
        let mut packed = Words::zeroed(8 * H);
        for (lane, modulus) in moduli.iter().enumerate() {
            this.pack(&mut packed, lane, &modulus.0);
            this.negated_inverse[lane] = negated_inverse(modulus.limb(0));
        }
        this.modulus = packed;
        Some(this)
    }

    fn position(&self, lane: usize, digit: usize) -> usize {
        8 * (digit % H) + digit / H * self.lanes + lane
    }
}

// SAFETY, for each call of the vector code: `Ifma::new` has checked for its instructions.
impl<const H: usize> Montgomery for Ifma<H> {
    fn width(&self) -> usize {
        8 * H
    }

    fn radix_bits(&self) -> usize {
        DIGIT_BITS * self.digits
    }

    fn pack(&self, out: &mut [u64], lane: usize, limbs: &[u64]) {
        for i in 0..self.digits {
            out[self.position(lane, i)] = digit(limbs, DIGIT_BITS, i);
        }
    }

    fn unpack(&self, limbs: &mut [u64], lane: usize, a: &[u64]) {
        for i in 0..self.digits {
            set_digit(limbs, DIGIT_BITS, i, a[self.position(lane, i)]);
        }
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        unsafe { self.vector_add(a, b) }
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        unsafe { self.vector_sub(a, b) }
    }

    fn dot(&self, out: &mut [u64], terms: &[Term<'_>]) {
        match terms {
            &[term] if self.lanes == 4 && term.0.len() == 8 * H => unsafe {
                self.vector_product(out, term)
            },
            _ => unsafe { self.vector_dot(out, terms) },
        }
    }

    fn assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        unsafe { self.vector_assign_where(mask, a, b) }
    }

    fn is_zero(&self, a: &[u64]) -> Mask {
        let union = |lane| a[lane..].iter().step_by(self.lanes).fold(0, |u, d| u | d);
        Mask::where_zero((0..self.lanes).map(union))
    }

    fn ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        unsafe { self.vector_ladder(state, addend, swaps) }
    }
}
