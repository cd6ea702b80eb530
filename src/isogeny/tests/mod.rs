//! The isogeny layer against the paper, brute force and published values.

mod brute_force;
mod known_answers;
mod modular;

use super::{Curve, Generator, Method, PermutationFunction};
use crate::algebra::Field;

fn curve(field: &Field, a: &str, b: &str) -> Curve {
    Curve::new(field.parse_element(a).unwrap(), field.parse_element(b).unwrap()).unwrap()
}

/// The functions of a curve, on which the two methods must agree.
fn functions_of(curve: &Curve, degree: u32) -> Vec<PermutationFunction> {
    let [fast, paper] = [Method::Fast, Method::Paper].map(|method| {
        let generator = Generator::new(curve.field(), degree).unwrap();
        generator.with_method(method).functions_of(curve).unwrap()
    });
    assert_eq!(fast, paper, "{curve} over {}", curve.field());
    paper
}
