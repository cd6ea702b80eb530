//! Seeded inputs for the unit tests.

use rand::SeedableRng;

pub use crate::algebra::random::{Stream, random_bits};
use crate::algebra::{Element, Field};

pub fn rng(seed: u64) -> Stream {
    Stream::seed_from_u64(seed)
}

pub fn field(size: &str) -> Field {
    size.parse().unwrap()
}

/// Every element of a small field, in increasing order.
pub fn elements(field: &Field) -> Vec<Element> {
    let p = field.characteristic().to_u32_wrapping();
    let digits =
        |n: u32| (0..field.extension_degree() as u32).map(move |i| (n / p.pow(i) % p).into());
    let element = |n| field.with_coordinates(&digits(n).collect::<Vec<_>>());
    (0..field.order().to_u32_wrapping()).map(element).collect()
}
