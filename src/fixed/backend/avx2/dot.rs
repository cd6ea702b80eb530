//! Dot products for any number of lanes.
//!
//! Eight digits of one factor are each repeated across a register. They multiply the other factor,
//! read at each shift within a register, so no word is idle however few the lanes are.

use std::array::from_fn;

use super::quotients::quotients;
use super::register::*;
use super::{Avx2, PADDING};
use crate::fixed::backend::{Factors, least_radix_bits, max_products};
use crate::fixed::words::Words;

/// The digits of one factor that are taken at once.
pub(super) const ROWS: usize = 8;

/// The radix and the number of digits. `R` has one bit to spare for what the folds add.
pub(super) fn shape(limbs: usize, lanes: usize) -> (Radix, usize) {
    let radix = Radix { bits: 28 };
    (radix, (least_radix_bits(limbs, lanes) + 1).div_ceil(radix.bits))
}

/// Room for the columns of a 2048-bit key, whose products are too short to bear an allocation.
#[repr(align(32))]
struct FewColumns([u64; 168]);

/// A sum of products of digits, with its carries still to be made.
struct Columns<'a, const L: usize> {
    radix: Radix,
    words: &'a mut [u64],
    /// No column holds more than so many products, and a carry.
    fill: usize,
}

impl<const L: usize> Avx2<L> {
    #[target_feature(enable = "avx2")]
    pub(super) fn vector_dot(&self, out: &mut [u64], factors: &[Factors<'_>]) {
        let (n, width) = (self.digits, out.len());
        assert!(factors.iter().map(|(a, _)| a.len()).sum::<usize>() <= max_products(L) * width);
        let (mut on_stack, mut on_heap) = (FewColumns([0; _]), None);
        let words = match on_stack.0.get_mut(..2 * width) {
            Some(words) => words,
            None => on_heap.insert(Words::zeroed(2 * width)),
        };
        let mut sum = Columns::<L> { radix: self.radix, words, fill: 0 };
        for place in (0..n).step_by(ROWS) {
            with_constant!(K = ROWS.min(n - place), one of 1 2 3 4 5 6 7 8, {
                sum.add_rows_of_all::<K>(place, factors, width);
            });
        }
        let mut carry = zero();
        for place in (0..n).step_by(ROWS) {
            match &self.folding_factor {
                // A fold adds less than radix^(place + 2·ROWS)·m, which must be far below R·m.
                Some(factor) if L < 4 && place + 2 * ROWS < n => {
                    sum.fold(place, &mut carry, factor)
                }
                _ => with_constant!(K = ROWS.min(n - place), one of 1 2 3 4 5 6 7 8, {
                    self.clear_columns::<K>(&mut sum, place, &mut carry);
                }),
            }
        }
        out[self.span()].copy_from_slice(&sum.words[L * n..2 * L * n]);
        let lowest = &mut self.digits_in_mut(out)[0];
        *lowest = first(add(load(lowest), carry));
        self.reduce_once(out);
    }

    /// Adds the multiple of `m` that clears `K` columns. They are never read again, as their carry
    /// goes on apart from them.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn clear_columns<const K: usize>(
        &self,
        sum: &mut Columns<'_, L>,
        place: usize,
        carry: &mut Register,
    ) {
        sum.make_room(K, place);
        let (columns, m) =
            (&sum.words.as_chunks::<L>().0[place..][..K], &self.digits_in(&self.modulus)[..K]);
        let (columns, m) = (from_fn(|j| load(&columns[j])), from_fn(|j| load(&m[j])));
        let inverse = load::<L>(&self.negated_inverse.as_chunks().0[0]);
        // SAFETY: this function has AVX2.
        let q = unsafe { quotients::<K>(self.radix, columns, carry, m, inverse) };
        add_rows::<L, K>(registers_mut(&mut sum.words[L * place..]), q, &self.modulus);
    }
}

