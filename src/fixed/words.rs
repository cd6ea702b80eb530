//! The buffer that holds every fixed-width number.

use std::ops::{Deref, DerefMut};

use zeroize::optimization_barrier;

const WORDS_PER_LINE: usize = 8;

/// Words on the heap that start on a cache line, never move, and are wiped on drop.
pub(super) struct Words {
    /// Padding, then the words. An aligned allocation would cost more than a small product.
    buffer: Vec<u64>,
    start: usize,
}

impl Words {
    pub fn zeroed(len: usize) -> Self {
        let mut buffer = Vec::<u64>::with_capacity(len + WORDS_PER_LINE - 1);
        let start = (buffer.as_ptr().addr() / 8).wrapping_neg() % WORDS_PER_LINE;
        buffer.resize(start + len, 0);
        Self { buffer, start }
    }

    pub fn copy_of(words: &[u64]) -> Self {
        let mut copy = Self::zeroed(words.len());
        copy.copy_from_slice(words);
        copy
    }
}

impl Clone for Words {
    fn clone(&self) -> Self {
        Self::copy_of(self)
    }
}

impl Deref for Words {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.buffer[self.start..]
    }
}

impl DerefMut for Words {
    fn deref_mut(&mut self) -> &mut [u64] {
        &mut self.buffer[self.start..]
    }
}

impl Drop for Words {
    fn drop(&mut self) {
        self.fill(0);
        optimization_barrier::<[u64]>(self);
    }
}

/// The digits of a little-endian number in radix `2^bits`, for `bits < 64`, and then zeros.
#[inline]
pub(super) fn digits_of(limbs: &[u64], bits: usize) -> impl Iterator<Item = u64> {
    let limb = |i| u128::from(limbs.get(i).copied().unwrap_or(0));
    (0..).step_by(bits).map(move |start: usize| {
        let two_limbs = limb(start / 64) | limb(start / 64 + 1) << 64;
        (two_limbs >> (start % 64)) as u64 & ((1 << bits) - 1)
    })
}

/// Fills `limbs` from digits in radix `2^bits`, for `bits < 64`. What does not fit is dropped.
#[inline]
pub(super) fn join_digits(limbs: &mut [u64], bits: usize, mut digits: impl Iterator<Item = u64>) {
    let (mut pending, mut pending_bits) = (0u128, 0);
    for limb in limbs {
        while pending_bits < 64 {
            pending |= u128::from(digits.next().unwrap_or(0)) << pending_bits;
            pending_bits += bits;
        }
        (*limb, pending, pending_bits) = (pending as u64, pending >> 64, pending_bits - 64);
    }
}
