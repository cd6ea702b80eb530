//! Results do not depend on the back end.

use super::key;
use crate::fixed::testing::{engines, on_engine};
use crate::{Family, MessageDigest};

#[test]
fn a_seed_gives_one_key_and_one_signature_on_every_back_end() {
    for (bits, degree, family) in
        [(2048, 5, Family::Radical), (1025, 13, Family::Radical), (700, 7, Family::General)]
    {
        let results = engines().into_iter().map(|engine| {
            let key = on_engine(engine, || key(bits, degree, family));
            (key.to_bytes(), key.sign_digest(&MessageDigest::new()).unwrap())
        });
        let results: Vec<_> = results.collect();
        assert!(results.len() >= 3 || cfg!(not(target_arch = "x86_64")));
        assert!(results.iter().all(|result| *result == results[0]));
    }
}
