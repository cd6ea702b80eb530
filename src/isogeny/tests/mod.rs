//! The isogeny layer against the paper, brute force and published values.

mod brute_force;
mod known_answers;
mod modular;

use super::{Curve, FunctionGenerator, Method, PermutationFunction};
use crate::algebra::Field;

fn curve(field: &Field, a: &str, b: &str) -> Curve {
    Curve::new(field.parse_element(a).unwrap(), field.parse_element(b).unwrap()).unwrap()
}

/// Lists the functions of a curve, on which the two methods must agree.
fn lister(field: &Field, degree: u32) -> impl Fn(&Curve) -> Vec<PermutationFunction> + use<> {
    let generators = [Method::Fast, Method::Paper]
        .map(|method| FunctionGenerator::new(field, degree).unwrap().with_method(method));
    move |curve| {
        let [fast, paper] =
            generators.each_ref().map(|generator| generator.functions_of(curve).unwrap());
        assert_eq!(fast, paper, "{curve} over {}", curve.field());
        paper
    }
}

fn functions_of(curve: &Curve, degree: u32) -> Vec<PermutationFunction> {
    lister(curve.field(), degree)(curve)
}
