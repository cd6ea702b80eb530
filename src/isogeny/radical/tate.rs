//! Points of `X₁(ℓ)`, through Tate's normal form `y² + (1 − c)xy − by = x³ − bx²`, on which the
//! marked point is `(0, 0)`.

use crate::algebra::random::Stream;
use crate::algebra::{Element, Field, Polynomial};
use crate::isogeny::division::{DivisionSequence, Term};
use crate::isogeny::{Curve, Degree};

/// One draw of a curve and the x-coordinate of a point of order `ℓ`. `None` means: draw again.
pub(super) fn random_torsion_point(
    field: &Field,
    degree: Degree,
    rng: &mut Stream,
) -> Option<(Curve, Element)> {
    let s = field.random_nonzero(rng);
    if degree == Degree::SMALLEST {
        return short_form(&s, &s);
    }
    // With c = s(r − 1) and b = rc, the condition ψ_ℓ(0, 0) = 0 is a polynomial in r.
    let monomial = |sign: i64, b: usize, c: usize| Factored {
        zero_order: b,
        one_order: b + c,
        rest: (sign * s.pow((b + c) as u64)).into(),
    };
    let first_terms =
        [monomial(1, 0, 0), monomial(1, 0, 0), monomial(-1, 3, 0), monomial(-1, 4, 1)];
    let condition = DivisionSequence::new(&monomial(1, 2, 0), first_terms).term(degree.get());
    let r = condition.rest.random_root(rng)?;
    let c = s * (&r - field.element(1));
    short_form(&(r * &c), &c)
}

/// The short form moves `(0, 0)` to `x = b₂/12`.
fn short_form(b: &Element, c: &Element) -> Option<(Curve, Element)> {
    let (a1, zero) = (b.field().element(1) - c, b.field().element(0));
    let x = (a1.square() - 4 * b).over_integer(12)?;
    Some((Curve::from_a_invariants(&[a1, -b, -b, zero.clone(), zero]).ok()?, x))
}

/// `r^zero_order·(r − 1)^one_order·rest`. The two powers, which only mark singular curves, are all
/// but a fortieth of the degree, so they are never multiplied out.
#[derive(Clone)]
struct Factored {
    zero_order: usize,
    one_order: usize,
    rest: Polynomial,
}

impl Term for Factored {
    fn times(&self, other: &Self) -> Self {
        Self {
            zero_order: self.zero_order + other.zero_order,
            one_order: self.one_order + other.one_order,
            rest: &self.rest * &other.rest,
        }
    }

    fn minus(&self, other: &Self) -> Self {
        let field = self.rest.field();
        let mut zero_order = self.zero_order.min(other.zero_order);
        let mut one_order = self.one_order.min(other.one_order);
        let (r, r_minus_one) = (field.x(), field.polynomial([-1, 1]));
        let beyond_common_powers = |term: &Self| {
            let power = r_minus_one.series_power(term.one_order - one_order, usize::MAX);
            (&term.rest * power).shifted_up(term.zero_order - zero_order)
        };
        let mut rest = beyond_common_powers(self) - beyond_common_powers(other);
        for (factor, order) in [(r, &mut zero_order), (r_minus_one, &mut one_order)] {
            while !rest.is_zero() && rest.remainder(&factor).is_zero() {
                rest = rest.quotient(&factor);
                *order += 1;
            }
        }
        Self { zero_order, one_order, rest }
    }
}
