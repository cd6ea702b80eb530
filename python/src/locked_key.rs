//! `LockedKey`, and `load_key` for a file whose kind is not known.

use std::hash::{Hash, Hasher};

use isotrap::Key;
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::errors::{FormatError, raise};
use crate::public_key::{PublicKey, summary};
use crate::secret_key::SecretKey;
use crate::{arguments, work};

/// A secret key under a passphrase, from SecretKey.lock(). Its public key can be read without one.
#[pyclass(module = "isotrap", frozen, eq, hash)]
#[derive(Debug, PartialEq)]
pub struct LockedKey(pub isotrap::LockedKey);

impl Hash for LockedKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_bytes().hash(state);
    }
}

#[pymethods]
impl LockedKey {
    /// Read a locked key in PEM armour, from a str or bytes.
    #[staticmethod]
    pub fn from_pem(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let file = arguments::file(data)?;
        let text = arguments::pem(&file)?;
        work::run(data.py(), || isotrap::LockedKey::from_pem(text)).map(Self)
    }

    /// Read the binary form of a locked key.
    #[staticmethod]
    fn from_bytes(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let bytes = arguments::bytes(data)?;
        work::run(data.py(), || isotrap::LockedKey::from_bytes(&bytes)).map(Self)
    }

    /// The locked key in PEM armour, as the command writes it.
    fn to_pem(&self) -> String {
        self.0.to_pem()
    }

    /// The binary form.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// The secret key. The passphrase is a str, or the bytes of a passphrase file.
    ///
    /// Raises WrongPassphrase if it is wrong, or if the locked key was altered.
    pub fn unlock(&self, passphrase: &Bound<'_, PyAny>) -> PyResult<SecretKey> {
        let (py, key) = (passphrase.py(), self.0.clone());
        let passphrase = arguments::passphrase(passphrase)?;
        let unlocked = work::attempt_on_a_thread(py, move || key.unlock(&passphrase))?;
        unlocked.map(SecretKey).map_err(raise)
    }

    /// The public key. Only unlock() shows that nobody has replaced it.
    fn public_key(&self) -> PublicKey {
        PublicKey(self.0.public_key().clone())
    }

    fn __repr__(&self) -> String {
        format!("<isotrap.LockedKey {}>", summary(self.0.public_key()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.0.to_bytes(),)))
    }
}

/// The PublicKey, SecretKey or LockedKey in the contents of a file, which are a str or bytes.
///
/// It reads what the command reads: the binary form, or PEM in UTF-8 or UTF-16.
#[pyfunction]
pub fn load_key<'py>(data: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let (py, file) = (data.py(), arguments::file(data)?);
    match work::run(py, || Key::decode(&file))? {
        Key::Public(key) => PublicKey(key).into_bound_py_any(py),
        Key::Secret(key) => SecretKey(key).into_bound_py_any(py),
        Key::Locked(key) => LockedKey(key).into_bound_py_any(py),
        _ => Err(FormatError::new_err("the Python package has no class for this kind of key")),
    }
}
