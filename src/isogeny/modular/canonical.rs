//! The canonical modular polynomial `Ψ_ℓ`, which relates `F = ℓ^e·(η(ℓτ)/η(τ))^2e` to `j`.
//! Its degree in `J` is only `v = e(ℓ − 1)/12`.
//!
//! Its roots are the `e`-th powers of those of the [multiplier equation](super::multiplier), whose
//! series are `e` times shorter. Graeffe's method takes the powers: if `C(T) = ∏(1 − w·T)`, then
//! `∏(1 − w^e·T^e)` is the product of `C(ζT)` over the `e`-th roots of unity `ζ`.

use super::ModularPolynomial;
use super::multiplier::{Radicals, eta_exponent, multiplier_equation};
use crate::algebra::{Field, Polynomial};
use crate::isogeny::Degree;

impl ModularPolynomial {
    /// `Ψ_ℓ` over any field of characteristic other than `ℓ`, or over a lift of one.
    pub(in crate::isogeny) fn psi(field: &Field, degree: Degree) -> Self {
        let (e, base) = (eta_exponent(degree), Field::residues(field.characteristic().clone()));
        let layout = Layout { base, degree, e, stride: e * degree.half() / 6 + 1 };
        let mut c = layout.parts_of(&multiplier_equation(field, degree));

        if e.is_multiple_of(2) {
            let [even, odd] = layout.split(c);
            c = layout.sum_of_products(&[(1, &even, &even), (-1, &odd, &odd)]);
        }
        if e.is_multiple_of(3) {
            // The product is x³ + y³ + z³ − 3xyz.
            let [x, y, z] = layout.split(c);
            let factor = layout.sum_of_products(&[(1, &x, &x), (-3, &y, &z)]);
            let [yy, zz] = [&y, &z].map(|part| layout.sum_of_products(&[(1, part, part)]));
            c = layout.sum_of_products(&[(1, &x, &factor), (1, &y, &yy), (1, &z, &zz)]);
        }
        let rows = c[0].residues().chunks(layout.stride).rev();
        Self { rows: rows.map(|row| field.polynomial(row)).collect() }
    }
}

/// A polynomial in `T` whose coefficient of `Tᵐ` is the `m`-th [`Radicals`] times a polynomial in
/// `j`. Part `r` has the terms with `m ≡ r (mod e)`, without their common factor.
type Parts = Vec<Polynomial>;

/// A part is a polynomial in `j` and `T^e`, held as one in `x = j` with `T^e = x^stride`.
struct Layout {
    base: Field,
    degree: Degree,
    e: usize,
    stride: usize,
}

impl Layout {
    fn parts_of(&self, coefficients: &[Polynomial]) -> Parts {
        let padded =
            |c| (0..self.stride).map(move |i| Polynomial::coefficient(c, i).residue().clone());
        let part = |r| coefficients[r..].iter().step_by(self.e).flat_map(padded);
        (0..self.e).map(|r| self.base.polynomial(part(r))).collect()
    }

    fn zero(&self) -> Parts {
        vec![self.base.polynomial([0]); self.e]
    }

    /// The terms of each class of `m` modulo `N`, which divides `e`.
    fn split<const N: usize>(&self, parts: Parts) -> [Parts; N] {
        let mut classes = std::array::from_fn(|_| self.zero());
        for (r, part) in parts.into_iter().enumerate() {
            classes[r % N][r] = part;
        }
        classes
    }

    /// `Σ weight·f·g`.
    fn sum_of_products(&self, terms: &[(i64, &Parts, &Parts)]) -> Parts {
        let mut sum = self.zero();
        for &(weight, f, g) in terms {
            for (r, s) in (0..self.e).flat_map(|r| (0..self.e).map(move |s| (r, s))) {
                // A square has each mixed term twice.
                let repeats = if std::ptr::eq(f, g) { 1 + r.cmp(&s) as i64 } else { 1 };
                if repeats == 0 || f[r].is_zero() || g[s].is_zero() {
                    continue;
                }
                let [left, right] = [r, s].map(|m| Radicals::of(self.degree, m));
                let product = &f[r] * &g[s] * (weight * repeats * left.carry(right, &self.base));
                let part = &mut sum[(r + s) % self.e];
                *part = &*part + product.shifted_up((r + s) / self.e * self.stride);
            }
        }
        sum
    }
}
