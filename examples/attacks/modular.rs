//! Polynomials modulo `N`, as an attacker has them: without the factors. Constants are
//! polynomials too.

use std::ops::{Add, Div, Mul, Sub};

use isotrap::rug::{Integer, ops::RemRounding};

#[derive(Clone, Debug, PartialEq)]
pub struct Poly {
    n: Integer,
    /// Lowest degree first. The last is not zero.
    pub coefficients: Vec<Integer>,
}

impl Poly {
    pub fn new<I: Into<Integer>>(n: &Integer, coefficients: impl IntoIterator<Item = I>) -> Self {
        let mut coefficients: Vec<_> =
            coefficients.into_iter().map(|c| c.into().rem_euc(n)).collect();
        while coefficients.pop_if(|c| *c == 0).is_some() {}
        Self { n: n.clone(), coefficients }
    }

    pub fn constant(&self, value: impl Into<Integer>) -> Self {
        Self::new(&self.n, [value])
    }

    pub fn x(&self) -> Self {
        Self::new(&self.n, [0, 1])
    }

    pub fn coefficient(&self, degree: usize) -> Integer {
        self.coefficients.get(degree).cloned().unwrap_or_default()
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(self.constant(1), |power, _| power * self)
    }

    pub fn at(&self, x: &Self) -> Self {
        self.coefficients
            .iter()
            .rev()
            .fold(self.constant(0), |value, c| value * x + self.constant(c))
    }

    pub fn derivative(&self) -> Self {
        Self::new(&self.n, self.coefficients.iter().enumerate().skip(1).map(|(i, c)| c * i))
    }

    /// The one common root, by Euclid's algorithm.
    pub fn common_root(&self, other: &Self) -> Self {
        let (mut f, mut g) = (self.clone(), other.clone());
        while let Some(degree) = g.coefficients.len().checked_sub(1) {
            let monic = &g / g.constant(g.coefficient(degree));
            for top in (degree..f.coefficients.len()).rev() {
                f = &f - f.constant(f.coefficient(top)) * f.x().pow(top - degree) * &monic;
            }
            (f, g) = (monic, f);
        }
        assert_eq!(f.coefficients.len(), 2, "the gcd is not linear");
        f.x() - f
    }

    fn sum(&self, other: &Self, sign: i32) -> Self {
        let len = self.coefficients.len().max(other.coefficients.len());
        Self::new(&self.n, (0..len).map(|i| self.coefficient(i) + sign * other.coefficient(i)))
    }

    fn product(&self, other: &Self) -> Self {
        let coefficient =
            |k| (0..=k).map(|i| self.coefficient(i) * other.coefficient(k - i)).sum::<Integer>();
        Self::new(&self.n, (0..self.coefficients.len() + other.coefficients.len()).map(coefficient))
    }

    #[expect(clippy::expect_used, reason = "meeting such a constant by chance would factor N")]
    fn over_constant(&self, constant: &Self) -> Self {
        self * self
            .constant(constant.coefficient(0).invert(&self.n).expect("an invertible constant"))
    }
}

macro_rules! operator {
    ($trait:ident $method:ident, |$a:ident, $b:ident| $body:expr) => {
        operator!(@ $trait $method, $a, $b, $body, Poly, &Poly);
    };
    (@ $trait:ident $method:ident, $a:ident, $b:ident, $body:expr, $($left:ty),*) => {$(
        impl<T: std::borrow::Borrow<Poly>> $trait<T> for $left {
            type Output = Poly;
            fn $method(self, other: T) -> Poly {
                let ($a, $b): (&Poly, &Poly) = (&self, other.borrow());
                $body
            }
        }
    )*};
}

operator!(Add add, |a, b| a.sum(b, 1));
operator!(Sub sub, |a, b| a.sum(b, -1));
operator!(Mul mul, |a, b| a.product(b));
operator!(Div div, |a, b| a.over_constant(b));
