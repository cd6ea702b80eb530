//! The q-expansions that both modular polynomials are made from.

use crate::algebra::{Element, Field, Polynomial};

/// `∏(1 − q^(step·k))`, by Euler's pentagonal numbers.
pub(super) fn euler_product(base: &Field, step: usize, precision: usize) -> Polynomial {
    let mut coefficients = vec![0; precision];
    for k in 0..=precision.isqrt() {
        for pentagonal in [(3 * k * k - k) / 2, (3 * k * k + k) / 2] {
            if let Some(c) = coefficients.get_mut(step * pentagonal) {
                *c = if k.is_multiple_of(2) { 1 } else { -1 };
            }
        }
    }
    base.polynomial(coefficients)
}

/// `q^(1/3)·γ₂ = E₄/∏(1 − qᵏ)⁸`, where `E₄ = 1 + 240·Σ σ₃(k)·qᵏ`.
pub(super) fn gamma2(base: &Field, precision: usize) -> Polynomial {
    eisenstein_over_eta(base, 4, 240, precision)
}

/// `q^(1/2)·γ₃ = E₆/∏(1 − qᵏ)¹²`, where `E₆ = 1 − 504·Σ σ₅(k)·qᵏ`.
pub(super) fn gamma3(base: &Field, precision: usize) -> Polynomial {
    eisenstein_over_eta(base, 6, -504, precision)
}

fn eisenstein_over_eta(base: &Field, weight: u32, factor: i128, precision: usize) -> Polynomial {
    let mut eisenstein = vec![0; precision];
    eisenstein[0] = 1;
    for divisor in 1..precision {
        for multiple in (divisor..precision).step_by(divisor) {
            eisenstein[multiple] += factor * (divisor as i128).pow(weight - 1);
        }
    }
    let eta_power = euler_product(base, 1, precision).series_power(2 * weight as usize, precision);
    base.polynomial(eisenstein).series_product(&eta_power.series_inverse(precision), precision)
}

/// `q·j(q)`, as `j = γ₂³`.
pub(super) fn q_times_j(base: &Field, precision: usize) -> Polynomial {
    gamma2(base, precision).series_power(3, precision)
}

/// For `m = 1, …, count`, the coefficients of `seriesᵐ` at `wanted(m)`. Those are few, so each is
/// one dot product of a baby step and a giant step, and only `2√count` powers are computed whole.
pub(super) fn coefficients_of_powers(
    series: &Polynomial,
    precision: usize,
    count: usize,
    wanted: impl Fn(usize) -> Vec<usize>,
) -> Vec<Vec<Element>> {
    let (base, block) = (series.field(), count.isqrt().max(1));
    let (mut baby_steps, mut stride) = (vec![series.clone()], series.clone());
    for _ in 1..block {
        stride = stride.series_product(series, precision);
        baby_steps.push(stride.clone());
    }
    let mut giant_step = base.polynomial([1]);
    let power = |m: usize| {
        if m > 1 && (m - 1).is_multiple_of(block) {
            giant_step = giant_step.series_product(&stride, precision);
        }
        let baby_step = &baby_steps[(m - 1) % block];
        wanted(m)
            .into_iter()
            .map(|i| giant_step.product_part(baby_step, i..i + 1).leading())
            .collect()
    };
    (1..=count).map(power).collect()
}

/// Writes a modular function as a polynomial in `j`.
pub(super) struct PowersOfJ {
    /// Entry `i` has the coefficients of `q⁰, q⁻¹, …, q⁻ⁱ` in `jⁱ`.
    polar_parts: Vec<Vec<Element>>,
}

impl PowersOfJ {
    pub fn up_to(base: &Field, degree: usize) -> Self {
        let wanted = |i| (0..=i).rev().collect();
        let mut polar_parts = vec![vec![base.element(1)]];
        polar_parts.extend(coefficients_of_powers(
            &q_times_j(base, degree + 1),
            degree + 1,
            degree,
            wanted,
        ));
        Self { polar_parts }
    }

    /// The polynomial in `j` with these coefficients of `q⁰, q⁻¹, …`, found from the top down.
    pub fn polynomial_with(&self, mut polar_part: Vec<Element>) -> Polynomial {
        let base = self.polar_parts[0][0].field();
        for i in (0..polar_part.len()).rev() {
            let higher = self.polar_parts[i + 1..].iter().map(|power| &power[i]);
            polar_part[i] = &polar_part[i] - base.dot(polar_part[i + 1..].iter().zip(higher));
        }
        base.polynomial_of(polar_part)
    }
}
