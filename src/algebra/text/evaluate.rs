//! The value of an expression, as an integer, a field element or a polynomial.

use std::ops::{Add, Mul, Neg, Sub};

use rug::{Integer, ops::Pow};

use super::syntax::{self, Expression, Node, Operator};
use crate::algebra::{Element, Field, Polynomial};
use crate::limits::{MAX_VALUE_BITS, MAX_WORK_BITS, TOO_MUCH_WORK, VALUE_TOO_LARGE};
use crate::{Error, Result};

pub(super) trait Arithmetic:
    Sized + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
}

impl Arithmetic for Integer {}
impl Arithmetic for Element {}
impl Arithmetic for Polynomial {}

/// Where an expression takes its value.
pub(super) trait Domain {
    type Value: Arithmetic;

    fn number(&self, n: &Integer) -> Self::Value;
    fn variable(&self) -> Option<Self::Value>;
    fn divide(&self, a: Self::Value, b: &Self::Value) -> Option<Self::Value>;
    /// `None` if the result is sure to be too large.
    fn power(&self, base: Self::Value, exponent: &Integer) -> Option<Self::Value>;
    fn bits(&self, value: &Self::Value) -> usize;
}

pub(super) fn evaluate<D: Domain>(text: &str, domain: &D) -> Result<D::Value> {
    Work(0).value_of(&syntax::parse(text)?, domain)
}

struct Work(usize);

impl Work {
    fn value_of<D: Domain>(&mut self, expression: &Expression, domain: &D) -> Result<D::Value> {
        let error = |at: &Expression, reason| Error::Syntax { reason, position: at.position };
        let value = match &expression.node {
            Node::Number(n) => domain.number(n),
            Node::Variable => {
                domain.variable().ok_or(error(expression, "t has no meaning here"))?
            }
            Node::Negation(inner) => -self.value_of(inner, domain)?,
            Node::Power(parts) => {
                let base = self.value_of(&parts[0], domain)?;
                let exponent = self.value_of(&parts[1], &Integers)?;
                if exponent < 0 {
                    return Err(error(&parts[1], "the exponent is negative"));
                }
                self.spend(exponent.significant_bits() as usize * domain.bits(&base))?;
                domain.power(base, &exponent).ok_or(VALUE_TOO_LARGE)?
            }
            Node::Chain(first, rest) => {
                let first = self.value_of(first, domain)?;
                return rest.iter().try_fold(first, |a, (operator, operand)| {
                    let b = self.value_of(operand, domain)?;
                    let value = match operator {
                        Operator::Add => a + b,
                        Operator::Subtract => a - b,
                        Operator::Multiply => a * b,
                        Operator::Divide => {
                            domain.divide(a, &b).ok_or(error(operand, "cannot divide by this"))?
                        }
                    };
                    self.admit(value, domain)
                });
            }
        };
        self.admit(value, domain)
    }

    fn admit<D: Domain>(&mut self, value: D::Value, domain: &D) -> Result<D::Value> {
        match domain.bits(&value) {
            bits if bits > MAX_VALUE_BITS => Err(VALUE_TOO_LARGE),
            bits => self.spend(bits).map(|()| value),
        }
    }

    fn spend(&mut self, bits: usize) -> Result<()> {
        self.0 += bits;
        (self.0 <= MAX_WORK_BITS).then_some(()).ok_or(TOO_MUCH_WORK)
    }
}

pub(super) struct Integers;

impl Domain for Integers {
    type Value = Integer;

    fn number(&self, n: &Integer) -> Integer {
        n.clone()
    }

    fn variable(&self) -> Option<Integer> {
        None
    }

    fn divide(&self, a: Integer, b: &Integer) -> Option<Integer> {
        (*b != 0 && a.is_divisible(b)).then(|| a / b)
    }

    fn power(&self, base: Integer, exponent: &Integer) -> Option<Integer> {
        let exponent = exponent.to_u32()?;
        let least_bits = self.bits(&base).saturating_sub(1) * exponent as usize;
        (least_bits <= MAX_VALUE_BITS).then(|| base.pow(exponent))
    }

    fn bits(&self, value: &Integer) -> usize {
        value.significant_bits() as usize
    }
}

pub(super) struct Elements<'a>(pub &'a Field);

impl Domain for Elements<'_> {
    type Value = Element;

    fn number(&self, n: &Integer) -> Element {
        self.0.element(n)
    }

    fn variable(&self) -> Option<Element> {
        self.0.modulus().map(|_| self.0.with_coordinates(&[0.into(), 1.into()]))
    }

    fn divide(&self, a: Element, b: &Element) -> Option<Element> {
        a.over(b)
    }

    fn power(&self, base: Element, exponent: &Integer) -> Option<Element> {
        Some(base.pow(exponent))
    }

    fn bits(&self, _: &Element) -> usize {
        self.0.order().significant_bits() as usize
    }
}

pub(super) struct Polynomials<'a>(pub &'a Field);

impl Domain for Polynomials<'_> {
    type Value = Polynomial;

    fn number(&self, n: &Integer) -> Polynomial {
        self.0.polynomial([n])
    }

    fn variable(&self) -> Option<Polynomial> {
        Some(self.0.x())
    }

    fn divide(&self, a: Polynomial, b: &Polynomial) -> Option<Polynomial> {
        b.leading().inverse().filter(|_| b.is_constant()).map(|inverse| a * inverse)
    }

    fn power(&self, base: Polynomial, exponent: &Integer) -> Option<Polynomial> {
        if base.is_constant() {
            return Some(base.leading().pow(exponent).into());
        }
        let exponent = exponent.to_u16()?.into();
        let least_bits = (self.bits(&base) - self.bits(&base.truncated(0))) * exponent;
        (least_bits <= MAX_VALUE_BITS).then(|| base.series_power(exponent, usize::MAX))
    }

    fn bits(&self, value: &Polynomial) -> usize {
        value.len().max(1) * self.0.order().significant_bits() as usize
    }
}
