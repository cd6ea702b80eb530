//! Copies of a message or ciphertext. These may be too large for the memory that is left, and the
//! usual ways of copying would then abort the interpreter.

use isotrap::limits;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{OutOfMemory, raise};

fn no_room<E>(_: E) -> PyErr {
    OutOfMemory::new_err("there is not enough memory for a copy of the message")
}

/// An empty buffer with room for the ciphertext of a message of this length.
pub fn for_ciphertext(key: &isotrap::PublicKey, message_bytes: usize) -> PyResult<Vec<u8>> {
    limits::check_plaintext_size(message_bytes as u64).map_err(raise)?;
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(message_bytes + key.ciphertext_overhead()).map_err(no_room)?;
    Ok(buffer)
}

pub fn to_python<'py>(py: Python<'py>, buffer: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    let fill = |bytes: &mut [u8]| {
        py.detach(|| bytes.copy_from_slice(buffer));
        Ok(())
    };
    PyBytes::new_with(py, buffer.len(), fill).map_err(no_room)
}
