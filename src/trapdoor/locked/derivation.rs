//! From a passphrase to a cipher, by Argon2id (RFC 9106).

use argon2::{Algorithm, Argon2, Block, Version};
use chacha20poly1305::{ChaCha20Poly1305, KeyInit};
use rand::RngExt;
use zeroize::Zeroizing;

use super::Passphrase;
use crate::fixed::wipe::Guard;
use crate::limits::{MAX_UNLOCK_KIB, MAX_UNLOCK_LANES, MAX_UNLOCK_WORK_KIB, UNLOCK_TOO_COSTLY};
use crate::trapdoor::encoding::Kind;
use crate::trapdoor::system_random::system_stream;
use crate::{Error, Result};

pub(super) const SALT_LEN: usize = 16;
const KEY_LEN: usize = 32;

/// Argon2's `m`, `t` and `p`.
pub(super) struct Costs {
    pub memory_kib: u32,
    pub passes: u32,
    pub lanes: u32,
}

/// The second recommended setting of RFC 9106, section 4.
const RECOMMENDED: Costs = Costs { memory_kib: 64 << 10, passes: 3, lanes: 4 };

/// A salt, and costs that Argon2 takes and that are within the limits.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Derivation {
    params: argon2::Params,
    salt: [u8; SALT_LEN],
}

impl Derivation {
    pub fn new(Costs { memory_kib, passes, lanes }: Costs, salt: [u8; SALT_LEN]) -> Result<Self> {
        let work = u64::from(memory_kib) * u64::from(passes);
        if memory_kib > MAX_UNLOCK_KIB || work > MAX_UNLOCK_WORK_KIB || lanes > MAX_UNLOCK_LANES {
            return Err(UNLOCK_TOO_COSTLY);
        }
        let params = argon2::Params::new(memory_kib, passes, lanes, Some(KEY_LEN))
            .map_err(|_| Kind::LockedKey.malformed("its costs are below the least of Argon2"))?;
        Ok(Self { params, salt })
    }

    pub fn random(guard: &Guard) -> Result<Self> {
        Self::new(RECOMMENDED, system_stream(guard)?.random())
    }

    pub fn costs(&self) -> Costs {
        let params = &self.params;
        Costs { memory_kib: params.m_cost(), passes: params.t_cost(), lanes: params.p_cost() }
    }

    pub fn salt(&self) -> &[u8; SALT_LEN] {
        &self.salt
    }

    /// The memory is ours, as the crate would not wipe its own.
    #[expect(clippy::expect_used, reason = "every length is checked or fixed")]
    pub fn cipher(&self, passphrase: &Passphrase, _: &Guard) -> Result<ChaCha20Poly1305> {
        let (mut memory, blocks) = (Zeroizing::new(Vec::new()), self.params.block_count());
        memory.try_reserve_exact(blocks).map_err(|_| {
            Error::TooLarge("the system does not have the memory that the passphrase needs")
        })?;
        memory.resize(blocks, Block::new());

        let mut key = Zeroizing::new([0; KEY_LEN]);
        Argon2::new(Algorithm::Argon2id, Version::V0x13, self.params.clone())
            .hash_password_into_with_memory(passphrase.bytes(), &self.salt, &mut *key, &mut *memory)
            .expect("the passphrase, salt, key and memory have lengths that Argon2 takes");
        Ok(ChaCha20Poly1305::new((&*key).into()))
    }
}
