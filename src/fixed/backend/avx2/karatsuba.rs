//! Products of numbers that have one digit in each register, with no carries.
//!
//! A number is 1, 2, 4 or 8 blocks of `B` digits. Words wrap around, and may be negative on the
//! way. Each column ends as the sum that the schoolbook method gives, so only that has to fit.

use super::blocks::{Block, add_block_product};
use super::register::*;

/// `columns += a·b`. It needs twice as many blocks of columns and of scratch as `a` has. If
/// `ARE_ZERO`, the columns are zero to begin with.
#[inline]
#[target_feature(enable = "avx2")]
pub(super) fn add_product<const B: usize, const ARE_ZERO: bool>(
    columns: &mut [Block<B>],
    a: &[Block<B>],
    b: &[Block<B>],
    scratch: &mut [Block<B>],
) {
    match a {
        [a] => add_block_product(columns, a, &b[0]),
        _ => add_product_by_halves::<B, ARE_ZERO>(columns, a, b, scratch),
    }
}

/// For `a = a₀ + X·a₁`, and `b` likewise: `a·b = (1 + X)·(a₀b₀ + X·a₁b₁) + X·(a₀ − a₁)·(b₁ − b₀)`.
#[target_feature(enable = "avx2")]
fn add_product_by_halves<const B: usize, const ARE_ZERO: bool>(
    columns: &mut [Block<B>],
    a: &[Block<B>],
    b: &[Block<B>],
    scratch: &mut [Block<B>],
) {
    let h = a.len() / 2;
    let ((a0, a1), (b0, b1)) = (a.split_at(h), b[..2 * h].split_at(h));
    let (a_difference, scratch) = scratch.split_at_mut(h);
    let (b_difference, scratch) = scratch.split_at_mut(h);
    for i in 0..h {
        subtract(&mut a_difference[i], &a0[i], &a1[i]);
        subtract(&mut b_difference[i], &b1[i], &b0[i]);
    }
    // The factor 1 + X will also multiply what the columns hold now, so divide that by it first.
    if !ARE_ZERO {
        for_each_quarter(columns, h, |[c0, c1, c2, c3]| {
            let c1 = sub(c1, c0);
            let c2 = sub(c2, c1);
            [c1, c2, sub(c3, c2)]
        });
    }
    add_product::<B, ARE_ZERO>(columns, a0, b0, scratch);
    add_product::<B, false>(&mut columns[h..], a1, b1, scratch);
    for_each_quarter(columns, h, |[c0, c1, c2, c3]| [add(c1, c0), add(c2, c1), add(c3, c2)]);
    add_product::<B, false>(&mut columns[h..], a_difference, b_difference, scratch);
}

#[inline]
#[target_feature(enable = "avx2")]
fn subtract<const B: usize>(difference: &mut Block<B>, a: &Block<B>, b: &Block<B>) {
    for i in 0..B {
        difference[i] = sub(a[i], b[i]);
        // The first halving adds a sign to a digit, and each further one a bit.
        debug_assert!(first::<4>(difference[i]).iter().all(|&d| i32::try_from(d as i64).is_ok()));
    }
}

/// Replaces the coefficients of `X`, `X²` and `X³`, where `X` is `h` blocks.
#[inline]
#[target_feature(enable = "avx2")]
fn for_each_quarter<const B: usize>(
    columns: &mut [Block<B>],
    h: usize,
    change: impl Fn([Register; 4]) -> [Register; 3],
) {
    let (low, high) = columns[..4 * h].split_at_mut(2 * h);
    let ((c0, c1), (c2, c3)) = (low.split_at_mut(h), high.split_at_mut(h));
    for (((c0, c1), c2), c3) in c0.iter().zip(c1).zip(c2).zip(c3) {
        for i in 0..B {
            [c1[i], c2[i], c3[i]] = change([c0[i], c1[i], c2[i], c3[i]]);
        }
    }
}
