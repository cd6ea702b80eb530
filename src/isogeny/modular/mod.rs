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

use super::Degree;
use crate::Result;
use crate::algebra::{Element, Field, Polynomial};

/// A modular polynomial over a field: a polynomial in `X` and `J` that is monic of degree `ℓ + 1`
/// in `X`. At the invariant `J = j` of a curve, each isogeny of degree `ℓ` gives it a root.
///
/// ```
/// use isotrap::{Field, ModularPolynomial};
///
/// // The paper's example.
/// let field: Field = "97".parse()?;
/// let phi = ModularPolynomial::classical(&field, 13)?;
/// assert_eq!(phi.at_j(&field.element(60))?.roots()?, [field.element(5), field.element(53)]);
///
/// let psi = ModularPolynomial::canonical(&field, 13)?;
/// assert_eq!(psi.coefficients()[0], field.polynomial([13]));
/// assert_eq!(psi.at_x(&field.element(2))?.degree(), Some(1));
/// # Ok::<(), isotrap::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ModularPolynomial {
    /// The coefficients of `X⁰, X¹, …`, as polynomials in `J`.
    pub(super) rows: Vec<Polynomial>,
}

impl ModularPolynomial {
    /// The classical polynomial `Φ_ℓ`, whose roots are the invariants of the isogenous curves.
    ///
    /// # Errors
    ///
    /// If the degree is not a prime in [`limits::DEGREES`](crate::limits::DEGREES), or equals the
    /// characteristic.
    pub fn classical(field: &Field, degree: u32) -> Result<Self> {
        Ok(Self::phi(field, Degree::over(field, degree)?.for_the_paper()?))
    }

    /// The canonical polynomial `Ψ_ℓ`, which is much smaller. It relates `j(τ)` to
    /// `X = ℓ^e·(η(ℓτ)/η(τ))^2e`, where `e = 12/gcd(12, ℓ − 1)`.
    ///
    /// # Errors
    ///
    /// If the degree is not a prime in
    /// [`limits::FUNCTION_DEGREES`](crate::limits::FUNCTION_DEGREES), or equals the characteristic.
    pub fn canonical(field: &Field, degree: u32) -> Result<Self> {
        Ok(Self::psi(field, Degree::over(field, degree)?))
    }

    /// The coefficients of `X⁰, X¹, …, X^(ℓ+1)`, which are polynomials in `J`.
    pub fn coefficients(&self) -> Vec<Polynomial> {
        self.rows.clone()
    }

    /// The polynomial in `X` that is left at `J = j`.
    ///
    /// # Errors
    ///
    /// If `j` belongs to another field.
    pub fn at_j(&self, j: &Element) -> Result<Polynomial> {
        self.rows[0].field().require_same(j.field()).map(|()| self.in_x(j))
    }

    /// The polynomial in `J` that is left at `X = x`.
    ///
    /// # Errors
    ///
    /// If `x` belongs to another field.
    pub fn at_x(&self, x: &Element) -> Result<Polynomial> {
        self.rows[0].field().require_same(x.field()).map(|()| self.in_j(x))
    }

    fn from_top(rows: &[Polynomial], field: &Field) -> Self {
        Self { rows: rows.iter().rev().map(|row| row.over_field(field)).collect() }
    }

    /// The polynomial in `X` at `J = j`.
    pub(super) fn in_x(&self, j: &Element) -> Polynomial {
        j.field().polynomial_of(self.rows.iter().map(|row| row.at(j)))
    }

    /// The polynomial in `J` at `X = x`.
    pub(super) fn in_j(&self, x: &Element) -> Polynomial {
        self.rows.iter().rev().fold(x.field().polynomial([0]), |value, row| value * x + row)
    }

    pub(super) fn derivative_in_j(&self) -> Self {
        Self { rows: self.rows.iter().map(Polynomial::derivative).collect() }
    }
}

/// `Z/m`, where `m` has a spare `p` for each one in `count!`, which Newton's identities divide by.
fn with_room_for_newton(p: &Integer, count: usize) -> Field {
    let factorial = Integer::from(Integer::factorial(count as u32));
    Field::residues(factorial.clone() / factorial.remove_factor(p).0 * p)
}

/// Newton's identities: the coefficients, from the top, of the monic polynomial whose roots have
/// these sums of first, second, … powers. The sums are series over `Z/m`.
fn newton(base: &Field, power_sums: &[Polynomial], precision: usize) -> Vec<Polynomial> {
    let mut coefficients = vec![base.polynomial([1])];
    for k in 1..=power_sums.len() {
        let terms = coefficients.iter().rev().zip(power_sums);
        let sum =
            terms.fold(base.polynomial([0]), |sum, (c, s)| sum - c.series_product(s, precision));
        coefficients.push(divided(&sum, k));
    }
    coefficients
}

/// `sum/k` over `Z/m`. A factor that `k` shares with `m` is divided out of the residues, which
/// leaves them right modulo `m/factor` only.
fn divided(sum: &Polynomial, k: usize) -> Polynomial {
    let base = sum.field();
    let shared = Integer::from(k).gcd(base.order());
    let inverse = base.element(k / &shared).inverse().unwrap_or_else(|| base.element(0));
    base.polynomial(sum.residues().iter().map(|c| c / &shared)) * inverse
}
