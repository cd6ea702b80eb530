//! What needs the inside of a key. The rest is tested through the public API, in `tests/`.

use super::encryption::seal;
use crate::fixed::memcheck::{mark_public, mark_secret};
use crate::fixed::wipe;
use crate::testing::rng;
use crate::trapdoor::encoding::HEADER_LEN;
use crate::trapdoor::tests::{faulty_keys, key};
use crate::{Error, Family, MessageDigest};

#[test]
fn a_fault_releases_no_signature_certificate_key_or_plaintext() {
    for key in faulty_keys() {
        let public = key.public_key();
        assert_eq!(key.sign_digest(&MessageDigest::new()), Err(Error::Fault));
        assert_eq!(key.certify(), Err(Error::Fault));
        assert_eq!(
            key.decapsulate(&public.encapsulate(&mut rng(1)).unwrap().0).err(),
            Some(Error::Fault)
        );
        assert_eq!(
            key.decrypt(&public.encrypt(&mut rng(1), b"message").unwrap()),
            Err(Error::Fault)
        );
    }
}

/// No public call takes both a generator and a context.
#[test]
fn a_repeated_generator_gives_each_context_its_own_key() {
    let key = key(2048, 5, Family::Radical);
    let y = |context: &[u8], message: &[u8]| {
        let (public, mut buffer) = (key.public_key(), message.to_vec());
        wipe::guard(|guard| seal(public, &mut rng(1), &mut buffer, context, guard)).unwrap();
        buffer[HEADER_LEN..][..public.size()].to_vec()
    };
    assert_eq!(y(b"a", b"bc"), y(b"a", b"bc"));
    assert_ne!(y(b"a", b"bc"), y(b"z", b"bc"));
    assert_ne!(y(b"a", b"bc"), y(b"ab", b"c"));
}

/// Under memcheck, which `.ci/run` uses, any branch or address that depends on the key or on `x`
/// is an error.
#[test]
fn secret_operations_under_memcheck() {
    for (bits, degree, family) in [
        (2048, 5, Family::Radical),
        (3073, 13, Family::Radical),
        (2048, 5, Family::General),
        (1025, 7, Family::General),
    ] {
        let key = key(bits, degree, family);
        let public = key.public_key();
        let expected: Vec<u8> = (0..public.size()).map(|i| i as u8).collect();

        let mut x = expected.clone();
        mark_secret(&mut x);
        let mut preimage = key.invert_bytes(&public.evaluate_bytes(&x).unwrap()).unwrap();
        mark_public(&mut preimage);
        assert_eq!(*preimage, expected);

        let (encapsulation, sent) = public.encapsulate(&mut rng(1)).unwrap();
        let mut keys = [*sent.as_bytes(), *key.decapsulate(&encapsulation).unwrap().as_bytes()];
        mark_public(&mut keys);
        assert_eq!(keys[0], keys[1]);

        let signature = key.sign_digest(&MessageDigest::new()).unwrap();
        assert_eq!(public.verify_digest(&MessageDigest::new(), &signature), Ok(()));
    }
}

/// The control, which memcheck must reject: an `Integer` trims the leading zeros of the result.
/// Nothing is marked here, so it also shows that the key's own secrets are.
#[test]
fn leaky_control_under_memcheck() {
    let key = key(2048, 5, Family::Radical);
    assert!(key.invert(&1.into()).is_ok());
}
