//! The facts of SECURITY.md, each shown on a fresh key through the public API.
//!
//! None of the weaknesses reaches signatures, the KEM or encryption. They are why those exist.

mod modular;
mod reductions;
mod weaknesses;

use isotrap::rand::{self, Rng};
use isotrap::rug::{Integer, integer::Order};
use isotrap::{Params, Result, SecretKey};
use modular::Poly;

fn main() -> Result<()> {
    for degree in [5, 7, 13] {
        println!("The raw map of degree {degree} is as fragile as textbook RSA:");
        weaknesses::show(&SecretKey::generate(&mut rand::rng(), &Params::new(2048, degree)?)?)?;
    }
    println!("In favour of radical keys of degree 5:");
    reductions::show(&SecretKey::generate(&mut rand::rng(), &Params::new(2048, 5)?)?)
}

fn claim(fact: u32, holds: bool, text: &str) {
    assert!(holds, "fact {fact} fails: {text}");
    println!("  {fact}. {text}");
}

/// A uniform constant modulo `n`.
fn random(n: &Integer) -> Poly {
    let mut bytes = vec![0; n.significant_digits::<u8>() + 16];
    rand::rng().fill_bytes(&mut bytes);
    Poly::new(n, [Integer::from_digits(&bytes, Order::Msf)])
}

#[test]
fn every_fact_holds() -> Result<()> {
    main()
}
