//! Elkies' recurrence: the kernel polynomial from the two curves and `σ`, in `O(ℓ²)` operations.

use super::{Curve, Degree};
use crate::algebra::{Element, Polynomial};

/// The kernel polynomial of the normalised isogeny from `domain` to `codomain` whose roots add up
/// to `sigma`. It divides by integers up to `ℓ`, and is `None` if the characteristic is among them.
pub(super) fn kernel_polynomial(
    domain: &Curve,
    codomain: &Curve,
    sigma: Element,
    degree: Degree,
) -> Option<Polynomial> {
    let (field, n, f) = (domain.field(), degree.half(), domain.cubic());
    let (from, to) = (weierstrass_series(domain, n)?, weierstrass_series(codomain, n)?);

    // The 2k-th derivative of ℘ is a polynomial of degree k + 1 in ℘. Its sum over the roots of h
    // is (2k)!/2 times the change in the coefficient of z^2k, which gives one more power sum.
    let mut power_sums = vec![field.element(n), sigma];
    let (mut derivative, mut factorial) = (field.x(), field.element(1));
    for k in 1..n {
        let first = derivative.derivative();
        derivative = 4 * &f * first.derivative() + 2 * f.derivative() * first;
        factorial = (2 * k * (2 * k - 1)) as i64 * factorial;
        let total = ((&to[k] - &from[k]) * &factorial).over_integer(2)?;
        let known = field.dot(derivative.coefficients().iter().zip(&power_sums));
        power_sums.push((total - known).over(&derivative.coefficient(k + 1))?);
    }

    // Newton's identities.
    let mut from_top = vec![field.element(1)];
    for k in 1..=n as i64 {
        from_top.push(field.dot(from_top.iter().rev().zip(&power_sums[1..])).over_integer(-k)?);
    }
    Some(field.polynomial_of(from_top.into_iter().rev()))
}

/// The coefficients of `z⁰, z², z⁴, …` in the Weierstrass function, at least `count` of them.
fn weierstrass_series(curve: &Curve, count: usize) -> Option<Vec<Element>> {
    let field = curve.field();
    let mut c = vec![field.element(0)];
    for k in 1..count {
        let numerator = match k {
            1 => -curve.a(),
            2 => -curve.b(),
            _ => {
                let lower = &c[1..k - 1];
                (3 * field.dot(lower.iter().zip(lower.iter().rev()))).over_integer(k as i64 - 2)?
            }
        };
        c.push(numerator.over_integer(2 * k as i64 + 3)?);
    }
    Some(c)
}
