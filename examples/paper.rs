//! The worked example of the paper's section 4, digit for digit. The paper says that it is over
//! F_127, but its numbers are those of F_97.

use std::collections::HashSet;

use isotrap::{Curve, Field, FunctionGenerator, Method, ModularPolynomial, Result};

fn main() -> Result<()> {
    let field: Field = "97".parse()?;
    let from_top = |coefficients: &[i32]| field.polynomial(coefficients.iter().rev().copied());
    let curve = Curve::new(field.element(25), field.element(58))?;
    let j = curve.j_invariant();
    println!("E: {curve} over {field}, with j = {j}");
    assert_eq!(j, field.element(60));

    let roots = ModularPolynomial::classical(&field, 13)?.at_j(&j)?.roots()?;
    println!("The modular polynomial of degree 13 has the roots {roots:?} there.");
    assert_eq!(roots, [5, 53].map(|root| field.element(root)));

    let f1 = from_top(&[1, 88, 60, 59]);
    let f2 = from_top(&[1, 91, 14, 57]);
    let f3 = from_top(&[1, 36, 17, 73, 88, 11, 31]);
    let factors = curve.division_polynomial(13)?.factors()?;
    for f in [&f1, &f2, &f3] {
        println!("The division polynomial has the factor {f}.");
        assert!(factors.contains(&(f.clone(), 1)));
    }

    let published = [
        (f3, from_top(&[1, 72, 84, 72, 2, 15, 91, 94, 4, 66, 17, 49, 48, 53])),
        (f1 * f2, from_top(&[1, 67, 13, 61, 83, 50, 49, 80, 75, 88, 7, 41, 38, 7])),
    ];
    let functions =
        FunctionGenerator::new(&field, 13)?.with_method(Method::Paper).functions_of(&curve)?;
    assert_eq!(functions.len(), published.len());
    for (u, (kernel, numerator)) in functions.iter().zip(&published) {
        let values =
            (0..97).map(|x| u.evaluate(&field.element(x))).collect::<Result<HashSet<_>>>()?;
        println!("\nu = {u}\nE': {}", u.isogeny().codomain());
        println!("Its kernel polynomial has factors of degree {}.", u.kernel_factor_degree());
        println!("It takes {} different values.", values.len());
        assert_eq!((u.isogeny().kernel(), u.isogeny().numerator()), (kernel, numerator));
        assert_eq!(values.len(), 97);
    }
    Ok(())
}

#[test]
fn the_numbers_are_the_papers() -> Result<()> {
    main()
}
