//! The trapdoor permutation of Bisson and Tibouchi.

mod algebra;
mod error;
mod fixed;
mod isogeny;
pub mod limits;
mod progress;
mod schemes;
#[cfg(test)]
mod testing;
mod trapdoor;

pub use algebra::{Element, Field, Polynomial, parse_integer};
pub use error::{Error, Result};
pub use fixed::Backend;
pub use fixed::wipe::with_wiping;
pub use isogeny::{Curve, Generator, Isogeny, Method, PermutationFunction, Point};
pub use progress::Progress;
pub use schemes::{MessageDigest, SharedKey, Signature};
pub use trapdoor::{Family, Key, Params, PublicKey, SecretKey};
pub use {rand, rug, signature, zeroize};
