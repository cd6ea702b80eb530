//! The interface of a back end, and the choice of one at run time.

#[cfg(target_arch = "x86_64")]
mod ifma;
mod portable;

use std::fmt;
use std::panic::RefUnwindSafe;

use super::{Mask, Natural};

/// An implementation of the constant-time arithmetic. All give the same results.
///
/// Setting the environment variable `ISOTRAP_BACKEND` to `portable` forces the portable one for
/// the keys that are made or loaded from then on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// GMP's side-channel-silent functions.
    Portable,
    /// AVX-512 IFMA.
    Ifma,
}

impl Backend {
    /// The back end that a key made or loaded now will use: the fastest that the processor has,
    /// or the portable one if it is forced or the crate was compiled without optimisation.
    pub fn current() -> Self {
        let forced = std::env::var_os("ISOTRAP_BACKEND").is_some_and(|name| name == "portable");
        #[cfg(target_arch = "x86_64")]
        let has_ifma = ifma::is_supported();
        #[cfg(not(target_arch = "x86_64"))]
        let has_ifma = false;
        if has_ifma && !forced && !cfg!(unoptimized) { Self::Ifma } else { Self::Portable }
    }

    /// The arithmetic modulo 1, 2 or 4 odd moduli of one width. What the vector code cannot
    /// serve goes to the portable code.
    pub(super) fn montgomery(self, moduli: &[Natural]) -> Box<dyn Montgomery> {
        #[cfg(target_arch = "x86_64")]
        if let Some(vector) = (self == Self::Ifma).then(|| ifma::new(moduli)).flatten() {
            return vector;
        }
        Box::new(portable::Portable::new(moduli))
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Portable => "portable",
            Self::Ifma => "AVX-512 IFMA",
        })
    }
}

/// The most products in one dot product.
pub(super) const MAX_PRODUCTS: usize = 256;

/// Two equally long runs of elements, to be multiplied in pairs. Most often each is one element.
pub(super) type Term<'a> = (&'a [u64], &'a [u64]);

/// Montgomery arithmetic modulo several numbers at once, one in each lane.
///
/// An element is [`width`](Self::width) words, in a layout that only the back end knows. Results
/// are fully reduced, and so are operands, except that the first factors of a [`Term`] may be
/// anything that [`pack`](Self::pack) takes.
pub(super) trait Montgomery: Send + Sync + RefUnwindSafe {
    fn width(&self) -> usize;

    /// `R = 2^radix_bits`.
    fn radix_bits(&self) -> usize;

    /// Puts a number no wider than the moduli into a lane of `out` that is zero.
    fn pack(&self, out: &mut [u64], lane: usize, limbs: &[u64]);

    /// Reads a lane into `limbs`, which are zero and as wide as the moduli.
    fn unpack(&self, limbs: &mut [u64], lane: usize, a: &[u64]);

    /// `a += b`.
    fn add(&self, a: &mut [u64], b: &[u64]);

    /// `a -= b`.
    fn sub(&self, a: &mut [u64], b: &[u64]);

    /// `out = Σ aᵢ·bᵢ / R`, over all terms, with one reduction.
    fn dot(&self, out: &mut [u64], terms: &[Term<'_>]);

    /// `a = b` in the lanes that `mask` sets.
    fn assign_where(&self, mask: Mask, a: &mut [u64], b: &[u64]);

    fn is_zero(&self, a: &[u64]) -> Mask;

    /// For moduli `(p, q, p, q)`, with `x` in lanes 0 and 1 of `state` and `y` in lanes 2 and 3.
    /// For each mask in turn: swaps `x` and `y` where it is set, then replaces the state by
    /// `(x², x·y)/R + addend`.
    fn ladder(&self, state: &mut [u64], addend: &[u64], swaps: &[Mask]);
}

/// `−1/odd mod 2⁶⁴`. Each Newton step doubles the number of correct bits, from 3.
fn negated_inverse(odd: u64) -> u64 {
    let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x)));
    (0..5).fold(odd, step).wrapping_neg()
}
