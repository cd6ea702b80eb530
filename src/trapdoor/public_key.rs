//! The public key `(r, s, N)`.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rug::Integer;
use sha2::{Digest, Sha256};

use super::encoding::encode_public;
use super::params::Policy;
use super::primes::odd_primes_below;
use super::public_map::PublicMap;
use crate::algebra::integer::{balanced, bit_length, is_prime};
use crate::algebra::{Field, Polynomial};
use crate::fixed::wipe;
use crate::isogeny::{Curve, Degree, Isogeny};
use crate::{KeyDefect, Result};

/// The permutation `x → r(x)/s(x)` of `Z/N`, which anyone can evaluate.
///
/// **The raw map is as unsafe for messages as textbook RSA.** Use [`encrypt`](Self::encrypt),
/// [`encapsulate`](Self::encapsulate) and signatures for those.
///
/// Polynomials come lowest degree first, and all coefficients are in `(−N/2, N/2)`, as in the
/// paper. Clones are cheap.
#[derive(Clone)]
pub struct PublicKey(Arc<Parts>);

struct Parts {
    /// Over `Z/N`.
    isogeny: Isogeny,
    map: PublicMap,
    fingerprint: [u8; 32],
}

impl PublicKey {
    /// The key modulo `n` whose isogeny starts at `y² = x³ + ax + b` and has the monic kernel
    /// polynomial `kernel`. The coefficients may be any representatives modulo `n`.
    ///
    /// Only a [`Certificate`](crate::Certificate) from the holder of the factors can show that the
    /// result is a permutation.
    ///
    /// # Errors
    ///
    /// If the size or degree is unsupported, or the parts do not describe an isogeny modulo `n`.
    pub fn from_components(
        n: &Integer,
        a: &Integer,
        b: &Integer,
        kernel: &[Integer],
    ) -> Result<Self> {
        Self::validate(n, [a, b], kernel, Policy::Secure)
    }

    /// Every public key, however it arrives, is made here.
    pub(super) fn validate(
        n: &Integer,
        [a, b]: [&Integer; 2],
        kernel: &[Integer],
        policy: Policy,
    ) -> Result<Self> {
        policy.require_bits(bit_length(n))?;
        let degree = (2 * kernel.len()).saturating_sub(1);
        let degree = Degree::new(degree.try_into().unwrap_or(u32::MAX))?;
        if *n < 0 || n.is_even() {
            return Err(KeyDefect::ModulusEvenOrNegative.into());
        }
        let residues = Field::residues(n.clone());
        let h = residues.polynomial(kernel);
        if h.coefficient(degree.half()) != residues.element(1) {
            return Err(KeyDefect::KernelNotMonic.into());
        }
        let isogeny = Curve::new(residues.element(a), residues.element(b))
            .and_then(|curve| Isogeny::by_kohel(&curve, h, degree))
            .map_err(|_| KeyDefect::NotAnIsogeny)?;
        let fingerprint = Sha256::digest(encode_public(&isogeny)).into();
        Ok(Self(Arc::new(Parts { map: PublicMap::new(&isogeny), isogeny, fingerprint })))
    }

    /// `r(x)/s(x) mod N`. The length of an [`Integer`] gives away its leading zeros, so for a
    /// secret use [`evaluate_bytes`](Self::evaluate_bytes).
    ///
    /// # Errors
    ///
    /// If `x` is outside `0..N`.
    pub fn evaluate(&self, x: &Integer) -> Result<Integer> {
        let map = self.map();
        wipe::guard(|guard| Ok(map.evaluate(&map.read_integer(x)?, guard)?.to_integer()))
    }

    /// Evaluates in constant time, on big-endian values of exactly [`size`](Self::size) bytes.
    ///
    /// # Errors
    ///
    /// If `x` has another length, or is not below `N`.
    pub fn evaluate_bytes(&self, x: &[u8]) -> Result<Vec<u8>> {
        let map = self.map();
        wipe::guard(|guard| Ok(map.write(&map.evaluate(&map.read(x)?, guard)?)))
    }

    /// The slow checks that loading leaves out: that `N` is not prime or a power, has no factor
    /// below 2²⁰ or next to its square root, and shares none with a coefficient.
    ///
    /// A key that passes may still be weak, or no permutation.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidKey`](crate::Error::InvalidKey), with the check that failed.
    pub fn check(&self) -> Result<()> {
        let n = self.modulus();
        let coefficients = [self.curve(), self.codomain()].concat().into_iter();
        let mut coefficients = coefficients.chain(self.kernel()).chain(self.numerator());
        let above_root = n.clone().sqrt() + 1u8;
        self.require_no_small_factor()?;
        let defect = if n.is_perfect_power() || is_prime(n) {
            KeyDefect::ModulusPrimeOrPower
        } else if (above_root.square() - n).is_perfect_square() {
            KeyDefect::FactorsNearSquareRoot
        } else if coefficients.any(|c| c != 0 && c.gcd(n) != 1) {
            KeyDefect::CoefficientSharesFactor
        } else {
            return Ok(());
        };
        Err(defect.into())
    }

