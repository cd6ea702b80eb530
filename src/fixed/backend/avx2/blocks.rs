//! The schoolbook method on blocks of digits, one digit to a register.
//!
//! It takes a strip of six or seven rows at a time. Their digits, and the columns that they reach,
//! all but fill the sixteen registers, so a whole column of the strip costs two loads and a store.

use std::array::from_fn;

use super::quotients::quotients;
use super::register::*;

/// `B` is a sum of sixes and at most five sevens.
pub(super) type Block<const B: usize> = [Register; B];

/// The first rows of the strips of seven, and of those of six.
#[inline(always)]
fn strips<const B: usize>() -> [impl Iterator<Item = usize>; 2] {
    let sevens = const { B % 6 };
    let starts =
        |first: usize, height: usize, count: usize| (0..count).map(move |i| first + height * i);
    [starts(0, 7, sevens), starts(7 * sevens, 6, B / 6 - sevens)]
}

/// `columns += a·b`, in the first two blocks of columns.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn add_block_product<const B: usize>(
    columns: &mut [Block<B>],
    a: &Block<B>,
    b: &Block<B>,
) {
    let (columns, [sevens, sixes]) = (columns[..2].as_flattened_mut(), strips::<B>());
    for i in sevens {
        add_strip::<7, B>(&mut columns[i..], &a[i..], b);
    }
    for i in sixes {
        add_strip::<6, B>(&mut columns[i..], &a[i..], b);
    }
}

/// Finds the `q` for which adding `q·m` clears the first block of columns, and adds it. The cleared
/// columns pass on their carry, and are not written back.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn clear_block<const B: usize>(
    radix: Radix,
    columns: &mut [Block<B>],
    q: &mut Block<B>,
    m: &Block<B>,
    negated_inverse: &Register,
) {
    let (columns, [sevens, sixes]) = (columns[..2].as_flattened_mut(), strips::<B>());
    for i in sevens {
        clear_strip::<7, B>(radix, &mut columns[i..], &mut q[i..], m, negated_inverse);
    }
    for i in sixes {
        clear_strip::<6, B>(radix, &mut columns[i..], &mut q[i..], m, negated_inverse);
    }
}

/// Inlined into a loop, it would have the compiler copy all of `b` to the stack first.
#[inline(never)]
#[target_feature(enable = "avx2")]
fn add_strip<const K: usize, const B: usize>(
    columns: &mut [Register],
    a: &[Register],
    b: &Block<B>,
) {
    let a = &a[..K];
    add_rows::<K, B, 0>(columns, from_fn(|row| a[row]), b);
}

#[inline(never)]
#[target_feature(enable = "avx2")]
fn clear_strip<const K: usize, const B: usize>(
    radix: Radix,
    columns: &mut [Register],
    quotient: &mut [Register],
    m: &Block<B>,
    negated_inverse: &Register,
) {
    let quotient = &mut quotient[..K];
    let (columns, mut carry) = (&mut columns[..K + B], zero());
    // SAFETY: this function has AVX2.
    let q = unsafe {
        quotients(radix, from_fn(|j| columns[j]), &mut carry, from_fn(|j| m[j]), *negated_inverse)
    };
    quotient.copy_from_slice(&q);
    // What the first K digits of m add to the columns above the cleared ones.
    columns[K] = add(columns[K], carry);
    for column in K..2 * K - 1 {
        for row in column + 1 - K..K {
            columns[column] = multiply_add(columns[column], q[row], m[column - row]);
        }
    }
    add_rows::<K, B, K>(columns, q, m);
}

/// `columns += a·b`, without the digits of `b` below `FIRST`.
#[inline]
#[target_feature(enable = "avx2")]
fn add_rows<const K: usize, const B: usize, const FIRST: usize>(
    columns: &mut [Register],
    a: [Register; K],
    b: &Block<B>,
) {
    let columns = &mut columns[..B + K - 1];
    let mut window: [Register; K] = from_fn(|row| columns[FIRST + row]);
    unrolled!(j < B, {
        if j >= FIRST {
            window[K - 1] = columns[j + K - 1];
            columns[j] = multiply_add(window[0], a[0], b[j]);
            for row in 1..K {
                window[row - 1] = multiply_add(window[row], a[row], b[j]);
            }
        }
    });
    columns[B..].copy_from_slice(&window[..K - 1]);
}
