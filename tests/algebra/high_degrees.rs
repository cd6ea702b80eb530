//! Degrees above 127, where there is no Algorithm 1 to compare with.

use std::collections::HashSet;

use isotrap::{Curve, Error, FunctionGenerator, Method, ModularPolynomial, Params};

use crate::{curve, field, generator, rng};

/// The eigenvalues of Frobenius modulo `ℓ` other than `±1`, from a count of the points. A double
/// eigenvalue does not tell how many functions there are.
fn expected_count(curve: &Curve, p: i64, l: i64) -> Option<usize> {
    let character = |x| {
        let x = curve.field().element(x);
        let y_squared = x.pow(3) + curve.a() * x + curve.b();
        if y_squared.is_zero() { 0 } else { y_squared.sqrt().map_or(-1, |_| 1) }
    };
    let trace = -(0..p).map(character).sum::<i64>();
    let eigenvalues = (2..l - 1).filter(|v| (v * v - trace * v + p) % l == 0);
    ((trace * trace - 4 * p) % l != 0).then(|| eigenvalues.count())
}

#[test]
fn the_functions_are_as_many_as_the_eigenvalues() {
    for (p, degree) in [(1009, 131), (1009, 137), (43, 139), (211, 157)] {
        let field = field(&p.to_string());
        let (generator, mut total) = (generator(&field, degree), 0);
        for curve in [(0, 1), (1, 0), (1, 1), (2, 3), (5, 7)].map(|(a, b)| curve(&field, a, b)) {
            let expected = expected_count(&curve, p, degree.into()).unwrap();
            assert_eq!(generator.functions_of(&curve).unwrap().len(), expected, "{curve}");
            total += expected;
        }
        assert!(total > 0);
    }
}

#[test]
fn a_random_function_is_a_bijection() {
    for (p, degree) in [(1009, 167), (101, 181)] {
        let field = field(&p.to_string());
        let u = generator(&field, degree).generate(&mut rng(1)).unwrap();
        let image: HashSet<_> = (0..p).map(|x| u.evaluate(&field.element(x)).unwrap()).collect();
        assert_eq!((u.isogeny().degree(), image.len()), (degree, p));
    }
}

#[test]
fn keys_and_the_papers_method_stop_at_127() {
    let (field, refused) = (field("1009"), Some(Error::UnsupportedDegree(131)));
    let paper = generator(&field, 131).with_method(Method::Paper);
    assert_eq!(paper.generate(&mut rng(1)).err(), refused);
    assert_eq!(paper.functions_of(&curve(&field, 1, 1)).err(), refused);
    assert_eq!(ModularPolynomial::classical(&field, 131).err(), refused);
    assert_eq!(Params::new(2048, 131).err(), refused);
    assert!(FunctionGenerator::new(&field, 499).is_ok());
    assert_eq!(FunctionGenerator::new(&field, 503).err(), Some(Error::UnsupportedDegree(503)));
}

#[test]
fn a_refused_degree_comes_with_its_reason() {
    let text = |degree| Error::UnsupportedDegree(degree).to_string();
    assert!([2, 3].iter().all(|&l| text(l).contains("no isogeny of degree 2 or 3 permutes")));
    assert!([4, 25, u32::MAX].iter().all(|&l| text(l).contains("composite")));
    assert!([0, 1, 131, 503].iter().all(|&l| text(l).ends_with(&format!("not {l}"))));
}
