//! The wipe reaches as deep as the work on secrets goes.

use std::io::Write;

use super::key;
use crate::fixed::testing::on_engine;
use crate::fixed::wipe::depth::{Depths, measure};
use crate::{Backend, Family, MessageDigest, Passphrase, SecretKey};

/// The deepest operation, after checking that each is covered.
fn deepest_operation(make_key: impl Fn() -> SecretKey) -> (Depths, &'static str) {
    let mut deepest = (Depths::default(), "");
    let mut covered = |name: &'static str, depths: Depths| {
        assert!(depths.used <= depths.wiped, "{name}: {depths:?}");
        assert!(depths.used > 0, "{name} was not measured");
        deepest = deepest.max((depths, name));
    };
    macro_rules! run {
        ($name:literal, $operation:expr) => {{
            let (result, depths) = measure(|| $operation);
            covered($name, depths);
            result
        }};
    }
    let key = run!("make", make_key());
    let (public, value) = (key.public_key(), vec![1; key.public_key().size()]);
    let text = run!("save", key.to_pem());
    run!("load", SecretKey::from_pem(&text)).unwrap();
    run!("check", key.check()).unwrap();
    run!("evaluate", public.evaluate_bytes(&value)).unwrap();
    run!("invert", key.invert_bytes(&value)).unwrap();
    run!("sign", key.sign_digest(&MessageDigest::new())).unwrap();
    let (encapsulation, _) = run!("encapsulate", public.share_key()).unwrap();
    run!("decapsulate", key.decapsulate(&encapsulation)).unwrap();
    let ciphertext = run!("seal", public.seal(&[1; 5000], b"context")).unwrap();
    run!("open", key.open(&ciphertext, b"context")).unwrap();
    // Unlocking is slow, so only one family has it measured.
    if key.family() == Family::General {
        let passphrase = run!("passphrase", Passphrase::new("passphrase")).unwrap();
        let locked = run!("lock", key.lock(&passphrase)).unwrap();
        run!("unlock", locked.unlock(&passphrase)).unwrap();
    }
    deepest
}

fn on_each_back_end(bits: u32, degree: u32, family: Family) {
    for backend in [Backend::Portable, Backend::Avx2, Backend::Ifma] {
        let report = match backend.is_available() {
            true => {
                let engine = crate::fixed::Engine::Native(backend);
                format!(
                    "{:?}",
                    on_engine(engine, || deepest_operation(|| key(bits, degree, family)))
                )
            }
            false => "not on this processor".to_owned(),
        };
        writeln!(
            std::io::stderr(),
            "stack, {bits} bits, degree {degree}, {family}, {backend}: {report}"
        )
        .unwrap();
    }
}

#[test]
fn the_wipe_covers_each_operation() {
    on_each_back_end(3072, 5, Family::Radical);
    on_each_back_end(2048, 13, Family::General);
}

#[test]
#[ignore = "takes minutes: .ci/run runs it"]
fn the_wipe_covers_the_largest_keys() {
    on_each_back_end(2048, 127, Family::Radical);
    on_each_back_end(8192, 7, Family::Radical);
}
