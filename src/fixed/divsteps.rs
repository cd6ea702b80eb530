//! Modular inversion by a fixed number of division steps: Bernstein and Yang, *Fast constant-time
//! gcd computation and modular inversion*, with δ starting at 1/2.
//!
//! `k` steps on `(f, g) = (m, a)` end with `±2ᵏ = u·m + v·a`. This module finds `v` over the
//! integers, which needs no reductions, and leaves the division by `2ᵏ` to the ring.

use super::Natural;
use super::mask::opaque;
use super::words::{Words, digit, set_digit};

/// Steps in a batch, and bits in a digit.
const BATCH: usize = 60;
/// Steps that can be made on single words that also hold the matrix.
const PACKED: usize = 20;
const DIGIT_MASK: u64 = (1 << BATCH) - 1;

/// `2ˢ·(f′, g′) = M·(f, g)` after `s` steps. The entries of a row add up to at most `2ˢ` in size.
type Matrix = [[i64; 2]; 2];

/// Enough steps for any modulus of `limbs` limbs, by the bound `4096·k > 9437·bits`.
pub(super) fn step_count(limbs: usize) -> usize {
    (9437 * 64 * limbs / 4096 + 2).next_multiple_of(BATCH)
}

/// For each pair `(m, a)` with `m` odd, `a < m` and `gcd(a, m) = 1`, the `w ≥ 0` with
/// `(w − 2ᵏ)·a ≡ 2ᵏ (mod m)`, where `k` is the step count. The pairs are worked on together
/// because one alone leaves the processor waiting.
pub(super) fn scaled_inverses<const N: usize>(pairs: [(&Natural, &Natural); N]) -> [Natural; N] {
    let limbs = pairs[0].0.0.len();
    let (digits, batches) = (64 * limbs / BATCH + 1, step_count(limbs) / BATCH);
    let mut remainders = pairs.map(|(m, a)| Pair::new(&m.0, &a.0, digits));
    let mut cofactors = pairs.map(|_| Pair::new(&[0], &[1], batches + 1));
    let mut zetas = [-1; N];
    for done in 0..batches {
        let low = remainders.each_ref().map(|pair| [0, 1].map(|i| pair.0[i] as i64));
        for (i, matrix) in batch(&mut zetas, low).iter().enumerate() {
            // Later steps see only so many of the low bits.
            remainders[i].transform_and_divide(matrix, digits.min(batches - done + 1));
            cofactors[i].transform_and_grow(matrix, done + 1);
        }
    }
    std::array::from_fn(|i| {
        let f_is_minus_one = opaque(remainders[i].0[0] >> 1 & 1);
        cofactors[i].first_plus_offset(f_is_minus_one, batches)
    })
}

/// A batch of steps on the low digits, with `ζ = −δ − 1/2`.
#[inline]
fn batch<const N: usize>(zetas: &mut [i64; N], mut low: [[i64; 2]; N]) -> [Matrix; N] {
    let times = |row: [i64; 2], [f, g]: [i64; 2]| {
        row[0].wrapping_mul(f).wrapping_add(row[1].wrapping_mul(g))
    };
    let mut totals = [[[1, 0], [0, 1]]; N];
    for _ in 0..BATCH / PACKED {
        let matrices = packed_steps(zetas, low);
        for (i, matrix) in matrices.iter().enumerate() {
            let [[u, v], [q, r]] = totals[i];
            low[i] = matrix.map(|row| times(row, low[i]) >> PACKED);
            totals[i] = matrix.map(|row| [times(row, [u, q]), times(row, [v, r])]);
        }
    }
    totals
}

