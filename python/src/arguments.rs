//! Reading the arguments that are not mathematics. PyO3's own conversions would raise exceptions
//! that are no `isotrap.Error`.

use std::borrow::Cow;
use std::iter;

use chacha20::ChaCha20Rng;
use isotrap::rand::{SeedableRng, rngs::SysRng};
use isotrap::zeroize::Zeroizing;
use isotrap::{Error, Family, Method, Passphrase};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{
    PyByteArray, PyBytes, PyDict, PyFrozenSet, PyIterator, PyMemoryView, PySet, PyString,
};

use crate::errors::{FormatError, InvalidArgument, TooLarge, raise, wrong_type};
use crate::integers;

/// Anything with a buffer. All but `bytes` are copied, as another thread could change them.
pub fn bytes(object: &Bound<'_, PyAny>) -> PyResult<PyBackedBytes> {
    if let Ok(bytes) = object.cast::<PyBytes>() {
        return Ok(bytes.clone().into());
    }
    let view = PyMemoryView::from(object).map_err(|_| wrong_type("bytes", object))?;
    Ok(view.call_method0("tobytes")?.cast_into::<PyBytes>()?.into())
}

/// The context of a ciphertext, which is empty unless it is given.
pub fn context(py: Python<'_>, object: Option<&Bound<'_, PyAny>>) -> PyResult<PyBackedBytes> {
    object.map_or_else(|| Ok(PyBytes::new(py, b"").into()), bytes)
}

/// The text of a `str`, or `None` for any other object.
pub fn as_text<'a>(object: &'a Bound<'_, PyAny>) -> PyResult<Option<Cow<'a, str>>> {
    let text = object.cast::<PyString>().ok().map(|text| text.to_cow()).transpose();
    // Python's own exception would hold the whole text, which may be a secret.
    text.map_err(|_| FormatError::new_err("the text has a lone surrogate, so it is not Unicode"))
}

/// The contents of a file, as a `str` or as bytes.
pub fn file(object: &Bound<'_, PyAny>) -> PyResult<Zeroizing<Vec<u8>>> {
    let copy = |bytes: &[u8]| {
        isotrap::limits::check_key_file_size(bytes.len() as u64).map_err(raise)?;
        Ok(Zeroizing::new(bytes.to_vec()))
    };
    match as_text(object)? {
        Some(text) => copy(text.as_bytes()),
        None => copy(&bytes(object).map_err(|_| wrong_type("a str or bytes", object))?),
    }
}

/// The text of a PEM file.
pub fn pem(file: &[u8]) -> PyResult<&str> {
    let refusal = "PEM must be text in UTF-8; load_key() reads binary keys and UTF-16 too";
    str::from_utf8(file).map_err(|_| FormatError::new_err(refusal))
}

/// A `str` as it stands, or the bytes of a passphrase file.
pub fn passphrase(object: &Bound<'_, PyAny>) -> PyResult<Passphrase> {
    let passphrase = match as_text(object)? {
        Some(text) => Passphrase::new(&text),
        None => Passphrase::from_file_bytes(
            &bytes(object).map_err(|_| wrong_type("a str or bytes", object))?,
        ),
    };
    passphrase.map_err(raise)
}

/// The items of an iterable, of which there may be `most`. Bytes and sets are not lists of numbers.
pub fn items<'py>(
    object: &Bound<'py, PyAny>,
    expected: &str,
    most: usize,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let is_no_list = object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>()
        || object.is_instance_of::<PyMemoryView>()
        || object.is_instance_of::<PySet>()
        || object.is_instance_of::<PyFrozenSet>()
        || object.is_instance_of::<PyDict>();
    if is_no_list {
        return Err(wrong_type(expected, object));
    }
    // `collect` would ask for the length, and print a warning if it overflows.
    let unmeasured = |mut items: Bound<'py, PyIterator>| iter::from_fn(move || items.next());
    let items = object.try_iter().and_then(|items| unmeasured(items).take(most + 1).collect());
    let items: Vec<_> = items.map_err(|refusal: PyErr| {
        let is_no_iterable = refusal.is_instance_of::<PyTypeError>(object.py());
        if is_no_iterable { wrong_type(expected, object) } else { refusal }
    })?;
    if items.len() > most {
        return Err(TooLarge::new_err(format!("expected {expected}, with at most {most} items")));
    }
    Ok(items)
}

/// The command's generator for a seed. Without one, it is seeded afresh by the operating system.
pub fn generator(seed: Option<&Bound<'_, PyAny>>) -> PyResult<ChaCha20Rng> {
    let Some(seed) = seed else {
        return ChaCha20Rng::try_from_rng(&mut SysRng).map_err(|_| raise(Error::NoRandomness));
    };
    let refusal = || InvalidArgument::new_err("a seed must be from 0 to 2**64 - 1");
    Ok(ChaCha20Rng::seed_from_u64(integers::integer(seed)?.to_u64().ok_or_else(refusal)?))
}

/// `True` or `False`, and nothing that is merely true.
pub fn flag(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    object.extract().map_err(|_| wrong_type("True or False", object))
}

pub fn family(object: &Bound<'_, PyAny>) -> PyResult<Family> {
    one_of(object, "family", [("radical", Family::Radical), ("general", Family::General)])
}

pub fn method(object: &Bound<'_, PyAny>) -> PyResult<Method> {
    one_of(object, "method", [("fast", Method::Fast), ("paper", Method::Paper)])
}

fn one_of<T>(object: &Bound<'_, PyAny>, what: &str, choices: [(&str, T); 2]) -> PyResult<T> {
    let given = as_text(object)?.ok_or_else(|| wrong_type("a str", object))?;
    let refusal = format!("the {what} must be {:?} or {:?}", choices[0].0, choices[1].0);
    let choice = choices.into_iter().find(|(name, _)| *name == given);
    choice.map(|(_, value)| value).ok_or_else(|| InvalidArgument::new_err(refusal))
}
