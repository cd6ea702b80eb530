//! Modular inversion by a fixed number of division steps: Bernstein and Yang, *Fast constant-time
//! gcd computation and modular inversion*, with δ starting at 1/2.
//!
//! `k` steps on `(f, g) = (m, a)` end with `±2ᵏ = u·m + v·a`. This module finds `v` over the
//! integers, which needs no reductions, and leaves the division by `2ᵏ` to the ring.
//! `docs/arithmetic.md` derives the bounds.

use super::Natural;
use super::mask::opaque;
use super::words::{Words, digits_of, join_digits};

/// Steps in a batch, and bits in a digit.
const BATCH: usize = 60;
/// Steps that can be made on single words that also hold the matrix.
const PACKED: usize = 20;
const DIGIT_MASK: u64 = (1 << BATCH) - 1;

/// `2ˢ·(f′, g′) = M·(f, g)` after `s` steps. The entries of a row add up to at most `2ˢ` in size.
type Matrix = [[i64; 2]; 2];

/// Enough steps for any modulus of `limbs` limbs. For `0 ≤ g ≤ f ≤ 2ᵇ`, `g` is zero after `k` steps
/// if `4096·k ≥ 9437·b + 1`: that is `DIVSTEP_ENDTOEND_BITS_SIMPLE`, a theorem proved in HOL Light.
pub(super) fn step_count(limbs: usize) -> usize {
    (9437 * 64 * limbs + 1).div_ceil(4096).next_multiple_of(BATCH)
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
            debug_assert!(matrix.iter().all(|[u, v]| u.abs() + v.abs() <= 1 << BATCH));
            // Each batch that is left reads one more digit, and the sign of f = ±1 needs one too.
            remainders[i].transform_and_divide(matrix, digits.min(batches - done + 1));
            cofactors[i].transform_and_grow(matrix, done + 1);
        }
    }
    std::array::from_fn(|i| {
        let (f, g) = (remainders[i].0[0], remainders[i].0[1]);
        debug_assert_eq!(g, 0, "the steps were enough");
        // The low bits of 1 are 01, and those of −1 are 11.
        let f_is_minus_one = opaque(f >> 1 & 1);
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

/// The low bits `x` of `f` or `g` and its row `(u, v)`, as signed fields of the one word
/// `x + 2²⁰·u + 2⁴²·v`. A step treats all three alike, so it can work on the word.
mod packed {
    use super::PACKED;

    /// `−2¹⁹ ≤ x < 2¹⁹` takes 20 bits. `|u| ≤ 2²⁰` takes 22, and so does `v`.
    const U_PLACE: usize = PACKED;
    const V_PLACE: usize = U_PLACE + PACKED + 2;

    #[inline(always)]
    pub fn word(x: i64, [u, v]: [i64; 2]) -> i64 {
        let signed_low_bits = x << (64 - PACKED) >> (64 - PACKED);
        signed_low_bits.wrapping_add((u << U_PLACE) + (v << V_PLACE))
    }

    /// The fields below a place are at most half of it in size, so rounding drops them.
    #[inline(always)]
    pub fn row(word: i64) -> [i64; 2] {
        let rounded = |word: i64, place: usize| word.wrapping_add(1 << (place - 1)) >> place;
        let v = rounded(word, V_PLACE);
        let u = rounded(word.wrapping_sub(v << V_PLACE), U_PLACE);
        debug_assert!(u.abs() + v.abs() <= 1 << PACKED);
        [u, v]
    }
}

/// Twenty steps. The rows start as 2²⁰ times the identity, so that each halving is exact.
#[inline]
fn packed_steps<const N: usize>(zetas: &mut [i64; N], low: [[i64; 2]; N]) -> [Matrix; N] {
    let mut words =
        low.map(|[f, g]| [packed::word(f, [1 << PACKED, 0]), packed::word(g, [0, 1 << PACKED])]);
    for _ in 0..PACKED {
        for ([f, g], zeta) in words.iter_mut().zip(zetas.iter_mut()) {
            // If δ > 0 and g is odd, (δ, f, g) → (1 − δ, g, (g − f)/2).
            // Otherwise (δ, f, g) → (1 + δ, f, (g + (g mod 2)·f)/2).
            let positive = opaque((*zeta >> 63) as u64) as i64;
            let odd = opaque((*g as u64 & 1).wrapping_neg()) as i64;
            let swap = positive & odd;
            let addend = (*f ^ positive).wrapping_sub(positive) & odd;
            debug_assert!(g.checked_add(addend).is_some(), "the top field has room for the sum");
            *g = g.wrapping_add(addend);
            *f = f.wrapping_add(*g & swap);
            *g >>= 1;
            *zeta = (*zeta ^ swap).wrapping_sub(1);
        }
    }
    words.map(|pair| pair.map(packed::row))
}

/// Two signed numbers with their digits interleaved. The top digit in use carries the sign.
struct Pair(Words);

impl Pair {
    fn new(first: &[u64], second: &[u64], digits: usize) -> Self {
        let mut words = Words::zeroed(2 * digits);
        let both = digits_of(first, BATCH).zip(digits_of(second, BATCH));
        for (pair, digits) in words.as_chunks_mut().0.iter_mut().zip(both) {
            *pair = digits.into();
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
        let digits = (0..=top).map(|i| {
            let offset = i64::from(i == top);
            let signed_digit = sign.wrapping_mul(self.0[2 * i] as i64);
            carry = carry.wrapping_add(signed_digit).wrapping_add(offset);
            let digit = carry as u64 & DIGIT_MASK;
            carry >>= BATCH;
            digit
        });
        join_digits(&mut limbs, BATCH, digits);
        Natural(limbs)
    }
}

#[inline(always)]
fn next_digits(matrix: &Matrix, [f, g]: [u64; 2], carries: &mut [i64; 2]) -> [u64; 2] {
    let product = |entry: i64, digit: u64| i128::from(entry) * i128::from(digit as i64);
    [0, 1].map(|i| {
        let sum = product(matrix[i][0], f).wrapping_add(product(matrix[i][1], g));
        let sum = sum.wrapping_add(i128::from(carries[i]));
        debug_assert!(sum.unsigned_abs() < 1 << (2 * BATCH + 1));
        carries[i] = (sum >> BATCH) as i64;
        sum as u64 & DIGIT_MASK
    })
}
