//! Hashes a message to P-256, carries the point to an isogenous curve, and pulls it back.
//!
//! As the paper says, a permutation function alone does not hash to a curve: it maps the line to
//! the line. The hashing here is RFC 9380's. The permutation isogeny is a bijection on points, so
//! it turns a hash to one curve into an equally uniform hash to another.
//!
//! Nothing here is constant-time.

mod rfc9380;
#[cfg(test)]
mod tests;

use isotrap::{FunctionGenerator, Point, Result};
use rfc9380::P256;

const TAG: &[u8] = b"ISOTRAP-EXAMPLE-with-P256_XMD:SHA-256_SSWU_RO_";

fn main() -> Result<()> {
    show(&std::env::args().nth(1).unwrap_or_else(|| "abc".to_owned()))
}

fn show(message: &str) -> Result<()> {
    let p256 = P256::new()?;
    let point = p256.hash_to_curve(message.as_bytes(), TAG)?;
    print_point(&format!("RFC 9380 hashes {message:?} to P-256"), &point);

    for degree in [5, 7, 11] {
        let functions =
            FunctionGenerator::new(p256.curve.field(), degree)?.functions_of(&p256.curve)?;
        println!("P-256 has {} permutation isogenies of degree {degree}.", functions.len());
        let Some(function) = functions.first() else { continue };

        let image = function.isogeny().map_point(&point)?;
        print_point(
            &format!("The first carries the point to {}", function.isogeny().codomain()),
            &image,
        );
        assert_eq!(function.invert_point(&image)?, point);
        println!("Its one preimage is the point again: this step is a bijection.");
    }
    println!(
        "The isogeny did not do the hashing. A permutation function alone does not hash to a curve."
    );
    Ok(())
}

fn print_point(title: &str, point: &Point) {
    match point.coordinates() {
        Some((x, y)) => println!("{title}:\n  x = {x}\n  y = {y}"),
        None => println!("{title}: the point at infinity"),
    }
}
