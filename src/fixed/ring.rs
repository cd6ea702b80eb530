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
    /// `R²`: a product with it enters Montgomery form.
    r_squared: Words,
    /// `2^(64·limbs)·R`, the weight of one piece of a long number over the next.
    piece_weight: Words,
    /// `R/2ᵏ` for the `k` division steps of an inversion.
    pub undo_divsteps: Words,
}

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
        let power_of_two = |exponent: i64| {
            let mut words = Words::zeroed(backend.width());
            for (lane, &m) in moduli.iter().enumerate() {
                backend.pack(&mut words, lane, &natural(&power_of_two(exponent, m)).0);
            }
            words
        };
        let r = i64::from(backend.radix_bits());
        Self(Arc::new(Constants {
            plain_one: power_of_two(0),
            one: power_of_two(r),
            r_squared: power_of_two(2 * r),
            piece_weight: power_of_two(r + 64 * limbs as i64),
            undo_divsteps: power_of_two(r - divsteps::step_count(limbs) as i64),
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

    /// One number of any width, reduced in every lane.
    pub fn reduce(&self, number: &Natural) -> Residue {
        self.reduce_each(&[number; MAX_LANES][..self.lanes()])
    }

    /// A number of any width for each lane, by Horner's rule on pieces as wide as the moduli.
    pub fn reduce_each(&self, numbers: &[&Natural]) -> Residue {
        let Constants { backend, r_squared, piece_weight, .. } = &*self.0;
        let limbs = self.limbs();
        let widest = numbers.iter().fold(1, |most, n| n.0.len().max(most));
        let mut value: Option<Residue> = None;
        for index in (0..widest.div_ceil(limbs)).rev() {
            let mut piece = Words::zeroed(backend.width());
            for (lane, number) in numbers.iter().enumerate() {
                let digits = number.0.chunks(limbs).nth(index).unwrap_or_default();
                backend.pack(&mut piece, lane, digits);
            }
            value = Some(match value {
                None => self.dot_words(&[(&piece, r_squared)]),
                Some(high) => self.dot_words(&[(&piece, r_squared), (&high.words, piece_weight)]),
            });
        }
        value.unwrap_or_else(|| self.zero())
    }

    /// A non-negative integer for each lane, or one for all.
    pub fn integers(&self, values: &[&Integer]) -> Residue {
        let natural = |value: &&Integer| Natural::from_integer(value, self.limbs());
        let naturals: Vec<_> = values.iter().map(natural).collect();
        self.reduce_each(&naturals.iter().cycle().take(self.lanes()).collect::<Vec<_>>())
    }

    /// `Σ aᵢ·bᵢ`, at about half the cost of separate products.
    pub fn dot<'a>(&self, terms: impl IntoIterator<Item = (&'a Residue, &'a Residue)>) -> Residue {
        let words = |(a, b): (&'a Residue, &'a Residue)| (&*a.words, &*b.words);
        let terms: Vec<_> = terms.into_iter().map(words).collect();
        let sums = terms.chunks(self.0.backend.max_terms());
        let total = sums.map(|terms| self.dot_words(terms)).reduce(|a, b| a + &b);
        total.unwrap_or_else(|| self.zero())
    }

    pub(super) fn dot_words(&self, terms: &[Term<'_>]) -> Residue {
        let mut sum = self.zero();
        self.0.backend.dot(&mut sum.words, terms);
        sum
    }

    fn wrap(&self, words: Words) -> Residue {
        let ring = self.clone();
        Residue { ring, words }
    }
}

fn power_of_two(exponent: i64, odd: &Integer) -> Integer {
    let shift = exponent.unsigned_abs() as u32;
    if exponent >= 0 {
        return (Integer::from(1) << shift) % odd;
    }
    // (1 + c·m)/2ˢ, for the c that makes the division exact. An odd m always has one.
    let c = Integer::from(-odd).invert(&(Integer::from(1) << shift));
    ((c.unwrap_or_default() * odd + 1u8) >> shift) % odd
}
