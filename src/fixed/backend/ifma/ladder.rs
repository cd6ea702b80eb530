//! The ladder, where a private operation spends nine tenths of its time.
//!
//! A step is four Montgomery products side by side, bound by the multiplier's throughput alone.
//! Between steps the state stays below `3m`, with no conditional subtraction.

#![allow(clippy::needless_range_loop)]

use std::arch::x86_64::*;

use super::arithmetic::{Groups, Register, registers};
use super::{Ifma, Mask};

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
            let mut next = [self.times_x(&xy)];
            for k in 0..H {
                next[0][k] = _mm512_add_epi64(next[0][k], addend[k]);
            }
            Groups::new(4).carry(&mut next);
            [xy] = next;
        }
        self.store_reduced(state, &xy);
        let below_twice_modulus = *registers::<H>(state);
        self.store_reduced(state, &below_twice_modulus);
    }

    /// `(x², x·y)/R`, with its carries still to be made.
    #[inline]
    #[target_feature(enable = "avx512f,avx512ifma")]
    fn times_x(&self, xy: &[Register; H]) -> [Register; H] {
        let (groups, zero) = (Groups::new(4), _mm512_setzero_si512());
        let m = registers::<H>(&self.modulus);
        let [inverse] = *registers(&self.negated_inverse);
        let x_digit = |i: usize| {
            let (register, group) = if i < H { (i, 0) } else { (i - H, 1) };
            let pairs = std::ptr::from_ref(&xy[register]).cast::<__m128i>();
            // SAFETY: a register is four pairs of words.
            _mm512_broadcast_i32x4(unsafe { *pairs.add(2 * group) })
        };
        let quotient_of = |lowest| {
            let quotient = _mm512_madd52lo_epu64(zero, lowest, inverse);
            _mm512_shuffle_i64x2::<0b01_00_01_00>(quotient, quotient)
        };

        // A row starts with the low halves of its own products already in the sum. It adds those
        // of the next row, so the next quotient is on its way after the first register.
        let mut digit = x_digit(0);
        let mut sum = [zero; H];
        for k in 0..H {
            sum[k] = _mm512_madd52lo_epu64(zero, xy[k], digit);
        }
        let mut quotient = quotient_of(sum[0]);
        let mut row = |digit, next_digit: Option<Register>| {
            let q = quotient;
            let lowest = _mm512_madd52lo_epu64(sum[0], m[0], q);
            for k in 0..H {
                let mut word = if k + 1 < H { sum[k + 1] } else { groups.shift_down(lowest) };
                word = _mm512_madd52hi_epu64(word, xy[k], digit);
                if let Some(next_digit) = next_digit {
                    word = _mm512_madd52lo_epu64(word, xy[k], next_digit);
                }
                word = _mm512_madd52hi_epu64(word, m[k], q);
                if k + 1 < H {
                    word = _mm512_madd52lo_epu64(word, m[k + 1], q);
                }
                if k == 0 {
                    word = _mm512_add_epi64(word, groups.lowest_carry(lowest));
                    quotient = quotient_of(word);
                }
                sum[k] = word;
            }
        };
        for i in 1..self.digits {
            let next_digit = x_digit(i);
            row(digit, Some(next_digit));
            digit = next_digit;
        }
        row(digit, None);
        sum
    }
}
