//! Products in four lanes, where inversion and key generation spend most of their time. A register
//! is then one digit of each lane, and no word ever has to change its place.

use std::arch::x86_64::{
    _mm256_permute2x128_si256, _mm256_permutevar8x32_epi32, _mm256_setr_epi32, _mm256_xor_si256,
};
use std::array::from_fn;
use std::mem::replace;

use super::Avx2;
use super::blocks::{Block, clear_block};
use super::karatsuba::add_product;
use super::register::*;
use crate::fixed::Mask;
use crate::fixed::backend::digit_count;
use crate::fixed::words::Words;

/// The bits in a digit, and the numbers of digits: 1, 2, 4 or 8 blocks of a size that is compiled.
const SHAPES: [(usize, &[usize]); 2] =
    [(29, &[18, 28, 36, 38, 48]), (28, &[56, 72, 76, 96, 112, 144, 152, 192, 224])];
const LARGEST_BLOCK: usize = 28;

/// The radix and the number of digits for moduli of so many limbs, unless they are too wide.
pub(super) fn shape(limbs: usize) -> Option<(Radix, usize)> {
    SHAPES.iter().find_map(|&(bits, sizes)| {
        let digits = sizes.iter().find(|&&digits| digits >= digit_count(limbs, 4, bits))?;
        Some((Radix { bits }, *digits))
    })
}

impl<const L: usize> Avx2<L> {
    /// Between steps the state stays below `3m`, with no conditional subtraction.
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]) {
        assert_eq!(L, 4);
        let (n, radix) = (self.digits, self.radix);
        let mut memory = Words::zeroed(4 * 6 * n);
        let (columns, rest) = registers_mut(&mut memory).split_at_mut(2 * n);
        let (xx, scratch) = rest.split_at_mut(n);
        let (xy, addend) = (
            &mut registers_mut(&mut state[self.span()])[..n],
            &registers(&addend[self.span()])[..n],
        );

        // Between steps the state is the upper half of the columns plus the addend, not yet carried.
        for i in 0..n {
            columns[n + i] = sub(xy[i], addend[i]);
        }
        for swap in swaps {
            // Half-word w comes from half-word w ^ 4 where its lane is swapped.
            let flips = load::<2>(&from_fn(|lane| swap.lane(lane) & (4 << 32 | 4)));
            let source = _mm256_xor_si256(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), flips);
            let ((lower, upper), mut carry) = (columns.split_at_mut(n), zero());
            for i in 0..n {
                let column = add(add(replace(&mut upper[i], zero()), addend[i]), carry);
                carry = radix.carry_of(column);
                xy[i] = _mm256_permutevar8x32_epi32(radix.digit_of(column), source);
                xx[i] = _mm256_permute2x128_si256::<0>(xy[i], xy[i]);
            }
            debug_assert_eq!(first(carry), [0; 4], "the state is below R");
            lower.fill(zero());
            self.product(columns, xx, xy, scratch);
        }
        for i in 0..n {
            xy[i] = add(columns[n + i], addend[i]);
        }
        self.reduce_once(state);
        self.reduce_once(state);
    }

    /// A single product, as primality tests make them.
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_product(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        let n = self.digits;
        let mut memory = Words::zeroed(4 * 5 * n);
        let (columns, scratch) = registers_mut(&mut memory).split_at_mut(2 * n);
        self.product(columns, registers(&a[self.span()]), registers(&b[self.span()]), scratch);
        registers_mut(&mut out[self.span()]).copy_from_slice(&columns[n..]);
        self.reduce_once(out);
    }

    /// Leaves `(a·b + q·m)/R` in the upper half of `2n` columns that were zero. It needs `3n`
    /// registers of scratch.
    #[target_feature(enable = "avx2")]
    fn product(
        &self,
        columns: &mut [Register],
        a: &[Register],
        b: &[Register],
        scratch: &mut [Register],
    ) {
        let mut block = self.digits;
        while block > LARGEST_BLOCK {
            block /= 2;
        }
        with_constant!(B = block, one of 18 19 24 28, {
            let (q, scratch) = scratch.as_chunks_mut::<B>().0.split_at_mut(self.digits / B);
            add_product::<B, true>(columns.as_chunks_mut().0, a.as_chunks().0, b.as_chunks().0, scratch);
            self.make_room_for_reduction(columns);
            let m = registers(&self.modulus[self.span()]).as_chunks().0;
            self.clear_lower_half(columns.as_chunks_mut().0, q, m, scratch);
        });
    }

    /// `q·m` adds as many products to each column as `a·b` did. The middle columns, which are more
    /// than half full, first pass their carries one place on.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn make_room_for_reduction(&self, columns: &mut [Register]) {
        let (n, radix) = (self.digits, self.radix);
        debug_assert!(n <= radix.column_capacity());
        let half_full = radix.column_capacity() / 2;
        if n > half_full {
            let (middle, above) = columns[half_full..].split_at_mut(2 * (n - half_full) - 1);
            let mut carry = zero();
            for column in middle {
                (*column, carry) = (add(radix.digit_of(*column), carry), radix.carry_of(*column));
            }
            above[0] = add(above[0], carry);
        }
    }

    /// Finds the `q` for which adding `q·m` clears as many columns as `m` has digits, and adds it.
    /// The cleared columns pass on their carry, and are not written back.
    #[target_feature(enable = "avx2")]
    fn clear_lower_half<const B: usize>(
        &self,
        columns: &mut [Block<B>],
        q: &mut [Block<B>],
        m: &[Block<B>],
        scratch: &mut [Block<B>],
    ) {
        if let [m] = m {
            return clear_block(
                self.radix,
                columns,
                &mut q[0],
                m,
                &registers(&self.negated_inverse)[0],
            );
        }
        // Each half of q depends on the lower half of m alone. The upper half is a plain product.
        let h = m.len() / 2;
        for start in [0, h] {
            let q = &mut q[start..start + h];
            self.clear_lower_half(&mut columns[start..], q, &m[..h], scratch);
            add_product::<B, false>(&mut columns[start + h..], q, &m[h..], scratch);
        }
    }
}
