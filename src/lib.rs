//! The trapdoor permutation of Bisson and Tibouchi.

mod algebra;
mod error;
mod fixed;
mod isogeny;
pub mod limits;
mod progress;
#[cfg(test)]
mod testing;

pub use algebra::{Element, Field, Polynomial, parse_integer};
pub use error::{Error, Result};
pub use fixed::Backend;
pub use isogeny::{Curve, Generator, Isogeny, Method, PermutationFunction, Point};
pub use progress::Progress;
pub use {rand, rug, signature, zeroize};
