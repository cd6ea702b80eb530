//! What is safe for messages: constructions that need nothing of the map but that it is a
//! trapdoor permutation. `docs/formats.md` gives every hash input.

mod certificate;
mod diagnosis;
mod encryption;
mod kem;
mod signature;
mod signature_traits;
#[cfg(test)]
mod tests;

use sha2::{Digest, Sha256};
use zeroize::Zeroizing;

pub use self::certificate::Certificate;
pub use self::kem::SharedKey;
pub use self::signature::{MessageDigest, Signature};
use crate::trapdoor::PublicKey;
use crate::trapdoor::encoding::Kind;

/// A hash that is separated by the header of what it is for, and bound to the key.
fn bound_hash(kind: Kind, key: &PublicKey) -> Sha256 {
    Sha256::new_with_prefix(kind.header()).chain_update(key.fingerprint())
}

/// Stretches a hash by MGF1, to bytes that are close to uniform when reduced modulo `N`.
fn full_domain(hash: Sha256, key: &PublicKey) -> Zeroizing<Vec<u8>> {
    let seed = hash.finalize();
    let mut bytes = Zeroizing::new(vec![0; key.map().wide_size()]);
    for (counter, chunk) in (0u32..).zip(bytes.chunks_mut(Sha256::output_size())) {
        let block = Sha256::new_with_prefix(seed).chain_update(counter.to_be_bytes()).finalize();
        chunk.copy_from_slice(&block[..chunk.len()]);
    }
    bytes
}
