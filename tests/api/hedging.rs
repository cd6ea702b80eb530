//! Encryption with a generator that repeats itself.

use isotrap::Family;
use isotrap::rand::Rng;

use crate::{HEADER, fixture_key, hash_to_n, residue, rng};

#[test]
fn x_is_the_hash_that_the_format_gives() {
    let (secret, mut fresh) = (fixture_key(Family::General), [0; 32]);
    let public = secret.public_key();
    rng(1).fill_bytes(&mut fresh);
    let x = hash_to_n(&[b"isotrap hedge", &public.fingerprint(), &fresh, &[0; 8], b"dawn"], public);

    let ciphertext = public.encrypt(&mut rng(1), b"dawn").unwrap();
    let y = &ciphertext[HEADER..][..public.size()];
    assert_eq!(*secret.invert_bytes(y).unwrap(), residue(&x, public));
}

#[test]
fn a_repeated_generator_shows_only_that_messages_are_equal() {
    let public = fixture_key(Family::Radical).public_key().clone();
    let message = vec![0; 100_000];
    let first = public.encrypt(&mut rng(1), &message).unwrap();
    assert_eq!(public.encrypt(&mut rng(1), &message).unwrap(), first);

    // Under one key, the two ciphertexts would differ in one byte and the tag.
    for position in [0, 50_000, 99_999] {
        let mut other = message.clone();
        other[position] = 1;
        let second = public.encrypt(&mut rng(1), &other).unwrap();
        let equal_bytes = first.iter().zip(&second).filter(|(a, b)| a == b).count();
        assert!(equal_bytes < first.len() / 200, "{equal_bytes}");
    }
}
