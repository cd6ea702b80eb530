//! Each operation at degree 5, beside RSA in the `rsa` crate, as ordinary criterion benchmarks.
//!
//! `cargo bench -- invert --save-baseline before` runs some of them and keeps the result.

use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use isotrap::sha2::{Digest, Sha256};
use isotrap::signature::{Signer, Verifier};
use isotrap::{Params, SecretKey, rand};
use rsa::hazmat::{rsa_decrypt_and_check, rsa_encrypt};
use rsa::{BoxedUint, PrivateKey};

const MESSAGE: &[u8] = b"a short message";

fn beside_rsa(criterion: &mut Criterion) {
    for bits in [2048, 3072] {
        let make_ours = || SecretKey::random(&Params::new(bits, 5).unwrap()).unwrap();
        let make_theirs = || PrivateKey::new(&mut rand::rng(), bits as usize).unwrap();
        let (secret, rsa) = (make_ours(), make_theirs());
        let public = secret.public_key();
        let value = vec![0x5a; public.size()];
        let number = BoxedUint::from_be_slice(&value, bits).unwrap();
        let (signature, (encapsulation, _)) = (secret.sign(MESSAGE), public.share_key().unwrap());
        let rsa_invert =
            || rsa_decrypt_and_check(&rsa, None::<&mut rand::rngs::ThreadRng>, &number).unwrap();
        let rsa_signer = rsa::pkcs1v15::SigningKey::<Sha256>::new(rsa.clone());
        let rsa_verifier = rsa::pkcs1v15::VerifyingKey::<Sha256>::new(rsa.to_public_key());
        let rsa_signature = rsa_signer.sign(MESSAGE);

        let mut pair = Pair { criterion, bits };
        pair.run("keygen", make_ours, make_theirs);
        pair.run(
            "evaluate",
            || public.evaluate_bytes(&value).unwrap(),
            || rsa_encrypt(&rsa, &number).unwrap(),
        );
        pair.run("invert", || secret.invert_bytes(&value).unwrap(), rsa_invert);
        pair.run("sign", || secret.sign(MESSAGE), || rsa_signer.sign(MESSAGE));
        pair.run(
            "verify",
            || public.verify(MESSAGE, &signature).unwrap(),
            || rsa_verifier.verify(MESSAGE, &rsa_signature).unwrap(),
        );
        // RSA-KEM inverts and hashes.
        pair.run(
            "decapsulate",
            || secret.decapsulate(&encapsulation).unwrap(),
            || Sha256::digest(rsa_invert().to_be_bytes()),
        );
    }
}

struct Pair<'a> {
    criterion: &'a mut Criterion,
    bits: u32,
}

impl Pair<'_> {
    /// As `OPERATION/BITS/isotrap` and `OPERATION/BITS/rsa`.
    fn run<A, B>(&mut self, operation: &str, ours: impl Fn() -> A, theirs: impl Fn() -> B) {
        let mut group = self.criterion.benchmark_group(format!("{operation}/{}", self.bits));
        group.sampling_mode(SamplingMode::Flat);
        if operation == "keygen" {
            group.sample_size(20).measurement_time(Duration::from_secs(10));
        }
        group.bench_function("isotrap", |bencher| bencher.iter(&ours));
        group.bench_function("rsa", |bencher| bencher.iter(&theirs));
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_secs(1))
        .measurement_time(Duration::from_secs(2));
    targets = beside_rsa
}
criterion_main!(benches);
