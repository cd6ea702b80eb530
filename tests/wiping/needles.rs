//! Eight-byte pieces of a secret key, in each form that the library holds it in.

use std::collections::{BTreeSet, HashMap};

use isotrap::SecretKey;
use isotrap::rug::{Integer, integer::Order};

#[derive(Default)]
pub struct Needles(HashMap<[u8; 8], &'static str>);

impl Needles {
    pub fn of(key: &SecretKey) -> Self {
        let (mut needles, [p, q]) = (Self::default(), key.primes());
        let limb_bits = p.significant_bits().next_multiple_of(64);
        for prime in [p, q] {
            needles.add_number("a prime", prime);
            needles.add_bytes("big-endian", &prime.to_digits(Order::Msf));
            needles.add_bytes("decimal", prime.to_string().as_bytes());
            needles
                .add_number("the ladder's exponent", &(prime / key.public_key().degree()).into());
            // R and R², for the R of each back end.
            for r_bits in [limb_bits, (limb_bits + 8).next_multiple_of(52)] {
                for power in [r_bits, 2 * r_bits] {
                    needles.add_number(
                        "a Montgomery constant",
                        &((Integer::from(1) << power) % prime),
                    );
                }
            }
            needles.add_number(
                "a coefficient modulo a prime",
                &key.public_key().kernel()[0].clone().modulo(prime),
            );
        }
        needles.add_number("the CRT coefficient", &q.clone().invert(p).unwrap());

        // The file is public up to the primes.
        let public_len = key.public_key().to_bytes().len();
        needles.add_bytes("the binary form", &key.to_bytes()[public_len..]);
        for line in
            key.to_pem().lines().skip(2 + public_len / 48).filter(|line| !line.contains('-'))
        {
            needles.add_bytes("PEM", line.as_bytes());
        }
        needles
    }

    /// As limbs, as the 52-bit digits of the vector code, and as the 60-bit ones of an inversion.
    fn add_number(&mut self, form: &'static str, number: &Integer) {
        for width in [64, 52, 60] {
            for i in 0..number.significant_bits() / width {
                let digit = Integer::from(number >> (i * width)).keep_bits(width);
                self.add_bytes(form, &digit.to_u64_wrapping().to_ne_bytes());
            }
        }
    }

    pub fn add_bytes(&mut self, form: &'static str, bytes: &[u8]) {
        // Lengths are mostly zeros, which base64 writes as A, and they are in the public key too.
        let is_telling =
            |piece: &&[u8; 8]| piece.iter().filter(|byte| b"\0A".contains(byte)).count() < 3;
        for piece in bytes.as_chunks().0.iter().filter(is_telling) {
            self.0.entry(*piece).or_insert(form);
        }
    }

    /// The forms of which a piece is somewhere in the haystack, at any alignment.
    pub fn found_in(&self, haystack: &[u8]) -> BTreeSet<&'static str> {
        haystack
            .windows(8)
            .filter(|window| *window != [0; 8])
            .filter_map(|window| self.0.get(window))
            .copied()
            .collect()
    }
}
