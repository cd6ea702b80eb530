//! Vector sums, products and carries, for any number of lanes.

#![allow(clippy::needless_range_loop, reason = "the index is a digit's place, in several arrays")]

use std::arch::x86_64::*;

use super::{DIGIT_BITS, Ifma, MAX_PRODUCTS, Mask, Term};

pub(super) type Register = __m512i;

/// A run of elements as their registers.
#[inline(always)]
fn elements<const H: usize>(words: &[u64]) -> &[[Register; H]] {
    let start = words.as_ptr().cast::<[Register; H]>();
    assert!(start.is_aligned());
    // SAFETY: it is aligned and no longer than the words, and any bits are a register.
    unsafe { std::slice::from_raw_parts(start, words.len() / (8 * H)) }
}

#[inline(always)]
pub(super) fn registers<const H: usize>(words: &[u64]) -> &[Register; H] {
    &elements(words)[0]
}

#[inline(always)]
pub(super) fn store<const H: usize>(words: &mut [u64], value: [Register; H]) {
    assert_eq!(words.len(), 8 * H);
    // SAFETY: the size was just checked.
    unsafe { words.as_mut_ptr().cast::<[Register; H]>().write_unaligned(value) }
}

/// Bit by bit. A blend could be compiled to masked loads and stores, whose accesses follow the
/// mask.
#[inline]
#[target_feature(enable = "avx512f")]
fn select<const H: usize>(
    mut mask: Register,
    if_set: &[Register; H],
    mut otherwise: [Register; H],
) -> [Register; H] {
    // SAFETY: the assembly is a comment.
    unsafe { std::arch::asm!("/* {0} */", inout(zmm_reg) mask, options(pure, nomem, nostack)) };
    for k in 0..H {
        let change = _mm512_and_si512(_mm512_xor_si512(otherwise[k], if_set[k]), mask);
        otherwise[k] = _mm512_xor_si512(otherwise[k], change);
    }
    otherwise
}

/// Moves between the groups of a register.
#[derive(Clone, Copy)]
pub(super) struct Groups {
    lanes: usize,
    /// Those that hold digits. The others stay zero.
    count: usize,
    /// `(0, 1, …, 7)`.
    words: Register,
}

impl Groups {
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn new(lanes: usize, count: usize) -> Self {
        let words = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
        Self { lanes, count, words }
    }

    /// Copies one group into all.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn broadcast(self, a: Register, group: usize) -> Register {
        let lane = _mm512_and_si512(self.words, _mm512_set1_epi64(self.lanes as i64 - 1));
        let first = _mm512_set1_epi64((group * self.lanes) as i64);
        _mm512_permutexvar_epi64(_mm512_add_epi64(lane, first), a)
    }

    /// Drops the first group.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn shift_down(self, a: Register) -> Register {
        let source = _mm512_add_epi64(self.words, _mm512_set1_epi64(self.lanes as i64));
        _mm512_maskz_permutexvar_epi64(0xff >> self.lanes, source, a)
    }

    /// Drops the last group.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn shift_up(self, a: Register) -> Register {
        let source = _mm512_sub_epi64(self.words, _mm512_set1_epi64(self.lanes as i64));
        let kept = (1u32 << (self.count * self.lanes)) - (1 << self.lanes);
        _mm512_maskz_permutexvar_epi64(kept as u8, source, a)
    }

    /// The carry out of the lowest digit, with zero in the other groups.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn lowest_carry(self, a: Register) -> Register {
        _mm512_maskz_srli_epi64::<52>(!(0xff << self.lanes), a)
    }

    /// Carries signed words into digits, in two's complement. Each pass settles one more group.
    #[inline]
    #[target_feature(enable = "avx512f")]
    pub fn carry<const H: usize, const N: usize>(self, numbers: &mut [[Register; H]; N]) {
        let digit_mask = _mm512_set1_epi64((1 << DIGIT_BITS) - 1);
        let mut carries = [_mm512_setzero_si512(); N];
        for _ in 0..self.count {
            for (number, carry) in numbers.iter_mut().zip(&mut carries) {
                for k in 0..H {
                    let sum = _mm512_add_epi64(number[k], *carry);
                    *carry = _mm512_srai_epi64::<52>(sum);
                    number[k] = _mm512_and_si512(sum, digit_mask);
                }
                *carry = self.shift_up(*carry);
            }
        }
    }
}

