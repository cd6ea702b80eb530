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

/// Digit `index` of a little-endian number, in radix `2^bits` with `bits < 64`.
pub(super) fn digit(limbs: &[u64], bits: usize, index: usize) -> u64 {
    let (word, shift) = (index * bits / 64, index * bits % 64);
    let limb = |i| u128::from(limbs.get(i).copied().unwrap_or(0));
    ((limb(word) | limb(word + 1) << 64) >> shift) as u64 & ((1 << bits) - 1)
}

/// Sets a digit that was zero. What does not fit in `limbs` is dropped.
pub(super) fn set_digit(limbs: &mut [u64], bits: usize, index: usize, digit: u64) {
    let (word, shift) = (index * bits / 64, index * bits % 64);
    let shifted = u128::from(digit) << shift;
    for (i, part) in [(word, shifted as u64), (word + 1, (shifted >> 64) as u64)] {
        if let Some(limb) = limbs.get_mut(i) {
            *limb |= part;
        }
    }
}
