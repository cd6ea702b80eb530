//! The canonical modular polynomial `Ψ_ℓ`, which relates `F = ℓ^e·(η(ℓτ)/η(τ))^2e` to `j`.
//! Its degree in `J` is only `v = e(ℓ − 1)/12`.

use super::expansions::{PowersOfJ, coefficients_of_powers, euler_product};
use super::{ModularPolynomial, newton, with_room_for_newton};
use crate::algebra::Field;
use crate::isogeny::Degree;

/// `e = 12/gcd(12, ℓ − 1)`.
pub(in crate::isogeny) fn eta_exponent(degree: Degree) -> u8 {
    [1, 2, 3].into_iter().find(|&e| (usize::from(e) * degree.half()).is_multiple_of(6)).unwrap_or(6)
}

impl ModularPolynomial {
    /// `Ψ_ℓ` over any field of characteristic other than `ℓ`.
    pub(in crate::isogeny) fn psi(field: &Field, degree: Degree) -> Self {
        let (l, e) = (degree.get(), usize::from(eta_exponent(degree)));
        let base = &with_room_for_newton(field.characteristic(), l + 1);
        let v = e * (l - 1) / 12;

        // g = ℓ^e/F, times q^v. The other ℓ roots are g((τ + k)/ℓ), and F itself has no pole.
        let precision = (l + 1) * v + 1;
        let denominator = euler_product(base, l, precision).series_inverse(precision);
        let quotient = euler_product(base, 1, precision).series_product(&denominator, precision);
        let g = quotient.series_power(2 * e, precision);

        // So the m-th power sum has ℓ times every ℓ-th term of gᵐ as its polar part.
        let every_lth = |m: usize| (0..=m * v).rev().step_by(l).collect();
        let powers_of_j = PowersOfJ::up_to(base, v);
        let sums: Vec<_> = coefficients_of_powers(&g, precision, l + 1, every_lth)
            .into_iter()
            .map(|terms| l as i64 * powers_of_j.polynomial_with(terms))
            .collect();
        Self::from_top(&newton(base, &sums, v + 1), field)
    }
}
