//! A key file that is accepted gives a key that can be saved and read again.

#![no_main]

use isotrap::Key;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(key) = Key::decode(file) else { return };
    let pem = match &key {
        Key::Secret(key) => key.to_pem().to_string(),
        Key::Locked(key) => key.to_pem(),
        other => other.public_key().to_pem(),
    };
    assert_eq!(Key::decode(pem.as_bytes()), Ok(key));
});
