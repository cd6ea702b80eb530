use super::{curve, functions_of};
use crate::algebra::{Field, Frobenius};
use crate::isogeny::division::DivisionPolynomials;
use crate::isogeny::radical::RadicalIsogeny;
use crate::isogeny::{Curve, Degree, FunctionGenerator, Isogeny, Method, PermutationFunction};
use crate::testing::{field, rng};
use crate::{Error, Progress};

/// What the paper does not print of its example. `examples/paper.rs` has what it does.
#[test]
fn the_papers_example() {
    let field = field("97");
    let [third, product] = &functions_of(&curve(&field, "25", "58"), 13)[..] else { panic!() };
    assert_eq!([third, product].map(|u| u.kernel_factor_degree()), [6, 3]);
    assert_eq!(*third.isogeny().codomain(), curve(&field, "47", "20"));
    assert_eq!(*product.isogeny().codomain(), curve(&field, "37", "85"));
}

#[test]
fn the_papers_curve_has_no_function_over_f127() {
    assert_eq!(functions_of(&curve(&field("127"), "25", "58"), 13), []);
}

#[test]
fn a_factor_of_half_degree_need_not_be_a_kernel() {
    let small = field("127");
    let (e, factor) = (curve(&small, "1", "2"), small.polynomial([57, 5, 7, 1]));
    assert!(
        factor.is_irreducible() && DivisionPolynomials::of(&e).psi(7).remainder(&factor).is_zero()
    );
    assert_eq!(Isogeny::new(&e, &factor), Err(Error::NotAKernel));

    let e = curve(&field("1000003"), "7", "8");
    let parts = Frobenius::modulo(&DivisionPolynomials::of(&e).psi(13)).distinct_degree_parts(6);
    let (_, sextics) = parts.iter().find(|(d, _)| *d == 6).unwrap();
    assert_eq!(sextics.equal_degree_factors(6).len(), 13);
    assert_eq!(functions_of(&e, 13).len(), 2);
}

#[test]
fn curves_that_have_tripped_other_systems() {
    let kernels =
        |e| Vec::from_iter(functions_of(&e, 7).iter().map(|u| u.isogeny().kernel().to_string()));
    assert!(kernels(curve(&field("67"), "0", "11")).contains(&"x^3 + 65".to_owned()));
    let square = Field::with_modulus(&(47 * 47).into(), "t^2 + 45*t + 5").unwrap();
    assert_eq!(kernels(curve(&square, "0", "t")).len(), 1);
}

#[test]
fn some_fields_have_no_function() {
    for (q, degree) in [("7", 41), ("5", 79)] {
        let result = PermutationFunction::generate(&mut rng(1), &field(q), degree);
        assert_eq!(result, Err(Error::NoFunction(degree)));
    }
}

#[test]
fn random_functions_invert_over_large_fields() {
    for (q, degree) in
        [("2^127-1", 5), ("2^61-1", 11), ("2^255-19", 13), ("7^20", 11), ("(2^61-1)^2", 7)]
    {
        let (field, mut rng) = (field(q), rng(2));
        for method in [Method::Fast, Method::Paper] {
            let generator = FunctionGenerator::new(&field, degree).unwrap().with_method(method);
            let u = generator.generate(&mut rng).unwrap();
            let y = field.random(&mut rng);
            assert_eq!(u.evaluate(&u.invert(&y).unwrap()).unwrap(), y);
            assert!(functions_of(u.isogeny().domain(), degree).contains(&u));
        }
    }
}

#[test]
fn the_fast_method_needs_no_help_at_any_degree() {
    let field = field("2^61-1");
    for degree in (5..=127).filter(|&degree| Degree::new(degree).is_ok()) {
        let (generator, mut steps) = (FunctionGenerator::new(&field, degree).unwrap(), Vec::new());
        for seed in 0..2 {
            let u = generator.generate_with_progress(&mut rng(seed), |step| steps.push(step));
            assert_eq!(u.unwrap().isogeny().degree(), degree);
        }
        steps.dedup();
        assert_eq!(steps, [Progress::ModularPolynomial, Progress::Curve]);
    }
}

/// The worked value of `docs/mathematics.md`: the Tate form `b = c = 17` modulo 1013.
#[test]
fn the_radical_identity_has_its_known_value() {
    let (field, five) = (field("1013"), Degree::new(5).unwrap());
    let radical =
        RadicalIsogeny::onto(&curve(&field, "277", "972"), field.element(54), five).unwrap();
    assert_eq!(*radical.isogeny.domain(), curve(&field, "56", "282"));
    assert_eq!(*radical.isogeny.kernel(), field.polynomial([629, 917, 1]));
    assert_eq!(*radical.isogeny.numerator(), field.polynomial([423, 599, 989, 705, 821, 1]));

    // Ours are weighted by y(T), so that they exist on a twist too: m by y², Z by y and w by y⁵.
    let (identity, y) =
        (radical.identity().unwrap(), field.element(-17 * 125).over_integer(2).unwrap());
    assert_eq!(identity.m, field.polynomial([54, -1]) * y.square());
    assert_eq!(identity.z, field.polynomial([53, 789, 14]) * &y);
    assert_eq!(identity.w, field.polynomial([53, 617, 70]) * y.pow(5));
}

#[test]
fn bad_input_is_named() {
    let (f7, f11) = (field("7"), field("11"));
    for degree in [0, 2, 3, 9, 503, u32::MAX] {
        assert_eq!(
            FunctionGenerator::new(&f7, degree).err(),
            Some(Error::UnsupportedDegree(degree))
        );
    }
    assert_eq!(FunctionGenerator::new(&f7, 7).err(), Some(Error::DegreeIsCharacteristic(7)));
    assert_eq!(Curve::new(f7.element(-3), f7.element(2)), Err(Error::SingularCurve));
    assert_eq!(Curve::new(f7.element(1), f11.element(1)), Err(Error::FieldMismatch));
    let e = curve(&f7, "1", "1");
    assert_eq!(e.point(f7.element(0), f7.element(2)), Err(Error::NotOnCurve));
    assert_eq!(
        FunctionGenerator::new(&f11, 5).unwrap().functions_of(&e),
        Err(Error::FieldMismatch)
    );
    assert_eq!(Isogeny::new(&e, &f7.polynomial([0])), Err(Error::NotAKernel));
}
