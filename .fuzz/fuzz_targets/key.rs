//! A binary key that is accepted is the one encoding of that key.

#![no_main]

use isotrap::{PublicKey, SecretKey};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(key) = PublicKey::from_bytes(bytes) {
        assert_eq!(key.to_bytes(), bytes);
    }
    if let Ok(key) = SecretKey::from_bytes(bytes) {
        assert_eq!(*key.to_bytes(), bytes);
    }
});
