//! The isogeny layer against the paper, brute force and published values.

mod agreement;
mod brute_force;
mod known_answers;
mod modular;

use super::{Curve, FunctionGenerator, Method, PermutationFunction};
use crate::Progress;
use crate::algebra::Field;
use crate::testing::elements;

fn curve(field: &Field, a: &str, b: &str) -> Curve {
    Curve::new(field.parse_element(a).unwrap(), field.parse_element(b).unwrap()).unwrap()
}

fn all_curves(field: &Field) -> Vec<Curve> {
    let all = elements(field);
    all.iter().flat_map(|a| all.iter().flat_map(|b| Curve::new(a.clone(), b.clone()))).collect()
}

/// Lists the functions of a curve, on which the two methods must agree. Only the paper's may factor
/// the division polynomial.
fn lister(field: &Field, degree: u32) -> impl Fn(&Curve) -> Vec<PermutationFunction> + use<> {
    let generators = [Method::Fast, Method::Paper]
        .map(|method| FunctionGenerator::new(field, degree).unwrap().with_method(method));
    move |curve| {
        let [(fast, fast_factored), (paper, paper_factored)] =
            generators.each_ref().map(|generator| {
                let mut factored = false;
                let watch = |step| factored |= step == Progress::DivisionPolynomial;
                (generator.functions_of_with_progress(curve, watch).unwrap(), factored)
            });
        assert!(paper_factored && !fast_factored);
        assert_eq!(fast, paper, "{curve} over {}", curve.field());
        paper
    }
}

fn functions_of(curve: &Curve, degree: u32) -> Vec<PermutationFunction> {
    lister(curve.field(), degree)(curve)
}