impl<const L: usize> Columns<'_, L> {
    /// For each pair `(a, b)`, adds `b` times the `K` digits of `a` from `place` up.
    #[inline(never)]
    #[target_feature(enable = "avx2")]
    fn add_rows_of_all<const K: usize>(
        &mut self,
        place: usize,
        factors: &[Factors<'_>],
        width: usize,
    ) {
        let mut pairs = factors.iter().flat_map(|&(mut a, mut b)| {
            std::iter::from_fn(move || a.split_off(..width).zip(b.split_off(..width)))
        });
        // As many pairs as the columns have room for, then a pass of carries, and so on.
        loop {
            let room = (self.radix.column_capacity() - self.fill) / K;
            let (columns, mut added) = (registers_mut(&mut self.words[L * place..]), 0);
            for (a, b) in pairs.by_ref().take(room) {
                let digits = a[PADDING + L * place..][..L * K].as_chunks::<L>().0;
                add_rows::<L, K>(columns, from_fn(|i| load(&digits[i])), b);
                added += 1;
            }
            self.fill += K * added;
            debug_assert!(self.fill <= self.radix.column_capacity());
            if added < room {
                return;
            }
            self.pass_carries(0);
        }
    }

    /// Clears `ROWS` columns as `clear_columns` does, with no chain of quotients: their digits,
    /// times `factor = 1/radix^ROWS`, are worth the same modulo `m` when added `ROWS` places up.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn fold(&mut self, place: usize, carry: &mut Register, factor: &[u64]) {
        self.make_room(ROWS, place);
        let (radix, columns) = (self.radix, &self.words.as_chunks::<L>().0[place..][..ROWS]);
        let mut digits = [zero(); ROWS];
        for i in 0..ROWS {
            let column = add(load(&columns[i]), *carry);
            (digits[i], *carry) = (radix.digit_of(column), radix.carry_of(column));
        }
        add_rows::<L, ROWS>(registers_mut(&mut self.words[L * (place + ROWS)..]), digits, factor);
    }

    /// Lets each column from `lowest` up take so many more products.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn make_room(&mut self, products: usize, lowest: usize) {
        if self.fill + products > self.radix.column_capacity() {
            self.pass_carries(lowest);
        }
        self.fill += products;
        debug_assert!(self.fill <= self.radix.column_capacity());
    }

    /// Each column passes its carry one place on, which leaves it far below one product.
    #[cold]
    #[target_feature(enable = "avx2")]
    fn pass_carries(&mut self, lowest: usize) {
        let (radix, mut carry) = (self.radix, zero());
        for column in &mut self.words.as_chunks_mut::<L>().0[lowest..] {
            let before = load(column);
            *column = first(add(radix.digit_of(before), carry));
            carry = radix.carry_of(before);
        }
        debug_assert_eq!(first(carry), [0; 4], "the columns reach above any sum");
        self.fill = 0;
    }
}

/// `columns += digits·element`. With `G = 4/L` digits to a register, digit `i` multiplies the
/// element shifted by `i mod G` digits, and the product goes `⌊i/G⌋` registers up.
#[inline]
#[target_feature(enable = "avx2")]
fn add_rows<const L: usize, const K: usize>(
    columns: &mut [Register],
    digits: [Register; K],
    element: &[u64],
) {
    let (groups, len) = (4 / L, (element.len() - PADDING) / 4);
    // The registers of columns that one register of the element reaches, less one.
    let reach = (K - 1) / groups;
    let columns = &mut columns[..len + reach];
    let mut window: [Register; K] = from_fn(|i| if i < reach { columns[i] } else { zero() });
    for j in 0..len {
        // SAFETY: j < len keeps both in range. This loop is too short to bear the checks.
        let words = unsafe { element.get_unchecked(4 * j..4 * j + PADDING + 4) };
        window[reach] = unsafe { *columns.get_unchecked(j + reach) };
        unrolled!(i < K, {
            let shifted = load::<4>(&words[PADDING - L * (i % groups)..].as_chunks().0[0]);
            window[i / groups] = multiply_add(window[i / groups], digits[i], shifted);
        });
        columns[j] = window[0];
        window = from_fn(|i| if i < reach { window[i + 1] } else { zero() });
    }
    columns[len..].copy_from_slice(&window[..reach]);
}
