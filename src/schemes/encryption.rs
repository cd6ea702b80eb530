//! Encryption: the KEM, then ChaCha20-Poly1305. Each key seals one message, so the nonce is zero.

use chacha20poly1305::{AeadInOut, ChaCha20Poly1305, KeyInit, Nonce};
use rand::CryptoRng;
use zeroize::{Zeroize, Zeroizing};

use super::kem::{SharedKey, decapsulate, encapsulate};
use crate::fixed::wipe;
use crate::limits::{PLAINTEXT_TOO_LARGE, check_plaintext_size};
use crate::trapdoor::encoding::{HEADER_LEN, Kind};
use crate::trapdoor::{PublicKey, SecretKey};
use crate::{Error, Result};

const TAG_LEN: usize = 16;

fn cipher(key: &SharedKey) -> ChaCha20Poly1305 {
    ChaCha20Poly1305::new(key.as_bytes().into())
}

impl PublicKey {
    /// Encrypts a message of up to 1 GiB. The ciphertext shows its length, and not who sent it.
    ///
    /// ```
    /// use isotrap::{Params, SecretKey, rand};
    ///
    /// let secret = SecretKey::generate(&mut rand::rng(), &Params::default())?;
    /// let ciphertext = secret.public_key().encrypt(&mut rand::rng(), b"at dawn")?;
    /// assert_eq!(*secret.decrypt(&ciphertext)?, b"at dawn");
    /// # Ok::<(), isotrap::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the message is too long.
    pub fn encrypt<R: CryptoRng + ?Sized>(&self, rng: &mut R, message: &[u8]) -> Result<Vec<u8>> {
        require_limit(message.len())?;
        let mut buffer = Vec::with_capacity(message.len() + self.ciphertext_overhead());
        wipe::guard(|_| buffer.extend_from_slice(message));
        self.encrypt_in_place(rng, &mut buffer).inspect_err(|_| buffer.zeroize())?;
        Ok(buffer)
    }

    /// Replaces a message by its ciphertext. With
    /// [`ciphertext_overhead`](Self::ciphertext_overhead) bytes of spare capacity, it needs no
    /// other memory.
    ///
    /// # Errors
    ///
    /// As [`encrypt`](Self::encrypt). The buffer is then unchanged.
    pub fn encrypt_in_place<R: CryptoRng + ?Sized>(
        &self,
        rng: &mut R,
        buffer: &mut Vec<u8>,
    ) -> Result<()> {
        require_limit(buffer.len())?;
        let (front, tag) = wipe::guard(|guard| {
            let (front, key) = encapsulate(Kind::Ciphertext, self, rng, guard)?;
            let tag = cipher(&key).encrypt_inout_detached(
                &Nonce::default(),
                &front,
                buffer[..].as_mut().into(),
            );
            Ok::<_, Error>((front, tag.map_err(|_| PLAINTEXT_TOO_LARGE)?))
        })?;
        // The buffer may move only now that it holds no plaintext.
        buffer.reserve_exact(self.ciphertext_overhead());
        buffer.splice(..0, front);
        buffer.extend_from_slice(&tag);
        Ok(())
    }

    /// How many bytes longer a ciphertext is than its message.
    pub fn ciphertext_overhead(&self) -> usize {
        HEADER_LEN + self.size() + TAG_LEN
    }
}

impl SecretKey {
    /// Decrypts a ciphertext. Nothing is decrypted before the tag has been checked.
    ///
    /// # Errors
    ///
    /// If the header is wrong or the ciphertext too long. Whatever else is wrong with it gives the
    /// one error [`Error::Decryption`].
    pub fn decrypt(&self, ciphertext: &[u8]) -> Result<Zeroizing<Vec<u8>>> {
        require_limit(ciphertext.len().saturating_sub(self.public_key().ciphertext_overhead()))?;
        let mut buffer = Zeroizing::new(ciphertext.to_vec());
        self.decrypt_in_place(&mut buffer).map(|()| buffer)
    }

    /// Replaces a ciphertext by its message, with no other memory.
    ///
    /// # Errors
    ///
    /// As [`decrypt`](Self::decrypt). The buffer is then unchanged.
    pub fn decrypt_in_place(&self, buffer: &mut Vec<u8>) -> Result<()> {
        Kind::Ciphertext.body(buffer)?;
        let overhead = self.public_key().ciphertext_overhead();
        let len = buffer.len().checked_sub(overhead).ok_or(Error::Decryption)?;
        require_limit(len)?;
        wipe::guard(|guard| {
            let (front, rest) = buffer.split_at_mut(overhead - TAG_LEN);
            let (body, tag) = rest.split_last_chunk_mut::<TAG_LEN>().ok_or(Error::Decryption)?;
            let key = decapsulate(Kind::Ciphertext, self, &front[HEADER_LEN..], guard)?;
            let opened = cipher(&key).decrypt_inout_detached(
                &Nonce::default(),
                front,
                body.into(),
                (&*tag).into(),
            );
            opened.map_err(|_| Error::Decryption)?;

            buffer.copy_within(overhead - TAG_LEN..overhead - TAG_LEN + len, 0);
            buffer[len..].zeroize();
            buffer.truncate(len);
            Ok(())
        })
    }
}

fn require_limit(message_len: usize) -> Result<()> {
    check_plaintext_size(message_len as u64)
}
