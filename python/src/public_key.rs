//! `PublicKey`.

use isotrap::{Certificate, MessageDigest, Signature, limits};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::errors::{InvalidCertificate, InvalidSignature, WrongType, raise, refuse};
use crate::{arguments, buffers, integers, work};

/// The permutation x -> r(x)/s(x) of Z/N, which anyone can evaluate.
///
/// Polynomials are lists with the lowest degree first. Their coefficients, and those of the curves,
/// are between -N/2 and N/2, as in the paper.
#[pyclass(module = "isotrap", frozen, eq, hash)]
#[derive(Debug, PartialEq, Hash)]
pub struct PublicKey(pub isotrap::PublicKey);

#[pymethods]
impl PublicKey {
    /// Read a public key in PEM armour, from a str or bytes.
    #[staticmethod]
    fn from_pem(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let file = arguments::file(data)?;
        let text = arguments::pem(&file)?;
        work::run(data.py(), || isotrap::PublicKey::from_pem(text)).map(Self)
    }

    /// Read the binary form of a public key.
    #[staticmethod]
    fn from_bytes(data: &Bound<'_, PyAny>) -> PyResult<Self> {
        let bytes = arguments::bytes(data)?;
        work::run(data.py(), || isotrap::PublicKey::from_bytes(&bytes)).map(Self)
    }

    /// The key whose isogeny starts at y^2 = x^3 + a*x + b and has this monic kernel polynomial.
    ///
    /// Only a certificate can show that the result is a permutation.
    #[staticmethod]
    fn from_components(
        modulus: &Bound<'_, PyAny>,
        a: &Bound<'_, PyAny>,
        b: &Bound<'_, PyAny>,
        kernel: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let (py, n) = (modulus.py(), integers::integer(modulus)?);
        let (a, b) = (integers::integer(a)?, integers::integer(b)?);
        let kernel = arguments::items(kernel, "a list of integers", *limits::DEGREES.end() as _)?;
        let kernel = kernel.iter().map(integers::integer).collect::<PyResult<Vec<_>>>()?;
        work::run(py, || isotrap::PublicKey::from_components(&n, &a, &b, &kernel)).map(Self)
    }

    /// The key in PEM armour, as the command writes it.
    fn to_pem(&self) -> String {
        self.0.to_pem()
    }

    /// The binary form. A key has exactly one.
    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    /// r(x)/s(x) mod N. Raises OutOfRange unless 0 <= x < N.
    ///
    /// The raw map is as unsafe for messages as textbook RSA. Use encrypt() for those.
    fn evaluate<'py>(&self, x: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let x = integers::residue(x, self.0.size())?;
        let bytes = x.as_bytes();
        integers::from_bytes(x.py(), &work::run(x.py(), || self.0.evaluate_bytes(bytes))?)
    }

    /// Return None if this is the key's signature of the message, or raise InvalidSignature.
    fn verify(&self, signature: &Bound<'_, PyAny>, message: &Bound<'_, PyAny>) -> PyResult<()> {
        let (py, key) = (message.py(), self.0.clone());
        let (bytes, message) = (arguments::bytes(signature)?, arguments::bytes(message)?);
        let signature = Signature::try_from(&*bytes);
        let verdict = work::attempt_on_message(py, message.len(), move || {
            let signature = signature?;
            key.verify_digest(&MessageDigest::of(&message), &signature)
        })?;
        verdict.map_err(|error| refuse(InvalidSignature::new_err, error, &self.0, &bytes))
    }

    /// Encrypt a message of up to 1 GiB.
    ///
    /// The ciphertext is bound to the context, which it does not hold. Decrypting needs the same.
    #[pyo3(signature = (message, *, context = None))]
    fn encrypt<'py>(
        &self,
        message: &Bound<'py, PyAny>,
        context: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, key) = (message.py(), self.0.clone());
        let (message, context) = (arguments::bytes(message)?, arguments::context(py, context)?);
        let mut buffer = buffers::for_ciphertext(&key, message.len())?;
        let ciphertext = work::attempt_on_message(py, message.len() + context.len(), move || {
            buffer.extend_from_slice(&message);
            key.seal_in_place(&mut buffer, &context).map(|()| buffer)
        })?;
        buffers::to_python(py, &ciphertext.map_err(raise)?)
    }

    /// Return (encapsulation, shared): bytes to send, and a fresh secret of 32 bytes.
    ///
    /// SecretKey.decapsulate() gets the same secret from the encapsulation.
    fn encapsulate<'py>(&self, py: Python<'py>) -> PyResult<(Vec<u8>, Bound<'py, PyBytes>)> {
        let (encapsulation, shared) = work::run(py, || self.0.share_key())?;
        Ok((encapsulation, PyBytes::new(py, shared.as_bytes())))
    }

    /// Return None if the certificate proves the key a permutation, or raise InvalidCertificate.
    fn verify_certificate(&self, certificate: &Bound<'_, PyAny>) -> PyResult<()> {
        let bytes = arguments::bytes(certificate)?;
        let verify = || self.0.verify_certificate(&Certificate::try_from(&*bytes)?);
        let verdict = work::attempt(certificate.py(), verify)?;
        verdict.map_err(|error| refuse(InvalidCertificate::new_err, error, &self.0, &bytes))
    }

    /// Make the slow checks of N that loading leaves out, and raise InvalidKey if one fails.
    ///
    /// A key that passes may still be weak, or no permutation.
    fn check(&self, py: Python<'_>) -> PyResult<()> {
        work::run(py, || self.0.check())
    }

    /// N.
    #[getter]
    fn modulus<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        integers::to_python(py, self.0.modulus())
    }

    /// The size of N in bits.
    #[getter]
    fn bits(&self) -> u32 {
        self.0.bits()
    }

    /// The degree of the isogeny.
    #[getter]
    fn degree(&self) -> u32 {
        self.0.degree()
    }

    /// r, which is monic.
    #[getter]
    fn numerator<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        integers::all_to_python(py, &self.0.numerator())
    }

    /// s, the square of the kernel polynomial.
    #[getter]
    fn denominator<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        integers::all_to_python(py, &self.0.denominator())
    }

    /// The kernel polynomial h, which is monic.
    #[getter]
    fn kernel<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        integers::all_to_python(py, &self.0.kernel())
    }

    /// (a, b) of the curve y^2 = x^3 + a*x + b that the isogeny starts at.
    #[getter]
    fn curve<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, integers::all_to_python(py, &self.0.curve())?)
    }

    /// (A, B) of the curve that the isogeny ends at.
    #[getter]
    fn codomain<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, integers::all_to_python(py, &self.0.codomain())?)
    }

    /// The SHA-256 digest of to_bytes().
    #[getter]
    fn fingerprint(&self) -> [u8; 32] {
        self.0.fingerprint()
    }

    fn __repr__(&self) -> String {
        format!("<isotrap.PublicKey {}>", summary(&self.0))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        if !limits::KEY_BITS.contains(&self.0.bits()) {
            return Err(WrongType::new_err(
                "an insecure key cannot be pickled, as it could not be loaded; \
                 pass its seed, and generate it again",
            ));
        }
        Ok((py.get_type::<Self>().getattr("from_bytes")?, (self.0.to_bytes(),)))
    }
}

/// What the `repr` of any kind of key shows.
pub fn summary(key: &isotrap::PublicKey) -> String {
    let start: String = key.fingerprint()[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("bits={} degree={} fingerprint={start}...", key.bits(), key.degree())
}
