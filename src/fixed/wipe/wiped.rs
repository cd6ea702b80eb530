//! A value whose own bytes are cleared when it is dropped.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// For a struct that is built on a stack full of secrets and then moved to the heap. Its padding,
/// and the unused part of a `None`, take along whatever that stack held.
pub(crate) struct Wiped<T>(ManuallyDrop<T>);

impl<T> Wiped<T> {
    pub fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }
}

impl<T> Deref for Wiped<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Wiped<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> Drop for Wiped<T> {
    fn drop(&mut self) {
        let value = &raw mut *self.0;
        // SAFETY: the value is dropped once, and its bytes are never read again.
        unsafe {
            value.drop_in_place();
            value.write_bytes(0, 1);
        }
        std::hint::black_box(value);
    }
}
