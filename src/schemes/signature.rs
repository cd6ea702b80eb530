//! Signatures by full-domain hash: the signature is the preimage of a hash onto `Z/N`.

use std::{fmt, io};

use sha2::{Digest, Sha256};

use super::bound_hash;
use crate::fixed::{Natural, wipe};
use crate::trapdoor::encoding::{HEADER_LEN, Kind};
use crate::trapdoor::{PublicKey, SecretKey};
use crate::{Error, Result};

/// A signature: nine bytes of header, and a value as long as the modulus. A message has exactly
/// one under each key.
///
/// ```
/// use isotrap::signature::{Signer, Verifier};
/// use isotrap::{Params, SecretKey, Signature, rand};
///
/// let secret = SecretKey::generate(&mut rand::rng(), &Params::default())?;
/// let stored = secret.try_sign(b"pay 10")?.as_bytes().to_vec();
///
/// let signature = Signature::try_from(&stored[..])?;
/// assert!(secret.public_key().verify(b"pay 10", &signature).is_ok());
/// assert!(secret.public_key().verify(b"pay 99", &signature).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature(Box<[u8]>);

impl Signature {
    /// The encoding, which [`TryFrom`] reads.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

/// The running SHA-256 of a message, for one that is too long to hold.
///
/// ```
/// # use isotrap::{MessageDigest, Params, SecretKey, rand};
/// # let secret = SecretKey::generate(&mut rand::rng(), &Params::default())?;
/// # let mut file = &b"a long message"[..];
/// let mut digest = MessageDigest::new();
/// std::io::copy(&mut file, &mut digest)?;
/// let signature = secret.sign_digest(&digest)?;
/// secret.public_key().verify_digest(&digest, &signature)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct MessageDigest(Sha256);

impl MessageDigest {
    /// The digest of the empty message.
    pub fn new() -> Self {
        Self::default()
    }

    /// The digest of a message that starts with these bytes.
    pub fn of(bytes: &[u8]) -> Self {
        Self(Sha256::new_with_prefix(bytes))
    }

    /// Appends to the message.
    pub fn update(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    /// MGF1 of a seed that binds the message to the key. It is still to be reduced modulo `N`.
    fn full_domain(&self, key: &PublicKey) -> Natural {
        let seed =
            bound_hash(Kind::Signature, key).chain_update(self.0.clone().finalize()).finalize();
        let mut bytes = vec![0; key.map().wide_size()];
        for (counter, chunk) in (0u32..).zip(bytes.chunks_mut(Sha256::output_size())) {
            let block =
                Sha256::new_with_prefix(seed).chain_update(counter.to_be_bytes()).finalize();
            chunk.copy_from_slice(&block[..chunk.len()]);
        }
        Natural::from_be_bytes(&bytes)
    }
}

impl SecretKey {
    /// Signs a message that was hashed in pieces. [`signature::Signer`] gives the same signature.
    ///
    /// # Errors
    ///
    /// [`Error::Fault`] if the result fails its check.
    pub fn sign_digest(&self, message: &MessageDigest) -> Result<Signature> {
        let (public, hash) = (self.public_key(), message.full_domain(self.public_key()));
        let value =
            wipe::guard(|guard| self.preimage(&hash, guard).map(|x| public.map().write(&x)))?;
        Ok(Signature([&Kind::Signature.header()[..], &value].concat().into()))
    }
}

impl PublicKey {
    /// Verifies a signature of a message that was hashed in pieces, as [`signature::Verifier`]
    /// does.
    ///
    /// # Errors
    ///
    /// [`Error::BadSignature`], whatever is wrong with it.
    pub fn verify_digest(&self, message: &MessageDigest, signature: &Signature) -> Result<()> {
        match self.map().read(&signature.0[HEADER_LEN..]) {
            Ok(x) if self.map().sends(&x, &message.full_domain(self)) => Ok(()),
            _ => Err(Error::BadSignature),
        }
    }
}

impl signature::Signer<Signature> for SecretKey {
    fn try_sign(&self, message: &[u8]) -> signature::Result<Signature> {
        self.sign_digest(&MessageDigest::of(message)).map_err(signature::Error::from_source)
    }
}

impl signature::Verifier<Signature> for PublicKey {
    fn verify(&self, message: &[u8], signature: &Signature) -> signature::Result<()> {
        self.verify_digest(&MessageDigest::of(message), signature)
            .map_err(signature::Error::from_source)
    }
}

impl signature::KeypairRef for SecretKey {
    type VerifyingKey = PublicKey;
}

impl signature::SignatureEncoding for Signature {
    type Repr = Box<[u8]>;
}

impl TryFrom<&[u8]> for Signature {
    type Error = Error;

    /// Checks the header. Only the key can judge the rest.
    fn try_from(bytes: &[u8]) -> Result<Self> {
        Kind::Signature.body(bytes).map(|_| Self(bytes.into()))
    }
}

impl From<Signature> for Box<[u8]> {
    fn from(signature: Signature) -> Self {
        signature.0
    }
}

impl AsRef<[u8]> for Signature {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl io::Write for MessageDigest {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.update(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl fmt::Debug for MessageDigest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MessageDigest").finish_non_exhaustive()
    }
}
