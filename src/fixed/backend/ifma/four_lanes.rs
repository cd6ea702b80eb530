//! Products in four lanes, where inversion and key generation spend most of their time.
//!
//! A ladder step is four Montgomery products side by side, which keeps the multiplier busy.
//! Between steps the state stays below `3m`, with no conditional subtraction.

#![allow(clippy::needless_range_loop, reason = "the index is a digit's place, in several arrays")]

use std::arch::x86_64::*;

use super::arithmetic::{Groups, Register, registers};
use super::{Ifma, Mask, Term};

/// A loop that is certain to be unrolled, so that the arrays it indexes stay in registers.
macro_rules! unrolled {
    ($k:ident < $len:expr, $body:block) => {
        unrolled!(@ $k, $len, $body, 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23
            24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39)
    };
    (@ $k:ident, $len:expr, $body:block, $($index:literal)*) => {$(
        if let Some($k) = Some($index).filter(|&k| k < $len) $body
    )*};
}

impl<const H: usize> Ifma<H> {
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn vector_ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        assert_eq!(self.lanes, 4);
        let addend = registers::<H>(addend);
        let mut xy = *registers::<H>(state);
        for swap in swaps {
            // Word w comes from word w ^ 2 where its lane is swapped.
            let [p, q] = [0, 1].map(|lane| swap.lane(lane) as i64 & 2);
            let unswapped = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
            let source = _mm512_xor_si512(unswapped, _mm512_set4_epi64(q, p, q, p));
            for k in 0..H {
                xy[k] = _mm512_permutexvar_epi64(source, xy[k]);
            }
            let mut next = [self.product::<true>(&xy, &xy)];
            for k in 0..H {
                next[0][k] = _mm512_add_epi64(next[0][k], addend[k]);
            }
            Groups::new(4, 2).carry(&mut next);
            [xy] = next;
        }
        self.store_reduced(state, &xy);
        let below_twice_modulus = *registers::<H>(state);
        self.store_reduced(state, &below_twice_modulus);
    }

    /// A single product in four lanes, as primality tests make them.
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn vector_product(&self, out: &mut [u64], (a, b): Term<'_>) {
        self.store_reduced(out, &self.product::<false>(registers(a), registers(b)));
    }

    /// `a·b/R`, with its carries still to be made. `BY_X` takes lanes 0 and 1 of `b` twice.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn product<const BY_X: bool>(&self, a: &[Register; H], b: &[Register; H]) -> [Register; H] {
        let (groups, zero) = (Groups::new(4, 2), _mm512_setzero_si512());
        let m = registers::<H>(&self.modulus);
        let [inverse] = *registers(&self.negated_inverse);
        let digit_of_b = |i: usize| {
            let (register, group) = if i < H { (i, 0) } else { (i - H, 1) };
            // SAFETY: a register is two groups of four words.
            unsafe {
                let group = std::ptr::from_ref(&b[register]).cast::<__m256i>().add(group);
                if BY_X {
                    _mm512_broadcast_i32x4(*group.cast())
                } else {
                    _mm512_broadcast_i64x4(*group)
                }
            }
        };
        let quotient_of = |lowest| {
            let quotient = add_low(zero, lowest, inverse);
            _mm512_shuffle_i64x2::<0b01_00_01_00>(quotient, quotient)
        };

        // A row starts with the low halves of its own products already in the sum. It adds those
        // of the next row, so the next quotient is on its way after the first register.
        let mut digit = digit_of_b(0);
        let mut sum = [zero; H];
        for k in 0..H {
            sum[k] = _mm512_madd52lo_epu64(zero, a[k], digit);
        }
        let mut quotient = quotient_of(sum[0]);
        for i in 1..=self.digits {
            let next_digit = if i < self.digits { digit_of_b(i) } else { zero };
            let (q, mut m_k) = (quotient, load(&m[0]));
            let lowest = add_low(sum[0], m_k, q);
            unrolled!(k < H, {
                let (a_k, is_top) = (load(&a[k]), k + 1 == H);
                let mut word = if is_top { groups.shift_down(lowest) } else { sum[k + 1] };
                word = add_low(add_high(word, a_k, digit), a_k, next_digit);
                word = add_high(word, m_k, q);
                if !is_top {
                    m_k = load(&m[k + 1]);
                    word = add_low(word, m_k, q);
                }
                if k == 0 {
                    word = _mm512_add_epi64(word, groups.lowest_carry(lowest));
                    quotient = quotient_of(word);
                }
                sum[k] = word;
            });
            digit = next_digit;
        }
        sum
    }
}

/// Defines `sum + half of a·b` in a way that the compiler keeps in order. Left to itself, it sorts
/// a row by instruction, which loads each operand twice and delays the next quotient.
macro_rules! multiply_add {
    ($name:ident, $instruction:literal) => {
        #[inline]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn $name(mut sum: Register, a: Register, b: Register) -> Register {
            // SAFETY: one instruction of the enabled features, on registers alone.
            unsafe {
                std::arch::asm!(
                    concat!($instruction, " {}, {}, {}"),
                    inout(zmm_reg) sum,
                    in(zmm_reg) a,
                    in(zmm_reg) b,
                    options(nomem, nostack, preserves_flags),
                );
            }
            sum
        }
    };
}

multiply_add!(add_low, "vpmadd52luq");
multiply_add!(add_high, "vpmadd52huq");

/// A load that stays where it is written, so that the sum keeps the registers.
#[inline(always)]
fn load(register: &Register) -> Register {
    // SAFETY: a reference is valid for reading.
    unsafe { std::ptr::read_volatile(register) }
}
