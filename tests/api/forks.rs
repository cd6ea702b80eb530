//! Two children of one process must not make the same secrets.

#![allow(unsafe_code)]

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use isotrap::{Family, Params, Passphrase, SecretKey, rand};

use crate::fixture_key;

fn in_a_child(work: &dyn Fn() -> Vec<u8>) -> Vec<u8> {
    let (mut reader, mut writer) = io::pipe().unwrap();
    // SAFETY: the child takes no lock but the allocator's, which `fork` looks after, and it never
    // returns to the test harness.
    let child = unsafe { libc::fork() };
    if child == 0 {
        let outcome = catch_unwind(AssertUnwindSafe(|| writer.write_all(&work()).unwrap()));
        unsafe { libc::_exit(outcome.is_err().into()) };
    }
    drop(writer);
    let (mut result, mut status) = (Vec::new(), 0);
    reader.read_to_end(&mut result).unwrap();
    // SAFETY: the status is valid for writing.
    assert_eq!((unsafe { libc::waitpid(child, &mut status, 0) }, status), (child, 0));
    result
}

fn children_agree(work: impl Fn() -> Vec<u8>) -> bool {
    // The parent goes first, so that any generator that is kept between calls is there to be
    // copied, and no other thread is still setting up something that the children need.
    work();
    in_a_child(&work) == in_a_child(&work)
}

#[test]
fn children_repeat_the_threads_generator_and_never_the_systems() {
    let (secret, params) = (fixture_key(Family::Radical), Params::new(2048, 5).unwrap());
    let (public, passphrase) = (secret.public_key(), Passphrase::new("forked").unwrap());
    let named = |key: isotrap::Result<SecretKey>| key.unwrap().public_key().to_bytes();

    // The controls, which show the hazard.
    assert!(children_agree(|| named(SecretKey::generate(&mut rand::rng(), &params))));
    assert!(children_agree(|| public.encapsulate(&mut rand::rng()).unwrap().0));
    assert!(children_agree(|| public.encrypt(&mut rand::rng(), b"dawn").unwrap()));

    assert!(!children_agree(|| named(SecretKey::random(&params))));
    assert!(!children_agree(|| public.share_key().unwrap().0));
    assert!(!children_agree(|| public.seal(b"dawn", b"").unwrap()));
    assert!(!children_agree(|| secret.lock(&passphrase).unwrap().to_bytes()));
}
