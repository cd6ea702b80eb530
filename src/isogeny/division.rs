//! Division polynomials, and the multiplication maps `x → φ_k(x)/ψ_k(x)²` (section 3 of the paper).

use std::collections::BTreeMap;

use super::Curve;
use crate::algebra::Polynomial;

/// What the recurrence needs of its terms.
pub(super) trait Term: Clone {
    fn times(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
}

impl Term for Polynomial {
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }
}

/// `ψ_k` for odd `k` and `ψ_k/ψ₂` for even `k`, so that `y` never appears. Term `k` needs only
/// `O(log k)` others, which are kept.
pub(super) struct DivisionSequence<T> {
    psi2_fourth: T,
    known: BTreeMap<usize, T>,
}

impl<T: Term> DivisionSequence<T> {
    /// From `ψ₂²` and terms 1 to 4.
    pub fn new(psi2_squared: &T, first_terms: [T; 4]) -> Self {
        Self {
            psi2_fourth: psi2_squared.times(psi2_squared),
            known: (1..).zip(first_terms).collect(),
        }
    }

    /// For `k ≥ 1`.
    pub fn term(&mut self, k: usize) -> T {
        if let Some(term) = self.known.get(&k) {
            return term.clone();
        }
        let m = k / 2;
        let [below, middle, above, two_above] = [m - 1, m, m + 1, m + 2].map(|i| self.term(i));
        let square = |a: &T| a.times(a);
        let term = if k.is_multiple_of(2) {
            // ψ₂·ψ_2m = ψ_m·(ψ_m+2·ψ_m−1² − ψ_m−2·ψ_m+1²)
            let right = self.term(m - 2).times(&square(&above));
            middle.times(&two_above.times(&square(&below)).minus(&right))
        } else {
            // ψ_2m+1 = ψ_m+2·ψ_m³ − ψ_m−1·ψ_m+1³, where the side with even indices lacks ψ₂⁴.
            let left = two_above.times(&middle).times(&square(&middle));
            let right = below.times(&above).times(&square(&above));
            match m.is_multiple_of(2) {
                true => left.times(&self.psi2_fourth).minus(&right),
                false => left.minus(&right.times(&self.psi2_fourth)),
            }
        };
        self.known.insert(k, term.clone());
        term
    }
}

/// The division polynomials of a curve.
pub(super) struct DivisionPolynomials {
    psi2_squared: Polynomial,
    sequence: DivisionSequence<Polynomial>,
}

impl DivisionPolynomials {
    pub fn of(curve: &Curve) -> Self {
        let (field, a, b) = (curve.field(), curve.a(), curve.b());
        let (constant, one) = (|c: i64| field.element(c), field.polynomial([1]));
        let psi3 = [-a.square(), 12 * b, 6 * a, constant(0), constant(3)];
        let psi4 = [
            -a.pow(3) - 8 * b.square(),
            -4 * a * b,
            -5 * a.square(),
            20 * b,
            5 * a,
            constant(0),
            constant(1),
        ];
        let first_terms =
            [one.clone(), one, field.polynomial_of(psi3), 2 * field.polynomial_of(psi4)];
        let psi2_squared = 4 * curve.cubic();
        Self { sequence: DivisionSequence::new(&psi2_squared, first_terms), psi2_squared }
    }

    /// `ψ_k`, for odd `k`.
    pub fn psi(&mut self, k: usize) -> Polynomial {
        self.sequence.term(k)
    }

    /// `[φ_k, ψ_k²]` for `k ≥ 2`, where `φ_k = x·ψ_k² − ψ_k−1·ψ_k+1`.
    pub fn multiplication_map(&mut self, k: usize) -> [Polynomial; 2] {
        let [below, middle, above] = [k - 1, k, k + 1].map(|i| self.sequence.term(i));
        let (psi_squared, neighbours) = match k.is_multiple_of(2) {
            true => (middle.square() * &self.psi2_squared, below * above),
            false => (middle.square(), below * above * &self.psi2_squared),
        };
        [psi_squared.shifted_up(1) - neighbours, psi_squared]
    }
}
