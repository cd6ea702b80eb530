//! Keys as bytes and as text. `docs/formats.md` gives every byte.

mod binary;
mod foreign;
mod header;
mod pem;
mod serde;

pub(super) use binary::encode_public;
pub(crate) use header::{HEADER_LEN, Kind};
use zeroize::Zeroizing;

use super::{PublicKey, SecretKey};
use crate::fixed::wipe;
use crate::limits::check_key_file_size;
use crate::{Error, Result};

impl PublicKey {
    /// The binary form. A key has exactly one.
    pub fn to_bytes(&self) -> Vec<u8> {
        encode_public(self.isogeny())
    }

    /// Reads the binary form, and nothing else.
    ///
    /// # Errors
    ///
    /// If the bytes are anything but a valid public key of a supported size.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        binary::decode_public(within_limit(bytes)?)
    }

    /// The binary form in PEM armour, labelled `ISOTRAP PUBLIC KEY`.
    pub fn to_pem(&self) -> String {
        pem::armour(Kind::PublicKey, &self.to_bytes())
    }

    /// Reads PEM armour, as leniently as [`Key::decode`].
    ///
    /// # Errors
    ///
    /// If the text holds anything but a valid public key of a supported size.
    pub fn from_pem(text: &str) -> Result<Self> {
        match decode(text.as_bytes(), Kind::PublicKey.name())? {
            Key::Public(key) => Ok(key),
            Key::Secret(_) => Err(Kind::SecretKey.in_place_of(Kind::PublicKey.name())),
        }
    }
}

impl SecretKey {
    /// The binary form, which is not encrypted.
    pub fn to_bytes(&self) -> Zeroizing<Vec<u8>> {
        wipe::guard(|guard| binary::encode_secret(self, guard))
    }

    /// Reads the binary form, and nothing else. [`check`](Self::check) has the slow checks.
    ///
    /// # Errors
    ///
    /// If the bytes are anything but a valid secret key of a supported size.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        wipe::guard_with_gmp(|guard| binary::decode_secret(within_limit(bytes)?, guard))
    }

    /// The binary form in PEM armour, labelled `ISOTRAP SECRET KEY`.
    ///
    /// ```
    /// # use isotrap::{Params, SecretKey, rand};
    /// let secret = SecretKey::generate(&mut rand::rng(), &Params::default())?;
    /// assert_eq!(SecretKey::from_pem(&secret.to_pem())?, secret);
    /// # Ok::<(), isotrap::Error>(())
    /// ```
    pub fn to_pem(&self) -> Zeroizing<String> {
        wipe::guard(|_| pem::armour(Kind::SecretKey, &self.to_bytes()).into())
    }

    /// Reads PEM armour, as leniently as [`Key::decode`].
    ///
    /// # Errors
    ///
    /// If the text holds anything but a valid secret key of a supported size.
    pub fn from_pem(text: &str) -> Result<Self> {
        decode(text.as_bytes(), Kind::SecretKey.name())?.try_into()
    }
}

/// Whichever key a file holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// A public key.
    Public(PublicKey),
    /// A secret key.
    Secret(SecretKey),
}

impl Key {
    /// Reads a key file as it may have been saved: binary, or PEM in UTF-8 or UTF-16, with any
    /// line ends, width and indentation, and with text around it. A secret key may be followed or
    /// preceded by its own public key.
    ///
    /// # Errors
    ///
    /// If the file holds no valid key, or two different ones. Another program's key is named.
    pub fn decode(file: &[u8]) -> Result<Self> {
        decode(file, "key")
    }

    /// The public key, which a secret key contains.
    pub fn public_key(&self) -> &PublicKey {
        match self {
            Self::Public(key) => key,
            Self::Secret(key) => key.public_key(),
        }
    }
}

impl TryFrom<Key> for SecretKey {
    type Error = Error;

    fn try_from(key: Key) -> Result<Self> {
        match key {
            Key::Secret(key) => Ok(key),
            Key::Public(_) => Err(Kind::PublicKey.in_place_of(Kind::SecretKey.name())),
        }
    }
}

fn within_limit(file: &[u8]) -> Result<&[u8]> {
    check_key_file_size(file.len() as u64).map(|()| file)
}

/// Only a file that may hold a secret key installs GMP's hooks.
fn decode(file: &[u8], expected: &'static str) -> Result<Key> {
    let malformed = |reason| Error::Malformed { expected, reason };
    wipe::guard(|_| {
        let text = pem::ascii_part(within_limit(file)?);
        let block = |kind| pem::block(kind, &text).map_err(malformed);
        let secret =
            block(Kind::SecretKey)?.map(|bytes| SecretKey::from_bytes(&bytes)).transpose()?;
        let public =
            block(Kind::PublicKey)?.map(|bytes| PublicKey::from_bytes(&bytes)).transpose()?;
        match (secret, public, Kind::of(file)) {
            (Some(secret), Some(public), _) if *secret.public_key() != public => {
                Err(malformed(pem::SEVERAL_KEYS))
            }
            (Some(secret), ..) => Ok(Key::Secret(secret)),
            (_, Some(public), _) => Ok(Key::Public(public)),
            (.., Some(Kind::SecretKey)) => SecretKey::from_bytes(file).map(Key::Secret),
            (.., Some(Kind::PublicKey)) => PublicKey::from_bytes(file).map(Key::Public),
            _ => Err(foreign::refusal(file, expected)),
        }
    })
}
