//! The grammar of expressions.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
//! atom    = decimal | "0x" hexadecimal | "t" | "(" sum ")"
//! ```

use rug::Integer;

use crate::limits::{MAX_DEPTH, NESTED_TOO_DEEPLY, check_expression_size};
use crate::{Error, Result};

#[derive(Clone, Copy)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub(super) enum Node {
    Number(Integer),
    Variable,
    Negation(Box<Expression>),
    Power(Box<[Expression; 2]>),
    /// Operations from left to right. A long sum is one flat chain, not a deep tree.
    Chain(Box<Expression>, Vec<(Operator, Expression)>),
}

pub(super) struct Expression {
    pub node: Node,
    /// Where it starts, counting characters from 1.
    pub position: usize,
}

pub(super) fn parse(text: &str) -> Result<Expression> {
    check_expression_size(text.len() as u64)?;
    let mut parser = Parser { rest: text, position: 1, depth: 0 };
    parser.advance(0);
    let expression = parser.sum()?;
    match parser.rest {
        "" => Ok(expression),
        _ => Err(parser.error("expected an operator or the end")),
    }
}

struct Parser<'a> {
    /// Never starts with white space.
    rest: &'a str,
    position: usize,
    depth: usize,
}

impl Parser<'_> {
    fn advance(&mut self, bytes: usize) {
        let rest = self.rest[bytes..].trim_start();
        self.position += self.rest[..self.rest.len() - rest.len()].chars().count();
        self.rest = rest;
    }

    fn accept(&mut self, token: &str) -> bool {
        let found = self.rest.starts_with(token);
        if found {
            self.advance(token.len());
        }
        found
    }

    /// Text copied from a paper has the typographic minus sign.
    fn accept_minus(&mut self) -> bool {
        self.accept("-") || self.accept("−")
    }

    fn error(&self, reason: &'static str) -> Error {
        Error::Syntax { reason, position: self.position }
    }

    fn sum(&mut self) -> Result<Expression> {
        self.chain(Self::product, |this| {
            let plus = this.accept("+").then_some(Operator::Add);
            plus.or_else(|| this.accept_minus().then_some(Operator::Subtract))
        })
    }

    fn product(&mut self) -> Result<Expression> {
        self.chain(Self::signed, |this| {
            let times = this.accept("*").then_some(Operator::Multiply);
            times.or_else(|| this.accept("/").then_some(Operator::Divide))
        })
    }

    fn chain(
        &mut self,
        operand: fn(&mut Self) -> Result<Expression>,
        operator: fn(&mut Self) -> Option<Operator>,
    ) -> Result<Expression> {
        let (position, first, mut rest) = (self.position, operand(self)?, Vec::new());
        while let Some(operator) = operator(self) {
            rest.push((operator, operand(self)?));
        }
        Ok(Expression { node: Node::Chain(Box::new(first), rest), position })
    }

    fn signed(&mut self) -> Result<Expression> {
        if self.depth > MAX_DEPTH {
            return Err(NESTED_TOO_DEEPLY);
        }
        let position = self.position;
        self.depth += 1;
        let node = if self.accept("+") {
            self.signed()?.node
        } else if self.accept_minus() {
            Node::Negation(Box::new(self.signed()?))
        } else {
            let base = Expression { node: self.atom()?, position };
            match self.accept("^") || self.accept("**") {
                true => Node::Power(Box::new([base, self.signed()?])),
                false => base.node,
            }
        };
        self.depth -= 1;
        Ok(Expression { node, position })
    }

    fn atom(&mut self) -> Result<Node> {
        if self.accept("t") {
            return Ok(Node::Variable);
        }
        if self.accept("(") {
            let inner = self.sum()?;
            return match self.accept(")") {
                true => Ok(inner.node),
                false => Err(self.error("expected a closing bracket")),
            };
        }
        let (prefix, radix) = match self.rest.get(..2) {
            Some("0x" | "0X") => (2, 16),
            _ => (0, 10),
        };
        let digits = &self.rest[prefix..];
        let digits = &digits[..digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len())];
        let number = Integer::from_str_radix(digits, radix as i32);
        let reason = match self.rest.starts_with(char::is_alphabetic) {
            true => "expected a number (the only variable is t)",
            false => "expected a number",
        };
        let number = number.map_err(|_| self.error(reason))?;
        self.advance(prefix + digits.len());
        Ok(Node::Number(number))
    }
}