impl<const H: usize> Ifma<H> {
    /// Stores `a mod m`, for `0 ≤ a < 2m` with its carries still to be made.
    #[inline(never)]
    #[target_feature(enable = "avx512f")]
    pub(super) fn store_reduced(&self, out: &mut [u64], a: &[Register; H]) {
        let (groups, m) =
            (Groups::new(self.lanes, self.digits.div_ceil(H)), registers::<H>(&self.modulus));
        let mut both = [*a; 2];
        for k in 0..H {
            both[1][k] = _mm512_sub_epi64(a[k], m[k]);
        }
        groups.carry(&mut both);
        let [a, difference] = both;
        let top = groups.broadcast(difference[H - 1], groups.count - 1);
        let negative = _mm512_srai_epi64::<63>(_mm512_slli_epi64::<12>(top));
        store(out, select(negative, &a, difference));
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn vector_add(&self, a: &mut [u64], b: &[u64]) {
        let (mut sum, b) = (*registers::<H>(a), registers::<H>(b));
        for k in 0..H {
            sum[k] = _mm512_add_epi64(sum[k], b[k]);
        }
        self.store_reduced(a, &sum);
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn vector_sub(&self, a: &mut [u64], b: &[u64]) {
        let (mut sum, b) = (*registers::<H>(a), registers::<H>(b));
        let m = registers::<H>(&self.modulus);
        for k in 0..H {
            sum[k] = _mm512_add_epi64(sum[k], _mm512_sub_epi64(m[k], b[k]));
        }
        self.store_reduced(a, &sum);
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn vector_assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]) {
        let lane = |word: usize| mask.lane(word & (self.lanes - 1)) as u8 & 1 << word;
        let chosen = (0..8).fold(0, |bits, word| bits | lane(word));
        let chosen = _mm512_maskz_set1_epi64(chosen, -1);
        let blend = select(chosen, registers::<H>(b), *registers::<H>(a));
        store(a, blend);
    }

    /// One row for each digit `i`: `sum = (sum + Σ a·b[i] + quotient·m) / 2⁵²`.
    #[target_feature(enable = "avx512f,avx512ifma")]
    pub(super) fn vector_dot(&self, out: &mut [u64], terms: &[Term<'_>]) {
        let (groups, zero) =
            (Groups::new(self.lanes, self.digits.div_ceil(H)), _mm512_setzero_si512());
        let m = registers::<H>(&self.modulus);
        let [inverse] = *registers(&self.negated_inverse);
        let products: usize = terms.iter().map(|(a, _)| a.len() / (8 * H)).sum();
        assert!(products <= MAX_PRODUCTS);
        // Each row adds two halves of each product to a word, and two more for the reduction.
        let may_overflow = 2 * (products + 1) * self.digits >= 1 << (63 - DIGIT_BITS);
        let mut sum = [zero; H];
        for i in 0..self.digits {
            // Apart from the sum, so that these products need not wait for the last quotient.
            let (mut low, mut high) = ([zero; H], [zero; H]);
            for (a, b) in terms {
                for (a, b) in elements::<H>(a).iter().zip(elements::<H>(b)) {
                    let digit = groups.broadcast(b[i % H], i / H);
                    for k in 0..H {
                        low[k] = _mm512_madd52lo_epu64(low[k], a[k], digit);
                        high[k] = _mm512_madd52hi_epu64(high[k], a[k], digit);
                    }
                }
            }
            for k in 0..H {
                low[k] = _mm512_add_epi64(low[k], sum[k]);
            }
            if may_overflow {
                for k in 0..H {
                    high[k] = _mm512_add_epi64(high[k], _mm512_srli_epi64::<52>(low[k]));
                    low[k] = _mm512_and_si512(low[k], _mm512_set1_epi64((1 << DIGIT_BITS) - 1));
                }
            }
            let quotient = groups.broadcast(_mm512_madd52lo_epu64(zero, low[0], inverse), 0);
            let lowest = _mm512_madd52lo_epu64(low[0], m[0], quotient);
            for k in 0..H {
                let above = if k + 1 < H {
                    _mm512_madd52lo_epu64(low[k + 1], m[k + 1], quotient)
                } else {
                    groups.shift_down(lowest)
                };
                sum[k] = _mm512_add_epi64(above, _mm512_madd52hi_epu64(high[k], m[k], quotient));
            }
            sum[0] = _mm512_add_epi64(sum[0], groups.lowest_carry(lowest));
        }
        self.store_reduced(out, &{ sum });
    }
}
