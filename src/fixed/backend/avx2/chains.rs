//! Long chains of products in four lanes: the ladder, and Fermat's test.
//!
//! Between steps the state stays below `4m`, with no conditional subtraction. As `R > 16m`, a
//! product is then below `16m²/R + 2m < 3m`, and one with a doubled factor is below `4m`.

use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::replace;

use super::Avx2;
use super::register::*;
use crate::fixed::Mask;
use crate::fixed::words::Words;

impl<const L: usize> Avx2<L> {
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        self.chain(state, addend, swaps, |swap| {
            // Half-word w comes from half-word w ^ 4 where its lane is swapped.
            let flips = load::<2>(&from_fn(|lane| swap.lane(lane) & (4 << 32 | 4)));
            let source = _mm256_xor_si256(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), flips);
            move |digit| {
                let xy = _mm256_permutevar8x32_epi32(digit, source);
                (_mm256_permute2x128_si256::<0>(xy, xy), xy)
            }
        });
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn vector_square_and_double(&self, x: &mut [u64], doublings: &[Mask]) {
        let radix = self.radix;
        self.chain(x, &Words::zeroed(x.len()), doublings, |doubling| {
            let (is_doubled, mut carry) = (load::<4>(&from_fn(|lane| doubling.lane(lane))), zero());
            move |digit| {
                let column = add(add(digit, _mm256_and_si256(digit, is_doubled)), carry);
                carry = radix.carry_of(column);
                (digit, radix.digit_of(column))
            }
        });
    }

    /// For each mask, replaces the state by `a·b/R + addend`. `factors_for(mask)` makes the digits
    /// of `a` and `b` from those of the state, from the lowest up.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn chain<F: FnMut(Register) -> (Register, Register)>(
        &self,
        state: &mut [u64],
        addend: &[u64],
        masks: &[Mask],
        factors_for: impl Fn(Mask) -> F,
    ) {
        assert_eq!(L, 4);
        let (n, radix) = (self.digits, self.radix);
        let mut memory = Words::zeroed(4 * 6 * n);
        let (columns, rest) = registers_mut(&mut memory).split_at_mut(2 * n);
        let (a, scratch) = rest.split_at_mut(n);
        let (b, addend) = (
            &mut registers_mut(&mut state[self.span()])[..n],
            &registers(&addend[self.span()])[..n],
        );

        // Between steps the state is the upper half of the columns plus the addend, uncarried.
        for i in 0..n {
            columns[n + i] = sub(b[i], addend[i]);
        }
        for &mask in masks {
            let (lower, upper) = columns.split_at_mut(n);
            let (mut factors, mut carry) = (factors_for(mask), zero());
            for i in 0..n {
                let column = add(add(replace(&mut upper[i], zero()), addend[i]), carry);
                carry = radix.carry_of(column);
                (a[i], b[i]) = factors(radix.digit_of(column));
            }
            debug_assert_eq!(first(carry), [0; 4], "the state is below R");
            lower.fill(zero());
            self.product(columns, a, b, scratch);
        }
        for i in 0..n {
            b[i] = add(columns[n + i], addend[i]);
        }
        (1..4).for_each(|_| self.reduce_once(state));
    }
}
