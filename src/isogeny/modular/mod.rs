//! Modular polynomials, computed from q-expansions with no table.
//!
//! Each is `∏(X − root)` over the `ℓ + 1` conjugates of a modular function. The power sums of the
//! roots are read off the powers of one series, Newton's identities turn them into coefficients,
//! and a coefficient is the polynomial in `j` that has its polar part.

mod canonical;
mod classical;
mod expansions;

pub(super) use canonical::eta_exponent;

use rug::Integer;

use crate::algebra::{Element, Field, Polynomial};

/// A polynomial in `X` and `J`.
#[derive(Clone)]
pub(super) struct ModularPolynomial {
    /// The coefficients of `X⁰, X¹, …`, as polynomials in `J`.
    pub rows: Vec<Polynomial>,
}

impl ModularPolynomial {
    fn from_top(rows: &[Polynomial], field: &Field) -> Self {
        Self { rows: rows.iter().rev().map(|row| row.over_field(field)).collect() }
    }

    /// The polynomial in `X` at `J = j`.
    pub fn at_j(&self, j: &Element) -> Polynomial {
        j.field().polynomial_of(self.rows.iter().map(|row| row.at(j)))
    }

    /// The polynomial in `J` at `X = x`.
    pub fn at_x(&self, x: &Element) -> Polynomial {
        self.rows.iter().rev().fold(x.field().polynomial([0]), |value, row| value * x + row)
    }

    pub fn derivative_in_j(&self) -> Self {
        Self { rows: self.rows.iter().map(Polynomial::derivative).collect() }
    }
}

/// Newton's identities: the coefficients, from the top, of the monic polynomial whose roots have
/// these sums of first, second, … powers. The sums are series over `Z/m`.
fn newton(ring: &Field, power_sums: &[Polynomial], precision: usize) -> Vec<Polynomial> {
    let mut coefficients = vec![ring.polynomial([1])];
    for k in 1..=power_sums.len() {
        let terms = coefficients.iter().rev().zip(power_sums);
        let sum =
            terms.fold(ring.polynomial([0]), |sum, (c, s)| sum - c.series_product(s, precision));
        coefficients.push(divided(&sum, k));
    }
    coefficients
}

/// `sum/k` over `Z/m`. A factor that `k` shares with `m` is divided out of the residues, which
/// leaves them right modulo `m/factor` only.
fn divided(sum: &Polynomial, k: usize) -> Polynomial {
    let ring = sum.field();
    let shared = Integer::from(k).gcd(ring.order());
    let inverse = ring.element(k / &shared).inverse().unwrap_or_else(|| ring.element(0));
    ring.polynomial(sum.residues().iter().map(|c| c / &shared)) * inverse
}
