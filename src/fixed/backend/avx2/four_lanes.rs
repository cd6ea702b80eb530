//! Products in four lanes, where inversion and key generation spend most of their time. A register
//! is then one digit of each lane, and no word ever has to change its place.

use super::Avx2;
use super::blocks::{Block, clear_block};
use super::karatsuba::add_product;
use super::register::*;
use crate::fixed::backend::least_radix_bits;

/// The bits in a digit, and the numbers of digits: 2, 4 or 8 blocks of a size that is compiled.
const SHAPES: [(usize, &[usize]); 2] =
    [(29, &[24, 36, 38, 48, 54]), (28, &[72, 76, 96, 112, 144, 152, 192, 224])];
const LARGEST_BLOCK: usize = 28;

/// The radix and the number of digits for moduli of so many limbs, unless they are too wide.
pub(super) fn shape(limbs: usize) -> Option<(Radix, usize)> {
    SHAPES.iter().find_map(|&(bits, sizes)| {
        let digits = sizes.iter().find(|&&digits| digits * bits >= least_radix_bits(limbs, 4))?;
        Some((Radix { bits }, *digits))
    })
}

impl<const L: usize> Avx2<L> {
    /// Leaves `a·b/R mod m` in the upper half of `2n` columns that were zero, as a number below
    /// `a·b/R + 2m`. It needs `3n` registers of scratch.
    #[target_feature(enable = "avx2")]
    pub(super) fn product(
        &self,
        columns: &mut [Register],
        a: &[Register],
        b: &[Register],
        scratch: &mut [Register],
    ) {
        let mut block = self.digits / 2;
        while block > LARGEST_BLOCK {
            block /= 2;
        }
        with_constant!(B = block, one of 12 18 19 24 27 28, {
            let scratch = scratch.as_chunks_mut::<B>().0;
            add_product::<B, true>(columns.as_chunks_mut().0, a.as_chunks().0, b.as_chunks().0, scratch);
            self.make_room_for_reduction(columns);
            self.reduce::<B>(columns.as_chunks_mut().0, scratch);
        });
    }

    /// The reduction adds up to `n` products to a column. Those in the middle, which lack the room,
    /// first pass their carries one place on.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn make_room_for_reduction(&self, columns: &mut [Register]) {
        let (n, radix) = (self.digits, self.radix);
        debug_assert!(n <= radix.column_capacity());
        // Column c holds min(c + 1, 2n − 1 − c) products, and gets no more if it is below n/2.
        let roomy = radix.column_capacity() - n;
        if n > roomy {
            let (below, above) = columns.split_at_mut(2 * n - 1 - roomy);
            let mut carry = zero();
            for column in &mut below[roomy.max(n / 2)..] {
                (*column, carry) = (add(radix.digit_of(*column), carry), radix.carry_of(*column));
            }
            above[0] = add(above[0], carry);
        }
        let has_room = |column: u64| column >> (2 * radix.bits) <= roomy as u64;
        debug_assert!(
            columns[n / 2..].iter().all(|&column| first::<4>(column).into_iter().all(has_room))
        );
    }

    /// Clears the lower half of the columns in two steps of `X = radix^(n/2)`. Each adds less than
    /// `R·m`, and neither changes the value modulo `m`.
    #[inline]
    #[target_feature(enable = "avx2")]
    #[expect(clippy::expect_used, reason = "in four lanes `new` always makes it")]
    fn reduce<const B: usize>(&self, columns: &mut [Block<B>], scratch: &mut [Block<B>]) {
        let (h, radix) = (self.digits / B / 2, self.radix);
        let halves = |element| registers(element).as_chunks::<B>().0.split_at(h);
        let ((q, scratch), (lowest, columns)) = (scratch.split_at_mut(h), columns.split_at_mut(h));

        // 1. Fold: the lowest digits, times 1/X mod m, are worth the same X places up.
        let mut carry = zero();
        for (digit, column) in q.as_flattened_mut().iter_mut().zip(lowest.as_flattened()) {
            let column = add(*column, carry);
            (*digit, carry) = (radix.digit_of(column), radix.carry_of(column));
        }
        columns[0][0] = add(columns[0][0], carry);
        let (low, high) = halves(&self.folding_factor.as_ref().expect("there is one")[self.span()]);
        add_product::<B, false>(columns, q, low, scratch);
        add_product::<B, false>(&mut columns[h..], q, high, scratch);

        // 2. Montgomery's step. Its quotient depends on the lower half of m alone.
        let (low, high) = halves(&self.modulus[self.span()]);
        self.clear_lower_half(columns, q, low, scratch);
        add_product::<B, false>(&mut columns[h..], q, high, scratch);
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
