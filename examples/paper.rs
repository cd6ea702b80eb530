//! The worked example of the paper's section 4. The paper says that it is over F_127, but its
//! numbers are those of F_97.

use std::collections::HashSet;

use isotrap::{Curve, Field, FunctionGenerator, Method, Result};

fn main() -> Result<()> {
    let field: Field = "97".parse()?;
    let curve = Curve::new(field.element(25), field.element(58))?;
    println!("E: {curve} over {field}, with j = {}", curve.j_invariant());

    let functions =
        FunctionGenerator::new(&field, 13)?.with_method(Method::Paper).functions_of(&curve)?;
    assert_eq!(functions.len(), 2);
    for u in functions {
        let values =
            (0..97).map(|x| u.evaluate(&field.element(x))).collect::<Result<HashSet<_>>>()?;
        println!("\nu = {u}\nE': {}", u.isogeny().codomain());
        println!("Its kernel polynomial has factors of degree {}.", u.kernel_factor_degree());
        println!("It takes {} different values.", values.len());
        assert_eq!(values.len(), 97);
    }
    Ok(())
}

#[test]
fn both_functions_are_permutations() -> Result<()> {
    main()
}
