//! The library as its users see it.

#![allow(clippy::unwrap_used, clippy::panic)]

mod encodings;
mod fixtures;
mod keys;
mod messages;

use isotrap::rand::SeedableRng;
use isotrap::{Family, Params, SecretKey};

fn rng(seed: u64) -> chacha20::ChaCha20Rng {
    SeedableRng::seed_from_u64(seed)
}

fn key(bits: u32, degree: u32, family: Family) -> SecretKey {
    SecretKey::generate(
        &mut rng(bits.into()),
        &Params::new(bits, degree).unwrap().with_family(family),
    )
    .unwrap()
}
