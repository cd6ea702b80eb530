//! The instructions that the IFMA code uses, and the processor that has them.

use std::arch::x86_64::*;
use std::panic::RefUnwindSafe;

/// Operations on registers of eight words. A value of the type proves that they can run.
///
/// # Safety
///
/// `Register` is eight words, and any bits are one.
pub(in crate::fixed) unsafe trait Instructions:
    Copy + Send + Sync + RefUnwindSafe + 'static
{
    type Register: Copy;

    #[cfg(test)]
    const ENGINE: crate::fixed::Engine;

    /// Runs `work` as a function of its own, in which the compiler may use the instructions. All
    /// that `work` calls must be inlined into it.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T;

    fn words(self, words: [u64; 8]) -> Self::Register;

    /// `N` words, repeated to fill a register. `N` is 1, 2 or 4.
    fn repeat<const N: usize>(self, words: &[u64; N]) -> Self::Register;

    fn add(self, a: Self::Register, b: Self::Register) -> Self::Register;

    fn sub(self, a: Self::Register, b: Self::Register) -> Self::Register;

    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;

    /// The bits of `if_set` where `mask` has ones, and those of `otherwise` elsewhere.
    fn select(
        self,
        mask: Self::Register,
        if_set: Self::Register,
        otherwise: Self::Register,
    ) -> Self::Register;

    /// Each word, as a signed number, divided by 2⁵² and rounded down.
    fn carry_of(self, a: Self::Register) -> Self::Register;

    /// The same in the words that `kept` has a bit for, and zero in the others.
    fn carry_of_some(self, kept: u8, a: Self::Register) -> Self::Register;

    /// Word `w` is word `source[w]` of `a` if `kept` has bit `w`, and otherwise zero.
    fn permute(self, kept: u8, source: Self::Register, a: Self::Register) -> Self::Register;

    /// The first four words, twice.
    fn repeat_lower_half(self, a: Self::Register) -> Self::Register;

    /// `sum + (a·b mod 2⁵²)`, from the low 52 bits of each word of `a` and `b`.
    fn add_low(self, sum: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;

    /// `sum + ⌊a·b/2⁵²⌋`, from the same bits.
    fn add_high(self, sum: Self::Register, a: Self::Register, b: Self::Register) -> Self::Register;
}

/// A processor with AVX-512 IFMA.
#[derive(Clone, Copy)]
pub(in crate::fixed) struct Processor(());

impl Processor {
    pub fn detect() -> Option<Self> {
        let has_both =
            is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
        has_both.then_some(Self(()))
    }
}

// SAFETY, here and in each method: a `Processor` has been detected to have the instructions.
unsafe impl Instructions for Processor {
    type Register = __m512i;

    #[cfg(test)]
    const ENGINE: crate::fixed::Engine = crate::fixed::Engine::Native(crate::Backend::Ifma);

    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        unsafe { with_ifma(work) }
    }

    #[inline(always)]
    fn words(self, words: [u64; 8]) -> __m512i {
        unsafe { std::mem::transmute(words) }
    }

    #[inline(always)]
    fn repeat<const N: usize>(self, words: &[u64; N]) -> __m512i {
        unsafe {
            match N {
                1 => _mm512_set1_epi64(words[0] as i64),
                2 => _mm512_broadcast_i32x4(_mm_loadu_si128(words.as_ptr().cast())),
                4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(words.as_ptr().cast())),
                _ => unreachable!("only 1, 2 or 4 words are repeated"),
            }
        }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_sub_epi64(a, b) }
    }

    #[inline(always)]
    fn and(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_and_si512(a, b) }
    }

    #[inline(always)]
    fn select(self, mask: __m512i, if_set: __m512i, otherwise: __m512i) -> __m512i {
        unsafe { select_bits(mask, if_set, otherwise) }
    }

    #[inline(always)]
    fn carry_of(self, a: __m512i) -> __m512i {
        unsafe { _mm512_srai_epi64::<52>(a) }
    }

    #[inline(always)]
    fn carry_of_some(self, kept: u8, a: __m512i) -> __m512i {
        unsafe { _mm512_maskz_srai_epi64::<52>(kept, a) }
    }

    #[inline(always)]
    fn permute(self, kept: u8, source: __m512i, a: __m512i) -> __m512i {
        unsafe { _mm512_maskz_permutexvar_epi64(kept, source, a) }
    }

    #[inline(always)]
    fn repeat_lower_half(self, a: __m512i) -> __m512i {
        unsafe { _mm512_shuffle_i64x2::<0b01_00_01_00>(a, a) }
    }

    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        unsafe { multiply_add_low(sum, a, b) }
    }

    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        unsafe { multiply_add_high(sum, a, b) }
    }
}

/// Defines a function as one instruction that the compiler neither moves nor replaces.
macro_rules! pinned {
    ($name:ident, $instruction:literal) => {
        #[inline]
        #[target_feature(enable = "avx512f,avx512ifma")]
        fn $name(mut first: __m512i, second: __m512i, third: __m512i) -> __m512i {
            // SAFETY: one instruction of the enabled features, on registers alone.
            unsafe {
                std::arch::asm!(
                    $instruction,
                    inout(zmm_reg) first,
                    in(zmm_reg) second,
                    in(zmm_reg) third,
                    options(nomem, nostack, preserves_flags),
                );
            }
            first
        }
    };
}

// Left to itself, the compiler sorts a row by instruction, which delays the next quotient.
pinned!(multiply_add_low, "vpmadd52luq {}, {}, {}");
pinned!(multiply_add_high, "vpmadd52huq {}, {}, {}");
// It might also turn a selection into masked loads and stores, whose accesses follow the mask.
pinned!(select_bits, "vpternlogq {}, {}, {}, 0xca");
