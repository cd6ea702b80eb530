//! Only the genuine ciphertext decrypts, and only the genuine signature verifies. Diagnosing
//! the others never panics.

#![no_main]

use std::sync::LazyLock;

use isotrap::signature::Verifier;
use isotrap::{Error, SecretKey, Signature};

const MESSAGE: &[u8] = include_bytes!("../../tests/fixtures/v1/message.txt");
const CIPHERTEXT: &[u8] = include_bytes!("../../tests/fixtures/v1/radical.enc");
const SIGNATURE: &[u8] = include_bytes!("../../tests/fixtures/v1/radical.sig");

static KEY: LazyLock<SecretKey> = LazyLock::new(|| {
    SecretKey::from_pem(include_str!("../../tests/fixtures/v1/radical.key")).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assert_eq!(KEY.decrypt(bytes).is_ok(), bytes == CIPHERTEXT);
    let _ = KEY.public_key().diagnose(bytes);
    assert_ne!(KEY.decapsulate(bytes).err(), Some(Error::Fault));
    if let Ok(signature) = Signature::try_from(bytes) {
        assert_eq!(KEY.public_key().verify(MESSAGE, &signature).is_ok(), bytes == SIGNATURE);
    }
});
