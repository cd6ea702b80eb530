//! The AVX-512 IFMA back end: its layout, and the safe way in to the vector code.
//!
//! An element is `H` registers of eight 52-bit digits. With `L` lanes a register has `8/L` groups,
//! and digit `g·H + k` of lane `l` is word `g·L + l` of register `k`. So the words are used
//! whatever `L` is, and dividing by 2⁵² renames the registers and shuffles only one.

#![allow(clippy::needless_range_loop, reason = "the index is a digit's place, in several arrays")]

mod arithmetic;
mod four_lanes;
mod groups;
mod instructions;
#[cfg(test)]
mod model;

use instructions::Instructions;
pub(super) use instructions::Processor;
#[cfg(test)]
pub(super) use model::Model;

use super::{Factors, Montgomery, least_radix_bits, negated_inverse};
use crate::fixed::words::{Words, digits_of, join_digits};
use crate::fixed::{Mask, Natural};

const DIGIT_BITS: usize = 52;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// A word holds 2048 halves of products below its sign bit. One place is kept for carries.
const COLUMN_CAPACITY: usize = (1 << (63 - DIGIT_BITS)) - 1;

macro_rules! register_counts {
    ($($count:literal)*) => {
        /// The values of `H` that are compiled.
        pub(in crate::fixed) const REGISTER_COUNTS: &[usize] = &[$($count),*];

        fn with_registers<I: Instructions>(count: usize, cpu: I, moduli: &[Natural]) -> Box<dyn Montgomery> {
            with_constant!(H = count, one of $($count)*, Box::new(Ifma::<I, H>::new(cpu, moduli)))
        }
    };
}

register_counts!(1 2 3 4 5 6 8 10 12 15 18 20 25 30 40);

/// `None` past 40 registers, which hold four moduli of 4096 bits, or one of 16384.
pub(super) fn new<I: Instructions>(cpu: I, moduli: &[Natural]) -> Option<Box<dyn Montgomery>> {
    let digits = least_radix_bits(moduli[0].limbs(), moduli.len()).div_ceil(DIGIT_BITS);
    let count = REGISTER_COUNTS.iter().find(|&count| 8 * count >= digits * moduli.len())?;
    Some(with_registers(*count, cpu, moduli))
}

struct Ifma<I, const H: usize> {
    cpu: I,
    lanes: usize,
    /// `R = 2^(52·digits)`.
    digits: usize,
    modulus: Words,
    /// One register, with `−1/m mod 2⁵²` in its first group.
    negated_inverse: Words,
}

impl<I: Instructions, const H: usize> Ifma<I, H> {
    fn new(cpu: I, moduli: &[Natural]) -> Self {
        let lanes = moduli.len();
        let digits = least_radix_bits(moduli[0].limbs(), lanes).div_ceil(DIGIT_BITS);
        let mut this = Self {
            cpu,
            lanes,
            digits,
            modulus: Words::zeroed(0),
            negated_inverse: Words::zeroed(8),
        };
        let mut packed = Words::zeroed(8 * H);
        for (lane, modulus) in moduli.iter().enumerate() {
            this.pack(&mut packed, lane, &modulus.0);
            this.negated_inverse[lane] = negated_inverse(modulus.limb(0));
        }
        this.modulus = packed;
        this
    }

    /// The word of each digit of a lane.
    fn positions(&self, lane: usize) -> impl Iterator<Item = usize> {
        (0..self.digits).map(move |i| 8 * (i % H) + i / H * self.lanes + lane)
    }

    /// A run of elements, as their registers.
    #[inline(always)]
    fn elements(words: &[u64]) -> &[[I::Register; H]] {
        let start = words.as_ptr().cast::<[I::Register; H]>();
        assert!(start.is_aligned());
        // SAFETY: it is aligned and no longer than the words, and any bits are a register.
        unsafe { std::slice::from_raw_parts(start, words.len() / (8 * H)) }
    }

    #[inline(always)]
    fn registers(element: &[u64]) -> &[I::Register; H] {
        &Self::elements(element)[0]
    }

    #[inline(always)]
    fn registers_mut(element: &mut [u64]) -> &mut [I::Register; H] {
        let start = element[..8 * H].as_mut_ptr().cast::<[I::Register; H]>();
        assert!(start.is_aligned());
        // SAFETY: it is aligned and as long as the words, and any bits are a register or words.
        unsafe { &mut *start }
    }

    #[inline(always)]
    fn words_of(registers: &[I::Register]) -> &[u64] {
        // SAFETY: a register is eight words.
        unsafe { registers.align_to().1 }
    }

    #[inline(always)]
    fn inverse_register(&self) -> I::Register {
        self.cpu.words(self.negated_inverse.as_chunks().0[0])
    }
}

/// Runs vector code with its instructions enabled.
macro_rules! vector {
    ($this:ident.$($call:tt)*) => {
        $this.cpu.enable(#[inline(always)] || $this.$($call)*)
    };
}

impl<I: Instructions, const H: usize> Montgomery for Ifma<I, H> {
    #[cfg(test)]
    fn engine(&self) -> super::Engine {
        I::ENGINE
    }

    fn width(&self) -> usize {
        8 * H
    }

    fn radix_bits(&self) -> usize {
        DIGIT_BITS * self.digits
    }

    fn pack(&self, out: &mut [u64], lane: usize, limbs: &[u64]) {
        for (position, digit) in self.positions(lane).zip(digits_of(limbs, DIGIT_BITS)) {
            out[position] = digit;
        }
    }

    fn unpack(&self, limbs: &mut [u64], lane: usize, a: &[u64]) {
        join_digits(limbs, DIGIT_BITS, self.positions(lane).map(|position| a[position]));
    }

    fn add(&self, a: &mut [u64], b: &[u64]) {
        vector!(self.vector_add(a, b));
    }

    fn sub(&self, a: &mut [u64], b: &[u64]) {
        vector!(self.vector_sub(a, b));
    }

    fn dot(&self, out: &mut [u64], factors: &[Factors<'_>]) {
        match factors {
            &[(a, b)] if self.lanes == 4 && a.len() == 8 * H => {
                vector!(self.vector_product(out, a, b))
            }
            _ => vector!(self.vector_dot(out, factors)),
        }
    }

    fn assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        vector!(self.vector_assign_where(mask, a, b));
    }

    fn is_zero(&self, a: &[u64]) -> Mask {
        let union = |lane| a[lane..].iter().step_by(self.lanes).fold(0, |u, d| u | d);
        Mask::where_zero((0..self.lanes).map(union))
    }

    fn ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        vector!(self.vector_ladder(state, addend, swaps));
    }
}
