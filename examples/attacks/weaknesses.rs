//! Facts 1 to 5. The attacker has `(r, s, N)`, and the secret key only plays the victim.

use isotrap::{Result, SecretKey, Zmod, ZmodElement, ZmodPolynomial};

use crate::{claim, common_root, random};

pub fn show(victim: &SecretKey) -> Result<()> {
    let public = victim.public_key();
    let ring = Zmod::new(public.modulus())?;
    let (r, s) = (ring.polynomial(public.numerator()), ring.polynomial(public.denominator()));
    let u = |x: &ZmodElement| public.evaluate(x.residue()).map(|y| ring.element(y));
    let secret = random(&ring);
    let y = u(&secret)?;

    let curves @ [domain, codomain] = &recover_curves(&r, &s)?;
    let expected = [public.curve(), public.codomain()].map(|curve| curve.map(|c| ring.element(c)));
    claim(1, *curves == expected, "r and s give both curves, by linear algebra");

    let double = |curve, x: &ZmodElement| {
        let [numerator, denominator] = doubling_map(curve);
        numerator.evaluate(x)? / denominator.evaluate(x)?
    };
    let doubled_y = double(codomain, &y)?;
    let commutes = u(&double(domain, &secret)?)? == doubled_y;
    claim(2, commutes, "u commutes with doubling, so it is malleable");

    let answer = ring.element(victim.invert(doubled_y.residue())?);
    let ([numerator, denominator], equation) = (doubling_map(domain), &r - &y * &s);
    let found = common_root(&equation, &(numerator - answer * denominator))?;
    claim(3, doubled_y != y && found == secret, "the preimage of the double of y gives that of y");

    let related = (&r - u(&(&secret + 1))? * &s).compose(&(ring.x() + 1))?;
    claim(4, common_root(&equation, &related)? == secret, "u(x) and u(x + 1) give x");

    // The library withholds such a result, so it has to be made by hand.
    let [p, _] = victim.primes();
    let wrong_modulo_q = &secret + random(&ring) * ring.element(p);
    let factor = (u(&wrong_modulo_q)? - y).residue().clone().gcd(ring.modulus());
    claim(5, factor == *p, "an inverse that is wrong modulo one prime factors N");
    Ok(())
}

/// `x → ((x² − a)² − 8bx) / 4(x³ + ax + b)`.
fn doubling_map([a, b]: &[ZmodElement; 2]) -> [ZmodPolynomial; 2] {
    let x = a.ring().x();
    [(x.square() - a).square() - 8 * b * &x, 4 * ((x.square() + a) * &x + b)]
}

/// `[a, b]` and `[A, B]`. The equation `(x³ + ax + b)·(r′s − rs′)² = (r³ + A·r·s² + B·s³)·s` is
/// linear in them, so four of its coefficients and Gaussian elimination are enough.
fn recover_curves(r: &ZmodPolynomial, s: &ZmodPolynomial) -> Result<[[ZmodElement; 2]; 2]> {
    let (x, d) = (r.ring().x(), (r.derivative() * s - r * s.derivative()).square());
    let columns = [&x * &d, d.clone(), -r * s.pow(3)?, -s.pow(4)?, r.pow(3)? * s - x.pow(3)? * &d];
    let mut rows = [1, 2, 3, 4].map(|i| columns.each_ref().map(|column| column.coefficient(i)));
    for pivot in 0..4 {
        let inverse = rows[pivot][pivot].inverse()?;
        let unit = rows[pivot].each_ref().map(|entry| entry * &inverse);
        rows = rows.map(|row| std::array::from_fn(|j| &row[j] - &row[pivot] * &unit[j]));
        rows[pivot] = unit;
    }
    let [a, b, image_a, image_b] = rows.map(|[.., solution]| solution);
    Ok([[a, b], [image_a, image_b]])
}
