//! The limits on input. Past any of them the answer is an immediate [`Error`](crate::Error).
//!
//! A later release may widen them.

use std::ops::RangeInclusive;

/// The size of a key's modulus, in bits.
pub const KEY_BITS: RangeInclusive<u32> = 2048..=16384;

/// The degree of a function or key, which must also be prime.
pub const DEGREES: RangeInclusive<u32> = 5..=127;

/// The size of a field, in bits.
pub const MAX_FIELD_BITS: u32 = 8192;

/// The size of a key file, in bytes.
pub const MAX_KEY_FILE_BYTES: usize = 1 << 20;

/// The size of a message to encrypt, in bytes. Signed messages have no limit.
pub const MAX_PLAINTEXT_BYTES: usize = 1 << 30;

/// The length of an expression, in bytes.
pub const MAX_EXPRESSION_BYTES: usize = 1 << 16;
