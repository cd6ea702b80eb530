//! Only the genuine certificate holds.

#![no_main]

use std::sync::LazyLock;

use isotrap::{Certificate, PublicKey};

const GENUINE: &[u8] = include_bytes!("../../tests/fixtures/v1/radical.cert");

static KEY: LazyLock<PublicKey> = LazyLock::new(|| {
    PublicKey::from_pem(include_str!("../../tests/fixtures/v1/radical.key.pub")).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let verdict = Certificate::try_from(bytes).and_then(|proof| KEY.verify_certificate(&proof));
    assert_eq!(verdict.is_ok(), bytes == GENUINE);
    let _ = KEY.diagnose(bytes);
});
