use rug::{Integer, ops::Pow};

use crate::algebra::integer::balanced;
use crate::algebra::{Field, Polynomial};
use crate::isogeny::Degree;
use crate::isogeny::modular::{ModularPolynomial, eta_exponent};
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

/// `Ψ(F(q), j(q)) = 0` determines `Ψ`, and is checked here with nothing but the two series.
#[test]
fn psi_vanishes_on_the_q_expansions() {
    for (p, l) in ["5", "1000003"].into_iter().flat_map(|p| [7, 11, 13, 17, 23, 29].map(|l| (p, l)))
    {
        let (field, degree) = (field(p), Degree::new(l as u32).unwrap());
        let (psi, e) = (ModularPolynomial::psi(&field, degree), eta_exponent(degree));
        let v = e * (l - 1) / 12;
        let len = (l + 2) * v + 1;
        let times = |a: &Polynomial, b: &Polynomial| a.series_product(b, len);
        let euler = |step| {
            let one = field.polynomial([1]);
            (1..len)
                .fold(one, |product, k| (&product - product.shifted_up(step * k)).truncated(len))
        };
        let ratio = times(&euler(l), &euler(1).series_inverse(len));
        let f = ratio.series_power(2 * e, len).shifted_up(v) * field.element(l).pow(e as u64);
        let sigma3 =
            |n: usize| (1..=n).filter(|d| n.is_multiple_of(*d)).map(|d| d.pow(3)).sum::<usize>();
        let e4 = 240 * field.polynomial((0..len).map(sigma3)) + 1;
        let qj =
            times(&e4.series_power(3, len), &euler(1).series_power(24, len).series_inverse(len));

        // Each row is taken times q^v, which clears the pole of j.
        let at_j = |row: &Polynomial| {
            let term = |i| qj.series_power(i, len).shifted_up(v - i) * row.coefficient(i);
            (0..row.len()).fold(field.polynomial([0]), |sum, i| sum + term(i))
        };
        let value = psi
            .rows
            .iter()
            .rev()
            .fold(field.polynomial([0]), |sum, row| times(&sum, &f) + at_j(row));
        assert!(value.truncated(len).is_zero(), "degree {l} over {field}");
        assert_eq!((psi.rows.len(), &psi.rows[l + 1]), (l + 2, &field.polynomial([1])));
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
