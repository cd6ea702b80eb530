//! Powers of `X` modulo a polynomial: the Frobenius map, on which root-finding rests.
//!
//! Write the monic modulus as `f = X^d − tail`. Dividing `s` by it gives a quotient `q` and a
//! remainder `r` with `r + X^d·q = s + tail·q`. The coefficient of degree `k` on the right needs
//! only coefficients of `q` that stand above `k` on the left. So the left side is found from the
//! top down, and for a square `s` each of its coefficients is one dot product, with one reduction.

use std::ops::Range;

use rug::Integer;

use super::backend::{Factors, Montgomery};
use super::{Backend, Natural, Residue, Ring, words::Words};
use crate::cancel::checkpoint;

/// A coefficient is a sum of about `3d/2` products, and a dot product takes 256.
const MAX_DEGREE: usize = 160;

/// `X^exponent` modulo an odd number and the monic polynomial `f`, or `None` where Kronecker
/// substitution on GMP is faster.
pub(crate) fn power_of_x(
    modulus: &Integer,
    f: &[Integer],
    exponent: &Integer,
) -> Option<Vec<Integer>> {
    let fastest_up_to = match Backend::current() {
        Backend::Ifma => MAX_DEGREE,
        Backend::Avx2 => 64,
        Backend::Portable => 16,
    };
    let degree = f.len() - 1;
    (2..=fastest_up_to).contains(&degree).then(|| {
        let ring = Ring::new(&[modulus]);
        let f: Vec<_> = f[..degree].iter().map(|c| ring.integers(&[c])).collect();
        let power = PowersOfX::modulo(degree, &f).pow_public(exponent);
        power.iter().map(|c| c.to_natural(0).to_integer()).collect()
    })
}

/// A polynomial whose coefficients lie end to end, from degree 0 up, or down to it.
struct Packed<const FALLING: bool> {
    words: Words,
    /// Words in a coefficient.
    width: usize,
    len: usize,
}

/// The degrees of a rising run and a falling run add up to the same sum in every pair.
type Rising = Packed<false>;
type Falling = Packed<true>;

impl<const FALLING: bool> Packed<FALLING> {
    fn zero(len: usize, width: usize) -> Self {
        Self { words: Words::zeroed(len * width), width, len }
    }

    fn span(&self, degrees: Range<usize>) -> Range<usize> {
        let places =
            if FALLING { self.len - degrees.end..self.len - degrees.start } else { degrees };
        places.start * self.width..places.end * self.width
    }

    fn coefficient(&self, degree: usize) -> &[u64] {
        &self.words[self.span(degree..degree + 1)]
    }

    fn coefficient_mut(&mut self, degree: usize) -> &mut [u64] {
        let span = self.span(degree..degree + 1);
        &mut self.words[span]
    }
}

/// The pairs `(aᵢ, bⱼ)` with `i + j = degree` and `i < limit`, if there are any.
#[inline]
fn pairs<'a>(a: &'a Rising, b: &'a Falling, degree: usize, limit: usize) -> Option<Factors<'a>> {
    let i = (degree + 1).saturating_sub(b.len)..limit.min(degree + 1);
    (!i.is_empty()).then(|| {
        let j = degree + 1 - i.end..degree + 1 - i.start;
        (&a.words[a.span(i)], &b.words[b.span(j)])
    })
}

pub(crate) struct PowersOfX {
    ring: Ring,
    degree: usize,
    /// `X^d mod f`.
    tail: Rising,
}

impl PowersOfX {
    /// For `f = X^degree + lower`, where the degree is from 2 to 160. Each of the highest
    /// coefficients that `lower` can do without saves a product in every coefficient of a square.
    pub fn modulo(degree: usize, lower: &[Residue]) -> Self {
        assert!((2..=MAX_DEGREE).contains(&degree) && lower.len() <= degree);
        let mut tail = Rising::zero(lower.len(), lower[0].words.len());
        for (i, c) in lower.iter().enumerate() {
            tail.coefficient_mut(i).copy_from_slice(&(-c).words);
        }
        Self { ring: lower[0].ring.clone(), degree, tail }
    }

    /// For a public exponent.
    pub fn pow_public(&self, exponent: &Integer) -> Vec<Residue> {
        let bits = (0..exponent.significant_bits()).rev();
        let step = |power, bit| self.square(&power, exponent.get_bit(bit).into());
        self.residues(&bits.fold(self.one(), step))
    }

    /// For a secret exponent of at most `bits` bits in each lane.
    pub fn pow_secret(&self, exponents: &[Natural], bits: u32) -> Vec<Residue> {
        let (backend, d) = (self.backend(), self.degree);
        let (mut power, mut times_x) = (self.one(), Words::zeroed(self.tail.width));
        for bit in (0..bits).rev() {
            power = self.square(&power, 0);
            // X·power = (power without its leading term)·X + leading·tail.
            let leading = Words::copy_of(power.coefficient(d - 1));
            let is_set = Natural::bits_at(exponents, bit);
            for k in (0..d).rev() {
                if k >= self.tail.len {
                    times_x.copy_from_slice(power.coefficient(k - 1));
                } else {
                    backend.dot(&mut times_x, &[(&leading, self.tail.coefficient(k))]);
                    if k > 0 {
                        backend.add(&mut times_x, power.coefficient(k - 1));
                    }
                }
                backend.assign_where(is_set, power.coefficient_mut(k), &times_x);
            }
        }
        self.residues(&power)
    }

    /// `a²·X^shift mod f`, for `shift ≤ 1`.
    fn square(&self, a: &Falling, shift: usize) -> Falling {
        checkpoint();
        let (backend, d, width) = (self.backend(), a.len, a.width);
        let mut twice_a = Rising::zero(d, width);
        for i in 0..d {
            twice_a.coefficient_mut(i).copy_from_slice(a.coefficient(i));
            backend.add(twice_a.coefficient_mut(i), a.coefficient(i));
        }
        let (mut quotient, mut remainder) =
            (Falling::zero(d - 1 + shift, width), Falling::zero(d, width));
        let mut found = Words::zeroed(width);
        for k in (0..d + quotient.len).rev() {
            // A coefficient of a² has 2·aᵢ·aⱼ for each i < j, and aᵢ² if its degree is 2i.
            let degree = k.checked_sub(shift);
            let cross = degree.and_then(|degree| pairs(&twice_a, a, degree, degree.div_ceil(2)));
            let middle = degree
                .filter(|degree| degree.is_multiple_of(2))
                .map(|degree| a.coefficient(degree / 2));
            let (mut factors, mut count): ([Factors<'_>; 3], _) = (Default::default(), 0);
            let mut include = |part| {
                if let Some(part) = part {
                    (factors[count], count) = (part, count + 1);
                }
            };
            include(cross);
            include(middle.zip(middle));
            include(pairs(&self.tail, &quotient, k, self.tail.len));
            if k < d {
                backend.dot(remainder.coefficient_mut(k), &factors[..count]);
            } else {
                backend.dot(&mut found, &factors[..count]);
                quotient.coefficient_mut(k - d).copy_from_slice(&found);
            }
        }
        remainder
    }

    fn backend(&self) -> &dyn Montgomery {
        &*self.ring.0.backend
    }

    fn one(&self) -> Falling {
        let mut one = Falling::zero(self.degree, self.tail.width);
        one.coefficient_mut(0).copy_from_slice(&self.ring.one().words);
        one
    }

    fn residues(&self, a: &Falling) -> Vec<Residue> {
        (0..a.len).map(|k| self.ring.wrap(Words::copy_of(a.coefficient(k)))).collect()
    }
}
