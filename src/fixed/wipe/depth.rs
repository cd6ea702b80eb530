//! For the tests: how deep an operation goes into the stack, and how deep its guards wipe.

use std::cell::Cell;
use std::hint::black_box;

const PAINT: u8 = 0xa5;
const PAINTED_BYTES: usize = 512 << 10;

thread_local! {
    /// While measuring, the lowest address that a guard would have wiped.
    static LOWEST_WIPED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// In bytes below the caller.
#[derive(Clone, Copy)]
pub(crate) struct Depths {
    pub used: usize,
    pub wiped: usize,
}

/// Paints the stack, runs `operation` with no wiping, and looks how far down the paint is gone.
pub(crate) fn measure<T>(operation: impl FnOnce() -> T) -> (T, Depths) {
    #[inline(never)]
    fn paint() -> usize {
        let mut below = [PAINT; PAINTED_BYTES];
        black_box(&mut below).as_mut_ptr().expose_provenance()
    }

    #[inline(never)]
    fn in_own_frame<T>(operation: impl FnOnce() -> T) -> T {
        operation()
    }

    let bottom = paint();
    let top = bottom + PAINTED_BYTES;
    LOWEST_WIPED.set(Some(top));
    let result = in_own_frame(operation);
    // SAFETY: this is the thread's own stack, which stays mapped after the frame is gone.
    let is_painted = |&address: &usize| unsafe {
        std::ptr::with_exposed_provenance::<u8>(address).read_volatile() == PAINT
    };
    let used = PAINTED_BYTES - (bottom..top).take_while(is_painted).count();
    (result, Depths { used, wiped: top - LOWEST_WIPED.take().unwrap() })
}

/// Whether a measurement is running, for which a wipe would hide what the work left.
pub(super) fn record_in_place_of_wiping(depth: usize) -> bool {
    let here = black_box(&raw const depth).addr();
    LOWEST_WIPED.set(LOWEST_WIPED.get().map(|lowest| lowest.min(here - depth)));
    LOWEST_WIPED.get().is_some()
}
