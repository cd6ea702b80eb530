//! RSA with `e = 65537`, three times over.

use isotrap::rand;
use isotrap::rug::{Integer, integer::Order, ops::RemRounding};
use openssl::md::Md;
use openssl::pkey::{PKey, Private};
use openssl::pkey_ctx::PkeyCtx;
use openssl::rsa::{Padding, Rsa};
use openssl::sha::sha256;
use rsa::hazmat::{rsa_decrypt_and_check, rsa_encrypt};
use rsa::traits::PublicKeyParts;
use rsa::{BoxedUint, PrivateKey};

use crate::random_value;

pub struct OpenSsl(Rsa<Private>);

impl OpenSsl {
    pub fn generate(bits: u32) -> Self {
        Self(Rsa::generate(bits).unwrap())
    }

    pub fn public(&self, x: &[u8]) -> Vec<u8> {
        let mut y = vec![0; x.len()];
        self.0.public_encrypt(x, &mut y, Padding::NONE).unwrap();
        y
    }

    /// With OpenSSL's usual blinding and check of the result.
    pub fn private(&self, y: &[u8]) -> Vec<u8> {
        let mut x = vec![0; y.len()];
        self.0.private_decrypt(y, &mut x, Padding::NONE).unwrap();
        x
    }

    /// Verifies a PKCS #1 v1.5 signature, in a context that is set up once.
    pub fn verifier(&self, message: &'static [u8]) -> impl FnMut() {
        let mut context = PkeyCtx::new(&PKey::from_rsa(self.0.clone()).unwrap()).unwrap();
        let mut signature = Vec::new();
        context.sign_init().unwrap();
        context.set_signature_md(Md::sha256()).unwrap();
        context.sign_to_vec(&sha256(message), &mut signature).unwrap();
        context.verify_init().unwrap();
        context.set_signature_md(Md::sha256()).unwrap();
        move || assert!(context.verify(&sha256(message), &signature).unwrap())
    }
}

pub struct RsaCrate(PrivateKey);

impl RsaCrate {
    pub fn generate(bits: u32) -> Self {
        Self(PrivateKey::new(&mut rand::rng(), bits as usize).unwrap())
    }

    pub fn public(&self, x: &[u8]) -> BoxedUint {
        rsa_encrypt(&self.0, &self.number(x)).unwrap()
    }

    /// With the check of the result, and no blinding.
    pub fn private(&self, y: &[u8]) -> BoxedUint {
        rsa_decrypt_and_check(&self.0, None::<&mut rand::rngs::ThreadRng>, &self.number(y)).unwrap()
    }

    fn number(&self, bytes: &[u8]) -> BoxedUint {
        BoxedUint::from_be_slice(bytes, self.0.n_bits_precision()).unwrap()
    }
}

/// Textbook RSA-CRT on GMP, with no blinding and no check.
pub struct Gmp {
    n: Integer,
    /// Each prime with its private exponent.
    halves: [(Integer, Integer); 2],
    q_inverse: Integer,
}

impl Gmp {
    pub fn generate(bits: u32) -> Self {
        let half = || {
            let start = Integer::from_digits(&random_value(bits / 2), Order::Msf);
            let p = (start | Integer::from(3) << (bits / 2 - 2)).next_prime();
            Some((p.clone(), Integer::from(65537).invert(&(p - 1)).ok()?))
        };
        let halves = [(); 2].map(|()| std::iter::repeat_with(half).flatten().next().unwrap());
        let [(p, _), (q, _)] = &halves;
        Self { n: (p * q).into(), q_inverse: q.clone().invert(p).unwrap(), halves }
    }

    pub fn public(&self, x: &[u8]) -> Integer {
        Integer::from_digits(x, Order::Msf).pow_mod(&65537.into(), &self.n).unwrap()
    }

    pub fn private(&self, y: &[u8]) -> Integer {
        let y = Integer::from_digits(y, Order::Msf);
        let [x_p, x_q] =
            self.halves.each_ref().map(|(p, d)| Integer::from(&y % p).secure_pow_mod(d, p));
        let [(p, _), (q, _)] = &self.halves;
        ((x_p - &x_q) * &self.q_inverse).rem_euc(p) * q + x_q
    }
}
