//! Elkies' recurrence: the kernel polynomial from the two curves and `σ`, in `O(ℓ²)` operations.

use super::{Curve, Degree};
use crate::algebra::{Element, Polynomial};

/// The kernel polynomial of the normalised isogeny from `domain` to `codomain` whose roots add up
/// to `sigma`. It divides by integers up to `ℓ`, and is `None` if the characteristic is among them.
///
/// Every quotient is integral, so it also runs in a lift. There it loses only a few digits for
/// each power of `p` below `ℓ`, as each of its three recurrences solves a differential equation.
pub(super) fn kernel_polynomial(
    domain: &Curve,
    codomain: &Curve,
    sigma: Element,
    degree: Degree,
) -> Option<Polynomial> {
    let (field, n, a, b) = (domain.field(), degree.half(), domain.a(), domain.b());
    let u = x_map_series(domain, codomain, n)?;

    // Vélu's formula gives uₖ = (4k + 2)·sₖ₊₁ + (4k − 2)·a·sₖ₋₁ + (4k − 4)·b·sₖ₋₂, where sₖ is the
    // sum of the k-th powers of the roots.
    let mut s = vec![field.element(n), sigma];
    for (i, k) in (1..n).zip(1..) {
        let known = (4 * k - 2) * a * &s[i - 1] + (4 * k - 4) * b * &s[i.saturating_sub(2)];
        s.push((&u[i] - known).over_integer(4 * k + 2)?);
    }

    // Newton's identities.
    let mut from_top = vec![field.element(1)];
    for k in 1..=n as i64 {
        from_top.push(field.dot(from_top.iter().rev().zip(&s[1..])).over_integer(-k)?);
    }
    Some(field.polynomial_of(from_top.into_iter().rev()))
}

/// The first `count` of the `uₖ` in `u(x) = x + Σ uₖ/xᵏ`, from `2f·u″ + f′·u′ = 3u² + A`.
fn x_map_series(domain: &Curve, codomain: &Curve, count: usize) -> Option<Vec<Element>> {
    let (field, a, b) = (domain.field(), domain.a(), domain.b());
    let mut u = vec![field.element(0)];
    for (i, k) in (1..count).zip(1..) {
        u.push(match k {
            1 => (a - codomain.a()).over_integer(5)?,
            2 => (b - codomain.b()).over_integer(7)?,
            _ => {
                let square = field.dot(u.iter().zip(u.iter().rev()));
                let linear = (2 * k - 3) * a * &u[i - 2] + (2 * k - 6) * b * &u[i - 3];
                (3 * square - (k - 2) * linear).over_integer((k - 2) * (2 * k + 3))?
            }
        });
    }
    Some(u)
}
