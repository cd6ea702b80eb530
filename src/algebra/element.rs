//! Elements of a field.

use rug::Integer;

use super::Field;

/// An element of a [`Field`]. It prints as PARI and Sage read it: `5`, or `3*t + 1`.
///
/// Its arithmetic is not constant-time.
///
/// # Panics
///
/// The operators `+`, `-` and `*` panic if their operands belong to different fields. Functions
/// return [`Error::FieldMismatch`](crate::Error::FieldMismatch) instead.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Element {
    pub(super) field: Field,
    pub(super) value: Integer,
}

impl Element {
    /// The field that this belongs to.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The coefficients of `1, t, …, tᵏ⁻¹`, in `0..p`. In a prime field there is just one.
    pub fn coordinates(&self) -> Vec<Integer> {
        self.field.0.coordinates(&self.value)
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.value == 0
    }

    /// `self²`.
    #[must_use]
    pub fn square(&self) -> Self {
        self * self
    }

    /// `1/self`, or `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        Some(self.field.wrap(self.field.0.invert(&self.value)?))
    }

    /// A square root, if there is one in the field.
    pub fn sqrt(&self) -> Option<Self> {
        let equation = self.field.x().square() - self;
        equation.roots().into_iter().next()
    }

    /// The residue of an element of `Z/n`.
    pub(crate) fn residue(&self) -> &Integer {
        &self.value
    }

    /// `self/divisor`.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.inverse()?)
    }

    pub(crate) fn over_integer(&self, divisor: i64) -> Option<Self> {
        self.over(&self.field.element(divisor))
    }

    /// The power to a non-negative exponent.
    pub(crate) fn pow(&self, exponent: impl Into<Integer>) -> Self {
        power(self.field.element(1), self, &exponent.into(), |a, b| a * b)
    }
}

/// Square and multiply, in any monoid.
pub(super) fn power<T>(one: T, base: &T, exponent: &Integer, times: impl Fn(&T, &T) -> T) -> T {
    (0..exponent.significant_bits()).rev().fold(one, |power, bit| {
        let square = times(&power, &power);
        if exponent.get_bit(bit) { times(&square, base) } else { square }
    })
}

binary_operator!(Add add, |a: Element, b: Element| {
    a.field.wrap(a.field.reduced((&a.value + &b.value).into()))
});
binary_operator!(Sub sub, |a: Element, b: Element| {
    a.field.wrap(a.field.difference(&a.value, &b.value))
});
binary_operator!(Mul mul, |a: Element, b: Element| {
    a.field.wrap(a.field.reduced((&a.value * &b.value).into()))
});
integer_multiples!(Element: Element, &Element);
