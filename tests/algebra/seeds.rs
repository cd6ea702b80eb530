//! What release 0.1 gives, which every later one must give too.

use isotrap::{Element, FunctionGenerator, Method};
use sha2::{Digest, Sha256};

use crate::{field, generator, rng};

/// A field, a degree, and the [`digest`] of `isotrap function --seed 1 --count 8` in release 0.1.
const SEEDED: [(&str, u32, &str); 18] = [
    ("5", 11, "912e04bc82c62a58"),
    ("5", 29, "34015c65e889be3f"),
    ("7", 23, "357bfdcd5bacc520"),
    ("11", 13, "014999625a2c67b3"),
    ("13", 11, "195e69c81f8d8246"),
    ("13", 17, "67558650c6cf2711"),
    ("17", 19, "48090c6df98af119"),
    ("23", 29, "fbf83b1659e7928b"),
    ("25", 7, "e3610adbd7511abd"),
    ("25", 13, "9720557736b670ae"),
    ("49", 11, "c85f6668a25ed0a8"),
    ("49", 13, "8797c33558dad253"),
    ("121", 13, "2d98396c99100671"),
    ("7^5", 17, "79cfeee86a2e52d8"),
    ("5^30", 7, "1b07404a8879062c"),
    ("2^61-1", 23, "d41325970e83b30b"),
    ("2^61-1", 29, "8cc45f57475e20d1"),
    ("(2^61-1)^2", 11, "40ac07ee731b8f72"),
];

/// The start of the SHA-256 of eight lines, each with `a`, `b` and the kernel's coefficients.
fn digest(generator: &FunctionGenerator) -> String {
    let (mut rng, mut hash) = (rng(1), Sha256::new());
    for _ in 0..8 {
        let function = generator.generate(&mut rng).unwrap();
        let (curve, kernel) =
            (function.isogeny().domain(), function.isogeny().kernel().coefficients());
        let values = [curve.a(), curve.b()].into_iter().chain(&kernel);
        hash.update(Vec::from_iter(values.map(Element::to_string)).join(";") + "\n");
    }
    hash.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn a_seed_gives_the_same_functions() {
    for (q, degree, expected) in SEEDED {
        let field = field(q);
        let fast = generator(&field, degree);
        assert_eq!(digest(&fast), expected, "degree {degree} over {field}");
        // Below the degree, release 0.1 had only the paper's method.
        if *field.characteristic() < degree && *field.order() < 50 {
            assert_eq!(digest(&fast.with_method(Method::Paper)), expected);
        }
    }
}

#[test]
fn an_extension_has_the_same_modulus() {
    for (q, expected) in [
        ("5^2", "t^2 + 2"),
        ("7^20", "t^20 + 2*t^2 + 3"),
        ("5^64", "t^64 + 2"),
        ("11^50", "t^50 + 3"),
        ("17^64", "t^64 + 3"),
        ("65537^9", "t^9 + t + 10"),
        ("(2^61-1)^4", "t^4 + t + 1"),
        ("(2^127-1)^3", "t^3 + 5"),
    ] {
        assert_eq!(field(q).modulus().unwrap().to_string_in("t"), expected);
    }
}
