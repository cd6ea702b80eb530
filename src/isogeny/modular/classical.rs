//! The classical modular polynomial `Φ_ℓ`, whose roots are `j(ℓτ)` and the `ℓ` values
//! `j((τ + k)/ℓ)`.

use super::expansions::{PowersOfJ, coefficients_of_powers, q_times_j};
use super::{ModularPolynomial, newton, with_room_for_newton};
use crate::algebra::{Field, Polynomial};
use crate::isogeny::Degree;

impl ModularPolynomial {
    /// `Φ_ℓ` over any field of characteristic other than `ℓ`.
    pub(in crate::isogeny) fn phi(field: &Field, degree: Degree) -> Self {
        let l = degree.get();
        let base = with_room_for_newton(field, l);

        // The m-th powers of the ℓ values j((τ + k)/ℓ) add up to ℓ times every ℓ-th term of jᵐ.
        let precision = l * l + l + 1;
        let every_lth = |m| (0..=l).map(|i| m + i * l).collect();
        let terms = coefficients_of_powers(&q_times_j(&base, precision), precision, l, every_lth);
        let sums: Vec<_> =
            terms.into_iter().map(|terms| l as i64 * base.polynomial_of(terms)).collect();

        // Coefficients of ∏(X − j((τ + k)/ℓ)), times q. Only the last has a pole, −1/q.
        let convolution =
            |c: &[Polynomial]| Polynomial::dot(&base, c.iter().rev().zip(&sums), l + 1);
        let mut small: Vec<_> =
            newton(&base, l, convolution).iter().map(|c| c.shifted_up(1)).collect();
        small[l] = &small[l] - base.element(1);

        // Multiply by X − j(ℓτ), where j(ℓτ) = q^−ℓ + 744 + …. All is now times q^(ℓ+1).
        let (powers_of_j, zero) = (PowersOfJ::up_to(&base, l + 1), [base.polynomial([0])]);
        let row = |(this, previous): (&Polynomial, &Polynomial)| {
            let series = (this - 744 * previous).shifted_up(l) - previous;
            powers_of_j.polynomial_with(series.reversed(l + 2).coefficients())
        };
        let pairs = small.iter().chain(&zero).zip(zero.iter().chain(&small));
        let mut rows: Vec<_> = pairs.map(|pair| row(pair).over_field(field)).collect();
        rows.reverse();
        Self { rows }
    }
}
