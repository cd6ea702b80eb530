//! The text form of integers, fields, elements and polynomials.

mod display;
mod evaluate;
mod syntax;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use rug::Integer;

use super::{Element, Field, Polynomial};
use crate::{Error, Result};
use evaluate::{Elements, Integers, Polynomials, evaluate};

/// Reads an integer as people paste it: decimal, `0x…`, or an expression in `+`, `-`, `*`,
/// `^` or `**`, exact `/`, and brackets.
///
/// ```
/// assert_eq!(isotrap::parse_integer("2**7 - 0x1f")?, 97);
/// assert!(isotrap::parse_integer("2^2^99").is_err());
/// # Ok::<(), isotrap::Error>(())
/// ```
///
/// # Errors
///
/// If the text is no such expression, or is too long, too deeply nested or too large in value.
pub fn parse_integer(text: &str) -> Result<Integer> {
    evaluate(text, &Integers)
}

impl FromStr for Field {
    type Err = Error;

    /// Reads the number of elements as [`parse_integer`] does: `97`, `7^20`, `(2^61-1)^2`.
    fn from_str(order: &str) -> Result<Self> {
        Self::new(&parse_integer(order)?)
    }
}

impl Field {
    /// Reads an element: an expression as for [`parse_integer`], which may also divide, and may
    /// use `t` in an extension field.
    ///
    /// # Errors
    ///
    /// If the text is no such expression, is past a limit, or divides by zero.
    pub fn parse_element(&self, text: &str) -> Result<Element> {
        evaluate(text, &Elements(self))
    }

    /// Reads a polynomial in `t` over this field.
    pub(super) fn parse_polynomial(&self, text: &str) -> Result<Polynomial> {
        evaluate(text, &Polynomials(self))
    }
}
