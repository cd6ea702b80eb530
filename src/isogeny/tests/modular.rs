use rug::{Integer, ops::Pow};

use crate::algebra::Field;
use crate::algebra::integer::balanced;
use crate::isogeny::Degree;
use crate::isogeny::modular::ModularPolynomial;
use crate::testing::field;

/// `Φ_ℓ` over the integers, from a prime above twice Bröker and Sutherland's bound `(ℓ⁶·e¹⁸)^ℓ`.
fn integer_coefficients(l: u32) -> Vec<Vec<Integer>> {
    let p = (Integer::from(l).pow(6 * l) << (27 * l)).next_prime();
    let phi = ModularPolynomial::phi(&Field::residues(p.clone()), Degree::new(l).unwrap());
    let coefficient = |i: usize, j| balanced(phi.rows[i].coefficient(j).residue(), &p);
    (0..l as usize + 2).map(|i| (0..l as usize + 2).map(|j| coefficient(i, j)).collect()).collect()
}

#[test]
fn phi_is_symmetric_and_satisfies_kroneckers_congruence() {
    for l in [5, 7, 11, 23] {
        let (phi, top) = (integer_coefficients(l), l as usize);
        for (i, j) in (0..top + 2).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            // Φ_ℓ ≡ (X^ℓ − Y)(X − Y^ℓ) (mod ℓ).
            let minus_one = i == j && (i == 1 || i == top);
            let expected = if minus_one { l - 1 } else { u32::from((i, j) == (top + 1, 0)) };
            assert_eq!((phi[i][j].mod_u(l), &phi[i][j]), (expected, &phi[j][i]));
        }
    }
}

#[test]
fn phi_reduces_to_a_small_characteristic() {
    let phi = integer_coefficients(29);
    for field in ["5", "7", "23", "25"].map(field) {
        let reduced: Vec<_> = phi.iter().map(|row| field.polynomial(row)).collect();
        assert_eq!(ModularPolynomial::phi(&field, Degree::new(29).unwrap()).rows, reduced);
    }
}

#[test]
fn phi_is_symmetric_at_the_largest_degree() {
    let phi = ModularPolynomial::phi(&field("1000003"), Degree::new(127).unwrap());
    let j = phi.rows[0].field().element(123_456);
    assert_eq!((phi.in_x(&j).degree(), phi.in_x(&j)), (Some(128), phi.in_j(&j)));
}

#[test]
#[ignore = "needs the published tables: see .ci/run"]
fn phi_equals_the_published_tables() {
    for l in [5, 7, 11, 13] {
        let path = format!("{}/modular/phi_{l}.json", std::env::var("ISOTRAP_VECTORS").unwrap());
        let table: serde_json::Value =
            serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let mut expected = vec![vec![Integer::new(); l + 2]; l + 2];
        for term in table["terms"].as_array().unwrap() {
            let [i, j] = [0, 1].map(|k| term[k].as_u64().unwrap() as usize);
            expected[i][j] = term[2].as_str().unwrap().parse().unwrap();
            expected[j][i] = expected[i][j].clone();
        }
        assert_eq!(integer_coefficients(l as u32), expected);
    }
}
