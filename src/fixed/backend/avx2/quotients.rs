//! The serial part of Montgomery's reduction.

use super::register::*;

/// The digits `q` for which `columns + carry + q·m` has `K` zero digits at the bottom. `carry`
/// becomes what those `K` columns then carry out. The rest of `q·m` is the caller's to add.
///
/// # Safety
///
/// The caller has AVX2. The attribute that would say so cannot stand beside `inline(always)`.
#[inline(always)]
#[allow(unsafe_op_in_unsafe_fn, reason = "every step needs AVX2, and nothing else")]
pub(super) unsafe fn quotients<const K: usize>(
    radix: Radix,
    mut columns: [Register; K],
    carry: &mut Register,
    m: [Register; K],
    negated_inverse: Register,
) -> [Register; K] {
    let mut q = [zero(); K];
    for i in 0..K {
        let column = add(columns[i], *carry);
        q[i] = radix.digit_of(multiply(column, negated_inverse));
        *carry = radix.carry_of(multiply_add(column, q[i], m[0]));
        for j in i + 1..K {
            columns[j] = multiply_add(columns[j], q[i], m[j - i]);
        }
    }
    q
}
