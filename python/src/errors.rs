//! From the library's errors to the exceptions in `package/isotrap/_errors.py`.

use isotrap::Error;
use pyo3::prelude::*;

macro_rules! import_exceptions {
    ($($name:ident),*) => {
        mod classes {
            $(pyo3::import_exception!(isotrap._errors, $name);)*
        }
        pub use classes::{$($name),*};
    };
}

import_exceptions!(
    AmbiguityWarning,
    DecryptionError,
    Fault,
    FormatError,
    InvalidArgument,
    InvalidCertificate,
    InvalidKey,
    InvalidSignature,
    NoFunction,
    NoRandomness,
    NotAPermutation,
    OutOfMemory,
    OutOfRange,
    PassphraseRequired,
    TooLarge,
    WrongPassphrase,
    WrongType
);

/// The exception for an error.
pub fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::TooLarge(_) => TooLarge::new_err(message),
        Error::OutOfRange => OutOfRange::new_err(message),
        Error::Syntax { .. }
        | Error::Malformed { .. }
        | Error::WrongKind { .. }
        | Error::UnknownVersion { .. }
        | Error::Mangled { .. } => FormatError::new_err(message),
        Error::InvalidKey(_) => {
            InvalidKey::new_err((message, error.key_defect().map(|defect| format!("{defect:?}"))))
        }
        Error::NotAPermutation => NotAPermutation::new_err(message),
        Error::NoFunction(_) => NoFunction::new_err(message),
        Error::Locked => PassphraseRequired::new_err(message),
        Error::WrongPassphrase => WrongPassphrase::new_err(message),
        Error::Fault => Fault::new_err(message),
        Error::NoRandomness => NoRandomness::new_err(message),
        _ => InvalidArgument::new_err(message),
    }
}

/// The one exception for all that can be wrong with a signature, ciphertext or certificate, so that
/// a caller who catches it misses nothing. Its message has what the bytes show of the cause.
pub fn refuse(
    exception: fn(String) -> PyErr,
    error: Error,
    key: &isotrap::PublicKey,
    bytes: &[u8],
) -> PyErr {
    if error == Error::Fault {
        return raise(error);
    }
    exception(match key.diagnose(bytes) {
        Some(Error::WrongLength { expected, found, .. }) => {
            format!("{error}; it has {found} bytes, and this key needs {expected}")
        }
        Some(cause) => format!("{error}; {cause}"),
        None => error.to_string(),
    })
}

/// Names the type alone, as the value may be a secret.
pub fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => WrongType::new_err(format!("expected {expected}, not {name}")),
        Err(failure) => failure,
    }
}
