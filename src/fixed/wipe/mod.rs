//! Wiping what no destructor reaches: GMP's heap, the stack and the registers.

mod gmp_heap;
mod registers;
mod wiped;

use std::hint::black_box;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Deref;

pub(crate) use wiped::Wiped;

/// Proof that the stack and the registers will be cleared after the running code. A function that
/// handles a secret takes one, and only [`guard`] and [`guard_with_gmp`] hand them out. It is lent
/// for one call, and cannot leave its thread.
pub(crate) struct Guard(PhantomData<*const ()>);

/// A [`Guard`] under which GMP may hold secrets too: its heap is wiped, and more of the stack.
pub(crate) struct GmpGuard(Guard);

impl Deref for GmpGuard {
    type Target = Guard;

    fn deref(&self) -> &Guard {
        &self.0
    }
}

/// Runs work on secrets in fixed-width arithmetic, whose frames are small, and cleans up after it.
pub(crate) fn guard<T>(work: impl FnOnce(&Guard) -> T) -> T {
    // Unoptimised ChaCha20 and Poly1305 have large frames.
    guarded::<{ if cfg!(unoptimized) { 96 << 10 } else { 48 << 10 } }, T>(|| {
        work(&Guard(PhantomData))
    })
}

/// Runs work that gives secrets to GMP, and cleans up after it.
pub(crate) fn guard_with_gmp<T>(work: impl FnOnce(&GmpGuard) -> T) -> T {
    gmp_heap::install();
    guarded::<{ 96 << 10 }, T>(|| work(&GmpGuard(Guard(PhantomData))))
}

/// Runs `work`, then clears the vector registers and the 256 KiB of stack below the caller.
///
/// Every method of a key does this for itself. It is for your own arithmetic on secrets, such as
/// on [`SecretKey::primes`](crate::SecretKey::primes).
///
/// From the first call on, which making or loading a secret key also makes, GMP wipes every block
/// that it frees or outgrows. That holds for the whole process, and for good. The hooks wrap the
/// memory functions that GMP had before, so install any of your own first.
pub fn with_wiping<T>(work: impl FnOnce() -> T) -> T {
    gmp_heap::install();
    guarded::<{ 256 << 10 }, T>(work)
}

/// The result must hold its secrets on the heap: it passes through frames that are not wiped.
fn guarded<const DEPTH: usize, T>(work: impl FnOnce() -> T) -> T {
    /// A destructor, so that a panic in a caller's callback or generator cleans up too.
    struct Cleanup<const DEPTH: usize>;

    impl<const DEPTH: usize> Drop for Cleanup<DEPTH> {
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

    /// Keeps the work below the return address and padding at the top of `clear_stack`'s frame.
    #[inline(never)]
    fn below_a_gap<T>(work: impl FnOnce() -> T) -> T {
        let mut gap = [0u8; 256];
        black_box(&mut gap);
        let result = in_own_frame(work);
        black_box(&gap);
        result
    }

    let _cleanup = Cleanup::<DEPTH>;
    below_a_gap(work)
}

#[inline(never)]
fn clear_stack<const DEPTH: usize>() {
    let mut below = MaybeUninit::<[u8; DEPTH]>::uninit();
    // SAFETY: this writes the one array that the pointer points to.
    unsafe { below.as_mut_ptr().write_bytes(0, 1) };
    black_box(&mut below);
}
