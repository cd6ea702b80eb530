//! The trapdoor permutation of Bisson and Tibouchi.

mod algebra;
mod error;
mod fixed;
pub mod limits;
#[cfg(test)]
mod testing;

pub use algebra::{Element, Field, Polynomial, parse_integer};
pub use error::{Error, Result};
pub use fixed::Backend;
pub use {rand, rug, signature, zeroize};
