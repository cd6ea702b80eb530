//! Naming what people give us by mistake.

use super::{Kind, pem};
use crate::Error;

/// Text that marks a kind of file. The first that is found counts.
const MARKS: [(&str, &str); 13] = [
    ("BEGIN ISOTRAP SECRET KEY", "a secret key in PEM armour"),
    ("BEGIN ISOTRAP PUBLIC KEY", "a public key in PEM armour"),
    ("BEGIN OPENSSH PRIVATE KEY", "an OpenSSH private key"),
    ("BEGIN PGP", "OpenPGP data"),
    ("BEGIN CERTIFICATE", "an X.509 certificate or request"),
    ("BEGIN RSA PRIVATE KEY", "an OpenSSL RSA private key"),
    ("PRIVATE KEY-----", "an OpenSSL private key"),
    ("PUBLIC KEY-----", "an OpenSSL public key"),
    ("BEGIN SSH2", "an SSH key"),
    ("PuTTY-User-Key-File", "a PuTTY SSH key"),
    ("ssh-rsa ", "an OpenSSH public key"),
    ("ssh-ed25519", "an OpenSSH public key"),
    ("ecdsa-sha2-", "an OpenSSH public key"),
];

/// Marks are looked for only so far, as the bytes may be a gigabyte of something else.
const SEARCHED_BYTES: usize = 1 << 14;

/// The error for bytes that do not start as `expected` should.
pub(super) fn refusal(bytes: &[u8], expected: &'static str) -> Error {
    if let Some(kind) = Kind::of(bytes) {
        return kind.in_place_of(expected);
    }
    let text = pem::ascii_part(&bytes[..bytes.len().min(SEARCHED_BYTES)]);
    match MARKS.iter().find(|(mark, _)| text.contains(mark)) {
        Some(&(_, found)) => Error::WrongKind { expected, found },
        None if is_der_sequence(bytes) => {
            Error::WrongKind { expected, found: "an OpenSSL key or other DER data" }
        }
        None if bytes.is_empty() => Error::Malformed { expected, reason: "it is empty" },
        None => Error::Malformed { expected, reason: "it has no isotrap header" },
    }
}

fn is_der_sequence(bytes: &[u8]) -> bool {
    match *bytes {
        [0x30, 0x82, high, low, ref rest @ ..] => {
            rest.len() == usize::from(u16::from_be_bytes([high, low]))
        }
        [0x30, 0x81, len, ref rest @ ..] | [0x30, len, ref rest @ ..] => {
            rest.len() == usize::from(len)
        }
        _ => false,
    }
}
