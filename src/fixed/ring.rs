//! The ring `Z/m₀ × Z/m₁ × …`, and the ways into it.

use std::sync::Arc;

use rug::Integer;

use super::backend::{Montgomery, Term};
use super::{Backend, MAX_LANES, Natural, Residue, divsteps, words::Words};

/// Arithmetic modulo 1, 2 or 4 odd numbers at once, each in its own *lane*. Clones share.
#[derive(Clone)]
pub(crate) struct Ring(pub(super) Arc<Constants>);

pub(super) struct Constants {
    pub backend: Box<dyn Montgomery>,
    pub moduli: Vec<Natural>,
    /// The plain number 1: a product with it leaves Montgomery form.
    pub plain_one: Words,
    /// `R`, which is 1 in Montgomery form.
    one: Words,
    /// For the factor `R`, which takes a number into Montgomery form.
    pub entering: Weights,
    /// For the factor `R²/2ᵏ`, which ends an inversion by `k` division steps.
    pub inverting: Weights,
}

/// A long number is cut into pieces as wide as the moduli. To multiply it by a factor, piece `i`
/// gets the weight `factor·R·2^(64·limbs·i)`.
pub(super) type Weights = [Words; 4];

impl Ring {
    /// The ring of public moduli.
    pub fn new(moduli: &[&Integer]) -> Self {
        Self::on(Backend::current(), moduli, |number| number)
    }

    /// The ring of secret moduli. To memcheck, all that is computed in it is secret too.
    pub fn secret(moduli: &[&Integer]) -> Self {
        Self::on(Backend::current(), moduli, Natural::classified)
    }

    pub(super) fn on(backend: Backend, moduli: &[&Integer], mark: fn(Natural) -> Natural) -> Self {
        assert!(MAX_LANES.is_multiple_of(moduli.len()) && moduli.iter().all(|m| m.is_odd()));
        let limbs = moduli.iter().fold(1, |most, m| m.as_limbs().len().max(most));
        let natural = |value: &Integer| mark(Natural::from_integer(value, limbs));
        let naturals: Vec<_> = moduli.iter().map(|m| natural(m)).collect();
        let backend = backend.montgomery(&naturals);
        let power_of_two = |exponent: usize| {
            let mut words = Words::zeroed(backend.width());
            for (lane, &m) in moduli.iter().enumerate() {
                backend.pack(&mut words, lane, &natural(&((Integer::from(1) << exponent) % m)).0);
            }
            words
        };
        let weights = |first| std::array::from_fn(|i| power_of_two(first + 64 * limbs * i));
        let r = backend.radix_bits();
        Self(Arc::new(Constants {
            plain_one: power_of_two(0),
            one: power_of_two(r),
            entering: weights(2 * r),
            inverting: weights(3 * r - divsteps::step_count(limbs)),
            moduli: naturals,
            backend,
        }))
    }

    pub fn lanes(&self) -> usize {
        self.0.moduli.len()
    }

    /// The width of the moduli, and of every number that leaves the ring.
    pub fn limbs(&self) -> usize {
        self.0.moduli[0].0.len()
    }

    pub fn modulus(&self, lane: usize) -> &Natural {
        &self.0.moduli[lane]
    }

    pub fn zero(&self) -> Residue {
        self.wrap(Words::zeroed(self.0.backend.width()))
    }

    pub fn one(&self) -> Residue {
        self.wrap(self.0.one.clone())
    }

    /// One number, reduced in every lane.
    pub fn reduce(&self, number: &Natural) -> Residue {
        self.reduce_each(&[number; MAX_LANES][..self.lanes()])
    }

    /// A number for each lane, up to four times as wide as the moduli.
    pub fn reduce_each(&self, numbers: &[&Natural]) -> Residue {
        self.weighted(numbers, &self.0.entering)
    }

    pub(super) fn weighted(&self, numbers: &[&Natural], weights: &Weights) -> Residue {
        let (backend, limbs) = (&self.0.backend, self.limbs());
        let count = numbers.iter().fold(1, |most, n| n.0.len().div_ceil(limbs).max(most));
        let mut pieces = Words::zeroed(count * backend.width());
        for (lane, number) in numbers.iter().enumerate() {
            for (piece, digits) in pieces.chunks_mut(backend.width()).zip(number.0.chunks(limbs)) {
                backend.pack(piece, lane, digits);
            }
        }
        self.dot_words(&Vec::from_iter(
            pieces.chunks(backend.width()).zip(weights[..count].iter().map(|w| &**w)),
        ))
    }

    /// A non-negative integer for each lane, or one for all.
    pub fn integers(&self, values: &[&Integer]) -> Residue {
        let natural = |value: &&Integer| Natural::from_integer(value, self.limbs());
        let naturals: Vec<_> = values.iter().map(natural).collect();
        self.reduce_each(&naturals.iter().cycle().take(self.lanes()).collect::<Vec<_>>())
    }

    /// `Σ aᵢ·bᵢ` for 1 to 256 terms, at about half the cost of separate products.
    pub fn dot<'a>(&self, terms: impl IntoIterator<Item = (&'a Residue, &'a Residue)>) -> Residue {
        self.dot_words(&Vec::from_iter(terms.into_iter().map(|(a, b)| (&*a.words, &*b.words))))
    }

    pub(super) fn dot_words(&self, terms: &[Term<'_>]) -> Residue {
        let mut sum = self.zero();
        self.0.backend.dot(&mut sum.words, terms);
        sum
    }

    pub(super) fn wrap(&self, words: Words) -> Residue {
        let ring = self.clone();
        Residue { ring, words }
    }
}