    /// Trial division below 2²⁰.
    pub(crate) fn require_no_small_factor(&self) -> Result<()> {
        let divides = |&p: &usize| self.modulus().is_divisible_u(p as u32);
        match odd_primes_below(1 << 20).iter().any(divides) {
            true => Err(KeyDefect::SmallFactor.into()),
            false => Ok(()),
        }
    }

    /// `N`.
    pub fn modulus(&self) -> &Integer {
        self.isogeny().field().order()
    }

    /// The size of `N` in bits.
    pub fn bits(&self) -> u32 {
        self.modulus().significant_bits()
    }

    /// The size of `N` in bytes.
    pub fn size(&self) -> usize {
        self.map().size()
    }

    /// The degree `ℓ`.
    pub fn degree(&self) -> u32 {
        self.isogeny().degree()
    }

    /// `r`, monic of degree `ℓ`.
    pub fn numerator(&self) -> Vec<Integer> {
        self.balanced(self.isogeny().numerator())
    }

    /// `s = h²`.
    pub fn denominator(&self) -> Vec<Integer> {
        self.balanced(self.isogeny().denominator())
    }

    /// The kernel polynomial `h`, monic of degree `(ℓ − 1)/2`.
    pub fn kernel(&self) -> Vec<Integer> {
        self.balanced(self.isogeny().kernel())
    }

    /// `[a, b]` of the curve that the isogeny starts at. Anyone can compute them from `r` and `s`.
    pub fn curve(&self) -> [Integer; 2] {
        self.balanced_curve(self.isogeny().domain())
    }

    /// `[A, B]` of the curve that it ends at.
    pub fn codomain(&self) -> [Integer; 2] {
        self.balanced_curve(self.isogeny().codomain())
    }

    /// The SHA-256 digest of [`to_bytes`](Self::to_bytes).
    pub fn fingerprint(&self) -> [u8; 32] {
        self.0.fingerprint
    }

    /// The isogeny modulo `p`, a prime factor of `N`. It runs in variable time, and holds `p`, so
    /// use it inside [`with_wiping`](crate::with_wiping) if the key matters.
    ///
    /// ```
    /// use isotrap::{Params, PermutationFunction, SecretKey};
    ///
    /// let secret = SecretKey::random(&Params::insecure(128, 5)?)?;
    /// let [p, _] = secret.primes();
    /// let isogeny = secret.public_key().isogeny_modulo(p)?;
    /// assert_eq!(isogeny.field().order(), p);
    /// assert!(PermutationFunction::new(isogeny).is_ok());
    /// # Ok::<(), isotrap::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `p` does not divide `N`, is not prime, is below 5, or is the degree.
    pub fn isogeny_modulo(&self, p: &Integer) -> Result<Isogeny> {
        if *p < 5 || !self.modulus().is_divisible(p) {
            return Err(KeyDefect::WrongFactors.into());
        }
        let field =
            is_prime(p).then(|| Field::residues(p.clone())).ok_or(KeyDefect::CompositeFactor)?;
        Degree::over(&field, self.degree())?;
        Ok(self.isogeny().over_field(&field))
    }

    pub(crate) fn map(&self) -> &PublicMap {
        &self.0.map
    }

    pub(super) fn isogeny(&self) -> &Isogeny {
        &self.0.isogeny
    }

    fn balanced(&self, f: &Polynomial) -> Vec<Integer> {
        f.residues().iter().map(|c| balanced(c, self.modulus())).collect()
    }

    fn balanced_curve(&self, curve: &Curve) -> [Integer; 2] {
        [curve.a(), curve.b()].map(|c| balanced(c.residue(), self.modulus()))
    }
}

impl PartialEq for PublicKey {
    fn eq(&self, other: &Self) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for PublicKey {}

impl Hash for PublicKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fingerprint = self.0.fingerprint.map(|byte| format!("{byte:02x}")).concat();
        f.debug_struct("PublicKey")
            .field("bits", &self.bits())
            .field("degree", &self.degree())
            .field("fingerprint", &fingerprint)
            .finish_non_exhaustive()
    }
}
