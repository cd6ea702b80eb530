//! Dot products for any number of lanes.
//!
//! Four digits of one factor are each repeated across a register. They multiply the other factor,
//! read at four shifts, so every word of every product is used however few the lanes are.

use std::array::from_fn;

use super::quotients::quotients;
use super::register::*;
use super::{Avx2, SHIFTS};
use crate::fixed::backend::{Factors, max_products};
use crate::fixed::words::Words;

/// The registers of columns that are summed at once.
const TILE: usize = 8;

/// A sum of products of digits, with its carries still to be made.
struct Columns<const L: usize> {
    radix: Radix,
    words: Words,
    /// No column holds more than so many products, and a carry.
    fill: usize,
}

impl<const L: usize> Avx2<L> {
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_dot(&self, out: &mut [u64], factors: &[Factors<'_>]) {
        let (n, width) = (self.digits, out.len());
        assert!(factors.iter().map(|(a, _)| a.len()).sum::<usize>() <= max_products(L) * width);
        let mut sum = Columns::<L> { radix: self.radix, words: Words::zeroed(2 * width), fill: 0 };
        for (a, b) in factors {
            // So many pairs fit the columns with no carry between their blocks.
            let batch = width * (self.radix.column_capacity() / n.next_multiple_of(SHIFTS)).max(1);
            for (a, b) in a.chunks(batch).zip(b.chunks(batch)) {
                let pairs = a.len() / width;
                for i in (0..n).step_by(SHIFTS) {
                    sum.make_room(SHIFTS * pairs, 0);
                    sum.add_blocks(i, width, pairs, |pair| {
                        let (block, _) =
                            a[pair * width + L * (SHIFTS + i)..][..L * SHIFTS].as_chunks::<L>();
                        (from_fn(|s| load(&block[s])), &b[pair * width..][..width])
                    });
                }
            }
        }
        self.reduce(out, sum);
    }

    /// `out = sum/R mod m`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn reduce(&self, out: &mut [u64], mut sum: Columns<L>) {
        let (n, m) = (self.digits, self.digits_in(&self.modulus));
        let (inverse, mut carry) = (load::<L>(&self.negated_inverse.as_chunks().0[0]), zero());
        for i in (0..n).step_by(SHIFTS) {
            sum.make_room(SHIFTS, i);
            let (columns, mut q) = (&sum.words.as_chunks::<L>().0[i..], [zero(); SHIFTS]);
            with_constant!(K = SHIFTS.min(n - i), one of 1 2 3 4, {
                let (columns, m) = (from_fn(|j| load(&columns[j])), from_fn(|j| load(&m[j])));
                // SAFETY: this function has AVX2.
                q[..K].copy_from_slice(&unsafe{quotients::<K>(self.radix, columns, &mut carry, m, inverse)});
            });
            sum.add_blocks(i, out.len(), 1, |_| (q, &self.modulus));
        }
        out[self.span()].copy_from_slice(&sum.words[L * n..2 * L * n]);
        let lowest = &mut self.digits_in_mut(out)[0];
        *lowest = first(add(load(lowest), carry));
        self.reduce_once(out);
    }
}

impl<const L: usize> Columns<L> {
    /// Lets each column from `lowest` up take so many more products. If need be, each passes its
    /// carry one place on, which leaves it far below one product.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn make_room(&mut self, products: usize, lowest: usize) {
        let radix = self.radix;
        if self.fill + products > radix.column_capacity() {
            let mut carry = zero();
            for column in &mut self.words.as_chunks_mut::<L>().0[lowest..] {
                let before = load(column);
                *column = first(add(radix.digit_of(before), carry));
                carry = radix.carry_of(before);
            }
            self.fill = 0;
        }
        self.fill += products;
        debug_assert!(self.fill <= radix.column_capacity());
    }

    /// Adds `block·element·radix^place` for each of `count` blocks of digits and their elements.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn add_blocks<'a>(
        &mut self,
        place: usize,
        width: usize,
        count: usize,
        operands: impl Fn(usize) -> ([Register; SHIFTS], &'a [u64]),
    ) {
        let columns = registers_mut(&mut self.words[L * place..][..width - L * SHIFTS]);
        for (tile, columns) in columns.chunks_mut(TILE).enumerate() {
            with_constant!(V = columns.len(), one of 1 2 3 4 5 6 7 8, {
                let mut sums: [Register; V] = from_fn(|j| columns[j]);
                for index in 0..count {
                    let (block, element) = operands(index);
                    let window = &element[4 * TILE * tile..][..L * SHIFTS + 4 * V];
                    for s in 0..SHIFTS {
                        let (shifted, _) = window[L * (SHIFTS - s)..].as_chunks::<4>();
                        for j in 0..V {
                            sums[j] = multiply_add(sums[j], block[s], load(&shifted[j]));
                        }
                    }
                }
                columns.copy_from_slice(&sums);
            });
        }
    }
}
