//! A locked key that is accepted has one encoding, and only the genuine one unlocks.

#![no_main]

use std::sync::LazyLock;

use isotrap::{LockedKey, Passphrase};

/// Its costs are low.
static GENUINE: LazyLock<LockedKey> = LazyLock::new(|| {
    LockedKey::from_pem(include_str!("../../tests/fixtures/v1/general.locked")).unwrap()
});

static PASSPHRASE: LazyLock<Passphrase> = LazyLock::new(|| {
    Passphrase::from_file_bytes(include_bytes!("../../tests/fixtures/v1/passphrase.txt")).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(key) = LockedKey::from_bytes(bytes) else { return };
    assert_eq!(key.to_bytes(), bytes);

    // Costs within the limits may still take seconds, which would count as a hang.
    let (costs, _) = bytes[key.public_key().to_bytes().len() + 8..].as_chunks();
    let [memory_kib, passes] = [costs[0], costs[1]].map(u32::from_le_bytes);
    if memory_kib * passes <= 4096 {
        assert_eq!(key.unlock(&PASSPHRASE).is_ok(), key == *GENUINE);
    }
});
