//! The traits of the `signature` crate. Their error is opaque on purpose: that crate keeps an
//! error's source for outside causes, such as a hardware token that does not answer.

use sha2::{Digest, Sha256};
use signature::hazmat::{PrehashSigner, PrehashVerifier};
use signature::{
    DigestSigner, DigestVerifier, Error, KeypairRef, Result, SignatureEncoding, Signer, Verifier,
};

use super::signature::{Signature, sign, verify};
use crate::trapdoor::{PublicKey, SecretKey};

impl Signer<Signature> for SecretKey {
    fn try_sign(&self, message: &[u8]) -> Result<Signature> {
        self.sign_prehash(&Sha256::digest(message))
    }
}

impl Verifier<Signature> for PublicKey {
    fn verify(&self, message: &[u8], signature: &Signature) -> Result<()> {
        self.verify_prehash(&Sha256::digest(message), signature)
    }
}

impl DigestSigner<Sha256, Signature> for SecretKey {
    fn try_sign_digest<F: Fn(&mut Sha256) -> Result<()>>(&self, feed: F) -> Result<Signature> {
        self.sign_prehash(&digest_from(feed)?)
    }
}

impl DigestVerifier<Sha256, Signature> for PublicKey {
    fn verify_digest<F>(&self, feed: F, signature: &Signature) -> Result<()>
    where
        F: Fn(&mut Sha256) -> Result<()>,
    {
        self.verify_prehash(&digest_from(feed)?, signature)
    }
}

/// The prehash is the 32-byte SHA-256 of the message. Any other length is an error.
impl PrehashSigner<Signature> for SecretKey {
    fn sign_prehash(&self, prehash: &[u8]) -> Result<Signature> {
        sign(self, prehash.as_array().ok_or_else(Error::new)?).map_err(|_| Error::new())
    }
}

/// The prehash is the 32-byte SHA-256 of the message. Any other length is an error.
impl PrehashVerifier<Signature> for PublicKey {
    fn verify_prehash(&self, prehash: &[u8], signature: &Signature) -> Result<()> {
        verify(self, prehash.as_array().ok_or_else(Error::new)?, signature)
            .map_err(|_| Error::new())
    }
}

impl KeypairRef for SecretKey {
    type VerifyingKey = PublicKey;
}

impl SignatureEncoding for Signature {
    type Repr = Box<[u8]>;
}

fn digest_from(feed: impl Fn(&mut Sha256) -> Result<()>) -> Result<[u8; 32]> {
    let mut hash = Sha256::new();
    feed(&mut hash)?;
    Ok(hash.finalize().into())
}
