//! What is safe for messages: constructions that need nothing of the map but that it is a
//! trapdoor permutation. `docs/formats.md` gives every hash input.

mod encryption;
mod kem;
mod signature;
#[cfg(test)]
mod tests;

use sha2::{Digest, Sha256};

pub use self::kem::SharedKey;
pub use self::signature::{MessageDigest, Signature};
use crate::trapdoor::PublicKey;
use crate::trapdoor::encoding::Kind;

/// A hash that is separated by the header of what it is for, and bound to the key.
fn bound_hash(kind: Kind, key: &PublicKey) -> Sha256 {
    Sha256::new_with_prefix(kind.header()).chain_update(key.fingerprint())
}
