//! Algorithm 2: a random permutation function, from a random j-invariant.
//!
//! The paper loops until it succeeds, but some small fields have no answer. So no `j` is drawn
//! twice, and the search ends when all have failed. The numbers are the paper's steps.

use std::collections::HashSet;

use rug::Integer;

use super::modular::ModularPolynomial;
use super::{Curve, Degree, PermutationFunction, algorithm1};
use crate::algebra::random::{Stream, choose};
use crate::algebra::{Element, Field};
use crate::progress::{Progress, Report};
use crate::{Error, Result};

/// Step 1 is the caller's: `phi` is the classical modular polynomial over the field.
pub(super) fn random_function(
    field: &Field,
    degree: Degree,
    phi: &ModularPolynomial,
    rng: &mut Stream,
    report: Report<'_>,
) -> Result<PermutationFunction> {
    let mut tried = HashSet::new();
    // 2.
    while tried.len() < *field.order() {
        // 3–5. Draw j until Φ_ℓ(X, j) has a root.
        let j = field.random(rng);
        if !tried.insert(j.clone()) {
            continue;
        }
        report(Progress::Curve);
        if !phi.in_x(&j).has_root() {
            continue;
        }
        // 6.
        for curve in curves_with_invariant(&j, rng)? {
            // 7–9.
            report(Progress::DivisionPolynomial);
            if let Some(kernel) = choose(rng, algorithm1::kernel_polynomials(&curve, degree)) {
                return PermutationFunction::from_kernel(&curve, &kernel);
            }
        }
    }
    Err(Error::NoFunction(degree.into()))
}

/// Random curves with this invariant, one for each class under `x → c·x`. The curves of a class
/// have the same functions up to that scaling, but `j = 0` and 1728 can have several classes.
fn curves_with_invariant(j: &Element, rng: &mut Stream) -> Result<Vec<Curve>> {
    let field = j.field();
    if let Some(curve) = Curve::with_generic_j(j) {
        return Ok(vec![curve.scaled(&field.random_nonzero(rng))]);
    }
    // b matters up to cubes if j = 0, and a up to squares if j = 1728.
    let units = Integer::from(field.order() - 1);
    let classes = units.clone().gcd_u(if j.is_zero() { 3 } else { 2 });
    let (mut seen, mut curves) = (HashSet::new(), Vec::new());
    while curves.len() < classes {
        let (c, zero) = (field.random_nonzero(rng), field.element(0));
        if seen.insert(c.pow(&units / &classes)) {
            curves.push(if j.is_zero() { Curve::new(zero, c) } else { Curve::new(c, zero) }?);
        }
    }
    Ok(curves)
}
