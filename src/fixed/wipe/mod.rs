//! Wiping what no destructor reaches: GMP's heap, the stack and the registers.

mod gmp_heap;
mod registers;

use std::hint::black_box;
use std::mem::MaybeUninit;

/// Runs work on secrets in fixed-width arithmetic, whose frames are small, and cleans up after it.
pub(crate) fn after_fixed<T>(work: impl FnOnce() -> T) -> T {
    // Unoptimised ChaCha20 and Poly1305 have large frames.
    guarded::<{ if cfg!(unoptimized) { 128 << 10 } else { 48 << 10 } }, T>(work)
}

/// Runs work on secrets in GMP's integers, which keep temporaries on the stack, and cleans up
/// after it. From the first call on, GMP wipes whatever it frees.
pub(crate) fn after_gmp<T>(work: impl FnOnce() -> T) -> T {
    gmp_heap::install();
    guarded::<{ 256 << 10 }, T>(work)
}

/// The result must hold its secrets on the heap: it passes through frames that are not wiped.
fn guarded<const DEPTH: usize, T>(work: impl FnOnce() -> T) -> T {
    /// A destructor, so that a panic in a caller's callback or generator cleans up too.
    struct Guard<const DEPTH: usize>;

    impl<const DEPTH: usize> Drop for Guard<DEPTH> {
        #[inline(always)]
        fn drop(&mut self) {
            registers::clear();
            clear_stack::<DEPTH>();
        }
    }

    #[inline(never)]
    fn in_own_frame<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    let _guard = Guard::<DEPTH>;
    in_own_frame(work)
}

#[inline(never)]
fn clear_stack<const DEPTH: usize>() {
    let mut below = MaybeUninit::<[u8; DEPTH]>::uninit();
    // SAFETY: this writes the one array that the pointer points to.
    unsafe { below.as_mut_ptr().write_bytes(0, 1) };
    black_box(&mut below);
}
