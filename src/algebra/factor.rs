//! Factoring polynomials, after Cantor and Zassenhaus.

use rug::Integer;

use super::integer::{divisors, is_small_prime};
use super::random::{Stream, fixed_stream};
use super::{Frobenius, Polynomial};

impl Frobenius {
    /// Distinct-degree factoring: for each divisor `d` of `n`, the map restricted to the product
    /// of the distinct irreducible factors of degree exactly `d`, if there are any.
    pub fn distinct_degree_parts(&self, n: usize) -> Vec<(usize, Self)> {
        let mut rest = self.restricted_to(&self.factors_dividing(n));
        let mut parts = Vec::new();
        for d in divisors(n) {
            // Factors whose degree properly divides d have been removed already.
            let part = rest.factors_dividing(d);
            if !part.is_constant() {
                parts.push((d, rest.restricted_to(&part)));
                rest = rest.restricted_to(&rest.ring().modulus().quotient(&part));
            }
        }
        parts
    }

    /// Equal-degree factoring, for a product of distinct irreducibles of degree `d`. Sorted.
    pub fn equal_degree_factors(&self, d: usize) -> Vec<Polynomial> {
        let (mut rng, mut factors, mut pending) = (fixed_stream(), Vec::new(), vec![self.clone()]);
        while let Some(map) = pending.pop() {
            let f = map.ring().modulus();
            if map.ring().degree() <= d {
                factors.push(f.clone());
            } else {
                let factor = map.proper_factor(d, &mut rng);
                pending.extend([f.quotient(&factor), factor].map(|g| map.restricted_to(&g)));
            }
        }
        factors.sort_by(Polynomial::compare);
        factors
    }

    /// The trace of a random element lies in `F_q` modulo each factor, and is a square modulo
    /// about half of them: `gcd(f, trace^((q−1)/2) − 1)`.
    fn proper_factor(&self, d: usize, rng: &mut Stream) -> Polynomial {
        let (ring, f) = (self.ring(), self.ring().modulus());
        let field = f.field();
        loop {
            let a = field.polynomial_of((0..ring.degree()).map(|_| field.random(rng)));
            let trace = (1..d).fold(a.clone(), |sum, _| self.apply(&sum) + &a);
            let character = ring.pow(&trace, &Integer::from(field.order() >> 1));
            let factor = f.gcd(&(character - ring.one()));
            if !factor.is_constant() && factor != *f {
                return factor;
            }
        }
    }
}

impl Polynomial {
    /// Rabin's test, for a positive degree.
    pub(crate) fn is_irreducible(&self) -> bool {
        let (n, frobenius) = (self.len() - 1, Frobenius::modulo(self));
        let has_no_factor_dividing = |d| frobenius.factors_dividing(d).is_constant();
        // Most polynomials have a small factor, which is the quickest to find.
        (1..=(n / 2).min(n.isqrt())).all(has_no_factor_dividing)
            && frobenius.splits_in_degree(n)
            && divisors(n).filter(|&r| is_small_prime(r)).all(|r| has_no_factor_dividing(n / r))
    }
}
