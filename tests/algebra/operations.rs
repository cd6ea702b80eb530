//! The public operations on elements, polynomials, curves and `Z/N`.

use isotrap::limits::MAX_EXPONENT_BITS;
use isotrap::rug::Integer;
use isotrap::{Error, Field, ModularPolynomial, Point, Result, Zmod};

use crate::{curve, field};

fn is_too_large<T>(result: Result<T>) -> bool {
    matches!(result, Err(Error::TooLarge(_)))
}

#[test]
fn integer_operands_stand_on_either_side() -> Result<()> {
    let field = field("97");
    let (a, x) = (field.element(10), field.x());
    let values = [&a + 3, 3 + &a, &a - 3, 3 - &a, &a * 3, (&a / 5)?, (5 / &a)?, -&a, &a + i64::MIN];
    assert_eq!(values, [13, 13, 7, -7, 30, 2, 49, -10, i64::MIN + 10].map(|n| field.element(n)));
    let values = [&x - 3, 3 - &x, &a - &x, &a * &x, -&x];
    assert_eq!(values, [[-3, 1], [3, -1], [10, -1], [0, 10], [0, -1]].map(|c| field.polynomial(c)));
    Ok(())
}

#[test]
fn zero_is_never_divided_by() {
    let field = field("49");
    let (zero, x, nothing) = (field.element(0), field.x(), field.polynomial([0]));
    let errors = [
        (1 / &zero).err(),
        (field.element(1) / 7).err(),
        zero.checked_pow(-1).err(),
        x.div_rem(&nothing).err(),
        nothing.div_rem(&nothing).err(),
        x.pow_mod(2, &nothing).err(),
        x.pow_mod(-1, &x.square()).err(),
        curve(&field, 1, 1).multiplication_map(0).err(),
    ];
    assert_eq!(errors, [const { Some(Error::DivisionByZero) }; 8]);
    assert_eq!(
        [nothing.roots().err(), nothing.factors().err()],
        [const { Some(Error::ZeroPolynomial) }; 2]
    );
    assert_eq!((zero.pow(0), nothing.gcd(&nothing)), (field.element(1), Ok(nothing.clone())));
    assert!(!nothing.is_irreducible() && !(&nothing + 1).is_irreducible());
    assert_eq!((&nothing + 3).factors(), Ok(Vec::new()));
    assert_eq!(x.pow_mod(-1, &(&nothing + 3)), Ok(nothing));
}

#[test]
fn fields_are_not_mixed() {
    let (x, y) = (field("7").x(), field("11").x());
    let (phi, b) = (ModularPolynomial::classical(x.field(), 5).unwrap(), y.coefficient(1));
    let errors = [
        (x.coefficient(1) / &b).err(),
        x.div_rem(&y).err(),
        x.gcd(&y).err(),
        x.compose(&y).err(),
        x.pow_mod(2, &y).err(),
        phi.at_j(&b).err(),
        phi.at_x(&b).err(),
    ];
    assert_eq!(errors, [const { Some(Error::FieldMismatch) }; 7]);
}

#[test]
fn what_is_too_large_is_refused() {
    let field = field("97");
    let (x, curve) = (field.x(), curve(&field, 2, 3));
    let long = Integer::from(1) << MAX_EXPONENT_BITS;
    assert!(is_too_large(field.element(2).checked_pow(&long)));
    assert!(is_too_large(x.pow_mod(&long, &x)));
    assert!(is_too_large(curve.multiply(&Point::INFINITY, &long)));
    assert!(is_too_large(x.square().pow(u64::MAX)));
    assert!(is_too_large(x.pow(1000).and_then(|f| f.compose(&f))));
    assert!(is_too_large(curve.division_polynomial(u32::MAX)));
    assert!(is_too_large(curve.multiplication_map(u32::MAX)));
    assert_eq!(field.polynomial([-1]).pow(u64::MAX), Ok(field.polynomial([-1])));

    // Its number of bits does not fit in a `u32`.
    let vast = Integer::from(1) << u32::MAX;
    assert!(is_too_large(Field::new(&vast)) && is_too_large(Zmod::new(&vast)));
}

#[test]
fn factors_have_their_multiplicities() -> Result<()> {
    // The characteristic divides two of them, which a derivative would not see.
    let field = field("5");
    let expected = [
        (vec![0, 1], 5),
        (vec![3, 1], 1),
        (vec![2, 0, 1], 10),
        (vec![3, 0, 1], 2),
        (vec![1, 1, 0, 1], 1),
    ];
    let expected = expected.map(|(c, multiplicity)| (field.polynomial(c), multiplicity));
    let mut f = field.polynomial([3]);
    for (factor, multiplicity) in &expected {
        f = f * factor.pow(*multiplicity as u64)?;
    }
    assert_eq!(f.factors()?, expected);
    Ok(())
}

#[test]
fn multiples_and_division_polynomials_agree_with_addition() -> Result<()> {
    let field = field("97");
    let curve = curve(&field, 2, 3);
    for x in (0..97).map(|x| field.element(x)) {
        let Some(y) = (x.pow(3) + 2 * &x + 3).sqrt() else { continue };
        let (point, mut sum) = (curve.point(x.clone(), y)?, Point::INFINITY);
        for k in 0..11 {
            assert_eq!(curve.multiply(&point, k)?, sum);
            assert_eq!(curve.add(&curve.multiply(&point, -i64::from(k))?, &sum)?, Point::INFINITY);
            assert_eq!(
                curve.division_polynomial(k)?.evaluate(&x)?.is_zero(),
                sum == Point::INFINITY
            );
            sum = curve.add(&sum, &point)?;
        }
    }
    Ok(())
}

#[test]
fn a_zero_divisor_gives_its_factor_and_does_not_print_it() -> Result<()> {
    for (p, q) in [(101, 103), (1_000_003, 4)] {
        let ring = Zmod::new(&(p * q).into())?;
        let (a, x) = (ring.element(3 * p), ring.x());
        let errors = [
            a.inverse().err(),
            (1 / &a).err(),
            a.checked_pow(-2).err(),
            (&a * &x).monic().err(),
            x.div_rem(&(&a * x.square())).err(),
            x.pow(9)?.gcd(&(x.pow(9)? + &a)).err(),
        ];
        for error in errors.map(Option::unwrap) {
            assert!(matches!(&error, Error::ZeroDivisor(factor) if *factor.get() == p));
            assert!(!format!("{error} {error:?}").contains(&p.to_string()));
        }
        assert_eq!(ring.element(1) / ring.element(0), Err(Error::DivisionByZero));
    }
    assert!([-5, 0, 1].iter().all(|&n| Zmod::new(&n.into()) == Err(Error::ModulusBelowTwo)));
    Ok(())
}
