//! Kiepert's multiplier equation, whose `ℓ + 1` roots are the conjugates of
//! `w = ±ℓ·(η(ℓτ)/η(τ))²`.
//!
//! Only `w^e` is a function on `X₀(ℓ)`. So a symmetric function of degree `m` in the roots is not a
//! polynomial in `j`, but one times powers of `γ₂ = ∛j` and `γ₃ = √(j − 1728)` that depend on `m`.

use super::expansions::{PowersOfJ, coefficients_of_powers, euler_product, gamma2, gamma3};
use super::{newton, with_room_for_newton};
use crate::algebra::{Element, Field, Polynomial};
use crate::isogeny::Degree;

/// `e = 12/gcd(12, ℓ − 1)`.
pub(in crate::isogeny) fn eta_exponent(degree: Degree) -> usize {
    [1, 2, 3].into_iter().find(|e| (e * degree.half()).is_multiple_of(6)).unwrap_or(6)
}

/// The exponents of `γ₂` and `γ₃` in a symmetric function.
#[derive(Clone, Copy)]
pub(super) struct Radicals {
    gamma2: usize,
    gamma3: usize,
}

impl Radicals {
    /// In degree `m` the powers of `q` are `mn/6` plus an integer, and so are those of this
    /// product.
    pub fn of(degree: Degree, m: usize) -> Self {
        Self { gamma2: m * degree.half() % 3, gamma3: m * degree.half() % 2 }
    }

    /// The polynomial in `j` that comes out of a product of two.
    pub fn carry(self, other: Self, base: &Field) -> Polynomial {
        let cubes = (self.gamma2 + other.gamma2) / 3;
        match self.gamma3 + other.gamma3 {
            2 => (base.x() - 1728).shifted_up(cubes),
            _ => base.polynomial([1]).shifted_up(cubes),
        }
    }

    /// Six times the order of the pole at `q = 0`.
    fn sixths(self) -> usize {
        2 * self.gamma2 + 3 * self.gamma3
    }
}

/// The coefficients from the top, without their [`Radicals`], as polynomials in `j`. They are right
/// modulo the characteristic of the field.
pub(super) fn multiplier_equation(field: &Field, degree: Degree) -> Vec<Polynomial> {
    let (count, e) = (degree.get() + 1, eta_exponent(degree));
    let base = with_room_for_newton(field, count);
    let sums = power_sums(&base, degree);
    newton(&base, count, |coefficients| {
        let k = coefficients.len();
        // Terms whose m agree modulo e have the same carry.
        (1..=e.min(k)).fold(base.polynomial([0]), |sum, m| {
            let terms = coefficients.iter().rev().zip(&sums).skip(m - 1).step_by(e);
            let carry = Radicals::of(degree, m).carry(Radicals::of(degree, k - m), &base);
            sum + Polynomial::dot(&base, terms, usize::MAX) * carry
        })
    })
}

/// The sums of the first, second, … powers of the roots, without their [`Radicals`].
fn power_sums(base: &Field, degree: Degree) -> Vec<Polynomial> {
    let (l, n) = (degree.get(), degree.half());

    // g = (η(τ)/η(ℓτ))², times q^(n/6). The ℓ roots g((τ + k)/ℓ) have a pole, and w has none.
    let precision = (l + 1) * n / 6 + 1;
    let denominator = euler_product(base, l, precision).series_inverse(precision);
    let quotient = euler_product(base, 1, precision).series_product(&denominator, precision);
    let g = quotient.series_power(2, precision);

    // So the m-th power sum starts with ℓ times every ℓ-th term of gᵐ. It is needed as far as the
    // power of q with which its radicals start.
    let every_lth = |m: usize| match (m * n).checked_sub(l * Radicals::of(degree, m).sixths()) {
        Some(sixths) => (sixths / 6 % l..=sixths / 6).step_by(l).collect(),
        None => Vec::new(),
    };
    let top = precision / l;
    let powers_of_j = PowersOfJ::up_to(base, top);
    let inverses = [gamma2, gamma3].map(|gamma| gamma(base, top + 1).series_inverse(top + 1));
    let in_j = |(m, terms): (usize, Vec<Element>)| {
        let (len, Radicals { gamma2, gamma3 }) = (terms.len(), Radicals::of(degree, m));
        let divide = |series: Polynomial, (inverse, exponent): (&Polynomial, usize)| {
            series.series_product(&inverse.series_power(exponent, len), len)
        };
        let series = inverses.iter().zip([gamma2, gamma3]).fold(base.polynomial_of(terms), divide);
        l as i64 * powers_of_j.polynomial_with(series.reversed(len).coefficients())
    };
    (1..).zip(coefficients_of_powers(&g, precision, l + 1, every_lth)).map(in_j).collect()
}
