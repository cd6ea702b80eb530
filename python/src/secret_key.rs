//! `SecretKey`.

use std::hash::{Hash, Hasher};

use isotrap::{Error, Family, MessageDigest, Params};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString, PyTuple};

use crate::errors::{DecryptionError, WrongType, raise, refuse};
use crate::locked_key::LockedKey;
use crate::public_key::{PublicKey, summary};
use crate::{arguments, buffers, integers, work};

/// The factors of N, with what inverts the public map. Make one with SecretKey.generate().
///
/// The secrets are wiped when the object is freed. The ints, bytes and strs that its methods take
/// and return belong to Python, which never wipes them.
#[pyclass(module = "isotrap", frozen, eq, hash)]
#[derive(Debug, PartialEq)]
pub struct SecretKey(pub isotrap::SecretKey);

impl Hash for SecretKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.public_key().hash(state);
    }
}

#[pymethods]
impl SecretKey {
    /// A new key of 2048 to 16384 bits, whose degree is a prime from 5 to 127.
    ///
    /// The family is "radical", or "general", which is much slower to invert. The randomness comes
    /// from the operating system. A seed gives the same key on every machine, and is for
    /// experiments alone: a seed has 64 bits, so it is no secret, and nor is its key.
    /// With insecure=True the key may be as small as 32 bits, but then it cannot be loaded again.
    #[staticmethod]
    #[pyo3(
        signature = (bits = 3072, degree = 5, *, family = Family::Radical, seed = None, insecure = false),
        text_signature = "(bits=3072, degree=5, *, family='radical', seed=None, insecure=False)"
    )]
    fn generate(
        py: Python<'_>,
        #[pyo3(from_py_with = integers::small)] bits: u32,
        #[pyo3(from_py_with = integers::small)] degree: u32,
        #[pyo3(from_py_with = arguments::family)] family: Family,
        seed: Option<&Bound<'_, PyAny>>,
        #[pyo3(from_py_with = arguments::flag)] insecure: bool,
    ) -> PyResult<Self> {
        let params = if insecure { Params::insecure } else { Params::new };
        let params = params(bits, degree).map_err(raise)?.with_family(family);
        let seeded = seed.is_some().then(|| arguments::generator(seed)).transpose()?;
        let generate = || match seeded {
            Some(mut rng) => isotrap::SecretKey::generate(&mut rng, &params),
            None => isotrap::SecretKey::random(&params),
        };
        work::run(py, generate).map(Self)
    }

    /// A new key modulo p*q. The other arguments are those of generate().
    ///
    /// With insecure=True, any two different primes from 5 up will do.
    #[staticmethod]
    #[pyo3(
        signature = (p, q, degree = 5, *, family = Family::Radical, seed = None, insecure = false),
        text_signature = "(p, q, degree=5, *, family='radical', seed=None, insecure=False)"
    )]
    fn from_primes(
        p: &Bound<'_, PyAny>,
        q: &Bound<'_, PyAny>,
        #[pyo3(from_py_with = integers::small)] degree: u32,
        #[pyo3(from_py_with = arguments::family)] family: Family,
        seed: Option<&Bound<'_, PyAny>>,
        #[pyo3(from_py_with = arguments::flag)] insecure: bool,
    ) -> PyResult<Self> {
        use isotrap::SecretKey as Key;
        let from_primes = if insecure { Key::insecure_from_primes } else { Key::from_primes };
        isotrap::with_wiping(|| {
            let (py, p, q) = (p.py(), integers::integer(p)?, integers::integer(q)?);
            let mut rng = arguments::generator(seed)?;
            work::run(py, || from_primes(&mut rng, &p, &q, degree, family)).map(Self)
        })
    }

    /// Read a secret key in PEM armour, from a str or bytes.
    ///
    /// A locked key needs its passphrase, and raises PassphraseRequired or WrongPassphrase.
    #[staticmethod]
    #[pyo3(signature = (data, passphrase = None))]
    fn from_pem(data: &Bound<'_, PyAny>, passphrase: Option<&Bound<'_, PyAny>>) -> PyResult<Self> {
        let file = arguments::file(data)?;
        let text = arguments::pem(&file)?;
        match (work::attempt(data.py(), || isotrap::SecretKey::from_pem(text))?, passphrase) {
            (Err(Error::Locked), Some(passphrase)) => LockedKey::from_pem(data)?.unlock(passphrase),
            (key, _) => key.map(Self).map_err(raise),
        }
    }

    /// Read the binary form of a secret key.
    #[staticmethod]
    fn from_bytes(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let bytes = arguments::bytes(data)?;
        work::run(data.py(), || isotrap::SecretKey::from_bytes(&bytes)).map(Self)
    }

    /// The key in PEM armour. It is not encrypted, unless a passphrase is given.
    #[pyo3(signature = (passphrase = None))]
    fn to_pem<'py>(
        &self,
        py: Python<'py>,
        passphrase: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bound<'py, PyString>> {
        Ok(match passphrase {
            Some(passphrase) => PyString::new(py, &self.lock(passphrase)?.0.to_pem()),
            None => PyString::new(py, &self.0.to_pem()),
        })
    }

    /// The binary form, which is not encrypted.
    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.0.to_bytes())
    }

    /// Encrypt the key under a passphrase: a str, or the bytes of a passphrase file.
    fn lock(&self, passphrase: &Bound<'_, PyAny>) -> PyResult<LockedKey> {
        let (py, key) = (passphrase.py(), self.0.clone());
        let passphrase = arguments::passphrase(passphrase)?;
        work::attempt_on_a_thread(py, move || key.lock(&passphrase))?.map(LockedKey).map_err(raise)
    }

    /// The public key.
    fn public_key(&self) -> PublicKey {
        PublicKey(self.0.public_key().clone())
    }

    /// The x that the public key maps to y. Raises OutOfRange unless 0 <= y < N.
    ///
    /// Never invert values that others choose: one answer can forge a signature or open a
    /// ciphertext.
    fn invert<'py>(&self, y: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let y = integers::residue(y, self.0.public_key().size())?;
        let bytes = y.as_bytes();
        integers::from_bytes(y.py(), &work::run(y.py(), || self.0.invert_bytes(bytes))?)
    }

    /// The signature of a message. The same key and message always give the same signature.
    fn sign(&self, message: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
        let (py, key, message) = (message.py(), self.0.clone(), arguments::bytes(message)?);
        let signature = work::attempt_on_message(py, message.len(), move || {
            key.sign_digest(&MessageDigest::of(&message))
        })?;
        Ok(signature.map_err(raise)?.as_bytes().to_vec())
    }

    /// The message in a ciphertext.
    ///
    /// Raises DecryptionError if the ciphertext was altered, or is for another key or context.
    #[pyo3(signature = (ciphertext, *, context = None))]
    fn decrypt<'py>(
        &self,
        ciphertext: &Bound<'py, PyAny>,
        context: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, key) = (ciphertext.py(), self.0.clone());
        let (bytes, context) = (arguments::bytes(ciphertext)?, arguments::context(py, context)?);
        let message_bytes = bytes.len().saturating_sub(key.public_key().ciphertext_overhead());
        let mut buffer = buffers::for_ciphertext(key.public_key(), message_bytes)?;
        let opened = work::attempt_on_message(py, bytes.len() + context.len(), move || {
            buffer.extend_from_slice(&bytes);
            Ok((key.open_in_place(&mut buffer, &context), buffer))
        })?;
        match opened.map_err(raise)? {
            (Ok(()), message) => buffers::to_python(py, &message),
            (Err(error), bytes) => {
                Err(refuse(DecryptionError::new_err, error, self.0.public_key(), &bytes))
            }
        }
    }

    /// The 32 shared bytes in an encapsulation.
    ///
    /// Raises DecryptionError if the encapsulation is malformed. One that was altered, or made for
    /// another key, may give unrelated bytes and no error.
    fn decapsulate<'py>(&self, encapsulation: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let (py, bytes) = (encapsulation.py(), arguments::bytes(encapsulation)?);
        let shared = work::attempt(py, || self.0.decapsulate(&bytes))?.map_err(|error| {
            refuse(DecryptionError::new_err, error, self.0.public_key(), &bytes)
        })?;
        Ok(PyBytes::new(py, shared.as_bytes()))
    }

    /// The proof that the public key is a permutation, for PublicKey.verify_certificate().
    fn certify(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Ok(work::run(py, || self.0.certify())?.as_bytes().to_vec())
    }

    /// Make the slow checks that loading leaves out, and raise InvalidKey if one fails.
    ///
    /// A key that passes is a permutation.
    fn check(&self, py: Python<'_>) -> PyResult<()> {
        work::run(py, || self.0.check())
    }

    /// (p, q), the larger first. These are the secret, and Python cannot wipe them.
    fn primes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, isotrap::with_wiping(|| integers::all_to_python(py, self.0.primes()))?)
    }

    /// "radical" or "general".
    #[getter]
    fn family(&self) -> String {
        self.0.family().to_string()
    }

    fn __repr__(&self) -> String {
        format!("<isotrap.SecretKey family={} {}>", self.0.family(), summary(self.0.public_key()))
    }

    fn __reduce__(&self) -> PyResult<()> {
        Err(WrongType::new_err(
            "a SecretKey is not pickled, so that it cannot reach a file or a pipe by accident; \
             pass key.lock(passphrase), or key.to_pem() for SecretKey.from_pem()",
        ))
    }

    fn __copy__(key: Py<Self>) -> Py<Self> {
        key
    }

    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(key: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        key
    }
}
