//! The operating system's generator.

use rand::{SeedableRng, rngs::SysRng};

use crate::algebra::random::Stream;
use crate::fixed::wipe::Guard;
use crate::{Error, Result};

/// A stream with a seed of its own. No state is kept between calls, so a `fork` can copy none.
pub(crate) fn system_stream(_: &Guard) -> Result<Stream> {
    Stream::try_from_rng(&mut SysRng).map_err(|_| Error::NoRandomness)
}
