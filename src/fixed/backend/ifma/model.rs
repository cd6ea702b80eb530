//! The IFMA instructions in plain arithmetic, so that the code runs on any processor and under
//! Valgrind. Like the instructions, the model neither branches on a word nor addresses by one.

use std::array::from_fn;

use super::{DIGIT_BITS, DIGIT_MASK, Instructions};
use crate::fixed::Engine;
use crate::fixed::mask::all_ones_if_zero;

#[derive(Clone, Copy)]
pub(in crate::fixed) struct Model;

type Register = [u64; 8];

fn product(a: u64, b: u64) -> u128 {
    u128::from(a & DIGIT_MASK).wrapping_mul(u128::from(b & DIGIT_MASK))
}

/// `words[index]`, by reading them all.
fn look_up(words: &[u64], index: u64) -> u64 {
    (0..).zip(words).fold(0, |found, (i, word)| found | word & all_ones_if_zero(i ^ index))
}

fn keep(kept: u8, a: Register) -> Register {
    from_fn(|w| if kept >> w & 1 == 1 { a[w] } else { 0 })
}

/// A product is only ever added to a column, which must stay clear of its sign bit.
fn accumulate(sum: u64, half: u64) -> u64 {
    debug_assert!(sum < (1 << 63) - half, "a column overflows");
    sum.wrapping_add(half)
}

// SAFETY: a register is eight words.
unsafe impl Instructions for Model {
    type Register = Register;

    const ENGINE: Engine = Engine::IfmaModel;

    #[inline(never)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn words(self, words: [u64; 8]) -> Register {
        words
    }

    fn repeat<const N: usize>(self, words: &[u64; N]) -> Register {
        from_fn(|w| words[w % N])
    }

    #[inline(never)]
    fn add(self, a: Register, b: Register) -> Register {
        from_fn(|w| a[w].wrapping_add(b[w]))
    }

    #[inline(never)]
    fn sub(self, a: Register, b: Register) -> Register {
        from_fn(|w| a[w].wrapping_sub(b[w]))
    }

    #[inline(never)]
    fn and(self, a: Register, b: Register) -> Register {
        from_fn(|w| a[w] & b[w])
    }

    #[inline(never)]
    fn select(self, mask: Register, if_set: Register, otherwise: Register) -> Register {
        from_fn(|w| mask[w] & if_set[w] | !mask[w] & otherwise[w])
    }

    #[inline(never)]
    fn carry_of(self, a: Register) -> Register {
        a.map(|word| (word as i64 >> DIGIT_BITS) as u64)
    }

    #[inline(never)]
    fn carry_of_some(self, kept: u8, a: Register) -> Register {
        keep(kept, self.carry_of(a))
    }

    #[inline(never)]
    fn permute(self, kept: u8, source: Register, a: Register) -> Register {
        keep(kept, source.map(|index| look_up(&a, index & 7)))
    }

    fn repeat_lower_half(self, a: Register) -> Register {
        from_fn(|w| a[w % 4])
    }

    #[inline(never)]
    fn add_low(self, sum: Register, a: Register, b: Register) -> Register {
        from_fn(|w| accumulate(sum[w], product(a[w], b[w]) as u64 & DIGIT_MASK))
    }

    #[inline(never)]
    fn add_high(self, sum: Register, a: Register, b: Register) -> Register {
        from_fn(|w| accumulate(sum[w], (product(a[w], b[w]) >> DIGIT_BITS) as u64))
    }
}
