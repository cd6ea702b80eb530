//! A register of four words, and the few things that are done with one.

use std::arch::x86_64::*;

pub(super) type Register = __m256i;

/// Words that start on a register boundary, as registers.
#[inline(always)]
pub(super) fn registers(words: &[u64]) -> &[Register] {
    let start = words.as_ptr().cast::<Register>();
    assert!(start.is_aligned());
    // SAFETY: it is aligned and no longer than the words, and any bits are a register.
    unsafe { std::slice::from_raw_parts(start, words.len() / 4) }
}

#[inline(always)]
pub(super) fn registers_mut(words: &mut [u64]) -> &mut [Register] {
    let start = words.as_mut_ptr().cast::<Register>();
    assert!(start.is_aligned());
    // SAFETY: as above, and any bits are words too.
    unsafe { std::slice::from_raw_parts_mut(start, words.len() / 4) }
}

/// `L` words, repeated to fill a register.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn load<const L: usize>(lanes: &[u64; L]) -> Register {
    // SAFETY: each arm reads `L` words.
    unsafe {
        match L {
            1 => _mm256_set1_epi64x(lanes[0] as i64),
            2 => _mm256_broadcastsi128_si256(_mm_loadu_si128(lanes.as_ptr().cast())),
            4 => _mm256_loadu_si256(lanes.as_ptr().cast()),
            _ => unreachable!("a ring has 1, 2 or 4 lanes"),
        }
    }
}

/// The first `L` words of a register.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn first<const L: usize>(register: Register) -> [u64; L] {
    const { assert!(L <= 4) };
    // SAFETY: a register has at least `L` words.
    unsafe { std::mem::transmute_copy(&register) }
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn zero() -> Register {
    _mm256_setzero_si256()
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn add(a: Register, b: Register) -> Register {
    _mm256_add_epi64(a, b)
}

#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn sub(a: Register, b: Register) -> Register {
    _mm256_sub_epi64(a, b)
}

/// The products of the low 32 bits of each word, taken as signed. It is assembly because the
/// compiler takes the intrinsic for a 64-bit product, and may turn it into several.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn multiply(a: Register, b: Register) -> Register {
    let product;
    // SAFETY: one instruction of the enabled feature, on registers alone.
    unsafe {
        std::arch::asm!(
            "vpmuldq {}, {}, {}",
            lateout(ymm_reg) product,
            in(ymm_reg) a,
            in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    product
}

/// `sum + a·b`, as one step. Otherwise the compiler regroups long sums, and runs out of registers.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn multiply_add(sum: Register, a: Register, b: Register) -> Register {
    let total;
    // SAFETY: two instructions of the enabled feature, on registers alone.
    unsafe {
        std::arch::asm!(
            "vpmuldq {total}, {a}, {b}",
            "vpaddq {total}, {total}, {sum}",
            total = out(ymm_reg) total,
            sum = in(ymm_reg) sum,
            a = in(ymm_reg) a,
            b = in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    total
}

/// The base `2^bits` in which numbers are written.
#[derive(Clone, Copy)]
pub(super) struct Radix {
    pub bits: usize,
}

impl Radix {
    pub fn largest_digit(self) -> u64 {
        (1 << self.bits) - 1
    }

    /// How many products of two digits a column can hold. Room for one more is kept for carries.
    pub const fn column_capacity(self) -> usize {
        (1 << (64 - 2 * self.bits)) - 1
    }

    /// What stays in a column when it is carried.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn digit_of(self, column: Register) -> Register {
        _mm256_and_si256(column, load(&[self.largest_digit()]))
    }

    /// What goes on to the next column.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn carry_of(self, column: Register) -> Register {
        _mm256_srlv_epi64(column, load(&[self.bits as u64]))
    }
}

/// Bit by bit, behind a barrier. A blend could be compiled to a masked store, whose accesses
/// follow the mask.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn select(mut mask: Register, if_set: Register, otherwise: Register) -> Register {
    // SAFETY: the assembly is a comment.
    unsafe { std::arch::asm!("/* {0} */", inout(ymm_reg) mask, options(pure, nomem, nostack)) };
    _mm256_xor_si256(otherwise, _mm256_and_si256(_mm256_xor_si256(otherwise, if_set), mask))
}
