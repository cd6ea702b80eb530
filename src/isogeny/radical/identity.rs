//! The identity `D_ℓ(Z/h, m(u)) = w(u)`, where `D_ℓ` is the Dickson polynomial.

use super::{DualKernel, RadicalIsogeny};
use crate::algebra::Polynomial;

/// The polynomials of the identity. They are as secret as `t`.
pub(crate) struct DicksonIdentity {
    /// `κ·(t − x)`.
    pub m: Polynomial,
    /// Of degree at most `n`.
    pub w: Polynomial,
    /// `Z`, of degree at most `n`.
    pub z: Polynomial,
}

impl RadicalIsogeny {
    pub fn identity(&self) -> Option<DicksonIdentity> {
        let DualKernel { t, kappa, .. } = &self.dual_kernel;
        let m = (-self.isogeny.field().x() + t) * kappa;
        let w = 2 * self.dual_kernel.miller_even_part().dilated(kappa);
        Some(DicksonIdentity { z: self.resolvent(&w)?, m, w })
    }

    /// Solves for `Z/h` as a series in `ε = 1/x`.
    ///
    /// With `μ = −1/m(u)` and `Z/h = 2·sinh(θ)/√μ`, the identity says `2·sinh(ℓθ) = Ω·√μ` for
    /// `Ω = w(u)·μⁿ`. The Taylor series of `sinh(asinh(·)/ℓ)` then gives `Z/h = Ω·Σ cₖ·(Ω²μ)ᵏ`.
    fn resolvent(&self, w: &Polynomial) -> Option<Polynomial> {
        let (field, h, r) = (self.isogeny.field(), self.isogeny.kernel(), self.isogeny.numerator());
        let (len, kappa_inverse) = (h.len(), self.dual_kernel.kappa.inverse()?);
        let t = &self.dual_kernel.t;
        let times = |a: &Polynomial, b: &Polynomial| a.series_product(b, len);

        // μ = s/(κ·(r − t·s)), and u = t + 1/(κμ).
        let s = self.isogeny.denominator();
        let denominator = (r - s * t).reversed(r.len()).series_inverse(len);
        let mu = times(&s.reversed(r.len()), &denominator) * &kappa_inverse;
        let w_in_mu = w.translated(t).dilated(&kappa_inverse).reversed(len);
        let omega = w_in_mu.series_composition(&mu, len);

        let a = field.element(self.isogeny.degree()).inverse()?;
        let mut c = vec![a.clone()];
        for (k, odd) in (1..).step_by(2).take(len - 1).enumerate() {
            let numerator = &c[k] * (a.square() - field.element(odd * odd));
            c.push(numerator.over_integer(4 * (odd + 1) * (odd + 2))?);
        }
        let sum =
            field.polynomial_of(c).series_composition(&times(&times(&omega, &omega), &mu), len);
        Some(times(&times(&omega, &sum), &h.reversed(len)).reversed(len))
    }
}

impl DualKernel {
    /// `f₀`, where `f₀ + y·f₁` has divisor `ℓ(T) − ℓ(O)` and norm `(x(T) − x)^ℓ`: Miller's product
    /// of the chords through `T`, over the verticals between them.
    fn miller_even_part(&self) -> Polynomial {
        let (field, cubic, (tx, ty)) = (self.curve.field(), self.curve.cubic(), &self.generator);
        let (mut f0, mut f1) = (field.polynomial([1]), field.polynomial([0]));
        for (i, (slope, x)) in self.chords.iter().enumerate() {
            // The chord is y + line.
            let line = -((field.x() - tx) * slope + ty);
            (f0, f1) = (&f0 * &line + &cubic * &f1, f0 + f1 * line);
            if i > 0 {
                [f0, f1] = [f0, f1].map(|f| f.quotient(&(field.x() - x)));
            }
        }
        f0
    }
}
