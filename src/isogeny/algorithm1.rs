//! Algorithm 1: every kernel polynomial of a curve that satisfies Theorem 1.
//!
//! It factors the division polynomial, of degree `(ℓ² − 1)/2`, and works over every field. The
//! numbers in the comments are the paper's steps.

use super::division::DivisionPolynomials;
use super::{Curve, Degree};
use crate::algebra::{Frobenius, Polynomial, Reducer};

pub(super) fn kernel_polynomials(curve: &Curve, degree: Degree) -> Vec<Polynomial> {
    let n = degree.half();
    // 1–3.
    let mut division = DivisionPolynomials::of(curve);
    let psi = division.psi(degree.get());
    let omega_to_the = degree.powers_of_generator();
    let mut kernels = Vec::new();

    // 4. Each divisor d of n other than 1.
    let parts = Frobenius::modulo(&psi).distinct_degree_parts(n);
    for (d, part) in parts.into_iter().filter(|(d, _)| *d > 1) {
        // 5. The irreducible factors of degree d.
        let factors = part.equal_degree_factors(d);
        // 6–7. τ has order d up to sign, and a_f = φ_τ/ψ_τ² mod f.
        let tau = omega_to_the[n / d];
        let [phi, psi_squared] = division.multiplication_map(tau).map(|p| p.remainders(&factors));
        let mut pending: Vec<_> =
            factors.into_iter().zip(phi.into_iter().zip(psi_squared)).collect();

        // 8–9.
        while let Some((f, (phi, psi_squared))) = pending.pop() {
            // 10–12. The subgroup is rational only if [τ] permutes the roots of f. The paper
            // calls this test unnecessary for d = n, wrongly.
            let reducer = Reducer::new(&f);
            let a_f = reducer.invert(&psi_squared).map(|inverse| reducer.mul(&phi, &inverse));
            if !a_f.is_some_and(|a_f| reducer.compose(&f, &a_f).is_zero()) {
                continue;
            }
            // 13–15. One more factor for each other coset ρ.
            let mut kernel = f.clone();
            for &rho in &omega_to_the[1..n / d] {
                // 16–17. The factor is in this part of ψ_ℓ, so the part can stand for all of it.
                let g = resultant_in_y(&f, division.multiplication_map(rho), part.reducer());
                let g = part.reducer().modulus().common_factor(&g);
                // 18–19.
                kernel = kernel * &g;
                pending.retain(|(other, _)| *other != g);
            }
            // 21.
            kernels.push(kernel);
        }
    }
    kernels
}

/// `res_y(f(y), φ − ψ²·y)` modulo a polynomial, up to sign. As the second is linear in `y`, this is
/// `Σ fᵢ·φⁱ·(ψ²)^(d−i)`.
fn resultant_in_y(f: &Polynomial, map: [Polynomial; 2], reducer: &Reducer) -> Polynomial {
    let [phi, psi_squared] = map.map(|p| reducer.reduce(p));
    let (mut sum, mut weight) = (f.field().polynomial([0]), reducer.one());
    for coefficient in f.coefficients().iter().rev() {
        sum = reducer.mul(&sum, &phi) + &weight * coefficient;
        weight = reducer.mul(&weight, &psi_squared);
    }
    sum
}
