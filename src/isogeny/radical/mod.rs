//! The radical family: isogenies whose dual has a kernel point `T = (t, ·)` with `t` in the field.
//!
//! Frobenius then acts on the kernel as `±p`, so for `p ≢ ±1 (mod ℓ)` Theorem 1 holds with no
//! test, and the inverse of the x-map has a closed form. `docs/mathematics.md` derives it.

mod identity;
mod tate;

pub(crate) use identity::DicksonIdentity;
use rug::Integer;

use super::kohel::velu_codomain;
use super::{Curve, Degree, Isogeny, elkies};
use crate::algebra::random::Stream;
use crate::algebra::{Element, Field, Polynomial};
use crate::progress::{Progress, Report};

/// Over a large field most draws succeed. A small one may have no point of `X₁(ℓ)` at all.
const MAX_DRAWS: usize = 128;

/// Whether the family exists modulo this prime: `p > ℓ` and `p ≢ ±1 (mod ℓ)`.
pub(crate) fn admits(p: &Integer, degree: Degree) -> bool {
    let l = u32::from(degree);
    *p > l && (2..l - 1).contains(&p.mod_u(l))
}

/// An isogeny of the family, with the kernel of its dual.
pub(crate) struct RadicalIsogeny {
    pub isogeny: Isogeny,
    dual_kernel: DualKernel,
}

/// `T` may lie on the twist of `E′`. Multiplying x-coordinates by `κ = t³ + At + B` gives a curve
/// on which it is the rational point `(κt, κ²)`.
struct DualKernel {
    t: Element,
    kappa: Element,
    curve: Curve,
    generator: (Element, Element),
    /// For `i = 1, …, ℓ − 2`: the slope of the line through `[i]T` and `T`, and `x([i]T)`.
    chords: Vec<(Element, Element)>,
}

impl DualKernel {
    /// `None` unless `T` has order `ℓ`.
    fn new(codomain: &Curve, t: &Element, degree: Degree) -> Option<Self> {
        let kappa = Some(codomain.cubic().at(t)).filter(|kappa| !kappa.is_zero())?;
        let (curve, (tx, ty)) = (codomain.scaled(&kappa), (&kappa * t, kappa.square()));
        let (mut chords, (mut x, mut y)) = (Vec::new(), (tx.clone(), ty.clone()));
        for _ in 2..degree.get() {
            let (slope, sum) = curve.chord((&x, &y), (&tx, &ty))?;
            chords.push((slope, x));
            (x, y) = sum;
        }
        (x == tx && y == -&ty).then_some(Self {
            t: t.clone(),
            kappa,
            curve,
            generator: (tx, ty),
            chords,
        })
    }

    /// The domain and kernel polynomial of the normalised isogeny whose dual has this kernel.
    ///
    /// Two normalised isogenies that compose to `[ℓ]` scale x by `ℓ²`. So start from `E′` shrunk by
    /// that, go down by Vélu's formulas, and come back with `σ` equal to `−ℓ` times Vélu's.
    fn dual_onto(&self, codomain: &Curve, degree: Degree) -> Option<(Curve, Polynomial)> {
        let (field, l, n) = (codomain.field(), i64::from(degree), degree.half());
        let shrink = field.element(l * l).inverse()?;
        let to_start = shrink.over(&self.kappa)?;
        let roots: Vec<_> = self.chords[..n].iter().map(|(_, x)| x * &to_start).collect();
        let down = field.polynomial_with_roots(&roots);
        let domain = velu_codomain(&codomain.scaled(&shrink), &down).ok()?;
        let kernel =
            elkies::kernel_polynomial(&domain, codomain, l * down.coefficient(n - 1), degree)?;
        Some((domain, kernel))
    }
}

impl RadicalIsogeny {
    /// A random point of `X₁(ℓ)`, and then a random scaling, which covers all twists.
    pub fn random(
        field: &Field,
        degree: Degree,
        rng: &mut Stream,
        report: Report<'_>,
    ) -> Option<Self> {
        (0..MAX_DRAWS).find_map(|_| {
            report(Progress::Curve);
            let (codomain, t) = tate::random_torsion_point(field, degree, rng)?;
            let c = field.random_nonzero(rng);
            Self::onto(&codomain.scaled(&c), c * t, degree)
        })
    }

    /// The isogeny onto `codomain` whose dual has the point over `t` in its kernel.
    pub fn onto(codomain: &Curve, t: Element, degree: Degree) -> Option<Self> {
        let dual_kernel = DualKernel::new(codomain, &t, degree)?;
        let (domain, kernel) = dual_kernel.dual_onto(codomain, degree)?;
        Some(Self { isogeny: Isogeny::by_kohel(&domain, kernel, degree).ok()?, dual_kernel })
    }

    /// `None` unless the point over `t` is in the kernel of the dual of `isogeny`. This works
    /// modulo `N` too, where it is true modulo both primes or fails.
    pub fn recognise(isogeny: Isogeny, t: Element) -> Option<Self> {
        let dual_kernel = DualKernel::new(isogeny.codomain(), &t, isogeny.degree)?;
        let (domain, kernel) = dual_kernel.dual_onto(isogeny.codomain(), isogeny.degree)?;
        let is_same = domain == *isogeny.domain() && kernel == *isogeny.kernel();
        is_same.then_some(Self { isogeny, dual_kernel })
    }

    /// The `n` x-coordinates of the dual's kernel, any of which would serve as `t`.
    pub fn all_t(&self) -> Option<Vec<Element>> {
        let unscale = self.dual_kernel.kappa.inverse()?;
        let multiples = &self.dual_kernel.chords[..self.isogeny.degree.half()];
        Some(multiples.iter().map(|(_, x)| x * &unscale).collect())
    }

    /// A key stores the least modulo each prime, so that it has one encoding.
    pub fn least_t(&self) -> Option<Element> {
        self.all_t()?.into_iter().min_by(|a, b| a.residue().cmp(b.residue()))
    }
}