/// Twenty steps on words `x + 2²⁰·u + 2⁴²·v`: the low bits of `f` or `g`, and its row `(u, v)`.
#[inline]
fn packed_steps<const N: usize>(zetas: &mut [i64; N], low: [[i64; 2]; N]) -> [Matrix; N] {
    let signed_low_bits = |x: i64| x << (64 - PACKED) >> (64 - PACKED);
    let mut words =
        low.map(|[f, g]| [signed_low_bits(f) + (1 << 40), signed_low_bits(g) + (1 << 62)]);
    for _ in 0..PACKED {
        for ([f, g], zeta) in words.iter_mut().zip(zetas.iter_mut()) {
            // If δ > 0 and g is odd, (δ, f, g) → (1 − δ, g, (g − f)/2).
            // Otherwise (δ, f, g) → (1 + δ, f, (g + (g mod 2)·f)/2).
            let positive = opaque((*zeta >> 63) as u64) as i64;
            let odd = opaque((*g as u64 & 1).wrapping_neg()) as i64;
            let swap = positive & odd;
            *g = g.wrapping_add((*f ^ positive).wrapping_sub(positive) & odd);
            *f = f.wrapping_add(*g & swap);
            *g >>= 1;
            *zeta = (*zeta ^ swap).wrapping_sub(1);
        }
    }
    let row = |word: i64| {
        let v = word.wrapping_add(1 << 41) >> 42;
        [word.wrapping_sub(v << 42).wrapping_add(1 << 19) >> 20, v]
    };
    words.map(|pair| pair.map(row))
}

/// Two signed numbers with their digits interleaved. The top digit in use carries the sign.
struct Pair(Words);

impl Pair {
    fn new(first: &[u64], second: &[u64], digits: usize) -> Self {
        let mut words = Words::zeroed(2 * digits);
        for (i, pair) in words.chunks_exact_mut(2).enumerate() {
            pair.copy_from_slice(&[digit(first, BATCH, i), digit(second, BATCH, i)]);
        }
        Self(words)
    }

    /// Multiplies the low `digits` digits by the matrix, and divides by 2⁶⁰.
    fn transform_and_divide(&mut self, matrix: &Matrix, digits: usize) {
        let pairs = &mut self.0.as_chunks_mut().0[..digits];
        let mut carries = [0; 2];
        next_digits(matrix, pairs[0], &mut carries);
        for i in 1..digits {
            pairs[i - 1] = next_digits(matrix, pairs[i], &mut carries);
        }
        pairs[digits - 1] = carries.map(|carry| carry as u64);
    }

    /// Multiplies numbers of `digits` digits by the matrix, which adds a digit.
    fn transform_and_grow(&mut self, matrix: &Matrix, digits: usize) {
        let pairs = &mut self.0.as_chunks_mut().0[..=digits];
        let mut carries = [0; 2];
        for pair in &mut pairs[..digits] {
            *pair = next_digits(matrix, *pair, &mut carries);
        }
        pairs[digits] = carries.map(|carry| carry as u64);
    }

    /// `2^(60·top) ± v`, where the first number `v` is at most that power in size.
    fn first_plus_offset(&self, negate: u64, top: usize) -> Natural {
        let sign = 1i64.wrapping_sub((negate << 1) as i64);
        let mut limbs = Words::zeroed((BATCH * top + 2).div_ceil(64));
        let mut carry = 0i64;
        for i in 0..=top {
            let offset = i64::from(i == top);
            let signed_digit = sign.wrapping_mul(self.0[2 * i] as i64);
            carry = carry.wrapping_add(signed_digit).wrapping_add(offset);
            set_digit(&mut limbs, BATCH, i, carry as u64 & DIGIT_MASK);
            carry >>= BATCH;
        }
        Natural(limbs)
    }
}

#[inline(always)]
fn next_digits(matrix: &Matrix, [f, g]: [u64; 2], carries: &mut [i64; 2]) -> [u64; 2] {
    let product = |entry: i64, digit: u64| i128::from(entry) * i128::from(digit as i64);
    [0, 1].map(|i| {
        let sum = product(matrix[i][0], f).wrapping_add(product(matrix[i][1], g));
        let sum = sum.wrapping_add(i128::from(carries[i]));
        carries[i] = (sum >> BATCH) as i64;
        sum as u64 & DIGIT_MASK
    })
}
