//! Facts 1 to 5. The attacker has `(r, s, N)`, and the secret key only plays the victim.

use isotrap::rug::Integer;
use isotrap::{Result, SecretKey};

use crate::modular::Poly;
use crate::{claim, random};

pub fn show(victim: &SecretKey) -> Result<()> {
    let (public, n) = (victim.public_key(), victim.public_key().modulus());
    let (r, s) = (Poly::new(n, public.numerator()), Poly::new(n, public.denominator()));
    let u = |x: &Poly| public.evaluate(&x.coefficient(0)).map(|y| Poly::new(n, [y]));
    let (secret, one) = (random(n), r.constant(1));
    let y = u(&secret)?;

    let curves = recover_curves(&r, &s);
    let expected: Vec<_> =
        [public.curve(), public.codomain()].concat().iter().map(|c| r.constant(c)).collect();
    claim(1, curves == expected, "r and s give both curves, by linear algebra");

    let double = |curve: &[Poly], x: &Poly| {
        let [numerator, denominator] = doubling_map(curve);
        numerator.at(x) / denominator.at(x)
    };
    let (domain, codomain) = curves.split_at(2);
    let doubled_y = double(codomain, &y);
    claim(
        2,
        u(&double(domain, &secret))? == doubled_y,
        "u commutes with doubling, so it is malleable",
    );

    let answer = r.constant(victim.invert(&doubled_y.coefficient(0))?);
    let ([numerator, denominator], equation) = (doubling_map(domain), &r - &y * &s);
    let found = equation.common_root(&(numerator - answer * denominator));
    claim(3, doubled_y != y && found == secret, "the preimage of the double of y gives that of y");

    let related = (&r - u(&(&secret + &one))? * &s).at(&(r.x() + &one));
    claim(4, equation.common_root(&related) == secret, "u(x) and u(x + 1) give x");

    // The library withholds such a result, so it has to be made by hand.
    let [p, _] = victim.primes();
    let wrong_modulo_q = &secret + random(n) * r.constant(p);
    let factor: Integer = (u(&wrong_modulo_q)? - y).coefficient(0).gcd(n);
    claim(5, factor == *p, "an inverse that is wrong modulo one prime factors N");
    Ok(())
}

/// `x → ((x² − a)² − 8bx) / 4(x³ + ax + b)`.
fn doubling_map(curve: &[Poly]) -> [Poly; 2] {
    let (a, b, x) = (&curve[0], &curve[1], curve[0].x());
    [(x.pow(2) - a).pow(2) - x.constant(8) * b * &x, x.constant(4) * (x.pow(3) + a * &x + b)]
}

/// `[a, b, A, B]`. The equation `(x³ + ax + b)·(r′s − rs′)² = (r³ + A·r·s² + B·s³)·s` is linear in
/// them, so four of its coefficients and Gaussian elimination are enough.
fn recover_curves(r: &Poly, s: &Poly) -> Vec<Poly> {
    let (x, zero) = (r.x(), r.constant(0));
    let d = (r.derivative() * s - r * s.derivative()).pow(2);
    let columns =
        [&x * &d, d.clone(), &zero - r * s.pow(3), &zero - s.pow(4), r.pow(3) * s - x.pow(3) * &d];
    let mut rows =
        [1, 2, 3, 4].map(|i| columns.each_ref().map(|column| r.constant(column.coefficient(i))));
    for pivot in 0..4 {
        let unit = rows[pivot].each_ref().map(|entry| entry / &rows[pivot][pivot]);
        rows = rows.map(|row| std::array::from_fn(|j| &row[j] - &row[pivot] * &unit[j]));
        rows[pivot] = unit;
    }
    rows.map(|[.., solution]| solution).into()
}
