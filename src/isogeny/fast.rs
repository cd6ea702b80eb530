//! The fast method: isogenies from points `(F, j)` of the canonical modular polynomial.
//!
//! The largest polynomial that it factors has degree below `ℓ/2`, where Algorithm 1 has `ℓ²/2`.
//! Over a field it needs a characteristic above `ℓ`, and gives `None` wherever a denominator is
//! zero. The [lifted method](super::lifted) runs the same formulas where they have neither limit.

use super::modular::{ModularPolynomial, eta_exponent};
use super::{Curve, Degree, Isogeny, PermutationFunction, elkies};
use crate::algebra::random::Stream;
use crate::algebra::{Element, Field, Polynomial};
use crate::progress::{Progress, Report};

/// Over a large field about every second draw succeeds, so only small fields run out.
const MAX_DRAWS: usize = 64;

#[derive(Clone)]
pub(super) struct FastMethod {
    degree: Degree,
    /// `Ψ`, and its first and second derivatives in `J`.
    psi: [ModularPolynomial; 3],
}

impl FastMethod {
    pub fn new(field: &Field, degree: Degree) -> Self {
        let psi = ModularPolynomial::psi(field, degree);
        let first = psi.derivative_in_j();
        let second = first.derivative_in_j();
        Self { degree, psi: [psi, first, second] }
    }

    /// Draws `F`, solves `Ψ(F, j) = 0` for `j`, and draws a curve with that invariant.
    pub fn random_function(
        &self,
        field: &Field,
        rng: &mut Stream,
        report: Report<'_>,
    ) -> Option<PermutationFunction> {
        (0..MAX_DRAWS).find_map(|_| {
            report(Progress::Curve);
            let f = field.random(rng);
            let j = self.psi[0].in_j(&f).random_root(rng)?;
            let curve = Curve::with_generic_j(&j)?.scaled(&field.random_nonzero(rng));
            PermutationFunction::new(self.isogeny_at(&curve, &f)?).ok()
        })
    }

    /// Every rational isogeny from the curve: one for each root of `Ψ(F, j)`, if all are simple.
    pub fn isogenies_from(&self, curve: &Curve) -> Option<Vec<Isogeny>> {
        self.equation_of(curve).distinct_roots().iter().map(|f| self.isogeny_at(curve, f)).collect()
    }

    /// `Ψ(F, j)` as a polynomial in `F`.
    pub fn equation_of(&self, curve: &Curve) -> Polynomial {
        self.psi[0].in_x(&curve.j_invariant())
    }

    fn isogeny_at(&self, curve: &Curve, f: &Element) -> Option<Isogeny> {
        Isogeny::new(curve, &self.kernel_at(curve, f)?).ok()
    }

    /// The kernel polynomial at a root `f` of that equation, not yet checked.
    ///
    /// The curve's coefficients are the Eisenstein series `E₄` and `E₆`, and `d` stands for
    /// `q·d/dq`. Every quotient is a p-adic integer, which a lift needs.
    pub fn kernel_at(&self, curve: &Curve, f: &Element) -> Option<Polynomial> {
        let (l, e) = (curve.field().element(self.degree.get()), eta_exponent(self.degree) as u64);
        let (e4, e6, j) = (-48 * curve.a(), 864 * curve.b(), curve.j_invariant());
        let delta = (e4.pow(3) - e6.square()).over_integer(1728)?;

        // Ramanujan's equations give dj and d²j. Differentiating Ψ(F, j) = 0 gives dF and d²F.
        let dj = -(e4.square() * &e6).over(&delta)?;
        let ddj = (4 * &e4 * e6.square() + 3 * e4.pow(4)).over(&(6 * &delta))?;
        let [psi, psi_j, psi_jj] = self.psi.each_ref().map(|psi| psi.in_x(&j));
        let psi_f = psi.derivative();
        let df = -(&dj * psi_j.at(f)).over(&psi_f.at(f))?;
        let ddf = -(df.square() * psi_f.derivative().at(f)
            + 2 * &df * &dj * psi_j.derivative().at(f)
            + dj.square() * psi_jj.at(f)
            + ddj * psi_j.at(f))
        .over(&psi_f.at(f))?;

        // G = 12·dF/(eF) is ℓ·E₂(ℓτ) − E₂(τ). It gives σ, and its derivative gives E₄(ℓτ).
        let dlog = df.over(f)?;
        let g = (12 * &dlog).over_integer(e as i64)?;
        let dg = (12 * (ddf.over(f)? - dlog.square())).over_integer(e as i64)?;
        let new_e4 = (g.square() + &e4 - 12 * dg).over(&l.square())?;

        // The dual isogeny is the point (ℓ^e/F, j(ℓτ)), where the same derivative gives E₆(ℓτ).
        let new_delta = (f.pow(12 / e) * delta).over(&l.pow(12))?;
        let new_j = new_e4.pow(3).over(&new_delta)?;
        let new_f = l.pow(e).over(f)?;
        let psi_f = self.psi[0].in_x(&new_j).derivative().at(&new_f);
        let new_dj = (&new_f * dlog * psi_f).over(&self.psi[1].in_x(&new_j).at(&new_f))?;
        let new_e6 = -(new_dj * new_delta).over(&(&l * new_e4.square()))?;

        let (a, b) =
            ((l.pow(4) * new_e4).over_integer(-48)?, (l.pow(6) * new_e6).over_integer(864)?);
        let sigma = (l * g).over_integer(-24)?;
        elkies::kernel_polynomial(curve, &Curve::new(a, b).ok()?, sigma, self.degree)
    }
}
